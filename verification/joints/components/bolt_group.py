"""A group of bolts loaded in its plane, with the forces shared elastically: EN 1993-1-8 3.12."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from shapely import Polygon

from analysis.model.arrays import Floats
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.components.bolts import BoltSize, Spacing, bearing_resistance, reach, shear_resistance
from verification.joints.detail import Plate
from verification.joints.sheet import JointLoading, Sheet

_SAME_LINE = 5e-3
_LONG_JOINT = 15.0
_LEAST_POLAR = 1e-12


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
        return [at for at, before in zip(ordered, [-math.inf, *ordered], strict=False) if at - before > _SAME_LINE]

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

    def share(self, along: Floats, across: Floats, moment: Floats) -> Sheet:
        """The largest forces of a bolt along x and z, which in a rectangular group meet in a corner bolt."""
        arms = np.abs(np.array(self.positions) - self.centre)
        count, polar = len(arms), max(float((arms**2).sum()), _LEAST_POLAR)
        x, z = np.maximum(arms.max(axis=0), math.sqrt(_LEAST_POLAR))
        sheet = Sheet().given(N_Ed_kN=abs(along), V_Ed_kN=abs(across), M_Ed_kNm=abs(moment))
        sheet.given(n_b=count, I_p_mm2=polar, x_mm=x, z_mm=z)
        formula = "{N_Ed_kN} / {n_b} + {M_Ed_kNm} · {z_mm} / {I_p_mm2}"
        sheet.let("F_x_kN", abs(along) / count + abs(moment) * z / polar, formula, "3.12")
        formula = "{V_Ed_kN} / {n_b} + {M_Ed_kNm} · {x_mm} / {I_p_mm2}"
        sheet.let("F_z_kN", abs(across) / count + abs(moment) * x / polar, formula, "3.12")
        return sheet

    def shear_check(self, name: str, shared: Sheet, planes: int, loading: JointLoading, annex: JointsAnnex) -> Check:
        """With the reduction for a long joint, 3.8."""
        sheet, each = shared.copy(), shear_resistance(self.size, annex)
        factor = float(np.clip(1 - (self.span(0) / self.size.d - _LONG_JOINT) / 200, 0.75, 1))
        sheet.given(n_s=planes, beta_Lf=factor)
        formula = f"√({{F_x_kN}}² + {{F_z_kN}}²) / ({{n_s}} · {{beta_Lf}} · {sheet.include(each)})"
        force = np.hypot(np.asarray(shared.values["F_x_kN"]), np.asarray(shared.values["F_z_kN"]))
        return sheet.check(name, "table 3.4", force / (planes * factor * each.result), formula, loading)

    def bearing_check(
        self, name: str, shared: Sheet, plies: tuple[Ply, ...], loading: JointLoading, annex: JointsAnnex
    ) -> Check:
        """On the ply that is used the most."""
        lone = len(self.lines(0)) == 1 and all(ply.count == 1 for ply in plies)
        checks = []
        for ply in plies:
            sheet, spacing = shared.copy().given(governing_component=ply.name, n_p=ply.count), self.spacing(ply.outline)
            along = bearing_resistance(self.size, ply.plate, spacing, annex, lone=lone)
            across = bearing_resistance(self.size, ply.plate, spacing.turned, annex, lone=len(self.positions) == 1)
            x, z = sheet.include(along, "x"), sheet.include(across, "z")
            used = np.hypot(
                np.asarray(shared.values["F_x_kN"]) / along.result, np.asarray(shared.values["F_z_kN"]) / across.result
            )
            formula = f"√(({{F_x_kN}} / {x})² + ({{F_z_kN}} / {z})²) / {{n_p}}"
            checks.append(sheet.check(name, "table 3.4", used / ply.count, formula, loading))
        return max(checks, key=lambda check: check.utilisation)
