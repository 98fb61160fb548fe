"""Which bar a hole or a cut lies on, and the forces there."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.model.building import BoltHole, Cut, Member
from verification.en1993.part1_1.cross_section import NO_FORCE_SHARE
from verification.en1993.steel_frame import BarCheck, Batch, SteelFrame, first_greatest, greatest_of_each
from verification.restraints.attachments import stations_around
from verification.sheets import Sheet

Removed = TypeVar("Removed", BoltHole, Cut)


def by_bar(steel: SteelFrame, of: Callable[[Member], Sequence[Removed]]) -> dict[int, list[tuple[float, Removed]]]:
    """Each on the nearest bar of its member, in order, with its distance along that. It may lie beyond the ends."""
    every, bars, found = steel.solved.frame.bars, defaultdict(list), defaultdict(list)
    for bar in steel.bars:
        bars[every[bar].element].append(bar)
    for member in (member for member in steel.solved.building.members if of(member) and member.element in bars):
        centres, lines = np.array([each.centre for each in of(member)]), [every[k].line for k in bars[member.element]]
        local = np.array([(centres - line.start) @ line.axes.T for line in lines])
        x = local[..., 0].copy()
        local[..., 0] -= np.clip(x, 0, [[line.length] for line in lines])
        for k, (each, nearest) in enumerate(zip(of(member), np.linalg.norm(local, axis=2).argmin(axis=0), strict=True)):
            found[bars[member.element][nearest]].append((float(x[nearest, k]), each))
    return {bar: sorted(own, key=lambda pair: pair[0]) for bar, own in found.items()}


def forces_at(batch: Batch, bars: Ints, at: Floats) -> tuple[Floats, Ints]:
    """(point, combination, 6) about the bars' own axes, and the nearest station. The moments lie between stations'."""
    steel = batch.steel
    before, after = stations_around(steel.solved, bars, at)
    x = steel.solved.response.x
    gap = x[after] - x[before]
    share = np.clip(np.divide(at - x[before], gap, out=np.zeros(len(at)), where=gap > 0), 0, 1)
    one, other = batch.forces[batch.rows(before)], batch.forces[batch.rows(after)]
    forces = one + share[:, None, None] * (other - one)
    forces = np.where((gap == 0)[:, None, None] & (np.abs(other) > np.abs(one)), other, forces)
    nearest = np.where(share > 0.5, after, before)
    turned = (forces[..., 4] + 1j * forces[..., 5]) * np.exp(1j * steel.properties(nearest).turn[:, None])
    forces[..., 4], forces[..., 5] = turned.real, turned.imag
    return forces, nearest


def recorded(steel: SteelFrame, sheet: Sheet, rows: Ints, stations: Ints, at: Floats) -> Iterator[BarCheck]:
    """The worst case of each bar among these rows of a sheet of (point, combination), at the point's own position."""
    ratios = sheet.utilisation.array
    rows = rows[greatest_of_each(steel.owner[stations[rows]], ratios[rows].max(axis=1))]
    combinations, shifts = first_greatest(ratios[rows]), at[rows] - steel.solved.response.x[stations[rows]]
    checks = steel.record(sheet, combinations, stations[rows], rows, combinations)
    for (bar, check), shift in zip(checks, shifts, strict=True):
        if check.utilisation > NO_FORCE_SHARE:
            yield bar, replace(check, position=check.position + float(shift))
