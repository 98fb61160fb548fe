"""The class of a section under its forces, EN 1993-1-1 5.5, and the properties that go with it, table 6.7."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from analysis.model.arrays import Bools, Floats
from verification.en1993.part1_5.effective_widths import FlatPart
from verification.en1993.section import SteelSection
from verification.sheets import Term, found, given, givens, let, maximum, minimum, select, sqrt, where
from verification.sheets.terms import MPa

TABLE = "table 5.2"
NO_STRESS_SHARE = 1e-4
"""A compressive stress below this share of fy is round-off of the analysis, and buckles nothing."""
UNIFORM_STRESS_RATIO = 0.9
"""From this ψ on, a web is classified as in pure compression, however small the force. Judgement, on the safe side."""
LEAST_COMPRESSED_SHARE = 1e-3
"""α of a web that is all in tension once plastic. It only keeps the limits finite."""


@dataclass(frozen=True, eq=False)
class NormalForces:
    """N_c is positive in compression. The moments are magnitudes, and a `sagging` one compresses the top flange."""

    N_c: Term
    M_y: Term
    M_z: Term
    sagging: Bools

    @classmethod
    def of(cls, *, N: Floats | float, M_y: Floats, M_z: Floats | float) -> Self:
        """From the signs of the analysis, in which tension and hogging are positive."""
        N_c, M_y_Ed, M_z_Ed = givens(N_c_Ed_kN=-N, M_y_Ed_kNm=np.abs(M_y), M_z_Ed_kNm=np.abs(M_z))
        return cls(N_c, M_y_Ed, M_z_Ed, sagging=M_y < 0)


@dataclass(frozen=True, eq=False)
class ClassProperties:
    """The area and the moduli of a class, and the design moments with the ΔM of class 4."""

    A: Term
    W_y: Term
    W_z: Term
    M_y: Term
    M_z: Term


def epsilon(f_y: Term) -> Term:
    return let("epsilon", sqrt(235 * MPa(1) / f_y), "EN 1993-1-1 table 5.2")


def part_class(name: str, slenderness: Term, *limits: Term) -> Term:
    """From the c/t of a part and its limits in classes 1, 2 and 3."""
    key = f"{name}_class"
    first, second, third = (let(f"{key}_{number}_limit", limit, TABLE) for number, limit in enumerate(limits, 1))
    return select(
        (slenderness <= first, found(key, 1, "from {} ≤ {}", TABLE, slenderness, first)),
        (slenderness <= second, found(key, 2, "from {} < {} ≤ {}", TABLE, first, slenderness, second)),
        (slenderness <= third, found(key, 3, "from {} < {} ≤ {}", TABLE, second, slenderness, third)),
        otherwise=found(key, 4, "from {} > {}", TABLE, slenderness, third),
    )


def compressed_class(part: FlatPart, epsilon: Term) -> Term:
    """Of an outstand or an internal part in uniform compression."""
    limits = (9, 10, 14) if part.outstand else (33, 38, 42)
    return part_class(part.name, part.slenderness, *(limit * epsilon for limit in limits))


def tube_class(*, d: Term, t: Term, epsilon: Term) -> Term:
    return part_class("wall", let("wall_slenderness", d / t, TABLE), 50 * epsilon**2, 70 * epsilon**2, 90 * epsilon**2)


def angle_class(*, h: Term, b: Term, t: Term, epsilon: Term) -> Term:
    """Table 5.2 limits the longer leg and the mean of the two, and only for class 3."""
    ratio = let("leg_ratio", maximum(maximum(h, b) / t / (15 * epsilon), (b + h) / (2 * t) / (11.5 * epsilon)), TABLE)
    return found("section_class", 4 if ratio > 1 else 3, "from {}, as 4 if above 1", TABLE, ratio)


def web_limits(*, alpha: Term, psi: Term, epsilon: Term) -> tuple[Term, Term, Term]:
    """The greatest c/t of classes 1, 2 and 3 in bending and compression."""
    plastic, elastic = (13 * alpha - 1).guarded(), (0.67 + 0.33 * psi).guarded()
    return (
        where(alpha > 0.5, 396 * epsilon / plastic, 36 * epsilon / alpha),
        where(alpha > 0.5, 456 * epsilon / plastic, 41.5 * epsilon / alpha),
        where(psi > -1, 42 * epsilon / elastic, 62 * epsilon * (1 - psi) * sqrt((-psi).guarded())),
    )


def _with_minor_bending(stress: Term, s: SteelSection, forces: NormalForces) -> Term:
    """A web that lies off the axis, as in a box, also takes its part of Mz."""
    return where(s.webs.y > 0, stress + forces.M_z * s.webs.y / s.I_z, stress)


def web_stresses(s: SteelSection, forces: NormalForces) -> tuple[Term, Term]:
    """The elastic stresses at the edges of the web, compression positive and the greater first."""
    top, bottom, mean = s.webs.z_top.array, s.webs.z_bottom.array, _with_minor_bending(forces.N_c / s.A, s, forces)
    z_1 = given("z_1_mm", np.where(forces.sagging, top, -bottom))
    z_2 = given("z_2_mm", np.where(forces.sagging, -bottom, top))
    return let("sigma_1_MPa", mean + forces.M_y * z_1 / s.I_y), let("sigma_2_MPa", mean - forces.M_y * z_2 / s.I_y)


def compressed_share(s: SteelSection, forces: NormalForces, psi: Term) -> Term:
    """α of the web when the section is plastic under its axial force."""
    in_bending = select((s.symmetric, 0.5), (forces.sagging, 0.5 - s.webs.excess), otherwise=0.5 + s.webs.excess)
    share = in_bending + _with_minor_bending(forces.N_c / s.webs.flat_area.guarded(), s, forces) / (2 * s.f_y)
    bounded = where(share > LEAST_COMPRESSED_SHARE, minimum(1, share), LEAST_COMPRESSED_SHARE)
    uniform = found("alpha_w", 1.0, "from nearly uniform compression, ψ = {}", TABLE, psi)
    return where(psi > UNIFORM_STRESS_RATIO, uniform, let("alpha_w", bounded, TABLE))


def section_class(s: SteelSection, forces: NormalForces) -> Term:
    """The highest class of the compressed parts, 5.5.2(6)."""
    sigma_1, sigma_2 = web_stresses(s, forces)
    psi = let("psi_w", sigma_2 / sigma_1.guarded(), TABLE)
    limits = web_limits(alpha=compressed_share(s, forces, psi), psi=psi, epsilon=s.epsilon)
    web, least = part_class("web", s.webs.slenderness, *limits), NO_STRESS_SHARE * s.f_y
    at_tips = (forces.N_c / s.A + forces.M_z / s.W_el_z - least).array
    gradient = np.where(forces.sagging, 1, -1) * (forces.M_y / s.I_y).array
    in_top, in_bottom = (at_tips + gradient * flange.z.array > 0 for flange in (s.top, s.bottom))
    bottom_governs = in_bottom & ~s.symmetric & (~in_top | (s.bottom.part_class > s.top.part_class))
    flange = where(bottom_governs, s.bottom.part_class, s.top.part_class)
    in_web, in_flange = (sigma_1 > least) & (s.webs.count > 0), in_top | in_bottom
    unstressed = found("section_class", 1, "from the absence of compression", "5.5.2")
    both = in_web & in_flange
    highest = select((both, maximum(web, flange)), (in_web, web), (in_flange, flange), otherwise=unstressed)
    return let("section_class", highest, "5.5.2(6)")


def class_in_bending(s: SteelSection, sagging: Bools) -> tuple[Term, NormalForces]:
    """Under My alone, with that moment."""
    N_c, M_z = givens(N_c_Ed_kN=0.0, M_z_Ed_kNm=0.0)
    forces = NormalForces(N_c, let("M_el_y_kNm", s.W_el_y * s.f_y), M_z, sagging)
    return section_class(s, forces), forces


def class_properties(s: SteelSection, section_class: Term, forces: NormalForces) -> ClassProperties:
    plastic, slender, effective, table = section_class <= 2, section_class > 3, s.effective, "table 6.7"
    W_eff_y = where(forces.sagging | s.symmetric, effective.W_sagging, effective.W_hogging)
    Delta_M_y = let("Delta_M_y_kNm", maximum(0, forces.N_c) * effective.e_N_y, table)
    Delta_M_z = let("Delta_M_z_kNm", maximum(0, forces.N_c) * effective.e_N_z, table)
    return ClassProperties(
        A=let("A_mm2", where(slender & (forces.N_c > 0), effective.A_eff, s.A), table),
        W_y=let("W_y_cm3", select((plastic, s.W_pl_y), (slender, W_eff_y), otherwise=s.W_el_y), table),
        W_z=let("W_z_cm3", select((plastic, s.W_pl_z), (slender, effective.W_z), otherwise=s.W_el_z), table),
        M_y=where(slender, forces.M_y + Delta_M_y, forces.M_y),
        M_z=where(slender, forces.M_z + Delta_M_z, forces.M_z),
    )
