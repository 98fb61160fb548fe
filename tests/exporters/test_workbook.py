import io

import openpyxl
import pytest

from analysis.model.notes import InputError
from exporters import spreadsheet
from exporters.workbook import workbook_bytes
from tests.support.outputs import GAP, HOSTILE_NAMES, Beam, make_study, tables


def test_members_joints_and_reactions_are_listed_with_numbers_as_numbers():
    content = workbook_bytes(make_study().results)
    sheets = tables(content)
    assert [(row["Name"], row["Status"], row["Utilisation"], row["Reason"]) for row in sheets["Members"][1:3]] == [
        ("B2", "fail", 1.25, None),
        ("B3", "unverified", None, GAP),
    ]
    assert [(row["Members"], row["Utilisation"]) for row in sheets["Joints"]] == [("B1 to its support", 0.6)]
    assert sheets["Joint forces"][0]["Vz [kN]"] == -45
    assert sum(row["Fz [kN]"] for row in sheets["Reactions"]) == 240
    assert sheets["Combinations"][0]["Factors"] == "1.5 × snow 1"
    assert content == workbook_bytes(make_study().results)


def test_names_stay_text():
    names = (*HOSTILE_NAMES, "#N/A", "@SUM(A1)")
    workbook = openpyxl.load_workbook(io.BytesIO(workbook_bytes(make_study([Beam(name, 2) for name in names]).results)))
    assert [cell.value for cell in workbook["Members"]["A"][1:]] == [name.replace("\x07", "\ufffd") for name in names]
    assert {cell.data_type for sheet in workbook for row in sheet for cell in row if cell.value} <= {"s", "n"}


def test_more_rows_than_excel_opens_are_refused(monkeypatch):
    monkeypatch.setattr(spreadsheet, "MOST_ROWS", 3)
    with pytest.raises(InputError, match="Summary has more rows"):
        workbook_bytes(make_study().results)
