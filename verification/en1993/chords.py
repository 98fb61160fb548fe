"""The section of a member of several chords, from that of one of them."""

from dataclasses import replace

import numpy as np

from analysis.model.section import Chords, Section
from verification.en1993.part1_1 import curves
from verification.en1993.principal import principal
from verification.en1993.section import EffectiveSection, LateralCurve, PlasticRule, SteelSection
from verification.sheets import given, givens, let, minimum


def of_chords(s: Section, chords: Chords, one: SteelSection) -> SteelSection:
    """It has the classes and the buckling curves of `one` chord, and loses the same shares to local buckling."""
    count, own, webs = given("chords", len(chords.outlines)), one.effective, one.webs
    I_y, I_z, I_t, I_w = givens(I_y_cm4=s.Iy, I_z_cm4=s.Iz, I_t_cm4=s.It, I_w_cm6=s.Iw)
    W_el_y, W_el_z = givens(W_el_y_cm3=s.Wel_y, W_el_z_cm3=s.Wel_z)
    W_pl_y, W_pl_z = givens(W_pl_y_cm3=s.Wpl_y, W_pl_z_cm3=s.Wpl_z)
    axes = principal(chords.section)
    W_ch_y, W_ch_z = givens(W_ch_y_cm3=axes.Wel_y, W_ch_z_cm3=axes.Wel_z)
    rho_z = own.W_z / W_ch_z
    if chords.spacing:
        rho_z = minimum(rho_z, own.A_eff / one.A)
    if chords.spacing and webs.count > 0:
        y = given("y_w_mm", chords.distance / 2 + float(webs.y))
        webs = replace(webs, y=y, share_W_z=webs.share_A)
    effective = EffectiveSection(
        A_eff=count * own.A_eff,
        e_N_y=own.e_N_y,
        e_N_z=0 * own.e_N_z if chords.spacing else own.e_N_z,
        W_sagging=own.W_sagging / W_ch_y * W_el_y,
        W_hogging=own.W_hogging / W_ch_y * W_el_y,
        W_z=rho_z * W_el_z,
        rho_f=own.rho_f,
    )
    shear_areas = (one.A_v_y, one.A_v_z) if webs.count > 0 else (minimum(one.A_v_y, one.A_v_z),) * 2
    (_, bottom, _, top), alpha_LT, curve = s.outline.bounds, curves.general_alpha_LT(s), one.prismatic_curve
    return replace(
        one,
        A=count * one.A,
        I_y=I_y,
        I_z=I_z,
        I_t=I_t,
        I_w=I_w,
        W_el_y=W_el_y,
        W_el_z=W_el_z,
        W_pl_y=W_pl_y,
        W_pl_z=W_pl_z,
        W_t=let("W_t_cm3", count * one.W_t.tagged("ch")),
        A_v_y=count * shear_areas[0],
        A_v_z=count * shear_areas[1],
        top=replace(one.top, b=count * one.top.b, z=given("z_top_mm", top)),
        bottom=replace(one.bottom, b=count * one.bottom.b, z=given("z_bottom_mm", bottom)),
        webs=replace(webs, count=count * webs.count, flat_area=count * webs.flat_area) if webs.count > 0 else webs,
        effective=effective,
        prismatic_curve=LateralCurve(alpha_LT, curve.lambda_LT_0, curve.beta, rolled_case=np.array(False)),
        general_alpha_LT=alpha_LT,
        rule=np.array(PlasticRule.LINEAR),
        turn=np.array(0.0),
    )
