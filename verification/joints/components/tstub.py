"""The equivalent T-stub in tension, EN 1993-1-8 6.2.4, with the effective lengths of tables 6.4 to 6.6.

Those tables are sums of two halves, one on each side of a row. A half ends at a stiffener, at a free edge, midway to
the next row of a group, or runs out in the plate. That is how they are worked out here.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from scipy.optimize import brentq

from verification.joints.annex import JointsAnnex
from verification.joints.components.bolts import BoltSize, tension_resistance
from verification.joints.detail import Component, Plate, least_of
from verification.joints.tolerances import LEAST_LEVER_M
from verification.sheets import Term, found, given, givens, let, minimum
from verification.sheets.terms import PI, total

_LEAST_ALPHA, _LARGEST_ALPHA = 4.45, 8.0
"""The outermost curves of figure 6.11."""


@dataclass(frozen=True)
class TStubFlange:
    """An end plate or a column flange, with two lines of bolts `gauge` apart, each `m` from the web's root.

    It ends at the z of `ends`, and the web behind it at those of `web_ends`. `ribs` are the flanges and stiffeners
    across it, each with its z and half its thickness including the share of its welds.
    """

    plate: Plate
    gauge: float
    m: float
    e: float
    ends: tuple[float, float]
    web_ends: tuple[float, float]
    ribs: tuple[tuple[float, float], ...] = ()

    def extends(self, row: float) -> bool:
        return not self.web_ends[0] < row < self.web_ends[1]

    def joins(self, lower: float, upper: float) -> bool:
        """Whether these rows can fail as one group."""
        divided = any(min(lower, upper) < z < max(lower, upper) for z, _ in self.ribs)
        return not (divided or self.extends(lower) or self.extends(upper))


class YieldLines(NamedTuple):
    """The effective lengths of the circular and the other patterns. Outside a flange, `e_x` stands for emin."""

    m: Term
    l_cp: Term
    l_nc: Term
    e_x: Term | None = None

    @property
    def l_eff(self) -> Term:
        return let("l_eff_mm", minimum(self.l_cp, self.l_nc))


def alpha(lambda_1: float, lambda_2: float) -> float:
    """Figure 6.11, by the equations of its curves."""

    def beyond(value: float) -> float:
        limit_1 = 1.25 / (value - 2.75)
        limit_2 = value * limit_1 / 2
        return float(limit_1 + (1 - limit_1) * max(1 - lambda_2 / limit_2, 0) ** (0.185 * value**1.785) - lambda_1)

    if beyond(_LARGEST_ALPHA) >= 0:
        return _LARGEST_ALPHA
    return _LEAST_ALPHA if beyond(_LEAST_ALPHA) <= 0 else float(brentq(beyond, _LEAST_ALPHA, _LARGEST_ALPHA))


def _outer_half(face: TStubFlange, rows: tuple[float, ...], row: float, way: int) -> tuple[Term, Term]:
    """The circular and the other half that lead from `row` up (`way` 1) or down (-1), away from its group."""
    (m, e), name = givens(m_mm=face.m, e_mm=face.e), "top" if way > 0 else "bottom"
    free = 2 * m + 0.625 * e
    ribs = [(way * (z - row), half) for z, half in face.ribs if way * (z - row) > 0]
    if ribs and not any(0 < way * (other - row) < min(ribs)[0] for other in rows):
        m_2 = given(f"m_2_{name}_mm", max(min(ribs)[0] - min(ribs)[1], LEAST_LEVER_M))
        lambdas = let("lambda_1", m / (m + e)), let(f"lambda_2_{name}", m_2 / (m + e))
        factor = found(f"alpha_{name}", alpha(*map(float, lambdas)), "from {} and {}", "figure 6.11", *lambdas)
        return PI * m, factor * m - free
    e_1 = given(f"e_1_{name}_mm", max(way * (face.ends[way > 0] - row), LEAST_LEVER_M))
    return (PI * m, free) if e_1 >= free else (minimum(PI * m, 2 * e_1), e_1.beside(e))


def _extension_lengths(face: TStubFlange, row: float) -> YieldLines:
    """For a row outside the flange."""
    z, half = min(face.ribs, key=lambda rib: abs(rib[0] - row))
    m, e, w = givens(m_mm=max(abs(row - z) - half, LEAST_LEVER_M), e_mm=face.e, w_mm=face.gauge)
    e_x = given("e_x_mm", max(abs(face.ends[row > z] - row), LEAST_LEVER_M))
    l_cp = let("l_cp_mm", minimum(2 * PI * m, PI * m + w, PI * m + 2 * e), "table 6.6")
    free = 2 * m + 0.625 * e_x
    return YieldLines(m, l_cp, let("l_nc_mm", minimum(free, e) + minimum(free, w / 2), "table 6.6"), e_x)


def effective_lengths(face: TStubFlange, rows: tuple[float, ...], group: tuple[float, ...]) -> YieldLines:
    """Of one row or a `group`, among all the `rows` in tension."""
    if face.extends(group[0]):
        return _extension_lengths(face, group[0])
    m, p = givens(m_mm=face.m, p_mm=max(group) - min(group))
    l_cp, l_nc = map(total, _outer_half(face, rows, max(group), 1), _outer_half(face, rows, min(group), -1))
    if p > 0:
        l_cp, l_nc = l_cp + 2 * p, l_nc + p
    return YieldLines(m, let("l_cp_mm", l_cp, "tables 6.4 to 6.6"), let("l_nc_mm", l_nc, "tables 6.4 to 6.6"))


def least_length(face: TStubFlange, rows: tuple[float, ...], row: float) -> tuple[Term, Term]:
    """A row's m and its least effective length, alone or as part of a group, for table 6.11."""
    if face.extends(row):
        lines = _extension_lengths(face, row)
        return lines.m, let("l_mm", minimum(lines.l_cp, lines.l_nc))
    halves = []
    for way, key in ((1, "p_top_mm"), (-1, "p_bottom_mm")):
        circular, other = _outer_half(face, rows, row, way)
        pitches = [way * (z - row) for z in rows if way * (z - row) > 0 and face.joins(row, z)]
        p = given(key, min(pitches, default=math.inf))
        halves.append((minimum(circular, p), minimum(other, p / 2)) if pitches else (circular, other))
    return given("m_mm", face.m), let("l_mm", minimum(*map(total, *halves)), "tables 6.4 to 6.6")


def tstub_resistance(
    name: str, lines: YieldLines, plate: Plate, edge: float, bolt: BoltSize, count: int, annex: JointsAnnex
) -> Component:
    """The three modes of table 6.2 for `count` bolts, mode 1 by method 2. `edge` is emin."""
    m, F_t_Rd = lines.m, tension_resistance(bolt, annex)
    t, f_y, gamma_M0 = givens(t_mm=plate.t, f_y_MPa=plate.fy, gamma_M0=annex.gamma_M0)
    d_w, n_b = givens(d_w_mm=bolt.points * bolt.d, n_b=count)
    e_min = given("e_min_mm", edge) if lines.e_x is None else let("e_min_mm", lines.e_x)
    e_w = let("e_w_mm", minimum(d_w / 4, m / 2, e_min / 2), "table 6.2")
    n = let("n_mm", minimum(e_min, 1.25 * m), "table 6.2")
    m_pl = let("m_pl_kN", t**2 * f_y / (4 * gamma_M0), "table 6.2")
    F_T1 = let("F_T1_kN", (8 * n - 2 * e_w) * lines.l_eff * m_pl / (2 * m * n - e_w * (m + n)))
    F_T2 = let("F_T2_kN", (2 * lines.l_nc * m_pl + n * n_b * F_t_Rd) / (m + n))
    F_T3 = let("F_T3_kN", n_b * F_t_Rd)
    modes = {f"{name} in bending, mode 1": F_T1, f"{name} in bending, mode 2": F_T2, "bolts in tension": F_T3}
    return least_of("F_T_Rd_kN", modes, "table 6.2")
