"""The oracle against closed forms, from Timoshenko and Gere's Theory of Elastic Stability unless another is named."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from analysis.sections import named, round_bar
from tests.oracle.eigenproblem import Oracle
from tests.oracle.frames import HEAD, Sketch, euler
from tests.oracle.structure import E, G, Load, Support

IPE, TUBE = named("IPE300"), named("SHS100x100x5")
NARROW = replace(IPE, Iw=1e-14, Iy=1e3 * IPE.Iy)
"""With no warping stiffness, as the classical solutions for a narrow rectangle have it."""
ROOT = math.sqrt(E * IPE.Iz * G * IPE.It)


def factors(structure):
    oracle = Oracle(structure)
    modes = oracle.modes(oracle.stressed("D"), np.ones((len(oracle.members), 3), bool), 6)
    return [mode.factor for mode in modes]


def beam(section, kind="pinned", at="ends"):
    sketch = Sketch("")
    member = sketch.add("B", (0, 0, 0), (3.6, 4.8, 0), section)
    sketch.supports.append(Support(member, at, kind))
    return sketch, member


def test_a_column_has_its_flexural_and_torsional_loads():
    sketch = Sketch("")
    sketch.press(sketch.column(0, 0, 6, IPE, head=HEAD), 1e3)
    torsional = (G * IPE.It + euler(IPE.Iw, 6)) * IPE.A / (IPE.Iy + IPE.Iz)
    expected = sorted([euler(IPE.Iz, 6), euler(IPE.Iz, 3), torsional])
    assert 1e3 * np.array(factors(sketch)[:3]) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("fraction", "coefficient"), [(0.5, 16.94), (None, 28.3 / 6)])
def test_a_narrow_beam_buckles_at_prandtls_load(fraction, coefficient):
    sketch, member = beam(NARROW)
    sketch.loads.append(Load("D", member, 1e3, fraction))
    assert 1e3 * factors(sketch)[0] == pytest.approx(coefficient * ROOT / 6**2, rel=0.01)


def test_a_narrow_cantilever_buckles_at_prandtls_load():
    sketch, member = beam(NARROW, ("x", "y", "z", "rx", "ry", "rz"), "foot")
    sketch.loads.append(Load("D", member, 1e3, 1.0))
    assert 1e3 * factors(sketch)[0] == pytest.approx(4.013 * ROOT / 6**2, rel=0.005)


@pytest.mark.parametrize("level", [1, 0, -1])
def test_the_height_of_a_load_counts_as_in_the_three_factor_formula(level):
    """NCCI SN003 has C1 = 1.127 and C2 = 0.454."""
    sketch, member = beam(IPE)
    sketch.loads.append(Load("D", member, 1e3, None, level))
    N_z, height = euler(IPE.Iz, 6), 0.454 * level * IPE.h / 2
    M_cr = 1.127 * N_z * (math.sqrt(IPE.Iw / IPE.Iz + G * IPE.It / N_z + height**2) - height)
    assert factors(sketch)[0] * 1e3 * 6**2 / 8 == pytest.approx(M_cr, rel=0.015)


def test_a_load_on_a_rigid_post_acts_as_one_at_that_height():
    """The moments at a rigid joint, and the post's own axial force, must add up to the term of a load's height."""
    direct, member = beam(IPE)
    direct.loads.append(Load("D", member, 1e3, 0.5, 1 / (IPE.h / 2)))
    framed, member = beam(IPE)
    post = framed.add("C", member.point(0.5, 1), member.point(0.5) + np.array([0, 0, 1]), named("SHS200x200x10"))
    framed.join(post, member, post.start, rigid=True)
    framed.press(post, 1e3)
    assert factors(framed)[0] == pytest.approx(factors(direct)[0], rel=0.002)


def test_a_cantilever_that_is_spliced_on_its_side_buckles_as_a_whole_one():
    """A joint carries its moment into a member with other axes."""
    sketch = Sketch("")
    root = sketch.add("B", (0, 0, 0), (3, 0, 0), NARROW)
    tip = sketch.add("B", (3, 0, 0), (6, 0, 0), replace(NARROW, Iy=NARROW.Iz, Iz=NARROW.Iy))
    tip.up = (0.0, 1.0, 0.0)
    sketch.join(tip, root, root.end, rigid=True)
    sketch.supports.append(Support(root, "foot", ("x", "y", "z", "rx", "ry", "rz")))
    sketch.loads.append(Load("D", tip, 1e3, 1.0))
    assert 1e3 * factors(sketch)[0] == pytest.approx(4.013 * ROOT / 6**2, rel=0.005)


def test_a_portal_with_pinned_feet_sways():
    sketch = Sketch("")
    columns = [sketch.column(x, 0, 4, TUBE, head=("y",)) for x in (0, 4)]
    girder = sketch.add("B", columns[0].end, columns[1].end, TUBE)
    for column in columns:
        sketch.join(girder, column, column.end, rigid=True)
        sketch.press(column, 1e3)
    kl = brentq(lambda kl: kl * math.tan(kl) - 6, 1, 1.5)
    assert 1e3 * factors(sketch)[0] == pytest.approx(kl**2 * E * TUBE.Iy / 4**2, rel=0.003)


@pytest.mark.parametrize(("sides", "length"), [((-3,), 8), ((-3, 3), 4)])
def test_rods_restrain_a_column_only_from_both_sides(sides, length):
    sketch = Sketch("")
    column = sketch.column(0, 0, 8, IPE, head=HEAD)
    sketch.press(column, 1e3)
    for side in sides:
        sketch.stay(column, column.point(0.5), (0, side, 0), round_bar(0.02), rod=True)
    assert 1e3 * factors(sketch)[0] == pytest.approx(euler(IPE.Iz, length), rel=0.002)
