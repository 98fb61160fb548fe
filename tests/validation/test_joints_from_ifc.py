"""Joints, from IFC files.

The examples of `test_joints`, each described by a `[[connection]]` on members of a model.
"""

import math

import pytest

from analysis.sections import named
from samples.builder import Model
from tests.validation.figures import assert_agree, figures
from tests.validation.models import LEVEL, by_id, check, load, uniform
from tests.validation.test_joints import MSB05
from tests.validation.test_steel_members import rolled

SPAN, CLEARANCE = 6.0, 0.01


def joint(column, beam, grade, shear, annex="EN", **connection):
    """The joint of a beam that spans between the flanges of two columns, and brings them this shear in kN."""
    model, short = Model("Example"), column.h / 2 + CLEARANCE
    for i in range(2):
        model.member("IfcColumn", f"C{i}", (SPAN * i, 0, 0), (SPAN * i, 0, 2 * LEVEL), column, grade)
    model.member("IfcBeam", "B", (short, 0, LEVEL), (SPAN - short, 0, LEVEL), beam, grade)
    results = check(
        model,
        annex,
        support=[{"select": "IfcColumn", "type": "fixed"}],
        connection=[{"select": "IfcBeam", "to": "IfcColumn", "plate_material": grade, **connection}],
        member=[{"select": "IfcBeam", "eccentricity": "none"}],
        load=[uniform(2 * shear / SPAN)],
    )
    return next(each for each in results.joints if each.status)


def plate(thickness, width, depth, **more):
    return {"thickness_mm": thickness, "width_mm": width, "depth_mm": depth, **more}


def fin_plates():
    def checked(size, **bolts):
        bolts |= {"diameter_mm": 20, "offset_mm": 50, "rows_mm": [40, 110, 180, 250, 320]}
        return by_id(joint(named("HEB300"), "IPE600", "S275", 350, type="fin-plate", plate=size, bolts=bolts))

    double, single = checked(plate(10, 160, 360), gauge_mm=60), checked(plate(12, 80, 360))["bearing"]
    return figures(
        "Fin plate with ten bolts",
        f"{MSB05}, example 3.4",
        ("Bolts in shear, kN", 584, 350 / double["bolt-shear"]["utilisation"]),
        ("Bearing on the plate, kN", 605, 350 / double["bearing"]["utilisation"]),
        ("Gross section, kN", 450, 350 / double["plate-tearing"]["utilisation"]),
    ) + figures(
        "J3 Bolt in shear and bearing",
        MSB05,
        ("Fv,Rd, kN", 94, double["bolt-shear"]["F_v_Rd_kN"]),
        ("k1", 2.12, single["k_1_z"]),
        ("End bolt, Fb,Rd, kN", 107, single["F_b_Rd_z_kN"]),
    )


def end_plate(column, beam, grade, size, diameter, gauge, rows, **more):
    bolts = {"diameter_mm": diameter, "gauge_mm": gauge, "rows_mm": rows}
    return joint(column, beam, grade, 100, type="end-plate", plate=size, bolts=bolts, **more)


def j1():
    column, beam = rolled(266.7, 258.8, 12.8, 20.5, 12.7), rolled(533.1, 209.3, 10.1, 15.6, 12.7)
    more = {"throat_mm": 8.5, "annex": {"joints": {"gamma_M0": 275 / 265}}}
    found = end_plate(column, beam, "S275", plate(25, 250, 670, above_mm=90), 24, 100, [50, 150, 240, 563], **more)
    v = by_id(found)["moment"]
    return figures(
        "J1 Extended end plate: its extension",
        "SCI P398, example C.1; γM0 takes S275 down to its 265 MPa",
        ("Bolt Ft,Rd, kN", 203, v["F_t_Rd_1_kN"]),
        ("Effective length, mm", 125, v["l_eff_1_mm"]),
        *((f"Mode {n}, kN", force, v[f"F_T{n}_1_kN"]) for n, force in enumerate((901, 377, 406), 1)),
    )


def metku_end_plates():
    members, more = (named("HEA300"), "IPE400", "S355"), {"bolt_grade": "10.9", "throat_mm": 9}
    extended = end_plate(*members, plate(16, 240, 520, above_mm=100), 20, 120, [50, 160, 270, 440], **more)
    flush = end_plate(*members, plate(16, 240, 440, above_mm=20), 20, 120, [77, 157, 237, 357], **more)
    members, size = (named("HEA340"), "IPE500", "S235"), plate(15, 240, 600, above_mm=85)
    first = end_plate(*members, size, 24, 120, [50, 135, 215, 535], **more | {"throat_mm": 8})
    return figures(
        "Bolted end plates",
        "the program metku 0.1.35, run on its examples example_1 and suscos_ex; here the webs have the flanges' welds",
        ("IPE 500 on HEA 340, extended: Sj,ini, kNm/rad", 76434, first.S_j_ini_kNm_rad),
        ("IPE 400 on HEA 300, extended: Mj,Rd, kNm", 196.8, by_id(extended)["moment"]["M_j_Rd_kNm"]),
        ("IPE 400 on HEA 300, extended: Sj,ini, kNm/rad", 45112, extended.S_j_ini_kNm_rad),
        ("IPE 400 on HEA 300, flush: Mj,Rd, kNm", 154.3, by_id(flush)["moment"]["M_j_Rd_kNm"]),
        ("IPE 400 on HEA 300, flush: Sj,ini, kNm/rad", 27832, flush.S_j_ini_kNm_rad, 0.025),
    )


def base(section, grade, force, size, concrete, annex="EN"):
    model, post = Model("Example"), {"select": "IfcColumn"}
    model.member("IfcColumn", "C", (0, 0, 0), (0, 0, LEVEL), section, grade)
    bolts = {"diameter_mm": 20, "gauge_mm": 100, "rows_mm": [size["depth_mm"] / 2]}
    described = {"type": "base-plate", "plate_material": grade, "concrete": concrete, "plate": size, "bolts": bolts}
    supports = [post | {"type": "pinned"}, post | {"at": "top", "holds": ["x", "y"]}]
    loads = [load("IfcColumn", force_kN=(0, 0, -force), at="top")]
    results = check(model, annex, support=supports, load=loads, connection=[post | described])
    (found,) = (each for each in results.joints if each.status)
    return by_id(found)["base-bearing"]


def base_plates():
    heavy = base("HEB320", "S355", 4300, plate(93 * math.sqrt(3 * 20 / 355), 600, 600), "C30/37")
    section, annex = rolled(209.6, 205.8, 9.4, 14.2, 10.2), {"joints": {"alpha_cc": 0.85}}
    light = base(section, "S275", 1035, plate(18.447, 400, 400), "C25/30", annex)
    return figures(
        "J5 Base plate: bearing area",
        f"{MSB05}; its A + Pc + 4c² falls 2 % short of the area within c = 93 mm of a section with fillets",
        ("Resistance, kN", 4300, heavy["N_j_Rd_kN"], 0.02),
    ) + figures(
        "J6 Base plate: thickness",
        "Structville, Thickness design of column base plate, 2017",
        ("c for t = 18.447 mm, mm", 46.924, light["c_mm"]),
        ("Resistance, kN", 1035, light["N_j_Rd_kN"]),
    )


EXAMPLES = (j1, fin_plates, base_plates, metku_end_plates)


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    assert_agree(example())
