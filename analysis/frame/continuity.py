"""What continues what. A direction here is the unit vector in which a member leaves the node."""

from analysis.frame.geometry import PARALLEL_MAX_DEG, angle_between, cos_deg, dot, in_plan
from analysis.frame.graph import Attached, FrameGraph
from analysis.graphs import components
from analysis.model.arrays import Bools, Floats, Ints

KINK_MAX_DEG = 21.0
"""A member continues another if it turns by less than this. By judgement: it takes in cranks and the facets of a
curve, leaves out corners, and lies clear of the 20° and 22.5° at which members are often drawn."""


def in_line(first: Floats, second: Floats) -> Bools:
    return dot(first, second) < -cos_deg(KINK_MAX_DEG)


def in_line_in_plan(first: Floats, second: Floats) -> Bools:
    """As seen from above, so that the rafters at a ridge continue each other however steep they are."""
    return in_line(in_plan(first), in_plan(second))


def runs_to_open_ridge(graph: FrameGraph, own: Attached) -> bool:
    """Whether another bar continues this one at its far end, with no support or column under them."""
    far = graph.node(own.bar, 1 - own.end)
    others, onwards = graph.others(far, own.bar), graph.outwards(graph.find(own.bar, far))
    propped = far in graph.supported or any(map(graph.goes_down, others))
    return not propped and any(in_line_in_plan(onwards, graph.outwards(other)) for other in others)


def joined_groups(graph: FrameGraph, chosen: Bools, *, in_one_plane: bool = False) -> Ints:
    """A label for each bar, which the chosen ones share with those that they meet.

    `in_one_plane` keeps to those that are parallel in plan, as the members of a truss or the rafters of a portal are.
    """
    first, second = graph.bar_of[graph.pairs]
    kept = chosen[first] & chosen[second]
    if in_one_plane:
        kept &= angle_between(graph.members.heading[first], graph.members.heading[second]) < PARALLEL_MAX_DEG
    return components(len(chosen), first[kept], second[kept])
