"""The rules of the statuses, each on a beam that would otherwise pass."""

import math
from dataclasses import replace

import pytest

from analysis.model.notes import Finding, Unverified
from kantava.inputs import Request
from kantava.pipeline import run
from tests.support.runs import beam
from verification.checks import Check, JointOutcome, Outcome, Verified
from verification.recording import Basis, record


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return run(Request([beam(tmp_path_factory.mktemp("beam"))]))[1]


def made(check_id, utilisation):
    return Check(check_id, "clause", utilisation, "q", 0.0, {})


def recorded(study, verified):
    return record(study.solved, verified, Basis("test", study.results.annex, "project")).results


@pytest.mark.parametrize(
    ("more", "status", "verdict"),
    [
        (Verified(), "pass", "pass"),
        (Verified((Outcome(0, (made("steel.ltb", 1.0),)),)), "pass", "pass"),
        (Verified((Outcome(0, (made("steel.ltb", 1.000001),)),)), "fail", "fail"),
        (Verified((Outcome(0, (made("deflection", math.inf),)),)), "fail", "fail"),
        (Verified((Outcome(0, unverified=("Not covered.",)),)), "unverified", "incomplete"),
        (Verified((Outcome(0, (made("steel.ltb", 2),), ("Not covered.",)),)), "fail", "fail"),
        (Verified(notes=(Unverified("Not covered.", (0,)),)), "unverified", "incomplete"),
        (Verified(notes=(Unverified("A load went nowhere.", ()),)), "pass", "incomplete"),
        (Verified(notes=(Finding("mechanism", "error", "It moves.", (0,)),)), "fail", "fail"),
        (Verified(notes=(Finding("near-miss", "warning", "Look.", (0,)),)), "pass", "pass"),
    ],
)
def test_status_and_verdict(study, more, status, verdict):
    results = recorded(study, study.verified + more)
    (element,) = results.elements
    assert (element.status, results.verdict) == (status, verdict)
    assert (element.utilisation > 1) == any(check.utilisation > 1 for o in more.outcomes for check in o.checks)


def test_deflection_alone_is_no_ground_for_a_pass(study):
    assert recorded(study, Verified((Outcome(0, (made("deflection", 0.5),)),))).elements[0].status == "unverified"


@pytest.mark.parametrize(
    ("found", "verdict"),
    [({}, "pass"), ({"unverified": ("No.",)}, "incomplete"), ({"checks": (made("joint", 2),)}, "fail")],
)
def test_only_a_joint_with_known_parts_counts_towards_the_verdict(study, found, verdict):
    results = recorded(study, replace(study.verified, joints=(JointOutcome(0, "assumed", "pinned", "", **found),)))
    assert (results.verdict, results.elements[0].status) == (verdict, "pass")


def test_a_utilisation_that_is_no_number_cannot_be_recorded():
    with pytest.raises(ValueError, match="not a number"):
        made("steel.ltb", math.nan)
