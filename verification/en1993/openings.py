"""Holes in webs, and notches. EN 1993-1-1 has no rule for them; a modest hole is checked as a Vierendeel panel."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import affinity

from analysis.model.arrays import Floats, Ints
from analysis.model.building import Notch, Opening, Segment
from analysis.model.section import Section
from analysis.sections.properties import moments
from verification.checks import Check, Solved, Step
from verification.en1993.sheets import Sheet, Values
from verification.en1993.steel_frame import BarCheck, Batch, SteelFrame
from verification.layout.places import drift_at, stations_around

SMALL_HOLE, BOLT_HOLE = 0.05, 0.04
"""A hole is passed over up to this share of the depth, or in a web that does not buckle up to this size in metres."""
HIGHEST, LONGEST = 0.4, 1.0
"""The largest opening that is checked, over the section's depth."""
SHORT_STEM, STOCKY_STEM = 36, 14
"""A tee's stem does not buckle if it is this short or this shallow, over ε tw."""
STABILITY = ("steel.buckling", "steel.ltb", "steel.beam-column")
NOTCHED = "A notch cuts into the section where it is well used, and what is left may not be enough."


@dataclass(frozen=True, eq=False)
class WebOpening:
    """An opening with the `stations` around it, and the least properties of the tees above and below it."""

    stations: Ints
    length: float
    stem: float
    area: float
    modulus: float
    lever: float


def _tees(section: Section, low: float, high: float) -> tuple[float, float, float]:
    """The lesser area and modulus of what is left beyond two levels, and the distance between its centroids."""
    left, bottom, right, top = section.outline.bounds
    parts = [section.outline & shapely.box(left, a, right, b) for a, b in ((bottom, low), (high, top))]
    centred = [affinity.translate(part, 0, -part.centroid.y) for part in parts if isinstance(part, shapely.Polygon)]
    moduli = [moments(tee).Iy / max(tee.bounds[3], -tee.bounds[1]) for tee in centred]
    return min(part.area for part in parts), min(moduli), parts[1].centroid.y - parts[0].centroid.y


def _hole(steel: SteelFrame, bar: int, opening: Opening, others: Sequence[Opening]) -> WebOpening | None:
    """None unless it is a modest opening in a stocky web, a depth away from the bar's ends and from the others."""
    line = steel.solved.frame.bars[bar].line
    at, aside, level = (line.axes @ (opening.centre - line.start)).tolist()
    (first, _), (_, last) = stations_around(steel.solved, np.full(2, bar), at + opening.length * np.array([-0.5, 0.5]))
    section, p, level = steel.sections[first], steel.properties[first], level - drift_at(line, at)
    low, high, scale = level - opening.height / 2, level + opening.height / 2, p.epsilon * p.tw
    stems = (p.top - high, low - p.bottom)
    gaps = [float(np.linalg.norm(o.centre - opening.centre)) - o.length / 2 for o in others if o is not opening]
    fits = section.shape in ("I", "channel") and not p.slender_web and max(p.top_class, p.bottom_class) < 4
    fits &= opening.height <= HIGHEST * section.h and opening.length <= LONGEST * section.h
    fits &= p.web_bottom < low and high < p.web_top and abs(aside) < p.web_y + section.tw
    fits &= min(at, line.length - at, *gaps) - opening.length / 2 >= section.h
    if not fits or (opening.length > SHORT_STEM * scale and max(stems) > STOCKY_STEM * scale):
        return None
    return WebOpening(np.arange(first, last + 1), opening.length, float(min(stems)), *_tees(section, low, high))


def _lies_on(line: Segment, opening: Opening | Notch) -> bool:
    at, *across = line.axes @ (opening.centre - line.start)
    reach = max(section.h + section.b for _, section in line.profile)
    return bool(-reach <= at <= line.length + reach and np.hypot(*across) <= reach)


def holes_of(steel: SteelFrame) -> dict[int, list[WebOpening | None]]:
    """For each bar, its openings that are too large to pass over; None stands for one that cannot be checked."""
    openings = {member.element: member.openings for member in steel.solved.building.members if member.openings}
    holes = {}
    for index in (bar for bar in steel.bars if steel.solved.frame.bars[bar].element in openings):
        bar = steel.solved.frame.bars[index]
        slender = steel.properties[steel.stations_of(np.array([index]))].slender_web.any()
        small = max(SMALL_HOLE * bar.line.section.h, 0.0 if slender else BOLT_HOLE)
        large = [o for o in openings[bar.element] if max(o.height, o.length) > small and _lies_on(bar.line, o)]
        holes[index] = [_hole(steel, index, opening, large) for opening in large]
    return holes


def _slenderness_factor(checks: Mapping[str, Check]) -> float:
    """How much more of a member its buckling uses than its section's forces do."""
    used = {key: checks[key].utilisation for key in ("steel.section", *STABILITY) if key in checks}
    return max(used.values()) / used["steel.section"] if used.get("steel.section") else 1.0


def notch_gaps(
    solved: Solved, bar: int, notches: Sequence[Notch], profile: Floats, checks: Mapping[str, Check]
) -> Iterator[str]:
    """A notch does no harm where the `profile` of utilisation, raised for buckling, is within the share it leaves."""
    line = solved.frame.bars[bar].line
    for notch in (notch for notch in notches if _lies_on(line, notch)):
        reach = line.axes[0] @ (notch.centre - line.start) + notch.length * np.array([-0.5, 0.5])
        (first, _), (_, last) = stations_around(solved, np.full(2, bar), reach)
        if profile[first : last + 1].max() * _slenderness_factor(checks) > notch.kept:
            yield NOTCHED


def _values(batch: Batch, hole: WebOpening) -> Values:
    """For each combination. Each tee takes half of N and V, and the force of the couple that carries My."""
    rows, gamma = batch.rows(hole.stations), batch.steel.annex.gamma_M0
    p, (axial, _, shear, torque, m_y, m_z) = batch.properties[rows[:1]], np.abs(batch.forces[rows]).max(axis=0).T
    sigma = (axial / 2 + m_y / hole.lever) / hole.area + shear * hole.length / (4 * hole.modulus) + m_z / p.Wel_z
    tau = 0.75 * shear / (hole.stem * p.tw) + torque / p.Wt
    return {
        **{"N_Ed_kN": axial, "V_Ed_kN": shear, "T_Ed_kNm": torque, "M_y_Ed_kNm": m_y, "M_z_Ed_kNm": m_z},
        **{"l_o_mm": np.array(hole.length), "h_T_mm": np.array(hole.stem), "z_mm": np.array(hole.lever)},
        **{"A_T_mm2": np.array(hole.area), "W_T_cm3": np.array(hole.modulus), "W_z_cm3": p.Wel_z, "W_t_cm3": p.Wt},
        **{"t_w_mm": p.tw, "f_y_MPa": p.fy, "gamma_M0": np.array(gamma), "sigma_MPa": sigma, "tau_MPa": tau},
        "utilisation": np.sqrt(sigma**2 + 3 * tau**2) * gamma / p.fy,
    }


def opening_checks(batch: Batch, holes: dict[int, list[WebOpening | None]]) -> Iterator[BarCheck]:
    for hole in (hole for bar in batch.bars.tolist() for hole in holes.get(bar, ()) if hole):
        values = {key: np.reshape(value, (1, -1)) for key, value in _values(batch, hole).items()}
        yield from batch.steel.record_worst(values, lambda _: SHEET, hole.stations[:1])


_BENDING = "{V_Ed_kN} · {l_o_mm} / (4 · {W_T_cm3}) + {M_z_Ed_kNm} / {W_z_cm3}"
SHEET = Sheet(
    "steel.opening",
    "EN 1993-1-1 6.2.1(5)",
    (
        Step("sigma_MPa", "({N_Ed_kN} / 2 + {M_y_Ed_kNm} / {z_mm}) / {A_T_mm2} + " + _BENDING),
        Step("tau_MPa", "0.75 · {V_Ed_kN} / ({h_T_mm} · {t_w_mm}) + {T_Ed_kNm} / {W_t_cm3}"),
        Step("utilisation", "√({sigma_MPa}² + 3 · {tau_MPa}²) · {gamma_M0} / {f_y_MPa}", "(6.1)"),
    ),
)
