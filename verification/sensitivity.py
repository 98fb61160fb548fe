"""Which verdicts hang on a guess about the joints."""

from collections.abc import Callable
from typing import Literal

from analysis.model.frame import Frame
from analysis.model.notes import Finding
from verification.checks import Solved, Verified
from verification.joints import alternative_frames
from verification.judgement import judge_elements

MOST_BARS_UNASKED = 600
"""Each other frame costs as much as the check itself."""


def joint_sensitivity(
    solved: Solved,
    verified: Verified,
    again: Callable[[Frame], tuple[Solved, Verified]],
    wanted: Literal["auto"] | bool,
) -> tuple[Finding, ...]:
    """Checks the frame `again` with its assumed joints the other way, and names the members that fare otherwise."""
    if not wanted or not any(joint.source == "assumed" for joint in solved.frame.joints):
        return ()
    if wanted == "auto" and len(solved.frame.bars) > MOST_BARS_UNASKED:
        message = (
            f"The assumed joints were not tried the other way, since the frame has over {MOST_BARS_UNASKED} members. "
            "Ask for it with [analysis] try_other_joints = true."
        )
        return (Finding("joints-not-varied", "info", message),)

    def failing(state: tuple[Solved, Verified]) -> set[int]:
        return {element for element, judgement in judge_elements(*state).items() if judgement.status == "fail"}

    now = failing((solved, verified))
    others = [failing(again(frame)) for frame in alternative_frames(solved.frame)]
    changes = {
        "These members do not fail with the joints as assumed, but do": {e for other in others for e in other - now},
        "These members fail with the joints as assumed, but not": {e for other in others for e in now - other},
    }
    cure = "with them the other way, pinned for rigid or rigid for pinned. State the joints in [[joint]] tables."
    return tuple(
        Finding("depends-on-joints", "warning", f"{change} {cure}", tuple(sorted(elements)))
        for change, elements in changes.items()
        if elements
    )
