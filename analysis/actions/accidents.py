"""Vehicle impact, EN 1991-1-7 4.3, and the loss of a member."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.actions.annex import ActionsAnnex
from analysis.actions.members import MemberBars, Members
from analysis.actions.settings import KILO, Impact, Removal
from analysis.actions.sums import without_moments
from analysis.load_paths.bars import Bars
from analysis.load_paths.plan import Plan
from analysis.model.arrays import Floats
from analysis.model.loads import LoadCase, PointLoads
from analysis.model.notes import InputError


def impact_cases(
    impacts: Sequence[Impact], members: Members, bars: Bars, plan: Plan, annex: ActionsAnnex, ground: float | None
) -> list[LoadCase]:
    """A case for each member and each side from which it can be hit. Heights count from `ground`, or from its base."""
    cases: list[LoadCase] = []
    for impact in impacts:
        points = (_impact_point(member, bars, impact, ground) for member in members.in_frame(impact.elements))
        places = list(filter(None, points))
        if not places:
            cause = f"no selected member of the frame passes {impact.height:g} m above the ground"
            raise InputError(f"{impact.place}: {cause}. Select the columns of the lowest storey, or correct height_m.")
        for bar, at in places:
            for force in _impact_forces(impact, plan, annex):
                point = PointLoads(np.array([bar]), np.array([at]), without_moments(force[None]), np.zeros(1))
                values = {"F_kN": float(np.linalg.norm(force)) / KILO, "height_m": impact.height}
                cases.append(LoadCase(f"impact {len(cases) + 1}", "accidental", points=point, values=values))
    return cases


def _impact_point(member: MemberBars, bars: Bars, impact: Impact, ground: float | None) -> tuple[int, float] | None:
    levels = bars.ends[member.bars, :, 2]
    level = (levels.min() if ground is None else ground) + impact.height
    for bar, (start, end), length in zip(member.bars, levels, member.lengths, strict=True):
        if min(start, end) <= level <= max(start, end) and start != end:
            return int(bar), float(length * (level - start) / (end - start))
    return None


def _impact_forces(impact: Impact, plan: Plan, annex: ActionsAnnex) -> Iterator[Floats]:
    """Fdx along the traffic and Fdy across it; with no direction of travel known, Fdx on every side."""
    along, across = (force * KILO for force in annex.impact_kN[impact.traffic])
    if impact.force is not None:
        along, across = impact.force, impact.force * across / along
    if impact.direction is None:
        x, y, across = plan.axes[0, 0], plan.axes[0, 1], along
    else:
        x, y = np.array(impact.direction) / np.hypot(*impact.direction)
    for force in (along * np.array([x, y, 0.0]), across * np.array([-y, x, 0.0])):
        yield from (force, -force)


def removed_bars(removals: Sequence[Removal], members: Members) -> list[tuple[int, ...]]:
    """The bars that are missing in each accidental situation."""
    situations: list[tuple[int, ...]] = []
    for removal in removals:
        each = [tuple(member.bars.tolist()) for member in members.in_frame(removal.elements)]
        if not each:
            raise InputError(f"{removal.place}: no selected element is a member of the frame. Select a column.")
        situations += [sum(each, ())] if removal.together else each
    return list(dict.fromkeys(situations))
