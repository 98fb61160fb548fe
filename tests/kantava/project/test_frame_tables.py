"""[[support]], [[joint]], [floors] and the frame's keys of [[member]]."""

import math
import tomllib

import pytest
from pydantic import ValidationError

from analysis.derivation import FrameSettings, JointRule, SupportRule
from kantava.project.frame_tables import FrameKeys, FrameMemberKeys, frame_settings

COLUMNS, BEAMS = frozenset({0, 1}), frozenset({2})


def settings(text, members=()):
    keys = FrameKeys.model_validate(tomllib.loads(text))
    return frame_settings(keys, members, lambda query, _place: {"IfcColumn": COLUMNS, "IfcBeam": BEAMS}[query])


def test_no_tables_give_the_defaults():
    assert settings("") == FrameSettings()


@pytest.mark.parametrize(
    ("lines", "rule"),
    [
        ("", SupportRule(COLUMNS)),
        ('at = "Ends"\ntype = "FIXED"', SupportRule(COLUMNS, "ends", fixed=True)),
        ('at = "top"\nholds = ["Y", "rz"]', SupportRule(COLUMNS, "top", holds=("y", "rz"))),
        ('type = "pinned"\nstiffness_kNm_rad = 2250', SupportRule(COLUMNS, stiffness=2.25e6)),
    ],
)
def test_supports(lines, rule):
    assert settings(f'[[support]]\nselect = "IfcColumn"\n{lines}').supports == (rule,)


@pytest.mark.parametrize(
    ("lines", "rule"),
    [
        ('type = "pinned"', JointRule(BEAMS, 0.0)),
        ('to = "IfcColumn"\ntype = "Rigid"', JointRule(BEAMS, math.inf, COLUMNS)),
        ("stiffness_kNm_rad = 75458", JointRule(BEAMS, 75.458e6)),
    ],
)
def test_joints(lines, rule):
    assert settings(f'[[joint]]\nselect = "IfcBeam"\n{lines}').joints == (rule,)


@pytest.mark.parametrize(
    ("table", "lines", "cure"),
    [
        ("support", 'type = "pinned"\nholds = ["y"]', "either type or holds"),
        ("support", 'type = "fixed"\nstiffness_kNm_rad = 10', "spring on a pinned support"),
        ("support", 'holds = ["w"]', "'rz'"),
        ("joint", "", "either type"),
        ("joint", 'type = "rigid"\nstiffness_kNm_rad = 10', "either type"),
        ("joint", "stiffness_kNm_rad = -1", "greater than"),
        ("joint", "stiffness_kNm_rad = 75458000", "less than"),
    ],
)
def test_contradictions_and_wrong_units_are_refused(table, lines, cure):
    with pytest.raises(ValidationError, match=cure):
        settings(f'[[{table}]]\nselect = "IfcBeam"\n{lines}')


def test_the_later_member_table_wins_key_by_key():
    first = FrameMemberKeys.model_validate({"role": "Brace", "tension_only": True, "ignore": True})
    found = settings(
        "[floors]\ndiaphragms = false", [(COLUMNS, first), (frozenset({1}), FrameMemberKeys(ignore=False))]
    )
    assert found == FrameSettings((), (), {0: "brace", 1: "brace"}, {0: True, 1: True}, frozenset({0}), False)
