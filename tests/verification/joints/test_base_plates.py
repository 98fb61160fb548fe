"""Base plates under N, M and V."""

import math

import numpy as np
import pytest

from samples.builder import Model
from tests.support.joints import PINNED_FEET, X, Y, Z, check_of, column, known, point_load, rectangle, run

ANCHOR = 0.85 * 0.9 * 800 * 353 / 1.25e3
DESCRIBED = """
[[connection]]
select = "IfcColumn"
type = "base-plate"
plate = { thickness_mm = 50, width_mm = 340, depth_mm = 440 }
bolts = { diameter_mm = 24, gauge_mm = 200, rows_mm = [50, 390], embedment_mm = 500 }
plate_material = "S355"
anchor_grade = 8.8
"""


def mast(folder, force, plate=0.05, anchored=True, more=""):
    """An HEB 240, 4 m high, with a force at its top."""
    model = Model("Mast")
    column(model)
    if plate:
        rectangle(model, "BASE PLATE", -plate / 2 * Z, 0.44 * X, 0.34 * Y, plate)
    if plate and anchored:
        model.bolts([(x, y, 0) for x in (-0.17, 0.17) for y in (-0.1, 0.1)], -Z, 0.024, plate + 0.5)
    results = run(model, folder, point_load("C1", list(force), 1.0) + more)
    return known(results)[0]


def test_uplift_is_shared_by_all_the_anchors(tmp_path):
    joint = mast(tmp_path, (0, 0, 400))
    assert check_of(joint, "moment").utilisation == pytest.approx(400 / (4 * ANCHOR), rel=0.01)
    assert joint.status == "unverified"
    assert "anchorage_kN" in joint.reason


def test_a_stated_anchorage_is_checked(tmp_path):
    joint = mast(tmp_path, (0, 0, 400), more="[connections]\nanchorage_kN = 80\n")
    assert (joint.status, joint.utilisation) == ("fail", pytest.approx(400 / 320, rel=0.01))


@pytest.mark.parametrize("normal", [0, -100, 60])
def test_a_thin_plate_follows_table_6_7(tmp_path, normal):
    joint = mast(tmp_path, (10, 0, normal), plate=0.02)
    values = check_of(joint, "moment").values
    m = 50 - 0.8 * math.sqrt(2) * 10
    row = 2 * (70 + min(2 * m + 0.625 * 50, 100)) * 20**2 * 355 / (4 * m) / 1e3
    assert values["F_Rd_a_kN"] == pytest.approx(row / 2, rel=0.01)
    pressed, pulled = 0.1115, 0.17
    assert check_of(joint, "moment").utilisation == pytest.approx(
        (40 + normal * pressed) / (pressed + pulled) / row, rel=0.05
    )


def test_compression_bears_on_the_effective_area(tmp_path):
    joint = mast(tmp_path, (0, 0, -1500), plate=0.02)
    strength = 0.85 * 25 / 1.5
    c = 20 * math.sqrt(355 / (3 * strength))
    area = 2 * 340 * (17 + 2 * c) + (206 - 2 * c) * (10 + 2 * c)
    assert check_of(joint, "base-bearing").utilisation == pytest.approx(1500e3 / (strength * area), rel=0.01)
    assert joint.status == "fail"


def test_shear_is_taken_by_friction_and_the_anchors(tmp_path):
    values = check_of(mast(tmp_path, (2, 0, -500)), "base-shear").values
    assert values["V_Rd_kN"] == pytest.approx(0.2 * 500 + 4 * (0.44 - 0.0003 * 640) * 800 * 353 / 1.25e3, rel=0.01)


def test_a_plate_without_anchors_is_unverified(tmp_path):
    joint = mast(tmp_path, (5, 0, -100), anchored=False)
    assert (joint.status, joint.reason) == ("unverified", "The base plate's anchors are not modelled.")


def test_a_described_base_equals_the_modelled_one(tmp_path):
    modelled, described = mast(tmp_path, (8, 3, -50)), mast(tmp_path, (8, 3, -50), plate=0, more=DESCRIBED)
    assert modelled.joint_class == "semi-rigid"
    found = [(joint.S_j_ini_kNm_rad, joint.utilisation) for joint in (modelled, described)]
    assert np.allclose(*found, rtol=1e-3)


def test_a_brace_that_ends_at_the_foot_loads_the_base_plate(tmp_path):
    model = Model("Braced foot")
    column(model)
    column(model, "C2", 4.0)
    model.member("IfcMember", "D1", (0.3, 0, 0.3), (3.7, 0, 3.7), "CFRHS100*100*5")
    rectangle(model, "BASE PLATE", -0.01 * Z, 0.3 * X, 0.3 * Y, 0.02)
    model.bolts([(0, y, 0) for y in (-0.06, 0.06)], -Z, 0.024, 0.5)
    (joint,) = known(run(model, tmp_path, PINNED_FEET + point_load("C2", [-50, 0, 0], 1.0)))
    assert check_of(joint, "base-shear").values["V_Ed_kN"] == pytest.approx(50, rel=0.02)


def test_a_mast_on_one_line_of_anchors_is_in_doubt_and_does_not_buckle(tmp_path):
    model = Model("Mast")
    column(model)
    rectangle(model, "BASE PLATE", -0.004 * Z, 0.3 * X, 0.3 * Y, 0.008)
    model.bolts([(0, y, 0) for y in (-0.06, 0.06)], -Z, 0.012, 0.5)
    results = run(model, tmp_path, point_load("C1", [0, 0, -150], 1.0))
    assert results.verdict == "incomplete"
    assert "nominally pinned" in known(results)[0].reason
