"""The lines that the assumptions about loads offer, pasted into a project file."""

import math

import pytest

from kantava import check
from samples.builder import Model

FINISHES = '[loads]\ngenerate = ["finishes"]\nroof_kN_m2 = 1\n'


def bay(folder, cross_beams):
    """A roof of 6 m by 6 m, turned by 70° in plan, with a hoist beam below it."""
    c, s = math.cos(math.radians(70)), math.sin(math.radians(70))
    model = Model("bay")

    def add(ifc_class, name, section, *ends):
        model.member(ifc_class, name, *((c * x - s * y, s * x + c * y, z) for x, y, z in ends), section)

    for a in (0, 6):
        for b in (0, 6):
            add("IfcColumn", "C", "HEB200", (a, b, 0), (a, b, 4))
        add("IfcBeam", "B", "IPE300", (0, a, 3.85), (6, a, 3.85))
        add("IfcBeam", "CROSS", cross_beams, (a, 0, 3.85), (a, 6, 3.85))
    add("IfcBeam", "HOIST", "IPE300", (0, 0, 2), (6, 0, 2))
    return model.save(folder / "bay.ifc")


def listed(path, words, project=""):
    path.with_suffix(".toml").write_text(FINISHES + project, "utf-8")
    return [each for each in check(path).assumptions if words in each.message]


@pytest.mark.parametrize(
    ("words", "section"),
    [("only their self-weight", "IPE300"), ("cold-formed", "RHS100x100x5"), ("two ways", "IPE300")],
)
def test_the_pasted_lines_settle_the_assumption(tmp_path, words, section):
    path = bay(tmp_path, section)
    (assumption,) = listed(path, words)
    assert listed(path, words, assumption.override) == []
