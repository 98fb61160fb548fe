"""The thresholds from judgement that decide a joint's verdict, each from both sides."""

import math
from dataclasses import replace

import pytest
from shapely import box

from analysis.materials import default_material
from analysis.sections import named
from tests.support.joints import ANNEX, loading
from verification.joints.components.anchors import Anchors
from verification.joints.components.beam import Beam, Flange
from verification.joints.components.bolt_group import BoltGroup, Ply
from verification.joints.components.bolts import BoltSize
from verification.joints.components.column import ColumnStiffener, JointColumn
from verification.joints.components.tstub import TStubFlange
from verification.joints.detail import Plate
from verification.joints.kinds.base_plate import BasePlate
from verification.joints.kinds.bolt_rows import BoltRows
from verification.joints.kinds.lap import Lap
from verification.joints.kinds.lap_root import Cleats, Root
from verification.joints.kinds.welded import WeldedBeam, WeldedBrace

PLATE = Plate(0.01, 355e6, 490e6)
BOLTS = BoltGroup(BoltSize(0.02, "8.8"), ((0.05, -0.06), (0.05, 0.06)))
PLY = Ply("plate", PLATE, box(0, -0.1, 0.1, 0.1))
COLUMN = JointColumn(named("HEB240"), PLATE, replace(PLATE, t=0.017))
BEAM = Beam(named("IPE300"), PLATE, Flange(-0.15, PLATE, 0.15), Flange(0.15, PLATE, 0.15), 0.28)
BOTH_SIDES = pytest.mark.parametrize(("share", "beyond"), [(0.98, False), (1.02, True)])


def values_of(assessment, name):
    return next(check.values for check in assessment.checks if check.id == f"joint.{name}")


@BOTH_SIDES
def test_a_fin_plate_may_bend_out_of_its_plane_to_a_quarter_of_its_plastic_moment(share, beyond):
    lap = Lap(BEAM.section, BOLTS, replace(PLY, name="member"), PLY, Root((((0, -0.1), (0, 0.1)),), PLATE, backed=True))
    plastic = 200 * 10**2 / 4 * 355 / 1e6
    assert bool(lap.assess(loading(mz=share * plastic / 4), ANNEX).unverified) == beyond


@BOTH_SIDES
def test_cleats_may_be_pulled_to_a_quarter_of_the_mechanism_of_their_legs(share, beyond):
    mechanism = 2 * 2 * (200 * 10**2 / 4 * 355) / 50 / 1e3
    assert bool(Cleats(BOLTS, PLY, PLY, 2).unverified(loading(n=share * mechanism / 4))) == beyond


@BOTH_SIDES
def test_a_stiffener_counts_within_40_mm_of_the_flange(share, beyond):
    stiffeners = tuple(ColumnStiffener(side * (0.15 + share * 0.04), PLATE, 0.1, 2) for side in (-1, 1))
    checks = WeldedBeam(BEAM, replace(COLUMN, stiffeners=stiffeners)).assess(loading(my=10), ANNEX).checks
    assert any(check.id == "joint.flange-width" for check in checks) == beyond


@BOTH_SIDES
def test_a_compression_counts_from_a_quarter_of_the_joints_resistance(share, beyond):
    """The beam is so heavy that 5 % of its own Npl is the larger bound."""
    joint = WeldedBeam(replace(BEAM, section=named("HEM600")), replace(COLUMN, web=replace(PLATE, t=0.006)))
    resistance = values_of(joint.assess(loading(), ANNEX), "moment")["N_c_Rd_kN"]
    assert (values_of(joint.assess(loading(n=-share * resistance / 4), ANNEX), "moment")["N_j_Ed_kN"] > 0) == beyond


@BOTH_SIDES
def test_a_row_takes_tension_from_a_quarter_of_the_longest_lever(share, beyond):
    face, row = TStubFlange(PLATE, 0.1, 0.04, 0.04, (-0.2, 0.2), (-0.15, 0.15)), -0.15 + share * 0.25 / 4
    assert (row in BoltRows(BEAM, face, BOLTS.size, (row, 0.1)).levers(1)) == beyond


@pytest.mark.parametrize(("angle", "covered"), [(29.9, False), (29.99, True)])
def test_a_brace_drawn_at_30_degrees_is_covered_despite_round_off(angle, covered):
    brace = WeldedBrace(named("CFRHS120*120*6"), PLATE, 0.12, 0.12, math.radians(angle), COLUMN)
    assert (not brace.assess(loading(n=10), ANNEX).unverified) == covered


@pytest.mark.parametrize(("hole", "shear", "verified"), [(0.023, 30, True), (0.024, 20.05, True), (0.024, 20.2, False)])
def test_anchors_in_oversize_holes_leave_the_shear_to_friction(hole, shear, verified):
    anchors = Anchors(BoltSize(0.02, "8.8", hole), ((0, -0.17), (0, 0.17)))
    base = BasePlate(COLUMN.section, PLATE, PLATE, box(-0.2, -0.22, 0.2, 0.22), default_material("concrete"), anchors)
    assert (not base.assess(loading(n=-100, vz=shear), ANNEX).unverified) == verified
