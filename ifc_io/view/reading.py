"""From an analysis view to a frame with its loads."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.derivation import assign_roles
from analysis.frame.graph import FrameGraph
from analysis.model.building import Building
from analysis.model.frame import RIGID, Frame, Support
from analysis.model.loads import Combination, LoadCase
from analysis.model.notes import Assumption, Note, Unverified
from ifc_io.entities import FAILURES, cause_of, instances
from ifc_io.source import SourceFile
from ifc_io.tolerances import FLUSH_M
from ifc_io.view import supports
from ifc_io.view.cases import read_actions
from ifc_io.view.joining import Joined, find_joints, join_in_line, tie_passing_nodes
from ifc_io.view.loads import LoadTargets
from ifc_io.view.members import CurveMember, MemberReader
from ifc_io.view.nodes import Nodes
from ifc_io.view.physical import PhysicalMembers, disagreements, overlaid
from ifc_io.view.profiles import MaterialProfiles
from ifc_io.view.shells import Shell, Tributaries, read_shell, stated_diaphragm, with_composite_bars, with_shells
from ifc_io.view.source import ViewSource

USED = "The frame, its supports and its releases are those of the file's own analysis model."
WITH_SHELLS = "It works together with shells of the analysis model, which are not analysed: its forces are estimates."


@dataclass(frozen=True, eq=False)
class View:
    """`building` has gained an element and a member for each analytical member that no physical one stands behind."""

    building: Building
    frame: Frame
    cases: tuple[LoadCase, ...]
    combinations: tuple[Combination, ...]


def read_view(files: Sequence[SourceFile], building: Building) -> View | None:
    """The analysis model with the most bars, or None if there is none or the solids tell more.

    They do if the view lacks most of the members or cannot be read in full; or if it has no loads, and either no
    supports or slabs whose weight only the solids can pass to the frame.
    """
    models = [(f, i, each) for i, f in enumerate(files) for each in instances(f.model, "IfcStructuralAnalysisModel")]
    try:
        sources = [ViewSource(*model) for model in models]
        source = max(sources, key=lambda each: len(each.items("IfcStructuralCurveMember")), default=None)
        return _read(source, building) if source else None
    except FAILURES:
        return None


def _read(source: ViewSource, building: Building) -> View | None:
    reader = MemberReader(source, MaterialProfiles(source), PhysicalMembers(source, building), Nodes(source))
    members, unread = _curve_members(reader)
    covered = {member.bar.element for member in members} & {member.element for member in building.members}
    bare = not (reader.nodes.supports or source.all("IfcStructuralAction"))
    if not members or (building.members and (unread or bare)) or 2 * len(covered) < len(building.members):
        return None
    joined = _joined(reader, members, len(building.elements))
    whole, shells = _framed(reader, joined)
    notes: list[Note] = [Assumption(USED, supports.FROM_SOLIDS), *unread, *whole.notes]
    notes += disagreements(building, joined.bars)
    supported = supports.supported_bars(FrameGraph(whole))
    complete = bool(reader.nodes.supports) and not unread and not shells
    notes += supports.unsupported_notes(whole, supported, complete=complete)
    frame = replace(whole, bars=tuple(bar for bar, kept in zip(whole.bars, supported, strict=True) if kept))
    number = np.cumsum(supported) - 1
    pieces = list(zip(members, joined.bar_of, strict=True))
    loadable = {m.entity.id(): (m, int(number[bar]) if supported[bar] else None) for m, bar in pieces}
    in_frame = {a.node for bar in frame.bars for a in bar.attachments} | {each.node for each in frame.supports}
    tributaries = Tributaries(frame, shells) if shells and frame.bars else None
    by_id = {shell.step_id: shell for shell in shells} if tributaries else {}
    actions = read_actions(source, LoadTargets(frame, reader.nodes, frozenset(in_frame), loadable, by_id, tributaries))
    if not actions.cases and building.members and any(p.kind == "slab" and p.load_bearing for p in building.panels):
        return None
    wholes = ((m.bar.element, joined.bars[bar].element) for m, bar in pieces)
    building = overlaid(building, reader.physical.elements, joined.bars, {a: b for a, b in wholes if a != b})
    frame = replace(frame, joints=tuple(find_joints(frame)) if frame.bars else (), notes=(*notes, *actions.notes))
    return View(building, frame, actions.cases, actions.combinations)


def _curve_members(reader: MemberReader) -> tuple[list[CurveMember], list[Unverified]]:
    """The members, and a note on those that cannot be read. The parts of a varying member are read with it.

    A member of no length is passed over.
    """
    members, unread = [], defaultdict(list)
    for entity in reader.source.items("IfcStructuralCurveMember"):
        if any(relation.RelatingObject.is_a("IfcStructuralCurveMember") for relation in entity.Decomposes):
            continue
        try:
            if (ends := reader.source.edge(entity)) is None or np.ptp(ends, axis=0).max() > FLUSH_M:
                members.append(reader.read(entity, ends))
        except FAILURES as error:
            reason = cause_of(error)
            unread[reason].append(reader.physical.add(entity))
    notes = [Unverified(f"This analytical member cannot be read: {why}.", tuple(own)) for why, own in unread.items()]
    if notes:
        others = tuple(sorted({member.bar.element for member in members}))
        reason = "Some members of the analysis model cannot be read, so its forces are not known."
        notes.append(Unverified(reason, others))
    return members, notes


def _joined(reader: MemberReader, members: Sequence[CurveMember], first_analytical: int) -> Joined:
    bars = [member.bar for member in members]
    if reader.source.is_own_export:
        return Joined(bars, list(range(len(bars))))
    points, supports = np.array(reader.nodes.points), tuple(reader.nodes.supports)
    bars = tie_passing_nodes(bars, points, {support.node for support in supports})
    return join_in_line(FrameGraph(Frame(points, tuple(bars), supports)), first_analytical)


def _with_roles(frame: Frame) -> Frame:
    """Roles follow from what each bar meets, so one that meets nothing is lent a support for the purpose."""
    lone = [bar for bar, nodes in zip(frame.bars, FrameGraph(frame).connected, strict=True) if not nodes]
    lent = (Support(bar.attachments[0].node, RIGID, np.eye(3), "assumed") for bar in lone)
    return replace(frame, bars=assign_roles(replace(frame, supports=(*frame.supports, *lent))).bars)


def _framed(reader: MemberReader, joined: Joined) -> tuple[Frame, list[Shell]]:
    """The frame with its roles, supports and floors, and its shells."""
    source, nodes = reader.source, reader.nodes
    surfaces = [(each, stated_diaphragm(source, nodes, each)) for each in source.items("IfcStructuralSurfaceMember")]
    shells = [read_shell(source, reader.profiles, nodes, entity) for entity, stated in surfaces if not stated]
    diaphragms = tuple(stated for _, stated in surfaces if stated)
    reached = {a.node for bar in joined.bars for a in bar.attachments} | {n for each in diaphragms for n in each.nodes}
    in_use = tuple(support for support in nodes.supports if support.node in reached)
    frame = Frame(np.array(nodes.points), tuple(joined.bars), in_use, diaphragms=diaphragms)
    if not source.is_own_export:
        frame = _with_roles(frame)
    if not nodes.supports:
        frame = supports.with_assumed_bases(frame, reader.physical.elements)
    return (_with_shells(frame, shells) if shells else supports.link_unconnected(frame, nodes)), shells


def _with_shells(frame: Frame, shells: Sequence[Shell]) -> Frame:
    used = np.unique([attachment.node for bar in frame.bars for attachment in bar.attachments])
    on_shells = {node for shell in shells for node in shell.nodes_among(frame, used)}
    frame = with_composite_bars(supports.restrained_by_shells(with_shells(frame, shells), on_shells), shells)
    doubt = Unverified(WITH_SHELLS, tuple(sorted({bar.element for bar in frame.bars})))
    return replace(frame, notes=(*frame.notes, doubt))
