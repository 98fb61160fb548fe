"""First- and second-order results against closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad

from analysis.model.frame import HELD, PINNED, RIGID, Attachment, Diaphragm, Frame
from analysis.model.loads import Actions, Combination
from analysis.model.material import GRAVITY
from analysis.sections import angle, i_section, rhs, round_bar, section_at
from analysis.solver import SolverSettings, first_frequencies, solve
from tests.support.frames import BALL, STEEL, Sketch, braced_bay, combine

E, G = STEEL.E, STEEL.G
BEAM, TUBE = i_section(0.4, 0.18, 0.0086, 0.0135), rhs(0.2, 0.2, 0.008)
BENDING = SolverSettings(order=1, shear_strain=False)
SECOND = SolverSettings(order=2, shear_strain=False)
FORK, SLIDER = (HELD, HELD, HELD, HELD, 0, 0), (0, HELD, HELD, 0, 0, 0)


def span(section=BEAM, length=6.0, **fields):
    sketch = Sketch()
    sketch.bar((0, 0, 0), (length, 0, 0), section, **fields)
    sketch.support((0, 0, 0), FORK)
    sketch.support((length, 0, 0), SLIDER)
    return sketch


def cantilever(section=BEAM, tip=(3, 0, 0), **fields):
    sketch = Sketch()
    sketch.bar((0, 0, 0), tip, section, **fields)
    sketch.support((0, 0, 0))
    return sketch


def solved(sketch, settings=BENDING, **loads):
    return solve(sketch.frame(), combine([sketch.case(**loads)]), settings)


def test_a_span_sags_under_a_negative_moment_and_by_shear_too():
    response = solved(span(), SolverSettings(), lines=[(0, (0, 0, -10e3))])
    assert response.forces([0], [0])[0, :, 4].min() == pytest.approx(-45e3)
    sag = 5 * 10e3 * 6**4 / (384 * E * BEAM.Iy) + 45e3 / (G * BEAM.As_z)
    assert response.displacements([0], [0])[0, :, 2].min() == pytest.approx(-sag)
    assert response.notes == ()
    assert np.isnan(response.alpha_cr[0])
    assert response.mode(0) is None


def test_the_stations_find_the_largest_deflection_under_a_load_off_centre():
    response = solved(span(), points=[(0, 5.0, (0, 0, -10e3))])
    largest = 10e3 * 1.0 * 35**1.5 / (9 * math.sqrt(3) * 6 * E * BEAM.Iy)
    assert response.displacements([0], [0])[0, :, 2].min() == pytest.approx(-largest, rel=0.003)
    before, after = response.forces([0], [0])[0, response.x == 5.0, 2]
    assert after - before == pytest.approx(10e3)


def test_end_springs_share_the_fixed_end_moment():
    spring = 2 * E * BEAM.Iy / 6
    sketch = Sketch()
    sketch.bar((0, 0, 0), (6, 0, 0), BEAM, ends=[(HELD, HELD, HELD, HELD, spring, HELD)] * 2)
    for x in (0, 6):
        sketch.support((x, 0, 0))
    assert solved(sketch, lines=[(0, (0, 0, -12e3))]).forces([0], [0])[0, 0, 4] == pytest.approx(36e3 / 2)


def test_a_load_through_a_link_twists_the_bar():
    sketch = cantilever(TUBE, via=[(2, 0.5, 0)])
    response = solved(sketch, nodal=[((2, 0.5, 0), (0, 0, -4e3))])
    assert response.forces([0], [0])[0, 0] == pytest.approx([0, 0, -4e3, -2e3, 8e3, 0], abs=1e-5)


def test_a_bar_stays_continuous_over_a_pinned_attachment():
    sketch = span(length=12.0, via=[(6, 0, 0)])
    first, middle, last = sketch.bars[0].attachments
    sketch.bars[0] = replace(sketch.bars[0], attachments=(first, replace(middle, springs=PINNED), last))
    sketch.support((6, 0, 0))
    response = solved(sketch, lines=[(0, (0, 0, -10e3))])
    assert response.forces([0], [0])[0, response.x == 6, 4] == pytest.approx([45e3, 45e3])


def test_an_angle_deflects_sideways_under_a_vertical_load():
    s = angle(0.15, 0.09, 0.01)
    response = solved(cantilever(s), nodal=[((3, 0, 0), (0, 0, -1e3))])
    expected = 1e3 * 3**3 / (3 * E * (s.Iy * s.Iz - s.Iyz**2)) * np.array([0, s.Iyz, -s.Iz])
    assert response.displacements([0], [0])[0, -1] == pytest.approx(expected, abs=1e-9)
    assert response.forces([0], [0])[0, 0] == pytest.approx([0, 0, -1e3, 0, 3e3, 0], abs=1e-6)


def test_a_taper_bends_as_the_integral_of_its_curvature():
    sketch = cantilever(((0.0, i_section(0.9, 0.2, 0.008, 0.012)), (3.0, i_section(0.3, 0.2, 0.008, 0.012))))
    line = sketch.bars[0].line
    expected = quad(lambda x: 1e4 * (3 - x) ** 2 / (E * section_at(line, x).Iy), 0, 3, epsrel=1e-4)[0]
    response = solved(sketch, nodal=[((3, 0, 0), (0, 0, -1e4))])
    assert response.displacements([0], [0])[0, -1, 2] == pytest.approx(-expected, rel=0.003)
    assert (np.diff(response.x) > 0).all()


def test_a_force_along_the_line_bends_a_bar_whose_centroid_drifts():
    sketch = cantilever(((0.0, i_section(0.7, 0.18, 0.0086, 0.0135)), (3.0, BEAM)), drift=(-0.15, 0.0))
    response = solved(sketch, nodal=[((3, 0, 0), (1e5, 0, 0))])
    assert response.forces([0], [0])[0, :, 4] == pytest.approx(1e5 * 0.15 * (1 - response.x / 3), abs=1e-3)


def test_a_settlement_bends_a_fixed_beam():
    sketch = cantilever(tip=(6, 0, 0))
    sketch.support((6, 0, 0))
    response = solved(sketch, settlements=[((6, 0, 0), (0, 0, -0.01))])
    assert response.forces([0], [0])[0, 0, 4] == pytest.approx(6 * E * BEAM.Iy * 0.01 / 36)
    assert response.displacements([0], [0])[0, -1, 2] == pytest.approx(-0.01)
    assert response.resisted[0] == pytest.approx([0, 0, 0], abs=1e-6)


def test_a_sloping_roller_pushes_along_its_normal():
    sketch = span()
    axes = np.array([[0.8, 0, 0.6], [0, 1, 0], [-0.6, 0, 0.8]])
    sketch.supports[1] = replace(sketch.supports[1], axes=axes)
    response = solved(sketch, lines=[(0, (0, 0, -1e3))])
    assert response.case_reactions[0, 1, :3] == pytest.approx([-2250, 0, 3000], abs=1e-6)


def test_a_tilt_pushes_every_kind_of_downward_load_sideways():
    sketch = cantilever(TUBE, tip=(0, 0, 4))
    down = (0, 0, -1e4)
    case = sketch.case(lines=[(0, down)], points=[(0, 2.0, down)], nodal=[((0, 0, 4), down)])
    response = solve(sketch.frame(), combine([case], [1.5], tilt=(0.005, -0.002)), BENDING)
    assert response.reactions([0])[0, 0, :3] == pytest.approx([-450, 180, 9e4])
    assert abs(response.forces([0], [0])[0, 0, 4]) == pytest.approx(1.5 * 0.005 * 1e4 * (8 + 2 + 4))
    assert response.forces([0], [0], upright=True)[0, 0, 4] == pytest.approx(0, abs=1e-6)


def test_a_diaphragm_shares_a_push_and_its_twist_among_columns():
    sketch = Sketch()
    tops = [(x, y, 4) for x in (-3, 3) for y in (-3, 3)]
    for x, y, z in tops:
        sketch.bar((x, y, 0), (x, y, z), TUBE)
        sketch.support((x, y, 0))
    floor = Diaphragm(tuple(map(sketch.node, tops)), np.array([0.0, 0, 1]), HELD)
    response = solve(sketch.frame(diaphragms=(floor,)), combine([sketch.case(nodal=[(tops[0], (8e3, 0, 0))])]), BENDING)
    assert response.case_reactions[0, :, 0] == pytest.approx([-3e3, -1e3, -3e3, -1e3], rel=1e-4)


@pytest.mark.parametrize("share", [-0.8, 0.5])
def test_the_second_order_moment_is_right_all_along_a_beam_column(share):
    axial = share * math.pi**2 * E * TUBE.Iy / 36
    response = solved(span(TUBE), SECOND, lines=[(0, (0, 0, -5e3))], nodal=[((6, 0, 0), (axial, 0, 0))])
    k = np.sqrt(complex(-axial / (E * TUBE.Iy)))
    expected = (5e3 / k**2 * (np.cos(k * (response.x - 3)) / np.cos(3 * k) - 1)).real
    assert -response.forces([0], [0])[0, :, 4] == pytest.approx(expected, rel=1e-3, abs=1e-2)
    assert response.forces([0], [0], first_order=True)[0, :, 4].min() == pytest.approx(-22.5e3)


@pytest.mark.parametrize("settings", [BENDING, SECOND])
def test_of_crossed_rods_only_the_stretched_one_works(settings):
    sketch = braced_bay(TUBE, round_bar(0.02), tension_only=True)
    push = sketch.case(nodal=[((0, 0, 3), (8e3, 0, 0))])
    response = solve(sketch.frame(), combine([push], [1], [-1]), settings)
    tension = np.array([response.forces([bar], [0, 1])[:, 0, 0] for bar in (3, 4)])
    assert tension == pytest.approx(np.array([[1e4, 0], [0, 1e4]]), abs=5)


def test_rods_that_gravity_slackens_still_brace_the_frame():
    rod = round_bar(0.02)
    sketch = braced_bay(TUBE, rod, tension_only=True)
    weight = sketch.case(nodal=[((x, 0, 3), (0, 0, -3e5)) for x in (0, 4)])
    response = solve(sketch.frame(), combine([weight], tilt=(0.005, 0)), SECOND)
    stiffness = E * rod.A / 5 * 0.8**2
    assert response.alpha_cr[0] == pytest.approx(stiffness * 3 / 6e5, rel=0.05)
    lean = 0.005 + response.displacements([1], [0])[0, -1, 0] / 3
    assert response.forces([3], [0])[0, 0, 0] == pytest.approx(6e5 * lean / 0.8, rel=0.02)
    assert [note for note in response.notes if getattr(note, "severity", "") == "error"] == []


def test_a_single_rod_pushed_the_wrong_way_leaves_a_mechanism():
    sketch = braced_bay(TUBE, round_bar(0.02), diagonals=1, tension_only=True)
    response = solve(sketch.frame(), combine([sketch.case(nodal=[((0, 0, 3), (8e3, 0, 0))])], [1], [-1]))
    (finding,) = [note for note in response.notes if getattr(note, "kind", "") == "mechanism"]
    assert "In ULS 2 the tension-only bars go slack" in finding.message
    assert {0, 1, 2} <= set(finding.elements)


def test_a_removed_prop_leaves_a_cantilever_and_keeps_the_load_on_its_head():
    sketch = cantilever()
    prop = sketch.bar((3, 0, -3), (3, 0, 0), TUBE, ends=(RIGID, PINNED))
    sketch.support((3, 0, -3), BALL)
    case = sketch.case(lines=[(prop, (0, 0, -500))], points=[(prop, 3.0, (0, 0, -1e4))])
    factors = np.ones(1)
    combinations = (Combination("lost", "accidental", factors, removed=(prop,)), Combination("whole", "ULS", factors))
    response = solve(sketch.frame(), Actions((case,), combinations), BENDING)
    whole, lost = response.forces([0], [1, 0])[:, 0, 4]
    assert lost == pytest.approx(3e4)
    assert whole < 0.02 * lost
    assert not response.forces([prop], [0]).any()


def test_a_very_short_piece_and_a_very_soft_member_do_not_spoil_equilibrium():
    sketch = cantilever(i_section(1.0, 0.3, 0.02, 0.04), via=[(1, 0, 0), (1.0001, 0, 0)])
    first, a, b, last = sketch.bars[0].attachments
    sketch.bars[0] = replace(sketch.bars[0], attachments=(first, Attachment(sketch.node((1, 0, 0.2)), 1.0), a, b, last))
    sketch.bar((3, 0, 0), (3, 5, 0), round_bar(0.008))
    response = solved(sketch, SolverSettings(), nodal=[((3, 5, 0), (0, 0, -1))])
    assert response.notes == ()
    assert response.case_reactions[0, 0] == pytest.approx([0, 0, 1, 5, -3, 0], abs=1e-5, rel=1e-5)


def test_an_empty_frame_and_a_frame_without_loads_solve_to_nothing():
    assert solve(Frame(np.zeros((0, 3)), (), ()), Actions((), ())).forces([], []).shape == (0, 0, 6)
    assert solve(span().frame(), Actions((), ())).case_reactions.shape == (0, 2, 6)


def test_a_mast_vibrates_as_a_cantilever_in_each_direction():
    sketch = cantilever(tip=(0, 0, 12))
    own = first_frequencies(sketch.frame(), sketch.case(lines=[(0, (0, 0, -100 * GRAVITY))]))
    expected = [3.516 / (2 * math.pi) * math.sqrt(E * inertia / (100 * 12**4)) for inertia in (BEAM.Iy, BEAM.Iz)]
    assert own == pytest.approx(expected, rel=0.005)
    (laden,) = first_frequencies(sketch.frame(), sketch.case(points=[(0, 12.0, (0, 0, -5e3 * GRAVITY))]), [(1, 0)])
    assert laden == pytest.approx(math.sqrt(3 * E * BEAM.Iy / (5e3 * 12**3)) / (2 * math.pi), rel=0.005)
