"""A purlin is one wherever the node that it shares with a truss happens to lie."""

from itertools import pairwise

from analysis.derivation import derive_frame
from analysis.sections import rhs
from tests.support.buildings import HEB200, SHS100, building, member
from tests.support.derived import bar_named, moment_springs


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
