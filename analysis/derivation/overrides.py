"""Applies the project file to a frame that was not derived but read from an analysis view."""

from collections.abc import Sequence
from dataclasses import replace

from analysis.derivation.releases.assumed import base_joint
from analysis.derivation.releases.given import apply_joint_rules
from analysis.derivation.settings import FrameSettings, SupportRule
from analysis.derivation.supports.decks import with_decks
from analysis.derivation.supports.given import GivenSupport, combined, given_supports
from analysis.frame.graph import FrameGraph
from analysis.model.frame import FROM_PROJECT, Frame, Support
from analysis.model.notes import Finding


def with_member_settings(frame: Frame, settings: FrameSettings) -> Frame:
    bars = (
        replace(
            bar,
            role=settings.roles.get(bar.element, bar.role),
            role_rule=FROM_PROJECT if bar.element in settings.roles else bar.role_rule,
            tension_only=settings.tension_only.get(bar.element, bar.tension_only),
            restrained=bar.element in settings.restrained,
        )
        for bar in frame.bars
    )
    return replace(frame, bars=tuple(bars))


def apply_settings(frame: Frame, settings: FrameSettings) -> Frame:
    """The frame with the project file's roles, ties, supports and joints. Its bars and nodes keep their numbers."""
    frame = _with_supports(with_member_settings(frame, settings), settings.supports)
    frame = with_decks(apply_joint_rules(FrameGraph(frame), frame, settings.joints), settings.decked)
    if kept := tuple(sorted(settings.ignore & {bar.element for bar in frame.bars})):
        message = "These members are part of the file's analysis model, so ignore = true does not remove them."
        frame = replace(frame, notes=(*frame.notes, Finding("not-ignored", "warning", message, kept)))
    if named := tuple(sorted({element for rule in settings.contacts for element in rule.elements})):
        message = (
            "[[contact]] changes nothing in the file's own analysis model. "
            'To derive the frame from the solids, write frame = "solids" under [analysis].'
        )
        frame = replace(frame, notes=(*frame.notes, Finding("unused-rule", "warning", message, named)))
    return frame


def _with_supports(frame: Frame, rules: Sequence[SupportRule]) -> Frame:
    if not rules:
        return frame
    graph = FrameGraph(frame)
    members = graph.members

    def stacked(bar: int) -> bool:
        return any(graph.goes_down(own) for own in graph.others(graph.node(bar, int(members.lower_end[bar])), bar))

    given: dict[int, GivenSupport] = {}
    for support in given_supports(members, rules, stacked):
        node = graph.node(support.member, support.end)
        given[node] = combined(given[node], support) if node in given else support
    replaced = {members.element[support.member] for support in given.values() if support.bears}
    freed = {a.node for bar in frame.bars if bar.element in replaced for a in bar.attachments} | set(given)
    kept = [index for index, support in enumerate(frame.supports) if support.node not in freed]
    number = {old: new for new, old in enumerate(kept)}
    joints = [joint for joint in frame.joints if joint.support is None]
    joints += [replace(joint, support=number[joint.support]) for joint in frame.joints if joint.support in number]
    added = (Support(node, own.springs, own.axes, "project", rule=FROM_PROJECT) for node, own in given.items())
    frame = replace(frame, supports=(*(frame.supports[index] for index in kept), *added))
    for index, (node, support) in enumerate(given.items(), len(kept)):
        own = graph.find(support.member, node)
        joints.append(base_joint(frame, own, index))
    return replace(frame, joints=tuple(joints))
