"""The three-hinged hall generates the loads of Purkunen's thesis."""

import pytest

import kantava
from tests.support.runs import SAMPLES, named


@pytest.fixture(scope="module")
def results():
    return kantava.check(SAMPLES / "three-hinged-frame.ifc", SAMPLES / "three-hinged-frame-ideal.toml")


def test_the_snow_and_the_wall_pressures(results):
    cases = {case.name: case for case in results.load_cases}
    assert -cases["snow 1"].applied_kN[2] / (11 * 18.4) == pytest.approx(2.2, rel=1e-3)
    wind = cases["wind 1"].values
    assert [wind[key] for key in ("q_p_kN_m2", "c_pe_D", "c_pe_E")] == pytest.approx([0.597, 0.76, -0.41], abs=0.005)


def test_the_knee_moment_of_the_middle_frame(results):
    """The thesis has 227.5 kNm, but does not publish the layout of its wind zones."""
    section = next(check for check in named(results, "C6").checks if check.id == "steel.section")
    assert 215 <= abs(section.values["M_y_Ed_kNm"]) <= 245
