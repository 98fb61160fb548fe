"""Joints, EN 1993-1-8"""

import math
from dataclasses import replace

import numpy as np
import pytest
from shapely import box

from analysis.materials import steel
from analysis.sections import named
from tests.support.joints import ANNEX, loading
from tests.validation.figures import assert_agree, figures
from verification.joints.components import plies
from verification.joints.components.beam import Beam, Flange
from verification.joints.components.bolt_group import BoltGroup, Ply
from verification.joints.components.bolts import (
    BoltSize,
    Spacing,
    bearing_resistance,
    shear_resistance,
    tension_resistance,
)
from verification.joints.components.column import JointColumn
from verification.joints.components.tstub import TStubFlange, effective_lengths, tstub_resistance
from verification.joints.components.welds import ROOT_SHARE, required_throats
from verification.joints.detail import Plate
from verification.joints.kinds.base_plate import bearing_width, effective_area
from verification.joints.kinds.bolt_rows import BoltRows, bending, stiffness
from verification.joints.kinds.lap import Lap
from verification.joints.kinds.lap_root import Root
from verification.joints.kinds.moment import WebPanel, initial_stiffness
from verification.sheets import given, givens

MM, MPA, KN = 1e-3, 1e6, 1e3
OPEN = (-math.inf, math.inf)
MSB05 = "Steel Buildings in Europe, Multi-Storey part 5"


def values(term):
    """All that the sheet of a term shows, in the units of the keys."""
    return loading().check("", "", term).values


def tstub(face, rows, group, bolt, edge):
    lines = effective_lengths(face, rows, group)
    return tstub_resistance("plate", lines, face.plate, edge, bolt, 2 * len(group), ANNEX).resistance


def j1():
    bolt, rows = BoltSize(24 * MM, "8.8", points=39.55 / 24), (190 * MM, 90 * MM, 0.0)
    flange = TStubFlange(Plate(20.5 * MM, 265 * MPA, 410 * MPA), 100 * MM, 33.4 * MM, 79.4 * MM, OPEN, OPEN)
    plate = TStubFlange(Plate(25 * MM, 265 * MPA, 410 * MPA), 100 * MM, 0, 75 * MM, (-1, 80.4 * MM), (-1, 0), ((0, 0),))
    one, extension = tstub(flange, rows, rows[:1], bolt, 75 * MM), tstub(plate, (), (30.4 * MM,), bolt, 75 * MM)
    return figures(
        "J1 Extended end plate: T-stubs",
        "SCI P398, example C.1",
        ("Bolt Ft,Rd, kN", 203, tension_resistance(bolt, ANNEX).value / KN),
        ("Flange, circular pattern, mm", 210, values(one)["l_cp_mm"]),
        ("Flange, other pattern, mm", 233, values(one)["l_nc_mm"]),
        ("Flange, one row, kN", 398, one.value / KN),
        ("Flange, rows 1 and 2, kN", 697, tstub(flange, rows, rows[:2], bolt, 75 * MM).value / KN),
        ("Flange, rows 2 and 3, kN", 691, tstub(flange, rows, rows[1:], bolt, 75 * MM).value / KN),
        ("Flange, rows 1 to 3, kN", 988, tstub(flange, rows, rows, bolt, 75 * MM).value / KN),
        ("Extension, effective length, mm", 125, values(extension)["l_eff_mm"]),
        *((f"Extension, mode {n}, kN", f, values(extension)[f"F_T{n}_kN"]) for n, f in enumerate((901, 377, 406), 1)),
    )


def j2():
    def resistance(t, gauge, throat, length, grade):
        m, e = ((gauge - 20) / 2 - ROOT_SHARE * throat) * MM, (300 - gauge) / 2 * MM
        face = TStubFlange(
            Plate(t * MM, 235 * MPA, 360 * MPA), gauge * MM, m, e, (-length / 2 * MM, length / 2 * MM), OPEN
        )
        return tstub(face, (0.0,), (0.0,), BoltSize(24 * MM, grade, points=41.6 / 24), e).value / KN

    series = {
        (10, 165, 10, 100, "8.8"): 44,
        (15, 165, 10, 100, "8.8"): 98,
        (20, 165, 10, 100, "8.8"): 174,
        (30, 165, 13.5, 100, "8.8"): 305,
        (40, 165, 13.5, 100, "8.8"): 371,
        (50, 165, 13.5, 100, "8.8"): 407,
        (20, 110, 7, 100, "8.8"): 282,
        (20, 240, 7, 100, "8.8"): 107,
        (20, 110, 7, 400, "10.9"): 433,
    }
    rows = ((f"t {c[0]}, w {c[1]}, b {c[3]}, {c[4]}, kN", f, resistance(*c), 0.02) for c, f in series.items())
    return figures("J2 Welded T-stubs in all three modes", "IDEA StatiCa's component-method values", *rows)


def j3():
    bolt, plate = BoltSize(20 * MM, "8.8"), Plate(12 * MM, 275 * MPA, 430 * MPA)
    end = bearing_resistance(bolt, plate, Spacing(40 * MM, 30 * MM), ANNEX)
    inner = bearing_resistance(bolt, plate, Spacing(1.0, 30 * MM, 70 * MM), ANNEX)
    return figures(
        "J3 Bolt in shear and bearing",
        MSB05,
        ("Fv,Rd, kN", 94, shear_resistance(bolt, ANNEX).value / KN),
        ("k1", 2.12, values(end)["k_1"]),
        ("End bolt, αb", 0.61, values(end)["alpha_b"]),
        ("Inner bolt, αb", 0.81, values(inner)["alpha_b"]),
        ("End bolt, Fb,Rd, kN", 107, end.value / KN),
        ("Inner bolt, Fb,Rd, kN", 142, inner.value / KN),
    )


def j4():
    def throats(beta):
        symbols = givens(a_sigma=122.08e3, f_v=581.44e3, f_u=510 * MPA, beta_w=beta, gamma_M2=1.25)
        return [float(throat) for throat in required_throats(*symbols)]

    return figures(
        "J4 Fillet weld",
        "Steel Buildings in Europe, Single-Storey part 5; the last figure recomputed",
        ("Throat for the combined stress, mm", 2.03, throats(0.8)[0] / MM),
        ("Throat for the normal stress, mm", 0.33, throats(0.8)[1] / MM),
        ("Throat with the βw of S355, mm", 2.29, throats(0.9)[0] / MM),
    )


def thin_outline(area, perimeter):
    """A rectangle with a section's area and perimeter, which is all that the two base plate examples use."""
    long = perimeter / 4 + math.sqrt(perimeter**2 / 16 - area)
    return box(0, 0, long * MM, area / long * MM)


def j5():
    area = effective_area(thin_outline(16130, 1771), box(-1, -1, 2, 2), 93 * MM).area
    return figures("J5 Base plate: bearing area", MSB05, ("Area for c = 93 mm, mm²", 215000, area / MM**2))


def j6():
    width = bearing_width(*givens(t=18.447 * MM, f_y=275 * MPA, f_jd=14.167 * MPA, gamma_M0=1.0)).value
    area = effective_area(thin_outline(7640, 1206.4), box(-1, -1, 2, 2), width).area
    return figures(
        "J6 Base plate: thickness",
        "Structville, Thickness design of column base plate, 2017",
        ("c for t = 18.447 mm, mm", 46.924, width / MM),
        ("Resistance, kN", 1035, area * 14.167 * MPA / KN),
    )


def foot_stiffness():
    """The thesis prints its coefficients to two digits, which alone accounts for 1.2 %."""
    found = (
        initial_stiffness(given("z_mm", 0.2), givens(k_13_mm=7.1 * MM, k_15_mm=1.2 * MM, k_16_mm=3.5 * MM)).value / KN
    )
    source = "M. Purkunen, Teräsrakenteisen kolminivelkehän rakenneanalyysi, 2021"
    return figures("Base of the three-hinged frame", source, ("Sj,ini, kNm/rad", 6744, found, 0.015))


def fin_plate():
    plate, size = Plate(10 * MM, 275 * MPA, 430 * MPA), BoltSize(20 * MM, "8.8")
    bolts = BoltGroup(size, tuple((x * MM, z * MM) for x in (-30, 30) for z in range(-140, 141, 70)))
    fin = Ply("fin plate", plate, box(-80 * MM, -180 * MM, 80 * MM, 180 * MM))
    web = Ply("member", replace(plate, t=0.05), box(-0.07, -0.27, 1, 0.27))
    root = Root((((-80 * MM, -180 * MM), (-80 * MM, 180 * MM)),), plate, backed=True)
    found = Lap(named("IPE550"), bolts, web, fin, root).assess(loading(vz=350, pinned=True), ANNEX)
    resistance = {check.id: 350 / check.utilisation for check in found.checks if check.utilisation}
    block = plies.block_tearing(plate, *givens(l_nt_mm=77 * MM, l_nv_mm=221 * MM), eccentric=True, annex=ANNEX)
    return figures(
        "Fin plate with ten bolts",
        f"{MSB05}, example 3.4",
        ("Bolts in shear, kN", 584, resistance["joint.bolt-shear"]),
        ("Bearing on the plate, kN", 605, resistance["joint.bearing"]),
        ("Gross section, kN", 450, resistance["joint.plate-tearing"]),
        ("Net section, kN", 497, plies.net_shear(plate, given("h_mm", 250 * MM), ANNEX).resistance.value / KN),
        ("Block tearing, kN", 483, block.resistance.value / KN),
    )


def end_plate(beam, post, grade, bolt, t, ends, rows, throats):
    """A plate 240 wide with a gauge of 120. Bolt heads of no width give mode 1 by method 1, as metku has it."""
    beam, post, material = named(beam), named(post), steel(grade)
    flange, level, gauge = Plate.of(material, beam.tf), (beam.h - beam.tf) / 2, 120 * MM
    ribs = tuple((z, beam.tf / 2 + ROOT_SHARE * throats[0] * MM) for z in (-level, level))
    m = (gauge - beam.tw) / 2 - ROOT_SHARE * throats[1] * MM
    near = TStubFlange(
        Plate.of(material, t * MM), gauge, m, 60 * MM, tuple(np.multiply(ends, MM)), (-level, level), ribs
    )
    column = JointColumn(post, Plate.of(material, post.tw), Plate.of(material, post.tf))
    far = TStubFlange(column.flange, gauge, (gauge - post.tw) / 2 - 0.8 * post.r, (post.b - gauge) / 2, OPEN, OPEN)
    lower, upper = (Flange(z, flange, beam.b) for z in (-level, level))
    stub = Beam(beam, Plate.of(material, beam.tw), lower, upper, beam.h - 2 * beam.tf, throats[0] * MM)
    joint = BoltRows(stub, near, BoltSize(bolt * MM, "10.9", points=0), tuple(z * MM for z in rows), far, column)
    return bending(joint, 1, WebPanel(), ANNEX)[0].resistance.value / KN, stiffness(joint, 1).value / KN


def metku_end_plates():
    """metku takes α from the formula of prEN 1993-1-8, and so gives the row under the flange another length."""
    first = end_plate("IPE500", "HEA340", 235, 24, 15, (-265, 335), (285, 200, 120, -200), (8, 5))
    extended = end_plate("IPE400", "HEA300", 355, 20, 16, (-220, 300), (250, 140, 30, -140), (9, 6))
    flush = end_plate("IPE400", "HEA300", 355, 20, 16, (-220, 220), (143, 63, -17, -137), (9, 6))
    return figures(
        "Bolted end plates",
        "the program metku 0.1.35, run on its examples example_1 and suscos_ex",
        ("IPE 500 on HEA 340, extended: Mj,Rd, kNm", 224.5, first[0]),
        ("IPE 500 on HEA 340, extended: Sj,ini, kNm/rad", 76434, first[1]),
        ("IPE 400 on HEA 300, extended: Mj,Rd, kNm", 196.8, extended[0]),
        ("IPE 400 on HEA 300, extended: Sj,ini, kNm/rad", 45112, extended[1]),
        ("IPE 400 on HEA 300, flush: Mj,Rd, kNm", 154.3, flush[0]),
        ("IPE 400 on HEA 300, flush: Sj,ini, kNm/rad", 27832, flush[1]),
    )


EXAMPLES = (j1, j2, j3, j4, j5, j6, foot_stiffness, fin_plate, metku_end_plates)


@pytest.mark.parametrize("example", EXAMPLES)
def test_example(example):
    assert_agree(example())
