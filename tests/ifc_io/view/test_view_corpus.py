"""Real analysis views."""

import os
from pathlib import Path

import numpy as np
import pytest

from analysis.solver import solve
from tests.support.frames import combine
from tests.support.views import view_of

CORPUS = os.environ.get("KANTAVA_CORPUS")
pytestmark = pytest.mark.skipif(not CORPUS, reason="KANTAVA_CORPUS is not set")
POUND, INCH = 4.44822162, 0.0254


@pytest.mark.parametrize("schema", ["ifc4", "ifc4x3"])
def test_the_buildingsmart_portal_gives_the_reactions_that_it_stores(schema):
    view = view_of(Path(CORPUS, f"bsi-sav-portal-results-{schema}.ifc"))
    reactions = solve(view.frame, combine(view.cases)).case_reactions[0][:, [0, 2, 4]] / (POUND, POUND, POUND * INCH)
    assert reactions == pytest.approx(np.array([[1422.66, 2278.53, 66694.9], [-1422.73, 7321.47, -43375.4]]), rel=0.004)


@pytest.mark.parametrize(
    ("name", "bars", "weighed"),
    [
        ("axisvm-sav-steel-frame", 86, 1),
        ("axisvm-sav-roof-truss", 10, 1),
        ("axisvm-sav-slab-on-columns", 4, 0),
        ("bim2fem-sav-steel-building", 47, 0),
        ("bonsai-sav-cantilever", 1, 0),
        ("etabs-sav-building-small-ifc4", 32, 1),
        ("ifc2ca-sav-beam-grid", 7, 0),
    ],
)
def test_every_member_stands_and_its_weight_is_asked_for_at_most_once(name, bars, weighed):
    view = view_of(Path(CORPUS, f"{name}.ifc"))
    notes = (*view.frame.notes, *solve(view.frame, combine(view.cases)).notes)
    assert (len(view.frame.bars), sum(case.self_weight for case in view.cases)) == (bars, weighed)
    assert [note for note in notes if getattr(note, "severity", "") == "error"] == []
