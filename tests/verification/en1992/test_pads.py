import math

import pytest

from analysis.sections import rectangle
from samples.builder import Model
from tests.support.concrete import (
    FIXED_FOOT,
    NO_LOADS,
    assert_can_be_followed,
    checked,
    force,
    line_load,
    near,
    studied,
)
from tests.support.runs import check_of
from verification.en1992.pads.check import THIN, UNKNOWN_FRICTION, UNKNOWN_GROUND

GROUND = "[pads]\nallowable_kN_m2 = 100\nfriction = 0.5\n"
WEIGHT = 1.6**2 * 0.4 * 25


def post(load, *ground, action="permanent", pad=(0, 0, 0), **model_keys):
    model = Model("Post", **model_keys)
    model.member("IfcColumn", "C1", (0, 0, 0), (0, 0, 3), "HEB300")
    if pad:
        model.pad("F1", pad, 1.6, 0.4)
    settings = "[analysis]\norder = 1\nimperfections = false\n"
    return model, *ground, settings, NO_LOADS, FIXED_FOOT, force("IfcColumn", load, action=action)


def test_the_pressure_acts_on_the_effective_area(tmp_path):
    pad = checked(tmp_path, *post((5, 3, -150), GROUND))["F1"]
    V = 150 + WEIGHT
    pressure = V / ((1.6 - 2 * 5 * 3.4 / V) * (1.6 - 2 * 3 * 3.4 / V))
    assert (pad.status, check_of(pad, "pad.bearing").utilisation) == ("pass", near(pressure / 100))
    found = check_of(pad, "pad.bearing").values
    assert (found["h_m"], abs(found["M_L_top_kNm"]) + abs(found["M_B_top_kNm"])) == near((0.4, (5 + 3) * 3))


def test_a_column_off_the_middle_of_its_pad_adds_to_the_eccentricity(tmp_path):
    with_load, against = (checked(tmp_path, *post((5, 0, -150), GROUND, pad=(x, 0, 0)))["F1"] for x in (-0.2, 0.2))
    V = 150 + WEIGHT
    for pad, moment in ((with_load, 17 + 30), (against, 17 - 30)):
        assert check_of(pad, "pad.bearing").values["p_kN_m2"] == near(V / 1.6 / (1.6 - 2 * abs(moment) / V))


@pytest.mark.parametrize(
    ("load", "name", "utilisation"),
    [
        ((0, 0, -300), "pad.bearing", (300 + 1.35 * WEIGHT) / 1.6**2 / 100),
        ((10, 0, -10), "pad.overturning", 10 * 3.4 / (0.8 * (10 + 0.9 * WEIGHT))),
        ((20, 0, -10), "pad.sliding", 20 / (0.5 * (10 + 0.9 * WEIGHT) / 1.1)),
        ((0, 0, 30), "pad.uplift", 30 / (0.9 * WEIGHT)),
    ],
)
def test_each_way_of_failing_fails(tmp_path, load, name, utilisation):
    pad = checked(tmp_path, *post(load, GROUND, action="design"))["F1"]
    assert (pad.status, check_of(pad, name).utilisation) == ("fail", near(utilisation))


def test_a_pad_that_tips_over_does_not_pass_its_bearing_check(tmp_path):
    pad = checked(tmp_path, *post((10, 0, -10), GROUND))["F1"]
    assert check_of(pad, "pad.bearing").utilisation > 1


@pytest.mark.parametrize("load", [50, 900])
def test_guessed_ground_gives_neither_a_pass_nor_a_failure(tmp_path, load):
    results = studied(tmp_path, *post((0, 0, -load)))[1].results
    pad = next(element for element in results.elements if element.name == "F1")
    assert (pad.status, pad.reason, results.verdict) == ("unverified", UNKNOWN_GROUND, "incomplete")
    assert any(finding.kind == "pad-on-assumed-ground" for finding in results.findings) == (load == 900)


def test_guessed_friction_fails_nothing(tmp_path):
    model, *project, _ = post((0, 0, 0), "[pads]\nallowable_kN_m2 = 200\n")
    pad = checked(tmp_path, model, *project, force("IfcColumn", (15, 0, -5), at=0.02))["F1"]
    assert (pad.status, pad.reason) == ("unverified", UNKNOWN_FRICTION)


def test_a_missing_pad_gets_a_size_and_holds_nothing_back(tmp_path):
    """A pad of 1.3 m presses 150 / 1.69 + 25 x 0.325 = 96.9 kN/m², and one of 1.2 m presses 111.7."""
    results = studied(tmp_path, *post((0, 0, -150), GROUND, pad=None))[1].results
    finding = next(finding for finding in results.findings if finding.kind == "pad-size")
    assert results.verdict == "pass"
    assert "1.3 m under 1 (C1)" in finding.message


def test_a_pedestal_passes_its_load_to_the_pad_below(tmp_path):
    model, *project = post((0, 0, -150), GROUND, pad=None)
    model.pad("pedestal", (0, 0, 0), 0.5, 0.6)
    model.pad("F1", (0, 0, -0.6), 1.6, 0.4)
    pressure = check_of(checked(tmp_path, model, *project)["F1"], "pad.bearing").values["p_kN_m2"]
    assert pressure == near((150 + WEIGHT + 0.25 * 0.6 * 25) / 1.6**2)


@pytest.mark.parametrize(("share", "reason"), [(0.97, None), (1.03, THIN)])
def test_a_pad_that_needs_its_rebars_against_punching_does_not_pass(tmp_path, share, reason):
    """(6.48) to (6.50) with vmin, k = 2 and d = 140 mm. In so wide a pad the perimeter at 2 d governs."""
    perimeter, inside = 1.2 + 2 * math.pi * 0.28, 0.09 + 1.2 * 0.28 + math.pi * 0.28**2
    V = 35 * 2**1.5 * 30**0.5 * perimeter * 0.14 / (1 - inside / 9)
    model, *project = post((0, 0, -share * V), GROUND + "overburden_kN_m2 = 10", action="design", pad=None)
    model.pad("F1", (0, 0, 0), 3, 0.2)
    results = studied(tmp_path, model, *project)[1].results
    assert next(element for element in results.elements if element.name == "F1").reason == reason
    assert any(finding.kind == "pad-reinforcement-not-checked" for finding in results.findings)


def test_a_pile_cap_is_not_checked_as_a_pad(tmp_path):
    model, *project = post((0, 0, -900), GROUND)
    model.member("IfcPile", "P1", (0, 0, -8), (0, 0, -0.4), rectangle(0.3, 0.3), "C40/50")
    results = studied(tmp_path, model, *project)[1].results
    assert results.verdict != "fail"
    assert any(finding.kind == "foundation-not-checked" for finding in results.findings)


@pytest.mark.parametrize(
    "load", [(2, 1, 5), (0, 0, -150), (10, 0, -10), (2, 0, 60)], ids=["light", "plain", "tips", "lifts"]
)
def test_every_number_can_be_followed(tmp_path, load):
    assert_can_be_followed(tmp_path, *post(load, GROUND + "overburden_kN_m2 = 10"))


def test_sliding_and_uplift_have_their_lines_though_nothing_pushes_or_lifts(tmp_path):
    outcomes = studied(tmp_path, *post((0, 0, -100), GROUND, action="design"))[1].verified.outcomes
    checks = {check.id: check for outcome in outcomes for check in outcome.checks}
    assert [step.key for step in checks["pad.sliding"].steps][-2:] == ["R_d_kN", "utilisation"]
    assert [step.key for step in checks["pad.uplift"].steps][-2:] == ["N_up_kN", "utilisation"]
    assert checks["pad.sliding"].values["R_d_kN"] == near(0.5 * (100 + 0.9 * WEIGHT) / 1.1)


FIRST_ORDER = "[analysis]\norder = 1\nimperfections = false\n"


@pytest.mark.parametrize("heading", [(1, 0), (-0.6, 0.8)])
def test_a_cantilever_lifts_its_back_pad_with_the_upper_factor_and_its_span_holds_it_with_the_lower(tmp_path, heading):
    model, (x, y) = Model("Cantilever"), heading
    model.member("IfcBeam", "B", (0, 0, 3), (8.1 * x, 8.1 * y, 3), "HEB400")
    for name, at in (("BACK", 0), ("FRONT", 4.1)):
        model.member("IfcColumn", "C", (at * x, at * y, 0), (at * x, at * y, 3), "HEB200", up=(x, y, 0))
        model.pad(name, (at * x, at * y, 0), 0.8, 0.3)
    pinned = '[[joint]]\nselect = "IfcBeam"\nto = "IfcColumn"\ntype = "pinned"\n'
    load = line_load("IfcBeam", (0, 0, -25), "permanent")
    pads = checked(tmp_path, model, "[pads]\nallowable_kN_m2 = 900", FIRST_ORDER, NO_LOADS, FIXED_FOOT, pinned, load)
    lift = 25 / 2 * (1.1 * 4**2 - 0.9 * 4.1**2) / 4.1
    assert check_of(pads["BACK"], "pad.uplift").utilisation == pytest.approx(lift / (0.9 * 0.8**2 * 0.3 * 25), rel=0.01)
    assert (pads["BACK"].status, pads["FRONT"].status) == ("fail", "pass")


def test_one_arm_of_a_balanced_post_tips_its_pad(tmp_path):
    model = Model("Post")
    model.member("IfcColumn", "C1", (0, 0, 0), (0, 0, 3), "HEB300")
    model.member("IfcBeam", "B", (-4, 0, 3), (4, 0, 3), "HEB300")
    model.pad("F1", (0, 0, 0), 1.6, 0.4)
    rigid = '[[joint]]\nselect = "IfcBeam"\nto = "IfcColumn"\ntype = "rigid"\n'
    loads = (force("IfcBeam", (0, 0, -50), at, "permanent") for at in (0.0, 1.0))
    project = model, GROUND, FIRST_ORDER, NO_LOADS, FIXED_FOOT, rigid, *loads
    e = (1.1 - 0.9) * 50 * 4 / ((1.1 + 0.9) * 50 + 0.9 * WEIGHT)
    assert check_of(checked(tmp_path, *project)["F1"], "pad.overturning").utilisation == near(e / 0.8)
    assert_can_be_followed(tmp_path, *project)
