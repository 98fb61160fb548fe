import tomllib

import pytest
from pydantic import ValidationError

from analysis.actions import ActionsAnnex, basis
from kantava.project.load_tables import LoadKeys, load_settings
from tests.support.actions import annex

LOAD = '[[load]]\naction = "B"\nselect = "x"\n'


def settings(text):
    return load_settings(LoadKeys(**tomllib.loads(text)), lambda *_: frozenset({0}))


def test_keywords_in_any_case_and_units_in_si():
    found = settings(
        '[site]\nsnow_kN_m2 = 2\nterrain = "iii"\n[loads]\ngenerate = ["Snow"]\nlean_mm = [80, 0]\n'
        '[[load]]\ncase = 1\naction = "c3"\nselect = "x"\nforce_kN = [0, 0, -5]\nat = "Top"'
    )
    assert (found.site.snow, found.site.terrain, found.generate, found.lean) == (2000, "III", {"snow"}, (0.08, 0))
    [load] = found.loads
    assert (load.case, load.action, load.force, load.at) == ("1", "C", (0, 0, -5000), "top")


def test_the_sea_may_be_written_as_a_number():
    assert settings("[site]\nterrain = 0").site.terrain == "0"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[site]\nsnow_kN_m2 = 2750", "less than or equal"),
        ("[site]\nwind_m_s = -21", "greater than or equal"),
        ('[loads]\ngenerate = ["rain"]', "self-weight"),
        (LOAD, "give one of"),
        (LOAD + "line_kN_m = [0, 0, -10000]", "greater than or equal"),
        (LOAD + "line_kN_m = [0, 0, -1]\nforce_kN = [0, 0, -1]\nat = 0.5", "give one of"),
        (LOAD + "force_kN = [0, 0, -1]", "needs its place"),
        (LOAD + "force_kN = [0, 0, -1]\nat = 3", "a fraction of the length"),
        (LOAD + "line_kN_m = [0, 0, -1]\nat = 0.5", "at belongs to"),
        (LOAD + "line_kN_m = [0, 0, -1]\nbetween = [0.6, 0.2]", "smaller fraction first"),
        ('[[load]]\naction = "B"\nline_kN_m = [0, 0, -1]', "give select"),
        ('[[surface]]\ncategory = "A"', "give corners_m"),
        ("[[surface]]\nlevel_m = 3\nspan = [0, 0]", "cannot be"),
    ],
)
def test_a_wrong_table_is_refused_with_its_cure(text, message):
    with pytest.raises(ValidationError, match=message):
        settings(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("", "assumed"),
        ("[loads]\nroof_kN_m2 = 1", "assumed"),
        ("[site]\nsnow_kN_m2 = 2", "project"),
        ("[loads]\ngenerate = []", "project"),
        (LOAD + "line_kN_m = [0, 0, -1]", "project"),
    ],
)
def test_the_basis_is_the_project_once_it_gives_the_loads(text, expected):
    assert basis(settings(text)) == expected


@pytest.mark.parametrize("name", ["FI", "EN"])
def test_every_unconfirmed_key_is_in_the_annex(name):
    for key in annex(name).unconfirmed:
        table = annex(name).model_dump()
        for part in key.split("."):
            assert part in table, key
            table = table[part]


def test_an_annex_with_a_missing_row_is_refused():
    values = annex().model_dump()
    del values["combinations"]["psi"]["wind"]
    with pytest.raises(ValidationError, match="psi lacks wind"):
        ActionsAnnex(**values)
