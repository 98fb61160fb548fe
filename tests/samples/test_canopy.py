"""The fuel-station canopy, from its file to its verdict."""

import pytest

import kantava
from tests.support.runs import SAMPLES, named


@pytest.fixture(scope="module")
def surveyed():
    return kantava.check(SAMPLES / "canopy.ifc")


def test_the_sheeting_brings_its_snow_to_all_four_columns(surveyed):
    assert [support.reactions_kN["snow 1"][2] for support in surveyed.supports] == pytest.approx([80] * 4, rel=0.01)


def test_the_soft_frame_has_a_structural_factor_above_one(surveyed):
    """Four cantilevers of 3 EI/L³ under 115 kN give 0.70 Hz."""
    [across] = {
        (c.values["n_1_Hz"], c.values["c_s_c_d"]) for c in surveyed.load_cases if c.values.get("direction_deg") == 90
    }
    assert across[0] == pytest.approx(0.70, rel=0.08)
    assert across[1] > 1.2


def test_every_combination_leans_and_the_accidents_are_there(surveyed):
    assert all(each.tilt_rad[1] > 0.08 / 6.9 - 0.005 for each in surveyed.combinations)
    accidents = [each for each in surveyed.combinations if each.limit_state == "accidental"]
    assert any(each.removed == [named(surveyed, "C1").global_id] for each in accidents)
    assert {"self-weight": 1, "finishes": 1, "snow 1": 0.4, "impact 1": 1} in [each.factors for each in accidents]


def test_the_struck_column_fails(surveyed):
    """500 kN at 0.5 m is twice the plastic moment of the column."""
    section = next(check for check in named(surveyed, "C1").checks if check.id == "steel.section")
    assert section.combination.startswith("ACC")
    assert section.utilisation > 1.9


def test_on_pinned_feet_it_is_a_mechanism():
    results = kantava.check(SAMPLES / "canopy.ifc", SAMPLES / "canopy-pinned.toml")
    moving = {element for each in results.findings if each.kind == "mechanism" for element in each.elements}
    assert results.verdict == "fail"
    assert {named(results, f"C{number}").global_id for number in range(1, 5)} <= moving
