"""From a section of the model and its steel to the `SteelSection` of the equations."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from analysis.materials import yield_strength
from analysis.model.material import Material
from analysis.model.section import Section
from verification.en1993.annex import SteelAnnex
from verification.en1993.chords import of_chords
from verification.en1993.part1_1 import classification, curves
from verification.en1993.part1_3.layout import folded
from verification.en1993.part1_3.properties import as_cold_formed
from verification.en1993.part1_5 import effective_widths
from verification.en1993.part1_5.effective_widths import FlatPart
from verification.en1993.plated import clear_depth, enclosed_area, flange_excess, thickest_flange
from verification.en1993.principal import principal
from verification.en1993.section import EffectiveSection, PlasticRule, SectionFlange, SectionWebs, SteelSection
from verification.sheets import Term, found, given, givens, let, maximum, minimum
from verification.sheets.terms import ONE, PI, ZERO

PLATED = ("I", "channel", "tee", "rhs", "box")
NO_WEBS = SectionWebs(*(ZERO,) * 13, slender=np.array(False))


def deepest_web(s: Section) -> float:
    """The clear depth of the web, or of the deeper of the two that a haunched member has."""
    if s.plates:
        return math.dist(s.plates[0].start, s.plates[0].end)
    if not s.haunch:
        return clear_depth(s)
    return max(s.h - s.haunch - 2 * min(s.tf, s.tf2), s.haunch - min(s.tf, s.tf2))


def _thickest(section: Section) -> float:
    if section.shape == "other":
        return 2 * float(shapely.maximum_inscribed_circle(section.outline, section.tw / 20).length)
    return max(section.tw, section.tf, section.tf2)


def _plastic_rule(s: Section) -> PlasticRule:
    if s.shape in ("I", "box") and not (s.zs or s.ys or s.Iyz):
        return PlasticRule.I_SECTION if s.shape == "I" else PlasticRule.BOX
    rules = {"rhs": PlasticRule.BOX, "rectangle": PlasticRule.RECTANGLE}
    return PlasticRule.ROUND if s.shape in ("chs", "round") else rules.get(s.shape, PlasticRule.LINEAR)


class _Dimensions:
    """Those of one section as terms, with the properties that follow from them."""

    def __init__(self, s: Section, f_y: Term) -> None:
        self.section, self.f_y, self.epsilon, axes = s, f_y, classification.epsilon(f_y), principal(s)
        self.unequal = s.shape != "tee" and (s.b, s.tf) != (s.b2, s.tf2)
        self.unequal |= bool(s.plates and (s.zs or s.Iyz))
        top, bottom = ("_top", "_bottom") if self.unequal else ("", "")
        self.b, self.t_f = given(f"b{top}_mm", s.b), given(f"t_f{top}_mm", s.tf)
        self.b_2, self.t_f2 = given(f"b{bottom}_mm", s.b2), given(f"t_f{bottom}_mm", s.tf2)
        self.t_w = given("t_w_mm" if s.shape in PLATED else "t_mm", s.tw)
        self.h, self.r, self.A, self.I_t = givens(h_mm=s.h, r_mm=s.r, A_gross_mm2=s.A, I_t_cm4=s.It)
        self.W_el_y, self.W_el_z = givens(W_el_y_cm3=axes.Wel_y, W_el_z_cm3=axes.Wel_z)
        self.W_pl_y, self.W_pl_z = givens(W_pl_y_cm3=axes.Wpl_y, W_pl_z_cm3=axes.Wpl_z)

    def torsion_modulus(self) -> Term:
        """The torque that gives a unit of St Venant shear stress."""
        s, h, b, t_w, t_f = self.section, self.h, self.b, self.t_w, self.t_f
        if s.shape == "rhs":
            return 2 * (h - t_f) * (b - t_w) * minimum(t_w, t_f)
        if s.shape == "box":
            thinnest = given("t_min_mm", min(plate.t for plate in s.plates if not plate.outstand))
            return 2 * given("A_enclosed_mm2", enclosed_area(s)) * thinnest
        if s.shape in ("chs", "round"):
            return 2 * self.I_t / h
        if s.shape == "rectangle":
            return self.A * t_w / (3 + 1.8 * t_w / maximum(h, b))
        if s.plates:
            return self.I_t / given("t_max_mm", thickest_flange(s))
        if s.outline.interiors:
            enclosed = given("A_enclosed_mm2", sum(shapely.Polygon(ring).area for ring in s.outline.interiors))
            return minimum(self.I_t / t_w, t_w * enclosed)
        return self.I_t / given("t_max_mm", _thickest(s))

    def shear_areas(self) -> tuple[Term, Term]:
        """Along y and z, EN 1993-1-1 6.2.6(3), without the η that a web may add."""
        s, A, h, b, t_w, t_f, r = self.section, self.A, self.h, self.b, self.t_w, self.t_f, self.r
        flanges = b * t_f + self.b_2 * self.t_f2 if self.unequal else 2 * b * t_f
        if s.plates:
            count, h_w = givens(webs=1 + (s.shape == "box"), h_w_mm=clear_depth(s))
            return flanges, count * h_w * t_w
        match s.shape:
            case "I" if s.fabrication == "rolled":
                return flanges, A - flanges + (t_w + 2 * r) * t_f
            case "rhs" if s.fabrication != "welded":
                return A * b / (b + h), A * h / (b + h)
            case "I" | "rhs":
                return flanges, A - flanges
            case "channel":
                return flanges, A - flanges + (t_w + r) * t_f
            case "tee":
                return b * t_f, A - b * t_f + (t_w + 2 * r) * t_f / 2
            case "angle":
                return b * t_w, h * t_w
            case "chs":
                return 2 * A / PI, 2 * A / PI
        return (A, A) if s.shape in ("round", "rectangle") else (A / 4, A / 4)

    def as_a_whole(self, E: Term) -> tuple[Term, EffectiveSection]:
        """The class of a section that is not divided into flat parts, and what local buckling leaves of it.

        No part of an angle or an irregular outline buckles sooner than an outstand as wide as the whole.
        """
        shape, t = self.section.shape, self.t_w
        if shape in ("rectangle", "round"):
            section_class, rho = found("section_class", 1, "from the solid shape"), ONE
        elif shape == "chs":
            section_class = classification.tube_class(d=self.h, t=t, epsilon=self.epsilon)
            rho = effective_widths.tube_reduction(d=self.h, t=t, f_y=self.f_y, E=E) if section_class > 3 else ONE
        else:
            slenderness = let("outstand_slenderness", maximum(self.h, self.b) / t)
            rho = effective_widths.reduction(slenderness, ONE, self.epsilon, outstand=True, subscript="N")
            section_class = found("section_class", 4 if rho < 1 else 3, "from ρ = {}, as 4 if below 1", "", rho)
            if shape == "angle":
                section_class = classification.angle_class(h=self.h, b=self.b, t=t, epsilon=self.epsilon)
                rho = rho if section_class > 3 else ONE
        A_eff = let("A_eff_mm2", rho * self.A)
        W_y, W_z = let("W_eff_y_cm3", rho * self.W_el_y), let("W_eff_z_cm3", rho * self.W_el_z)
        return section_class, EffectiveSection(A_eff, ZERO, ZERO, W_sagging=W_y, W_hogging=W_y, W_z=W_z, rho_f=ZERO)

    def webs(self, parts: Sequence[FlatPart], eta: Term) -> SectionWebs:
        s, web, A, t_w = self.section, parts[0], self.A, self.t_w
        count, h_w, y = givens(webs=len(parts), h_w_mm=clear_depth(s), y_w_mm=max(abs(p.start[0]) for p in parts))
        A_w, flat_area = (2 * depth * t_w if len(parts) == 2 else depth * t_w for depth in (h_w, web.c))
        excess = given("Delta_A_f_mm2", flange_excess(s)) if s.plates else self.b * self.t_f - self.b_2 * self.t_f2
        return SectionWebs(
            count=count,
            h_w=h_w,
            slenderness=web.slenderness,
            flat_area=flat_area,
            y=y,
            z_top=given("z_w_top_mm", web.end[1]),
            z_bottom=given("z_w_bottom_mm", web.start[1]),
            excess=excess / (2 * flat_area) if self.unequal else ZERO,
            share_A=let("web_share", A_w / A),
            share_W_y=let("web_share_y", A_w * h_w / 4 / self.W_pl_y),
            share_W_z=let("web_share_z", minimum(1, A_w * maximum(y, t_w / 4) / self.W_pl_z)),
            a_w=let("a_w", minimum(0.5, (A - 2 * self.b * self.t_f) / A), "6.2.9.1(5)"),
            a_f=let("a_f", minimum(0.5, (A - 2 * self.h * t_w) / A), "6.2.9.1(5)"),
            slender=deepest_web(s) / t_w > 72 * self.epsilon / eta,  # (6.22)
        )


def _free_to_bend_sideways(effective: EffectiveSection, s: Section) -> EffectiveSection:
    """The moduli of a lopsided section lose as much to its leaning neutral axis as the gross ones do."""
    axes, method = principal(s), "from the stresses of unsymmetric bending"
    k_y, k_z = (found("k_skew", min(1.0, ratio), method) for ratio in (axes.Wel_y / s.Wel_y, axes.Wel_z / s.Wel_z))
    W_sagging, W_hogging = k_y * effective.W_sagging, k_y * effective.W_hogging
    return replace(effective, W_sagging=W_sagging, W_hogging=W_hogging, W_z=k_z * effective.W_z)


@lru_cache(1024)
def steel_section(s: Section, material: Material, annex: SteelAnnex) -> SteelSection:
    if s.chords:
        return of_chords(s, s.chords, steel_section(s.chords.section, material, annex))
    f_y, E = givens(f_y_MPa=yield_strength(material, _thickest(s)), E_MPa=material.E)
    eta = given("eta", annex.eta if material.strength <= curves.S460_PA else 1.0)
    sizes, axes, webs = _Dimensions(s, f_y), principal(s), NO_WEBS
    cold_formed = folded(s)
    if s.shape in PLATED and not cold_formed:
        parts = effective_widths.flat_parts(s)
        classes = (
            [classification.compressed_class(f, sizes.epsilon) for f in own] for own in (parts.top, parts.bottom)
        )
        top_class, bottom_class = (max(own, key=float) for own in classes)
        effective = effective_widths.effective_section(s, parts, A=sizes.A, epsilon=sizes.epsilon)
        effective = _free_to_bend_sideways(effective, s) if s.plates and s.Iyz else effective
        webs = sizes.webs(parts.webs, eta) if parts.webs else NO_WEBS
    else:
        top_class, effective = sizes.as_a_whole(E)
        bottom_class = top_class
    A_v_y, A_v_z = sizes.shear_areas()
    if webs is not NO_WEBS and (s.shape == "I" or s.fabrication == "welded"):
        A_v_z = maximum(A_v_z, eta * webs.count * webs.h_w * sizes.t_w)
    (_, bottom, _, top), (curve_y, curve_z) = s.outline.bounds, curves.flexural_curves(s, material.strength)
    whole = SteelSection(
        f_y=f_y,
        epsilon=sizes.epsilon,
        E=E,
        eta=eta,
        A=sizes.A,
        I_y=given("I_y_cm4", axes.Iy),
        I_z=given("I_z_cm4", axes.Iz),
        I_t=sizes.I_t,
        I_w=given("I_w_cm6", s.Iw),
        W_el_y=sizes.W_el_y,
        W_el_z=sizes.W_el_z,
        W_pl_y=sizes.W_pl_y,
        W_pl_z=sizes.W_pl_z,
        W_t=let("W_t_cm3", sizes.torsion_modulus()),
        A_v_y=let("A_v_y_mm2", A_v_y, "6.2.6(3)"),
        A_v_z=let("A_v_z_mm2", A_v_z, "6.2.6(3)"),
        t_w=sizes.t_w,
        top=SectionFlange(sizes.b, sizes.t_f, given("z_top_mm", top), top_class),
        bottom=SectionFlange(sizes.b_2, sizes.t_f2, given("z_bottom_mm", bottom), bottom_class),
        webs=webs,
        effective=effective,
        alpha_y=curves.imperfection_factor("alpha_y", curve_y, "tables 6.1, 6.2"),
        alpha_z=curves.imperfection_factor("alpha_z", curve_z, "tables 6.1, 6.2"),
        prismatic_curve=curves.lateral_curve(s, annex.ltb),
        general_alpha_LT=curves.general_alpha_LT(s),
        rule=np.array(_plastic_rule(s)),
        is_open=np.array(s.shape not in ("rhs", "box", "chs", "round")),
        symmetric=np.array(s.shape != "tee" and not sizes.unequal),
        turn=np.array(axes.turn),
    )
    return as_cold_formed(cold_formed, whole) if cold_formed else whole
