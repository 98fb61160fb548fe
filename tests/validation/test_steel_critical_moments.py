"""Elastic critical moments of steel beams.

The figures of LTBeamN and Ansys were read in the tests of github.com/jorgeluismedina/LTBeamN. Those sources do not
state It, which moves the results by about 1 %.
"""

import numpy as np
import pytest

from analysis.sections import i_section, named
from tests.support.frames import FIXED, Sketch
from tests.support.steel import SLIDING_FORK, beam, checks, down, grade, solved
from tests.validation.figures import assert_agree, figures
from verification.en1993.critical.thin_walled import ThinWalledMember
from verification.en1993.segment import BucklingSegment, fork
from verification.en1993.settings import GivenRestraint

STEEL = grade(355, G=80769e6)
LTBEAM = "LTBeamN (quoted)"


def load_factor(check):
    return check.values["M_cr_kNm"] / check.values["M_Ed_kNm"]


def intermediate_restraint():
    sketch = beam(i_section(0.5, 0.28, 0.0125, 0.019), 18.0, material=STEEL)
    model = solved(sketch, sketch.case(lines=[(0, down(3e3))]))
    rows = [
        (
            f"Load factor, restrained at {at} m",
            published,
            load_factor(checks(model, restraints=(GivenRestraint("both", (at,)),))["ltb"]),
        )
        for at, published in ((9.0, 6.9985), (4.5, 5.1275))
    ]
    return figures("An 18 m beam with one restraint against sway and twist", LTBEAM, *rows)


def two_span_model(top, bottom):
    section = i_section(0.3, top[0], 0.01, top[1], b2=bottom[0], tf2=bottom[1])
    sketch = beam(section, 19.5, material=STEEL, via=[(9.75, 0, 0)])
    sketch.support((9.75, 0, 0), SLIDING_FORK)
    return section, solved(sketch, sketch.case(lines=[(0, down(3e3), down(3e3), 0.0, 9.75)], height=section.zs))


def monosymmetric_two_spans():
    def factor(top, bottom):
        section, model = two_span_model(top, bottom)
        x, moments = model.response.x, model.response.forces(np.array([0]), np.array([0]))[0, :, 4]
        segment = BucklingSegment(
            tuple(x), (section,) * len(x), (1,) * len(x), STEEL.E, STEEL.G, tuple(map(fork, (0, 9.75, 19.5)))
        )
        return 1 / ThinWalledMember(segment).bending.eigenvalues(np.concatenate([moments, np.zeros(len(x))]))

    small, large = (0.15, 0.012), (0.2, 0.015)
    return figures(
        "A monosymmetric beam over two spans, one of them loaded",
        LTBEAM,
        ("Load factor, larger flange below", 4.7050, factor(small, large)),
        ("Load factor, larger flange on top", 5.7092, factor(large, small)),
    )


def cantilever(section, length):
    sketch = Sketch()
    sketch.bar((0, 0, 0), (length, 0, 0), section, material=STEEL)
    sketch.support((0, 0, 0), FIXED)
    return sketch


def tapered_cantilever():
    def critical_load(length):
        root, tip = (i_section(depth, 0.18, 0.008, 0.01) for depth in (0.61, 0.305))
        sketch = cantilever(((0.0, root), (length, tip)), length)
        return load_factor(
            checks(solved(sketch, sketch.case(points=[(0, length, down(1e3))], height=tip.h / 2)))["ltb"]
        )

    published = {2: 173.30, 4: 44.55, 6: 22.69, 8: 13.95, 10: 9.31}
    return figures(
        "A web-tapered cantilever loaded on its top flange; prismatic elements would give 354 kN at 2 m",
        "Andrade 2005 and Beyer 2015 (quoted)",
        *((f"Pcr at {length} m, kN", load, critical_load(float(length)), 0.02) for length, load in published.items()),
    )


def prismatic_cantilever():
    sketch = cantilever(named("IPE200"), 4.0)
    v = checks(solved(sketch, sketch.case(lines=[(0, down(6e3))], height=0.1)))["ltb"].values
    source = "Kraus and others, Stability Study of Cantilever-Beams (quoted); the load's height is inferred"
    return figures("An IPE 200 cantilever", source, ("Mcr, kNm", 69.93, v["M_cr_kNm"], 0.02))


EXAMPLES = (intermediate_restraint, monosymmetric_two_spans, tapered_cantilever, prismatic_cantilever)


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    assert_agree(example())
