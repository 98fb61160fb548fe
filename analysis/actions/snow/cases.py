"""The snow load cases of the roofs, EN 1991-1-3 5.2, 5.3 and 6.2."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from analysis.actions.annex import SnowValues
from analysis.actions.settings import KILO
from analysis.actions.snow.barrels import Barrel, barrels
from analysis.actions.snow.coefficients import (
    SHEDDING_PITCH_DEG,
    SLIDING_PITCH_DEG,
    drift_length,
    mu_1,
    mu_3,
    mu_parapet,
    mu_s,
    mu_valley,
    mu_w,
)
from analysis.actions.snow.obstacles import LOWEST_STEP_M, Obstacle, Obstacles
from analysis.actions.sums import added
from analysis.actions.surfaces.edges import Edge
from analysis.actions.surfaces.envelope import Envelope
from analysis.actions.surfaces.rules import overridden
from analysis.load_paths.deck import LEVEL_DEG, SAME_LEVEL_M, Deck, gradient_of
from analysis.load_paths.planar import FAR_M, ROUND_OFF_M, ROUND_OFF_SHARE, boxes, extent
from analysis.load_paths.shares import Shares
from analysis.model.arrays import Floats
from analysis.model.loads import LoadCase
from analysis.model.notes import Assumption, Finding, Note

_LEVEL_GRADIENT = gradient_of(LEVEL_DEG)


@dataclass(frozen=True)
class Snow:
    """The snow on the roofs of `envelope`, from the load `s_k` on the ground."""

    envelope: Envelope
    s_k: float
    values: SnowValues

    @property
    def least(self) -> float:
        """The lightest undrifted load on any roof."""
        return min((self._mu(roof) for roof in self.envelope.roofs), default=0.0) * self._load

    def cases(self) -> tuple[list[LoadCase], list[Note]]:
        """Undrifted first; then each side of the ridges half loaded; then drifts on barrels; then the other drifts."""
        roofs = self.envelope.roofs
        if not (roofs or self.envelope.open_platforms) or not self.s_k:
            return [], []
        even = [self._mu(roof) for roof in roofs]
        halved = [[mu / 2 if k in half else mu for k, mu in enumerate(even)] for half in self._half_loaded_slopes()]
        drifts = [*self._valley_drifts(), *self._obstacle_drifts()]
        cases = [self._case(mus, []) for mus in (even, *halved)] + list(self._barrel_cases(even))
        cases += [self._case(even, drifts)] if drifts else []
        return [replace(case, name=f"snow {number}") for number, case in enumerate(cases, 1)], list(self._notes())

    def _case(self, mus: list[float], drifts: list[tuple[float, Shares]]) -> LoadCase:
        load, platforms = self._load, self.envelope.open_platforms
        mus = [*mus, *map(self._mu, platforms)]
        values = {"s_k_kN_m2": self.s_k / KILO, "C_e": self._exposure, "mu_1": max(mus)}
        values["s_kN_m2"] = max(mus) * load / KILO
        if min(mus) < max(mus):
            values["s_least_kN_m2"] = min(mus) * load / KILO
        if drifts:
            values["s_peak_kN_m2"] = max(peak for peak, _ in drifts) * load / KILO
        shares = [roof.evenly(mu * load) for roof, mu in zip([*self.envelope.roofs, *platforms], mus, strict=True)]
        shares += [drift for _, drift in drifts]
        return added(LoadCase("", "snow", group="snow", values=values), self.envelope.gravity_loads(shares))

    def _notes(self) -> Iterator[Note]:
        steep = [roof for roof in self.envelope.roofs if roof.plane.pitch > SHEDDING_PITCH_DEG * (1 + ROUND_OFF_SHARE)]
        if any(self._guards(roof) is None for roof in steep):
            message = "Roofs steeper than 30° are assumed to have snow guards, so μ1 stays at 0.8."
            yield Assumption(message, "[loads]\nsnow_guards = false")
        if self._is_large:
            message = (
                f"The roof is more than {self.values.windswept_side_max_m:g} m across, for which the annex may ask "
                "for a Ce above 1.0. It is not raised here: raise snow_kN_m2 in [site] by that factor."
            )
            yield Finding("large-roof", "warning", message)

    @cached_property
    def _is_large(self) -> bool:
        corners = shapely.get_coordinates([roof.outline for roof in self.envelope.roofs])
        return bool(len(corners) and np.ptp(corners, axis=0).min() > self.values.windswept_side_max_m)

    def _guards(self, roof: Deck) -> bool | None:
        return overridden(self.envelope.settings.roof, roof.use).snow_guards

    def _mu(self, roof: Deck) -> float:
        return mu_1(roof.plane.pitch, snow_guards=self._guards(roof) is not False)

    @property
    def _exposure(self) -> float:
        """A large roof gains nothing from a windswept site."""
        C_e = self.values.C_e[self.envelope.settings.site.exposure]
        return max(C_e, 1.0) if self._is_large else C_e

    @property
    def _load(self) -> float:
        """Ce Ct sk: the load (5.1) for a shape coefficient of 1."""
        return self._exposure * self.envelope.settings.site.thermal_coefficient * self.s_k

    def _half_loaded_slopes(self) -> Iterator[set[int]]:
        """Figure 5.3: the slopes that fall one way, of the roofs that fall both ways."""
        roofs = self.envelope.roofs
        for axis in (0, 1):
            sides: tuple[set[int], set[int]] = set(), set()
            for group in self.envelope.roof_groups:
                gradients = ((k, roofs[k].plane.gradient) for k in group)
                rises = {k: g[axis] for k, g in gradients if abs(g[axis]) >= max(abs(g[1 - axis]), _LEVEL_GRADIENT)}
                if rises and min(rises.values()) < 0 < max(rises.values()):
                    for k, rise in rises.items():
                        sides[bool(rise < 0)].add(k)
            yield from filter(None, sides)

    def _valley_drifts(self) -> Iterator[tuple[float, Shares]]:
        """Figure 5.4: from μ1 at the ridge to its peak in the valley. Yields the peak, and what comes on top of μ1."""
        roofs = self.envelope.roofs
        peaks: dict[int, float] = {}
        for edge in self.envelope.edges:
            if edge.neighbour is not None and abs(edge.step) <= SAME_LEVEL_M:
                own, other = roofs[edge.roof].plane, roofs[edge.neighbour].plane
                if own.gradient @ edge.outwards < -_LEVEL_GRADIENT and other.gradient @ edge.outwards > _LEVEL_GRADIENT:
                    peaks[edge.roof] = max(peaks.get(edge.roof, 0.0), mu_valley((own.pitch + other.pitch) / 2))
        for index, peak in peaks.items():
            roof = roofs[index]
            levels = roof.levels
            per_metre = (peak - self._mu(roof)) * self._load / np.ptp(levels)
            pressure = per_metre * np.array([[levels.max() - roof.plane.level, *-roof.plane.gradient]])
            yield peak, roof.under(roof.outline, pressure)

    def _barrel_cases(self, even: list[float]) -> Iterator[LoadCase]:
        """Figure 5.6, with the greater drift on either side."""
        found = [each for group in self.envelope.roof_groups for each in barrels(self.envelope.roofs, group)]
        curved = {k for barrel in found for k in barrel.roofs}
        for sides in ((0.5, 1.0), (1.0, 0.5)) if found else ():
            drifts = [drift for barrel in found for drift in self._barrel_drifts(barrel, np.array(sides))]
            yield self._case([0.0 if k in curved else mu for k, mu in enumerate(even)], drifts)

    def _barrel_drifts(self, barrel: Barrel, sides: Floats) -> Iterator[tuple[float, Shares]]:
        """A triangle on each half, with its peak in the middle of that half."""
        first, second = peaks = sides * mu_3(h=barrel.h, b=barrel.b, mu_max=self.values.mu_barrel_max)
        places, loads = np.linspace(*barrel.limits, 5), np.array([0, first, 0, second, 0]) * self._load
        slopes = np.diff(loads) / np.diff(places)
        pressures = np.column_stack([loads[:-1] - slopes * places[:-1], np.outer(slopes, barrel.direction)])
        patches = boxes(barrel.direction, places[:-1], places[1:], -FAR_M, FAR_M)
        for k in barrel.roofs:
            yield float(peaks.max()), self.envelope.roofs[k].under(patches, pressures)

    def _obstacle_drifts(self) -> Iterator[tuple[float, Shares]]:
        """As `_valley_drifts` gives them. Each stretch of an edge takes the deepest drift that any obstacle gives it.

        A drift falls from its peak at the obstacle to nothing over its length, of which a gap takes the first part.
        """
        for edge, limits, obstacles in Obstacles(self.envelope, self.values.drift_length_m[1]).stretches():
            even, drifts = self._mu(self.envelope.roofs[edge.roof]), []
            for obstacle in obstacles:
                length = drift_length(obstacle.height, self.values.drift_length_m)
                if obstacle.gap < length:
                    excess = self._mu_against(edge, obstacle, length) - even
                    drifts.append((excess * (1 - obstacle.gap / length), length - obstacle.gap))
            excess, length = max(drifts, default=(0.0, 0.0))
            if excess > 0:
                yield even + excess, self._triangular_drift(edge, limits, length, excess * self._load)

    def _mu_against(self, edge: Edge, obstacle: Obstacle, length: float) -> float:
        """μs + μw of (5.7) beside a taller building, and μ2 of (6.1) against a wall.

        Snow slides only from an upper roof that falls towards the step. Where there is no step, it comes to rest on a
        lean-to that is too flat for it to slide on.
        """
        own, values, height = self.envelope.roofs[edge.roof], self.values, obstacle.height
        outlines = [roof.outline for roof in self._group(edge.roof)]
        b_2 = np.ptp(extent(outlines, edge.outwards))
        limits = values.mu_w_min, np.interp(shapely.area(outlines).sum(), *np.transpose(values.mu_w_max))
        if obstacle.upper is None:
            if obstacle.may_be_building:
                return mu_w(b_1=np.inf, b_2=b_2, h=height, gamma=self._gamma, s_k=self.s_k, limits=limits)
            return mu_parapet(h=height, gamma=self._gamma, s_k=self.s_k, mu_max=values.mu_parapet_max)
        upper = self.envelope.roofs[obstacle.upper]
        b_1, b_upper = (
            np.ptp(extent(each, edge.outwards))
            for each in ([roof.outline for roof in self._group(obstacle.upper)], upper.outline)
        )
        alpha = upper.plane.pitch if upper.plane.gradient @ edge.outwards > _LEVEL_GRADIENT else 0.0
        sliding = mu_s(alpha=alpha, mu_upper=self._mu(upper), b_upper=b_upper, l_s=length)
        if edge.step > LOWEST_STEP_M or obstacle.upper != edge.neighbour:
            return sliding + mu_w(
                b_1=b_1, b_2=b_2, h=max(height, ROUND_OFF_M), gamma=self._gamma, s_k=self.s_k, limits=limits
            )
        is_lean_to = own.plane.pitch <= SLIDING_PITCH_DEG and own.plane.gradient @ edge.outwards >= -_LEVEL_GRADIENT
        return self._mu(own) + (sliding if is_lean_to else 0.0)

    @property
    def _gamma(self) -> float:
        return self.values.weight_kN_m3 * KILO

    def _triangular_drift(self, edge: Edge, limits: Floats, length: float, peak: float) -> Shares:
        """A load that falls from `peak` at the edge to nothing at `length` from it. It spreads over the whole roof."""
        face = -float(edge.ends[0] @ edge.outwards)
        patch = boxes(edge.heading, limits[0], limits[1], face, face + length)
        pressure = peak / length * np.array([[face + length, *edge.outwards]])
        near = [roof for roof in self._group(edge.roof) if roof.outline.intersects(patch[0])]
        return Shares.joined([roof.under(patch, pressure) for roof in near])

    def _group(self, roof: int) -> list[Deck]:
        return [self.envelope.roofs[k] for group in self.envelope.roof_groups if roof in group for k in group]
