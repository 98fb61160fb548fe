"""Frame analysis and global stability."""

import math
from dataclasses import replace

import numpy as np
import pytest

from analysis.model.frame import HELD, PINNED, RIGID
from analysis.sections import named
from analysis.solver import SolverSettings, solve
from tests.support.frames import FOOT, STEEL, Sketch, combine, sway_forces
from tests.validation.figures import assert_agree, figures

INCH, KIP = 0.0254, 4448.2216
FIRST_ORDER = SolverSettings(order=1, shear_strain=False)
SECOND_ORDER = SolverSettings(order=2, shear_strain=False)
AISC = "AISC 360 Commentary, benchmark problems for second-order analysis"
PURKUNEN = "M. Purkunen, Karelia UAS, 2021"


def section(name, area_mm2, inertia_cm4):
    return replace(named(name), A=area_mm2 * 1e-6, Iy=inertia_cm4 * 1e-8)


def aisc_column(axial_kips, *, cantilever):
    """The largest moment and deflection of a 28 ft column under each axial force."""
    sketch, top = Sketch(), (0, 0, 336 * INCH)
    shape = replace(named("HEB300"), A=14.1 * INCH**2, Iy=484 * INCH**4, Iz=484 * INCH**4)
    sketch.bar((0, 0, 0), top, shape, material=replace(STEEL, E=29000 * KIP / INCH**2))
    if cantilever:
        sketch.support((0, 0, 0))
        across = sketch.case(nodal=[(top, (KIP, 0, 0))])
    else:
        sketch.support((0, 0, 0), FOOT)
        sketch.support(top, (HELD, HELD, 0, 0, 0, 0))
        across = sketch.case(lines=[(0, (0.2 * KIP / (12 * INCH), 0, 0))])
    actions = combine([across, sketch.case(nodal=[(top, (0, 0, -KIP))])], *((1, kips) for kips in axial_kips))
    response, every = solve(sketch.frame(), actions, SECOND_ORDER), np.arange(len(axial_kips))
    moments, deflections = response.forces([0], every)[..., 4], response.displacements([0], every)[..., 0]
    return np.abs(moments).max(axis=1), deflections.max(axis=1)


def fr1_pinned():
    published = {0: (26.6, 5.02), 150: (30.4, 5.71), 300: (35.4, 6.63), 450: (42.4, 7.91)}
    rows = []
    for kips, moment, deflection in zip(published, *aisc_column(list(published), cantilever=False), strict=True):
        rows.append((f"Moment at P = {kips} kip, kNm", published[kips][0], moment / 1e3, 0.003))
        rows.append((f"Deflection at P = {kips} kip, mm", published[kips][1], deflection * 1e3, 0.003))
    return figures("FR1 Pinned beam-column", AISC, *rows)


def fr1_cantilever():
    published = {0: (336, 0.901), 100: (469, 1.33), 150: (598, 1.75), 200: (848, 2.56)}
    rows = []
    for kips, moment, deflection in zip(published, *aisc_column(list(published), cantilever=True), strict=True):
        rows.append((f"Moment at P = {kips} kip, kip in", published[kips][0], moment / KIP / INCH, 0.003))
        rows.append((f"Deflection at P = {kips} kip, in", published[kips][1], deflection / INCH, 0.003))
    return figures("FR1 Cantilever", AISC, *rows)


def portal(span, eaves, ridge, column, rafter, *, foot=0.0, knee=RIGID, apex=RIGID):
    """Bars 0 and 1 are the columns, and 2 and 3 the rafters."""
    sketch = Sketch()
    for x in (0, span):
        sketch.bar((x, 0, 0), (x, 0, eaves), column)
        sketch.support((x, 0, 0), (HELD, HELD, HELD, 0.0, foot, HELD))
    for x, end in ((0, RIGID), (span, apex)):
        sketch.bar((x, 0, eaves), (span / 2, 0, ridge), rafter, ends=(knee, end), role="rafter")
    return sketch


def fr3():
    def solved(foot):
        column, rafter = section("IPE500", 11550, 48200), section("IPE450", 9880, 33740)
        # The source looks at the plane of the frame alone; purlins and rails hold the members across it.
        column, rafter = replace(column, Iz=column.Iy), replace(rafter, Iz=rafter.Iy)
        sketch = portal(30, 6, 6 + 15 * math.tan(math.radians(5)), column, rafter, foot=foot)
        roof = sketch.case(lines=[(bar, (0, 0, -10.8e3)) for bar in (2, 3)])
        push = sketch.case(nodal=[((x, 0, 6), (1e3, 0, 0)) for x in (0, 30)])
        return solve(sketch.frame(), combine([roof, push], (0, 0.84), (1, 0.6)), FIRST_ORDER)

    sprung, pinned = solved(0.4 * STEEL.E * 48200e-8 / 6), solved(0.0)
    return figures(
        "FR3 Pitched portal",
        "Steel Buildings in Europe, Single-Storey Steel Buildings, part 4; αcr by a separate recomputation",
        ("Sway, mm", 1.6, sprung.displacements([0], [0])[0, -1, 0] * 1e3, 0.03),
        ("Column shear, kN", 117, abs(pinned.forces([1], [1])[0, 0, 2]) / 1e3),
        ("Rafter force, kN", 130, -pinned.forces([3], [1])[0, 0, 0] / 1e3),
        ("αcr with the base springs", 13.5, sprung.alpha_cr[1]),
        ("αcr with true pins", 8.8, pinned.alpha_cr[1]),
    )


def three_hinged(settings, **joints):
    """Combination 0 is 1.15 G + 1.5 S, and 1 is G + S."""
    ipe = section("IPE400", 8446, 23128)
    sketch = portal(11, 4.6, 7.4, ipe, ipe, **({"apex": PINNED} | joints))
    own = [(bar, (0, 0, -663)) for bar in range(4)] + [(bar, (0, 0, -4600)) for bar in (2, 3)]
    snow = [(bar, (0, 0, -10120 * 5.5 / math.hypot(5.5, 2.8))) for bar in (2, 3)]
    actions = combine([sketch.case(lines=own), sketch.case(lines=snow)], (1.15, 1.5), (1, 1))
    return solve(sketch.frame(), actions, settings)


def moments(response, combination):
    """At the foot, the knee and the ridge, in kNm."""
    column, rafter = (np.abs(response.forces([bar], [combination])[0, :, 4]) / 1e3 for bar in (0, 2))
    return column[0], column[-1], rafter[-1]


def three_hinged_frame():
    first, second = three_hinged(FIRST_ORDER), three_hinged(SECOND_ORDER)
    springs = {"knee": (HELD, HELD, HELD, HELD, 75458e3, HELD), "apex": (HELD, HELD, HELD, HELD, 860e3, HELD)}
    sprung = three_hinged(FIRST_ORDER, foot=2250e3, **springs)
    foot, knee, ridge = moments(sprung, 0)
    return figures(
        "Three-hinged frame",
        f"a separate recomputation of {PURKUNEN}",
        ("Knee moment, kNm", 206.6, moments(first, 0)[1], 0.001),
        ("Vertical reaction, kN", 124.35, first.reactions([0])[0, 0, 2] / 1e3, 0.001),
        ("Horizontal reaction, kN", 44.91, first.reactions([0])[0, 0, 0] / 1e3, 0.001),
        ("αcr", 21.9, first.alpha_cr[0], 0.005),
        ("Knee moment of the second order, kNm", 209.4, moments(second, 0)[1], 0.001),
        ("With springs: base moment, kNm", 16.4, foot, 0.005),
        ("With springs: knee moment, kNm", 192.0, knee, 0.001),
        ("With springs: ridge moment, kNm", 13.6, ridge, 0.005),
        ("With springs: αcr", 24.0, sprung.alpha_cr[0], 0.005),
        ("G + S: knee moment, kNm", 150.7, moments(first, 1)[1], 0.001),
        ("G + S: spread at the eaves, mm", 14.8, first.displacements([1], [1])[0, -1, 0] * 1e3, 0.005),
        ("G + S: drop of the ridge, mm", 29.7, -first.displacements([2], [1])[0, -1, 2] * 1e3, 0.005),
    )


def three_hinged_critical_force():
    column = sway_forces(three_hinged(FIRST_ORDER))[0, 0]
    return figures(
        "Three-hinged frame, critical force",
        f"{PURKUNEN}, by RFEM for a combination with wind",
        ("Column Ncr, kN", 2624, column / 1e3, 0.05),
    )


EXAMPLES = (fr1_pinned, fr1_cantilever, fr3, three_hinged_frame, three_hinged_critical_force)


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    assert_agree(example())
