"""Cuts into a 6 m simple span, whose axis is at the level 0."""

import pytest

from kantava import check
from samples.builder import Model
from tests.support.ifc_models import box_ring, prism, void
from tests.support.runs import SIMPLE_SPAN, named

HELD = '[[member]]\nselect = "IfcBeam"\nrestraints = [{ holds = "top" }]\n'
BARS = """[[member]]
select = "IfcBeam"
bars = { count = 8, diameter_mm = 20, axis_distance_mm = 45, layout = "two-faces" }
links = { diameter_mm = 8, spacing_mm = 200 }
"""


def cut(model, beam, x, y, z):
    """A box 0.2 m long, 0.4 m wide and 0.4 m high about this point."""
    void(model, beam, prism(model, box_ring(0.4, 0.4), 0.2, (x - 0.1, y, z), (1, 0, 0), (0, 1, 0)))


def status(model, folder, load, more):
    (folder / "m.toml").write_text(SIMPLE_SPAN.format(load=-load) + more)
    return named(check(model.save(folder / "m.ifc")), "B").status


@pytest.mark.parametrize(("x", "load", "expected"), [(3, 46, "fail"), (3, 20, "pass"), (0.7, 46, "pass")])
def test_a_small_notch_in_steel_matters_where_the_section_is_well_used(tmp_path, x, load, expected):
    """45 mm off a flange takes 9 % of the IPE 300's area and 12 % of its 223 kNm, of which 46 kN/m uses 93 %."""
    model = Model("m")
    cut(model, model.member("IfcBeam", "B", (0, 0, 0), (6, 0, 0), "IPE300"), x, 0.23, -0.3)
    assert status(model, tmp_path, load, HELD) == expected


@pytest.mark.parametrize(
    ("depth", "filled", "expected"), [(0.25, False, "unverified"), (0.02, False, "pass"), (0.25, True, "pass")]
)
def test_a_notch_in_concrete_matters_if_it_reaches_the_bars_and_stays_empty(tmp_path, depth, filled, expected):
    model = Model("m")
    cut(model, model.member("IfcBeam", "B", (0, 0, 0), (6, 0, 0), "500*300", "C30/37"), 3, 0, 0.45 - depth)
    if filled:
        corners = [(x, y, 0.125) for x, y in ((2.9, -1), (3.1, -1), (3.1, 1), (2.9, 1))]
        model.plate("strip", corners, 0.25, "C30/37", "IfcSlab")
    assert status(model, tmp_path, 30, BARS) == expected


@pytest.mark.parametrize(("force", "expected"), [(290, "unverified"), (100, "pass")])
def test_a_notch_in_a_slender_strut_is_judged_by_its_buckling(tmp_path, force, expected):
    """Nb,z,Rd is 0.16 x 1910 = 305 kN, so the section itself is used to 15 % at most."""
    model = Model("m")
    cut(model, model.member("IfcBeam", "B", (0, 0, 0), (6, 0, 0), "IPE300"), 3, 0.23, -0.3)
    push = f'[[load]]\ncase = "q"\naction = "design"\nselect = "IfcBeam"\nforce_kN = [-{force}, 0, 0]\nat = 1.0\n'
    assert status(model, tmp_path, 0.001, push) == expected
