"""Gives each bar its role from its direction, its section and the triangles that it closes."""

import math
from dataclasses import replace

import numpy as np

from analysis.derivation.contacts import LIGHT_SHAPES
from analysis.derivation.sticks import LEVEL, Sticks
from analysis.derivation.struts import DEEP, TUBES_AND_ANGLES, is_strut
from analysis.derivation.topology import Tie, Topology
from analysis.derivation.triangles import GROUND, Triangles
from analysis.model.arrays import Bools, Floats
from analysis.model.frame import Frame, Role

ROOF_SLOPE = math.sin(math.radians(1.0))
SKEW = math.radians(10)
FLATTER = 0.08
ROOF_PLANE = 0.75
"""A triangle whose normal rises by more than this lies in a floor or a roof, not in a wall or a truss."""
STEEP_ROOF_PLANE, BRACING_STIFFNESS = 0.3, 0.01
"""So does a steeper one, if its diagonal is this much less stiff than a side: the web of a space truss is not."""
STEEPEST_RAFTER = 0.75
"""Two bars that lean on each other from their supports are rafters, unless they rise by more than this."""
BEAM_DEPTHS = 35
"""An open or a solid section that spans more depths than this is no beam."""
WEB_STIFFNESS = 3
"""A web member is at most this many times as stiff as its chord; a rafter at least `SECONDARY` times its purlin."""
SECONDARY = 0.5
ACROSS = 0.7
SHEETING_SHAPES = ("zed", "lipped-channel")


def assign_roles(frame: Frame) -> Frame:
    """The same frame with every bar's role set."""
    roles = find_roles(Topology(frame))
    return replace(frame, bars=tuple(replace(bar, role=role) for bar, role in zip(frame.bars, roles, strict=True)))


def find_roles(topology: Topology) -> list[Role]:
    """The role of each bar. The runs of a bent member that are not columns share that of the longest."""
    sticks = topology.sticks
    roles: list[Role] = ["column" if upright else "beam" for upright in sticks.upright]
    standing, skew = _standing(topology), _skew(sticks)
    slanted = (sticks.rise > LEVEL) | skew
    triangles = Triangles(topology, slanted)
    chords: set[int] = set()
    for bar in range(len(sticks)):
        if slanted[bar] and _is_bare(topology, bar, slanted) and not standing[bar] and not sticks.bent[bar].any():
            role, sides = _diagonal_role(triangles, bar, standing, skew)
            roles[bar] = role or roles[bar]
            chords.update(sides)
        if sticks.rod[bar] and roles[bar] in ("beam", "column") and _hangs_between(topology, bar, standing):
            roles[bar] = "brace" if slanted[bar] and not sticks.upright[bar] else "tie"
    for bar in chords:
        if roles[bar] == "beam":
            roles[bar] = "chord"
    for refine in (_roof_role, _strut_role, _sheeting_role):
        roles = [refine(topology, roles, bar) if role in ("beam", "rafter") else role for bar, role in enumerate(roles)]
    longest = {sticks.element[bar]: roles[bar] for bar in np.argsort(sticks.length) if roles[bar] != "column"}
    return [role if role == "column" else longest[sticks.element[bar]] for bar, role in enumerate(roles)]


def _standing(topology: Topology) -> Bools:
    """Upright bars that stand on a support or on each other, or that are held between their ends."""
    sticks = topology.sticks
    standing = np.zeros(len(sticks), bool)
    for bar in np.argsort(sticks.ends[:, :, 2].min(axis=1)).tolist():
        if sticks.upright[bar]:
            foot = topology.node(bar, int(sticks.foot[bar]))
            on_column = any(standing[tie.bar] for tie in topology.others(foot, bar))
            standing[bar] = foot in topology.supported or on_column or len(topology.live[bar]) > 2
    return standing


def _skew(sticks: Sticks) -> Bools:
    """Bars that lie at an angle, in plan, to the directions of most of the building."""
    heading = np.arctan2(sticks.direction[:, 1], sticks.direction[:, 0])
    weight = np.sqrt(sticks.stiffness) * sticks.length * (1 - sticks.rise**2)
    main = np.angle(np.sum(weight * np.exp(4j * heading))) / 4
    return np.asarray((np.abs(np.angle(np.exp(4j * (heading - main)))) > 4 * SKEW) & ~sticks.upright)


def _is_bare(topology: Topology, bar: int, slanted: Bools) -> bool:
    """Whether a bar is held at both ends and carries nothing between, save the halves of a diagonal that crosses it."""
    live = topology.live[bar]
    if len(live) > 3 or (live[0], live[-1]) != (topology.node(bar, 0), topology.node(bar, 1)):
        return False
    met = [tie.bar for node in live[1:-1] for tie in topology.others(node, bar)]
    return all(slanted[other] and not topology.sticks.upright[other] for other in met)


def _is_light(sticks: Sticks, bar: int) -> bool:
    """Whether the section is one for a strut or a tie rather than for a beam."""
    section = sticks.sections[bar]
    compact = section.shape in LIGHT_SHAPES or (section.shape == "rhs" and section.h < DEEP * section.b)
    return not sticks.concrete[bar] and bool(compact or sticks.rod[bar] or sticks.length[bar] > BEAM_DEPTHS * section.h)


def _hangs_between(topology: Topology, bar: int, standing: Bools) -> bool:
    """Whether other members hold both ends."""
    return not standing[bar] and all(topology.others(topology.node(bar, end), bar) for end in (0, 1))


def _diagonal_role(triangles: Triangles, bar: int, standing: Bools, skew: Bools) -> tuple[Role | None, list[int]]:
    """Whether a bar that only its ends hold is a brace or a truss's web member, with the sides that it then ties."""
    topology, sticks = triangles.topology, triangles.topology.sticks
    light, steep = _is_light(sticks, bar), bool(sticks.rise[bar] > LEVEL)
    sides: list[int] = []
    braces = web = False
    for upper, lower, flatness in triangles.closed_by(bar):
        flatter = sticks.rise[upper] < sticks.rise[bar] - FLATTER
        stiffest = max(sticks.stiffness[side] for side in (upper, lower) if side != GROUND)
        slight = lower != GROUND and sticks.stiffness[bar] < BRACING_STIFFNESS * stiffest
        in_roof = flatness > (STEEP_ROOF_PLANE if slight else ROOF_PLANE)
        if in_roof or not steep:
            braces |= bool(light and skew[bar] and in_roof)
        elif lower == GROUND or standing[upper] or standing[lower]:
            pitched = lower == GROUND and not sticks.upright[upper] and sticks.rise[bar] < STEEPEST_RAFTER
            strut = (light or flatter or lower == GROUND) and not pitched
            braces |= bool(strut and not sticks.upright[bar] and not sticks.concrete[bar])
        else:
            sides += [upper, lower]
            web |= bool(flatter and sticks.stiffness[bar] <= WEB_STIFFNESS * sticks.stiffness[upper])
    if web and not braces:
        return "web", sides
    if not braces and light and not sticks.upright[bar]:
        plain = sticks.sections[bar].shape in TUBES_AND_ANGLES
        braces = _leaves_column(topology, bar) if steep else plain and _hangs_between(topology, bar, standing)
    return ("brace" if braces else None), []


def _leaves_column(topology: Topology, bar: int) -> bool:
    """Whether a column rises from the bar's lower end."""
    sticks = topology.sticks
    ties = topology.others(topology.node(bar, int(sticks.foot[bar])), bar)
    return any(sticks.upright[tie.bar] and tie.end != 1 - sticks.foot[tie.bar] for tie in ties)


def _roof_role(topology: Topology, roles: list[Role], bar: int) -> Role:
    """A rafter slopes or carries cold-formed purlins; a tie joins the feet of two rafters."""
    sticks = topology.sticks
    if sticks.rise[bar] > ROOF_SLOPE:
        return "rafter"
    if any(sticks.sections[tie.bar].shape in SHEETING_SHAPES for tie in _carried(topology, bar)):
        return "rafter" if sticks.sections[bar].shape not in SHEETING_SHAPES else "beam"
    tops = [
        {
            topology.node(t.bar, 1 - t.end)
            for t in topology.others(node, bar)
            if _rises_from(topology, roles, t.bar, t.end)
        }
        for node in topology.live[bar]
    ]
    return "tie" if len(tops) == 2 and tops[0] & tops[1] else "beam"


def _rises_from(topology: Topology, roles: list[Role], bar: int, end: int) -> bool:
    sticks = topology.sticks
    return bool(roles[bar] == "beam" and sticks.rise[bar] > ROOF_SLOPE and end == sticks.foot[bar])


def _strut_role(topology: Topology, roles: list[Role], bar: int) -> Role:
    return "brace" if is_strut(topology, roles, bar) else roles[bar]


def _carried(topology: Topology, bar: int) -> list[Tie]:
    inner = topology.frame.bars[bar].attachments[1:-1]
    return [tie for attachment in inner for tie in topology.others(attachment.node, bar)]


def _sheeting_role(topology: Topology, roles: list[Role], bar: int) -> Role:
    """A purlin lies across rafters or trusses, and a rail along the faces of columns or on its side between them."""
    sticks, section = topology.sticks, topology.sticks.sections[bar]
    if sticks.concrete[bar]:
        return roles[bar]
    cold_formed = section.shape in SHEETING_SHAPES
    posts = _hosts(topology, roles, bar, ("column",))
    rafters = {
        node
        for node, (host, link) in _hosts(topology, roles, bar, ("rafter", "chord")).items()
        if (roles[host] == "chord" or sticks.stiffness[host] > SECONDARY * sticks.stiffness[bar])
        and (link[2] > sticks.half[bar, 1] or (node not in posts and roles[host] == "rafter"))
    }
    if len(rafters) >= 2 or (cold_formed and (rafters or not posts)):
        return "purlin"
    on_side = abs(sticks.axes[bar, 2, 2]) < 0.5 and section.h > DEEP * section.b
    light = section.shape not in ("I", "rectangle") and not _carried(topology, bar)
    beside = light and sum(math.hypot(*link[:2]) > sticks.half[post].min() for post, link in posts.values()) >= 2
    return "rail" if roles[bar] == "beam" and len(posts) >= 2 and (on_side or beside) else roles[bar]


def _crosses(sticks: Sticks, host: int, bar: int) -> bool:
    """A raking leg in the bar's own upright plane does not, however steep it is."""
    first, second = sticks.direction[[host, bar]]
    in_plan = abs(first[:2] @ second[:2]) < ACROSS * math.hypot(*first[:2]) * math.hypot(*second[:2])
    return bool(abs(first @ second) < ACROSS and (in_plan or sticks.upright[host]))


def _hosts(topology: Topology, roles: list[Role], bar: int, wanted: tuple[Role, ...]) -> dict[int, tuple[int, Floats]]:
    """By node: a bar of one of these roles that lies across this one, and the link from the node to this one."""
    sticks, found = topology.sticks, {}
    for attachment in topology.frame.bars[bar].attachments:
        for tie in topology.at[attachment.node]:
            if roles[tie.bar] in wanted and _crosses(sticks, tie.bar, bar):
                point = sticks.start[bar] + attachment.at * sticks.direction[bar]
                found[attachment.node] = tie.bar, point - topology.frame.nodes[attachment.node]
                break
    return found
