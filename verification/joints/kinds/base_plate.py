"""Base plates under N, M and V, EN 1993-1-8 6.2.5, 6.2.8 and 6.3.4.

The concrete bears on the effective area and the anchors pull through the plate, both plastically. The plate may tip
about any line through two of those forces, and the line with the least reserve governs. For an I section bent about
one axis, that line is the flange in compression or the row of anchors, which gives table 6.7.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, pairwise

import numpy as np
from shapely import Polygon, box

from analysis.model.arrays import Floats
from analysis.model.material import Material
from analysis.model.section import Section
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.components import anchors
from verification.joints.components.anchors import Anchors
from verification.joints.components.welds import full_strength_throat, weld_check
from verification.joints.detail import Assessment, Behaviour, E, Plate, millimetres
from verification.joints.kinds.moment import initial_stiffness
from verification.joints.sheet import JointLoading, Sheet

USUAL_SPREAD = 1.5
"""√(Ac1/Ac0) where the foundation's size is not known."""
_JOINT_COEFFICIENT = 2 / 3
_FRICTION = 0.2
_SAME_PLACE = 2e-3
_LEAST_MOMENT = 1e-6
_LEAST_SHEAR = 100.0
_SLIGHT = 1e-3


@dataclass(frozen=True, eq=False)
class _Hinges:
    """The lines about which the plate may tip: `levers` turns N, My and Mz into the moment about each."""

    levers: Floats
    anchors: Floats
    concrete: Floats


def bearing_width(plate: Plate, strength: float, gamma: float) -> float:
    """c of (6.5)."""
    return plate.t * math.sqrt(plate.fy / (3 * strength * gamma))


def effective_area(column: Polygon, plate: Polygon, width: float) -> Polygon:
    """The part of the plate within `width` of the column's steel, figure 6.4."""
    return column.buffer(width, join_style="mitre").intersection(plate)  # type: ignore[return-value]


def base_stiffness(lever: float, concrete: float, plate: float, bolts: float) -> Sheet:
    """Table 6.12 under a moment alone, from the coefficients k13, k15 and k16."""
    sheet = Sheet().given(z_mm=lever, k_13_mm=concrete, k_15_mm=plate, k_16_mm=bolts)
    return initial_stiffness(sheet, ["k_13_mm", "k_15_mm", "k_16_mm"])


@dataclass(frozen=True)
class BasePlate:
    """A plate of this `outline`, in the column's y and z. `spread` is √(Ac1/Ac0) of EN 1992-1-1 6.7."""

    section: Section
    wall: Plate
    plate: Plate
    outline: Polygon
    concrete: Material
    anchors: Anchors | None = None
    spread: float = USUAL_SPREAD
    throat: float | None = None

    @property
    def description(self) -> str:
        held = f"{len(self.anchors.positions)} {self.anchors.size.name}" if self.anchors else "no anchors modelled"
        return f"base plate, {millimetres(self.plate.t)} mm, {held}"

    @property
    def weld_throat(self) -> float:
        return self.throat or full_strength_throat(self.wall, 1 if self.section.outline.interiors else 2)

    def behaviour(self, annex: JointsAnnex) -> Behaviour | None:
        if not self.anchors:
            return None
        hinges = _hinges(self, annex)
        major, minor = (min((_stiffness(self, axis, way, annex) for way in (1, -1)), key=_result) for axis in (1, 0))
        turning = np.abs(hinges.levers[:, 1]) / (hinges.anchors + hinges.concrete)
        return Behaviour(major, float(1 / turning.max()), ductile=True, eta=3.0, minor_stiffness=minor.result)

    def assess(self, loading: JointLoading, annex: JointsAnnex) -> Assessment:
        hinges = _hinges(self, annex)
        tipping = loading.forces[:, [0, 4, 5]] @ hinges.levers.T
        edges = hinges.concrete <= _LEAST_MOMENT
        pulled = np.maximum((tipping[:, edges] / hinges.anchors[edges]).max(axis=1), 0)
        checks = [self._bearing(loading, annex), self._weld(loading, annex)]
        if not self.anchors:
            return Assessment(tuple(checks), ("The base plate's anchors are not modelled.",))
        checks.append(self._tipping(tipping, loading, annex))
        largest = min(pulled.max(), 1) * max(sheet.result for sheet in _anchor_sheets(self, annex))
        unverified = anchors.bond_gaps(self.anchors, largest, self.concrete, annex)
        if anchors.too_close(self.anchors, self.outline):
            gap = "The anchors are nearer to an edge or to each other than table 3.3 allows, so shear is not checked."
            return Assessment(tuple(checks), (*unverified, gap))
        slips = np.hypot(*loading.forces[:, 1:3].T) > _FRICTION * np.maximum(-loading.forces[:, 0], 0) + _LEAST_SHEAR
        if slips.any() and self.anchors.size.oversize:
            unverified += ("The shear exceeds the friction, and anchors in oversize holes may not take it (6.2.2).",)
        return Assessment((*checks, self._shear(self.anchors, pulled, loading, annex)), unverified)

    def _bearing(self, loading: JointLoading, annex: JointsAnnex) -> Check:
        """6.2.8.2."""
        pressure = np.maximum(-loading.forces[:, 0], 0)
        sheet, area = Sheet().given(N_c_Ed_kN=pressure), _bearing_area(self, annex)
        sheet.include(area[0])
        sheet.given(A_eff_mm2=area[1].area)
        resistance = sheet.let("N_j_Rd_kN", float(sheet.values["f_jd_MPa"]) * area[1].area, "{f_jd_MPa} · {A_eff_mm2}")
        return sheet.check("base-bearing", "6.2.8.2", pressure / resistance, "{N_c_Ed_kN} / {N_j_Rd_kN}", loading)

    def _tipping(self, tipping: Floats, loading: JointLoading, annex: JointsAnnex) -> Check:
        hinges = _hinges(self, annex)
        ratios = tipping / (hinges.anchors + hinges.concrete)
        line = int(np.unravel_index(np.argmax(ratios), ratios.shape)[1])
        anchor = min(_anchor_sheets(self, annex), key=_result)
        component = anchor.title if hinges.anchors[line] > hinges.concrete[line] else "concrete in compression"
        normal, _, _, _, major, minor = loading.forces.T
        sheet = Sheet().given(governing_component=component, N_Ed_kN=normal, M_y_Ed_kNm=major, M_z_Ed_kNm=minor)
        sheet.include(anchor, "a")
        sheet.include(_bearing_area(self, annex)[0])
        arm, about_y, about_z = hinges.levers[line]
        sheet.given(d_axial_mm=arm, c_y=about_y, c_z=about_z, M_t_Rd_kNm=hinges.anchors[line])
        sheet.given(S_c_mm3=hinges.concrete[line] / float(sheet.values["f_jd_MPa"]))
        formula = "{N_Ed_kN} · {d_axial_mm} + {c_y} · {M_y_Ed_kNm} + {c_z} · {M_z_Ed_kNm}"
        sheet.let("M_j_Ed_kNm", tipping[:, line], formula)
        formula = "{M_t_Rd_kNm} + {f_jd_MPa} · {S_c_mm3}"
        sheet.let("M_j_Rd_kNm", float(hinges.anchors[line] + hinges.concrete[line]), formula, "table 6.7")
        return sheet.check("moment", "6.2.8.3", ratios[:, line], "{M_j_Ed_kNm} / {M_j_Rd_kNm}", loading)

    def _shear(self, held: Anchors, pulled: Floats, loading: JointLoading, annex: JointsAnnex) -> Check:
        """(6.3): friction and the anchors, which keep less for shear the more they are `pulled`."""
        normal, lateral, shear, torque, _, _ = loading.forces.T
        each, count = anchors.shear_resistance_of(held, self.plate, self.outline, annex), len(held.positions)
        radius = max(float(np.linalg.norm(held.positions, axis=1).mean()), self.section.h / 4)
        pressure, used = np.maximum(-normal, 0), np.minimum(pulled, 1)
        sheet = Sheet().given(V_y_Ed_kN=lateral, V_z_Ed_kN=shear, T_Ed_kNm=abs(torque), r_mm=radius)
        sheet.given(N_c_Ed_kN=pressure, C_fd=_FRICTION, n_b=count, u_t=used)
        formula = "√({V_y_Ed_kN}² + {V_z_Ed_kN}²) + {T_Ed_kNm} / {r_mm}"
        acting = sheet.let("V_Ed_kN", np.hypot(lateral, shear) + abs(torque) / radius, formula)
        formula = f"{{C_fd}} · {{N_c_Ed_kN}} + {{n_b}} · {sheet.include(each)} · (1 - {{u_t}} / 1.4)"
        limit = sheet.let("V_Rd_kN", _FRICTION * pressure + count * each.result * (1 - used / 1.4), formula, "(6.3)")
        return sheet.check("base-shear", "6.2.2", acting / limit, "{V_Ed_kN} / {V_Rd_kN}", loading)

    def _weld(self, loading: JointLoading, annex: JointsAnnex) -> Check:
        """The weld all round takes the shear and the tension; compression passes in contact."""
        section = self.section
        normal, lateral, shear, torque, major, minor = loading.forces.T
        length = section.outline.exterior.length
        sheet = Sheet().given(N_Ed_kN=normal, M_y_Ed_kNm=abs(major), M_z_Ed_kNm=abs(minor), A_mm2=section.A)
        sheet.given(W_y_mm3=section.Wel_y, W_z_mm3=section.Wel_z, f_y_MPa=self.wall.fy, l_w_mm=length)
        stress = np.clip(normal / section.A + abs(major) / section.Wel_y + abs(minor) / section.Wel_z, 0, self.wall.fy)
        formula = "min(max({N_Ed_kN} / {A_mm2} + {M_y_Ed_kNm} / {W_y_mm3} + {M_z_Ed_kNm} / {W_z_mm3}, 0), {f_y_MPa})"
        sheet.let("sigma_MPa", stress, formula)
        thickness = self.wall.t if section.outline.interiors else self.wall.t / 2
        sheet.given(t_mm=thickness, V_y_Ed_kN=lateral, V_z_Ed_kN=shear, T_Ed_kNm=abs(torque), h_mm=section.h)
        sheet.let("f_n_N_mm", stress * thickness, "{sigma_MPa} · {t_mm}")
        formula = "(√({V_y_Ed_kN}² + {V_z_Ed_kN}²) + 2 · {T_Ed_kNm} / {h_mm}) / ({l_w_mm} / 3)"
        sheet.let("f_v_N_mm", (np.hypot(lateral, shear) + 2 * abs(torque) / section.h) / (length / 3), formula)
        return weld_check("weld", sheet, self.weld_throat, (self.wall, self.plate), loading, annex)


def _result(sheet: Sheet) -> float:
    return sheet.result


@lru_cache(1024)
def _bearing_area(base: BasePlate, annex: JointsAnnex) -> tuple[Sheet, Polygon]:
    sheet = Sheet().given(f_ck_MPa=base.concrete.strength, alpha_cc=annex.alpha_cc, gamma_c=annex.gamma_c)
    sheet.given(k_j=base.spread, t_mm=base.plate.t, f_y_MPa=base.plate.fy, gamma_M0=annex.gamma_M0)
    strength = _JOINT_COEFFICIENT * base.spread * annex.alpha_cc * base.concrete.strength / annex.gamma_c
    sheet.let("f_jd_MPa", strength, "2 / 3 · {k_j} · {alpha_cc} · {f_ck_MPa} / {gamma_c}", "(6.6)")
    formula = "{t_mm} · √({f_y_MPa} / (3 · {f_jd_MPa} · {gamma_M0}))"
    width = sheet.let("c_mm", bearing_width(base.plate, strength, annex.gamma_M0), formula, "(6.5)")
    return sheet, effective_area(base.section.outline, base.outline, width)


@lru_cache(1024)
def _cells(base: BasePlate, annex: JointsAnnex) -> Floats:
    """The effective area in up to nine pieces, as rows of y, z and area. The outer bands are the flanges' T-stubs."""
    sheet, area = _bearing_area(base, annex)
    left, bottom, right, top = base.section.outline.bounds
    band, third = min(base.section.tf + sheet.result, (top - bottom) / 2), (right - left) / 3
    low_y, low_z, high_y, high_z = area.bounds
    pieces = (
        area.intersection(box(y0, z0, y1, z1))
        for y0, y1 in pairwise((low_y, left + third, right - third, high_y))
        for z0, z1 in pairwise((low_z, bottom + band, top - band, high_z))
    )
    return np.array([(*piece.centroid.coords[0], piece.area) for piece in pieces if piece.area > _SLIGHT * area.area])


@lru_cache(1024)
def _anchor_sheets(base: BasePlate, annex: JointsAnnex) -> tuple[Sheet, ...]:
    if not base.anchors:
        return ()
    return anchors.tension_resistances(
        base.anchors, base.section.outline, base.outline, base.plate, base.weld_throat, annex
    )


@lru_cache(1024)
def _hinges(base: BasePlate, annex: JointsAnnex) -> _Hinges:
    cells = _cells(base, annex)
    positions = np.array(base.anchors.positions if base.anchors else ()).reshape(-1, 2)
    pairs = np.array([pair for pair in combinations([*cells[:, :2], *positions], 2) if math.dist(*pair) > _SAME_PLACE])
    along = pairs[:, 1] - pairs[:, 0]
    normals = np.column_stack([-along[:, 1], along[:, 0]]) / np.linalg.norm(along, axis=1)[:, None]
    normals = np.vstack([normals, -normals])
    offsets = (normals * np.tile(pairs[:, 0], (2, 1))).sum(axis=1)
    pulls = np.array([sheet.result for sheet in _anchor_sheets(base, annex)])
    pushes = cells[:, 2] * float(_bearing_area(base, annex)[0].values["f_jd_MPa"])
    lifted = np.maximum(normals @ positions.T - offsets[:, None], 0) @ pulls
    pressed = np.maximum(offsets[:, None] - normals @ cells[:, :2].T, 0) @ pushes
    return _Hinges(np.column_stack([-offsets, normals[:, 1], -normals[:, 0]]), lifted + _LEAST_MOMENT, pressed)


def _stiffness(base: BasePlate, axis: int, way: int, annex: JointsAnnex) -> Sheet:
    """With the outermost anchors along y (`axis` 0) or z (1), on the side `way`, in tension."""
    assert base.anchors
    cells, reach = _cells(base, annex), way * np.array(base.anchors.positions)[:, axis]
    pressed = cells[way * cells[:, axis] < -abs(cells[:, axis]).max() / 2]
    pressed = pressed if len(pressed) else cells
    lever = max(float(reach.max() - way * np.average(pressed[:, axis], weights=pressed[:, 2])), _SAME_PLACE)
    row = [
        sheet for sheet, at in zip(_anchor_sheets(base, annex), reach, strict=True) if at > reach.max() - _SAME_PLACE
    ]
    plate, bolts = anchors.coefficients(base.anchors, row, base.plate)
    return base_stiffness(lever, base.concrete.E * math.sqrt(pressed[:, 2].sum()) / (1.275 * E), plate, bolts)
