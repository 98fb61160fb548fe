"""Whatever the members, the frame is well formed and stands; and common kinds of structure come out as drawn."""

from itertools import pairwise

import numpy as np
import pytest

from analysis.derivation import derive_frame
from analysis.model.frame import RIGID
from analysis.sections import angle, channel, chs, rectangle, rhs, round_bar
from analysis.solver import moving_bars
from tests.support.buildings import (
    CONCRETE,
    HEB200,
    IPE200,
    IPE400,
    SHS100,
    STEEL,
    Y,
    building,
    member,
    named,
    pad,
    slab,
    wall,
)
from tests.support.derived import errors, joined

SECTIONS = (
    IPE200,
    IPE400,
    HEB200,
    SHS100,
    round_bar(0.02),
    angle(0.07, 0.07, 0.007),
    channel(0.2, 0.075, 0.008, 0.011),
)


def jumble(seed):
    """Members between the points of a coarse lattice, a little astray, among slabs, walls and pads."""
    random = np.random.default_rng(seed)
    pieces = [member("first", (0, 0, 0), (0, 0, 3))]
    for i in range(40):
        start = random.integers(0, 3, 3) * [2.0, 2.0, 1.5]
        steps = (
            random.integers(-1, 2, (random.choice([1, 1, 1, 2]), 3)) * random.choice([0.15, 1, 1, 1, 2]) * [2, 2, 1.5]
        )
        points = np.abs(start + np.cumsum([np.zeros(3), *steps], axis=0))
        if np.linalg.norm(np.diff(points, axis=0), axis=1).min() > 0:
            points += random.normal(0, random.choice([0, 0.02, 0.1]), points.shape)
            cast = random.random() < 0.15
            section = rectangle(0.5, 0.3) if cast else SECTIONS[random.integers(len(SECTIONS))]
            pieces.append(member(f"M{i}", *points, section=section, material=CONCRETE if cast else STEEL))
    extras = [
        slab("S", (0, 0), (4, 2), 3.3),
        wall("W", (0, 4), (4, 4), 0, 3),
        pad("F", 2, 2),
        slab("G", (0, 0), (2, 4), 0),
    ]
    return building(*pieces, *(extra for extra in extras if random.random() < 0.5))


def assert_well_formed(frame):
    rigid = {support.node for support in frame.supports}
    for bar in frame.bars:
        distances = [attachment.at for attachment in bar.attachments]
        assert (distances[0], distances[-1]) == (0, bar.line.length)
        assert np.diff(distances).min() > 0.009
        assert len({attachment.node for attachment in bar.attachments}) == len(distances)
        assert np.allclose(bar.line.start + bar.line.length * bar.line.axes[0], bar.line.end, rtol=0, atol=1e-6)
        rigid |= {attachment.node for attachment in bar.attachments if attachment.springs == RIGID}
    assert rigid == set(range(len(frame.nodes)))
    assert len({support.node for support in frame.supports}) == len(frame.supports)


@pytest.mark.parametrize("seed", range(25))
def test_a_jumble_gives_a_well_formed_frame_that_stands(seed):
    frame = derive_frame(jumble(seed))
    assert_well_formed(frame)
    assert not moving_bars(frame)


def truss_hall():
    """Duopitch trusses with gap joints on the column tops, single-span purlins, and a braced bay."""
    pieces = []
    for i in range(3):
        y = 6.0 * i

        def top(x, y=y):
            return np.array([x, y, 7 + min(x, 16 - x) / 10])

        pieces += [member(f"C{i}{x}", (x, y, 0), (x, y, 6.92), section=HEB200) for x in (0, 16)]
        pieces += [member(f"T{i}{x}", top(x), top(8), section=rhs(0.14, 0.14, 0.006)) for x in (-0.1, 16.1)]
        pieces.append(member(f"L{i}", (1.8, y, 5.9), (14.2, y, 5.9), section=SHS100))
        for x in range(0, 16, 2):
            a, b = (
                top(at) - [0, 0, 0.07] if (at / 2).round() % 2 == 0 else (at, y, 5.95)
                for at in np.array([x + 0.12, x + 1.88])
            )
            pieces.append(member(f"W{i}{x}", a, b, section=rhs(0.06, 0.06, 0.004)))
        for x in (0.2, 2, 4, 6, 7.8, 8.2, 10, 12, 14, 15.8) if i else ():
            seat = top(x) + np.array([0, 0, 0.18])
            pieces.append(member(f"P{i}{x}", seat - 5.99 * Y, seat - 0.01 * Y, section=IPE200))
    for x in (0, 16):
        pieces += [member(f"E{x}{y}", (x, y + 0.1, 6.7), (x, y + 5.9, 6.7), section=SHS100) for y in (0, 6)]
        pieces.append(member(f"D{x}", (x, 0.3, 0.35), (x, 5.6, 6.25), section=chs(0.114, 0.005)))
    return building(*pieces), {"C": "column", "T": "chord", "L": "chord", "W": "web", "P": "purlin", "D": "brace"}, 6


def arches():
    """Curved ribs that spring from the ground, with purlins across them."""
    angles = np.linspace(0.35, np.pi - 0.35, 13)
    ring = np.column_stack([np.cos(angles), 0 * angles, np.sin(angles)])
    pieces = [member(f"A{y}", *(8 * ring + y * Y), up=None) for y in (0, 5, 10)]
    for i in (2, 4, 6, 8, 10):
        pieces.append(member(f"P{i}", 8.3 * ring[i] - 0.1 * Y, 8.3 * ring[i] + 10.1 * Y, section=IPE200, up=ring[i]))
    return building(*pieces), {"A": "rafter", "P": "purlin"}, 6


def lattice_mast():
    """Leaning legs, with crossed angles and struts on each face."""
    corners = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)])
    levels = [0.1, 3, 6, 9]

    def leg(corner, z):
        return np.array([*(corner * (1.5 - 0.08 * z)), z])

    pieces = [
        member(f"C{i}", leg(c, 0), leg(c, 9.1), section=angle(0.12, 0.12, 0.012)) for i, c in enumerate(corners[:4])
    ]
    light = angle(0.06, 0.06, 0.006)
    for i, (first, second) in enumerate(pairwise(corners)):
        for low, high in pairwise(levels):
            pieces.append(member(f"D{i}{low}a", leg(first, low), leg(second, high), section=light))
            pieces.append(member(f"D{i}{low}b", leg(second, low), leg(first, high), section=light))
            pieces.append(member(f"S{i}{low}", leg(first, high), leg(second, high), section=light))
    return building(*pieces), {"C": "column", "D": "brace"}, 4


def crane_hall():
    """Two spans with a valley, haunches as members of their own, and runway beams on brackets."""
    pieces = []
    for y in (0, 6, 12):
        pieces += [member(f"C{x}{y}", (x, y, 0), (x, y, 7.2)) for x in (0, 12, 24)]
        for x, way in ((0, 1), (12, -1), (12, 1), (24, -1)):
            pieces.append(member(f"R{x}{y}{way}", (x + 0.21 * way, y, 7.021), (x + 5.99 * way, y, 7.599)))
            pieces.append(member(f"H{x}{y}{way}", (x + 0.21 * way, y, 6.55), (x + 1.6 * way, y, 7.0), section=IPE200))
        pieces += [member(f"K{x}{y}", (x, y, 5), (x + way, y, 5)) for x, way in ((0.2, 0.6), (11.8, -0.6))]
    for y in (0, 6):
        pieces += [member(f"U{x}{y}", (x, y + 0.005, 5.4), (x, y + 5.995, 5.4)) for x in (0.65, 11.35)]
        pieces += [member(f"E{x}{y}", (x, y, 7), (x, y + 6, 7), section=SHS100) for x in (0, 12, 24)]
    return building(*pieces), {"C": "column", "R": "rafter", "U": "beam", "K": "beam"}, 9


@pytest.mark.parametrize("structure", [truss_hall, arches, lattice_mast, crane_hall])
def test_a_common_structure_comes_out_as_drawn(structure):
    model, roles, feet = structure()
    frame = derive_frame(model)
    assert_well_formed(frame)
    assert {bar.element for bar in frame.bars} == set(range(len(model.members)))
    assert len(frame.supports) == feet
    found = {prefix: {bar.role for bar in frame.bars if bar.element in named(model, prefix)} for prefix in roles}
    assert found == {prefix: {role} for prefix, role in roles.items()}
    assert not errors(frame)
    assert not moving_bars(frame)
    assert not [pair for pair in joined(model, frame) if pair[0][:-1] == pair[1][:-1] and pair[0].endswith("a")]
