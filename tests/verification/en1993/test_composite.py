"""Steel that acts with concrete."""

import numpy as np
import pytest

from kantava import check
from samples.builder import Model
from tests.support.runs import beam, named
from verification.en1993.composite import BARE, CAST_IN, COMPOSITE

TOP = 3.1
ALONG = np.arange(0.3, 8.8, 0.2)
DECLARED = '[[member]]\nselect = "IfcBeam, Name=B0"\ncomposite = {}\n'


def floor(folder, *, shanks=(), shank_length=0.1, project="", slab="C30/37", turn_deg=0.0):
    """The slab alone bends the bare 9 m beams by about 100 mm. Shanks reach down from 100 mm above beam B0."""
    model = Model("Floor", turn_deg=turn_deg)
    for x in (0, 9):
        for y in (0, 3):
            model.member("IfcColumn", "C", (x, y, 0), (x, y, TOP), "HEB300")
        model.member("IfcBeam", "G", (x, 0.15, TOP - 0.15), (x, 2.85, TOP - 0.15), "IPE300")
    for y in (0, 3):
        model.member("IfcBeam", f"B{y}", (0.15, y, 3), (8.85, y, 3), "IPE200")
    if len(shanks):
        model.bolts([(x, 0, TOP + 0.1) for x in shanks], (0, 0, -1), 0.019, shank_length, "STUD")
    model.plate("S", [(x, y, TOP + 0.075) for x, y in ((0, 0), (9, 0), (9, 3), (0, 3))], 0.15, slab, "IfcSlab")
    (folder / "floor.toml").write_text(project)
    return check(model.save(folder / "floor.ifc"))


def taken_as_bare(results):
    listed = {element for found in results.assumptions if found.message == BARE for element in found.elements}
    return {element.name for element in results.elements if element.global_id in listed}


@pytest.mark.parametrize(
    "how", [{"shanks": ALONG}, {"shanks": ALONG, "turn_deg": 37.0}, {"project": DECLARED.format("true")}]
)
def test_a_composite_beam_is_unverified_and_its_bare_twin_fails(tmp_path, how):
    results = floor(tmp_path, **how)
    assert (named(results, "B0").status, named(results, "B0").reason) == ("unverified", COMPOSITE)
    assert named(results, "B3").status == "fail"
    assert taken_as_bare(results) == {"B3"}


@pytest.mark.parametrize("how", [{"shanks": ALONG, "shank_length": 0.13}, {"shanks": ALONG[:6]}])
def test_bolts_through_the_flange_and_a_few_studs_at_one_end_make_no_composite_beam(tmp_path, how):
    assert named(floor(tmp_path, **how), "B0").status == "fail"


@pytest.mark.parametrize(("reach", "status"), [(4.2, "fail"), (4.6, "unverified")])
def test_studs_must_stand_along_half_of_the_beam(tmp_path, reach, status):
    assert named(floor(tmp_path, shanks=np.linspace(0.3, 0.3 + reach, 12)), "B0").status == status


def test_the_project_file_overrules_the_studs(tmp_path):
    results = floor(tmp_path, shanks=ALONG, project=DECLARED.format("false"))
    assert named(results, "B0").status == "fail"
    assert taken_as_bare(results) == {"B3"}


def test_a_composite_beam_still_fails_in_shear(tmp_path):
    """Vpl,Rd is 1400 mm² x 355 / √3 = 287 kN, against 80 kN/m x 4.35 m = 348 kN."""
    load = '[[load]]\naction = "design"\nselect = "IfcBeam, Name=B0"\nline_kN_m = [0, 0, -80]\n'
    loaded = named(floor(tmp_path, shanks=ALONG, project=load), "B0")
    assert loaded.status == "fail"
    assert "steel.shear" in {found.id for found in loaded.checks if found.utilisation > 1}


@pytest.mark.parametrize(("force", "failing"), [(250, set()), (600, {"steel.patch-load"})])
def test_a_patch_load_fails_a_composite_beam_only_if_the_web_cannot_bear_it(tmp_path, force, failing):
    """Either force is far beyond the bare IPE 330's 189 kNm. Its web bears over 235 x 7.5 x 229 mm = 404 kN."""
    more = (
        f'[[load]]\ncase = "q"\naction = "design"\nselect = "IfcBeam"\nforce_kN = [0, 0, -{force}]\nat = 0.5\n'
        'level = "top"\n[[member]]\nselect = "IfcBeam"\ncomposite = true\nbearing_length_mm = 100\n'
    )
    loaded = named(check(beam(tmp_path, load=1, more=more)), "B1")
    assert {found.id for found in loaded.checks if found.utilisation > 1} == failing
    assert loaded.status == ("fail" if failing else "unverified")


def test_a_timber_floor_suggests_no_composite_action(tmp_path):
    results = floor(tmp_path, slab="C24")
    assert named(results, "B3").status == "fail"
    assert not taken_as_bare(results)


STRUT = """
[loads]
generate = []
[[support]]
select = "IfcColumn"
type = "fixed"
[[load]]
action = "design"
select = "IfcColumn, Name=tube"
force_kN = [0, 0, -{force}]
at = "top"
"""


@pytest.mark.parametrize(
    ("force", "core_at", "more", "expected"),
    [
        (2600, 0, "", ("unverified", CAST_IN)),
        (1000, 0, "", ("pass", None)),
        (2600, 1, "", ("fail", None)),
        (2600, 0, "composite = false", ("fail", None)),
        (2600, 1, "composite = true", ("unverified", COMPOSITE)),
    ],
)
def test_a_tube_that_needs_its_concrete_core_is_unverified(tmp_path, force, core_at, more, expected):
    """The tube alone squashes at 6286 mm² x 355 = 2232 kN."""
    model = Model("Filled")
    model.member("IfcColumn", "tube", (0, 0, 0), (0, 0, 2), "CHS323.9x6.3")
    model.member("IfcColumn", "core", (core_at, 0, 0), (core_at, 0, 2), "D311", "C30/37")
    (tmp_path / "m.toml").write_text(STRUT.format(force=force) + f'[[member]]\nselect = "IfcColumn, Name=tube"\n{more}')
    tube = named(check(model.save(tmp_path / "m.ifc")), "tube")
    assert (tube.status, tube.reason) == expected
