"""Static equilibrium, EN 1990 6.4.3.1(4): the permanent load that tips a pad has the upper factor, even where the part
that holds it comes from the same source."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Solved
from verification.en1992.pads.footings import Pad
from verification.en1992.pads.loads import PadLoads
from verification.sheets import Term, found, given

_SOURCE = "from the permanent load that tips the pad, times its upper factor less its lower"


@dataclass(frozen=True, eq=False)
class Tipped:
    """The `force` on a pad in each combination, and the `moment` about the middle of its underside.

    Those of EQU come once for each way in which it can tip. `N` and `M` are what the upper factor has added.
    """

    names: tuple[str, ...]
    gamma_G: Term
    force: Floats
    moment: Floats
    N: Term
    M: Term


def with_tipping(solved: Solved, pads: Sequence[Pad], loads: PadLoads) -> Iterator[Tipped]:
    """For each of the pads, which may lift off or turn about any of its four edges."""
    if not pads:
        return
    tipping = np.array([solved.actions.combinations[index].tipping for index in loads.combinations])
    permanent = np.array([case.action == "permanent" for case in solved.actions.cases], float)
    parts = solved.response.reaction_parts(permanent, np.array([k for pad in pads for k in pad.supports], np.intp))
    for pad in pads:
        force, moment = np.zeros((2, 1, 3))
        for support in pad.supports:
            action = -next(parts)
            force = force + action[:, :3]
            moment = moment + action[:, 3:] + np.cross(loads.points[support] - pad.centre, action[:, :3])
        tips = _ways_to_tip(pad, force, moment) > 0
        rows = np.concatenate([np.flatnonzero(tipping == 0), np.flatnonzero(tipping).repeat(len(tips))])
        way = np.arange(len(rows)) % len(tips)
        added_force, added_moment = (tipping[rows, None] * (tips @ each)[way] for each in (force, moment))
        whole_force, whole_moment = (each[rows] for each in loads.on(pad.supports, pad.centre))
        yield Tipped(
            tuple(loads.names[row] for row in rows),
            given("gamma_G", np.asarray(loads.gamma_G.value)[rows]),
            whole_force + added_force,
            whole_moment + added_moment,
            found("N_tipping_kN", -added_force[:, 2], _SOURCE),
            found("M_tipping_kNm", np.hypot(*added_moment[:, :2].T), _SOURCE),
        )


def _ways_to_tip(pad: Pad, force: Floats, moment: Floats) -> Floats:
    """(way, part): the lift of each part of the load, and its moment over each edge."""
    along = np.array([*pad.along, 0.0])
    across = np.array([-along[1], along[0], 0.0])
    edges = ((across, pad.L), (-across, pad.L), (along, pad.B), (-along, pad.B))
    return np.array([force[:, 2], *(moment @ axis + force[:, 2] * side / 2 for axis, side in edges)])
