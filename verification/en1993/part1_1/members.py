"""What the member checks of EN 1993-1-1 6.3 start from. N and M are the greatest in the span."""

from dataclasses import dataclass

from analysis.model.arrays import Bools
from verification.en1993.section import LateralCurve
from verification.sheets import Term


@dataclass(frozen=True, eq=False)
class SpanInCompression:
    """N_cr_T is of any mode with twist."""

    section_class: Term
    N_Ed: Term
    N_Rk: Term
    N_cr_y: Term
    N_cr_z: Term
    N_cr_T: Term
    L_cr_y: Term
    L_cr_z: Term
    alpha_y: Term
    alpha_z: Term
    gamma_M1: Term


@dataclass(frozen=True, eq=False)
class SpanInBending:
    """Its `length` and its number of `lateral_restraints` only explain Mcr."""

    section_class: Term
    M_Ed: Term
    M_y_Rk: Term
    curve: LateralCurve
    k_c: Term
    gamma_M1: Term
    length: Term
    lateral_restraints: Term


@dataclass(frozen=True, eq=False)
class AboutAxis:
    """Of a beam-column. n is NEd / (χ NRk / γM1), C_m is that of table B.3, and W_el is at most W."""

    M_Ed: Term
    M_Rk: Term
    W: Term
    W_el: Term
    lambda_bar: Term
    chi: Term
    n: Term
    C_m: Term


@dataclass(frozen=True, eq=False)
class BeamColumn:
    """All that does not depend on the Mcr of the combination. Only Annex A needs A, I_t, I_y and M_cr_0."""

    axial: SpanInCompression
    y: AboutAxis
    z: AboutAxis
    C_mLT: Term
    A: Term
    I_t: Term
    I_y: Term
    M_cr_0: Term
    can_twist: Bools
    tapered: Bools


@dataclass(frozen=True, eq=False)
class InteractionFactors:
    k_yy: Term
    k_yz: Term
    k_zy: Term
    k_zz: Term
