"""A steel section as the equations see it, about its principal axes: one section, or arrays of many."""

from dataclasses import dataclass
from enum import IntEnum

from analysis.model.arrays import Bools, Floats, Ints
from verification.sheets import Term


class PlasticRule(IntEnum):
    """The plastic interaction of N and M that a section follows, EN 1993-1-1 6.2.9.1."""

    LINEAR = 0
    I_SECTION = 1
    BOX = 2
    ROUND = 3
    RECTANGLE = 4


@dataclass(frozen=True, eq=False)
class SectionFlange:
    """Its outer face lies at `z`. It has `part_class` in compression; a section with no flat parts has its own here."""

    b: Term
    t: Term
    z: Term
    part_class: Term


@dataclass(frozen=True, eq=False)
class SectionWebs:
    """The `count` equal webs, whose flat parts have the c/t `slenderness` and lie at ±y, from `z_bottom` to `z_top`.

    The shares are the webs' of A, Wpl,y and Wpl,z. `excess` is how much less than half of the flat part is compressed
    in plastic sagging. A `slender` web buckles in shear. Where there is no web, all is zero.
    """

    count: Term
    h_w: Term
    slenderness: Term
    flat_area: Term
    y: Term
    z_top: Term
    z_bottom: Term
    excess: Term
    share_A: Term
    share_W_y: Term
    share_W_z: Term
    a_w: Term
    a_f: Term
    slender: Bools


@dataclass(frozen=True, eq=False)
class EffectiveSection:
    """Of class 4. The shifts e_N give moments about y and z, and `rho_f` is what is left of a compressed flange."""

    A_eff: Term
    e_N_y: Term
    e_N_z: Term
    W_sagging: Term
    W_hogging: Term
    W_z: Term
    rho_f: Term


@dataclass(frozen=True, eq=False)
class LateralCurve:
    """Of EN 1993-1-1 6.3.2.3 where `rolled_case`. Otherwise it is of the general case, which needs only αLT."""

    alpha_LT: Term
    lambda_LT_0: Term
    beta: Term
    rolled_case: Bools


@dataclass(frozen=True, eq=False)
class SteelSection:
    """`turn` is the angle from y to the major axis. The flanges of a `symmetric` section are alike."""

    f_y: Term
    epsilon: Term
    E: Term
    eta: Term
    A: Term
    I_y: Term
    I_z: Term
    I_t: Term
    I_w: Term
    W_el_y: Term
    W_el_z: Term
    W_pl_y: Term
    W_pl_z: Term
    W_t: Term
    A_v_y: Term
    A_v_z: Term
    t_w: Term
    top: SectionFlange
    bottom: SectionFlange
    webs: SectionWebs
    effective: EffectiveSection
    alpha_y: Term
    alpha_z: Term
    prismatic_curve: LateralCurve
    general_alpha_LT: Term
    rule: Ints
    is_open: Bools
    symmetric: Bools
    turn: Floats
