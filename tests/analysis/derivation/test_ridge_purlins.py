"""Where purlins and braces meet a truss or a ridge."""

from itertools import pairwise

import pytest

from analysis.derivation import derive_frame
from analysis.sections import rhs
from tests.support.buildings import HEB200, IPE400, SHS100, building, member
from tests.support.derived import bar_named, joined, moment_springs


def truss(y):
    zigzag = [(1.5 * i, y, 3.8 if i % 2 else 5 + min(i, 8 - i) * 0.075) for i in range(9)]
    return [
        *(member(f"C{x}.{y}", (x, y, 0), (x, y, 4.95), section=HEB200) for x in (0, 12)),
        *(member(f"T{x}.{y}", (x, y, 5), (6, y, 5.3), section=SHS100) for x in (0, 12)),
        member(f"L{y}", (1.4, y, 3.8), (10.6, y, 3.8), section=SHS100),
        *(member(f"W{i}.{y}", a, b, section=rhs(0.06, 0.06, 0.004)) for i, (a, b) in enumerate(pairwise(zigzag))),
    ]


def test_ridge_purlins_that_are_stiffer_than_the_chords_stay_single_spans():
    tube, spans = rhs(0.2, 0.12, 0.006), [(x, y) for x in (5.88, 6.12) for y in (0, 6)]
    purlins = [member(f"P{x}.{y}", (x, y, 5.444), (x, y + 6, 5.444), section=tube) for x, y in spans]
    model = building(*truss(0), *truss(6), *truss(12), *purlins)
    frame = derive_frame(model)
    for name, _, _ in purlins:
        assert (bar_named(model, frame, name).role, moment_springs(model, frame, name)) == ("purlin", [0, 0])


@pytest.mark.parametrize("spans", [[(0, 6), (6, 12)], [(-0.3, 12.3)]])
def test_diagonals_end_on_the_chord_and_not_on_a_stiffer_purlin(spans):
    tube = rhs(0.25, 0.15, 0.006)
    purlins = [member(f"P{a}", (2.99, a, 5.325), (2.99, b, 5.325), section=tube) for a, b in spans]
    model = building(*truss(0), *truss(6), *truss(12), *purlins)
    frame = derive_frame(model)
    assert bar_named(model, frame, "W1.6").line.end == pytest.approx([3, 6, 5.15], abs=0.01)


def test_braces_that_touch_each_other_short_of_a_ridge_reach_it():
    frames = [
        member(f"{kind}{x}.{y}", start, end, section=section)
        for x in (0, 12)
        for y in (0, 6)
        for kind, start, end, section in (("C", (x, y, 0), (x, y, 5), HEB200), ("R", (x, y, 5), (6, y, 5.6), IPE400))
    ]
    strut = member("S", (6, 0.25, 5.6), (6, 5.75, 5.6), section=SHS100)
    diagonals = [member(f"D{x}", (6 + (x - 6) * 0.04, 0.24, 5.588), (x, 6, 5.3), section=SHS100) for x in (3, 9)]
    model = building(*frames, strut, *diagonals)
    assert {("R0.0", "S"), ("D3", "R0.0"), ("D9", "R0.0")} <= joined(model, derive_frame(model))
