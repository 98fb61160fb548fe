"""Concrete members written as IFC files and checked through the whole pipeline."""

import pytest

from analysis.sections import rectangle
from kantava.inputs import Request
from kantava.pipeline import run
from samples.builder import Model
from tests.support.sheets import assert_adds_up

NO_LOADS = "[loads]\ngenerate = []\n"
FIXED_FOOT = '[[support]]\nselect = "IfcColumn"\nat = "foot"\ntype = "fixed"\n'
HELD_TOP = '[[support]]\nselect = "IfcColumn"\nat = "top"\nholds = ["x", "y"]\n'
SIMPLE_SPAN = '[[support]]\nselect = "IfcBeam"\nat = "ends"\ntype = "pinned"\n'


def near(expected):
    """Equal but for the rounding of the results."""
    return pytest.approx(expected, rel=2e-4)


def bars(count, diameter=25, axis=38, key="bars"):
    return f"{key} = {{ count = {count}, diameter_mm = {diameter}, axis_distance_mm = {axis} }}\n"


def member(select, *lines):
    return f'[[member]]\nselect = "{select}"\n' + "\n".join(lines) + "\n"


def force(select, kN, at="top", action="design", case="F"):
    return f'[[load]]\ncase = "{case}"\naction = "{action}"\nselect = "{select}"\nforce_kN = {list(kN)}\nat = {at!r}\n'


def line_load(select, kN_m, action="design", case="F"):
    return f'[[load]]\ncase = "{case}"\naction = "{action}"\nselect = "{select}"\nline_kN_m = {list(kN_m)}\n'


def studied(folder, model, *project):
    """The inputs and the study of a model under these parts of a project file."""
    path = folder / "model.toml"
    path.write_text("\n".join(project), encoding="utf-8")
    return run(Request((model.save(folder / "model.ifc"),), path))


def checked(folder, model, *project):
    """The results' elements by name."""
    return {element.name: element for element in studied(folder, model, *project)[1].results.elements}


def column_model(side=0.38, height=6.0, material="C40/50", section=None):
    model = Model("Column")
    model.member("IfcColumn", "C1", (0, 0, 0), (0, 0, height), section or rectangle(side, side), material)
    return model


def beam_model(span=6.0, h=0.6, b=0.3, material="C30/37"):
    model = Model("Beam")
    section, up = (rectangle(h, b), (0, 0, 1)) if h >= b else (rectangle(b, h), (0, 1, 0))
    model.member("IfcBeam", "B1", (0, 0, 3), (span, 0, 3), section, material, up=up)
    return model


def mast(*keys, load=(25, 0, -550), settings=""):
    """The mast column of the Finnish comparison: 380 mm square, 6 m, C40/50."""
    return column_model(), settings, NO_LOADS, FIXED_FOOT, member("IfcColumn", *keys), force("IfcColumn", load)


def braced(*keys, settings=""):
    """Its braced column: 280 mm square, 4 m, C30/37. A couple on an arm at the top gives the end moments."""
    model = column_model(0.28, 4.0, "C30/37")
    model.member("IfcBeam", "arm", (0, 0, 4), (2, 0, 4), rectangle(0.6, 0.28), "C30/37")
    rigid = '[[joint]]\nselect = "IfcBeam"\nto = "IfcColumn"\ntype = "rigid"\n'
    loads = force("IfcColumn", (0, 0, -1750 + 15.55)), force("IfcBeam", (0, 0, -15.55), at=1.0)
    return model, settings, NO_LOADS, FIXED_FOOT, HELD_TOP, rigid, member("IfcColumn", *keys), *loads


def assert_can_be_followed(folder, model, *project):
    """Every formula of every concrete check gives the value that the check records."""
    outcomes = studied(folder, model, *project)[1].verified.outcomes
    checks = [check for outcome in outcomes for check in outcome.checks if check.id.startswith(("concrete", "pad"))]
    assert checks
    for check in checks:
        assert_adds_up(check)
