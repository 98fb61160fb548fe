"""Members of two chords: the check of their battens, and what is assumed of them."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from analysis.model.notes import Assumption
from analysis.model.section import Chords
from analysis.sections.free_bending import free_inertias, free_moduli
from analysis.sections.pairs import can_be_battened, chord_inertia, is_packed, lying_chord, shear_stiffness
from verification.checks import Check
from verification.en1993.part1_1 import built_up
from verification.en1993.part1_1.classification import NormalForces, section_class
from verification.en1993.properties import steel_section
from verification.en1993.steel_frame import BarCheck, Batch, SteelFrame
from verification.sheets import found, given, givens

SINGLY = "Nothing in the model battens the chords of these members, so each is assumed to bend and buckle by itself."
FASTENED = "Battens and packs are assumed to be welded or bolted so that they do not slip. That is not checked."


def _chords(steel: SteelFrame) -> dict[int, Chords]:
    sections = ((bar, steel.solved.frame.bars[bar].line.section) for bar in steel.bars)
    return {bar: section.chords for bar, section in sections if section.chords and can_be_battened(section)}


def pair_assumptions(steel: SteelFrame) -> Iterator[Assumption]:
    pairs = _chords(steel)
    yield from steel.assumed(SINGLY, "batten_spacing_m = 0.5", (bar for bar in pairs if not pairs[bar].spacing))
    yield from steel.assumed(FASTENED, "batten_spacing_m = 100", (bar for bar in pairs if pairs[bar].spacing))


def _closely_spaced(chords: Chords) -> bool:
    i_min = math.sqrt(min(free_inertias(chords.section)) / chords.section.A)
    return is_packed(chords) and (chords.spacing or math.inf) <= built_up.CLOSE_SPACING_RADII * i_min


def _battened_member(steel: SteelFrame, index: int, chords: Chords, length: float) -> built_up.BattenedMember:
    bar, lying = steel.solved.frame.bars[index], lying_chord(chords)
    whole, one = (steel_section(each, bar.material, steel.annex) for each in (bar.line.section, chords.section))
    its_class = float(section_class(one, NormalForces.of(N=-float(one.A * one.f_y), M_y=np.zeros(()), M_z=0.0)))
    rho = float(one.effective.A_eff / one.A)
    _, Wel_z, _, Wpl_z = free_moduli(lying)
    W_y, W_z = (whole.W_pl_y, Wpl_z) if its_class <= 2 else (rho * whole.W_el_y, rho * Wel_z)
    a, h_0, I_ch = givens(a_mm=chords.spacing or length, h_0_mm=chords.distance, I_ch_cm4=chord_inertia(chords))
    method = f"from the chord, in class {its_class:.0f}"
    return built_up.BattenedMember(
        whole=whole,
        L=found("L_m", length, "from the buckling length about z"),
        a=a,
        h_0=h_0,
        S_v=found("S_v_kN", shear_stiffness(chords) * bar.material.E, "from {}, {} and the battens", "(6.73)", a, I_ch),
        I_ch=I_ch,
        I_min=given("I_min_cm4", min(free_inertias(chords.section))),
        A_eff=found("A_ch_eff_mm2", rho * chords.section.A, method),
        W_y=found("W_ch_y_cm3", float(W_y) / 2, method),
        W_z=found("W_ch_z_cm3", W_z, method),
        gamma_M0=steel.gamma("gamma_M0"),
        gamma_M1=steel.gamma("gamma_M1"),
    )


def built_up_checks(steel: SteelFrame, checks: Mapping[int, Mapping[str, Check]]) -> Iterator[BarCheck]:
    """Of the battened bars, whose `checks` as one section give their buckling lengths."""
    for index, chords in _chords(steel).items():
        if not chords.spacing or steel.tension_only[index] or _closely_spaced(chords):
            continue
        strut = checks[index].get("steel.buckling")
        length = float(strut.values["L_cr_z_m"]) if strut else steel.solved.frame.bars[index].line.length
        member, batch = _battened_member(steel, index, chords, length), Batch(steel, [index])
        _, V_y, _, _, M_y, M_z = np.abs(batch.forces).max(axis=0).T[:, None]
        N = np.maximum(-batch.forces[:, :, 0].min(axis=0, keepdims=True), 0)
        N_Ed, M_I_Ed, V_I_Ed, M_y_Ed = givens(N_Ed_kN=N, M_I_Ed_kNm=M_z, V_I_Ed_kN=V_y, M_y_Ed_kNm=M_y)
        N_ch_Ed, V_Ed = built_up.chord_forces(member, N_Ed=N_Ed, M_I_Ed=M_I_Ed, V_I_Ed=V_I_Ed)
        middle = batch.stations[[len(batch.stations) // 2]]
        yield from steel.record_worst(built_up.chord_sheet(member, N_ch_Ed=N_ch_Ed, V_Ed=V_Ed, M_y_Ed=M_y_Ed), middle)
        if batten := chords.batten:
            n, d, t = givens(planes=batten.planes, d_b_mm=batten.depth, t_b_mm=batten.t)
            yield from steel.record_worst(built_up.batten_sheet(member, V_Ed=V_Ed, n=n, d=d, t=t), batch.stations[:1])
