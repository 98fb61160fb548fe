"""The search for the governing station and combination of the checks that look at one section at a time."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from verification.en1993.part1_1.classification import UNIFORM_STRESS_RATIO, NormalForces, section_class
from verification.en1993.part1_1.cross_section import REMNANT_SHARE, section_sheet, shear_sheet
from verification.en1993.section import SteelSection
from verification.en1993.steel_frame import BarCheck, Batch, greatest_of_each
from verification.sheets import Sheet

EXACT_BOUND_RATIO = 1 + 1e-9
"""A bound beats a utilisation only by this factor, so that an exact bound does not beat itself. Numerical."""
BENDING_ALONE_RATIO = 10
"""Under this many times its elastic moment, a web that is plastic is classified as in bending. Numerical."""


def search(
    batch: Batch, rows: Ints, bounds: Floats, sheet_of: Callable[[Ints, Ints], Sheet], profile: Floats
) -> Iterator[BarCheck]:
    """The governing case of each bar among these rows of the batch; raises the `profile` of all stations on the way.

    `bounds` (row, combination) is what no utilisation can exceed. Each station's most promising combination is worked
    out first, and then only the cases whose bound beats the best of their bar.
    """
    steel, stations = batch.steel, batch.stations[rows]
    bars, leading = steel.owner[stations], bounds.argmax(axis=1)
    first = sheet_of(rows, leading).utilisation.array
    best = np.zeros(len(steel.solved.frame.bars))
    np.maximum.at(best, bars, first)
    open_rows, open_combinations = np.nonzero(bounds > (best[bars, None] * EXACT_BOUND_RATIO if steel.prune else -1))
    row, combination = np.concatenate([np.arange(len(rows)), open_rows]), np.concatenate([leading, open_combinations])
    ratios = np.append(first, sheet_of(rows[open_rows], open_combinations).utilisation.array if len(open_rows) else [])
    np.maximum.at(profile, stations[row], ratios)
    rivals = np.flatnonzero(ratios >= best[bars[row]])
    winners = rivals[greatest_of_each(bars[row[rivals]], ratios[rivals])]
    row, combination = row[winners], combination[winners]
    return steel.record(sheet_of(rows[row], combination), combination, stations[row])


def _least_sizes(s: SteelSection, forces: Floats) -> tuple[Floats, Floats, Floats]:
    """The area and moduli of a linear sum that no combination's class can beat, for each station.

    A section that is plastic in bending under its greatest compression and Mz leaves class 2 only in nearly uniform
    compression. My then adds little to the stress, which the area and Wz take on.
    """

    def plastic(N: Floats, M_y: Floats, M_z: Floats) -> Bools:
        return section_class(s, NormalForces.of(N=N, M_y=M_y, M_z=M_z)) <= 2

    N, M_z, M_y = forces[..., 0].min(axis=1), np.abs(forces[..., 5]).max(axis=1), (s.W_el_y * s.f_y).array
    in_bending = plastic(N, BENDING_ALONE_RATIO * M_y, M_z) & plastic(N, -BENDING_ALONE_RATIO * M_y, M_z)
    in_bending &= (s.top.part_class <= 2) & (s.bottom.part_class <= 2)
    always = in_bending & plastic(-(s.A * s.f_y).array, 0 * M_y, 0 * M_z)
    margin, effective = np.where(in_bending & ~always, 2 - UNIFORM_STRESS_RATIO, 1.0), s.effective
    W_y, W_z = np.minimum(effective.W_sagging.array, effective.W_hogging.array), effective.W_z.array
    A = 1 / (1 / effective.A_eff.array + effective.e_N_y.array / W_y + effective.e_N_z.array / W_z)
    return A / margin, np.where(in_bending, s.W_pl_y.array, W_y), np.where(always, s.W_pl_z.array, W_z / margin)


def upper_bounds(s: SteelSection, forces: Floats, gamma_M0: float) -> tuple[Floats, Floats]:
    """Utilisations that the checks of the section and of shear cannot exceed, for forces (station, combination, 6).

    The first is a linear sum; it is infinite where shear may reduce the resistances.
    """
    A, W_y, W_z = _least_sizes(s, forces)
    none, (by_V_y, by_V_z, by_T) = np.zeros_like(A), (math.sqrt(3) / size.array for size in (s.A_v_y, s.A_v_z, s.W_t))
    in_section = [1 / A, none, none, by_T, 1 / W_y, 1 / W_z]
    weights = np.array([in_section, [none, by_V_y, by_V_z, none, none, none], [none, none, none, by_T, none, none]])
    normal, shear, twist = np.moveaxis(np.moveaxis(weights * gamma_M0 / s.f_y.array, -1, 0) @ np.abs(forces.mT), 1, 0)
    shear = shear / np.maximum(1 - twist, REMNANT_SHARE)
    return np.where(shear > 0.5, np.inf, normal), shear


def section_checks(batch: Batch, profile: Floats) -> Iterator[BarCheck]:
    """The resistance of the sections to N and M, and to shear."""
    steel, forces, every = batch.steel, batch.forces, np.arange(len(batch.forces))
    normal, shear = upper_bounds(batch.properties(every), forces, steel.annex.gamma_M0)

    def in_section(rows: Ints, combinations: Ints) -> Sheet:
        return section_sheet(batch.properties(rows), forces[rows, combinations], steel.gamma("gamma_M0"))

    def in_shear(rows: Ints, combinations: Ints) -> Sheet:
        return shear_sheet(batch.properties(rows), forces[rows, combinations], steel.gamma("gamma_M0"))

    yield from search(batch, every, normal, in_section, profile)
    stiff = np.flatnonzero(~steel.tension_only[steel.owner[batch.stations]])
    yield from search(batch, stiff, shear[stiff], in_shear, profile)
