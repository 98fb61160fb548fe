"""The bow of posts, and deflection with the movement of rods, from a file to the verdict."""

import math

import pytest

import kantava
from analysis.sections import chs, round_bar
from analysis.sections import named as section_named
from samples.builder import Model
from tests.support.runs import check_of, named

E = 210e9
BARE = "[analysis]\nshear_strain = false\n[loads]\ngenerate = []\n"
HELD_TOP = '[[member]]\nselect = "IfcBeam, Name=B"\nsheeting = true\n'


def checked(folder, model, project):
    (folder / "model.toml").write_text(BARE + project)
    return kantava.check(model.save(folder / "model.ifc"))


def load(action, name, vector):
    return f'[[load]]\naction = "{action}"\nselect = "IfcElement, Name={name}"\nline_kN_m = {list(vector)}\n'


def deflection(results, name):
    return check_of(named(results, name), "deflection").values


@pytest.mark.parametrize("ifc_class", ["IfcColumn", "IfcMember", "IfcBeam"])
@pytest.mark.parametrize(
    ("section", "axis", "status"),
    [("CFRHS150x100x6", 0, "fail"), ("CFRHS250x150x6", 0, "pass"), ("CFRHS250x150x6", 1, "pass")],
)
def test_a_wind_post_bows_as_a_simple_span(tmp_path, ifc_class, section, axis, status):
    """5 q L⁴ / 384 E I is 148 mm for the light post and 32 mm for the other, against L/150 = 67 mm."""
    model, q = Model("Post"), 2.0 - axis
    model.member(ifc_class, "C", (0, 0, 0), (0, 0, 10), section)
    supports = '[[support]]\nselect = "IfcElement"\nat = "ends"\ntype = "pinned"\n'
    results = checked(tmp_path, model, supports + load("wind", "C", (q * (1 - axis), q * axis, 0)))
    inertia = (section_named(section).Iy, section_named(section).Iz)[axis]
    assert deflection(results, "C")["w_mm"] == pytest.approx(5 * q * 1e10 / (384 * E * inertia), rel=0.005)
    assert deflection(results, "C")["limit_mm"] == pytest.approx(10e3 / 150, rel=1e-3)
    assert named(results, "C").status == status


def test_rails_do_not_shorten_the_span_of_a_post_across_the_wall(tmp_path):
    model = Model("Wall")
    for y in (0, 5):
        model.member("IfcColumn", "C", (0, y, 0), (0, y, 10), "CFRHS150x100x6")
    for z in (2.5, 5, 7.5):
        model.member("IfcBeam", "RAIL", (0, 0, z), (0, 5, z), "CFSHS80x80x4")
    supports = '[[support]]\nselect = "IfcColumn"\nat = "ends"\ntype = "pinned"\n'
    assert deflection(checked(tmp_path, model, supports + load("wind", "C", (2, 0, 0))), "C")["w_mm"] == pytest.approx(
        148, rel=0.02
    )


COLUMN = """
[[support]]
select = "IfcColumn"
at = "foot"
type = "fixed"
[[support]]
select = "IfcColumn"
at = "top"
holds = ["x", "y"]
[[joint]]
select = "IfcBeam, Name=B"
to = "IfcColumn"
stiffness_kNm_rad = 20
"""


def canopy(folder, stay, rise=0.4, hung_at=4.0, ifc_class="IfcMember"):
    model = Model("Canopy")
    model.member("IfcColumn", "C", (0, 0, 0), (0, 0, 4 + rise), "HEB400")
    model.member("IfcBeam", "B", (0, 0, 4), (4, 0, 4), "HEA140")
    model.member(ifc_class, "ROD", (0, 0, 4 + rise), (hung_at, 0, 4), stay)
    return checked(folder, model, COLUMN + HELD_TOP + load("snow", "B", (0, 0, -2.2)))


@pytest.mark.parametrize(
    ("stay", "rise", "ifc_class", "status"),
    [
        (round_bar(0.016), 0.4, "IfcMember", "fail"),
        (round_bar(0.036), 0.4, "IfcMember", "pass"),
        (round_bar(0.016), 0.4, "IfcBeam", "fail"),
        (round_bar(0.008), 1.5, "IfcMember", "pass"),
        (chs(0.0337, 0.002), 0.4, "IfcBeam", "fail"),
    ],
)
def test_a_hung_canopy_sinks_by_the_stretch_of_its_rod(tmp_path, stay, rise, ifc_class, status):
    """By virtual work: the rod takes half the load, and the beam its horizontal part."""
    results, rod = canopy(tmp_path, stay, rise, ifc_class=ifc_class), math.hypot(4, rise)
    drop = 2.2e3 * 2 / E * (rod**3 / stay.A + 4**3 / section_named("HEA140").A) / rise**2
    assert deflection(results, "B")["w_mm"] == pytest.approx(1e3 * drop, rel=0.08)
    assert named(results, "B").status == status


@pytest.mark.parametrize(("stay", "ifc_class"), [(round_bar(0.012), "IfcMember"), (chs(0.02, 0.002), "IfcBeam")])
def test_a_rod_short_of_the_tip_counts_too(tmp_path, stay, ifc_class):
    """It takes 5.9 kN upwards at 3 m, where the beam drops 43 mm."""
    assert deflection(canopy(tmp_path, stay, hung_at=3.0, ifc_class=ifc_class), "B")["w_mm"] > 43


@pytest.mark.parametrize(("span", "allowed_span"), [(5.0, 5.0), (2.0, 3.0)])
def test_a_beam_on_two_hangers_sinks_by_their_stretch(tmp_path, span, allowed_span):
    model, rod, q = Model("Hung"), round_bar(0.012), 8e3
    model.member("IfcBeam", "TOP", (-0.5, 0, 9), (span + 0.5, 0, 9), "HEB400")
    model.member("IfcBeam", "B", (0, 0, 3), (span, 0, 3), "IPE240")
    for x in (0, span):
        model.member("IfcMember", "ROD", (x, 0, 3), (x, 0, 9), rod)
    supports = '[[support]]\nselect = "IfcBeam, Name=TOP"\nat = "ends"\ntype = "pinned"\n'
    supports += '[[support]]\nselect = "IfcBeam, Name=B"\nat = "ends"\nholds = ["x", "y", "rx"]\n'
    found = deflection(checked(tmp_path, model, supports + HELD_TOP + load("snow", "B", (0, 0, -8))), "B")
    own, stretch = 5 * q * span**4 / (384 * E * section_named("IPE240").Iy), q * span / 2 * 6 / (E * rod.A)
    assert found["w_mm"] == pytest.approx(1e3 * (own + stretch), rel=0.03)
    assert found["length_m"] == pytest.approx(allowed_span, rel=0.01)


def test_an_edge_beam_on_stays_sinks_with_them(tmp_path):
    """Each stay takes 9 kN upwards, and its arm the horizontal part."""
    model, rod = Model("Canopy"), round_bar(0.014)
    model.member("IfcBeam", "B", (4, -1, 4), (4, 7, 4), "HEA200")
    for y in (0, 6):
        model.member("IfcColumn", "C", (0, y, 0), (0, y, 4.6), "HEB400")
        model.member("IfcBeam", "ARM", (0, y, 4), (4, y, 4), "HEA200")
        model.member("IfcMember", "ROD", (0, y, 4.6), (4, y, 4), rod)
    project = COLUMN.replace("Name=B", "Name=ARM") + HELD_TOP + load("snow", "B", (0, 0, -2.25))
    drop = 9e3 / E * (math.hypot(4, 0.6) ** 3 / rod.A + 4**3 / section_named("HEA200").A) / 0.6**2
    assert deflection(checked(tmp_path, model, project), "B")["w_mm"] == pytest.approx(1e3 * drop, rel=0.08)
