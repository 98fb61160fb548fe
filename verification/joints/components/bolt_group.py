"""A group of bolts loaded in its plane, with the forces shared elastically: EN 1993-1-8 3.12."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from shapely import LineString, Polygon

from analysis.model.arrays import Floats
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.components.bolts import BoltSize, Spacing, bearing_resistance, reach, shear_resistance
from verification.joints.detail import Plate
from verification.joints.loading import JointLoading
from verification.joints.tolerances import FAR_M, SAME_ROW_M
from verification.sheets import Term, found, given, givens, let, maximum, minimum, sqrt

_LEAST_ARM_M = 1e-6
"""Keeps the quotient finite for a single bolt, which then has no resistance to a moment."""


def depth_at(outline: Polygon, x: float) -> float:
    return LineString([(x, -2 * FAR_M), (x, 2 * FAR_M)]).intersection(outline).length


def resultant_shear(loading: JointLoading, r: Term) -> Term:
    """On bolts that stand along the joint's x, and resist its torque with the lever r."""
    forces = loading.signed
    return let("V_Ed_kN", sqrt(forces.V_y**2 + forces.V_z**2) + loading.absolute.T / r)


@dataclass(frozen=True)
class Ply:
    """`count` equal plates that the bolts pass through, with the `outline` of each in the group's x and z."""

    name: str
    plate: Plate
    outline: Polygon
    count: int = 1


@dataclass(frozen=True)
class BoltGroup:
    """`positions` are each bolt's x and z."""

    size: BoltSize
    positions: tuple[tuple[float, float], ...]

    @property
    def centre(self) -> Floats:
        return np.asarray(np.mean(self.positions, axis=0))

    def lines(self, axis: int) -> list[float]:
        """The distinct x (`axis` 0) or z (1) of the bolts, in order."""
        ordered = sorted(place[axis] for place in self.positions)
        return [at for at, before in zip(ordered, [-math.inf, *ordered], strict=False) if at - before > SAME_ROW_M]

    def span(self, axis: int) -> float:
        return float(np.ptp(np.array(self.positions)[:, axis]))

    def edge(self, outline: Polygon, axis: int, way: int) -> float:
        """The least distance from a bolt to the outline, along x or z, forwards (`way` 1) or backwards (-1)."""
        return min(reach(outline, np.array(place), way * np.eye(2)[axis]) for place in self.positions)

    def spacing(self, outline: Polygon) -> Spacing:
        """For a force along x."""
        steps = [np.abs(np.subtract(*pair)) for pair in combinations(self.positions, 2)]
        pitches = (min((math.hypot(*s) for s in steps if s.argmax() == axis), default=math.inf) for axis in (0, 1))
        along, across = (min(self.edge(outline, axis, way) for way in (1, -1)) for axis in (0, 1))
        return Spacing(along, across, *pitches)

    def share(self, N_Ed: Term, V_Ed: Term, M_Ed: Term) -> tuple[Term, Term]:
        """The largest forces of a bolt along x and z, which in a rectangular group meet in a corner bolt."""
        arms = np.abs(np.array(self.positions) - self.centre)
        corner = np.maximum(arms.max(axis=0), _LEAST_ARM_M)
        n_b, x, z = givens(n_b=len(arms), x_mm=corner[0], z_mm=corner[1])
        I_p = found("I_p_mm2", max((arms**2).sum(), _LEAST_ARM_M**2), "by adding x² + z² over the bolts")
        return let("F_x_kN", N_Ed / n_b + M_Ed * z / I_p, "3.12"), let("F_z_kN", V_Ed / n_b + M_Ed * x / I_p, "3.12")

    def shear_check(
        self, name: str, forces: tuple[Term, Term], planes: int, loading: JointLoading, annex: JointsAnnex
    ) -> Check:
        """With the reduction for a long joint."""
        (F_x, F_z), F_v_Rd = forces, shear_resistance(self.size, annex)
        n_s, L_j, d = givens(n_s=planes, L_j_mm=self.span(0), d_mm=self.size.d)
        beta_Lf = let("beta_Lf", minimum(maximum(1 - (L_j - 15 * d) / (200 * d), 0.75), 1), "(3.5)")
        return loading.check(name, "table 3.4", sqrt(F_x**2 + F_z**2) / (n_s * beta_Lf * F_v_Rd))

    def bearing_check(
        self, name: str, forces: tuple[Term, Term], plies: tuple[Ply, ...], loading: JointLoading, annex: JointsAnnex
    ) -> Check:
        """On the ply that is used the most."""
        (F_x, F_z), lone = forces, len(self.lines(0)) == 1 and all(ply.count == 1 for ply in plies)
        used = {}
        for ply in plies:
            spacing, n_p = self.spacing(ply.outline), given("n_p", ply.count)
            along = bearing_resistance(self.size, ply.plate, spacing, annex, lone=lone)
            across = bearing_resistance(self.size, ply.plate, spacing.turned, annex, lone=len(self.positions) == 1)
            used[ply.name] = sqrt((F_x / along.tagged("x")) ** 2 + (F_z / across.tagged("z")) ** 2) / n_p
        governing = max(used, key=lambda ply: used[ply].array.max())
        return loading.check(name, "table 3.4", used[governing], governing)
