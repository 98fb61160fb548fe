import pytest

from analysis.model.notes import InputError
from kantava.columns import column_cells, column_remarks
from tests.support.concrete import bars, braced, studied
from verification.en1992 import compare_methods


def rows_of(folder, name):
    inputs, study = studied(folder, *braced("creep_ratio = 1.5", bars(4)))
    element = next(i for i, element in enumerate(study.solved.building.elements) if element.name == name)
    return compare_methods(study.solved, inputs.settings.concrete, inputs.settings.annex.concrete, element)


def test_the_table_sets_the_methods_side_by_side(tmp_path):
    rows = rows_of(tmp_path, "C1")
    table = [column_cells(row) for row in rows]
    assert [(row["Method"], row["From"]) for row in table] == [
        ("stiffness", "M0e"),
        ("stiffness", "M02"),
        ("curvature", "M0e"),
        ("curvature", "M02"),
        ("general", "diagram"),
        ("rakmk-b4", "M0e"),
    ]
    assert (table[0]["M0Ed kNm"], table[0]["Span kNm"], table[-1]["MEd kNm"]) == ("17.8", "35.0", "84.7")
    assert any("times the design load" in remark for remark in column_remarks(rows))


def test_a_beam_is_refused(tmp_path):
    with pytest.raises(InputError, match="arm is not a loaded concrete column"):
        rows_of(tmp_path, "arm")
