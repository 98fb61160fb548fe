"""How much a sheet that nobody described resists the twist of a cold-formed member, EN 1993-1-3 10.1.5."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from analysis.model.section import Section
from verification.checks import Solved
from verification.en1993.part1_3.effective import core_thickness
from verification.en1993.part1_3.free_flange import assumed_rotational_stiffness, distortion
from verification.en1993.part1_3.held import FLANGE_LEVEL, may_be_held
from verification.en1993.part1_3.layout import folded
from verification.en1993.segment import Restraint
from verification.sheets import givens


def with_fixings(solved: Solved) -> set[int]:
    """The bars whose sheet the project file gives a rotational stiffness or screws."""
    sheets = ((each.bar, each.sheet) for each in solved.actions.sheeting if each.holds)
    return {bar for bar, sheet in sheets if sheet and (sheet.screws_per_m or sheet.rotational_stiffness is not None)}


@lru_cache(1024)
def assumed_bedding(whole: Section, side: float, modulus: float) -> float:
    """CD on the widest flat of that side, in series with the distortion of one web under the longer lever."""
    section = folded(whole)
    assert section
    line, heights = section.line, side * section.line.points[:, 1]
    on_face = np.minimum(heights[:-1], heights[1:]) > heights.max() - line.t
    if not on_face.any():
        return 0.0
    b_a, h_d, E = givens(b_a_mm=line.widths[on_face].max(), h_d_mm=whole.h, E_MPa=modulus)
    own = distortion(h_d=h_d, b_mod=2 * b_a, t=core_thickness(section), E=E)
    return float(1 / (1 / assumed_rotational_stiffness(b_a) + own))


def bedded(solved: Solved, along: Iterable[tuple[int, Restraint]]) -> Iterator[tuple[int, Restraint]]:
    """These restraints of bars, with that resistance where they run along a flange of a cold-formed one."""
    stated = with_fixings(solved)
    for index, r in along:
        bar, level = solved.frame.bars[index], r.lateral_level or 0.0
        if r.until and abs(level) >= FLANGE_LEVEL and index not in stated and may_be_held(bar):
            yield index, r._replace(bedding=assumed_bedding(bar.line.section, float(np.sign(level)), bar.material.E))
        else:
            yield index, r
