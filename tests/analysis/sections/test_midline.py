"""Cold-formed sections are recognised by their midlines, however they are drawn."""

import math

import numpy as np
import pytest
import shapely
from shapely import affinity

from analysis.sections import named, recognise
from analysis.sections.midline import midline
from tests.support.cold_formed import formed, hat, lipped_c, lipped_z, outline, sigma

RETURNED = [(55, 180), (70, 180), (70, 200), (0, 200), (0, 0), (70, 0), (70, 20), (55, 20)]
SLOPED_LIPS = [(84, 186), (70, 200), (0, 200), (0, 0), (-70, 0), (-84, 14)]
GROOVED = [(-90, 0), (-60, 0), (-60, 90), (-10, 90), (0, 80), (10, 90), (60, 90), (60, 0), (90, 0)]
DRAWINGS = [
    ("lipped-channel", lipped_c(200, 72, 20, 64)),
    ("lipped-channel", RETURNED),
    ("zed", lipped_z(250, 75, 22, 68)),
    ("zed", SLOPED_LIPS),
    ("zed", [(60, 200), (0, 200), (0, 0), (-60, 0)]),
    ("sigma", sigma(200, 62, 20)),
    ("hat", hat(100, 60, 25, splay=15)),
    ("hat", GROOVED),
]


@pytest.mark.parametrize(("shape", "points"), DRAWINGS)
@pytest.mark.parametrize(("t", "r", "turn", "mirror"), [(1.2, 0, 0, 1), (2, 3, 37, -1), (2.5, 2, 200, 1)])
def test_a_folded_strip_gives_back_its_midline(shape, points, t, r, turn, mirror):
    section, _ = recognise(affinity.rotate(affinity.scale(outline(points, t, r), mirror), turn))
    line, widths = midline(section.outline), np.hypot(*np.diff(points, axis=0).T)
    assert (section.shape, section.fabrication, 1e3 * line.t) == (shape, "cold-formed", pytest.approx(t, abs=0.011))
    assert sorted(1e3 * line.widths) == pytest.approx(sorted(widths), abs=0.15)
    assert 1e3 * line.radii == pytest.approx(r, abs=0.5)
    assert 1e3 * section.h == pytest.approx(np.ptp(np.array(points)[:, 1]) + t, abs=0.1)


def test_a_web_lies_towards_minus_y_and_a_crown_on_top():
    for points, axis, sign in ((lipped_c(200, 70, 20), 0, -1), (hat(80, 60, 25), 1, 1)):
        section, turn = recognise(affinity.rotate(outline(points, 2), 120))
        line = midline(section.outline)
        assert math.degrees(turn) == pytest.approx(120)
        assert (sign * line.points[2:4, axis] > 0).all()


def test_what_is_not_one_thin_strip_has_no_midline():
    thick_web = outline(lipped_c(200, 70, 20), 2).union(shapely.box(0, 0, 0.004, 0.2))
    others = [named(name).outline for name in ("IPE200", "L50x50x5", "CFRHS100x50x3", "UPE200")]
    assert [midline(each) for each in (thick_web, *others)] == [None] * 5
    assert [formed(lipped_c(300, 100, 35), t).shape for t in (8, 8.5)] == ["lipped-channel", "channel"]


def test_a_deep_fold_is_no_stiffener_of_the_web():
    assert [formed(sigma(200, 62, 20, depth=depth), 1.5).shape for depth in (38, 42)] == ["sigma", "other"]
