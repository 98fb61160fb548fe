"""The end of the attached member: its flanges in compression and its welds, EN 1993-1-8 6.2.6.7."""

from dataclasses import dataclass
from typing import Literal

from analysis.model.section import Section
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.components.column import JointColumn, web_compression
from verification.joints.components.welds import fillet_throat, weld_check
from verification.joints.detail import Component, Plate, weakest
from verification.joints.loading import JointLoading
from verification.sheets import Term, given, givens, let, maximum, minimum, sqrt
from verification.sheets.terms import Operand, cos, sin, tan

_DEEP_BEAM_M = 0.6
_FLANGE_SHARE = 0.8
"""In a beam deeper than 600 mm the web may add a fifth, 6.2.6.7(1)."""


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

    def throat_at(self, plate: Plate) -> Term:
        return fillet_throat(self.throat, plate, 2 // self.webs)

    def compression_flange(self, side: int) -> Flange:
        """The flange in compression when the top (`side` 1) or the bottom (-1) is in tension."""
        return self.lower if side > 0 else self.upper


def flange_compression(beam: Beam, flange: Flange, annex: JointsAnnex) -> Component:
    """(6.21). A welded section is taken as elastic, since it is seldom of class 1 or 2."""
    section, plate = beam.section, flange.plate
    name = "beam web in compression" if flange.kind == "web" else f"{flange.kind} in compression"
    b, t, f_y, gamma_M0 = givens(b_mm=flange.width, t_mm=plate.t, f_y_MPa=plate.fy, gamma_M0=annex.gamma_M0)
    if flange.kind == "flange" and section.h <= _DEEP_BEAM_M:
        W, h = givens(W_mm3=section.Wel_y if section.fabrication == "welded" else section.Wpl_y, h_mm=section.h)
        return Component(name, let("F_Rd_kN", W * f_y / ((h - t) * gamma_M0), "(6.21)"))
    k = let("k", 1.0 if flange.kind == "web" else cos(given("slope_deg", flange.slope)) / _FLANGE_SHARE)
    own = Component(name, let("F_Rd_kN", k * b * t * f_y / gamma_M0, "6.2.6.7"))
    return weakest(own, _haunch_toe(beam, flange, annex)) if flange.kink else own


def _haunch_toe(beam: Beam, haunch: Flange, annex: JointsAnnex) -> Component:
    """The beam's web where the haunch ends, with the joint's whole moment taken to act there."""
    member = JointColumn(beam.section, beam.web, Plate(beam.section.tf, beam.web.fy, beam.web.fu))
    h, z, t_h, theta = givens(h_mm=beam.section.h, z_mm=beam.lever, t_h_mm=haunch.plate.t, theta_deg=haunch.kink)
    F_w = web_compression(member, 0.0, member.spread(0.0, t_h / sin(theta)), 0.0, 0.0, annex).resistance.tagged("w")
    F_Rd = let("F_Rd_kN", F_w * h / (z * let("tan_theta", tan(theta))), "6.2.6.7(3)")
    return Component("beam web at the end of the haunch", F_Rd)


def flange_weld_check(beam: Beam, other: Plate, width: float, loading: JointLoading, annex: JointsAnnex) -> Check:
    """The welds of the flange in tension, over at most `width`. They need take no more than the flange can."""
    flange = min(beam.lower, beam.upper, key=lambda flange: flange.width)
    b, z, t_w = givens(b_mm=min(width, flange.width), z_mm=beam.lever, t_w_mm=beam.web.t)
    t_f, f_y = givens(t_f_mm=flange.plate.t, f_y_MPa=flange.plate.fy)
    _, V_y, _, T, M_y, M_z = loading.absolute
    l_w, F_pl = let("l_w_mm", b if beam.webs == 2 else 2 * b - t_w), let("F_pl_kN", b * t_f * f_y)
    F_Ed = let("F_Ed_kN", minimum(maximum(M_y / z + loading.signed.N / 2 + 2 * M_z / b, 0), F_pl))
    a, parts = beam.throat_at(flange.plate), (flange.plate, other)
    return weld_check("flange-weld", F_Ed / l_w, (V_y / 2 + T / z) / l_w, a, parts, loading, annex)


def web_checks(beam: Beam, other: Plate, pull: Operand, loading: JointLoading, annex: JointsAnnex) -> list[Check]:
    """The web's shear at the joint, and its welds under that and the `pull` of the bolts on each length of it."""
    web, V_Ed, n_Ed = beam.web, loading.shear, let("n_Ed_N_mm", pull)
    l_w, t_w, f_y, gamma_M0 = givens(l_w_mm=beam.web_length, t_w_mm=web.t, f_y_MPa=web.fy, gamma_M0=annex.gamma_M0)
    A_v = let("A_v_mm2", 2 * l_w * t_w if beam.webs == 2 else l_w * t_w)
    V_Rd = let("V_Rd_kN", A_v * f_y / (sqrt(3) * gamma_M0), "EN 1993-1-1 (6.18)")
    return [
        loading.check("web-shear", "6.2.2", V_Ed / V_Rd),
        weld_check("web-weld", n_Ed / 2, V_Ed / (2 * l_w), beam.throat_at(web), (web, other), loading, annex),
    ]
