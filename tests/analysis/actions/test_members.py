from dataclasses import replace

import pytest

from analysis.model.notes import InputError
from analysis.sections import rectangle
from tests.support.actions import Loaded
from tests.support.buildings import CONCRETE, member

BEAM = [member("B", (0, 0, 0), (6, 0, 0))]
HEAD = '[loads]\ngenerate = []\n[[load]]\ncase = "Q"\naction = "B"\n'


def test_the_weight_of_a_taper_acts_at_its_centroid():
    name, ifc_class, beam = member("B", (0, 0, 0), (6, 0, 0), material=CONCRETE)
    taper = replace(beam.segments[0], profile=((0.0, rectangle(0.4, 0.2)), (6.0, rectangle(0.8, 0.2))))
    loaded = Loaded([(name, ifc_class, replace(beam, segments=(taper,)))], '[loads]\ngenerate = ["self-weight"]')
    assert loaded.total("self-weight") == pytest.approx([0, 0, -18, 0, 18 * 10 / 3, 0])


def test_a_line_load_is_per_metre_of_a_sloping_member():
    loaded = Loaded([member("B", (0, 0, 0), (4, 0, 3))], HEAD + 'select = "B"\nline_kN_m = [0, 0, -10]')
    assert loaded.down("Q") == pytest.approx(50)


def test_a_partial_triangle_runs_across_the_bars_of_a_bent_member():
    bent = [member("B", (0, 0, 0), (3, 0, 0), (3, 3, 0))]
    loaded = Loaded(
        bent, HEAD + 'select = "B"\nline_kN_m = [0, 0, 0]\nline_end_kN_m = [0, 0, -4]\nbetween = [0.25, 0.75]'
    )
    lines = loaded.cases["Q"].lines
    assert (lines.start.tolist(), lines.end.tolist()) == ([1.5, 0], [3, 1.5])
    assert lines.q_end[:, 2] == pytest.approx([-2e3, -4e3])


@pytest.mark.parametrize("ends", [((0, 0, 0), (0, 0, 4)), ((0, 0, 4), (0, 0, 0))])
@pytest.mark.parametrize(("at", "height"), [('"top"', 4), ('"Foot"', 0), (0.25, 1), (1, 4)])
def test_places_count_from_the_foot_however_the_column_is_drawn(ends, at, height):
    loaded = Loaded([member("C", *ends)], HEAD + f'select = "C"\nforce_kN = [10, 0, 0]\nat = {at}')
    assert loaded.total("Q") == pytest.approx([10, 0, 0, 0, 10 * height, 0])


@pytest.mark.parametrize(
    ("level", "up", "z"), [("top", 1, 0.2), ("top", -1, -0.2), ("bottom", 1, -0.2), ("centre", 1, 0)]
)
def test_the_top_is_the_upper_flange(level, up, z):
    beam = [member("B", (0, 0, 0), (6, 0, 0), up=(0, 0, up))]
    loaded = Loaded(beam, HEAD + f'select = "B"\nline_kN_m = [0, 0, -1]\nlevel = "{level}"')
    assert loaded.cases["Q"].lines.height == pytest.approx([z])


def test_a_settlement_moves_the_support():
    loaded = Loaded([member("C", (0, 0, 0), (0, 0, 4))], HEAD + 'select = "C"\nsettlement_mm = [0, 0, -20]')
    moved = loaded.cases["Q"].settlements
    assert (moved.node.tolist(), moved.value.tolist()) == ([0], [[0, 0, -0.02, 0, 0, 0]])


def test_tables_of_one_case_add_up_and_must_agree():
    line = 'select = "B"\nline_kN_m = [0, 0, -1]\n'
    assert Loaded(BEAM, HEAD + line + '[[load]]\ncase = "Q"\naction = "b"\n' + line).down("Q") == pytest.approx(12)
    with pytest.raises(InputError, match=r'\[\[load\]\] 2: the case "Q" already has the action "B"'):
        Loaded(BEAM, HEAD + line + '[[load]]\ncase = "Q"\naction = "snow"\n' + line)
