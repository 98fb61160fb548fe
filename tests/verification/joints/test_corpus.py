"""The grouping of real exports' parts. The counts are model-labelled, from pictures of each group."""

import os
from collections import Counter
from pathlib import Path

import pytest

from analysis.model.building import Bolt
from ifc_io import open_models, read_building
from verification.joints.recognition.connection_parts import group_parts

CORPUS = os.environ.get("KANTAVA_CORPUS")
pytestmark = pytest.mark.skipif(not CORPUS, reason="KANTAVA_CORPUS is not set")


def groups_of(name):
    """How many groups there are with each set of sections and number of bolts."""
    groups = group_parts(read_building(open_models([Path(CORPUS) / f"{name}.ifc"]))).groups
    return Counter(
        (
            " ".join(sorted(piece.line.section.name for piece in group.pieces)),
            sum(isinstance(p, Bolt) for p in group.parts),
        )
        for group in groups
    )


def test_each_advance_steel_column_has_its_own_base_plate_and_anchors():
    found = groups_of("advancesteel-columns-baseplates")
    assert sorted(bolts for _, bolts in found.elements()) == [0, 0, 0, 1, 1, 2, 4, 4, 4, 4, 8]


def test_each_deltabeam_end_has_its_sixteen_bolts_or_its_console():
    found = groups_of("tekla-steel-deltabeam-bay")
    assert Counter((bolts, "HEA320" in names) for names, bolts in found.elements()) == {
        (16, True): 10,
        (16, False): 4,
        (0, True): 2,
    }


def test_the_three_posts_have_three_caps_and_a_fin_plate():
    assert sorted(bolts for _, bolts in groups_of("tekla-three-post-frame").elements()) == [1, 1, 1, 2]


def test_the_schependomlaan_beams_meet_in_end_plates_of_four_bolts():
    found = groups_of("tekla-schependomlaan-steel")
    assert (found["HEA180 HEA180", 4], found["HEB220 HEB220", 4], found["HEA220 HEB220", 4]) == (7, 4, 4)


def test_the_sculpture_keeps_its_splices_whole():
    found = groups_of("sds2-aisc-sculpture")
    assert (found["W16X36 W16X36", 32], found["W12X53 W12X96", 6], found["W12X96", 4]) == (1, 1, 1)
