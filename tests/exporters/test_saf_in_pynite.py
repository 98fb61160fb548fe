"""The sample hall's SAF workbook, read into Pynite, gives the reactions that Kantava found."""

import math
from pathlib import Path

import numpy as np
from Pynite import FEModel3D

from exporters.saf import saf_bytes
from kantava.inputs import Request
from kantava.pipeline import run
from tests.support.outputs import tables

HALL = Path(__file__).parents[2] / "samples" / "portal-hall.ifc"
PROJECT = '[loads]\ngenerate = ["self-weight", "wind"]\n[analysis]\nshear_strain = false\nwarping = false\n'
PROJECT += "try_other_joints = false\n"
FREEDOMS = ("ux", "uy", "uz", "fix", "fiy", "fiz")
CASES = ("self-weight", "wind 1")


def vector(row):
    return np.array([row[f"Coordinate {axis} [m]"] for axis in "XYZ"], float)


def add_members(model, sheets):
    """Pynite cuts a member at the nodes on it by itself. A rigid link is a member of unit section."""
    for row in sheets["StructuralPointConnection"]:
        model.add_node(row["Name"], *vector(row))
    for row in sheets["StructuralMaterial"]:
        model.add_material(row["Name"], row["E modulus [MPa]"] * 1e3, row["G modulus [MPa]"] * 1e3, 0.3, 0)
    for row in sheets["StructuralCrossSection"]:
        model.add_section(row["Name"], row["A [m2]"], row["Iy [m4]"], row["Iz [m4]"], row["It [m4]"])
    model.add_section("rigid", 1, 1, 1, 1)
    for row in sheets["StructuralCurveMember"]:
        model.add_member(row["Name"], *row["Nodes"].split("; "), "MAT1", row["Cross section"])
        _, y, z = model.members[row["Name"]].T()[:3, :3] @ vector(row)
        model.members[row["Name"]].rotation = math.degrees(math.atan2(-y, z))
    for row in sheets["RelConnectsRigidLink"]:
        model.add_member(row["Name"], *row["Nodes"].split("; "), "MAT1", "rigid")


def add_restraints(model, sheets):
    releases = {}
    for row in sheets["RelConnectsStructuralMember"]:
        start = 6 * (row["Position"] == "End")
        releases.setdefault(row["Member"], [False] * 12)[start : start + 6] = [row[f] == "Free" for f in FREEDOMS]
    for member, free in releases.items():
        model.def_releases(member, *free)
    for row in sheets["StructuralPointSupport"]:
        model.def_support(row["Node"], *(row[freedom] == "Rigid" for freedom in FREEDOMS))


def add_loads(model, sheets, case):
    model.add_load_combo(case, {case: 1})
    for row in (row for row in sheets["StructuralCurveAction"] if row["Load case"] == case):
        first = row["Value 1 [kN/m]"]
        last = first if row["Distribution"] == "Uniform" else row["Value 2 [kN/m]"]
        span = row["Start point [m]"], row["End point [m]"]
        model.add_member_dist_load(row["Member"], f"F{row['Direction']}", first, last, *span, case=case)
    for row in (row for row in sheets.get("StructuralPointAction", []) if row["Load case"] == case):
        force = f"F{row['Direction']}", row["Value [kN]"]
        if member := row["Reference member"]:
            model.add_member_pt_load(member, *force, min(row["Position x [m]"], model.members[member].L()), case)
        else:
            model.add_node_load(row["Reference node"], *force, case)


def test_reactions_agree(tmp_path):
    (tmp_path / "hall.toml").write_text(PROJECT)
    _, study = run(Request([HALL], tmp_path / "hall.toml"))
    sheets, model = tables(saf_bytes(study)), FEModel3D()
    add_members(model, sheets)
    add_restraints(model, sheets)
    for case in CASES:
        add_loads(model, sheets, case)
    model.analyze_linear(check_stability=False)
    nodes = [model.nodes[row["Node"]] for row in sheets["StructuralPointSupport"]]
    for case in CASES:
        ours = np.array([support.reactions_kN[case] for support in study.results.supports])
        theirs = [(node.RxnFX[case], node.RxnFY[case], node.RxnFZ[case]) for node in nodes]
        np.testing.assert_allclose(theirs, ours, atol=1e-3 * np.abs(ours).max())
