"""Finds which of the frame's joints each group of connection parts belongs to."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from analysis.frame.graph import FrameGraph
from analysis.model.arrays import Floats
from analysis.model.frame import Frame, Joint
from verification.joints.forces import End
from verification.joints.recognition.bodies import MemberPiece, Part, PlateBody
from verification.joints.recognition.connection_parts import ConnectionParts, Steelwork, pieces_of

_REACH_M = 0.5
"""By judgement: how far parts may lie from their joint, beyond the size of the largest member, as a gusset does."""


class JointLocator:
    """The frame's joints beside the members as they are modelled."""

    def __init__(self, frame: Frame, steelwork: Steelwork) -> None:
        self.frame, self.steelwork = frame, steelwork
        self.graph = FrameGraph(frame)
        self.joints_of: dict[int, list[int]] = defaultdict(list)
        for index, joint in enumerate(frame.joints):
            self.joints_of[frame.bars[joint.bar].element].append(index)

    def point(self, end: End) -> Floats:
        bar = self.frame.bars[end[0]]
        return np.asarray(bar.line.start + bar.attachments[end[1]].at * bar.line.axes[0])

    def is_end(self, end: End) -> bool:
        return end[1] in (0, len(self.frame.bars[end[0]].attachments) - 1)

    def piece(self, end: End) -> MemberPiece | None:
        """None for a bar that has no solid."""
        line = self.frame.bars[end[0]].line
        pieces = self.steelwork.pieces.get(self.frame.bars[end[0]].element, [])
        if len(pieces) < 2:
            return next(iter(pieces), None)
        return min(pieces, key=lambda piece: np.linalg.norm(piece.line.start + piece.line.end - line.start - line.end))

    def adjoining(self, end: End, first: Iterable[int] = ()) -> dict[MemberPiece, End]:
        """The other members at a node, beginning with the bars `first`."""
        bar, order = self.frame.bars[end[0]], list(first)
        at_node = self.graph.at[bar.attachments[end[1]].node]
        others = [(other.bar, other.number) for other in at_node if self.frame.bars[other.bar].element != bar.element]
        others.sort(key=lambda other: order.index(other[0]) if other[0] in order else len(order))
        return {piece: other for other in others if (piece := self.piece(other))}

    def groups_by_joint(
        self, groups: Iterable[ConnectionParts], *, loose: bool = False
    ) -> dict[int, list[ConnectionParts]]:
        """For each member in a group, its nearest joint with another member of the group, or with the ground.

        A `loose` group stands on one member, and goes to each joint near it that this member carries.
        """
        found: dict[int, list[ConnectionParts]] = defaultdict(list)
        carried = self._carried() if loose else self.joints_of
        for group in groups:
            reach = max((piece.size for piece in group.pieces), default=0.0) + _REACH_M
            for element in dict.fromkeys(piece.element for piece in group.pieces):
                distances = {i: self._distance(group, self.frame.joints[i]) for i in carried.get(element, ())}
                near = [index for index in sorted(distances, key=distances.__getitem__) if distances[index] <= reach]
                for index in near if loose else [index for index in near if self._joins(group, index)][:1]:
                    found[index].append(group)
        return found

    def _carried(self) -> dict[int, list[int]]:
        carried = defaultdict(list)
        for index, joint in enumerate(self.frame.joints):
            for bar in joint.to:
                carried[self.frame.bars[bar].element].append(index)
        return carried

    def _distance(self, group: ConnectionParts, joint: Joint) -> float:
        point = self.point((joint.bar, joint.attachment))
        return float(np.linalg.norm(point - np.clip(point, *group.bounds)))

    def _joins(self, group: ConnectionParts, index: int) -> bool:
        """Whether the group holds the joint's member to another at its node, or caps it on its support."""
        joint = self.frame.joints[index]
        end = joint.bar, joint.attachment
        if joint.support is not None:
            return any(self.piece(end) in self.steelwork.contacts.capped[plate] for plate in group.plates)
        return any(piece in group.pieces for piece in self.adjoining(end))

    def own_parts(self, groups: Iterable[ConnectionParts], pieces: set[MemberPiece]) -> list[Part]:
        """The groups' parts, less those that only serve a member other than these `pieces`."""
        contacts = self.steelwork.contacts
        parts = [part for group in groups for part in group.parts]
        touched = {part: set(pieces_of(part, contacts)) for part in parts}
        for part in parts:
            for body in contacts.held.get(part, ()) if not isinstance(part, PlateBody) else ():
                if isinstance(body, PlateBody):
                    touched[body] |= set(pieces_of(part, contacts))
        serving = (part for part in parts if touched[part] <= pieces or pieces <= touched[part])
        plates = {part for part in serving if isinstance(part, PlateBody)}
        fasteners = (part for part in parts if not isinstance(part, PlateBody))
        own = {*plates, *(f for f in fasteners if not plates.isdisjoint(contacts.held[f]) or pieces <= touched[f])}
        return [part for part in parts if part in own]
