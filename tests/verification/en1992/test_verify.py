from collections import defaultdict

import pytest

from analysis.sections import rectangle
from tests.support.concrete import (
    FIXED_FOOT,
    NO_LOADS,
    SIMPLE_SPAN,
    bars,
    beam_model,
    checked,
    column_model,
    force,
    mast,
    member,
    near,
    studied,
)
from tests.support.runs import check_of
from verification.en1992 import ConcreteSettings, notes


def test_only_concrete_is_cracked_and_a_member_may_have_its_own_factor(tmp_path):
    model = column_model()
    model.member("IfcColumn", "C2", (5, 0, 0), (5, 0, 6), rectangle(0.38, 0.38), "C40/50")
    model.member("IfcColumn", "C3", (10, 0, 0), (10, 0, 6), "HEB300")
    project = NO_LOADS, FIXED_FOOT, member("Name=C2", "stiffness_factor = 0.6"), force("IfcColumn", (1, 0, -10))
    frame = studied(tmp_path, model, *project)[1].solved.frame
    assert [bar.stiffness_factor for bar in sorted(frame.bars, key=lambda bar: bar.element)] == near(
        [0.4 / 1.2, 0.6, 1]
    )


def test_the_annex_sets_the_strength_and_the_greatest_steel(tmp_path):
    found = check_of(checked(tmp_path, *mast(bars(8), settings='annex = "EN"'))["C1"], "concrete.column").values
    assert (found["f_cd_MPa"], found["A_s_max_mm2"]) == near((40 / 1.5, 0.04 * 380**2))


def test_a_column_called_braced_still_bears_the_sway_that_the_analysis_finds(tmp_path):
    """The loads are a quarter of the frame's critical one, so the moments of 60 kNm grow by over a quarter."""
    model = column_model(0.38, 6)
    model.member("IfcColumn", "C2", (6, 0, 0), (6, 0, 6), rectangle(0.38, 0.38), "C40/50")
    model.member("IfcBeam", "B1", (0.19, 0, 6), (5.81, 0, 6), rectangle(1.5, 0.38), "C40/50")
    held = (
        '[[support]]\nselect = "IfcColumn"\nat = "top"\nholds = ["y"]\n[[joint]]\nselect = "IfcBeam"\ntype = "rigid"\n'
    )
    keys = member("IfcColumn", "buckling_length_factor = 0.5", bars(8))
    settings = "[analysis]\norder = 2\nimperfections = false\n"
    column = checked(tmp_path, model, settings, NO_LOADS, FIXED_FOOT, held, keys, force("IfcColumn", (20, 0, -1400)))[
        "C1"
    ]
    found = check_of(column, "concrete.column").values
    assert found["M_Ed_kNm"] == found["M_frame_kNm"] > 1.25 * 60


def test_a_beam_in_heavy_compression_is_checked_as_a_column_too(tmp_path):
    push = force("IfcBeam", (-1500, 0, 0), at=1.0)
    project = NO_LOADS, SIMPLE_SPAN, member("IfcBeam", bars(4, 20, 50)), push
    beam = checked(tmp_path, beam_model(span=6, h=0.4, b=0.25), *project)["B1"]
    assert check_of(beam, "concrete.bending").utilisation < 1 < check_of(beam, "concrete.column").utilisation


@pytest.mark.parametrize(("share", "as_a_column"), [(0.095, False), (0.105, True)])
def test_a_beam_is_a_column_from_a_tenth_of_its_squash_load(tmp_path, share, as_a_column):
    push = force("IfcBeam", (-share * 0.4 * 0.25 * 17e3, 0, 0), at=1.0)
    beam = checked(tmp_path, beam_model(h=0.4, b=0.25), NO_LOADS, SIMPLE_SPAN, push)["B1"]
    assert any(check.id == "concrete.column" for check in beam.checks) == as_a_column


def test_every_line_offered_for_the_project_file_works_when_pasted(tmp_path):
    model = column_model()
    model.member("IfcBeam", "B1", (0.19, 0, 6), (2, 0, 6), rectangle(0.5, 0.3), "C40/50")
    offered = list(notes.assumptions(defaultdict(lambda: [0]), ConcreteSettings()))
    assert offered
    for assumption in offered:
        assert checked(tmp_path, model, NO_LOADS, FIXED_FOOT, force("IfcColumn", (1, 0, -10)), assumption.override)


def test_a_member_that_nothing_loads_does_not_pass(tmp_path):
    column = checked(tmp_path, column_model(), NO_LOADS, FIXED_FOOT, member("IfcColumn", bars(8)))["C1"]
    assert (column.status, column.reason) == ("unverified", notes.NO_COMBINATION)


def test_the_resistance_curve_is_drawn_with_the_governing_moment_on_its_positive_side(tmp_path):
    keys = member("IfcBeam", bars(4, 20, 50, "top_bars"))
    study = studied(tmp_path, beam_model(), NO_LOADS, SIMPLE_SPAN, keys, force("IfcBeam", (0, 0, 50), at=0.5))[1]
    (outcome,) = study.verified.outcomes
    M = outcome.interaction[abs(outcome.interaction[:, 0]) < 1, 1]
    assert M.max() == pytest.approx(1e3 * outcome.checks[0].values["M_Rd_kNm"], rel=0.001)
    assert M.max() > -5 * M.min()
    assert outcome.profile.max() == near(outcome.checks[0].utilisation)
    assert len(outcome.profile) == len(study.solved.response.x)
