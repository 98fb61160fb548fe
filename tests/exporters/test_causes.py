from exporters.causes import causes
from exporters.overview import headline
from tests.support.outputs import Beam, global_id, make_study, with_results


def edited(study, *changes):
    """The results with these changes to their first elements."""
    elements = study.results.model_dump()["elements"]
    for element, change in zip(elements, changes, strict=False):
        element.update(change)
    return with_results(study, elements=elements).results


def test_failures_come_first_and_the_worst_of_them_leads():
    beams = [Beam("B1", None), Beam("B2", 1.1), Beam("B3", 1.2), Beam("B4", 2.0, "IPE200"), Beam("B5", 0.9)]
    found = causes(make_study(beams, joint_utilisation=1.5).results)
    assert [(cause.kind, cause.rows, cause.joints) for cause in found] == [
        ("overloaded", (3,), ()),
        ("overloaded", (2, 1), ()),
        ("overloaded-joint", (), (0,)),
        ("unverified", (0,), ()),
    ]


def test_a_greater_deflection_does_not_hide_a_failure_in_strength():
    study = make_study([Beam("B1", 4.5), Beam("B2", 2.0)])
    (check,) = study.results.model_dump()["elements"][0]["checks"][:1]
    both = [{"deflection": 4.5, "steel.section": 1.2, "steel.shear": 0.9}, {"deflection": 2.0, "steel.section": 1.6}]
    changes = [{"checks": [check | {"id": key, "utilisation": value} for key, value in one.items()]} for one in both]
    (cause,) = causes(edited(study, *changes))
    assert cause.title.startswith("Deflection fails in 2")
    assert cause.description.endswith("Also failing: cross-section resistance 1.60.")


def test_reasons_that_differ_only_in_their_numbers_are_one_cause():
    reasons = ("A hole of 0.25 m.", "A hole of 1.5 m.", "It is timber.")
    results = edited(make_study([Beam("B", None)] * 3), *({"reason": reason} for reason in reasons))
    assert [cause.rows for cause in causes(results)] == [(0, 1), (2,)]


def test_the_plates_of_a_member_count_as_that_member():
    results = edited(make_study([Beam("flange", 1.5, "t10"), Beam("web", 1.5)]), {"part_of": global_id(1)})
    assert [cause.rows for cause in causes(results)] == [(1,)]
    assert headline(results) == "Of 1 load-bearing element, 1 failed and none went unverified."


def test_findings_are_causes_but_remarks_are_not():
    findings = [
        {"kind": kind, "severity": severity, "elements": [global_id(0)], "message": "So it is."}
        for kind, severity in (("missing-grade", "warning"), ("unsupported", "error"), ("note", "info"))
    ]
    found = causes(with_results(make_study([Beam("B1", 0.5)]), findings=findings).results)
    assert [(cause.severity, cause.title) for cause in found] == [
        ("fail", "Unsupported: B1"),
        ("warning", "Missing grade: B1"),
    ]


def test_the_headline_tells_of_an_error_that_fails_no_member():
    finding = {"kind": "unstable", "severity": "error", "elements": [], "message": "The frame sways."}
    results = with_results(make_study([Beam("B1", 0.5)]), findings=[finding], verdict="fail").results
    assert headline(results).endswith("The model has 1 error.")


def test_long_names_give_way_to_a_count():
    (cause,) = causes(make_study([Beam(f"Structural Framing: UB406x178x60: {n}", None) for n in range(2)]).results)
    assert cause.title == "Unverified: 2 elements"
