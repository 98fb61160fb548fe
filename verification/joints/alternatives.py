"""The frame with its assumed joints the other way."""

from analysis.model.frame import HELD, Frame
from verification.joints.springs import with_springs


def alternative_frames(frame: Frame) -> tuple[Frame, ...]:
    """The frame with its assumed pins rigid."""
    pins = [i for i, joint in enumerate(frame.joints) if joint.source == "assumed" and joint.kind == "pinned"]
    return (with_springs(frame, dict.fromkeys(pins, (HELD, None))),) if pins else ()
