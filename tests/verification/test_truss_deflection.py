"""A cantilever truss, whose tip moves by the sum of N n L / EA over its members."""

import math

import pytest

from kantava import check
from samples.builder import Model
from tests.support.runs import check_of, named

PANELS, PANEL, DEPTH, LOAD, EA = 6, 1.5, 1.0, 30e3, 210e9 * 1175e-6
PROJECT = f"""
[loads]
generate = []
[[support]]
select = "IfcBeam"
at = "foot"
type = "pinned"
[[load]]
action = "permanent"
select = "IfcBeam, Name=TOP"
force_kN = [0, 0, {-LOAD / 1e3}]
at = 1.0
"""


def test_the_tip_is_measured_from_the_root(tmp_path):
    model, length = Model("Truss"), PANELS * PANEL
    for name, z in (("TOP", DEPTH), ("BOTTOM", 0)):
        model.member("IfcBeam", name, (0, 0, z), (length, 0, z), "CFSHS80x80x4")
    for i in range(1, PANELS + 1):
        model.member("IfcMember", "POST", (i * PANEL, 0, 0), (i * PANEL, 0, DEPTH), "CFSHS80x80x4")
        model.member("IfcMember", "DIAGONAL", ((i - 1) * PANEL, 0, DEPTH), (i * PANEL, 0, 0), "CFSHS80x80x4")
    (tmp_path / "truss.toml").write_text(PROJECT)
    chords = sum(k**2 + (k - 1) ** 2 for k in range(1, PANELS + 1)) * PANEL**3 / DEPTH**2
    web = PANELS * (math.hypot(PANEL, DEPTH) ** 3 / DEPTH**2 + DEPTH)

    found = check_of(named(check(model.save(tmp_path / "truss.ifc")), "TOP"), "deflection")
    assert found.values["w_mm"] == pytest.approx(1e3 * LOAD * (chords + web) / EA, rel=0.03)
    assert found.values["limit_mm"] == pytest.approx(1e3 * length / 150)
