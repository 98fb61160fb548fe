"""Which verdicts hang on a guess about the joints."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Literal

from analysis.model.frame import Frame
from analysis.model.loads import Actions
from analysis.model.notes import Finding
from verification.checks import Solved, Verified
from verification.joints import alternative_frames
from verification.judgement import Judgement, judge_elements

MOST_SPANS_UNASKED = 2000
CASES_UNASKED = 20_000
"""Spans times combinations. Each other frame would otherwise cost as much as the check itself."""
NO_FRAME = 0.1
"""With a lower αcr a frame is a mechanism in all but name, and so no plausible reading of the model."""


def _spans(frame: Frame) -> int:
    """The stretches from joint to joint, by which the cost of an analysis goes."""
    return sum(len(bar.attachments) - 1 for bar in frame.bars)


def _most_telling(solved: Solved, judgements: Iterable[Judgement]) -> Actions:
    """As many combinations as `CASES_UNASKED` allows: first those that govern the highest utilisations."""
    checks = sorted((check for judged in judgements for check in judged.checks), key=lambda check: -check.utilisation)
    names = dict.fromkeys([*(check.combination for check in checks), *(c.name for c in solved.actions.combinations)])
    kept = set(list(names)[: CASES_UNASKED // _spans(solved.frame)])
    # Creep is found from the quasi-permanent combinations, whichever governs.
    combinations = (c for c in solved.actions.combinations if c.name in kept or c.limit_state == "quasi-permanent")
    return replace(solved.actions, combinations=tuple(combinations))


def _failing(judgements: dict[int, Judgement]) -> set[int]:
    return {element for element, judgement in judgements.items() if judgement.status == "fail"}


def joint_sensitivity(
    solved: Solved,
    verified: Verified,
    again: Callable[[Frame, Actions], tuple[Solved, Verified]],
    wanted: Literal["auto"] | bool,
) -> tuple[Finding, ...]:
    """Checks the frame `again` with its assumed joints the other way, and names the members that fare otherwise."""
    if not wanted or not any(joint.source == "assumed" for joint in solved.frame.joints):
        return ()
    if wanted == "auto" and _spans(solved.frame) > MOST_SPANS_UNASKED:
        message = (
            f"The assumed joints were not tried the other way, since the frame has over {MOST_SPANS_UNASKED} spans "
            "from joint to joint. Ask for it with [analysis] try_other_joints = true."
        )
        return (Finding("joints-not-varied", "info", message),)
    judged = judge_elements(solved, verified)
    actions = _most_telling(solved, judged.values()) if wanted == "auto" else solved.actions
    left_out = {c.name for c in solved.actions.combinations} - {c.name for c in actions.combinations}
    now = _failing(judged)
    retried = {e for e in now if not any(c.utilisation > 1 and c.combination in left_out for c in judged[e].checks)}
    tried = (again(frame, actions) for frame in alternative_frames(solved.frame))
    others = [_failing(judge_elements(*each)) for each in tried if not (each[0].response.alpha_cr < NO_FRAME).any()]
    changes = {
        "These members do not fail with the joints as assumed, but do": {e for other in others for e in other - now},
        "These members fail with the joints as assumed, but not": {e for other in others for e in retried - other},
    }
    cure = "with them the other way, pinned for rigid or rigid for pinned. State the joints in [[joint]] tables."
    return tuple(
        Finding("depends-on-joints", "warning", f"{change} {cure}", tuple(sorted(elements)))
        for change, elements in changes.items()
        if elements
    )
