"""Snow on roofs, EN 1991-1-3 5.2, 5.3 and 6.2."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from analysis.actions.annex import SnowValues
from analysis.actions.bars import added
from analysis.actions.settings import KILO
from analysis.actions.surfaces.deck import SAME_LEVEL, Deck
from analysis.actions.surfaces.edges import Edge
from analysis.actions.surfaces.envelope import Envelope
from analysis.actions.surfaces.planar import HAIR, boxes, extent
from analysis.actions.surfaces.rules import overlaid
from analysis.actions.surfaces.shares import Shares
from analysis.model.arrays import Floats
from analysis.model.loads import LoadCase
from analysis.model.notes import Assumption, Finding, Note

FLAT_MU = 0.8
VALLEY_MU = 1.6
SLIDING_PITCH, SHEDDING_PITCH, STEEP_PITCH = 15.0, 30.0, 60.0
LEAST_FALL = 0.01
LOWEST_STEP = SAME_LEVEL / 2
DRIFT_STRETCH = 0.5
"""Along a step whose height varies, each change of this much gets a drift of its own."""


def mu_1(pitch: float, guarded: bool = False) -> float:
    """Table 5.2; snow guards keep it from falling below the value for a flat roof."""
    return FLAT_MU if guarded else float(np.interp(pitch, [SHEDDING_PITCH, STEEP_PITCH], [FLAT_MU, 0.0]))


def mu_valley(mean_pitch: float) -> float:
    """Table 5.2, at the bottom of a valley."""
    return float(np.interp(mean_pitch, [0.0, SHEDDING_PITCH], [FLAT_MU, VALLEY_MU]))


def drift_length(height: float, values: SnowValues) -> float:
    return float(np.clip(2 * height, *values.drift_length_m))


def mu_wind(height: float, widths: float, area: float, ground: float, values: SnowValues) -> float:
    """(5.8): at a step, for the `widths` b1 + b2 of the two roofs and the `area` of the lower."""
    mu = min(widths / (2 * height), values.weight_kN_m3 * KILO * height / ground)
    return float(np.clip(mu, values.mu_w_min, np.interp(area, *np.transpose(values.mu_w_max))))


def mu_parapet(height: float, ground: float, values: SnowValues) -> float:
    """(6.1), against a parapet."""
    return float(np.clip(values.weight_kN_m3 * KILO * height / ground, FLAT_MU, values.mu_parapet_max))


@dataclass(frozen=True)
class Snow:
    """The snow on the roofs of `envelope`, from the load on the `ground`."""

    envelope: Envelope
    ground: float
    values: SnowValues

    @property
    def least(self) -> float:
        """The lightest undrifted load on any roof."""
        return min((self._mu(roof) for roof in self.envelope.roofs), default=0.0) * self._load

    def cases(self) -> tuple[list[LoadCase], list[Note]]:
        """Undrifted first; then each side of the ridges half loaded; then drifts in valleys, at steps and parapets."""
        roofs = self.envelope.roofs
        if not roofs or not self.ground:
            return [], []
        even = [self._mu(roof) for roof in roofs]
        halved = [[mu / 2 if k in half else mu for k, mu in enumerate(even)] for half in self._halves()]
        drifts = [*self._valleys(), *(drift for edge in self.envelope.edges for drift in self._heaps(edge))]
        cases = [self._case(mus, []) for mus in (even, *halved)] + ([self._case(even, drifts)] if drifts else [])
        return [replace(case, name=f"snow {number}") for number, case in enumerate(cases, 1)], list(self._notes())

    def _case(self, mus: list[float], drifts: list[tuple[float, Shares]]) -> LoadCase:
        load = self._load
        values = {
            "s_k_kN_m2": self.ground / KILO,
            "C_e": self._exposure,
            "mu_1": max(mus),
            "s_kN_m2": max(mus) * load / KILO,
        }
        if min(mus) < max(mus):
            values["s_least_kN_m2"] = min(mus) * load / KILO
        if drifts:
            values["s_peak_kN_m2"] = max(peak for peak, _ in drifts) * load / KILO
        shares = [roof.evenly(mu * load) for roof, mu in zip(self.envelope.roofs, mus, strict=True)]
        shares += [drift for _, drift in drifts]
        return added(LoadCase("", "snow", group="snow", values=values), self.envelope.weighing(shares))

    def _notes(self) -> Iterator[Note]:
        steep = [roof for roof in self.envelope.roofs if roof.plane.pitch > SHEDDING_PITCH + HAIR]
        if any(self._guards(roof) is None for roof in steep):
            yield Assumption("Snow guards keep the snow on roofs steeper than 30°.", "[loads]\nsnow_guards = false")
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
        return overlaid(self.envelope.settings.roof, roof.use).snow_guards

    def _mu(self, roof: Deck) -> float:
        return mu_1(roof.plane.pitch, self._guards(roof) is not False)

    @property
    def _exposure(self) -> float:
        """A large roof gains nothing from a windswept site."""
        C_e = self.values.C_e[self.envelope.settings.site.exposure]
        return max(C_e, 1.0) if self._is_large else C_e

    @property
    def _load(self) -> float:
        """Ce Ct sk."""
        return self._exposure * self.envelope.settings.site.thermal_coefficient * self.ground

    def _halves(self) -> Iterator[set[int]]:
        """Figure 5.3: the slopes that fall one way, of the roofs that fall both ways."""
        roofs = self.envelope.roofs
        for axis in (0, 1):
            sides: tuple[set[int], set[int]] = set(), set()
            for group in self.envelope.roof_groups:
                rises = {
                    k: g[axis]
                    for k in group
                    if abs((g := roofs[k].plane.gradient)[axis]) >= max(abs(g[1 - axis]), LEAST_FALL)
                }
                if rises and min(rises.values()) < 0 < max(rises.values()):
                    for k, rise in rises.items():
                        sides[bool(rise < 0)].add(k)
            yield from filter(None, sides)

    def _valleys(self) -> Iterator[tuple[float, Shares]]:
        """Figure 5.4: from μ1 at the ridge to its peak in the valley. Yields the peak, and what comes on top of μ1."""
        roofs = self.envelope.roofs
        peaks: dict[int, float] = {}
        for edge in self.envelope.edges:
            if edge.neighbour is not None and abs(edge.step) <= SAME_LEVEL:
                own, other = roofs[edge.roof].plane, roofs[edge.neighbour].plane
                if own.gradient @ edge.outwards < -LEAST_FALL and other.gradient @ edge.outwards > LEAST_FALL:
                    peaks[edge.roof] = max(peaks.get(edge.roof, 0.0), mu_valley((own.pitch + other.pitch) / 2))
        for index, peak in peaks.items():
            roof = roofs[index]
            levels = roof.plane.levels(roof.outline)
            per_metre = (peak - self._mu(roof)) * self._load / np.ptp(levels)
            pressure = per_metre * np.array([[levels.max() - roof.plane.level, *-roof.plane.gradient]])
            yield peak, roof.under(np.array([roof.outline], object), pressure)

    def _heaps(self, edge: Edge) -> Iterator[tuple[float, Shares]]:
        """The drifts against a step or a parapet, as `_valleys` gives them. They spread over the whole roof."""
        is_step = edge.step > LOWEST_STEP
        if not is_step and not (edge.is_exposed and edge.parapet):
            return
        heights = edge.beyond - edge.levels if is_step else np.full(2, edge.parapet)
        cuts = np.linspace(0, 1, int(np.ptp(heights) / DRIFT_STRETCH) + 2)
        own = self.envelope.roofs[edge.roof]
        for limits in pairwise(cuts):
            height = float(np.interp(limits, [0, 1], heights).max())
            if height <= 0:
                continue
            length = drift_length(height, self.values)
            peak = self._mu_step(edge, height, length) if is_step else mu_parapet(height, self.ground, self.values)
            if peak > self._mu(own):
                yield peak, self._wedge(edge, np.array(limits), length, (peak - self._mu(own)) * self._load)

    def _mu_step(self, edge: Edge, height: float, length: float) -> float:
        """μs + μw, 5.3.6. Half the snow of a slope that falls towards the step slides into the drift."""
        assert edge.neighbour is not None
        upper = self.envelope.roofs[edge.neighbour]
        outlines = [[roof.outline for roof in self._group(k)] for k in (edge.roof, edge.neighbour)]
        widths = sum(np.ptp(extent(each, edge.outwards)) for each in outlines)
        slides = upper.plane.pitch > SLIDING_PITCH and upper.plane.gradient @ edge.outwards > LEAST_FALL
        mu_s = slides * self._mu(upper) * np.ptp(extent(upper.outline, edge.outwards)) / length
        return float(mu_s + mu_wind(height, widths, shapely.area(outlines[0]).sum(), self.ground, self.values))

    def _wedge(self, edge: Edge, limits: Floats, length: float, peak: float) -> Shares:
        """A load that falls from `peak` at the edge to nothing at `length` from it."""
        start, end = edge.ends[0] @ edge.heading + limits * edge.length
        face = -float(edge.ends[0] @ edge.outwards)
        patch = boxes(edge.heading, start, end, face, face + length)
        pressure = peak / length * np.array([[face + length, *edge.outwards]])
        near = [roof for roof in self._group(edge.roof) if roof.outline.intersects(patch[0])]
        return Shares.joined([roof.under(patch, pressure) for roof in near])

    def _group(self, roof: int) -> list[Deck]:
        return [self.envelope.roofs[k] for group in self.envelope.roof_groups if roof in group for k in group]
