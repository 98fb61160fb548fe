"""Base plates under N, M and V, EN 1993-1-8 6.2.5, 6.2.8 and 6.3.4.

The concrete bears on the effective area and the anchors pull through the plate, both plastically. The plate may rotate
about any line through two of those forces, and the line with the least reserve governs. For an I section bent about
one axis, that line is the flange in compression or the row of anchors, which gives table 6.7.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, compress, pairwise
from typing import NamedTuple

import numpy as np
from shapely import Polygon, box

from analysis.model.arrays import Floats
from analysis.model.material import Material
from analysis.model.section import Section
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.components import anchors
from verification.joints.components.anchors import Anchors, AnchorTension
from verification.joints.components.bolt_group import resultant_shear
from verification.joints.components.welds import fillet_throat, weld_check
from verification.joints.detail import Assessment, Behaviour, E, Plate, millimetres, weakest
from verification.joints.kinds.moment import initial_stiffness
from verification.joints.loading import JointLoading
from verification.sheets import Term, found, given, givens, let, maximum, minimum, sqrt
from verification.sheets.terms import constant

USUAL_SPREAD = 1.5
"""√(Ac1/Ac0) where the foundation's size is not known."""
_FRICTION = 0.2
"""Cf,d on a sand-cement grout, 6.2.2(6)."""
_SAME_POINT_M = 2e-3
"""Forces this close together define no line, and anchors this nearly abreast are one row: a detailer's round-off."""
_LEAST_MOMENT_NM = 1e-6
"""Keeps the quotient finite for a line about which nothing resists."""
_LEAST_SHEAR_N = 100.0
"""A shear that exceeds the friction by less is the analysis's round-off."""
_SLIVER_SHARE = 1e-3
"""Of the effective area: a smaller piece of it is a sliver of the cutting, and is left out."""


@dataclass(frozen=True, eq=False)
class _Pivots:
    """The lines about which the plate may rotate, and the moments that the `anchors` and the `concrete` resist.

    `levers` turns N, My and Mz into the moment about each.
    """

    levers: Floats
    anchors: Floats
    concrete: Floats


class _Bearing(NamedTuple):
    f_jd: Term
    c: Term
    area: Polygon


def bearing_width(t: Term, f_y: Term, f_jd: Term, gamma_M0: Term) -> Term:
    return let("c_mm", t * sqrt(f_y / (3 * f_jd * gamma_M0)), "(6.5)")


def effective_area(column: Polygon, plate: Polygon, width: float) -> Polygon:
    """The part of the plate within `width` of the column's steel, figure 6.4."""
    return column.buffer(width, join_style="mitre").intersection(plate)  # type: ignore[return-value]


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
        anchored = f"{len(self.anchors.positions)} {self.anchors.size.name}" if self.anchors else "no anchors modelled"
        return f"base plate, {millimetres(self.plate.t)} mm, {anchored}"

    @property
    def weld_throat(self) -> Term:
        return fillet_throat(self.throat, self.wall, 1 if self.section.outline.interiors else 2)

    def behaviour(self, annex: JointsAnnex) -> Behaviour | None:
        if not self.anchors:
            return None
        pivots = _pivots(self, annex)
        major, minor = (min((_stiffness(self, axis, way, annex) for way in (1, -1)), key=float) for axis in (1, 0))
        turning = np.abs(pivots.levers[:, 1]) / (pivots.anchors + pivots.concrete)
        return Behaviour(major, float(1 / turning.max()), ductile=True, eta=3.0, minor_stiffness=float(minor))

    def assess(self, loading: JointLoading, annex: JointsAnnex) -> Assessment:
        checks = [self._compression(loading, annex), self._weld(loading, annex)]
        if not self.anchors:
            return Assessment(tuple(checks), ("The base plate's anchors are not modelled.",))
        pivots = _pivots(self, annex)
        moments = loading.forces[:, [0, 4, 5]] @ pivots.levers.T
        checks.append(self._moment(moments, loading, annex))
        edges = pivots.concrete <= _LEAST_MOMENT_NM
        used = np.clip((moments[:, edges] / pivots.anchors[edges]).max(axis=1), 0, 1)
        pull = used.max() * max(float(anchor.component.resistance) for anchor in _anchor_tensions(self, annex))
        unverified = anchors.unverified_bond(self.anchors, pull, self.concrete, annex)
        if anchors.too_close(self.anchors, self.outline):
            why = "The anchors are nearer to an edge or to each other than table 3.3 allows, so shear is not checked."
            return Assessment(tuple(checks), (*unverified, why))
        slips = np.hypot(*loading.forces[:, 1:3].T) > _FRICTION * loading.compression.array + _LEAST_SHEAR_N
        if slips.any() and self.anchors.size.oversize:
            unverified += ("The shear exceeds the friction, and anchors in oversize holes may not take it (6.2.2).",)
        u_t = found("u_t", used, "from the moment about the edge of the effective area, over the anchors' resistance")
        return Assessment((*checks, self._shear(self.anchors, u_t, loading, annex)), unverified)

    def _compression(self, loading: JointLoading, annex: JointsAnnex) -> Check:
        f_jd, c, area = _bearing(self, annex)
        A_eff = found("A_eff_mm2", area.area, "from the plate within {} of the column", "figure 6.4", c)
        return loading.check("base-bearing", "6.2.8.2", loading.compression / let("N_j_Rd_kN", f_jd * A_eff))

    def _moment(self, moments: Floats, loading: JointLoading, annex: JointsAnnex) -> Check:
        """About the line with the least reserve, from the `moments` of each combination about each."""
        pivots, (f_jd, c, _) = _pivots(self, annex), _bearing(self, annex)
        line = int((moments / (pivots.anchors + pivots.concrete)).argmax()) % len(pivots.levers)
        by_anchors, by_concrete = pivots.anchors[line], pivots.concrete[line]
        name, F_Rd = weakest(*(anchor.component for anchor in _anchor_tensions(self, annex)))
        keys, method = ("d_axial_mm", "c_y", "c_z"), "from the line of rotation with the least reserve"
        d, c_y, c_z = (found(key, lever, method) for key, lever in zip(keys, pivots.levers[line], strict=True))
        N, _, _, _, M_y, M_z = loading.signed
        M_j_Ed = let("M_j_Ed_kNm", N * d + c_y * M_y + c_z * M_z)
        method = "from the anchors beyond that line, of which the weakest resists {}"
        M_t_Rd = found("M_t_Rd_kNm", by_anchors, method, "", F_Rd.tagged("a"))
        method = "from the area within {} of the column, before that line"
        S_c = found("S_c_mm3", by_concrete / float(f_jd), method, "", c)
        M_j_Rd = let("M_j_Rd_kNm", M_t_Rd + f_jd * S_c, "table 6.7")
        name = name if by_anchors > by_concrete else "concrete in compression"
        return loading.check("moment", "6.2.8.3", M_j_Ed / M_j_Rd, name)

    def _shear(self, group: Anchors, u_t: Term, loading: JointLoading, annex: JointsAnnex) -> Check:
        """Friction and the anchors, which keep less for shear as they use the share u_t of their tension resistance."""
        radius = max(float(np.linalg.norm(group.positions, axis=1).mean()), self.section.h / 4)
        r = found("r_mm", radius, "from the anchors' mean radius, or a quarter of the column's depth if that is more")
        C_fd, n_b = givens(C_fd=_FRICTION, n_b=len(group.positions))
        F_vb_Rd = anchors.shear_resistance_of(group, self.plate, self.outline, annex)
        V_Rd = let("V_Rd_kN", C_fd * loading.compression + n_b * F_vb_Rd * (1 - u_t / 1.4), "(6.3)")
        return loading.check("base-shear", "6.2.2", resultant_shear(loading, r) / V_Rd)

    def _weld(self, loading: JointLoading, annex: JointsAnnex) -> Check:
        """The weld all round takes the tension, and a third of it the shear. Compression passes in contact."""
        section, (N, V_y, V_z, *_), (*_, T, M_y, M_z) = self.section, loading.signed, loading.absolute
        A, W_y, W_z, h = givens(A_mm2=section.A, W_y_mm3=section.Wel_y, W_z_mm3=section.Wel_z, h_mm=section.h)
        t_c, f_y, l_w = givens(t_c_mm=self.wall.t, f_y_MPa=self.wall.fy, l_w_mm=section.outline.exterior.length)
        t = let("t_mm", t_c if section.outline.interiors else t_c / 2)
        sigma = let("sigma_MPa", minimum(maximum(N / A + M_y / W_y + M_z / W_z, 0), f_y))
        along = (sqrt(V_y**2 + V_z**2) + 2 * T / h) / (l_w / 3)
        return weld_check("weld", sigma * t, along, self.weld_throat, (self.wall, self.plate), loading, annex)


@lru_cache(1024)
def _bearing(base: BasePlate, annex: JointsAnnex) -> _Bearing:
    """With the joint coefficient βj of 2/3, 6.2.5(7)."""
    f_ck, alpha_cc, gamma_c = givens(f_ck_MPa=base.concrete.strength, alpha_cc=annex.alpha_cc, gamma_c=annex.gamma_c)
    t, f_y, gamma_M0 = givens(t_mm=base.plate.t, f_y_MPa=base.plate.fy, gamma_M0=annex.gamma_M0)
    k_j = found("k_j", base.spread, "from the size of the foundation, as √(Ac1/Ac0)", "EN 1992-1-1 (6.63)")
    f_jd = let("f_jd_MPa", constant(2 / 3, "(2 / 3)") * k_j * alpha_cc * f_ck / gamma_c, "(6.6)")
    c = bearing_width(t, f_y, f_jd, gamma_M0)
    return _Bearing(f_jd, c, effective_area(base.section.outline, base.outline, float(c)))


@lru_cache(1024)
def _cells(base: BasePlate, annex: JointsAnnex) -> Floats:
    """The effective area in up to nine pieces, as rows of y, z and area. The outer bands are the flanges' T-stubs."""
    _, c, area = _bearing(base, annex)
    left, bottom, right, top = base.section.outline.bounds
    band, third = min(base.section.tf + float(c), (top - bottom) / 2), (right - left) / 3
    low_y, low_z, high_y, high_z = area.bounds
    pieces = (
        area.intersection(box(y0, z0, y1, z1))
        for y0, y1 in pairwise((low_y, left + third, right - third, high_y))
        for z0, z1 in pairwise((low_z, bottom + band, top - band, high_z))
    )
    return np.array([(*p.centroid.coords[0], p.area) for p in pieces if p.area > _SLIVER_SHARE * area.area])


@lru_cache(1024)
def _anchor_tensions(base: BasePlate, annex: JointsAnnex) -> tuple[AnchorTension, ...]:
    assert base.anchors
    column, throat = base.section.outline, float(base.weld_throat)
    return tuple(anchors.tension_resistances(base.anchors, column, base.outline, base.plate, throat, annex))


@lru_cache(1024)
def _pivots(base: BasePlate, annex: JointsAnnex) -> _Pivots:
    assert base.anchors
    cells, positions = _cells(base, annex), np.array(base.anchors.positions)
    points = [*cells[:, :2], *positions]
    pairs = np.array([pair for pair in combinations(points, 2) if math.dist(*pair) > _SAME_POINT_M])
    along = pairs[:, 1] - pairs[:, 0]
    normals = np.column_stack([-along[:, 1], along[:, 0]]) / np.linalg.norm(along, axis=1)[:, None]
    normals = np.vstack([normals, -normals])
    offsets = (normals * np.tile(pairs[:, 0], (2, 1))).sum(axis=1)
    pulls = np.array([float(anchor.component.resistance) for anchor in _anchor_tensions(base, annex)])
    pushes = cells[:, 2] * float(_bearing(base, annex).f_jd)
    lifted = np.maximum(normals @ positions.T - offsets[:, None], 0) @ pulls
    pressed = np.maximum(offsets[:, None] - normals @ cells[:, :2].T, 0) @ pushes
    return _Pivots(np.column_stack([-offsets, normals[:, 1], -normals[:, 0]]), lifted + _LEAST_MOMENT_NM, pressed)


def _stiffness(base: BasePlate, axis: int, way: int, annex: JointsAnnex) -> Term:
    """Table 6.12 under a moment alone, with the outermost anchors along y (`axis` 0) or z (1), on the side `way`."""
    assert base.anchors
    cells, reach = _cells(base, annex), way * np.array(base.anchors.positions)[:, axis]
    pressed = cells[way * cells[:, axis] < -abs(cells[:, axis]).max() / 2]
    pressed = pressed if len(pressed) else cells
    lever = max(float(reach.max() - way * np.average(pressed[:, axis], weights=pressed[:, 2])), _SAME_POINT_M)
    z = found("z_mm", lever, "from the anchors in tension to the centre of compression", "figure 6.18")
    row = list(compress(_anchor_tensions(base, annex), reach > reach.max() - _SAME_POINT_M))
    A_c = found("A_c_mm2", pressed[:, 2].sum(), "from the effective area on the side in compression")
    k_13 = let("k_13_mm", given("E_c_MPa", base.concrete.E) * sqrt(A_c) / (1.275 * E), "table 6.11")
    return initial_stiffness(z, [k_13, *anchors.coefficients(base.anchors.size, row, base.plate)])
