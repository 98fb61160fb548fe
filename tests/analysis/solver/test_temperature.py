"""Temperature against closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from analysis.model.frame import Diaphragm
from analysis.model.loads import LoadCase, Temperatures
from analysis.sections import rectangle
from analysis.solver import SolverSettings, solve
from tests.support.concrete import NO_LOADS, SIMPLE_SPAN, beam_model, studied
from tests.support.frames import FIXED, STEEL, Sketch, braced_bay, combine

ALPHA, SECTION = 12e-6, rectangle(0.2, 0.1)
FIRST = np.array([0])


def warmed(sketch, bars, change, order=1, **fields):
    lengths = np.array([sketch.bars[bar].line.length for bar in bars])
    loads = Temperatures(np.array(bars), 0 * lengths, lengths, np.tile(np.array(change, float), (len(bars), 1)))
    case = replace(LoadCase("T", "temperature"), temperatures=loads)
    return solve(sketch.frame(**fields), combine([case]), SolverSettings(order=order))


def beam(*fixed):
    sketch = Sketch()
    sketch.bar((0, 0, 0), (5, 0, 0), SECTION)
    for x in fixed:
        sketch.support((x, 0, 0), FIXED)
    return sketch


def test_a_cantilever_stretches_and_curves_away_from_its_warm_faces_with_no_force():
    response = warmed(beam(0), [0], (30, 10, 20), order=2)
    x = response.x
    expected = ALPHA * np.column_stack([30 * x, -10 / 0.1 * x**2 / 2, -20 / 0.2 * x**2 / 2])
    assert response.displacements(FIRST, FIRST)[0] == pytest.approx(expected, abs=1e-9)
    assert response.forces(FIRST, FIRST) == pytest.approx(0, abs=1e-3)


def test_a_clamped_bar_takes_the_whole_restraint_and_can_buckle():
    response = warmed(beam(0, 5), [0], (30, 0, 20))
    N, M = STEEL.E * SECTION.A * ALPHA * 30, STEEL.E * SECTION.Iy * ALPHA * 20 / 0.2
    assert response.forces(FIRST, FIRST)[0, 7] == pytest.approx([-N, 0, 0, 0, -M, 0], abs=1e-3)
    assert response.reactions(FIRST)[0, :, 0] == pytest.approx([N, -N])
    assert response.alpha_cr[0] == pytest.approx(4 * np.pi**2 * STEEL.E * SECTION.Iz / 5**2 / N, rel=0.02)


def test_warm_rods_go_slack_and_cold_ones_pull():
    sketch, rod = braced_bay(SECTION, rectangle(0.01, 0.01), tension_only=True), np.array([3])
    warm, cold = (warmed(sketch, [3, 4], (change, 0, 0)) for change in (30, -30))
    assert warm.reactions(FIRST) == pytest.approx(0, abs=1)
    assert cold.forces(rod, FIRST)[..., 0] == pytest.approx(STEEL.E * 1e-4 * ALPHA * 30, rel=0.01)


def test_a_floor_expands_with_its_beams():
    sketch, corners = Sketch(), [(0, 0), (6, 0), (6, 6), (0, 6)]
    beams = [sketch.bar((*a, 3), (*b, 3), SECTION) for a, b in zip(corners, np.roll(corners, 1, 0), strict=True)]
    for corner in corners:
        sketch.bar((*corner, 0), (*corner, 3), rectangle(0.05, 0.05))
        sketch.support((*corner, 0))
    floor = Diaphragm(
        nodes=tuple(sketch.node((*corner, 3)) for corner in corners), normal=np.array([0, 0, 1.0]), stiffness=1e12
    )
    moved = warmed(sketch, beams, (30, 0, 0), diaphragms=(floor,)).displacements(FIRST, FIRST)
    assert moved[0, 0, :2] == pytest.approx([-3 * ALPHA * 30] * 2, rel=1e-3)


def test_the_project_states_a_temperature_which_is_combined_as_a_variable_action(tmp_path):
    load = '[[load]]\naction = "temperature"\nselect = "IfcBeam"\ntemperature_K = 20\ntemperature_difference_K = 15\n'
    solved = studied(tmp_path, beam_model(span=6, h=0.6), NO_LOADS, SIMPLE_SPAN, load)[1].solved
    factors = {c.limit_state: c.factors.tolist() for c in solved.actions.combinations}
    assert factors == {"ULS": [1.5], "EQU": [1.5], "characteristic": [1], "frequent": [0.5]}
    moved = solved.response.displacements(FIRST, solved.actions.indices("characteristic"))[0]
    assert moved[:, 2].max() == pytest.approx(10e-6 * 15 / 0.6 * 6**2 / 8, rel=1e-3)
