import math

import pytest
from shapely import LineString, Point, Polygon, affinity, box

from analysis.sections import angle, from_outline, i_section, named, recognise, tee
from analysis.sections.outlines import box_ring, channel_outline, i_outline

SECTIONS = [named(name) for name in ("IPE300", "HEB200", "UPN200", "UPE160", "L150x100x10", "RHS200x100x6", "600x300")]
SECTIONS += [i_section(0.5, 0.3, 0.008, 0.02, b2=0.18, tf2=0.012), tee(0.12, 0.15, 0.008, 0.012)]


@pytest.mark.parametrize("section", SECTIONS, ids=lambda section: section.name)
@pytest.mark.parametrize("degrees", [0, 17, 90, 200])
def test_a_turned_and_moved_outline_is_recognised_as_it_lies(section, degrees):
    outline = affinity.rotate(section.outline, degrees, origin=(0, 0))
    found, turn = recognise(affinity.translate(outline, 3, -7))
    laid = affinity.rotate(found.outline, turn, origin=(0, 0), use_radians=True)
    assert found.shape == section.shape
    assert laid.symmetric_difference(outline).area < 0.01 * section.A


def test_a_mirrored_angle_keeps_its_hand():
    outline = affinity.scale(angle(0.15, 0.1, 0.01, 0.012, toe=0.006).outline, -1, 1, origin=(0, 0))
    found, turn = recognise(outline, ["L150x100x10"])
    assert found.name == "L150x100x10"
    assert affinity.rotate(found.outline, turn, (0, 0), True).symmetric_difference(outline).area < 0.03 * found.A


def test_an_outline_without_fillets_gets_them_from_the_catalogue():
    found, _ = recognise(i_outline(0.4, 0.18, 0.0086, 0.0135, 0, 0.18, 0.0135, 0, 0))
    assert (found.name, found.source, found.r) == ("IPE400", "catalogue", 0.021)


def test_sloping_flanges_are_kept_where_the_catalogue_has_no_match():
    drawn = channel_outline(0.15, 0.09, 0.008, 0.01, 0.009, 0.002, 1 / 6)
    found, _ = recognise(drawn)
    assert (found.shape, found.Iz) == ("channel", pytest.approx(from_outline(drawn).Iz, rel=0.01))


def test_a_tube_with_thickened_corners_is_still_a_tube():
    found, _ = recognise(Polygon(box_ring(0.09, 0.09, 0.0075), [box_ring(0.086, 0.086, 0.0125)]))
    assert (found.shape, found.tw) == ("rhs", pytest.approx(0.002))


def test_geometry_wins_over_a_name():
    assert recognise(named("IPE200").outline, ["IPE400"])[0].name == "IPE200"
    assert recognise(box(0, 0, 0.09, 0.09), ["HEB100"])[0].shape == "rectangle"


def test_a_faceted_tube_has_the_area_of_its_circles():
    found, _ = recognise(Point(0, 0).buffer(0.05, quad_segs=3) - Point(0, 0).buffer(0.045, quad_segs=3))
    assert (found.shape, found.A) == ("chs", pytest.approx(math.pi * (0.05**2 - 0.045**2)))


@pytest.mark.parametrize(
    ("shape", "line"),
    [
        ("lipped-channel", [(65, 20), (65, 0), (0, 0), (0, 200), (65, 200), (65, 180)]),
        ("zed", [(-65, 20), (-65, 0), (0, 0), (0, 200), (65, 200), (65, 180)]),
    ],
)
def test_thin_purlins_are_cold_formed(shape, line):
    outline = affinity.scale(LineString(line).buffer(1, cap_style="flat", join_style="mitre"), 1e-3, 1e-3)
    found, _ = recognise(outline)
    assert (found.shape, found.fabrication, found.tw) == (shape, "cold-formed", pytest.approx(0.002))


def test_an_unknown_outline_keeps_its_own_properties():
    side = 0.3
    found, _ = recognise(Polygon([(0, 0), (side, 0), (side / 2, side * math.sqrt(3) / 2)]))
    assert (found.shape, found.It) == ("other", pytest.approx(math.sqrt(3) * side**4 / 80, rel=0.002))
