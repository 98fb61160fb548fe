"""Sound buildings of less usual kinds raise no alarm, and are read as an engineer would read them."""

import math
from itertools import pairwise, product

import numpy as np
import pytest

from kantava import check
from samples.builder import Model
from tests.support.runs import check_of

OWN_WEIGHT = '[loads]\ngenerate = ["self-weight"]\n'
TUBE = "CFSHS120x120x5"


def checked(folder, model, project=OWN_WEIGHT):
    (folder / "model.toml").write_text(project)
    return check(model.save(folder / "model.ifc"))


def called(results, name):
    return [element for element in results.elements if element.name == name]


def kinds(results):
    return {finding.kind for finding in results.findings if finding.severity != "info"}


def test_corbels_carry_crane_beams_that_are_stiffer_than_they_are(tmp_path):
    model = Model("Runway")
    for y in (0, 6, 12):
        model.member("IfcColumn", "C", (0, y, 0), (0, y, 7), "HEA400")
        model.member("IfcBeam", "CORBEL", (0.195, y, 5.5), (0.9, y, 5.5), "HEA300")
    for y in (0, 6):
        model.member("IfcBeam", "RUNWAY", (0.7, y + 0.005, 5.84), (0.7, y + 5.995, 5.84), "HEA400")
    statuses = {(element.name, element.status) for element in checked(tmp_path, model).elements}
    assert statuses == {("C", "unverified"), ("CORBEL", "unverified"), ("RUNWAY", "unverified")}


def test_the_rods_in_a_steep_roof_are_bracing_and_make_no_chords(tmp_path):
    model = Model("Arches")
    knees = [(12 - 12 * math.cos(turn), 7 * math.sin(turn)) for turn in np.linspace(0, math.pi, 11)]
    for (x, z), (far_x, far_z) in pairwise(knees):
        for y in (0, 5):
            model.member("IfcBeam", "ARCH", (x, y, z), (far_x, y, far_z), "IPE450", up=(z - far_z, 0, far_x - x))
            model.member("IfcMember", "ROD", (x, y, z), (far_x, 5 - y, far_z), "D20")
    for x, z in knees[1:-1]:
        model.member("IfcBeam", "STRUT", (x, 0, z), (x, 5, z), TUBE)
    results = checked(tmp_path, model)
    assert {element.role for element in called(results, "ROD")} == {"brace"}
    assert results.verdict == "pass"
    assert "depends-on-joints" not in kinds(results)  # pinned at every knee, it would be no frame at all


def test_the_chords_of_a_space_truss_buckle_between_its_nodes(tmp_path):
    model, bays, bay = Model("Space truss"), 3, 2.5
    for i, j in product(range(bays + 1), range(bays)):
        model.member("IfcMember", "TOP", (i * bay, j * bay, 7), (i * bay, (j + 1) * bay, 7), "CHS88.9x4")
        model.member("IfcMember", "TOP", (j * bay, i * bay, 7), ((j + 1) * bay, i * bay, 7), "CHS88.9x4")
    for i, j in product(range(bays), repeat=2):
        apex = np.array([(i + 0.5) * bay, (j + 0.5) * bay, 5.5])
        for x, y in product((i, i + 1), (j, j + 1)):
            model.member("IfcMember", "WEB", apex, (x * bay, y * bay, 7), "CHS76.1x4")
        for step in np.eye(3)[:2][[i < bays - 1, j < bays - 1]]:
            model.member("IfcMember", "BOTTOM", apex, apex + bay * step, "CHS88.9x4")
        if i != 1 != j:
            model.member("IfcColumn", "C", apex * (1, 1, 0), apex, "CHS323.9x10")
    found = [c for top in called(checked(tmp_path, model), "TOP") for c in top.checks if c.id == "steel.buckling"]
    assert max(each.values[f"L_cr_{axis}_m"] for each in found for axis in "yz") == pytest.approx(bay, rel=0.05)


def braced_at_its_ends():
    """Three frames across; only the outer ones have a diagonal, and nothing is modelled on the roof."""
    model = Model("Shed")
    for x in (0, 5, 10):
        for y in (0, 6):
            model.member("IfcColumn", "C", (x, y, 0), (x, y, 4), "HEA160")
        model.member("IfcBeam", "B", (x, 0, 4), (x, 6, 4), "IPE270")
    for x, y in product((0, 5), (0, 6)):
        model.member("IfcBeam", "EAVES", (x, y, 4), (x + 5, y, 4), "IPE200")
    for start, end in [((x, 0, 0), (x, 6, 4)) for x in (0, 10)] + [((0, y, 0), (5, y, 4)) for y in (0, 6)]:
        model.member("IfcMember", "BRACE", start, end, TUBE)
    return model


def test_a_deck_that_the_project_vouches_for_takes_the_wind_to_the_braced_bays(tmp_path):
    push = '[loads]\ngenerate = []\n[[load]]\naction = "design"\nselect = "IfcBeam, Name=B"\nline_kN_m = [0, -2, 0]\n'
    assert "sway" in kinds(checked(tmp_path, braced_at_its_ends(), push))
    results = checked(tmp_path, braced_at_its_ends(), push + '[[member]]\nselect = "IfcBeam"\ndiaphragm = true\n')
    assert "sway" not in kinds(results)
    forces = [check_of(brace, "steel.section").values["N_Ed_kN"] for brace in called(results, "BRACE")[:2]]
    assert np.abs(forces) == pytest.approx(3 * 2 * 6 / 2 * math.hypot(6, 4) / 6, rel=0.01)


def test_a_diaphragm_of_columns_is_named_as_unused(tmp_path):
    project = OWN_WEIGHT + '[[member]]\nselect = "IfcColumn"\ndiaphragm = true\n'
    assert "unused-rule" in kinds(checked(tmp_path, braced_at_its_ends(), project))


def test_beams_on_both_faces_of_the_columns_make_a_plane_frame(tmp_path):
    model = Model("Twin channels")
    for x in (0, 6):
        model.member("IfcColumn", "C", (x, 0, 0), (x, 0, 3.3), "HEB200")
    for y in (-0.14, 0.14):
        model.member("IfcBeam", "B", (0, y, 3), (6, y, 3), "UPN200")
    assert checked(tmp_path, model).verdict == "pass"


def test_the_beam_between_raking_legs_ties_them_whatever_slab_lies_on_it(tmp_path):
    model = Model("Raking legs")
    for y in (0, 5):
        for foot, head in ((2, 0), (8, 10)):
            model.member("IfcColumn", "LEG", (foot, y, 0), (head, y, 4), "HEB200")
        model.member("IfcBeam", "B", (0, y, 4), (10, y, 4), "IPE300")
    model.plate("SLAB", [(0, 0, 4.25), (10, 0, 4.25), (10, 5, 4.25), (0, 5, 4.25)], 0.2, "C30/37", "IfcSlab")
    load = '[[load]]\naction = "design"\nselect = "IfcColumn"\nforce_kN = [0, 0, -200]\nat = "top"\n'
    results = checked(tmp_path, model, "[loads]\ngenerate = []\n" + load)
    assert results.verdict == "pass"
    force = check_of(called(results, "B")[0], "steel.section").values["N_Ed_kN"]
    assert abs(force) == pytest.approx(200 * 2 / 4, rel=0.02)
