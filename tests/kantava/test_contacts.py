"""Models that leave gaps between their members, followed through the whole check."""

import numpy as np
import pytest

from analysis.sections import rectangle
from kantava import InputError, check
from samples.builder import Model
from tests.support.runs import check_of, named

FIXED = '[loads]\ngenerate = []\n[[support]]\nselect = "IfcColumn"\ntype = "fixed"\n'


def checked(folder, model, project):
    (folder / "model.toml").write_text(project, "utf-8")
    return check(model.save(folder / "model.ifc"))


def load(name, kN_m):
    return f'[[load]]\ncase = "D"\naction = "design"\nselect = "Name={name}"\nline_kN_m = [0, 0, {-kN_m}]\n'


def moment(results, name):
    return abs(check_of(named(results, name), "steel.section").values["M_y_Ed_kNm"])


def about_gaps(results):
    return [each for each in results.assumptions if "[[contact]]" in each.override]


def goalpost(model, y=0.0, name="G", end=6.0):
    for x in (0, 6):
        model.member("IfcColumn", "C", (x, y, 0), (x, y, 3), "HEB200")
    model.member("IfcBeam", name, (0, y, 3), (end, y, 3), "IPE300")
    return model


def stacked():
    model = goalpost(Model("stacked"))
    model.member("IfcBeam", "U", (0, 0, 3.3), (6, 0, 3.3), "IPE300")
    return model


def test_stacked_beams_share_the_moment_without_acting_as_one(tmp_path):
    held = '[[member]]\nselect = "IfcBeam"\nrestraints = [{ holds = "top" }]\n'
    results = checked(tmp_path, stacked(), FIXED + held + load("U", 30))
    assert results.verdict == "pass"
    assert [moment(results, name) for name in "GU"] == pytest.approx([30 * 6**2 / 16] * 2, rel=0.12)


def test_stacked_beams_do_not_hold_each_other_against_buckling(tmp_path):
    """Each takes 124 kNm. Over 6 m, an IPE 300 has an Mcr of about 100 kNm under a load at its centre."""
    assert checked(tmp_path, stacked(), FIXED + load("U", 55)).verdict == "fail"


def test_columns_at_their_end_offsets_carry_the_beams(tmp_path):
    model, corners = Model("cast"), np.array([(0, 0, 4), (6, 0, 4), (6, 5, 4), (0, 5, 4)], float)
    for start, end in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        face = 0.2 * np.sign(end - start)
        model.member("IfcColumn", "C", start * (1, 1, 0), start - (0, 0, 0.4), rectangle(0.4, 0.4), "C30/37")
        model.member("IfcBeam", "B", start + face, end - face, rectangle(0.4, 0.4), "C30/37")
    results = checked(tmp_path, model, FIXED + load("B", 20))
    assert [support.reactions_kN["D"][2] for support in results.supports] == pytest.approx([106] * 4, abs=4.5)
    assert len(about_gaps(results)) == 1


def test_a_purlin_on_cleats_loads_its_girders_until_the_offered_lines_part_them(tmp_path):
    model = goalpost(goalpost(Model("cleats", turn_deg=33)), y=5)
    model.member("IfcBeam", "P", (3, 0, 3.33), (3, 5, 3.33), "IPE200")
    project = FIXED + load("P", 2)
    results = checked(tmp_path, model, project)
    assert moment(results, "G") == pytest.approx(2 * 5 / 2 * 6 / 4, rel=0.02)
    (offered,) = about_gaps(results)
    parted = checked(tmp_path, model, project + offered.override)
    assert (named(parted, "P").status, named(parted, "P").analysed, about_gaps(parted)) == ("fail", False, [])
    confirmed = checked(tmp_path, model, project + offered.override.replace("false", "true"))
    assert (named(confirmed, "P").analysed, about_gaps(confirmed)) == (True, [])


def test_a_beam_that_stops_far_short_passes_only_once_it_is_joined(tmp_path):
    model, project = goalpost(Model("short"), end=5.0), FIXED + load("G", 4)
    assert named(checked(tmp_path, model, project), "G").status == "fail"
    results = checked(tmp_path, model, project + '[[contact]]\nselect = "IfcBeam"\nto = "IfcColumn"\njoined = true')
    assert named(results, "G").status == "pass"
    assert moment(results, "G") == pytest.approx(4 * 6**2 / 8, rel=0.02)


@pytest.mark.parametrize("ifc_class", ["IfcPlate", "IfcDiscreteAccessory", "IfcBuildingElementProxy", "IfcMember"])
def test_a_beam_stands_on_a_seat_on_a_cap_plate(tmp_path, ifc_class):
    model = Model("seats", turn_deg=40)
    for x in (0, 6):
        model.member("IfcColumn", "C", (x, 0, 0), (x, 0, 3), "HEB200")
        for level in (3.02, 3.06, 3.1):
            corners = [(x + dx, dy, level) for dx, dy in ((-0.1, -0.1), (0.1, -0.1), (0.1, 0.1), (-0.1, 0.1))]
            model.plate("seat", corners, 0.04, ifc_class=ifc_class)
    model.member("IfcBeam", "G", (-0.1, 0, 3.27), (6.1, 0, 3.27), "IPE300")
    results = checked(tmp_path, model, FIXED + load("G", 4))
    assert moment(results, "G") == pytest.approx(4 * 6**2 / 8, rel=0.02)
    assert not about_gaps(results)


@pytest.mark.parametrize(
    ("lines", "named_key"),
    [('to = "IfcColumn"', "joined"), ("joined = true", "to"), ('to = "IfcWall"\njoined = true', "IfcWall")],
)
def test_an_incomplete_contact_is_refused(tmp_path, lines, named_key):
    with pytest.raises(InputError, match=rf"\[\[contact\]\] 1.*{named_key}"):
        checked(tmp_path, stacked(), f'[[contact]]\nselect = "IfcBeam"\n{lines}')
