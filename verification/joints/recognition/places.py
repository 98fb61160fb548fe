"""Finds which of the frame's joints each knot belongs to."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.frame import Frame, Joint
from verification.joints.forces import End
from verification.joints.recognition.bodies import Flat, Piece
from verification.joints.recognition.knots import Knot, Part, Steelwork, pieces_of

_REACH = 0.5
"""How far a knot may lie from its joint, beyond the size of the largest member in it."""


class Places:
    """The frame's joints beside the members as they are modelled."""

    def __init__(self, frame: Frame, steelwork: Steelwork) -> None:
        self.frame, self.steelwork = frame, steelwork
        self.at: dict[int, list[End]] = defaultdict(list)
        for index, bar in enumerate(frame.bars):
            for number, attachment in enumerate(bar.attachments):
                self.at[attachment.node].append((index, number))
        self.joints_of: dict[int, list[int]] = defaultdict(list)
        for index, joint in enumerate(frame.joints):
            self.joints_of[frame.bars[joint.bar].element].append(index)

    def point(self, end: End) -> Floats:
        bar = self.frame.bars[end[0]]
        return np.asarray(bar.line.start + bar.attachments[end[1]].at * bar.line.axes[0])

    def is_end(self, end: End) -> bool:
        return end[1] in (0, len(self.frame.bars[end[0]].attachments) - 1)

    def piece(self, end: End) -> Piece | None:
        """None for a bar that has no solid."""
        line = self.frame.bars[end[0]].line
        pieces = self.steelwork.pieces.get(self.frame.bars[end[0]].element, [])
        if len(pieces) < 2:
            return next(iter(pieces), None)
        return min(pieces, key=lambda piece: np.linalg.norm(piece.line.start + piece.line.end - line.start - line.end))

    def partners(self, end: End, first: Iterable[int] = ()) -> dict[Piece, End]:
        """The other members at a node, beginning with the bars `first`."""
        bar, order = self.frame.bars[end[0]], list(first)
        others = [
            other for other in self.at[bar.attachments[end[1]].node] if self.frame.bars[other[0]].element != bar.element
        ]
        others.sort(key=lambda other: order.index(other[0]) if other[0] in order else len(order))
        return {piece: other for other in others if (piece := self.piece(other))}

    def knots_by_joint(self, knots: Iterable[Knot], *, loose: bool = False) -> dict[int, list[Knot]]:
        """For each member in a knot, its nearest joint with another member of the knot, or with the ground.

        A `loose` group stands on one member, and goes to each joint near it that this member carries.
        """
        found: dict[int, list[Knot]] = defaultdict(list)
        carried = self._carried() if loose else self.joints_of
        for knot in knots:
            reach = max((piece.size for piece in knot.pieces), default=0.0) + _REACH
            for element in dict.fromkeys(piece.element for piece in knot.pieces):
                distances = {
                    index: self._distance(knot, self.frame.joints[index]) for index in carried.get(element, ())
                }
                near = [index for index in sorted(distances, key=distances.__getitem__) if distances[index] <= reach]
                for index in near if loose else [index for index in near if self._joins(knot, index)][:1]:
                    found[index].append(knot)
        return found

    def _carried(self) -> dict[int, list[int]]:
        carried = defaultdict(list)
        for index, joint in enumerate(self.frame.joints):
            for bar in joint.to:
                carried[self.frame.bars[bar].element].append(index)
        return carried

    def _distance(self, knot: Knot, joint: Joint) -> float:
        point = self.point((joint.bar, joint.attachment))
        return float(np.linalg.norm(point - np.clip(point, *knot.bounds)))

    def _joins(self, knot: Knot, index: int) -> bool:
        """Whether the knot holds the joint's member to another at its node, or caps it on its support."""
        joint = self.frame.joints[index]
        end = joint.bar, joint.attachment
        if joint.support is not None:
            return any(self.piece(end) in self.steelwork.contacts.capped[flat] for flat in knot.flats)
        return any(piece in knot.pieces for piece in self.partners(end))

    def own_parts(self, knots: Iterable[Knot], pieces: set[Piece]) -> list[Part]:
        """The knots' parts, less those that only serve a member other than these `pieces`."""
        contacts = self.steelwork.contacts
        parts = [part for knot in knots for part in knot.parts]
        touched = {part: set(pieces_of(part, contacts)) for part in parts}
        for part in parts:
            for body in contacts.held.get(part, ()) if not isinstance(part, Flat) else ():
                if isinstance(body, Flat):
                    touched[body] |= set(pieces_of(part, contacts))
        flats = {
            part for part in parts if isinstance(part, Flat) and (touched[part] <= pieces or pieces <= touched[part])
        }
        return [
            part
            for part in parts
            if part in flats
            or (
                not isinstance(part, Flat)
                and (any(body in flats for body in contacts.held[part]) or pieces <= touched[part])
            )
        ]
