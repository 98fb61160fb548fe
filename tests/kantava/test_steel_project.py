"""Steel from IFC to results: the samples, and the project file's keys."""

import math

import pytest

import kantava
from analysis.model.notes import InputError
from analysis.sections import i_section
from analysis.sections import named as section_named
from samples import ridge_beam
from samples.builder import Model
from tests.support.runs import SAMPLES, beam, check_of, named

MEMBER = '\n[[member]]\nselect = "IfcBeam"\n'


def checked(folder, more="", **fields):
    return kantava.check(beam(folder, more=more, **fields)).elements[0]


def test_the_ridge_beam_is_worst_away_from_its_ridge_and_stands_on_its_stiffeners():
    girder = named(kantava.check(SAMPLES / "ridge-beam.ifc"), "GIRDER")
    section, web = check_of(girder, "steel.section"), check_of(girder, "steel.shear-buckling")
    assert (girder.status, section.values["section_class"], web.values["end_post"]) == ("pass", 4, "rigid")
    assert (section.utilisation, abs(section.position_m - 10)) == (
        pytest.approx(0.861, rel=0.01),
        pytest.approx(1.9, abs=0.3),
    )
    assert check_of(girder, "steel.stiffener").values["N_Ed_kN"] == pytest.approx(450, rel=1e-3)
    assert check_of(girder, "deflection").values["w_gross_mm"] == pytest.approx(68.0 + 2.8, rel=0.01)


def test_the_ridge_beam_is_what_its_script_writes(tmp_path):
    assert (
        ridge_beam.build().save(tmp_path / "ridge-beam.ifc").read_bytes() == (SAMPLES / "ridge-beam.ifc").read_bytes()
    )


def test_the_published_beam_keeps_its_critical_moment_through_the_whole_path(tmp_path):
    assert check_of(checked(tmp_path), "steel.ltb").values["M_cr_kNm"] == pytest.approx(113.9, rel=0.01)


def test_a_restraint_from_the_project_file_turns_a_failure_into_a_pass(tmp_path):
    held = MEMBER + 'restraints = [{ holds = "Top", spacing_m = 1.9 }]'
    assert [checked(tmp_path, more, load=30).status for more in ("", held)] == ["fail", "pass"]


@pytest.mark.parametrize(
    ("lines", "place"),
    [
        (MEMBER + 'restraints = [{ holds = "top", at_m = [1900] }]', "at_m"),
        (MEMBER + 'restraints = [{ holds = "top", at_m = [9] }]', "beyond the end of B1"),
        (MEMBER + 'restraints = [{ holds = "top", at_m = [2], spacing_m = 1 }]', "either at_m or spacing_m"),
        (MEMBER + "stiffeners = [{ at_m = [0], width_mm = 0.1, thickness_mm = 10 }]", "width_mm"),
        ("\n[serviceability]\nroof = 0.004", "roof"),
    ],
)
def test_a_wrong_value_is_refused_by_name(tmp_path, lines, place):
    with pytest.raises(InputError, match=place):
        checked(tmp_path, lines)


GIRDER = i_section(0.9, 0.3, 0.007, 0.016)
TENSION = '[[load]]\ncase = "q"\naction = "design"\nselect = "IfcBeam"\nforce_kN = [600, 0, 0]\nat = 0.01\n'


@pytest.mark.parametrize(
    ("key", "fields"),
    [
        ("bearing_length_mm", {"section": GIRDER}),
        ("weld_throat_mm", {"section": GIRDER}),
        ("net_area_mm2", {"section": "IPE200", "load": 0.1, "more": TENSION}),
    ],
)
def test_the_lines_offered_for_an_assumption_replace_it_when_pasted(tmp_path, key, fields):
    def offered(pasted):
        results = kantava.check(beam(tmp_path, **fields | {"more": f"{fields.get('more', '')}\n{pasted}"}))
        return [assumption.override for assumption in results.assumptions if f"\n{key} = " in assumption.override]

    (lines,) = offered("")
    assert not offered(lines)


MAST = """
[loads]
generate = []
[analysis]
order = {order}
imperfections = {imperfections}
[[support]]
select = "IfcColumn"
type = "fixed"
[[load]]
case = "N"
action = "design"
select = "IfcColumn"
force_kN = [0, 0, -{force}]
at = "top"
"""


@pytest.mark.parametrize(("order", "imperfections"), [('"auto"', "true"), ('"auto"', "false"), (1, "false")])
@pytest.mark.parametrize(("force", "status"), [(20, "pass"), (260, "fail")])
def test_a_lone_mast_buckles_over_twice_its_length(tmp_path, order, imperfections, force, status):
    model = Model("Mast")
    model.member("IfcColumn", "C1", (0, 0, 0), (0, 0, 6), "HEB200", "S355")
    (tmp_path / "mast.toml").write_text(MAST.format(order=order, imperfections=imperfections, force=force))
    mast = kantava.check(model.save(tmp_path / "mast.ifc")).elements[0]
    critical = math.pi**2 * 210e6 * section_named("HEB200").Iz / 12**2
    assert (mast.status, check_of(mast, "steel.buckling").values["N_cr_kN"]) == (
        status,
        pytest.approx(critical, rel=0.01),
    )
