"""What a span gets from a leaning column, a ridge, and a splice at which the column is turned about its axis."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from verification.en1993.segment import BucklingSegment, Lean, Restraint, Springs, fork
from verification.restraints import Chain, FrameRestraints

Attached = Sequence[tuple[int, float]]
"""A span's rows of attachments, each with its distance along the span."""
SOFTENING_SHARE = 0.5
"""By judgement: a rafter on the point of buckling keeps this share of its stiffness against turning at the ridge."""


def _bow(at: float, level: float, top: float, length: float, depth: float) -> Springs:
    """By how much more the beam twists than the column's head turns as it sways, as a spring of unit stiffness.

    That head turns by its sway over this `length`: all of a pinned column's, and two thirds of a cantilever's.
    """
    below = min(level * top, 0)
    rise = (1 - below) * depth / 2
    points = Restraint(at, top * below, elastic=True), Restraint(at, top, elastic=True)
    return Springs(points, ((round(-1 / rise - 1 / length, 4), round(1 / rise, 4)),))


def with_leans(
    restraints: FrameRestraints, segment: BucklingSegment, chain: Chain, attached: Attached
) -> BucklingSegment:
    """The columns that end under a span, between its forks."""
    props, axes, box = restraints.props, restraints.attached.axes, restraints.attached.box
    inner = {round(at, 3): row for row, at in attached if props.length[row] and not props.outermost[row]}
    for at, row in inner.items():
        upright, length = chain.row_flips[chain.rows.index(row)], round(float(props.length[row]), 3)
        level, top = round(upright * float(props.level[row]), 1), math.copysign(1, upright * axes[row, 2, 2])
        arm, depth = length / (1 + float(props.fixity[row]) / 2), float(box[row, 3] - box[row, 1])
        bow = _bow(at, level, top, arm, depth) if props.bending[row] else None
        segment = replace(segment, leans=(*segment.leans, Lean(at, level, top * length, bow)))
        if props.sway[row]:
            head = Restraint(at, level, elastic=True)
            spring = Springs((head,), ((round(math.sqrt(props.sway[row]), 1),),))
            segment = replace(segment.adding(head), springs=(*segment.springs, spring))
        if bow:
            root = tuple(round(math.sqrt(props.bending[row])) * term for term in bow.root[0])
            segment = replace(segment.adding(*bow.points), springs=(*segment.springs, Springs(bow.points, (root,))))
    return segment


def _against_turning(segment: BucklingSegment, at: float, side: int) -> float:
    """The moment per radian that turns the restrained flange sideways at a ridge, on one side of it."""
    near, rigid = segment.merging_distance, [r for r in segment.restraints if r.rigid]
    section = segment.sections[int(np.abs(np.array(segment.x) - at - side * near).argmin())]
    lateral = [r for r in rigid if r.lateral_level is not None]
    if any(r.until is not None and r.at <= at + side * near <= r.until for r in lateral):
        warping = segment.E * (section.Iw + section.Iz * section.h**2 / 4)
        return SOFTENING_SHARE * math.sqrt(warping * segment.G * section.It) / (section.h / 2) ** 2
    away = sorted(side * (r.at - at) for r in lateral if r.until is None and side * (r.at - at) > -near)
    second = next((distance for distance in away if distance > max(away[0], 0) + near), math.inf)
    return SOFTENING_SHARE * segment.E * section.Iz / second


def with_ridges(restraints: FrameRestraints, segment: BucklingSegment, attached: Attached) -> BucklingSegment:
    """One rafter cannot twist at a ridge without turning the other sideways, which its lateral restraints resist.

    The flanges' forces, which kink there too, work against that with up to the plastic moment.
    """
    for row, at in attached:
        if restraints.kink[row] and row < restraints.partner[row]:
            sides = [_against_turning(segment, at, side) for side in (-1, 1)]
            turn, bar = 2 * math.tan(restraints.kink[row] / 2), restraints.attached.bar[row]
            section = segment.sections[int(np.abs(np.array(segment.x) - at).argmin())]
            M_pl = section.Wpl_y * restraints.solved.frame.bars[bar].material.strength
            if all(sides) and (stiffness := turn**2 / sum(1 / side for side in sides) - turn * M_pl) > 0:
                segment = segment.adding(Restraint(round(at, 3), torsional_stiffness=float(f"{stiffness:.2g}")))
    return segment


def with_splices(restraints: FrameRestraints, segment: BucklingSegment, attached: Attached) -> BucklingSegment:
    """The column's other part holds such a splice only so far that both buckle together, with their least I."""
    bars, length = restraints.solved.frame.bars, segment.x[-1]
    for (row, _), at in ((attached[0], 0.0), (attached[-1], length)):
        if beyond := float(restraints.beyond_splice[row]):
            parts = [bars[restraints.attached.bar[each]] for each in (row, restraints.onward[row])]
            EI = min(bar.material.E * min(bar.line.section.Iy, bar.line.section.Iz) for bar in parts)
            root = ((float(f"{math.pi / (length + beyond) * math.sqrt(EI / length):.3g}"),),)
            held = restraints.restrained[row].tolist()
            points = Restraint(at, 0.0, elastic=not held[0]), Restraint(at, along_z=True, elastic=not held[1])
            others = (r for r in segment.restraints if r != fork(r.at) or abs(r.at - at) > segment.merging_distance)
            segment = replace(
                segment,
                restraints=(*others, *points, Restraint(at, torsional_stiffness=math.inf)),
                springs=(*segment.springs, *(Springs((point,), root) for point in points if point.elastic)),
            )
    return segment
