"""The concentrated loads Qk of floors and the axles of vehicles, EN 1991-1-1 6.3.1.2 and 6.3.3.2.

There is one such load on a floor, and it may stand anywhere. So that a few cases cover all the places, every span
gets its own, and upward forces at the span's supports take it off again: the member and its joints feel the load, but
the loads do not add up in what lies below.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analysis.actions.sums import NO_LOADS, without_moments
from analysis.actions.surfaces.envelope import Envelope
from analysis.frame.geometry import PARALLEL_MAX_DEG
from analysis.load_paths.bars import DOWN, UP, Bars
from analysis.load_paths.deck import Deck
from analysis.load_paths.shares import Shares
from analysis.load_paths.spans import BeamSpan, spans_of
from analysis.model.frame import ABOUT_Y
from analysis.model.loads import LoadCase, NodeValues, PointLoads

WHEELS_APART_M = 1.8
"""Figure 6.2."""
SHORTEST_SPAN_M = 0.5
"""A shorter stretch is a stub or a beam's end past its support, and no load stands on it alone. Judgement."""
CLEAR_OF_SUPPORT_DEPTHS = 1.5
"""A wheel this many depths from a support lies beyond the section that is checked for shear. Judgement."""


class Floor(NamedTuple):
    """A deck with its qk and its Qk."""

    deck: Deck
    pressure: float
    force: float


class _Placed(NamedTuple):
    """Downward forces on a span, as pairs of the distance along its bar and the force."""

    span: BeamSpan
    forces: list[tuple[float, float]]


def point_loads(floors: Sequence[Floor], envelope: Envelope) -> list[LoadCase]:
    """Qk on the spans that it bends more than qk does. A girder has the load of the joists on it as well."""
    bars, placed = envelope.bars, []
    girders = _girders(bars)
    for span, area, floor in _loaded_spans(floors, envelope):
        if span.bar not in girders and area * floor.pressure < 2 * floor.force:
            placed.append(_Placed(span, [(_worst_place(span), floor.force)]))
    return [_case(each, bars) for each in _alternating(placed, bars)]


def axle_loads(floors: Sequence[Floor], envelope: Envelope) -> list[LoadCase]:
    """An axle where it bends each span most, and then where it shears each most and presses on each column."""
    bars, bending, shearing = envelope.bars, [], []
    girders = _girders(bars)
    spans = list(_loaded_spans(floors, envelope))
    for span, area, floor in spans:
        wheel, middle = floor.force / 2, (span.start + span.end) / 2
        width = np.inf if span.bar in girders else max(area / span.length, WHEELS_APART_M)
        across = wheel * (2 - WHEELS_APART_M / width)  # The second wheel stands in the next bay.
        along = wheel * (1 + max(1 - WHEELS_APART_M / span.length, 0))  # Or further along the span.
        if span.tip is not None:
            bending.append(_Placed(span, [(span.tip, max(across, along))]))
            continue
        both = [(middle - WHEELS_APART_M / 4, wheel), (middle + 3 * WHEELS_APART_M / 4, wheel)]
        bends_more = 2 * wheel * (1 - WHEELS_APART_M / 2 / span.length) ** 2 > across and both[1][0] < span.end
        bending.append(_Placed(span, both if bends_more else [(middle, across)]))
        clear = min(CLEAR_OF_SUPPORT_DEPTHS * float(bars.depth[span.bar]), span.length / 4)
        shearing.append(_Placed(span, [(at, max(across, along)) for at in (span.start + clear, span.end - clear)]))
    at_supports = _case(shearing, bars, _on_columns(floors, [(span, floor) for span, _, floor in spans], envelope))
    return [*(_case(each, bars) for each in _alternating(bending, bars)), at_supports]


def _girders(bars: Bars) -> set[int]:
    """The bars that carry other beams between their ends."""
    beams, frame = bars.with_role("beam", "purlin"), bars.frame
    joints = (joint for joint in frame.joints if beams[joint.bar])
    met = (bars.graph.at[frame.bars[joint.bar].attachments[joint.attachment].node] for joint in joints)
    return {
        own.bar for at_node in met for own in at_node if own.end < 0 and not any(map(bars.graph.goes_down, at_node))
    }


def _loaded_spans(floors: Sequence[Floor], envelope: Envelope) -> Iterator[tuple[BeamSpan, float, Floor]]:
    """Each span under the floors, with the area that it carries directly, and the floor with the largest Qk on it."""
    bars, beams = envelope.bars, envelope.beams
    units = [floor.deck.unit.on_bars(len(bars)) for floor in floors]
    under: dict[int, Floor] = {}
    for floor, unit in sorted(zip(floors, units, strict=True), key=lambda pair: pair[0].force):
        under |= dict.fromkeys(np.unique(unit.target[beams.bearing[unit.target]]).tolist(), floor)
    for joint in bars.frame.joints:
        for bar in (bar for bar in joint.to[:1] if joint.bar in under and beams.bearing[bar]):
            under.setdefault(bar, under[joint.bar])
    shares = Shares.joined(units)
    order = np.argsort(shares.target, kind="stable")
    first = np.searchsorted(shares.target[order], np.arange(len(bars) + 1))
    middles, areas = ((shares.start + shares.end) / 2)[order], shares.force[order]
    for span in spans_of(bars, sorted(under)):
        if span.length >= SHORTEST_SPAN_M:
            own = slice(first[span.bar], first[span.bar + 1])
            yield span, float(areas[own] @ ((middles[own] >= span.start) & (middles[own] <= span.end))), under[span.bar]


def _worst_place(span: BeamSpan) -> float:
    return (span.start + span.end) / 2 if span.tip is None else span.tip


def _alternating(placed: Sequence[_Placed], bars: Bars) -> list[list[_Placed]]:
    """Two sets where spans are continuous, since a load on one relieves the next."""
    sets: tuple[list[_Placed], list[_Placed]] = [], []
    clamped: dict[int, list[tuple[int, int]]] = {}
    for each in sorted(placed, key=lambda each: tuple(bars.point(each.span.bar, _worst_place(each.span)).round(1))):
        bar = each.span.bar
        held = (bars.graph.find(bar, node) for node in each.span.nodes if node is not None)
        nodes = [a.node for own in held if (a := bars.graph.attachment(own)).springs[ABOUT_Y] or own.end < 0]
        met = (pair for node in nodes for pair in clamped.get(node, ()))
        turn = next((1 - turn for other, turn in met if bars.angle(bar, other) <= PARALLEL_MAX_DEG), 0)
        sets[turn].append(each)
        for node in nodes:
            clamped.setdefault(node, []).append((bar, turn))
    return [each for each in sets if each]


def _on_columns(
    floors: Sequence[Floor], spans: Sequence[tuple[BeamSpan, Floor]], envelope: Envelope
) -> list[tuple[int, float]]:
    """Upward forces at nodes: an axle on each column at its highest floor, taken off again at its foot."""
    bars, graph = envelope.bars, envelope.bars.graph
    heads = [(node, floor.force) for span, floor in spans for node in span.nodes if node is not None]
    is_column = bars.with_role("column")
    for floor in floors:
        unit = floor.deck.unit.on_bars(len(bars))
        for bar, at in set(
            zip(*(each[is_column[unit.target]].tolist() for each in (unit.target, unit.start)), strict=True)
        ):
            heads.append((min(bars.frame.bars[bar].attachments, key=lambda a: abs(a.at - at)).node, floor.force))
    highest: dict[int, tuple[int, float]] = {}
    for node, force in sorted(heads, key=lambda head: (bars.frame.nodes[head[0], 2], head[1])):
        highest |= {own.bar: (node, force) for own in graph.at[node] if is_column[own.bar] and graph.goes_down(own)}
    feet = [(graph.node(bar, bars.lower_end[bar]), force) for bar, (_, force) in highest.items()]
    return [*((node, -force) for node, force in highest.values()), *feet]


def _case(placed: Sequence[_Placed], bars: Bars, at_nodes: Sequence[tuple[int, float]] = ()) -> LoadCase:
    """A support keeps the load that reaches it."""
    rows, lifts = [], list(at_nodes)
    for span, forces in placed:
        for at, force in forces:
            rows.append((span.bar, at, force))
            second = (at - span.start) / span.length if span.tip is None else float(span.nodes[0] is None)
            shares = zip(span.nodes, (1 - second, second), strict=True)
            lifts += [(node, force * share) for node, share in shares if node is not None]
    owner, places, sizes = np.reshape(rows, (-1, 3)).T
    nodes, ups = np.reshape([lift for lift in lifts if lift[0] not in bars.graph.supported], (-1, 2)).T
    loaded = owner.astype(np.intp)
    points = PointLoads(loaded, places, without_moments(np.outer(sizes, DOWN)), bars.face_towards(loaded, UP))
    return replace(NO_LOADS, points=points, nodal=NodeValues(nodes.astype(np.intp), without_moments(np.outer(ups, UP))))
