"""Loads act at their real height at each station of a tapered beam."""

import math
from dataclasses import replace

import numpy as np
import pytest

import kantava
from analysis.sections import i_section, named
from samples import solids
from samples.builder import Model
from tests.support.frames import STEEL
from tests.support.runs import SIMPLE_SPAN, check_of
from tests.support.steel import beam, checks, solved


def doubly_tapered(folder, load, above=0.5):
    """10 m long, and 300 to 900 mm deep. The share `above` of the growth lies above the line of the ends."""

    def outline(x, depth):
        (ring,) = solids.rings(i_section(depth, 0.2, 0.01, 0.012))
        return [np.column_stack([np.full(len(ring), x), ring[:, 0], ring[:, 1] + 3 + (depth - 0.3) * (above - 0.5)])]

    model = Model("Tapered")
    model.lofted("IfcBeam", "B1", "WI300-900", [outline(0, 0.3), outline(5, 0.9), outline(10, 0.3)])
    (folder / "beam.toml").write_text('annex = "FI"\n' + SIMPLE_SPAN.format(load=-load), encoding="utf-8")
    (element,) = kantava.check(model.save(folder / "beam.ifc")).elements
    values = check_of(element, "steel.ltb").values
    return element.status, load * values["M_cr_kNm"] / values["M_Ed_kNm"]


@pytest.mark.parametrize(("load", "status"), [(7.3, "fail"), (5.11, "pass")])
def test_the_top_flange_of_a_tapered_beam_rises_with_its_depth(tmp_path, load, status):
    """A Ritz solution gives 6.90 kN/m, and 8.9 with the load at the height of the shallowest section."""
    assert doubly_tapered(tmp_path, load) == (status, pytest.approx(6.90, rel=0.035))


def test_a_level_soffit_lifts_the_load_further_and_a_level_top_gets_no_credit(tmp_path):
    assert doubly_tapered(tmp_path, 5.11, above=1)[1] < 0.9 * 6.90
    assert doubly_tapered(tmp_path, 5.11, above=0)[1] == pytest.approx(6.90, rel=0.035)


@pytest.mark.parametrize("radius", [40.0, 100.0])
def test_a_line_of_shear_centres_that_arches_has_the_critical_moment_of_a_curved_bar(radius):
    """Timoshenko and Gere, Theory of Elastic Stability, 7.8, with warping added to GIt."""
    section, length, x = named("IPE300"), 8.0, np.linspace(0, 8, 17)
    sketch = beam(tuple((at, section) for at in x.tolist()), length)
    line = replace(sketch.bars[0].line, drift=tuple(x * (length - x) / (2 * radius)))
    sketch.bars[0] = replace(sketch.bars[0], line=line)
    ends = [((0, 0, 0), (0, 0, 0, 0, 1e4, 0)), ((length, 0, 0), (0, 0, 0, 0, -1e4, 0))]
    B, C = STEEL.E * section.Iz, STEEL.G * section.It + STEEL.E * section.Iw * (math.pi / length) ** 2
    expected = math.sqrt(((B - C) / (2 * radius)) ** 2 + B * C * (math.pi / length) ** 2) - (B + C) / (2 * radius)
    found = checks(solved(sketch, sketch.case(nodal=ends)))["ltb"].values["M_cr_kNm"]
    assert found == pytest.approx(expected / 1e3, rel=0.015)
