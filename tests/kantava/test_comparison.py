"""Baselines and `kantava diff`."""

import json

import pytest

from tests.support.runs import beam, kantava


def checked(folder, name, *options, **model):
    code = kantava("check", beam(folder, name=name, **model), "--quiet", *options)
    return code, folder / f"{name}-results"


@pytest.mark.parametrize(("before", "after", "code"), [(30, 30, 0), (30, 28, 0), (30, 10, 0), (10, 30, 1), (30, 40, 1)])
def test_only_a_new_or_worse_failure_stops_the_build(tmp_path, before, after, code):
    _, baseline = checked(tmp_path, "old", load=before)
    gated, results = checked(tmp_path, "new", "--baseline", baseline, load=after)
    assert gated == kantava("diff", baseline, results / "results.json") == code


def test_what_is_newly_unverified_counts_too(tmp_path):
    _, baseline = checked(tmp_path, "old")
    assert checked(tmp_path, "new", "--baseline", baseline, section="400x140", material="GL30c")[0] == 3


def test_diff_shows_a_changed_section(tmp_path, capsys):
    kantava("diff", checked(tmp_path, "old")[1], checked(tmp_path, "new", section="IPE400")[1])
    row = next(line for line in capsys.readouterr().out.splitlines() if "B1" in line)
    assert row.index("IPE330") < row.index("IPE400")


def test_a_baseline_is_not_overwritten(tmp_path):
    _, baseline = checked(tmp_path, "old")
    assert checked(tmp_path, "old", "--baseline", baseline, load=30)[0] == 2


@pytest.mark.parametrize(
    ("text", "cause"), [("{", "no whole results.json"), (json.dumps({"format": 2}), "later Kantava")]
)
def test_what_is_no_results_file_is_refused(tmp_path, capsys, text, cause):
    (tmp_path / "results.json").write_text(text)
    assert kantava("diff", tmp_path, tmp_path) == 2
    assert cause in capsys.readouterr().err
