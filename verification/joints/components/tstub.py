"""The equivalent T-stub in tension, EN 1993-1-8 6.2.4, with the effective lengths of tables 6.4 to 6.6.

Those tables are sums of two halves, one on each side of a row. A half ends at a stiffener, at a free edge, midway to
the next row of a group, or runs out in the plate. That is how they are worked out here.
"""

import math
from dataclasses import dataclass

from scipy.optimize import brentq

from verification.joints.annex import JointsAnnex
from verification.joints.components.bolts import BoltSize, tension_resistance
from verification.joints.detail import Plate
from verification.joints.sheet import Sheet

_LEAST_ALPHA, _LARGEST_ALPHA = 4.45, 8.0
_LEAST_LEVER = 5e-3
_FREE_HALF = "(2 · {m_mm} + 0.625 · {e_mm})"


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


@dataclass(frozen=True)
class _Half:
    circular: float
    straight: float
    circular_formula: str
    straight_formula: str


def alpha(lambda_1: float, lambda_2: float) -> float:
    """Figure 6.11, by the equations of its curves."""

    def beyond(value: float) -> float:
        limit_1 = 1.25 / (value - 2.75)
        limit_2 = value * limit_1 / 2
        return float(limit_1 + (1 - limit_1) * max(1 - lambda_2 / limit_2, 0) ** (0.185 * value**1.785) - lambda_1)

    if beyond(_LARGEST_ALPHA) >= 0:
        return _LARGEST_ALPHA
    return _LEAST_ALPHA if beyond(_LEAST_ALPHA) <= 0 else float(brentq(beyond, _LEAST_ALPHA, _LARGEST_ALPHA))


def _outer_half(face: TStubFlange, rows: tuple[float, ...], row: float, way: int, sheet: Sheet) -> _Half:
    """The half that leads from `row` up (`way` 1) or down (-1), away from the rest of its group."""
    m, e, name = face.m, face.e, "top" if way > 0 else "bottom"
    free = 2 * m + 0.625 * e
    ribs = [(way * (z - row), half) for z, half in face.ribs if way * (z - row) > 0]
    if ribs and not any(0 < way * (other - row) < min(ribs)[0] for other in rows):
        m2 = max(min(ribs)[0] - min(ribs)[1], _LEAST_LEVER)
        factor = alpha(m / (m + e), m2 / (m + e))
        sheet.given(**{f"m_2_{name}_mm": m2, f"alpha_{name}": factor})
        return _Half(math.pi * m, factor * m - free, "π · {m_mm}", f"{{alpha_{name}}} · {{m_mm}} - {_FREE_HALF}")
    edge = max(way * (face.ends[way > 0] - row), _LEAST_LEVER)
    if edge >= free:
        return _Half(math.pi * m, free, "π · {m_mm}", _FREE_HALF)
    sheet.given(**{f"e_1_{name}_mm": edge})
    written = f"{{e_1_{name}_mm}}"
    return _Half(min(math.pi * m, 2 * edge), edge, f"min(π · {{m_mm}}, 2 · {written})", written)


def _extension_lengths(face: TStubFlange, row: float) -> Sheet:
    """Table 6.6, for a row outside the flange."""
    z, half = min(face.ribs, key=lambda rib: abs(rib[0] - row))
    m = max(abs(row - z) - half, _LEAST_LEVER)
    ex = max(abs(face.ends[row > z] - row), _LEAST_LEVER)
    e, w = face.e, face.gauge
    sheet = Sheet().given(m_mm=m, e_mm=e, e_x_mm=ex, w_mm=w)
    formula = "min(2 · π · {m_mm}, π · {m_mm} + {w_mm}, π · {m_mm} + 2 · {e_mm})"
    sheet.let("l_cp_mm", min(2 * math.pi * m, math.pi * m + w, math.pi * m + 2 * e), formula, "table 6.6")
    free, written = 2 * m + 0.625 * ex, "2 · {m_mm} + 0.625 · {e_x_mm}"
    formula = f"min({written}, {{e_mm}}) + min({written}, {{w_mm}} / 2)"
    sheet.let("l_nc_mm", min(free, e) + min(free, w / 2), formula, "table 6.6")
    return sheet


def effective_lengths(face: TStubFlange, rows: tuple[float, ...], group: tuple[float, ...]) -> Sheet:
    """The circular and other patterns of one row or a `group`, among all the `rows` in tension."""
    if face.extends(group[0]):
        return _extension_lengths(face, group[0])
    sheet = Sheet().given(m_mm=face.m, e_mm=face.e)
    top, bottom = _outer_half(face, rows, max(group), 1, sheet), _outer_half(face, rows, min(group), -1, sheet)
    pitch = max(group) - min(group)
    circular = f"{top.circular_formula} + {bottom.circular_formula}"
    straight = f"{top.straight_formula} + {bottom.straight_formula}"
    if pitch:
        sheet.given(p_mm=pitch)
        circular, straight = circular + " + 2 · {p_mm}", straight + " + {p_mm}"
    sheet.let("l_cp_mm", top.circular + bottom.circular + 2 * pitch, circular, "tables 6.4 to 6.6")
    sheet.let("l_nc_mm", top.straight + bottom.straight + pitch, straight, "tables 6.4 to 6.6")
    return sheet


def least_length(face: TStubFlange, rows: tuple[float, ...], row: float) -> tuple[float, float]:
    """A row's m and its least effective length, alone or as part of a group, for table 6.11."""
    if face.extends(row):
        values = _extension_lengths(face, row).values
        return float(values["m_mm"]), min(float(values["l_cp_mm"]), float(values["l_nc_mm"]))
    circular = straight = 0.0
    for way in (1, -1):
        half = _outer_half(face, rows, row, way, Sheet())
        pitches = [way * (other - row) for other in rows if way * (other - row) > 0 and face.joins(row, other)]
        circular += min([half.circular, *pitches])
        straight += min([half.straight, *(pitch / 2 for pitch in pitches)])
    return face.m, min(circular, straight)


def tstub_resistance(
    lengths: Sheet, plate: Plate, edge: float, bolt: BoltSize, count: int, annex: JointsAnnex
) -> Sheet:
    """The three modes of table 6.2 for `count` bolts, mode 1 by method 2. `edge` is emin; the title names the mode."""
    sheet = Sheet()
    sheet.include(lengths)
    sheet.include(tension_resistance(bolt, annex))
    m, circular, straight, each = (float(sheet.values[key]) for key in ("m_mm", "l_cp_mm", "l_nc_mm", "F_t_Rd_kN"))
    edge = float(sheet.values.get("e_x_mm", edge))
    ew = min(bolt.points * bolt.d / 4, m / 2, edge / 2)
    sheet.given(t_mm=plate.t, f_y_MPa=plate.fy, gamma_M0=annex.gamma_M0, e_min_mm=edge, e_w_mm=ew, n_b=count)
    n = sheet.let("n_mm", min(edge, 1.25 * m), "min({e_min_mm}, 1.25 · {m_mm})", "table 6.2")
    formula = "{t_mm}² · {f_y_MPa} / (4 · {gamma_M0})"
    plastic = sheet.let("m_pl_kN", plate.t**2 * plate.fy / (4 * annex.gamma_M0), formula, "table 6.2")
    effective = sheet.let("l_eff_mm", min(circular, straight), "min({l_cp_mm}, {l_nc_mm})")
    modes = (
        sheet.let(
            "F_T1_kN",
            (8 * n - 2 * ew) * effective * plastic / (2 * m * n - ew * (m + n)),
            "(8 · {n_mm} - 2 · {e_w_mm}) · {l_eff_mm} · {m_pl_kN}"
            " / (2 · {m_mm} · {n_mm} - {e_w_mm} · ({m_mm} + {n_mm}))",
        ),
        sheet.let(
            "F_T2_kN",
            (2 * straight * plastic + n * count * each) / (m + n),
            "(2 · {l_nc_mm} · {m_pl_kN} + {n_mm} · {n_b} · {F_t_Rd_kN}) / ({m_mm} + {n_mm})",
        ),
        sheet.let("F_T3_kN", count * each, "{n_b} · {F_t_Rd_kN}"),
    )
    sheet.let("F_T_Rd_kN", min(modes), "min({F_T1_kN}, {F_T2_kN}, {F_T3_kN})", "table 6.2")
    sheet.title = f"mode {modes.index(min(modes)) + 1}"
    return sheet
