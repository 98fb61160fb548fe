"""Whole frames from real exporters get gravity, snow and wind with no project file."""

import csv
import os
from pathlib import Path

import numpy as np
import pytest

from analysis.actions import LoadSettings, generate_actions
from analysis.derivation import FrameSettings, derive_frame
from ifc_io import open_models, read_building
from tests.support.actions import annex

CORPUS = Path(os.environ["KANTAVA_CORPUS"]) if os.environ.get("KANTAVA_CORPUS") else None
PLANE_FRAMES = ("axisvm-sav-roof-truss.ifc",)


def whole_frames():
    if CORPUS is None:
        return [pytest.param("", marks=pytest.mark.skip(reason="KANTAVA_CORPUS is not set"))]
    rows = csv.DictReader((CORPUS / "index.tsv").read_text("utf-8").splitlines(), delimiter="\t")
    return [row["name"] for row in rows if row["whole_frame"] == "yes" and row["name"] not in PLANE_FRAMES]


@pytest.mark.parametrize("name", whole_frames())
def test_a_whole_frame_is_loaded(name):
    building = read_building(open_models([CORPUS / name]))
    cases = generate_actions(building, derive_frame(building, FrameSettings()), LoadSettings(), annex()).cases
    weight, off_frame = cases[0].resultant[2], cases[0].off_frame
    assert abs(off_frame.force[off_frame.lost, 2].sum()) < -0.01 * weight
    totals = {case.name: case.resultant for case in cases}
    assert all(totals[gravity][2] < 0 for gravity in ("self-weight", "finishes", "snow 1"))
    for wind in (case for case in cases if case.action == "wind"):
        angle = np.radians(wind.values["direction_deg"])
        assert totals[wind.name][:2] @ [np.cos(angle), np.sin(angle)] > 0
    assert len({case.values["direction_deg"] for case in cases if case.action == "wind"}) == 4
