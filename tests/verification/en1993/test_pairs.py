"""Two channels or angles side by side: singly, closely spaced, or battened."""

import math

import numpy as np
import pytest
import shapely
from shapely import affinity

import kantava
from analysis.sections import named as section_named
from samples import solids
from samples.builder import SQUARE, Model
from tests.support.runs import check_of, named

approx = pytest.approx
E, FY, HEIGHT = 210e6, 355e3, 5.0
PROJECT = """
[loads]
generate = []
[analysis]
imperfections = false
[[support]]
select = "IfcColumn"
at = "foot"
type = "pinned"
[[support]]
select = "IfcColumn"
at = "top"
holds = ["x", "y"]
[[load]]
action = "design"
select = "IfcColumn"
force_kN = [0, 0, {force}]
at = "top"
"""


def chi(slenderness, alpha):
    phi = 0.5 * (1 + alpha * (slenderness - 0.2) + slenderness**2)
    return 1 / (phi + math.sqrt(phi**2 - slenderness**2))


def column(folder, force, name="UPE200", gap=0.12, *, one_profile=True, ties=None, panels=5, turn=0, more=""):
    """Two sections back to back along y. `ties` are packs, lacing, or battens of that depth and thickness."""
    model, section = Model("Pair", turn_deg=turn), section_named(name)
    right = affinity.translate(section.outline, gap / 2 - section.outline.bounds[0])
    corners = shapely.get_coordinates(right)[:-1, ::-1]
    profiles = (solids.outline_profile(model, name, corners * (1, side)) for side in (1, -1))
    chords = [solids.extrusion(model, profile, model.axes(), HEIGHT) for profile in profiles]
    for items in [chords] if one_profile else [chords[:1], chords[1:]]:
        model.product("IfcColumn", "C", model.placed(), [model.shape("SweptSolid", items)], "S355J2", 0.0)
    half, face = gap / 2 + 0.04, section.h / 2
    for z in np.linspace(0, HEIGHT, panels + 1)[1:-1] if ties else ():
        if ties == "packs":
            model.plate("PACK", [(x, 0, z + up) for x, up in np.array(SQUARE) * 0.03], gap)
        else:
            (depth, t), rise = ((0.06, 0.008), 0.15) if ties == "lacing" else (ties, 0.0)
            for x in (face + t / 2, -face - t / 2):
                model.plate("BATTEN", [(x, y * half, z + up * depth / 2 + y * rise) for y, up in SQUARE], t)
    (folder / "m.toml").write_text(PROJECT.format(force=-force / (1 if one_profile else 2)) + more)
    return kantava.check(model.save(folder / "m.ifc"), folder / "m.toml")


def test_two_channels_with_nothing_between_them_buckle_singly(tmp_path):
    """Each has Ncr = π² E × 187e4 / 5000² = 155 kN, and Nb,Rd = 129 kN by curve c."""
    results = column(tmp_path, 200)
    pair = named(results, "C")
    assert (pair.section.name, pair.status, pair.utilisation) == ("2×UPE200", "pass", approx(100 / 129, rel=0.02))
    offered = next(each for each in results.assumptions if "battens" in each.message)
    assert named(column(tmp_path, 400), "C").status == "fail"
    assert named(column(tmp_path, 400, more=offered.override), "C").status == "pass"


def by_hand(N, a, h_0, I_b):
    """Nch,Ed and VEd of two UPE200 by 6.4.1, where μ = 1."""
    A_ch, I_ch = 29.0e-4, 187e-8
    I_eff = 0.5 * h_0**2 * A_ch + 2 * I_ch
    S_v = min(24 / (1 + 2 * I_ch * h_0 / (2 * I_b * a)), 2 * math.pi**2) * E * I_ch / a**2
    M = N * HEIGHT / 500 / (1 - N * HEIGHT**2 / (math.pi**2 * E * I_eff) - N / S_v)
    return 0.5 * N + M * h_0 * A_ch / (2 * I_eff), math.pi * M / HEIGHT


@pytest.mark.parametrize(("one_profile", "turn"), [(True, 0), (False, 0), (False, 33)])
def test_a_battened_column_follows_6_4_however_it_is_exported(tmp_path, one_profile, turn):
    pair = named(column(tmp_path, 1200, ties=(0.15, 0.01), one_profile=one_profile, turn=turn), "C")
    values, (N_ch, V) = check_of(pair, "steel.built-up").values, by_hand(1200, 1.0, 0.1712, 0.01 * 0.15**3 / 12)
    assert (values["N_ch_Ed_kN"], values["V_Ed_kN"]) == approx((N_ch, V), rel=0.03)
    assert check_of(pair, "steel.batten").values["M_b_Ed_kNm"] == approx(V / 4, rel=0.03)
    about_y = chi(math.sqrt(29.0e-4 * FY * HEIGHT**2 / (math.pi**2 * E * 1909e-8)), 0.49)
    assert check_of(pair, "steel.buckling").utilisation == approx(600 / (about_y * 29.0e-4 * FY), rel=0.02)
    assert pair.status == "pass"


@pytest.mark.parametrize(
    ("ties", "panels", "status"), [((0.04, 0.005), 5, "fail"), ((0.15, 0.01), 2, "fail"), ("lacing", 8, "unverified")]
)
def test_weak_or_few_battens_do_not_make_one_member_and_lacing_is_not_checked(tmp_path, ties, panels, status):
    assert named(column(tmp_path, 1200, ties=ties, panels=panels), "C").status == status


@pytest.mark.parametrize("one_profile", [True, False])
def test_angles_buckle_about_v_singly_and_as_a_tee_when_closely_packed(tmp_path, one_profile):
    """L100x100x10 has Iv = 73.0 cm⁴, Iy = 177 cm⁴ and iv = 19.5 mm, so 6.4.4 wants packs within 293 mm."""
    for ties, panels, inertia in ((None, 0, 73.0e-8), ("packs", 18, 177e-8), ("packs", 5, 177e-8)):
        pair = named(column(tmp_path, 80, "L100x100x10", 0.01, ties=ties, panels=panels, one_profile=one_profile), "C")
        count = 2 if one_profile or ties else 1
        N_cr = count * math.pi**2 * E * inertia / HEIGHT**2
        assert check_of(pair, "steel.buckling").values["N_cr_kN"] == approx(N_cr, rel=0.02)
        assert ("steel.built-up" in {check.id for check in pair.checks}) == (panels == 5)


@pytest.mark.parametrize(("gap", "merged"), [(0.43, True), (0.47, False)])
def test_members_further_apart_than_two_and_a_half_depths_stay_apart(tmp_path, gap, merged):
    results = column(tmp_path, 10, gap=gap, ties=(0.2, 0.01), one_profile=False)
    assert any(element.part_of for element in results.elements) == merged
