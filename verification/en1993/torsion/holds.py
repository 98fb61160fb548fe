"""What holds a member's twist: its supports, the members that it meets, and the floor or cladding that loads it."""

from dataclasses import dataclass

import numpy as np

from analysis.frame.families import AXIAL
from analysis.frame.geometry import cos_deg
from analysis.model.arrays import Bools, Floats
from verification.en1993.cladding import by_project
from verification.en1993.segment import SAME_POSITION_M
from verification.en1993.steel_frame import SteelFrame
from verification.restraints import FrameRestraints
from verification.restraints.attachments import stations_around
from verification.restraints.independence import stands_alone

SPARE_MOMENT_SHARE = 0.05
"""A member takes a torque off another up to this share of its own elastic moment, which is then not checked in it.
Judgement: a fifth of what EN 1993-1-8 5.2.3.2 lets a joint resist and still be nominally pinned."""
NO_MOMENT_NM = 1e-6
"""What a bar of no known strength has to spare, so that it can be divided by."""
SUPPORT_MAX_DEG = 60.0
"""A support holds a bar's twist if it prevents turning about an axis within this of the bar's. Judgement."""


@dataclass(frozen=True, eq=False)
class TwistHolds:
    """For each station of the frame.

    `capacity` is the torque that may leave the member there, beyond what does in the frame's analysis. A `held` point
    takes the small torque of loads off the shear centre. A `fixed` one prevents warping. At a `covered` one the
    twist is held by what lies on the member.
    """

    capacity: Floats
    held: Bools
    fork: Bools
    fixed: Bools
    covered: Bools


def _span_levers(restraints: FrameRestraints) -> Floats:
    """(attachment, y or z): the moment in its span from a unit force that way at every attachment within the span."""
    attached = restraints.attached
    ends = restraints.support | restraints.fork | (attached.inward != 0)
    levers = np.zeros((len(ends), 2))
    for axis, held in enumerate((ends | restraints.restrained[:, 0], ends)):
        rows, within = np.flatnonzero(held), np.flatnonzero(~held)
        after = np.searchsorted(rows, within)
        start, end = rows[after - 1], rows[after]
        levers[within, axis] = (attached.at[end] - attached.at[start]) * (end - start) / 8
    return levers


def _spare_moments(restraints: FrameRestraints) -> Floats:
    """(bar, about y or z): the moment that it takes unchecked.

    It hands that on as a couple to the bars that carry it, so they must have as much to spare. A short tie between
    twin beams thus holds next to nothing. The web members of a truss are rigid out of its plane, as the frame has them.
    """
    attached, contacts, bars = restraints.attached, restraints.contacts, restraints.solved.frame.bars
    moduli = np.array([(bar.line.section.Wel_y, bar.line.section.Wel_z) for bar in bars])
    strength, length = np.array([(bar.material.strength, bar.line.length) for bar in bars]).T[..., None]
    spare = np.maximum(SPARE_MOMENT_SHARE * moduli * strength, NO_MOMENT_NM)
    borne = (restraints.support | (attached.inward != 0)) & ~attached.role("web")
    carried = borne[contacts.own] & ~attached.role(*AXIAL)[contacts.other]
    own, other = contacts.own[carried], contacts.other[carried]
    cosines = np.abs(np.einsum("nij,nkj->nik", attached.axes[own, 1:], attached.axes[other, 1:]))
    per_force = np.einsum("nik,nk->ni", cosines, _span_levers(restraints)[other] / spare[attached.bar[other], ::-1])
    used = 1 / spare
    np.maximum.at(used, attached.bar[own], per_force[:, ::-1] / length[attached.bar[own]])
    return np.asarray(1 / used)


def _by_members(restraints: FrameRestraints, holding: Bools) -> Floats:
    """The torque that the `holding` contacts take at each attachment, by bending about their own y and z."""
    attached, contacts = restraints.attached, restraints.contacts
    own, other = contacts.own[holding], contacts.other[holding]
    cosines = np.abs(np.einsum("nij,nj->ni", attached.axes[other, 1:], attached.axes[own, 0]))
    spare = (cosines**2 * _spare_moments(restraints)[attached.bar[other]]).sum(axis=1)
    return np.bincount(own, spare, len(attached.bar)).astype(float)


def _by_ground(restraints: FrameRestraints) -> Bools:
    frame, attached = restraints.solved.frame, restraints.attached
    prevented = np.zeros((len(frame.nodes), 3, 3))
    for support in frame.supports:
        prevented[support.node] += support.axes.T @ (np.isinf(support.springs[3:])[:, None] * support.axes)
    along = attached.axes[:, 0]
    return np.asarray(np.einsum("ni,nij,nj->n", along, prevented[attached.node], along) > cos_deg(SUPPORT_MAX_DEG) ** 2)


def _under_cover(steel: SteelFrame, found: Bools) -> Bools:
    """The stations under sheeting, a deck or a slab that holds its member, or under a wall."""
    solved = steel.solved
    first, x, panels = solved.response.first, solved.response.x, solved.building.panels
    solid = (bearing for bearing in solved.frame.bearings if panels[bearing.panel].access != "platform")
    borne = {bar for bearing in solid for bar in bearing.bars} - {each.bar for each in solved.actions.sheeting}
    covered = np.isin(steel.owner, list(borne)) & found[steel.owner]
    for each in solved.actions.sheeting:
        if each.holds:
            own = slice(first[each.bar], first[each.bar + 1])
            covered[own] |= (x[own] > each.start - SAME_POSITION_M) & (x[own] < each.end + SAME_POSITION_M)
    return covered


def twist_holds(steel: SteelFrame) -> TwistHolds:
    restraints, solved = steel.restraints, steel.solved
    attached, contacts, bars = restraints.attached, restraints.contacts, np.arange(len(solved.frame.bars))
    found = np.array([steel.settings_of(bar).found_restraints for bar in bars.tolist()])
    counts = (found[attached.bar] | restraints.fork) & (attached.springs[:, 3] > 0)
    holding = stands_alone(restraints) & counts[contacts.own] & ~attached.role("brace", "tie")[contacts.other]
    spare = np.where(_by_ground(restraints) & counts, np.inf, _by_members(restraints, holding))

    def at_stations(values: Floats | Bools) -> Floats:
        spread = np.zeros(len(steel.owner))
        np.maximum.at(spread, np.append(attached.before, attached.after), np.tile(values, 2))
        return spread

    capacity, fork = at_stations(spare), at_stations(restraints.fork) > 0
    covered, first = _under_cover(steel, found), solved.response.first
    levels: dict[tuple[int, float], set[float | None]] = {}
    for bar, restraint in by_project(solved, steel.settings):
        covered[first[bar] : first[bar + 1]] |= restraint.until is not None
        levels.setdefault((bar, restraint.at), set()).add(restraint.lateral_level)
    if both := [place for place, own in levels.items() if {1.0, -1.0} <= own]:
        owners, places = map(np.array, zip(*both, strict=True))
        before, after = stations_around(solved, owners, places)
        x = solved.response.x
        capacity[np.where(places - x[before] < x[after] - places, before, after)] = np.inf
    held = fork | (capacity > 0) | (at_stations(contacts.any(holding, len(attached.bar))) > 0)
    return TwistHolds(capacity, held, fork, at_stations(restraints.fixed) > 0, covered)
