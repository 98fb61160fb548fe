"""Tries the stiffer reading of the joints that are only guessed, before a frame is called unstable."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analysis.derivation.releases.assumed import SEATED
from analysis.derivation.releases.details import PINS
from analysis.model.frame import HELD, Frame, Joint, NamedRule
from analysis.model.loads import Actions
from analysis.model.notes import Finding, Note
from analysis.offered_lines import assumption
from verification.checks import Solved
from verification.joints.connection import Connections
from verification.joints.springs import with_springs, without_assumptions

STABILITY = NamedRule("needed-stability", "Joints with no modelled parts are assumed rigid where pins would buckle.")
WARNING = (
    "The frame buckles if the joints of these members are pinned. They have no modelled parts, and are run as rigid. "
    "Detail them for their moments, or state them in [[joint]] and [[support]] tables."
)
STOUT_BRACING = 100.0
"""By judgement: braces with this many times their stiffness hold a bay as good as rigidly."""


def stiffer_reading(
    solved: Solved, connections: Connections, analyse: Callable[[Frame, Actions | None], Solved]
) -> Solved:
    """The frame as it is, unless it buckles and would stand with the guessed hinges at the buckling members rigid.

    `analyse` solves another frame, under these actions or else under its own.
    """
    frame, buckling = solved.frame, _buckling(solved)
    hinges = [i for i, joint in enumerate(frame.joints) if i not in connections.joints and _is_guess(frame, joint)]
    hinges = [i for i in hinges if not buckling.isdisjoint((frame.joints[i].bar, *frame.joints[i].to))]
    if not hinges or _buckles_as_strut(solved, buckling) or _bracing_is_too_weak(solved, analyse):
        return solved
    between_bars = [index for index in hinges if frame.joints[index].support is None]
    for chosen in filter(None, dict.fromkeys((tuple(between_bars), tuple(hinges)))):
        stiffer = _made_rigid(solved, chosen)
        if not _buckling(analyse(stiffer, _least_stable(solved))) and not _buckling(other := analyse(stiffer, None)):
            return other
    return solved


def _buckling(solved: Solved) -> set[int]:
    findings = (note for note in solved.response.notes if isinstance(note, Finding))
    elements = {e for note in findings if note.kind in ("unstable", "not-converged") for e in note.elements}
    return {index for index, bar in enumerate(solved.frame.bars) if bar.element in elements}


def _is_guess(frame: Frame, joint: Joint) -> bool:
    """A brace, a tie and a precast member are built as pinned, whether or not their parts are modelled."""
    bar = frame.bars[joint.bar]
    if joint.source != "assumed" or joint.rule in (*PINS, SEATED):
        return False
    if bar.role in ("brace", "tie") or bar.material.kind != "steel":
        return False
    if joint.support is not None:
        return bar.role == "column" and 0 in frame.supports[joint.support].springs[4:]
    springs = bar.attachments[joint.attachment].springs
    return springs[0] == HELD and 0 in springs[4:] and frame.bars[joint.to[0]].material.kind == "steel"


def _least_stable(solved: Solved) -> Actions:
    """The one combination with the lowest αcr, which is enough to refute most readings."""
    worst = int(np.nan_to_num(solved.response.alpha_cr, nan=np.inf).argmin())
    return replace(solved.actions, combinations=solved.actions.combinations[worst : worst + 1])


def _buckles_as_strut(solved: Solved, bars: set[int]) -> bool:
    """Whether one of them exceeds its Euler load from joint to joint. Then it is too light, whatever its joints."""
    response, combinations = solved.response, solved.actions.indices("ULS", "accidental")
    for index in sorted(bars) if len(combinations) else ():
        bar, section = solved.frame.bars[index], solved.frame.bars[index].line.section
        compression = -response.forces(np.array([index]), combinations, first_order=True)[:, :, 0].min(axis=0)
        joints = np.array([attachment.at for attachment in bar.attachments])
        x = response.x[response.first[index] : response.first[index + 1]]
        between = ~np.isclose(x[:, None], joints).any(axis=1)
        length = np.diff(joints)[np.searchsorted(joints, x[between]).clip(1, len(joints) - 1) - 1]
        if (compression[between] * length**2 >= math.pi**2 * bar.material.E * min(section.Iy, section.Iz)).any():
            return True
    return False


def _bracing_is_too_weak(solved: Solved, analyse: Callable[[Frame, Actions | None], Solved]) -> bool:
    """Whether stouter braces would make it stand. Then it was meant to be braced, and its joints are not the cause."""
    bars = list(solved.frame.bars)
    braces = [index for index, bar in enumerate(bars) if bar.role in ("brace", "tie")]
    for index in braces:
        material = bars[index].material
        bars[index] = replace(bars[index], material=replace(material, E=STOUT_BRACING * material.E))
    return bool(braces) and not _buckling(analyse(replace(solved.frame, bars=tuple(bars)), _least_stable(solved)))


def _made_rigid(solved: Solved, hinges: tuple[int, ...]) -> Frame:
    frame, joints = solved.frame, list(solved.frame.joints)
    for index in hinges:
        joints[index] = replace(joints[index], kind="rigid", rule=STABILITY)
    changed = [joints[index] for index in hinges]
    members = {frame.bars[joint.bar].element for joint in changed if joint.support is None}
    columns = {frame.bars[joint.bar].element for joint in changed if joint.support is not None}
    others = {frame.bars[joint.bar].element for joint in joints if joint.to and joint.rule != STABILITY}
    notes: list[Note] = [*without_assumptions(frame.notes, members - others)]
    notes = [*without_assumptions(notes, columns, "support")]
    notes.append(Finding("depends-on-joints", "warning", WARNING, tuple(sorted(members | columns))))
    for table, elements in (("joint", members), ("support", columns)):
        if elements:
            notes.append(assumption(solved.building, STABILITY.text, table, elements, 'type = "pinned"'))
    return replace(with_springs(frame, dict.fromkeys(hinges, (HELD, HELD))), joints=tuple(joints), notes=tuple(notes))
