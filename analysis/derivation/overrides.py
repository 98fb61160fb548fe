"""Applies the project file to a frame that was not derived but read from an analysis view."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.derivation.decks import with_decks
from analysis.derivation.joint_rules import apply_joint_rules
from analysis.derivation.joints import foot_joint
from analysis.derivation.settings import FrameSettings, SupportRule
from analysis.derivation.supports import GivenSupport, combined, given_supports
from analysis.derivation.topology import Topology
from analysis.model.frame import Frame, Support
from analysis.model.notes import Finding


def apply_settings(frame: Frame, settings: FrameSettings) -> Frame:
    """The frame with the project file's roles, ties, supports and joints. Its bars and nodes keep their numbers."""
    bars = (
        replace(
            bar,
            role=settings.roles.get(bar.element, bar.role),
            tension_only=settings.tension_only.get(bar.element, bar.tension_only),
            restrained=bar.element in settings.restrained,
        )
        for bar in frame.bars
    )
    frame = _with_supports(replace(frame, bars=tuple(bars)), settings.supports)
    frame = with_decks(apply_joint_rules(Topology(frame), frame, settings.joints), settings.decked)
    if kept := tuple(sorted(settings.ignore & {bar.element for bar in frame.bars})):
        message = "These members are part of the file's analysis model, so ignore = true does not remove them."
        frame = replace(frame, notes=(*frame.notes, Finding("not-ignored", "warning", message, kept)))
    return frame


def _with_supports(frame: Frame, rules: Sequence[SupportRule]) -> Frame:
    if not rules:
        return frame
    topology = Topology(frame)
    sticks = topology.sticks

    def stacked(bar: int) -> bool:
        return any(topology.goes_down(tie) for tie in topology.others(topology.node(bar, int(sticks.foot[bar])), bar))

    given: dict[int, GivenSupport] = {}
    for support in given_supports(sticks, rules, stacked):
        node = topology.node(support.stick, support.end)
        given[node] = combined(given[node], support) if node in given else support
    replaced = {sticks.element[support.stick] for support in given.values() if support.bears}
    freed = {a.node for bar in frame.bars if bar.element in replaced for a in bar.attachments} | set(given)
    kept = [index for index, support in enumerate(frame.supports) if support.node not in freed]
    number = {old: new for new, old in enumerate(kept)}
    joints = [joint for joint in frame.joints if joint.support is None]
    joints += [replace(joint, support=number[joint.support]) for joint in frame.joints if joint.support in number]
    added = (Support(node, support.springs, support.axes, "project") for node, support in given.items())
    frame = replace(frame, supports=(*(frame.supports[index] for index in kept), *added))
    for index, (node, support) in enumerate(given.items(), len(kept)):
        tie = next(tie for tie in topology.at[node] if tie.bar == support.stick)
        joints.append(foot_joint(frame, tie, index, "project"))
    return replace(frame, joints=tuple(joints))
