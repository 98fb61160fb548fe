import io
import math
import os
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import shapely

from analysis.model.frame import HELD, PINNED, Attachment, Diaphragm
from analysis.model.loads import NodeValues, PointLoads
from analysis.sections import angle, i_section
from exporters.saf import saf_bytes
from tests.support.outputs import SPAN, make_study, tables

FREEDOMS = ("ux", "uy", "uz", "fix", "fiy", "fiz")
REFERENCES = {
    "StructuralCrossSection": ("Cross section", "Cross sections 1"),
    "StructuralMaterial": ("Material", "Material name 1"),
    "StructuralPointConnection": ("Nodes", "Internal nodes", "Node", "Reference node"),
    "StructuralCurveMember": ("Member", "Reference member"),
    "StructuralCurveMemberVarying": ("Arbitrary definition",),
    "StructuralLoadCase": ("Load case", "Load Case name 1"),
    "StructuralLoadGroup": ("Load group",),
    "StructuralPointSupport": ("Point support",),
}


@pytest.fixture(scope="module")
def content():
    """The row of beams, with one of everything that SAF has to express."""
    study = make_study()
    frame, case = study.solved.frame, study.solved.actions.cases[0]
    first, second, third, fourth = frame.bars
    below = len(frame.nodes)
    nodes = np.vstack([frame.nodes, frame.nodes[0] + (2, 0, -0.3)])
    first = replace(first, attachments=(first.attachments[0], Attachment(below, 2.0, PINNED), first.attachments[1]))
    deep, shallow = i_section(0.6, 0.2, 0.008, 0.012), i_section(0.3, 0.2, 0.008, 0.012)
    second = replace(second, line=replace(second.line, profile=((0.0, deep), (1.5, shallow), (SPAN, shallow))))
    third = replace(third, line=replace(third.line, profile=((0.0, angle(0.1, 0.05, 0.01)),)), tension_only=True)
    spring = replace(fourth.attachments[1], springs=(HELD, HELD, HELD, HELD, 75e6, HELD))
    fourth = replace(fourth, attachments=(fourth.attachments[0], spring))
    turned = np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 1.0]])
    skew = np.array([[0.6, 0.8, 0], [-0.8, 0.6, 0], [0, 0, 1]])
    supports = (replace(frame.supports[0], axes=turned), replace(frame.supports[1], axes=skew), *frame.supports[2:])
    floor = Diaphragm((4, 5, 6, 7), np.array([0, 0, 1.0]), 1e9)
    frame = replace(frame, nodes=nodes, bars=(first, second, third, fourth), supports=supports, diaphragms=(floor,))
    case = replace(
        case,
        name="=1+1",
        points=PointLoads(np.array([1]), np.array([2.5]), np.array([[0, 0, -5e3, 0, 7e3, 0]]), np.zeros(1)),
        nodal=NodeValues(np.array([3]), np.array([[4e3, 0, 0, 0, 0, 0]])),
        settlements=NodeValues(np.array([2]), np.array([[0, 0, -0.01, 0, 0, 0]])),
    )
    actions = replace(study.solved.actions, cases=(case,))
    return saf_bytes(replace(study, solved=replace(study.solved, frame=frame, actions=actions)))


@pytest.fixture(scope="module")
def sheets(content):
    return tables(content)


def named(sheets, sheet, name):
    (row,) = [row for row in sheets[sheet] if row["Name"] == name]
    return row


def position(sheets, node):
    return [named(sheets, "StructuralPointConnection", node)[f"Coordinate {axis} [m]"] for axis in "XYZ"]


def held(row):
    return "".join(row[freedom][0] if row[freedom] != "Free" else "-" for freedom in FREEDOMS)


def test_sheets_and_columns_are_those_of_the_specifications_example(content):
    if "KANTAVA_SAF_EXAMPLES" not in os.environ:
        pytest.skip("KANTAVA_SAF_EXAMPLES is not set")
    example = openpyxl.load_workbook(next(Path(os.environ["KANTAVA_SAF_EXAMPLES"]).glob("*HOUSE*220.xlsx")))
    ours = openpyxl.load_workbook(io.BytesIO(content))

    def headings(sheet):
        cells = sheet["A"] if sheet.title in ("Project", "Model") else sheet[1]
        return list(dict.fromkeys(re.sub(r" \d+$", "", cell.value) for cell in cells if cell.value))

    assert ours.sheetnames == [name for name in example.sheetnames if name in ours.sheetnames]
    assert len(ours.sheetnames) == 18
    for sheet in ours.worksheets[:2]:
        assert set(headings(sheet)) <= set(headings(example[sheet.title]))
    for sheet in ours.worksheets[2:]:
        assert headings(sheet) == headings(example[sheet.title])


def test_names_are_unique_and_every_reference_is_answered(sheets):
    for sheet, columns in REFERENCES.items():
        names = [row["Name"] for row in sheets[sheet]]
        cells = [row[column] for rows in sheets.values() for row in rows for column in columns if row.get(column)]
        assert len(names) == len(set(names))
        assert {name for cell in cells for name in re.split("; |,", cell)} <= set(names)


def test_loads_are_in_kilonewtons_and_metres(sheets):
    lines = sheets["StructuralCurveAction"]
    assert sum(row["Value 1 [kN/m]"] * (row["End point [m]"] - row["Start point [m]"]) for row in lines) == -240
    forces = [(row["Direction"], row["Value [kN]"], row["Position x [m]"]) for row in sheets["StructuralPointAction"]]
    assert forces == [("Z", -5, 2.5), ("X", 4, None)]
    assert [(row["Direction"], row["Value [kNm]"]) for row in sheets["StructuralPointMoment"]] == [("My", 7)]
    assert sheets["StructuralPointSupportDef"][0]["Translation value [mm]"] == -10
    assert named(sheets, "StructuralLoadCombination", "ULS 1")["Load Factor 1"] == 1.5


def test_names_stay_text(content):
    cell = openpyxl.load_workbook(io.BytesIO(content))["StructuralLoadCase"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_hinges_and_springs(sheets):
    hinges = {(row["Member"], row["Position"]): row for row in sheets["RelConnectsStructuralMember"]}
    assert held(hinges["B1", "Begin"]) == "RRRR--"
    assert (held(hinges["B4", "End"]), hinges["B4", "End"]["Stiffness Fiy [MNm/rad]"]) == ("RRRRFR", 75)


def test_a_release_between_the_ends_goes_through_a_stub_and_a_link(sheets):
    on_beam, tip = named(sheets, "StructuralCurveMember", "TB1.2")["Nodes"].split("; ")
    assert named(sheets, "StructuralCurveMember", "B1")["Internal nodes"] == on_beam
    assert (position(sheets, on_beam), position(sheets, tip)) == ([2, 0, 3], [2, 0, 3.02])
    assert held(named(sheets, "RelConnectsStructuralMember", "HB1.2")) == "RRR--R"
    assert [row["Nodes"] for row in sheets["RelConnectsRigidLink"]] == [f"N9; {tip}"]


def test_a_turned_support_is_given_in_world_axes_and_a_skew_one_by_a_stub(sheets):
    assert held(named(sheets, "StructuralPointSupport", "S1")) == "RRR-R-"
    assert held(named(sheets, "StructuralPointSupport", "S2")) == "RRRRRR"
    stub = named(sheets, "StructuralCurveMember", "TS2")
    assert (stub["Coordinate X [m]"], stub["Coordinate Y [m]"]) == (0.6, 0.8)
    assert held(named(sheets, "RelConnectsStructuralMember", "HS2")) == "RRR--R"


def test_a_diaphragm_is_a_braced_net(sheets):
    lengths = sorted(row["Length [m]"] for row in sheets["StructuralCurveMember"] if row["Layer"] == "diaphragm")
    assert lengths == pytest.approx([3, 3, 6, 6, math.hypot(3, 6)])


def test_sections_by_name_by_dimensions_and_by_outline(sheets):
    assert (
        named(sheets, "StructuralCrossSection", named(sheets, "StructuralCurveMember", "B4")["Cross section"])[
            "Profile"
        ]
        == "IPE300"
    )
    (taper,) = sheets["StructuralCurveMemberVarying"]
    ends = [named(sheets, "StructuralCrossSection", name) for name in taper["Cross sections 1"].split(",")]
    assert [end["Parameters [mm]"] for end in ends] == ["600; 8; 200; 200; 12; 12; 0", "300; 8; 200; 200; 12; 12; 0"]
    assert (taper["Span 1"], taper["Span 2"]) == (0.25, 0.75)
    corners = sheets["CompositeShapeDef"][0]["Polygon contour 1"].split("|")
    outline = shapely.Polygon([[float(size) for size in corner.split(";")] for corner in corners])
    assert outline.exterior.is_ccw
    assert outline.area == pytest.approx(100 * 10 + 40 * 10, rel=1e-3)
