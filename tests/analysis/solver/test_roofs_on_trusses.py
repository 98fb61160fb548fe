"""A roof on Pratt trusses holds them sideways, but takes no part of the chords' forces, which statics gives."""

import pytest

from kantava import check
from samples.builder import Model
from tests.support.runs import check_of

SPAN, DEPTH, PANELS, LOAD_KN = 24.0, 2.0, 8, 150.0
TOP = 7.0
PROJECT = f"""
[loads]
generate = []
[[support]]
select = "IfcColumn"
type = "fixed"
[[load]]
action = "design"
select = "IfcBeam, Name=LEFT"
force_kN = [0, 0, {-LOAD_KN}]
at = 1.0
"""
HELD = '[[member]]\nselect = "IfcBeam, Name=/LEFT|RIGHT/"\n'


def hall(folder, project="", roof=None):
    """Each top chord is two members, which meet at the load."""
    model, panel = Model("Hall"), SPAN / PANELS
    for y in (0, 6):
        for x in (0, SPAN):
            model.member("IfcColumn", "C", (x, y, 0), (x, y, TOP), "HEB300")
        for name, x in (("LEFT", 0), ("RIGHT", SPAN / 2)):
            model.member("IfcBeam", name, (x, y, TOP), (x + SPAN / 2, y, TOP), "CFSHS150x150x6")
        model.member("IfcBeam", "BOTTOM", (panel, y, TOP - DEPTH), (SPAN - panel, y, TOP - DEPTH), "CFSHS120x120x5")
        for i in range(PANELS):
            high, low = (i, i + 1) if 2 * i < PANELS else (i + 1, i)
            model.member("IfcMember", "D", (high * panel, y, TOP), (low * panel, y, TOP - DEPTH), "CFSHS90x90x4")
            if i:
                model.member("IfcMember", "V", (i * panel, y, TOP - DEPTH), (i * panel, y, TOP), "CFSHS90x90x4")
    if roof:
        thickness, material = roof
        corners = [(x, y, TOP + 0.075 + thickness / 2) for x, y in ((0, 0), (SPAN, 0), (SPAN, 6), (0, 6))]
        model.plate("ROOF", corners, thickness, material, "IfcSlab")
    (folder / "hall.toml").write_text(PROJECT + project)
    return check(model.save(folder / "hall.ifc"))


def top_chords(results):
    return [element for element in results.elements if element.name in ("LEFT", "RIGHT")]


@pytest.mark.parametrize(
    ("project", "roof"),
    [
        ("", (0.2, "C30/37")),
        ("", (0.002, "S355")),
        (HELD + 'restraints = [{ holds = "top" }]', None),
        (HELD + "buckling_length_z_m = 3", None),
        (HELD + 'restraints = [{ holds = "top" }]\ndiaphragm = true', None),
    ],
    ids=["slab", "sheeting", "restraint", "length", "diaphragm"],
)
def test_a_held_top_chord_passes_with_its_whole_force(tmp_path, project, roof):
    results = hall(tmp_path, project, roof)
    assert [finding.kind for finding in results.findings if finding.severity == "error"] == []
    for chord in top_chords(results):
        assert chord.status == "pass"
        force = check_of(chord, "steel.buckling").values["N_Ed_kN"]
        assert force == pytest.approx(LOAD_KN * SPAN / 4 / DEPTH, rel=0.02)


def test_a_held_truss_does_not_tip_over_under_loads_along_its_top(tmp_path):
    spread = '[[load]]\naction = "design"\nselect = "IfcBeam, Name=/LEFT|RIGHT/"\nline_kN_m = [0, 0, -10]\n'
    results = hall(tmp_path, spread + HELD + 'restraints = [{ holds = "top" }]')
    assert [finding.kind for finding in results.findings if finding.severity == "error"] == []
    force = check_of(top_chords(results)[0], "steel.buckling").values["N_Ed_kN"]
    assert force == pytest.approx((LOAD_KN * SPAN / 4 + 10 * SPAN**2 / 8) / DEPTH, rel=0.03)


def test_a_bare_top_chord_buckles_sideways(tmp_path):
    assert {chord.status for chord in top_chords(hall(tmp_path))} == {"fail"}
