import math

import numpy as np
import pytest
import shapely
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.concrete import ConcreteEC2_2004
from structuralcodes.materials.reinforcement import ReinforcementEC2_2004
from structuralcodes.sections import BeamSection

from analysis.sections import from_outline, rectangle, round_bar, tee
from tests.support.columns import FI
from verification.en1992.equations.materials import design_strengths
from verification.en1992.rebars import RebarLayout, group_rebars
from verification.en1992.resistance import required_area, resistance
from verification.en1992.settings import RebarGroup

CLASSES = (12, 20, 30, 40, 50, 60, 70, 90)


def random_section(rng, kind):
    h, b = sorted(rng.uniform(0.28, 0.9, 2), reverse=True)
    if kind == 0:
        return rectangle(h, b)
    if kind == 1:
        return round_bar(h)
    if kind == 2:
        return tee(h + 0.2, b + 0.3, 0.2, 0.16)
    if kind == 3:
        return from_outline(shapely.Polygon([(0, 0), (b + 0.2, 0), (b + 0.2, 0.2), (0.22, 0.2), (0.22, h), (0, h)]))
    return from_outline(shapely.box(0, 0, b + 0.3, h + 0.3).difference(shapely.box(0.15, 0.15, b + 0.15, h + 0.15)))


def their_section(section, layout, f_ck):
    concrete = ConcreteEC2_2004(f_ck, alpha_cc=0.85, gamma_c=1.5)
    steel = ReinforcementEC2_2004(500, 200_000, 500, 1.0, gamma_s=1.15, constitutive_law="elasticperfectlyplastic")
    geometry = SurfaceGeometry(shapely.transform(section.outline, lambda points: 1000 * points), concrete)
    for y, z, diameter in layout.rebars:
        geometry = add_reinforcement(geometry, (1000 * y, 1000 * z), 1000 * diameter, steel)
    return BeamSection(geometry)


@pytest.mark.parametrize("seed", range(15))
def test_the_surface_agrees_with_structuralcodes(seed):
    rng = np.random.default_rng(seed)
    section, f_ck = random_section(rng, seed % 5), CLASSES[seed % len(CLASSES)]
    placed = group_rebars(section, RebarGroup(int(rng.integers(8, 14)), 0.02, arrangement="perimeter"), 0.05)
    layout = RebarLayout(tuple((y, z, float(rng.choice([0.012, 0.02, 0.025]))) for y, z, _ in placed), 500e6)
    strengths = design_strengths(f_ck * 1e6, FI)
    theirs = their_section(section, layout, f_ck).section_calculator
    for angle in rng.uniform(0, 2 * math.pi, 2):
        N = rng.uniform(-0.02, 0.65) * section.A * float(strengths.f_cd)
        found = theirs.calculate_bending_strength(theta=angle, n=-N)
        load = np.array([N, -found.m_y / 1000, found.m_z / 1000])
        assert resistance(section, layout, strengths).governing(load[None])[0] == pytest.approx(1, abs=0.01)


def square():
    section = rectangle(0.4, 0.4)
    return section, RebarLayout(group_rebars(section, RebarGroup(4, 0.025), 0.05), 500e6), design_strengths(30e6, FI)


def test_pure_compression_strains_the_section_to_two_per_mille_and_pure_tension_yields_the_rebars():
    section, layout, strengths = square()
    squash, tension = 0.16 * 17e6 + layout.area * 400e6, layout.area * 500e6 / 1.15
    loads = np.array([[squash, 0, 0], [-tension, 0, 0]])
    assert resistance(section, layout, strengths).utilisation(loads) == pytest.approx(1, abs=1e-3)


def test_the_pruned_search_finds_the_load_that_a_full_one_does():
    surface = resistance(*square())
    loads = np.random.default_rng(1).normal(size=(2000, 3)) * surface.scale
    loads /= surface.utilisation(loads)[:, None] * np.linspace(1, 1.02, len(loads))[::-1, None]
    assert (surface.estimate(loads) >= surface.utilisation(loads) - 1e-9).all()
    assert surface.governing(loads) == (pytest.approx(1), len(loads) - 1)


def test_rebars_on_one_face_resist_little_the_other_way():
    section, layout, strengths = square()
    bottom = RebarLayout(tuple(bar for bar in layout.rebars if bar[1] < 0), 500e6)
    sagging, hogging = resistance(section, bottom, strengths).utilisation(np.array([[0, 1e5, 0], [0, -1e5, 0]]))
    assert sagging < 1 < 5 < hogging


@pytest.mark.parametrize("moment", [100e3, 250e3, 600e3])
def test_the_required_area_is_just_enough(moment):
    section, layout, strengths = square()

    def utilisation(bars):
        return float(resistance(section, bars, strengths).utilisation(np.array([400e3, moment, 0.3 * moment])))

    assert utilisation(layout.scaled(required_area(section, layout, utilisation))) == pytest.approx(1, abs=0.006)
