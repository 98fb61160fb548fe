"""`kantava check`, as a pipeline sees it."""

import json
import os
import subprocess
import sys
from pathlib import Path

import jsonschema
import pytest

from kantava import check, load_results, pipeline
from samples.builder import Model
from tests.support.runs import beam, check_of, kantava, without_timings


def test_a_beam_that_holds_passes_and_gets_all_four_files(tmp_path, capsys):
    model = beam(tmp_path)
    before = model.read_bytes()
    assert kantava("check", model) == 0
    written = {path.name for path in (tmp_path / "beam-results").iterdir()}
    assert written == {"results.json", "beam.checked.ifc", "issues.bcf", "report.html"}
    assert model.read_bytes() == before
    results = load_results(tmp_path / "beam-results")
    assert (results.verdict, results.basis) == ("pass", "project")
    assert check_of(results.elements[0], "steel.ltb").values["M_Ed_kNm"] == pytest.approx(10 * 5.7**2 / 8, rel=1e-3)
    printed = capsys.readouterr()
    assert "PASS" in printed.out and "B1" in printed.out and "Solving" in printed.err


@pytest.mark.parametrize(
    ("options", "fail_on", "code"),
    [
        ({"load": 30}, "unverified", 1),
        ({"load": 30}, "failure", 1),
        ({"load": 30}, "nothing", 0),
        ({"section": "400x140", "material": "GL30c"}, "unverified", 3),
        ({"section": "400x140", "material": "GL30c"}, "failure", 0),
    ],
)
def test_exit_codes(tmp_path, options, fail_on, code):
    assert kantava("check", beam(tmp_path, **options), "--fail-on", fail_on) == code


def test_a_model_without_a_frame_is_incomplete(tmp_path):
    assert kantava("check", Model("Empty").save(tmp_path / "empty.ifc"), "--also", "all") == 3


def test_a_member_that_nothing_loads_does_not_pass(tmp_path):
    model = beam(tmp_path)
    model.with_suffix(".toml").write_text(
        '[loads]\ngenerate = []\n[[support]]\nselect="IfcBeam"\nat="ends"\ntype="pinned"'
    )
    (element,) = check(model).elements
    assert element.status == "unverified" and element.reason


def test_wrong_input_gives_one_message_and_writes_nothing(tmp_path, capsys):
    model = beam(tmp_path, more='[[member]]\nselect = "IfcBeam, Name=B9"\nmaterial = "S355"')
    assert kantava("check", model, "--quiet") == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert message.startswith("beam.toml: [[member]] 1:") and "B9" in message and "B1" in message
    assert not (tmp_path / "beam-results").exists()


def test_a_fault_of_the_program_is_exit_4(tmp_path, monkeypatch):
    monkeypatch.setattr(pipeline, "solve", lambda *_: 1 / 0)
    assert kantava("check", beam(tmp_path)) == 4


def test_an_input_is_never_overwritten(tmp_path, capsys):
    model = beam(tmp_path)
    other = beam(tmp_path, name="beam.checked")
    before = other.read_bytes()
    assert kantava("check", model, other, "--out", tmp_path) == 2
    assert other.read_bytes() == before and "overwritten" in capsys.readouterr().err


def test_the_library_returns_what_the_command_stores(tmp_path):
    model = beam(tmp_path)
    kantava("check", model)
    assert without_timings(check(str(model))) == without_timings(load_results(tmp_path / "beam-results"))


def test_the_files_follow_their_schemas(tmp_path, capsys):
    kantava("check", beam(tmp_path), "--quiet")
    kantava("schema", "results")
    jsonschema.validate(
        json.loads((tmp_path / "beam-results/results.json").read_bytes()), json.loads(capsys.readouterr().out)
    )
    kantava("schema", "project")
    schema = json.loads(capsys.readouterr().out)
    jsonschema.validate({"annex": "EN", "member": [{"select": "IfcBeam", "material": "S355"}]}, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"site": {"snow": 2}}, schema)


def test_a_windows_code_page_and_a_path_with_accents(tmp_path):
    folder = tmp_path / "työmaa 1"
    folder.mkdir()
    model = beam(folder, name="hallin pää", label="[bold]梁 \x1b[31m")
    model = model.rename(model.with_suffix(".IFC"))
    command = [sys.executable, "-m", "kantava", "check", model]
    ran = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "cp850"}, capture_output=True, check=False)
    assert ran.returncode == 0, ran.stderr
    assert b"[bold]?" in ran.stdout and b"\x1b" not in ran.stdout
    assert (folder / "hallin pää-results" / "hallin pää.checked.ifc").is_file()


def test_the_project_file_replaces_grade_and_section(tmp_path):
    results = check(
        beam(tmp_path, material=None, more='[[member]]\nselect="IfcBeam"\nmaterial="s355"\nsection="IPE400"')
    )
    (element,) = results.elements
    assert (element.material.name, element.section.name) == ("S355", "IPE400")
    assert check_of(element, "steel.section").utilisation == pytest.approx(10 * 5.7**2 / 8 / 464.0, rel=0.01)
    assert not [note for note in (*results.assumptions, *results.findings) if "S235" in note.message]


def test_explain_shows_formulas_with_their_numbers(tmp_path, capsys):
    model = beam(tmp_path)
    kantava("check", model, "--quiet")
    assert kantava("explain", model, "b1") == 0
    printed = capsys.readouterr().out
    assert "6.3.2" in printed and "40.61" in printed
    assert kantava("explain", model, "B2") == 2


def test_help_loads_no_mechanics():
    script = "import sys, kantava.cli; kantava.cli._parser(); sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_a_users_module_that_hides_a_package_is_named(tmp_path: Path):
    (tmp_path / "analysis.py").write_text("import kantava\n")
    ran = subprocess.run([sys.executable, "analysis.py"], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert "analysis.py hides Kantava's own package" in ran.stderr
