"""The feet and the ground beams that rest on ground which is not modelled."""

from collections import Counter

import numpy as np
import shapely

from analysis.derivation.junctions import Junction, Junctions
from analysis.derivation.prisms import BEDDING
from analysis.derivation.stacking import GROUND_RANGE, Stacking
from analysis.derivation.sticks import LEVEL, Sticks

COLUMN_LENGTH = 1.5
"""Shorter uprights are stubs and hangers, unless their foot is free and at ground level."""
PLINTH = 0.3
"""A column this far above its footing stands on a plinth or on packing that is not modelled."""
STRUT_RISE = 0.5


def assumed_feet(junctions: Junctions, stacking: Stacking, seated: set[int], *, on_footings: bool) -> list[int]:
    """The sticks whose foot is at ground level, and long columns on higher ground, unless they stand alone.

    `seated` sticks rest on something in the model. If columns stand `on_footings`, one that stops above its own hangs.
    """
    sticks = junctions.sticks
    beneath = _Beneath(sticks, stacking)
    free: list[int] = []
    framed: list[int] = []
    high: list[int] = []
    for stick in np.flatnonzero(sticks.rise > STRUT_RISE).tolist():
        foot = junctions.foot(stick)
        junction = junctions.find(foot)
        if stick in seated or sticks.bent[stick, foot.end] or junctions.column_under(junction, stick):
            continue
        column = sticks.upright[stick] and sticks.length[stick] >= COLUMN_LENGTH and not sticks.rod[stick]
        on_beam = junction is not None and any(sticks.rise[other] <= LEVEL for other in junction.places)
        if sticks.ends[stick, foot.end, 2] > stacking.ground + GROUND_RANGE:
            high += [stick] if column and not on_beam and beneath.nothing(stick) else []
        elif on_footings and beneath.distant_footing(stick):
            continue
        elif on_beam:
            framed += [stick] if column and _stands_in_base(junctions, junction, stick, seated) else []
        elif column or junction is None or not any(sticks.upright[other] for other in junction.places):
            free.append(stick)
    groups = junctions.groups(range(len(sticks)))
    count = Counter(groups[stick] for stick in (*free, *framed, *seated))
    framed = [stick for stick in framed if count[groups[stick]] > 1]
    count.update(groups[stick] for stick in high)
    return free + framed + [stick for stick in high if count[groups[stick]] > 1]


def ground_beams(junctions: Junctions, stacking: Stacking, seated: set[int]) -> list[int]:
    """The concrete beams under walls at the lowest level, if most of them span between no foundations."""
    sticks = junctions.sticks
    low = sticks.concrete & (sticks.bounds[:, 0, 2] <= stacking.ground + GROUND_RANGE)
    beams = sorted({stick for rest in stacking.rests if rest.wall for stick in rest.beams if low[stick]})
    held = [sum(any(sticks.upright[s] for s in junction.places) for junction in junctions.on[beam]) for beam in beams]
    bare = [beam for beam, columns in zip(beams, held, strict=True) if beam not in seated and columns < 2]
    return bare if sticks.length[bare].sum() > sticks.length[beams].sum() / 2 else []


def _stands_in_base(junctions: Junctions, junction: Junction | None, stick: int, seated: set[int]) -> bool:
    """Whether a column that meets beams at its foot is on the ground, rather than on them or a post of a truss."""
    sticks = junctions.sticks
    beams = junctions.passing(junction, stick)
    if not beams or junction is None:
        return True
    in_truss = any(
        sticks.rise[other] > LEVEL and not sticks.upright[other] for j in junctions.on[stick] for other in j.places
    )
    return seated.isdisjoint(beams) and (bool(sticks.concrete[stick]) or not in_truss)


class _Beneath:
    """What lies straight under a column's foot, at any depth."""

    def __init__(self, sticks: Sticks, stacking: Stacking) -> None:
        self._sticks = sticks
        self._prisms = stacking.prisms
        lines = np.asarray(shapely.convex_hull(shapely.multipoints(sticks.ends[:, :, :2])))
        plans = [*lines, *(prism.plan for prism in stacking.prisms)]
        self._tree = shapely.STRtree(plans)
        self._levels = np.array([*sticks.ends[:, :, 2].max(axis=1), *(prism.top for prism in stacking.prisms)])

    def _found(self, stick: int, depth: float) -> list[int]:
        foot = self._sticks.ends[stick, self._sticks.foot[stick]]
        near = self._tree.query(shapely.Point(foot[:2]), "dwithin", self._sticks.depth[stick] / 2)
        return [int(i) for i in near if self._levels[i] < foot[2] - depth]

    def nothing(self, stick: int) -> bool:
        return not self._found(stick, -BEDDING)

    def distant_footing(self, stick: int) -> bool:
        count = len(self._sticks)
        near = set(self._found(stick, -BEDDING)) - set(self._found(stick, PLINTH))
        return not near and any(
            i >= count and self._prisms[i - count].panel is None for i in self._found(stick, PLINTH)
        )
