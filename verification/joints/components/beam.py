"""The end of the attached member: its flanges in compression and its welds, EN 1993-1-8 6.2.6.7."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.components.column import JointColumn, web_compression
from verification.joints.components.welds import full_strength_throat, weld_check
from verification.joints.detail import Plate
from verification.joints.sheet import JointLoading, Sheet, weakest

_DEEP_BEAM = 0.6
_FLANGE_SHARE = 0.8
"""In a deep beam the web may add a fifth, 6.2.6.7(1)."""


@dataclass(frozen=True)
class Flange:
    """What bears on the joint at one edge. Where a plate stops short of the flange, that is a strip of the web.

    A haunch's flange has a `slope` to the joint's x, and meets the beam at the angle `kink`.
    """

    z: float
    plate: Plate
    width: float
    kind: Literal["flange", "haunch", "web"] = "flange"
    slope: float = 0.0
    kink: float = 0.0


@dataclass(frozen=True)
class Beam:
    """An I section or a rectangular tube, with its web welded over `web_length`. No `throat` means full strength."""

    section: Section
    web: Plate
    lower: Flange
    upper: Flange
    web_length: float
    throat: float | None = None

    @property
    def webs(self) -> int:
        return 2 if self.section.shape == "rhs" else 1

    @property
    def lever(self) -> float:
        return self.upper.z - self.lower.z

    def throat_at(self, plate: Plate) -> float:
        return self.throat or full_strength_throat(plate, 2 // self.webs)

    def pressed(self, side: int) -> Flange:
        """The flange in compression when the top (`side` 1) or the bottom (-1) is in tension."""
        return self.lower if side > 0 else self.upper


def flange_compression(beam: Beam, flange: Flange, annex: JointsAnnex) -> Sheet:
    """(6.21). A welded section is taken as elastic, since it is seldom of class 1 or 2."""
    section, plate, gamma = beam.section, flange.plate, annex.gamma_M0
    title = "beam web in compression" if flange.kind == "web" else f"{flange.kind} in compression"
    sheet = Sheet(title).given(f_y_MPa=plate.fy, t_mm=plate.t, gamma_M0=gamma)
    if flange.kind == "flange" and section.h <= _DEEP_BEAM:
        modulus = section.Wel_y if section.fabrication == "welded" else section.Wpl_y
        sheet.given(W_mm3=modulus, h_mm=section.h)
        formula = "{W_mm3} · {f_y_MPa} / (({h_mm} - {t_mm}) · {gamma_M0})"
        sheet.let("F_Rd_kN", modulus * plate.fy / ((section.h - plate.t) * gamma), formula, "(6.21)")
        return sheet
    factor = 1.0 if flange.kind == "web" else math.cos(flange.slope) / _FLANGE_SHARE
    sheet.given(b_mm=flange.width, k=factor)
    formula = "{k} · {b_mm} · {t_mm} · {f_y_MPa} / {gamma_M0}"
    sheet.let("F_Rd_kN", factor * flange.width * plate.t * plate.fy / gamma, formula, "6.2.6.7")
    return weakest(sheet, _haunch_toe(beam, flange, annex)) if flange.kink else sheet


def _haunch_toe(beam: Beam, haunch: Flange, annex: JointsAnnex) -> Sheet:
    """The beam's web where the haunch ends, 6.2.6.7(3), with the joint's whole moment taken to act there."""
    section = beam.section
    member = JointColumn(section, beam.web, Plate(section.tf, beam.web.fy, beam.web.fu))
    width = member.spread(0.0, haunch.plate.t / math.sin(haunch.kink))
    sheet = Sheet("beam web at the end of the haunch")
    web = web_compression(member, 0.0, width, 0.0, 0.0, annex)
    sheet.given(h_mm=section.h, z_mm=beam.lever, tan_theta=math.tan(haunch.kink))
    formula = f"{sheet.include(web, 'w')} · {{h_mm}} / ({{z_mm}} · {{tan_theta}})"
    sheet.let("F_Rd_kN", web.result * section.h / (beam.lever * math.tan(haunch.kink)), formula, "6.2.6.7(3)")
    return sheet


def flange_weld_check(beam: Beam, other: Plate, width: float, loading: JointLoading, annex: JointsAnnex) -> Check:
    """The welds of the flange in tension, over at most `width`. They need take no more than the flange can."""
    flange = min(beam.lower, beam.upper, key=lambda flange: flange.width)
    width = min(width, flange.width)
    length = width if beam.webs == 2 else 2 * width - beam.web.t
    normal, lateral, _, torque, moment, minor = loading.forces.T
    limit = width * flange.plate.t * flange.plate.fy
    sheet = Sheet().given(N_Ed_kN=normal, V_y_Ed_kN=abs(lateral), T_Ed_kNm=abs(torque), M_y_Ed_kNm=abs(moment))
    sheet.given(M_z_Ed_kNm=abs(minor), z_mm=beam.lever, b_mm=width, l_w_mm=length, F_pl_kN=limit)
    pull: Floats = np.clip(abs(moment) / beam.lever + normal / 2 + 2 * abs(minor) / width, 0, limit)
    formula = "min(max({M_y_Ed_kNm} / {z_mm} + {N_Ed_kN} / 2 + 2 · {M_z_Ed_kNm} / {b_mm}, 0), {F_pl_kN})"
    sheet.let("F_Ed_kN", pull, formula)
    sheet.let("f_n_N_mm", pull / length, "{F_Ed_kN} / {l_w_mm}")
    formula = "({V_y_Ed_kN} / 2 + {T_Ed_kNm} / {z_mm}) / {l_w_mm}"
    sheet.let("f_v_N_mm", (abs(lateral) / 2 + abs(torque) / beam.lever) / length, formula)
    return weld_check("flange-weld", sheet, beam.throat_at(flange.plate), (flange.plate, other), loading, annex)


def web_checks(
    beam: Beam, other: Plate, pull: Floats, loading: JointLoading, annex: JointsAnnex
) -> tuple[Check, Check]:
    """The web's shear at the joint, and its welds under that and the `pull` of the bolts on each length of it."""
    shear, web = abs(loading.forces[:, 2]), beam.web
    welds = Sheet().given(V_Ed_kN=shear, l_w_mm=beam.web_length, n_Ed_N_mm=pull)
    welds.let("f_n_N_mm", pull / 2, "{n_Ed_N_mm} / 2")
    welds.let("f_v_N_mm", shear / (2 * beam.web_length), "{V_Ed_kN} / (2 · {l_w_mm})")
    area = beam.webs * beam.web_length * web.t
    sheet = Sheet().given(V_Ed_kN=shear, A_v_mm2=area, f_y_MPa=web.fy, gamma_M0=annex.gamma_M0)
    formula = "{A_v_mm2} · {f_y_MPa} / (√(3) · {gamma_M0})"
    resistance = sheet.let("V_Rd_kN", area * web.fy / (math.sqrt(3) * annex.gamma_M0), formula)
    return (
        sheet.check("web-shear", "6.2.2", shear / resistance, "{V_Ed_kN} / {V_Rd_kN}", loading),
        weld_check("web-weld", welds, beam.throat_at(web), (web, other), loading, annex),
    )
