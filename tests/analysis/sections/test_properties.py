"""Section properties against sectionproperties, which draws its own outlines from the same dimensions."""

import math

import pytest
from sectionproperties.analysis import Section
from sectionproperties.pre import library as drawn

from analysis import sections
from analysis.model.building import Segment

CASES = {
    "IPE80": lambda: drawn.i_section(80, 46, 5.2, 3.8, 5, 12),
    "IPE400": lambda: drawn.i_section(400, 180, 13.5, 8.6, 21, 12),
    "HEA100": lambda: drawn.i_section(96, 100, 8, 5, 12, 12),
    "HEM300": lambda: drawn.i_section(340, 310, 39, 21, 27, 12),
    "IPN200": lambda: drawn.tapered_flange_i_section(200, 90, 11.04, 7.5, 7.5, 4.5, math.degrees(math.atan(0.14)), 12),
    "I900x300x7x16": lambda: drawn.i_section(900, 300, 16, 7, 0, 1),
    "UPE200": lambda: drawn.channel_section(200, 80, 11, 6, 13, 12),
    "L150x100x10": lambda: drawn.angle_section(150, 100, 10, 12, 6, 12),
    "WT6X20": lambda: drawn.tee_section(151.64, 203.45, 13.08, 7.49, 12.83, 12),
    "CFRHS200x100x6": lambda: drawn.rectangular_hollow_section(200, 100, 6, 12, 12),
    "HFSHS100x100x10": lambda: drawn.rectangular_hollow_section(100, 100, 10, 15, 12, r_in=10),
    "CHS168.3x8": lambda: drawn.circular_hollow_section(168.3, 8, 128),
    "600x300": lambda: drawn.rectangular_section(600, 300),
    "PL10*150": lambda: drawn.rectangular_section(150, 10),
    "D40": lambda: drawn.circular_section(40, 128),
    "monosymmetric": lambda: drawn.mono_i_section(500, 300, 180, 20, 12, 8, 0, 1),
}


@pytest.mark.parametrize("name", CASES)
def test_properties_agree_with_sectionproperties(name):
    ours = sections.named(name) or sections.i_section(0.5, 0.3, 0.008, 0.02, b2=0.18, tf2=0.012)
    theirs = Section(CASES[name]().create_mesh(ours.A * 1e6 / 250))
    theirs.calculate_geometric_properties()
    theirs.calculate_warping_properties()
    theirs.calculate_plastic_properties()
    moduli = theirs.get_z()
    centre = [shear - centroid for shear, centroid in zip(theirs.get_sc_t(), theirs.get_c(), strict=True)]

    assert pytest.approx(theirs.get_area(), rel=0.01) == ours.A * 1e6
    assert [ours.Iy * 1e12, ours.Iz * 1e12, ours.Iyz * 1e12] == pytest.approx(theirs.get_ic(), rel=0.01, abs=1)
    assert [ours.Wel_y * 1e9, ours.Wel_z * 1e9] == pytest.approx([min(moduli[:2]), min(moduli[2:])], rel=0.01)
    assert [ours.Wpl_y * 1e9, ours.Wpl_z * 1e9] == pytest.approx(theirs.get_s(), rel=0.01)
    assert ours.It * 1e12 == pytest.approx(theirs.get_j(), rel=0.03)
    assert ours.Iw * 1e18 == pytest.approx(theirs.get_gamma(), rel=0.01, abs=1e-5 * ours.It * ours.h**2 * 1e18)
    assert [ours.ys * 1e3, ours.zs * 1e3] == pytest.approx(centre, rel=0.01, abs=0.1)
    if ours.shape in ("I", "tee"):
        assert 2e3 * ours.zj == pytest.approx(theirs.get_beta()[0], rel=0.01, abs=0.1)


def test_ipe400_has_the_values_of_the_tables():
    s = sections.named("IPE400")
    ours = [s.A * 1e6, s.Iy * 1e8, s.Iz * 1e8, s.It * 1e8, s.Wpl_y * 1e6]
    assert ours == pytest.approx([8446, 23128, 1318, 51.1, 1307], rel=0.001)


def test_a_taper_varies_linearly_in_its_dimensions():
    ends = sections.i_section(0.9, 0.3, 0.007, 0.016), sections.i_section(1.4, 0.3, 0.007, 0.016)
    segment = Segment(None, None, None, ((0.0, ends[0]), (10.0, ends[1])))
    middle = sections.section_at(segment, 4.0)
    assert (middle.h, middle.A) == pytest.approx((1.1, 2 * 0.3 * 0.016 + 1.068 * 0.007))
    assert (sections.section_at(segment, -1), sections.section_at(segment, 10)) == ends
