"""Faults planted in the sample hall, followed through the whole check."""

import ifcopenshell
import ifcopenshell.api.root
import ifcopenshell.util.selector
import ifcopenshell.util.unit
import pytest

import kantava
from tests.support.runs import SAMPLES

PROJECT = (SAMPLES / "portal-hall.toml").read_text(encoding="utf-8")
OWN_WEIGHT = PROJECT.replace("[loads]", '[loads]\ngenerate = ["self-weight"]')
QUICK = "\n[analysis]\ntry_other_joints = false\n"


@pytest.fixture
def hall():
    return ifcopenshell.open(SAMPLES / "portal-hall.ifc")


def checked(folder, model, project=OWN_WEIGHT):
    model.write(folder / "hall.ifc")
    (folder / "hall.toml").write_text(project + QUICK, encoding="utf-8")
    return kantava.check(folder / "hall.ifc")


def selected(model, query):
    return sorted(ifcopenshell.util.selector.filter_elements(model, query), key=lambda element: element.id())


def remove(model, query):
    for element in selected(model, query):
        ifcopenshell.api.root.remove_product(model, product=element)


def in_errors(results, *kinds):
    name = {element.global_id: element.name for element in results.elements}
    findings = [finding for finding in results.findings if finding.severity == "error" and finding.kind in kinds]
    return {name[element] for finding in findings for element in finding.elements}


def test_a_removed_column_fails_its_rafter(tmp_path, hall):
    remove(hall, "Name=C5")
    results = checked(tmp_path, hall)
    assert (results.verdict, len(results.supports)) == ("fail", 9)
    assert in_errors(results, "unsupported") - {"STRUT"} == {"R5"}


def test_a_purlin_lifted_clear_is_unsupported(tmp_path, hall):
    purlin = selected(hall, "Name=PURLIN")[6]
    place = purlin.ObjectPlacement.RelativePlacement
    x, y, z = place.Location.Coordinates
    place.Location = hall.createIfcCartesianPoint((x, y, z + 0.3 / ifcopenshell.util.unit.calculate_unit_scale(hall)))
    results = checked(tmp_path, hall)
    assert [finding.elements for finding in results.findings if finding.severity == "error"] == [[purlin.GlobalId]]
    lifted = next(element for element in results.elements if element.global_id == purlin.GlobalId)
    assert (lifted.status, lifted.analysed) == ("fail", False)


def test_without_its_bracing_the_pinned_hall_falls_along_its_length(tmp_path, hall):
    remove(hall, "Name=/.*BRACE.*/")
    results = checked(tmp_path, hall)
    assert results.verdict == "fail"
    assert in_errors(results, "mechanism", "unstable") >= {f"C{number}" for number in range(1, 11)}


def test_a_smaller_rafter_is_the_worst_member(tmp_path, hall):
    results = checked(tmp_path, hall, PROJECT + '\n[[member]]\nselect = "Name=R5"\nsection = "IPE270"\n')
    worst = max(results.elements, key=lambda element: element.utilisation or 0)
    assert (worst.name, worst.status) == ("R5", "fail")
