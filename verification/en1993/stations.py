"""The search for the governing station and combination of the checks that look at one section at a time."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from analysis.model.arrays import Floats, Ints
from verification.en1993 import cross_section
from verification.en1993.sheets import Sheet, Values
from verification.en1993.steel_frame import BarCheck, Batch, greatest_of_each

MARGIN = 1 + 1e-9


def search(
    batch: Batch,
    rows: Ints,
    bounds: Floats,
    evaluate: Callable[[Ints, Ints], Values],
    sheet_for: Callable[[Mapping[str, Any]], Sheet],
    profile: Floats,
) -> Iterator[BarCheck]:
    """The governing case of each bar among these rows of the batch; raises the `profile` of all stations on the way.

    `bounds` (row, combination) is what no utilisation can exceed. Each station's most promising combination is worked
    out first, and then only the cases whose bound beats the best of their bar.
    """
    steel, stations = batch.steel, batch.stations[rows]
    bars, leading = steel.owner[stations], bounds.argmax(axis=1)
    first = evaluate(rows, leading)["utilisation"]
    best = np.zeros(len(steel.solved.frame.bars))
    np.maximum.at(best, bars, first)
    open_rows, open_combinations = np.nonzero(bounds > (best[bars, None] * MARGIN if steel.prune else -1))
    row, combination = np.concatenate([np.arange(len(rows)), open_rows]), np.concatenate([leading, open_combinations])
    ratios = np.concatenate([first, evaluate(rows[open_rows], open_combinations)["utilisation"]])
    np.maximum.at(profile, stations[row], ratios)
    rivals = np.flatnonzero(ratios >= best[bars[row]])
    winners = rivals[greatest_of_each(bars[row[rivals]], ratios[rivals])]
    row, combination = row[winners], combination[winners]
    return steel.record(evaluate(rows[row], combination), sheet_for, combination, stations[row])


def section_checks(batch: Batch, profile: Floats) -> Iterator[BarCheck]:
    """The resistance of the sections to N and M, and to shear."""
    p, forces, gamma = batch.properties, batch.forces, batch.steel.annex.gamma_M0
    normal, shear = cross_section.upper_bounds(p, forces, gamma)

    def section_values(rows: Ints, combinations: Ints) -> Values:
        return cross_section.section_values(p[rows], forces[rows, combinations], gamma)

    def shear_values(rows: Ints, combinations: Ints) -> Values:
        return cross_section.shear_values(p[rows], forces[rows, combinations], gamma)

    yield from search(batch, np.arange(len(forces)), normal, section_values, cross_section.section_sheet, profile)
    stiff = np.flatnonzero(~batch.steel.tension_only[batch.steel.owner[batch.stations]])
    yield from search(batch, stiff, shear[stiff], shear_values, cross_section.shear_sheet, profile)
