"""The manual's examples work."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

from kantava.project.file import Project
from tests.support.runs import SAMPLES, kantava

ROOT = SAMPLES.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def having(language):
    return pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, language)], ids=lambda p: p.name)


@pytest.fixture
def beside_the_samples(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "samples", ignore=shutil.ignore_patterns("*.py", "__pycache__", "*-results"))
    monkeypatch.chdir(tmp_path)


@having("toml")
def test_project_files_are_valid(page):
    for block in blocks(page, "toml"):
        assert Project.model_validate(tomllib.loads(block)).model_fields_set


@having("console")
def test_commands_run(page, beside_the_samples):
    for line in "".join(blocks(page, "console")).splitlines():
        if line.startswith("kantava "):
            assert kantava(*shlex.split(line, comments=True)[1:]) in (0, 1, 3), line


@having("python")
def test_scripts_run(page, beside_the_samples, capsys):
    for block in blocks(page, "python"):
        exec(block, {})
        assert capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page: Path):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles], anchor


def test_every_key_of_the_project_file_is_documented():
    schema, manual = Project.model_json_schema(), "".join(page.read_text("utf-8") for page in PAGES)
    keys = {key for table in (schema, *schema["$defs"].values()) for key in table.get("properties", ())}
    assert sorted(key for key in keys if not re.search(rf"\b{key}\b", manual)) == []


def test_the_page_on_the_frame_lists_every_rule():
    sources = (path.read_text("utf-8") for package in ("analysis", "ifc_io") for path in (ROOT / package).rglob("*.py"))
    rules = {name for text in sources for name in re.findall(r'(?:NamedRule\(|_gives\("\w+", )"([\w-]+)"', text)}
    assert "braced-bay" in rules
    assert [rule for rule in rules if f"`{rule}`" not in (ROOT / "docs/frame.md").read_text("utf-8")] == []
