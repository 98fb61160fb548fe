"""Doubt flows down the load path, and only down it."""

from dataclasses import replace

import pytest

from analysis.model.notes import Finding, UnknownForces, UnknownLoad
from samples.builder import Model
from tests.support.concrete import checked, force, studied
from verification.checks import Check, JointOutcome, Outcome, Verified
from verification.recording import Basis, record

WEIGHT = '[loads]\ngenerate = ["self-weight"]\n[[support]]\nselect = "IfcColumn"\nat = "foot"\ntype = "fixed"'


def two_bays():
    """Columns C, girders G across them at x = 0, 5 and 10, and a joist J in each bay."""
    model = Model("Floor")
    for i in range(3):
        for j in range(2):
            model.member("IfcColumn", f"C{i}{j}", (5 * i, 6 * j, 0), (5 * i, 6 * j, 3.2), "HEB200")
        model.member("IfcBeam", f"G{i}", (5 * i, 0.1, 3), (5 * i, 5.9, 3), "IPE400")
    for i in range(2):
        model.member("IfcBeam", f"J{i}", (5 * i + 0.01, 3, 3.1), (5 * i + 4.99, 3, 3.1), "IPE200")
    return model


@pytest.fixture(scope="module")
def floor(tmp_path_factory):
    return studied(tmp_path_factory.mktemp("floor"), two_bays(), WEIGHT)[1]


def index(study, name):
    return next(i for i, element in enumerate(study.solved.building.elements) if element.name == name)


def recorded(study, more, **changes):
    verified = replace(study.verified + more, **changes)
    return record(study.solved, verified, Basis("test", study.results.annex, "project")).results


def doubted(study, name):
    results = recorded(study, Verified(notes=(UnknownLoad("Something is missing.", (index(study, name),)),)))
    return {element.name for element in results.elements if element.status != "pass"}


@pytest.mark.parametrize(
    ("name", "carriers"),
    [("J0", {"G0", "G1", "C00", "C01", "C10", "C11"}), ("G1", {"C10", "C11"}), ("C10", set())],
)
def test_an_unknown_load_reaches_what_carries_it_and_nothing_else(floor, name, carriers):
    assert doubted(floor, name) == {name, *carriers}


def test_doubt_climbs_a_hanger(tmp_path):
    model = two_bays()
    for i in (1, 2):
        model.member("IfcMember", f"H{i}", (5 * i, 1.5, 1.9), (5 * i, 1.5, 2.8), "HEA100")
    model.member("IfcBeam", "M", (4.9, 1.5, 1.8), (10.1, 1.5, 1.8), "IPE200")
    study = studied(tmp_path, model, WEIGHT, '[[joint]]\nselect = "IfcMember"\ntype = "rigid"')[1]
    assert doubted(study, "M") == {"M", "H1", "H2", "G1", "G2", "C10", "C11", "C20", "C21"}


def test_every_bar_of_a_truss_carries_a_load_on_its_chord(tmp_path):
    model = Model("Truss")
    for x in (0, 12):
        model.member("IfcColumn", f"C{x}", (x, 0, 0), (x, 0, 5.1), "HEB200")
    model.member("IfcBeam", "top", (0.1, 0, 5), (11.9, 0, 5), "HEA140")
    model.member("IfcBeam", "bottom", (1.4, 0, 3.5), (10.6, 0, 3.5), "HEA120")
    for k in range(8):
        ends = [(1.5 * n, 0, 3.5 if n % 2 else 5) for n in (k, k + 1)]
        model.member("IfcMember", f"D{k}", *ends, "CFRHS80x80x4")
    study = studied(tmp_path, model, WEIGHT)[1]
    assert study.results.verdict == "pass"
    assert doubted(study, "top") == {element.name for element in study.results.elements}


def test_corbels_and_columns_are_no_better_verified_than_their_crane_runway(tmp_path):
    model = two_bays()
    for i in range(2):
        model.member("IfcBeam", f"K{i}", (5 * i, 0.1, 2), (5 * i, 0.7, 2), "IPE200")
    model.member("IfcBeam", "CRANE RUNWAY", (-0.1, 0.55, 2.25), (5.1, 0.55, 2.25), "IPE300")
    elements = checked(tmp_path, model, WEIGHT)
    assert {name for name, e in elements.items() if e.status != "pass"} == {"CRANE RUNWAY", "K0", "K1", "C00", "C10"}
    elements = checked(tmp_path, model, WEIGHT, force("IfcBeam, Name=/CRANE.*/", [0, 0, -10], at=0.5))
    assert {name for name, e in elements.items() if e.status != "pass"} == {"CRANE RUNWAY"}


def test_what_a_loose_beam_hangs_on_is_unverified(tmp_path):
    model = two_bays()
    model.member("IfcBeam", "loose", (10.01, 2, 3.1), (17, 2, 3.1), "IPE200")
    statuses = {name: e.status for name, e in checked(tmp_path, model, WEIGHT).items() if e.status != "pass"}
    assert statuses == {"loose": "fail", "G2": "unverified", "C20": "unverified", "C21": "unverified"}


def test_the_columns_under_a_slab_whose_middle_reaches_no_beam_do_not_pass(tmp_path):
    model = Model("Roofs")
    for name, x, side in (("large", 0, 30), ("small", 50, 6)):
        corners = [(x, 0), (x + side, 0), (x + side, side), (x, side)]
        for k, corner in enumerate(corners):
            model.member("IfcColumn", f"{name} {k}", (*corner, 0), (*corner, 3), "HEB600")
            model.member("IfcBeam", f"beam {name} {k}", (*corner, 2.5), (*corners[k - 1], 2.5), "HEB1000")
        model.plate(name, [(*corner, 3.1) for corner in corners], 0.2, "C30/37", "IfcSlab")
    elements = checked(tmp_path, model, WEIGHT)
    assert [elements[f"{name} {k}"].status for name in ("large", "small") for k in range(4)] == [
        *["unverified"] * 4,
        *["pass"] * 4,
    ]


@pytest.mark.parametrize(
    ("kind", "buckles", "status"),
    [(UnknownForces, False, "unverified"), (UnknownForces, True, "fail"), (UnknownLoad, False, "fail")],
)
def test_an_overload_fails_a_member_only_if_its_forces_are_known(floor, kind, buckles, status):
    girder = index(floor, "G1")
    overload = Check("steel.ltb", "clause", 3.0, "ULS 1", 0.0, {})
    notes = (kind("Why.", (girder,)), *[Finding("unstable", "error", "It buckles.", (girder,))] * buckles)
    results = recorded(floor, Verified((Outcome(girder, (overload,)),), notes=notes))
    assert next(element.status for element in results.elements if element.name == "G1") == status


@pytest.mark.parametrize(
    ("kind", "utilisation", "status"),
    [(UnknownForces, 3.0, "unverified"), (UnknownLoad, 3.0, "fail"), (UnknownLoad, 0.5, "unverified")],
)
def test_a_joint_shares_the_doubt_of_its_member(floor, kind, utilisation, status):
    frame = floor.solved.frame
    joint = JointOutcome(0, "modelled", "pinned", "", checks=(Check("joint", "clause", utilisation, "q", 0.0, {}),))
    note = kind("Why.", (frame.bars[frame.joints[0].bar].element,))
    assert recorded(floor, Verified(notes=(note,)), joints=(joint,)).joints[0].status == status


@pytest.mark.parametrize(("diverged", "status"), [("ULS 1", "unverified"), ("ULS 2", "fail")])
def test_an_overload_in_a_combination_that_converged_stands(floor, diverged, status):
    girder = index(floor, "G1")
    overload = Outcome(girder, (Check("steel.ltb", "clause", 3.0, "ULS 1", 0.0, {}),))
    results = recorded(floor, Verified((overload,), notes=(UnknownForces("Why.", (girder,), (diverged,)),)))
    assert next(element.status for element in results.elements if element.name == "G1") == status
