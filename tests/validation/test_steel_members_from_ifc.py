"""Steel sections and members, from IFC files.

The examples of `test_steel_members` and `test_steel_critical_moments`, each written as a model and a project file.
"""

import math

import pytest

from analysis.sections import chs, i_section
from samples.builder import Model
from tests.validation.figures import assert_agree, figures
from tests.validation.models import LEVEL, beam, by_id, check, end_forces, load, prismatic, tapered, uniform
from tests.validation.test_steel_critical_moments import LTBEAM
from tests.validation.test_steel_members import GUIDE, JRC, SBE, rolled

GENERAL_CASE = {"steel": {"ltb": {"depth_ratio": 0}}}
FY_345 = "A992"
"""The grade that has the 345 MPa which British sources take for S355 over 16 mm."""
TO_265 = 265 / 235
"""No grade has 265 MPa. Sections of S235 stand in, with the forces and the resistances in proportion."""


def column(section, length, force, grade="S355", **member):
    model = Model("Example")
    model.member("IfcColumn", "C", (0, 0, 0), (0, 0, length), section, grade)
    supports = [{"select": "IfcColumn", "type": "pinned"}, {"select": "IfcColumn", "at": "top", "holds": ["x", "y"]}]
    loads = [load("IfcColumn", force_kN=(0, 0, -force), at="top")]
    members = [{"select": "IfcColumn", **member}] if member else []
    return by_id(check(model, support=supports, load=loads, member=members).elements[0])


def bending_and_shear():
    span = 4 * 114.3 / 75.9
    v = beam(prismatic("IPE400", span), [uniform(2 * 75.9 / span)], member={"restraints": [{"holds": "top"}]})
    return figures(
        "Class, bending and shear of an IPE 400",
        f"{JRC}, example 2",
        ("Web c/t", 38.49, v["section"]["web_slenderness"]),
        ("Flange c/t", 4.79, v["section"]["flange_slenderness"]),
        ("Class", 1, v["section"]["section_class"]),
        ("M / Mpl,Rd", 114.3 / 464.0, v["section"]["utilisation"]),
        ("Av, mm²", 4269, v["shear"]["A_v_mm2"]),
        ("V / Vpl,Rd", 75.9 / 875.0, v["shear"]["utilisation"]),
    )


def stub(section, compression, m_y, m_z=0.0, grade="S235", scale=TO_265):
    forces = end_forces(compression / scale, (m_y / scale,) * 2, (m_z / scale,) * 2)
    return beam(prismatic(section, 2.0, grade), forces)["section"]


def sections_under_compression():
    v = stub(rolled(467.2, 192.8, 11.4, 19.6, 10.2), 1400, 100)
    both = stub(rolled(260.3, 256.3, 10.3, 17.3, 12.7), 1500, 89.0, 7.9)
    web = stub("IPE450", 127, 356, grade="S355", scale=1)
    return [
        *figures(
            "Compression and bending of a UKB 457x191x98",
            f"{GUIDE}, example 6.6; scaled from S235 to its 265 MPa",
            ("Web c/t", 35.75, v["web_slenderness"]),
            ("Class", 2, v["section_class"]),
            ("Npl,Rd, kN", 3312.5, v["N_Rd_kN"] * TO_265),
            ("Mpl,Rd, kNm", 590.95, v["M_y_Rd_kNm"] * TO_265),
            ("MN,y,Rd, kNm", 425.3, v["M_N_y_Rd_kNm"] * TO_265),
        ),
        *figures(
            "Compression and biaxial bending of a UKC 254x254x89",
            "Structville, 2022 (quoted); scaled from S235 to its 265 MPa",
            ("MN,y,Rd, kNm", 182.1, both["M_N_y_Rd_kNm"] * TO_265),
            ("MN,z,Rd, kNm", 132.6, both["M_N_z_Rd_kNm"] * TO_265),
            ("(6.41)", 0.240, both["biaxial"]),
        ),
        *figures(
            "Web of an IPE 450 under compression and bending",
            f"{SBE}, Multi-storey part 8",
            ("α", 0.55, web["alpha_w"]),
            ("Limit of class 1", 52.1, web["web_class_1_limit"]),
            ("Class", 1, web["section_class"]),
        ),
    ]


def flexural_buckling():
    v = column("HEB340", 4.335, 3326)["buckling"]
    tube = column(chs(0.2445, 0.01), 4.0, 2110, fabrication="hot-finished")["buckling"]
    return figures(
        "Flexural buckling of an HEB 340",
        f"{JRC}, example 1",
        ("λz", 0.75, v["lambda_bar"]),
        ("Nb,Rd, kN", 4186.2, v["N_b_Rd_kN"]),
    ) + figures(
        "Flexural buckling of a hot-finished CHS 244.5x10",
        f"{GUIDE}, example 6.7",
        ("Class", 1, tube["section_class"]),
        ("Ncr, kN", 6571, tube["N_cr_kN"]),
        ("Nb,Rd, kN", 2297, tube["N_b_Rd_kN"]),
    )


def torsional_buckling():
    post = rolled(355.6, 368.6, 10.4, 17.5, 15.2), 6.0, 3500, FY_345
    v, twisting = column(*post)["buckling"], column(*post, restraints=[{"holds": "centre"}])["buckling"]
    return figures(
        "Flexural and torsional buckling of a UKC 356x368x129",
        "SCI P364, example 9 (quoted)",
        ("Class", 3, v["section_class"]),
        ("Nc,Rd, kN", 5658, v["N_Rk_kN"]),
        ("Nb,z,Rd, kN", 3678, v["N_b_Rd_kN"]),
        ("Nb,T,Rd, kN", 4017, twisting["N_b_Rd_kN"]),
    )


def load_factor(values):
    return values["M_cr_kNm"] / values["M_Ed_kNm"]


def intermediate_restraint():
    def factor(at):
        model = prismatic(i_section(0.5, 0.28, 0.0125, 0.019), 18.0)
        return load_factor(beam(model, [uniform(3)], member={"restraints": [{"holds": "both", "at_m": [at]}]})["ltb"])

    rows = ((f"Load factor, restrained at {at} m", value, factor(at)) for at, value in ((9.0, 6.9985), (4.5, 5.1275)))
    return figures("An 18 m beam with one restraint against sway and twist", LTBEAM, *rows)


def cantilevers():
    def critical_load(length):
        model = tapered(*((x, i_section(depth, 0.18, 0.008, 0.01)) for x, depth in ((0, 0.61), (length, 0.305))))
        return load_factor(beam(model, [load(force_kN=(0, 0, -1), at=1.0, level="top")], cantilever=True)["ltb"])

    published = {2: 173.30, 4: 44.55, 6: 22.69, 8: 13.95, 10: 9.31}
    v = beam(prismatic("IPE200", 4.0), [uniform(6, level="top")], cantilever=True)["ltb"]
    return figures(
        "A web-tapered cantilever loaded on its top flange",
        "Andrade 2005 and Beyer 2015 (quoted)",
        *((f"Pcr at {length} m, kN", force, critical_load(length), 0.02) for length, force in published.items()),
    ) + figures(
        "An IPE 200 cantilever",
        "Kraus and others, Stability Study of Cantilever-Beams (quoted); the load's height is inferred",
        ("Mcr, kNm", 69.93, v["M_cr_kNm"], 0.02),
    )


def load_on_the_top_flange():
    v = beam(prismatic("IPE330", 5.7, "S235"), [uniform(22.28, level="top")])["ltb"]
    return figures(
        "Lateral-torsional buckling of an IPE 330 loaded on its top flange",
        f"Access Steel SX001, in {SBE}, Multi-storey part 4",
        ("Mcr, kNm", 113.9, v["M_cr_kNm"]),
        ("χLT", 0.480, v["chi_LT"]),
        ("f", 0.984, v["f"]),
        ("Mb,Rd, kNm", 92.24, v["M_b_Rd_kNm"]),
    )


def uniform_moment():
    v = beam(prismatic(rolled(453.4, 189.9, 8.5, 12.7, 10.2), 9.0, "S275"), end_forces(m_y=(100, 100)))["ltb"]
    return figures(
        "A UKB 457x191x67 under uniform moment", "SCI P364, example 3 (quoted)", ("Mcr, kNm", 134.2, v["M_cr_kNm"])
    )


def ipe500(force=0.0, m_z=0.0, interaction="B"):
    loads = [*end_forces(force, (-100, -100), (m_z, 0)), uniform(8 * 299 / 3.75**2)]
    return beam(prismatic("IPE500", 3.75, "S235"), loads, annex=GENERAL_CASE, steel={"interaction": interaction})


def general_case():
    v = ipe500()["ltb"]
    return figures(
        "The general case 6.3.2.2 on an IPE 500 with end moments",
        "ECCS publication 119, example 5, as SOFiSTiK DCE-EN24 (quoted)",
        ("Mcr, kNm", 1.194 * 895, v["M_cr_kNm"]),
        ("λLT", 0.695, v["lambda_bar_LT"]),
        ("χLT", 0.787, v["chi_LT"]),
    )


def named_values(values, prefix="", **published):
    return ((prefix + key.replace("_", ""), value, values[key]) for key, value in published.items())


def beam_column_with_a_restraint():
    annex, held = {"steel": {"gamma_M1": 1.1, "ltb": {"modify": False}}}, [{"holds": "both", "at_m": [4.0]}]
    loads = [*end_forces(300), uniform(4)]
    v = beam(prismatic("HEA200", 8.0, "S235"), loads, annex=annex, member={"restraints": held})["beam-column"]
    return figures(
        "Annex B on an HEA 200 restrained at mid-span, with γM1 = 1.1",
        "Schneider Bautabellen, as SOFiSTiK DCE-EN29 (quoted)",
        ("χy", 0.58, v["chi_y"]),
        ("χz", 0.63, v["chi_z"]),
        *named_values(v, C_my=0.95, C_mLT=0.80, k_yy=1.292, k_zy=0.936),
    )


def biaxial_beam_column():
    model = prismatic(rolled(465.8, 155.3, 10.5, 18.9, 10.2), 4.0, FY_345)
    v = beam(model, end_forces(800, (60, 0), (15, 0)))["beam-column"]
    return figures(
        "Annex B on a UKB 457x152x82 in biaxial bending",
        "New Steel Construction, Technical Digest 2018 (quoted); its Mcr has C1 = 1.77 for the true 1.84",
        ("Nb,y,Rd, kN", 3560, v["chi_y"] * v["N_Rk_kN"]),
        ("Nb,z,Rd, kN", 1200, v["chi_z"] * v["N_Rk_kN"]),
        ("Mb,Rd, kNm", 518, v["chi_LT_mod"] * v["M_y_Rk_kNm"], 0.025),
        *named_values(v, k_yy=0.61, k_yz=0.70, k_zy=0.81, k_zz=1.16),
        ("(6.61)", 0.42, v["eta_y"]),
        ("(6.62)", 0.97, v["eta_z"]),
    )


def rafter_between_purlins():
    v = beam(prismatic("IPE450", 1.7), end_forces(127, (356, 356)))["beam-column"]
    return figures(
        "Annex B on an IPE 450 rafter between two purlins",
        f"{SBE}, Single-storey part 4",
        ("Nb,z,Rd, kN", 3034, v["chi_z"] * v["N_Rk_kN"]),
        ("Mb,Rd, kNm", 581, v["chi_LT_mod"] * v["M_y_Rk_kNm"]),
        ("(6.62)", 0.653, v["eta_z"]),
    )


def both_annexes():
    a, b = (ipe500(500, 12.5, method)["beam-column"] for method in "AB")
    eccs = ipe500(500, 25, "A")["beam-column"]
    return figures(
        "Annexes A and B on an IPE 500 in biaxial bending",
        "BuildSoft validation cases DS EC 06 and 07, with Mz at its mid-span value",
        ("Ncr,z, kN", 3156.6, a["N_cr_z_kN"]),
        ("Ncr,T, kN", 5880.5, a["N_cr_T_kN"]),
        *named_values(a, "A: ", C_my=1.0, C_mz=0.771, C_mLT=1.137, C_yy=0.984, C_yz=0.852, k_yy=1.164, k_yz=0.739),
        ("A: (6.61)", 0.872, a["eta_y"]),
        *named_values(b, "B: ", C_my=0.925, C_mz=0.6, k_yy=0.924, k_yz=0.489),
        ("B: (6.61)", 0.715, b["eta_y"]),
    ) + figures(
        "The terms of Annex A on the same IPE 500",
        "ECCS publication 119, example 5 (quoted)",
        ("μz", 0.937, eccs["mu_z"]),
        ("wy", 1.138, eccs["w_y"]),
        ("Cyy", 0.981, eccs["C_yy"]),
    )


def uniaxial_annex_a():
    scale = 225 / 235
    model = prismatic("HEB300", 5.0 * math.sqrt(scale), "S235")
    v = beam(model, end_forces(1400 / scale, (70 / scale, 0)), steel={"interaction": "A"})["beam-column"]
    return figures(
        "Annex A on an HEB 300",
        "a SCIA Engineer run with the Belgian annex (quoted); scaled from S235 to its 225 MPa at the same slenderness",
        ("Nb,y,Rd, kN", 3105.47, v["chi_y"] * v["N_Rk_kN"] * scale),
        ("Nb,z,Rd, kN", 2457.24, v["chi_z"] * v["N_Rk_kN"] * scale),
        ("(6.61)", 0.60, v["eta_y"]),
        ("(6.62)", 0.65, v["eta_z"]),
    )


EXAMPLES = (
    bending_and_shear,
    sections_under_compression,
    flexural_buckling,
    torsional_buckling,
    intermediate_restraint,
    cantilevers,
    load_on_the_top_flange,
    uniform_moment,
    general_case,
    beam_column_with_a_restraint,
    biaxial_beam_column,
    rafter_between_purlins,
    both_annexes,
    uniaxial_annex_a,
)


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    assert_agree(example())


@pytest.mark.parametrize(("top", "bottom", "published"), [(0, 1, 4.7050), (1, 0, 5.7092)])
def test_two_spans_that_do_not_help_each_other_stay_under_their_published_load(top, bottom, published):
    """The load is shared between the centroid and the larger flange, so that it acts at the shear centre."""
    flanges = (0.15, 0.012), (0.2, 0.015)
    section = i_section(0.3, flanges[top][0], 0.01, flanges[top][1], b2=flanges[bottom][0], tf2=flanges[bottom][1])
    model, share = Model("Example"), section.zs / section.outline.bounds[3 if top else 1]
    for i in range(2):
        model.member("IfcBeam", f"B{i}", (9.75 * i, 0, LEVEL), (9.75 * (i + 1), 0, LEVEL), section)
    first = "IfcBeam, Name=B0"
    loads = [uniform(3 * (1 - share), select=first), uniform(3 * share, select=first, level="top" if top else "bottom")]
    supports, joints = [{"select": "IfcBeam", "at": "ends", "type": "pinned"}], [{"select": "IfcBeam", "type": "rigid"}]
    found = load_factor(by_id(check(model, support=supports, joint=joints, load=loads).elements[0])["ltb"])
    assert 0.8 * published < found < published
