"""Each limit that rests on judgement, from just inside it and from just outside."""

import math
from dataclasses import replace

import numpy as np
import pytest

from analysis.derivation import derive_frame
from analysis.sections import i_section, rectangle, rhs, round_bar
from tests.support.buildings import HEB200, IPE200, IPE400, SHS100, building, member, slab, storeys, wall
from tests.support.derived import analysed, bar_named, joined, names, reported

ROUND = round_bar(0.1)


def derived(*pieces):
    model = building(*pieces)
    return model, derive_frame(model)


def column(name, x, y=0, top=3.0, bottom=0.0):
    return member(name, (x, y, bottom), (x, y, top), section=HEB200)


def portal(y=0, span=6):
    return column(f"A{y}", 0, y), column(f"B{y}", span, y), member(f"G{y}", (0, y, 3), (span, y, 3))


def towards(degrees, length=1.0):
    return length * np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), 0])


def joint_rules(model, frame, name):
    return {j.rule.name for j in frame.joints if j.to and names(model, [frame.bars[j.bar].element]) == {name}}


def leaning_post_is_a_column(degrees):
    post = member("P", (0, 0, 0), (3 * math.tan(math.radians(degrees)), 0, 3), section=HEB200)
    return bar_named(*derived(post, *portal(4)), "P").role == "column"


def kinked_beams_are_spliced(degrees):
    middle = np.array([3.0, 0, 3])
    end = middle + towards(degrees, 3)
    beams = member("L", (0, 0, 3), middle), member("R", middle, end)
    return "splice" in {j.rule.name for j in derived(column("A", 0), column("B", *end[:2]), *beams)[1].joints}


def sloping_beam_is_a_beam(degrees):
    top = 3 + 6 * math.tan(math.radians(degrees))
    pieces = column("A", 0), column("B", 6, top=top), member("G", (0, 0, 3), (6, 0, top))
    return bar_named(*derived(*pieces), "G").role == "beam"


def joist_bears_on_the_girder(gap):
    joist = member("J", (3, -2, 3.3 + gap), (3, 2, 3.3 + gap), section=IPE200)
    return ("G0", "J") in joined(*derived(*portal(), *portal(-2), *portal(2), joist))


def crossing_tubes_pass(degrees, section=ROUND):
    middle = np.array([3.0, 0, 3.25])
    tube = member("J", middle - towards(degrees, 2), middle + towards(degrees, 2), section=section)
    ends = (column(f"E{i}", *(middle + i * towards(degrees, 2))[:2], top=3.25) for i in (-1, 1))
    return ("G0", "J") not in joined(*derived(*portal(), tube, *ends))


def reaches(section):
    def reaches_the_column(gap):
        short = member("G", (0, 0, 3), (5.9 - gap, 0, 3), section=section)
        return ("B", "G") in joined(*derived(column("A", 0), column("B", 6, top=3.2), short))

    return reaches_the_column


def skew_tube_is_a_brace(ratio):
    tube = member("T", (0, 3, 3.3), (2, 0, 3.3), section=rhs(0.1 * ratio, 0.1, 0.005))
    return bar_named(*derived(*storeys(1, 1, 1), tube), "T").role == "brace"


def post_reaches_the_girder(gap):
    return ("G0", "P") in joined(*derived(*portal(), column("P", 3, top=5, bottom=3.2 + gap)))


def miss_is_reported(gap):
    short = member("J", (0, 4, 3), (0, 0.1 + gap, 3), section=IPE200)
    return "J" in reported(*derived(*portal(), *portal(4), short), "near-miss")


def tube_is_a_beam(span):
    tubes = (member(f"T{x}", (x, 0, 3), (x, span, 3), section=SHS100) for x in (0, 6))
    return bar_named(*derived(*portal(), *portal(span), *tubes), "T0").role == "beam"


def bar_goes_slack(section, length=6.0):
    tie = member("T", (0, 0, 2), (length, 0, 2), section=section)
    return bar_named(*derived(column("A", 0), column("B", length), tie), "T").tension_only


def round_bar_is_a_rod(diameter):
    return bar_goes_slack(round_bar(diameter))


def flat_is_a_rod(thickness):
    return bar_goes_slack(rectangle(0.1, thickness))


def wide_flat_is_a_rod(width):
    return bar_goes_slack(rectangle(width, 0.02))


def rod_takes_compression(slenderness):
    return not bar_goes_slack(round_bar(0.04), slenderness * 0.01)


def arm(length, section):
    return derived(*portal(), member("K", (0, 0, 2), (-length, 0, 2), section=section))


def arm_is_a_cantilever(length):
    return "K" in analysed(*arm(length, IPE200))


def deep_arm_is_a_cantilever(depths):
    return "K" in analysed(*arm(depths * IPE400.h, IPE400))


def arm_is_a_bracket(depths):
    return joint_rules(*arm(depths * IPE200.h, IPE200), "K") == {"bracket"}


def haunched_end_is_pinned(ratio):
    name, ifc_class, girder = member("G", (0, 0, 3), (6, 0, 3))
    deep = i_section(ratio * 0.4, 0.18, 0.0086, 0.0135, 0.021)
    line = replace(girder.segments[0], profile=((0.0, deep), (1.0, IPE400), (6.0, IPE400)))
    haunched = name, ifc_class, replace(girder, segments=(line,))
    return "knee" not in joint_rules(*derived(column("A", 0), column("B", 6), haunched), "G")


def base_is_at_the_lowest_level(step):
    _, frame = derived(column("A", 0), column("B", 6, bottom=step), member("G", (0, 0, 3), (6, 0, 3)))
    return {support.rule.name for support in frame.supports} == {"lowest-level"}


def raised_post_hangs(length):
    girder = member("G", (0, 0, 5), (3, 0, 5))
    return len(derived(column("A", 0, top=5), column("P", 3, top=5, bottom=5 - length), girder)[1].supports) == 1


def deck_braces_nothing(kN_m2):
    thickness = kN_m2 / 25
    return not derived(*storeys(1, 1, 1), slab("S", (0, 0), (6, 6), 3.5 + thickness, thickness))[1].diaphragms


def wall_is_a_pier(length):
    pieces = *storeys(1, 1, 1), slab("S", (0, 0), (6, 6), 3.7), wall("W", (2, 3), (2 + length, 3), 0, 3.5)
    return "shear-wall" not in {support.rule.name for support in derived(*pieces)[1].supports}


def shifted_copy_is_a_duplicate(share):
    copy = member("H", (6 * share, 0, 3), (6 + 6 * share, 0, 3))
    return bool(reported(*derived(*portal(), copy), "duplicate"))


def twin_is_a_duplicate(widths):
    twin = member("H", (0, widths * IPE400.b, 3), (6, widths * IPE400.b, 3))
    return bool(reported(*derived(*portal(), twin), "duplicate"))


@pytest.mark.parametrize(
    ("holds", "inside", "outside"),
    [
        (leaning_post_is_a_column, 15.5, 16.5),
        (kinked_beams_are_spliced, 20.5, 21.5),
        (sloping_beam_is_a_beam, 0.9, 1.1),
        (joist_bears_on_the_girder, 0.148, 0.154),
        (crossing_tubes_pass, 54, 56),
        (reaches(IPE200), 0.34, 0.38),
        (reaches(SHS100), 0.78, 0.83),
        (reaches(rhs(0.12, 0.08, 0.005)), 0.78, 0.83),
        (skew_tube_is_a_brace, 1.25, 1.35),
        (post_reaches_the_girder, 0.148, 0.154),
        (miss_is_reported, 0.48, 0.52),
        (tube_is_a_beam, 3.9, 4.1),
        (round_bar_is_a_rod, 0.059, 0.061),
        (flat_is_a_rod, 0.029, 0.031),
        (wide_flat_is_a_rod, 0.155, 0.165),
        (rod_takes_compression, 195, 205),
        (arm_is_a_cantilever, 3.9, 4.1),
        (deep_arm_is_a_cantilever, 11.8, 12.2),
        (arm_is_a_bracket, 3.9, 4.1),
        (haunched_end_is_pinned, 1.25, 1.35),
        (base_is_at_the_lowest_level, 0.95, 1.05),
        (raised_post_hangs, 1.45, 1.55),
        (deck_braces_nothing, 0.88, 0.92),
        (wall_is_a_pier, 0.95, 1.05),
        (shifted_copy_is_a_duplicate, 0.09, 0.11),
        (twin_is_a_duplicate, 0.24, 0.26),
    ],
)
def test_a_limit_lies_between(holds, inside, outside):
    assert (holds(inside), holds(outside)) == (True, False)


def test_a_square_tube_that_lies_on_a_girder_bears_on_it_at_any_angle():
    assert not crossing_tubes_pass(40, SHS100)
