"""What supports and restrains each bar where it meets the ground, a floor or other bars."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.frame.continuity import KINK_MAX_DEG
from analysis.frame.families import AXIAL, BEAMS, CLADDING_SUPPORTS, GIRDERS, is_light
from analysis.frame.geometry import angle_between, cos_deg, dot
from analysis.frame.graph import FrameGraph
from analysis.graphs import components
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.frame import ABOUT_Y, Frame
from verification.checks import Solved
from verification.restraints.attachments import Attachments, Contacts, leading_on, read_attachments, read_contacts
from verification.restraints.chains import Chain, chains, continuations
from verification.restraints.props import Props, read_props
from verification.restraints.rotation import by_members, by_supports, in_series, supports_at

RESTRAINT_MAX_ANGLE_DEG = 75.5
"""A member restrains a direction that lies within this angle of its axis. By judgement: it then has 1/16 of its axial
stiffness that way, which is still ample."""
_LEAST = cos_deg(RESTRAINT_MAX_ANGLE_DEG)
SUPPORT_MAX_ANGLE_DEG = 60.0
"""The same for a support. By judgement: one that mainly acts another way, such as a sliding bearing, does not count."""
DOMINANT_RATIO = 3.0
"""Members that leave a section free in one direction restrain its y or z only within 30° of it: tan² 60° is 3."""
RIDGE_MIN_KINK_DEG = 4.0
"""By judgement: a smaller kink is a camber or a fall, and supports nothing."""
CRANK_MIN_DEG = 10.0
"""By judgement: beams that meet over a column at a greater angle in plan hold each other's twist, and its head."""
NO_REACTION_SHARE = 1e-3
"""A force at an attachment that is less than this share of its bar's greatest is round-off."""
SAGGING_SHARE = 0.5
"""By judgement: where a beam sags by this share of its greatest moment, a beam across only shares its load."""
ON_TOP_SHARE = 0.75
"""By judgement: a bar whose underside is above this share of the way from another's axis to its top lies on it."""
LONGEST_FLY_BRACE_M = 1.5
"""By judgement: a longer slanting bar is a diagonal, and no stay from a purlin to a flange."""
FRAMING_DEPTH_SHARE = 0.5
"""By judgement: a bar that meets this share of another's depth keeps it from twisting."""


@dataclass(frozen=True, eq=False)
class FrameRestraints:
    """The frame as its members' checks see it. Every array has a row for each attachment.

    `onward` is the row at which another bar continues this one, and `partner` the same where the two buckle as one.
    `restrained` tells whether the point is kept from moving along y and along z, and `rotational_stiffness` how it is
    kept from turning about them. `lateral` has the lowest and the highest level of restraint along y, or infinities.
    A `support` carries the bar's span; it is `borne` if the ground, a column or a beam gives it. A `fork` restrains the
    bar both ways and against twist. `lift` is 1 where the attachment holds the bar up and -1 where it loads it.
    `root_stiffness` is what it gives a cantilever, if the members that it is joined to are rigid. `by_sheeting` marks
    restraints that count only if the cladding anchors them.

    `elastic` has a row for each contact instead: whether the other bar restrains along y and along z, but only as
    stiffly as the frame holds it, and `one_way` whether it is a lone tension-only bar. `twist_by_bending` is what is
    left of `torsional_stiffness` if nothing anchors the beams. `kink` is the angle to the partner in the plane of their
    webs. Where a column goes on turned about its axis, `beyond_splice` is the length from there to its next fork.
    """

    solved: Solved
    attached: Attachments
    contacts: Contacts
    onward: Ints
    partner: Ints
    restrained: Bools
    rotational_stiffness: Floats
    meets: Bools
    lift: Floats
    support: Bools
    borne: Bools
    fork: Bools
    ridge: Bools
    fixed: Bools
    root_stiffness: Floats
    lateral: Floats
    along_z: Bools
    torsional_stiffness: Floats
    by_sheeting: Bools
    elastic: Bools
    one_way: Bools
    twist_by_bending: Floats
    props: Props
    kink: Floats
    beyond_splice: Floats

    @cached_property
    def span_end(self) -> Bools:
        """A fork, or an outermost prop."""
        return self.fork | self.props.outermost

    def chains(self, bars: list[int], *, rigid: bool) -> list[Chain]:
        """These bars joined end to end; if `rigid`, only where bending passes from one to the next."""
        return chains(self.solved, self.attached, _rigid(self.attached, self.partner) if rigid else self.partner, bars)


def _rigid(attached: Attachments, partner: Ints) -> Ints:
    return np.where(attached.hinged | attached.hinged[partner], -1, partner)


def _lift(solved: Solved, attached: Attachments, joined: Ints) -> tuple[Floats, Bools]:
    """The sense of the force across the bar at each attachment, under the combination with the most vertical load, and
    whether the bar sags there as in the middle of a span.
    """
    response = solved.response
    totals = np.array([combination.factors for combination in solved.actions.combinations]) @ response.applied[:, 2]
    heaviest = int(np.argmax(np.abs(totals) * np.where(totals < 0, 1, NO_REACTION_SHARE)))
    every = np.arange(len(solved.frame.bars))
    forces = np.nan_to_num(response.forces(every, np.array([heaviest]), first_order=True)[0])
    forces, moments = forces[:, :3], forces[:, 4] * (1 if totals[heaviest] <= 0 else -1)
    inward = attached.inward[:, None]
    jump = forces[attached.before] * (inward <= 0) - forces[attached.after] * (inward >= 0)
    upward = jump * attached.axes[:, :, 2] * (1 if totals[heaviest] <= 0 else -1)
    lift = np.where(joined >= 0, (upward + upward[joined]).sum(axis=1), upward[:, 1:].sum(axis=1))
    greatest = np.maximum.reduceat(np.abs(forces[:, 1:]).max(axis=1), response.first[:-1])[attached.bar]
    peak = np.maximum.reduceat(np.abs(moments), response.first[:-1])[attached.bar] + NO_REACTION_SHARE
    sags = (-moments[attached.before] * attached.axes[:, 2, 2] > SAGGING_SHARE * peak) & (attached.inward == 0)
    return np.where(np.abs(lift) > NO_REACTION_SHARE * greatest + NO_REACTION_SHARE, np.sign(lift), 0.0), sags


def _by_floors(frame: Frame, attached: Attachments) -> Bools:
    """Along y and along z: a floor restrains the directions that lie near its plane."""
    normals = np.full((len(frame.nodes), 3), np.nan)
    for floor in frame.diaphragms:
        normals[list(floor.nodes)] = floor.normal
    return angle_between(attached.axes[:, 1:], normals[attached.node, None]) > SUPPORT_MAX_ANGLE_DEG


def _lines(attached: Attachments, partner: Ints) -> Ints:
    """For each attachment, a number that the bars which continue one another share."""
    linked = np.flatnonzero(partner >= 0)
    return components(len(attached.roles), attached.bar[linked], attached.bar[partner[linked]])[attached.bar]


def _anchored(graph: FrameGraph, attached: Attachments, partner: Ints, line: Ints) -> Bools:
    """Whether each attachment's line of bars is tied, elsewhere, to a column, a brace, a floor or the ground."""
    firm = graph.anchored.copy()
    firm[attached.node[attached.role("column", "brace")]] = True
    floored = np.isin(attached.bar, [bar for bearing in graph.frame.bearings for bar in bearing.bars])
    here = firm[attached.node]
    anchored: Bools = (np.bincount(line, here)[line] > here * (1 + (partner >= 0))) | floored
    return anchored


def _supports(
    attached: Attachments, contacts: Contacts, lift: Floats, usable: Bools, standing: Bools
) -> tuple[Bools, Bools]:
    """The contacts by which a column or a girder supports the bar, and the attachments where a strut or a hanger does.

    What pulls the bar down is no support, unless it is a column `standing` on the ground.
    """
    own, other, count = contacts.own, contacts.other, len(lift)
    girder, cladding = attached.role(*GIRDERS)[other], attached.role(*CLADDING_SUPPORTS)
    below = (attached.axes[:, 0, 2] * attached.inward)[other] <= 0
    column = attached.role("column")[other] & ((lift[own] > 0) | (below & (standing[other] | (lift[own] == 0))))
    resting = (attached.hinged[own] & (attached.inward[other] == 0) & (lift[own] >= 0)) | cladding[own]
    carrier = (girder & resting) | ((girder | cladding[other]) & (lift[own] > 0) & (lift[other] < 0))
    prop = attached.role("brace", "tie")[other] & (np.abs(attached.axes[other, 0, 2]) > _LEAST) & (lift[own] > 0)
    lying = ~attached.role("column")
    return usable & (column | carrier) & lying[own], contacts.any(usable & prop, count) & lying


def _kinks(attached: Attachments, partner: Ints) -> Floats:
    """In degrees, where one bar meets the next at a kink in the plane of their webs. A column's restrains nothing."""
    kink, out_of_plane = angle_between(attached.axes[:, :2], attached.axes[partner, :2]).T > RIDGE_MIN_KINK_DEG
    lying = ~attached.role("column")
    outwards = attached.axes[:, 0] * attached.inward[:, None]
    angle = np.degrees(np.arccos(np.clip(-dot(outwards, outwards[partner]), -1, 1)))
    return np.where((partner >= 0) & lying & lying[partner] & kink & ~out_of_plane, angle, 0.0)


def _beyond_splices(attached: Attachments, onward: Ints, spliced: Bools, fork: Bools) -> Floats:
    lengths = np.zeros(len(onward))
    for row in np.flatnonzero(spliced).tolist():
        bar = attached.bar[onward[row]]
        rows = np.arange(attached.first[bar], attached.first[bar + 1])
        away = np.abs(attached.at[rows] - attached.at[onward[row]])
        lengths[row] = away[fork[rows] & (away > 0)].min(initial=away.max())
    return lengths


def _like_purlins(frame: Frame, attached: Attachments, contacts: Contacts) -> Bools:
    """Whether the other bar carries cladding or a deck, or stays one that does: a purlin, a rail, a lighter beam that
    lies on top of the own one, or a fly brace.
    """
    own, other = attached.bar[contacts.own], attached.bar[contacts.other]
    inertia, length = np.array([(bar.line.section.Iy, bar.line.length) for bar in frame.bars]).T
    top, upright = attached.box[contacts.own, 3], attached.axes[contacts.own, 2, 2] > _LEAST
    on_top = upright & (contacts.low > ON_TOP_SHARE * top)
    slanting = (np.abs(contacts.direction[:, 1:]) > _LEAST).all(axis=1) & (length[other] < LONGEST_FLY_BRACE_M)
    lighter = inertia[other] < inertia[own]
    return np.asarray(attached.role(*CLADDING_SUPPORTS)[contacts.other] | (lighter & (on_top | slanting)))


def _one_way(frame: Frame, attached: Attachments, contacts: Contacts) -> Bools:
    """Whether the other bar is a tension-only one that ends here, with none to pull the opposite way."""
    own, other, count = contacts.own, contacts.other, len(attached.bar)
    slack = np.array([bar.tension_only for bar in frame.bars])[attached.bar[other]] & (attached.inward[other] != 0)
    pulls = contacts.direction[:, 1:].T * attached.inward[other] * slack
    opposed = [contacts.any(pull > _LEAST, count) & contacts.any(pull < -_LEAST, count) for pull in pulls]
    unopposed = (np.abs(pulls) > _LEAST) & ~np.array(opposed)[:, own]
    return np.asarray(unopposed.any(axis=0))


def _directions(attached: Attachments, contacts: Contacts, restraining: Bools) -> tuple[Bools, Bools]:
    """Along y and along z. One oblique bar holds only a section much stiffer along z, and then along y."""
    own, (_, y, z) = contacts.own[restraining], contacts.direction[restraining].T
    yy, zz, yz = (np.bincount(own, product, len(attached.bar)) for product in (y * y, z * z, y * z))
    both = yy * zz - yz**2 > _LEAST**2 * np.maximum(yy + zz, _LEAST) ** 2 / 4
    along_y = both | (yy > DOMINANT_RATIO * zz) | ~attached.role("column")
    return (yy > _LEAST**2) & along_y, (zz > _LEAST**2) & (both | (zz > DOMINANT_RATIO * yy))


def _framing(attached: Attachments, contacts: Contacts) -> Bools:
    """Whether the other bar is a beam that frames into the web."""
    own, other = contacts.own, contacts.other
    bottom, top = attached.box[own, 1], attached.box[own, 3]
    shared = np.minimum(contacts.high, top) - np.maximum(contacts.low, bottom)
    deep_enough = (shared >= FRAMING_DEPTH_SHARE * (top - bottom)) | attached.role("column")[own]
    return np.asarray(attached.role(*GIRDERS)[other] & deep_enough)


def _of_the_frame(attached: Attachments, contacts: Contacts) -> Bools:
    """Along y and along z: whether the other bar is a truss's web member, or a storey's beam that is rigidly joined to
    a column. The point then moves only as the truss or the frame does, which the frame's own modes judge.
    """
    own, other = contacts.own, contacts.other
    storey = attached.role("column")[own] & attached.role(*BEAMS)[other] & (attached.springs[other, ABOUT_Y] > 0)
    storey &= attached.springs[own, ABOUT_Y] > 0
    return np.column_stack([storey, storey | attached.role("web")[other] | attached.role("chord")[own]])


def _levels(contacts: Contacts, restraining: Bools, at_centre: Bools) -> Floats:
    lowest, highest = np.where(at_centre, 0.0, np.inf), np.where(at_centre, 0.0, -np.inf)
    np.minimum.at(lowest, contacts.own[restraining], contacts.level[restraining])
    np.maximum.at(highest, contacts.own[restraining], contacts.level[restraining])
    return np.column_stack([lowest, highest])


def read_restraints(solved: Solved) -> FrameRestraints:
    frame, graph, attached = solved.frame, solved.graph, read_attachments(solved)
    contacts = read_contacts(graph, attached)
    own, other, count = contacts.own, contacts.other, len(attached.bar)
    onward, partner = continuations(solved, attached, contacts)
    joined, line, kink = _rigid(attached, partner), _lines(attached, partner), _kinks(attached, partner)
    traits = [(bar.element, bar.tension_only, is_light(bar.line.section, bar.material)) for bar in frame.bars]
    element, slack, light = np.array(traits)[attached.bar].T
    ridge, column = (kink > 0) & (element != element[partner]), attached.role("column")
    leads, (lift, sags) = leading_on(graph, attached)[other], _lift(solved, attached, joined)
    springs, shares = supports_at(frame, attached)
    ground = np.einsum("nik,nk->ni", shares, springs[:, :3] > 0) > cos_deg(SUPPORT_MAX_ANGLE_DEG) ** 2
    floor, on_ground = _by_floors(frame, attached), by_supports(springs, shares)
    meets, usable = contacts.any(leads & (other != joined[own]), count), leads & (other != partner[own])
    supporting, propped = _supports(attached, contacts, lift, usable, np.bincount(line, ground.all(axis=1))[line] > 0)
    supported = contacts.any(supporting, count)
    carried = (lift > 0) | (attached.hinged & (lift == 0)) | ~attached.role(*BEAMS)
    held_end = (attached.inward != 0) & meets & carried

    tied = _anchored(graph, attached, partner, line)[other] | attached.role("column")[own]
    tied |= attached.role(*AXIAL)[other] | (attached.role("chord")[own] & attached.role("chord")[other])
    struts, one_way = usable & ~column[other] & (other != onward[own]), _one_way(frame, attached, contacts)
    stays = struts & (tied | _like_purlins(frame, attached, contacts)) & ~(one_way & column[own])
    along_y, along_z = _directions(attached, contacts, stays)
    sideways = usable & (np.abs(contacts.direction[:, 1]) > _LEAST)
    framing, across_depth = sideways & _framing(attached, contacts), along_z | ground[:, 1] | ridge | propped
    twist_by_bending = by_members(frame, attached, contacts, framing)[:, 0]
    twist = np.where(contacts.any(framing & stays & (light[other] == 0), count), np.inf, twist_by_bending)
    framed = (along_y & across_depth & np.isinf(twist)) | (floor.all(axis=1) & attached.role("column"))
    on_side = np.abs(attached.axes[:, 1, 2]) > np.abs(attached.axes[:, 2, 2])
    plumb = np.column_stack([on_side, ~on_side])
    vertical = ground[plumb]
    across = leads & (np.abs(contacts.direction[:, 0]) < cos_deg(KINK_MAX_DEG))
    around = on_ground + by_members(frame, attached, contacts, across)[:, 1:]
    by_rods_alone = column & ~contacts.any(leads & (slack[other] == 0), count)
    held = ground.all(axis=1) | framed | (supported & ~sags & along_y & np.isinf(twist))
    bearing = held | contacts.any(supporting & (column[other] | ~sags[own]), count)
    bearing |= held_end & (joined < 0) & ~by_rods_alone
    turning, member = in_series(around, attached.springs[:, 4:]), _lines(attached, joined)
    cranked = (joined >= 0) & (angle_between(attached.axes[:, 1], attached.axes[joined, 1]) > CRANK_MIN_DEG)
    props, heads, stayed = read_props(
        solved, attached, contacts, supporting, held=held | cranked, bearing=bearing, line=member, turning=turning
    )
    on_prop, below = props.length > 0, contacts.level * attached.axes[own, 2, 2] < ON_TOP_SHARE
    rolling = (props.bending == 0) & ~props.outermost & ~contacts.any(struts & sideways & below, count)
    fork = bearing & ~on_prop
    fork[other[heads & rolling[own] & ~floor[other].all(axis=1)]] = False
    restrained = np.column_stack([along_y, along_z]) | ground | floor | (plumb & (supported | propped)[:, None])
    spliced = column & (onward >= 0) & (partner < 0) & (_rigid(attached, onward) >= 0) & ~restrained.all(axis=1)
    holding = struts[:, None] & (np.abs(contacts.direction[:, 1:]) > _LEAST)
    holding &= np.column_stack(_directions(attached, contacts, struts))[own]
    holding[:, 0] |= stayed
    by_frame = np.column_stack([contacts.any(each, count) for each in (holding & _of_the_frame(attached, contacts)).T])
    firm = ground | by_frame | (fork | props.outermost)[:, None] | np.outer(ridge | propped | on_prop, (False, True))
    return FrameRestraints(
        solved,
        attached,
        contacts,
        onward,
        partner,
        restrained=restrained,
        rotational_stiffness=turning,
        meets=meets | ground.any(axis=1),
        lift=lift,
        support=vertical | supported | propped | (held_end & (partner < 0)),
        borne=vertical | (supported & contacts.any(attached.role("column", *BEAMS)[other], count)),
        fork=fork,
        ridge=ridge,
        fixed=np.isinf(springs).all(axis=1) & ~attached.hinged,
        root_stiffness=np.minimum(np.where(ground.all(axis=1)[:, None], on_ground, np.inf), attached.springs[:, 4:]),
        lateral=_levels(contacts, (stays & sideways & along_y[own]) | (heads & props.outermost[own]), ground[:, 0]),
        along_z=across_depth | on_prop,
        torsional_stiffness=twist,
        by_sheeting=contacts.any(stays & sideways & ~tied, count) & along_y,
        elastic=holding & ~firm[own],
        one_way=one_way,
        twist_by_bending=twist_by_bending,
        props=props,
        kink=np.radians(kink),
        beyond_splice=_beyond_splices(attached, onward, spliced, fork),
    )
