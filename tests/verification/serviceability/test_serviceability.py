"""Deflection and sway against closed forms."""

from dataclasses import replace

import pytest

from analysis.model.frame import PINNED
from analysis.model.loads import Actions
from analysis.sections import named
from tests.support.frames import FIXED, STEEL, Sketch, combine
from tests.support.sheets import assert_adds_up
from tests.support.steel import FI, FORK, IPE400, SLIDING_FORK, beam, checks, column, down, solved
from verification.en1993 import SteelSettings
from verification.serviceability import ServiceSettings

EI = STEEL.E * IPE400.Iy


def service(sketch, action="permanent", bar=0, settings=None, **loads):
    cases = [sketch.case("load", action, **loads)]
    combinations = combine(cases).combinations + combine(cases, limit_state="characteristic").combinations
    model = solved(sketch, Actions(tuple(cases), combinations))
    return checks(model, FI, SteelSettings(service=settings or ServiceSettings()), bar)


def reading(check):
    assert_adds_up(check)
    return check.values["w_mm"] / 1e3, check.values["limit_mm"] / 1e3


@pytest.mark.parametrize(
    ("action", "role", "ratio"), [("snow", "beam", 300), ("B", "beam", 400), ("snow", "purlin", 200)]
)
def test_a_simple_span_has_the_limit_of_its_role(action, role, ratio):
    found = service(beam(IPE400, 8.0, role=role), action, lines=[(0, down(1e4))])["deflection"]
    assert reading(found) == pytest.approx((5 * 1e4 * 8**4 / (384 * EI), 8 / ratio), rel=1e-4)


def test_the_maximum_is_found_between_stations():
    found = service(beam(IPE400, 8.0), nodal=[((0, 0, 0), (0, 0, 0, 0, 1e5, 0))])["deflection"]
    assert reading(found)[0] == pytest.approx(1e5 * 8**2 / (9 * 3**0.5 * EI), rel=3e-4)


def test_a_cantilever_is_measured_at_its_tip():
    sketch = Sketch()
    sketch.bar((3, 0, 0), (0, 0, 0), IPE400)
    sketch.support((0, 0, 0))
    found = service(sketch, lines=[(0, down(1e4))])["deflection"]
    assert (*reading(found), found.position) == pytest.approx((1e4 * 3**4 / (8 * EI), 3 / 150, 0))


def test_an_overhang_that_its_span_lifts_does_not_govern():
    sketch = Sketch()
    sketch.bar((0, 0, 0), (9, 0, 0), IPE400, via=[(8, 0, 0)])
    sketch.support((0, 0, 0), FORK)
    sketch.support((8, 0, 0), SLIDING_FORK)
    assert reading(service(sketch, lines=[(0, down(1e4))])["deflection"])[1] == pytest.approx(8 / 300)


def test_a_joist_is_measured_from_its_girder_which_is_a_floor_beam_too():
    sketch = beam(IPE400, 8.0, via=[(4, 0, 0)])
    sketch.bar((4, 0, 0), (4, 6, 0), IPE400, ends=(PINNED, PINNED))
    sketch.support((4, 6, 0))
    girder, joist = (service(sketch, "B", bar, lines=[(1, down(1e4))])["deflection"] for bar in (0, 1))
    assert reading(girder) == pytest.approx((3e4 * 8**3 / (48 * EI), 8 / 400), rel=1e-3)
    assert reading(joist) == pytest.approx((5 * 1e4 * 6**4 / (384 * EI), 6 / 400), rel=1e-3)


def test_a_truss_is_one_span():
    sketch, tube = Sketch(), named("CFRHS100x100x5")
    sketch.bar((0, 0, 0), (12, 0, 0), tube, via=[(4, 0, 0), (8, 0, 0)], role="chord")
    sketch.bar((2, 0, 1), (10, 0, 1), tube, via=[(6, 0, 1)], role="chord")
    for i in range(6):
        sketch.bar((2 * i, 0, i % 2), (2 * i + 2, 0, 1 - i % 2), tube, role="web")
    sketch.support((0, 0, 0), FORK)
    sketch.support((12, 0, 0), SLIDING_FORK)
    found = service(sketch, nodal=[((x, 0, 1), down(2e4)) for x in (2, 6, 10)])["deflection"]
    assert reading(found)[1] == pytest.approx(12 / 300)


def test_the_user_may_set_a_limit_and_a_precamber():
    settings = ServiceSettings(limits={"roof": 100}, ratios={0: 500}, precambers={0: 0.004})
    found = service(beam(IPE400, 8.0), settings=settings, lines=[(0, down(1e4))])["deflection"]
    assert reading(found) == pytest.approx((5 * 1e4 * 8**4 / (384 * EI) - 0.004, 8 / 500), rel=1e-4)


def test_the_sheet_shows_a_deflection_that_the_precamber_takes_up():
    found = service(beam(IPE400, 8.0), settings=ServiceSettings(precambers={0: 0.05}), lines=[(0, down(1e4))])
    values = found["deflection"].values
    assert reading(found["deflection"])[0] == 0
    assert (values["w_tot_mm"], values["w_c_mm"]) == pytest.approx((5e7 * 8**4 / (384 * EI), 50), rel=1e-4)


@pytest.mark.parametrize(("span", "checked"), [(0.45, False), (0.55, True)])
def test_a_span_under_half_a_metre_is_not_checked(span, checked):
    assert ("deflection" in service(beam(IPE400, span), lines=[(0, down(1e4))])) == checked


@pytest.mark.parametrize(("height", "checked"), [(1.45, False), (1.55, True)])
def test_the_sway_of_a_stub_is_not_checked(height, checked):
    assert ("sway" in service(column(IPE400, height, FIXED, None), nodal=[((0, 0, height), (1e4, 0, 0))])) == checked


def test_a_mast_sways_against_its_height_and_by_the_absolute_criterion_also_deflects():
    sketch, push = column(IPE400, 6.0, FIXED, None), [((0, 0, 6), (1e4, 0, 0))]
    usual, strict = (service(sketch, settings=ServiceSettings(name), nodal=push) for name in ("span", "absolute"))
    tip = 1e4 * 6**3 / (3 * EI)
    assert (reading(usual["sway"]), "deflection" in usual) == (pytest.approx((tip, 6 / 150)), False)
    assert reading(strict["deflection"]) == pytest.approx((tip, 6 / 300))


def test_a_building_of_three_storeys_has_the_stricter_sway_limit():
    sketch = Sketch()
    for x in (0, 6):
        sketch.bar((x, 0, 0), (x, 0, 9), IPE400, via=[(x, 0, 3), (x, 0, 6)])
        sketch.support((x, 0, 0))
    for z in (3, 6, 9):
        sketch.bar((0, 0, z), (6, 0, z), IPE400)
    assert reading(service(sketch, nodal=[((0, 0, 9), (1e4, 0, 0))])["sway"])[1] == pytest.approx(9 / 400)


def test_a_rail_is_measured_across_the_wall():
    sketch = beam(replace(IPE400, Iz=IPE400.Iy / 2), 8.0, role="rail")
    found = service(sketch, "wind", lines=[(0, (0, 1e3, -5e3))])["deflection"]
    assert reading(found) == pytest.approx((5 * 1e3 * 8**4 / (384 * EI / 2), 8 / 150), rel=1e-4)
