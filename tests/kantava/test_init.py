import shutil
import tomllib

from kantava import check
from kantava.project.file import Project
from tests.support.runs import SAMPLES, beam, kantava, without_timings


def test_the_written_file_changes_nothing_and_each_of_its_overrides_is_valid(tmp_path):
    model = shutil.copy(SAMPLES / "portal-hall.ifc", tmp_path)
    screening = check(model)
    assert kantava("init", model) == 0
    text = (tmp_path / "portal-hall.toml").read_text("utf-8")
    assert "10 columns" in text and "snow_kN_m2" in text
    assert without_timings(check(model)) == without_timings(screening)
    for assumption in screening.assumptions:
        assert Project.model_validate(tomllib.loads(assumption.override)).model_fields_set


def test_a_name_cannot_break_out_of_its_comment(tmp_path):
    model = beam(tmp_path, label='B1\nannex = "EN"')
    assert kantava("init", model, "--out", tmp_path / "new.toml") == 0
    assert tomllib.loads((tmp_path / "new.toml").read_text("utf-8"))["annex"] == "FI"


def test_an_existing_project_file_is_kept(tmp_path):
    model = beam(tmp_path)
    before = model.with_suffix(".toml").read_text()
    assert kantava("init", model) == 2
    assert model.with_suffix(".toml").read_text() == before
