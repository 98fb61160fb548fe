"""What holds each bar where it meets the ground, a floor or other bars."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.graphs import components
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import Frame
from verification.checks import Solved
from verification.layout.chains import Chain, chains, continuations
from verification.layout.places import Contacts, Places, anchored_nodes, leading_on, read_contacts, read_places

ACROSS = 0.25
"""The least cosine between a bar or a support and the direction in which it holds."""
RIDGE_KINK = math.cos(math.radians(4))
NO_LIFT = 1e-3
"""A force at a place that is less than this share of its bar's greatest is none."""
LONGEST_FLY_BRACE = 1.5
FRAMING_DEPTH = 0.5
"""A bar that meets this share of another's depth keeps it from twisting."""


@dataclass(frozen=True, eq=False)
class Layout:
    """The frame as its members' checks see it. Every array has an entry for each of the `places`.

    A `seat` supports the bar's span; it is `borne` if the ground, a column or a beam gives it. A `fork` holds the bar
    both ways and against twist. `lateral` has the lowest and the highest level at which the bar is held along y, or
    infinities, and `deep` tells that it is held along z. `lift` is 1 where the place holds the bar up and -1 where it
    loads it. `turning` is the stiffness about y and z that the place would give a cantilever. `by_sheeting` marks
    restraints that count only if the cladding anchors them, and `loose` the beams across that hold nothing because
    nothing anchors them.
    """

    solved: Solved
    places: Places
    contacts: Contacts
    partner: Ints
    meets: Bools
    lift: Floats
    seat: Bools
    borne: Bools
    fork: Bools
    ridge: Bools
    fixed: Bools
    turning: Floats
    lateral: Floats
    deep: Bools
    twist: Floats
    by_sheeting: Bools
    loose: Bools

    def chains(self, bars: list[int], *, rigid: bool) -> list[Chain]:
        """These bars joined end to end; if `rigid`, only where bending passes from one to the next."""
        return chains(self.solved, self.places, _rigid(self.places, self.partner) if rigid else self.partner, bars)


def _rigid(places: Places, partner: Ints) -> Ints:
    return np.where(places.hinged | places.hinged[partner], -1, partner)


def _lift(solved: Solved, places: Places, joined: Ints) -> Floats:
    """The sense of the force across the bar at each place, under the combination with the most vertical load."""
    response = solved.response
    totals = np.array([combination.factors for combination in solved.actions.combinations]) @ response.applied[:, 2]
    heaviest = int(np.argmax(np.abs(totals) * np.where(totals < 0, 1, NO_LIFT)))
    every = np.arange(len(solved.frame.bars))
    forces = np.nan_to_num(response.forces(every, np.array([heaviest]), first_order=True)[0, :, :3])
    jump = forces[places.before] * (places.inward <= 0)[:, None] - forces[places.after] * (places.inward >= 0)[:, None]
    upward = jump * places.axes[:, :, 2] * (1 if totals[heaviest] <= 0 else -1)
    lift = np.where(joined >= 0, (upward + upward[joined]).sum(axis=1), upward[:, 1:].sum(axis=1))
    greatest = np.maximum.reduceat(np.abs(forces[:, 1:]).max(axis=1), response.first[:-1])[places.bar]
    return np.where(np.abs(lift) > NO_LIFT * greatest + NO_LIFT, np.sign(lift), 0.0)


def _by_ground(frame: Frame, places: Places) -> tuple[Bools, Floats, Bools]:
    """Whether supports hold each place along y and z, their stiffness about y and z, and whether they fix it."""
    springs = np.zeros((len(frame.nodes), 6))
    axes = np.tile(np.eye(3), (len(frame.nodes), 1, 1))
    for support in frame.supports:
        springs[support.node], axes[support.node] = np.maximum(springs[support.node], support.springs), support.axes
    springs, shares = springs[places.node], np.einsum("nij,nkj->nik", places.axes[:, 1:], axes[places.node]) ** 2
    held = np.einsum("nik,nk->ni", shares, springs[:, :3] > 0) > ACROSS
    turning = np.where(shares > ACROSS**2, springs[:, None, 3:], np.inf).min(axis=2)
    return held, turning, np.isinf(springs).all(axis=1) & ~places.hinged


def _floor_holds(frame: Frame, places: Places) -> Bools:
    in_floor = np.zeros(len(frame.nodes), bool)
    in_floor[[node for floor in frame.diaphragms for node in floor.nodes]] = True
    return in_floor[places.node] & places.role("column")


def _lines(places: Places, partner: Ints) -> Ints:
    """For each place, a number that the bars which continue one another share."""
    linked = np.flatnonzero(partner >= 0)
    return components(len(places.roles), places.bar[linked], places.bar[partner[linked]])[places.bar]


def _anchored(frame: Frame, places: Places, partner: Ints, line: Ints) -> Bools:
    """Whether the line of bars through each place is tied, elsewhere, to a column, a brace, a floor or the ground."""
    firm = anchored_nodes(frame)
    firm[places.node[places.role("column", "brace")]] = True
    floored = np.isin(places.bar, [bar for bearing in frame.bearings for bar in bearing.bars])
    here = firm[places.node]
    anchored: Bools = (np.bincount(line, here)[line] > here * (1 + (partner >= 0))) | floored
    return anchored


def _seats(places: Places, contacts: Contacts, lift: Floats, usable: Bools, standing: Bools) -> tuple[Bools, Bools]:
    """Where a column or a girder supports the bar, and where a strut or a hanger does.

    What pulls the bar down is no support, unless it is a column `standing` on the ground.
    """
    own, other, count = contacts.own, contacts.other, len(lift)
    girder, light = places.role("beam", "rafter", "chord")[other], places.role("purlin", "rail")
    below = (places.axes[:, 0, 2] * places.inward)[other] <= 0
    column = places.role("column")[other] & ((lift[own] > 0) | (below & (standing[other] | (lift[own] == 0))))
    resting = (places.hinged[own] & (places.inward[other] == 0) & (lift[own] >= 0)) | light[own]
    carrier = (girder & resting) | ((girder | light[other]) & (lift[own] > 0) & (lift[other] < 0))
    prop = places.role("brace", "tie")[other] & (np.abs(places.axes[other, 0, 2]) > ACROSS) & (lift[own] > 0)
    lying = ~places.role("column")
    return contacts.any(usable & (column | carrier), count) & lying, contacts.any(usable & prop, count) & lying


def _ridges(frame: Frame, places: Places, partner: Ints) -> Bools:
    """Where one member meets the next at a kink in the plane of their webs."""
    element = np.array([bar.element for bar in frame.bars])[places.bar]
    along, across = np.abs(np.einsum("nki,nki->kn", places.axes[:, :2], places.axes[partner, :2]))
    ridge: Bools = (partner >= 0) & (along < RIDGE_KINK) & (across > RIDGE_KINK) & (element != element[partner])
    return ridge


def _like_purlins(frame: Frame, places: Places, contacts: Contacts) -> Bools:
    """Whether the other bar carries cladding or a deck, or stays one that does: a purlin, a rail, a lighter beam that
    lies on top of the own one, or a fly brace.
    """
    own, other = places.bar[contacts.own], places.bar[contacts.other]
    inertia, length = np.array([(bar.line.section.Iy, bar.line.length) for bar in frame.bars]).T
    on_top = (contacts.low > (1 - ACROSS) * places.box[contacts.own, 3]) & (places.axes[contacts.own, 2, 2] > ACROSS)
    slanting = (np.abs(contacts.direction[:, 1:]) > ACROSS).all(axis=1) & (length[other] < LONGEST_FLY_BRACE)
    found: Bools = places.role("purlin", "rail")[contacts.other] | (
        (on_top | slanting) & (inertia[other] < inertia[own])
    )
    return found


def _held_directions(places: Places, contacts: Contacts, holding: Bools) -> tuple[Bools, Bools]:
    """Along y and along z. One oblique bar holds only a section much stiffer along z, and then along y."""
    own, (_, y, z) = contacts.own[holding], contacts.direction[holding].T
    yy, zz, yz = (np.bincount(own, product, len(places.bar)) for product in (y * y, z * z, y * z))
    both = yy * zz - yz**2 > ACROSS**2 * np.maximum(yy + zz, ACROSS) ** 2 / 4
    lying = ~places.role("column")
    return (yy > ACROSS**2) & (both | (yy > 3 * zz) | lying), (zz > ACROSS**2) & (both | (zz > 3 * yy))


def _twist(solved: Solved, places: Places, contacts: Contacts, sideways: Bools, anchored: Bools) -> Floats:
    """Infinite where an anchored beam frames into the web; a loose one, rigidly joined, gives its 2EI/L."""
    own, other = contacts.own, contacts.other
    bottom, top = places.box[own, 1], places.box[own, 3]
    shared = np.minimum(contacts.high, top) - np.maximum(contacts.low, bottom)
    deep_enough = (shared >= FRAMING_DEPTH * (top - bottom)) | places.role("column")[own]
    framing = sideways & places.role("beam", "rafter", "chord")[other] & deep_enough
    bending = np.array([2 * bar.material.E * bar.line.section.Iy / bar.line.length for bar in solved.frame.bars])
    spring = np.where(places.hinged[other], 0.0, bending[places.bar[other]])
    return np.bincount(own[framing], np.where(anchored, np.inf, spring)[framing], len(places.bar)).astype(float)


def _levels(contacts: Contacts, holding: Bools, at_centre: Bools) -> Floats:
    lowest, highest = np.where(at_centre, 0.0, np.inf), np.where(at_centre, 0.0, -np.inf)
    np.minimum.at(lowest, contacts.own[holding], contacts.level[holding])
    np.maximum.at(highest, contacts.own[holding], contacts.level[holding])
    return np.column_stack([lowest, highest])


def read_layout(solved: Solved) -> Layout:
    frame, places = solved.frame, read_places(solved)
    contacts = read_contacts(places)
    own, other, count = contacts.own, contacts.other, len(places.bar)
    partner = continuations(solved, places, contacts)
    joined, line, ridge = _rigid(places, partner), _lines(places, partner), _ridges(frame, places, partner)
    leads, lift = leading_on(frame, places)[other], _lift(solved, places, joined)
    ground, turning, fixed = _by_ground(frame, places)
    meets, usable = contacts.any(leads & (other != joined[own]), count), leads & (other != partner[own])
    supported, propped = _seats(places, contacts, lift, usable, np.bincount(line, ground.all(axis=1))[line] > 0)
    carried = (lift > 0) | (places.hinged & (lift == 0)) | ~places.role("beam", "rafter")
    held_end = (places.inward != 0) & meets & carried

    tied = _anchored(frame, places, partner, line)[other] | places.role("column")[own]
    tied |= places.role("brace", "web", "tie")[other] | (places.role("chord")[own] & places.role("chord")[other])
    stays = usable & (tied | _like_purlins(frame, places, contacts)) & ~places.role("column")[other]
    along_y, along_z = _held_directions(places, contacts, stays)
    sideways = usable & (np.abs(contacts.direction[:, 1]) > ACROSS)
    twist, deep = _twist(solved, places, contacts, sideways, stays), along_z | ground[:, 1] | ridge | propped
    framed = (along_y & deep & np.isinf(twist)) | _floor_holds(frame, places)
    vertical = np.where(np.abs(places.axes[:, 1, 2]) > np.abs(places.axes[:, 2, 2]), ground[:, 0], ground[:, 1])
    return Layout(
        solved,
        places,
        contacts,
        partner,
        meets=meets | ground.any(axis=1),
        lift=lift,
        seat=vertical | supported | propped | (held_end & (partner < 0)),
        borne=vertical | (supported & contacts.any(places.role("column", "beam", "rafter")[other], count)),
        fork=ground.all(axis=1) | supported | (held_end & (joined < 0)) | framed,
        ridge=ridge,
        fixed=fixed,
        turning=np.minimum(np.where(ground.all(axis=1, keepdims=True), turning, np.inf), places.springs[:, 4:]),
        lateral=_levels(contacts, stays & sideways & along_y[own], ground[:, 0]),
        deep=deep,
        twist=twist,
        by_sheeting=contacts.any(stays & sideways & ~tied, count) & along_y,
        loose=contacts.any(sideways & ~stays, count) & ~along_y & ~supported & (places.inward == 0),
    )
