"""The patterns of compression for which the members' modes are found, and how the combinations share them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.model.response import LowestModes, ModesOfMembers
from analysis.solver.buckling import HIGHEST_FACTOR
from analysis.solver.geometric import Axial
from analysis.solver.member_modes import MemberModes
from analysis.solver.scenario import Scenario
from analysis.solver.sparse import ratio, scatter

FEWEST_PATTERNS, MOST_PATTERNS, MOST_PIECES_TIMES_PATTERNS = 2, 16, 3000
"""So many eigenproblems are solved. Beyond that, a combination takes the nearest pattern. For run time."""
ALIKE_SHARE = 0.02
"""Two patterns are one if they differ in this share of their compression, as with another tilt. For run time."""


@dataclass(frozen=True, eq=False)
class LoadPatterns:
    """In each part of the frame, a combination is near to `scale` times the column `pattern` of the `axial` forces.

    Both are (part, combination).
    """

    axial: Axial
    pattern: Ints
    scale: Floats


def load_patterns(axial: Axial, lengths: Floats, part: Ints, most: int) -> LoadPatterns:
    """Each `part` of the frame has its own: its heaviest combination first, and next the one that is worst served."""
    pieces, parts = np.arange(len(part)), np.arange(part.max() + 1)
    summed = scatter(lengths, part, pieces, (len(parts), len(part)))
    total = summed @ np.maximum(-axial.mean, 0)
    shapes = ratio(np.maximum(-axial.mean, 0), total[part])
    weight = np.sqrt(ratio(total, total.max(axis=1, keepdims=True)))
    pattern, distance, leaders = np.zeros(total.shape, np.intp), np.where(total > 0, 3.0, 0.0), list[Ints]()
    while not leaders or (len(leaders) < most and distance.max() > ALIKE_SHARE):
        leaders.append(np.round(weight * distance * (distance > ALIKE_SHARE), 6).argmax(axis=1))
        own = summed @ np.abs(shapes - shapes[pieces, leaders[-1][part], None])
        pattern[own < distance], distance = len(leaders) - 1, np.minimum(own, distance)
    columns = np.column_stack(leaders)
    scale = ratio(total, np.take_along_axis(np.take_along_axis(total, columns, 1), pattern, 1))
    mean, gradient = (np.take_along_axis(forces, columns[part], 1) for forces in (axial.mean, axial.gradient))
    return LoadPatterns(Axial(mean, gradient), pattern, np.where(scale > 0, scale, 1.0))


def modes_of_members(scenarios: Sequence[Scenario], owner: Ints, columns: Ints, members: Ints) -> ModesOfMembers:
    """Combination i is the column `columns[i]` of the scenario `owner[i]`. `members` are as in `Response`."""
    mesh, count = scenarios[0].buckling.system.structure.mesh, int(members.max()) + 1
    ends = np.searchsorted(mesh.stations.piece, np.arange(len(mesh.pieces) + 1))
    member = members[(ends[:-1] + ends[1:] - 1) // 2]
    searches = [MemberModes(scenario.buckling, member, count) for scenario in scenarios]
    part = searches[0].part
    pattern, scale = np.zeros((part.max() + 1, len(owner)), np.intp), np.ones((part.max() + 1, len(owner)))
    values, greatest = np.zeros((2, 3, 2, count, 0)), np.zeros((count, 0))
    most = np.clip(MOST_PIECES_TIMES_PATTERNS // len(member), FEWEST_PATTERNS, MOST_PATTERNS) / len(scenarios)
    for index, (scenario, search) in enumerate(zip(scenarios, searches, strict=True)):
        own = owner == index
        patterns = load_patterns(scenario.axial[columns[own]], mesh.pieces.length, part, int(np.ceil(most)))
        pattern[:, own], scale[:, own] = greatest.shape[1] + patterns.pattern, patterns.scale
        found = search.values(patterns.axial, float(np.fmax(np.fmin.reduce(scenario.alpha_cr), 1)))
        compression = np.zeros((count + 1, found.shape[-1]))
        np.maximum.at(compression, member, np.abs(patterns.axial.gradient) - patterns.axial.mean)
        values, greatest = np.concatenate([values, found], axis=-1), np.hstack([greatest, compression[:-1]])
    claim, own_value = values[:, :, ::-1].transpose(0, 1, 3, 2, 4)
    factor = np.where(claim > 1 / HIGHEST_FACTOR, ratio(np.array(1.0), claim), np.inf)
    shared = greatest, searches[0].part_of_member, pattern, scale
    kinds = zip(factor, ratio(greatest[:, None], own_value), strict=True)
    return ModesOfMembers(*(LowestModes(lowest, least, *shared) for lowest, least in kinds))
