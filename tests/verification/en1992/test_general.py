import math
from dataclasses import astuple

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, minimize_scalar

from analysis.sections import rectangle
from tests.support.columns import FI, isolated
from verification.en1992.columns.general import general
from verification.en1992.columns.model import Column, ColumnLoading
from verification.en1992.equations.materials import design_strengths
from verification.en1992.rebars import RebarLayout, group_rebars
from verification.en1992.resistance import resistance
from verification.en1992.settings import RebarGroup

SECTION = rectangle(0.38, 0.38)
BARS = RebarLayout(group_rebars(SECTION, RebarGroup(8, 0.025), 0.038), 500e6)
STRENGTHS = design_strengths(40e6, FI)


def column(l_0, N, moments, **more):
    return isolated(SECTION, STRENGTHS, l_0, N, moments, **more)


@pytest.mark.parametrize("creep", [0, 1.5])
def test_a_low_load_gives_the_secant_formula(creep):
    EI = 1.05 * float(STRENGTHS.E_cd) / (1 + creep) * SECTION.Iy + 200e9 * 8 * math.pi * 0.025**2 / 4 * 0.152**2
    N, M = 20e3, 200
    l_0 = math.pi * math.sqrt(0.4 * EI / N)
    found = general(column(l_0, N, (M, M), creep=creep, theta_0=0), BARS)
    assert found.span.array[0, 0] == pytest.approx(M / math.cos(math.pi / 2 * math.sqrt(0.4)), rel=0.01)


@pytest.mark.parametrize(("N", "M"), [(100e3, 250e3), (550e3, 300e3), (2500e3, 200e3)])
def test_zero_slenderness_gives_the_resistance_of_the_section(N, M):
    collapse = general(column(0.01, N, (M, M)), BARS).collapse
    section = resistance(SECTION, BARS, STRENGTHS).utilisation(np.array([N, M, 0]))
    assert collapse.cause == "material"
    assert 1 / collapse.factor == pytest.approx(section, rel=0.02)


def test_the_result_converges_as_the_column_is_divided_more_finely():
    mast = column(13.08, 550e3, (150e3, 0), sway=True, creep=1.5)
    coarse, usual, fine, finest = (general(mast, BARS, intervals).span.array[0, 0] for intervals in (4, 20, 40, 160))
    assert abs(fine - finest) < abs(usual - finest) < abs(coarse - finest)
    assert usual == pytest.approx(finest, rel=0.002)


def test_a_very_slender_column_loses_its_stability_far_below_its_strength():
    found = general(column(25, 550e3, (20e3, 20e3), creep=1.5), BARS)
    assert found.collapse.cause == "stability"
    assert found.collapse.factor < 1


def test_the_first_case_to_collapse_is_found_though_another_looks_worse_under_its_design_load():
    bent, pressed = column(13, 50e3, (200e3, 200e3), creep=1.5), column(13, 1250e3, (5e3, 5e3), creep=1.5)
    parts = zip(astuple(bent.loading), astuple(pressed.loading), strict=True)
    loading = ColumnLoading(*(np.concatenate(pair, axis=-1) for pair in parts))
    both = general(Column(SECTION, STRENGTHS, bent.lengths, loading, bent.phi_ef, bent.theta_0, bent.settings), BARS)
    alone = [general(case, BARS) for case in (bent, pressed)]
    assert alone[0].span.array[0, 0] > 1.5 * alone[1].span.array[0, 0]
    assert alone[0].collapse.factor > alone[1].collapse.factor
    assert (both.collapse.case, both.collapse.factor) == ((0, 1), pytest.approx(alone[1].collapse.factor, rel=0.003))


def fibre_curve(N, creep):
    """M and κ of the mast's section, by strips and root finding."""
    z, bars = (np.arange(200) + 0.5) / 200 * 0.38 - 0.19, np.array([-0.152, 0.152])
    f_cd, peak = 0.85 * 40e6 / 1.5, 0.7 * 48**0.31 / 1000
    k = 1.05 * 22e9 * 4.8**0.3 / 1.2 * peak / f_cd

    def forces(top, kappa):
        eta = np.maximum(top - kappa * (0.19 - z), 0) / peak / (1 + creep)
        concrete = f_cd * (k * eta - eta**2) / (1 + (k - 2) * eta) * 0.38**2 / 200
        steel = np.clip(200e9 * (top - kappa * (0.19 - bars)), -500e6 / 1.15, 500e6 / 1.15) * math.pi * 0.025**2
        return concrete.sum() + steel.sum(), concrete @ z + steel @ bars

    kappas = np.linspace(0, 0.03, 120)
    tops = [brentq(lambda top, kappa=kappa: forces(top, kappa)[0] - N, 0, 0.008) for kappa in kappas]
    return [forces(top, kappa)[1] for top, kappa in zip(tops, kappas, strict=True)], kappas


def test_the_mast_collapses_where_shooting_from_its_foot_says():
    collapse = general(column(13.08, 550e3, (150e3, 0), sway=True, creep=1.5), BARS).collapse
    N = 550e3 * collapse.factor
    moments, kappas = fibre_curve(N, 1.5)

    def first_order_moment(at_foot):
        """M'' = -N κ(M) from the foot, where M' is the first-order shear, to a moment of zero at the top."""

        def at_top(M_0):
            def slope(_, state):
                return state[1], -N * np.interp(state[0], moments, kappas)

            return solve_ivp(slope, (0, 6.54), (at_foot, -M_0 / 6.54), rtol=1e-6).y[0, -1]

        return brentq(at_top, 0, at_foot, xtol=10)

    best = minimize_scalar(lambda M: -first_order_moment(M), bounds=(2e5, max(moments)), options={"xatol": 200})
    assert -best.fun == pytest.approx(collapse.factor * (150e3 + 550e3 * 13.08 / 400), rel=0.015)
