"""What meets a bar at its nodes: what holds it sideways, what restrains its rotation, and how wide that is."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from analysis.frame.continuity import KINK_MAX_DEG
from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Floats
from analysis.model.frame import Attachment, Bar, Frame, Support

_HOLDING = 0.5
"""The least cosine between a direction and something that holds it."""


def bending_stiffness(bar: Bar, about: Floats) -> float:
    """EI against rotation about a world direction, as the analysis has it."""
    section = bar.line.section
    y, z = (bar.line.axes[1:] @ about).tolist()
    return float(bar.stiffness_factor * bar.material.E * (section.Iy * y * y + section.Iz * z * z))


def _in_series(first: float, second: float) -> float:
    return 1 / max(1 / first + 1 / second, 1e-24) if first > 0 and second > 0 else 0.0


def _spring(bar: Bar, attachment: Attachment, about: Floats) -> float:
    """The attachment's rotational spring about whichever of the bar's y and z is nearer to this direction."""
    y, z = (bar.line.axes[1:] @ about).tolist()
    return attachment.springs[4 if abs(y) >= abs(z) else 5]


class Neighbours:
    """The frame, looked up by node."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self._attached: dict[int, list[tuple[Bar, Attachment]]] = defaultdict(list)
        self._supports: dict[int, list[Support]] = defaultdict(list)
        self._floors: dict[int, list[Floats]] = defaultdict(list)
        self._across: dict[tuple[Bar, int], list[tuple[Bar, Attachment]]] = {}
        for bar in frame.bars:
            for attachment in bar.attachments:
                self._attached[attachment.node].append((bar, attachment))
        for support in frame.supports:
            self._supports[support.node].append(support)
        for diaphragm in frame.diaphragms:
            for node in diaphragm.nodes:
                self._floors[node].append(diaphragm.normal)

    def others(self, bar: Bar, node: int) -> Iterator[tuple[Bar, Attachment]]:
        """The other bars at a node."""
        return ((other, attachment) for other, attachment in self._attached[node] if other is not bar)

    def supported(self, node: int) -> bool:
        return bool(self._supports.get(node))

    def continuation(self, bar: Bar, node: int) -> tuple[Bar, Attachment] | None:
        """The bar that goes on in line from this node."""
        return next((found for found in self.others(bar, node) if _in_line(bar, found[0])), None)

    def holds(self, bar: Bar, node: int, direction: Floats) -> bool:
        """Whether a support, a floor or another member keeps the node from moving this way by itself."""
        if any(abs(normal @ direction) < _HOLDING for normal in self._floors.get(node, ())):
            return True
        for support in self._supports.get(node, ()):
            if np.linalg.norm((support.axes @ direction)[np.array(support.springs[:3]) > 0]) > _HOLDING:
                return True
        return any(abs(other.line.axes[0] @ direction) > _HOLDING for other, _ in self._members(bar, node))

    def restraint(self, bar: Bar, attachment: Attachment, about: Floats) -> float:
        """The moment that turns this point of the bar by one radian. A beam gives 2EI/l, as if it were cracked."""
        total = 0.0
        for support in self._supports.get(attachment.node, ()):
            total += support.springs[3 + int(np.argmax(np.abs(support.axes @ about)))]
        for other, joint in self._members(bar, attachment.node):
            total += _in_series(
                2 * bending_stiffness(other, about) / other.attachments[-1].at, _spring(other, joint, about)
            )
        return _in_series(total, _spring(bar, attachment, about))

    def _members(self, bar: Bar, node: int) -> list[tuple[Bar, Attachment]]:
        """Bars across this one that lead somewhere, unlike a corbel or a cantilever."""
        if (bar, node) not in self._across:
            self._across[bar, node] = [
                (other, attachment)
                for other, attachment in self.others(bar, node)
                if not _in_line(bar, other) and any(self._joined(j.node) for j in other.attachments if j.node != node)
            ]
        return self._across[bar, node]

    def _joined(self, node: int) -> bool:
        return len(self._attached[node]) > 1 or self.supported(node)


def _in_line(bar: Bar, other: Bar) -> bool:
    return bool(abs(bar.line.axes[0] @ other.line.axes[0]) > cos_deg(KINK_MAX_DEG))
