"""Wind and snow"""

import math

import pytest

from analysis.actions.snow.coefficients import drift_length, mu_1, mu_w
from analysis.actions.wind.coefficients import external
from analysis.actions.wind.profile import WindProfile
from analysis.actions.wind.structural_factor import admittance, structural_factor
from tests.support.actions import annex
from tests.validation.figures import assert_agree, figures

STEEL_BUILDINGS = "Steel Buildings in Europe"
FINNISH_PRESSURES = {
    2: (0.78, 0.52, 0.39, 0.35, 0.32),
    5: (0.96, 0.65, 0.53, 0.35, 0.32),
    10: (1.09, 0.76, 0.65, 0.47, 0.32),
    20: (1.24, 0.88, 0.77, 0.60, 0.45),
    40: (1.40, 1.01, 0.91, 0.74, 0.60),
}


def finnish_peak_pressures():
    rows = [
        (
            f"qp at {z} m, terrain {terrain}, kN/m²",
            value,
            WindProfile(annex().wind, 21, terrain).q_p(z) / 1e3,
            0.006 / value,
        )
        for z, values in FINNISH_PRESSURES.items()
        for terrain, value in zip(("0", "I", "II", "III", "IV"), values, strict=True)
    ]
    return figures("Peak velocity pressure in Finland", "RIL 201-1-2017, as reproduced by Purkunen (2021)", *rows)


def w1():
    town, suburb = (WindProfile(annex("EN").wind, 26, terrain) for terrain in ("IV", "III"))
    return figures(
        "W1a Peak velocity pressure below zmin",
        "studylib.net/doc/25969297",
        ("kr", 0.234, town.k_r),
        ("cr", 0.54, town.c_r(9)),
        ("Iv", 0.434, town.I_v(9)),
        ("qp, kN/m²", 0.497, town.q_p(9) / 1e3),
    ) + figures("W1b Roughness", f"{STEEL_BUILDINGS}, SSB03", ("kr", 0.215, suburb.k_r), ("cr", 0.706, suburb.c_r(8)))


def w2():
    wind = WindProfile(annex("EN").wind, 26, "III")
    factor = structural_factor(wind, z_s=21, h=35, b=10, n_1=3.1, delta=0.0503)
    return figures(
        "W2 Resonance by Annex B",
        f"{STEEL_BUILDINGS}, MSB03",
        ("vm, m/s", 23.8, wind.v_m(21)),
        ("L, m", 75.9, factor.L),
        ("SL", 0.0302, factor.S_L),
        ("Rh", 0.0465, admittance(4.6 * 35 * 3.1 / wind.v_m(21))),
        ("Rb", 0.153, admittance(4.6 * 10 * 3.1 / wind.v_m(21))),
        ("R²", 0.0211, factor.R_2),
    )


def canopy_structural_factor():
    wind = WindProfile(annex().wind, 21, "II")
    factor = structural_factor(wind, z_s=6.7, h=6.7, b=10, n_1=1.0, delta=0.05)
    return figures(
        "Structural factor of a soft canopy",
        "separate recomputation of Ängeslevä's canopy",
        ("vm, m/s", 19.54, wind.v_m(6.7)),
        ("Iv", 0.204, wind.I_v(6.7)),
        ("L, m", 51.3, factor.L),
        ("B²", 0.693, factor.B_2),
        ("R²", 1.025, factor.R_2),
        ("kp", 3.675, factor.k_p),
        ("cs·cd", 1.221, factor.c_s_c_d, 0.002),
    )


def hall_walls():
    return figures(
        "Wind on the three-hinged hall",
        "Purkunen (2021)",
        ("qp at 7.4 m, kN/m²", 0.594, WindProfile(annex().wind, 21, "II").q_p(7.4) / 1e3),
        ("cpe of wall D", 0.76, external("wall", "D", 7.4 / 11)[0]),
        ("cpe of wall E", -0.41, external("wall", "E", 7.4 / 11)[0]),
    )


def sn1():
    values = annex("EN").snow

    def at_step(h, most):
        return mu_w(b_1=40, b_2=10, h=h, gamma=1e3 * values.weight_kN_m3, s_k=650, limits=(values.mu_w_min, most))

    return figures(
        "SN1 Snow on a duopitch roof and at a step",
        f"{STEEL_BUILDINGS}, SSB03",
        ("Undrifted, kN/m²", 0.52, 0.65 * mu_1(8.5)),
        ("μw at the ridge, before its limit", 8.3, at_step(3.0, math.inf)),
        ("μw at the eaves, before its limit", 5.9, at_step(4.25, math.inf)),
        ("Peak, kN/m²", 2.60, 0.65 * at_step(3.0, values.mu_w_max[-1][1])),
        ("Drift length at the ridge, m", 6.0, drift_length(3.0, values.drift_length_m)),
        ("Drift length at the eaves, m", 8.5, drift_length(4.25, values.drift_length_m)),
    )


EXAMPLES = (finnish_peak_pressures, w1, w2, canopy_structural_factor, hall_walls, sn1)


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    assert_agree(example())
