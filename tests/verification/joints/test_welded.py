"""Beams and hollow braces welded to a flange."""

import math

import numpy as np
import pytest

from samples.builder import Model
from tests.support.joints import (
    FIXED_FEET,
    LEVEL,
    X,
    Y,
    Z,
    cantilever,
    check_of,
    column,
    known,
    point_load,
    rectangle,
    run,
)

TIP = FIXED_FEET + point_load("B1", [0, 0, -30], 1.0)
WELDED = '[[connection]]\nselect = "IfcElement, Name={}"\ntype = "welded"\n'
LEVER, SHEAR_AREA = 300 - 10.7, 3323


def test_bare_members_are_not_taken_as_welded(tmp_path):
    assert not known(run(cantilever(gap=0.0), tmp_path, TIP))


def test_stiffeners_in_line_show_a_welded_joint_whose_panel_alone_deforms(tmp_path):
    model = cantilever(gap=0.0)
    for z in (-1, 1):
        for y in (-1, 1):
            rectangle(
                model, "STIFFENER", np.array([0, y * 0.0625, LEVEL + z * LEVER / 2e3]), 0.206 * X, 0.115 * Y, 0.012
            )
    (joint,) = known(run(model, tmp_path, TIP))
    assert (joint.description, len(joint.parts)) == ("beam welded to a stiffened flange", 4)
    assert joint.S_j_ini_kNm_rad == pytest.approx(210e3 * 0.38 * SHEAR_AREA * LEVER / 1e6, rel=2e-3)


def test_an_unstiffened_flange_works_over_its_effective_width(tmp_path):
    (joint,) = known(run(cantilever(post="HEA160"), tmp_path, TIP + WELDED.format("B1")))
    width = 6 + 2 * 15 + 7 * (9 / 10.7) * 9
    assert check_of(joint, "flange-width").utilisation == pytest.approx(355 / 490 * 150 / width, rel=1e-3)
    assert joint.status == "fail"


def knee_brace(folder, more=""):
    """A tube at 45° from a column to the beam that it props, all in one assembly."""
    model, along = Model("Knee brace"), (X + Z) / math.sqrt(2)
    post = column(model, section="CFRHS200*200*10", height=LEVEL + 0.1)
    beam = model.member("IfcBeam", "B1", (0.1, 0, LEVEL), (3, 0, LEVEL), "HEA200")
    low = np.array([0, 0, LEVEL - 1])
    cuts = {"start_cut": (0.1 * X, -X), "end_cut": ((LEVEL - 0.095) * Z, Z)}
    brace = model.member("IfcMember", "K1", low, low + math.sqrt(2) * along, "CFRHS120*120*6", **cuts)
    model.assembly("FRAME", [post, beam, brace])
    pinned = '[[joint]]\nselect = "IfcBeam + IfcMember"\ntype = "pinned"\n'
    lift = point_load("B1", [0, 0, 150 / math.sqrt(2) / 3], 1.0)
    (joint,) = known(run(model, folder, FIXED_FEET + pinned + lift + more))
    return joint


def test_a_hollow_brace_pulls_on_the_effective_width(tmp_path):
    joint = knee_brace(tmp_path, "[connections]\nthroat_mm = 4\n")
    pull, width = joint.forces["N_max"].N_kN, 6.5 + 2 * 18 + 7 * 10
    assert pull == pytest.approx(150, rel=0.03)
    assert check_of(joint, "brace").utilisation == pytest.approx(pull * 1e3 / (2 * 355 * 6 * width), rel=0.01)
    across, along = pull * 1e3 / math.sqrt(2) / (2 * width), pull * 1e3 / math.sqrt(2) / (2 * 120 * math.sqrt(2))
    needed = math.sqrt(2 * across**2 + 3 * along**2) * 0.9 * 1.25 / 490
    assert check_of(joint, "weld").utilisation == pytest.approx(needed / 4, rel=0.01)


def test_the_welds_on_an_unstiffened_flange_must_match_the_beam_flange(tmp_path):
    (joint,) = known(run(cantilever(), tmp_path, TIP + WELDED.format("B1") + "throat_mm = 4\n"))
    needed = 10.7 * 355 * 0.9 * 1.25 / (math.sqrt(2) * 490)
    assert check_of(joint, "flange-throat").utilisation == pytest.approx(needed / 4, rel=1e-3)
