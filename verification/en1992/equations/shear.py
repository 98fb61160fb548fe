"""Shear with upright links, and torsion, EN 1992-1-1 6.2 and 6.3. NEd is positive in compression."""

from verification.en1992.numerics import ONE_THIRD, nonzero
from verification.sheets import Term, let, maximum, minimum, sqrt, where
from verification.sheets.terms import MPa, mm

COT_THETA_MIN = let("cot_theta_min", 1.0, "(6.7N)")


def k(d: Term) -> Term:
    return let("k", minimum(1 + sqrt(mm(200) / d), 2), "6.2.2(1)")


def rho_l(A_sl: Term, b_w: Term, d: Term) -> Term:
    return let("rho_l", minimum(A_sl / (b_w * d), 0.02), "6.2.2(1)")


def sigma_cp(N_Ed: Term, A_c: Term, f_cd: Term) -> Term:
    return let("sigma_cp_MPa", minimum(N_Ed / A_c, 0.2 * f_cd), "6.2.2(1)")


def v_c(c_factor: Term, gamma_c: Term, k: Term, rho_l: Term, f_ck: Term) -> Term:
    C_Rd_c = let("C_Rd_c", c_factor / gamma_c, "6.2.2(1)")
    return let("v_c_MPa", C_Rd_c * k * (100 * rho_l * f_ck / MPa(1)) ** ONE_THIRD * MPa(1), "(6.2.a)")


def v_min(v_min_factor: Term, k: Term, f_ck: Term) -> Term:
    return let("v_min_MPa", v_min_factor * k**1.5 * sqrt(f_ck / MPa(1)) * MPa(1), "(6.3N)")


def V_Rd_c(v_c: Term, v_min: Term, k_1: Term, sigma_cp: Term, b_w: Term, d: Term) -> Term:
    return let("V_Rd_c_kN", maximum(maximum(v_c, v_min) + k_1 * sigma_cp, 0) * b_w * d, "(6.2)")


def nu(f_ck: Term) -> Term:
    return let("nu", 0.6 * (1 - f_ck / MPa(250)), "(6.6N)")


def z(d: Term) -> Term:
    return let("z_mm", 0.9 * d, "6.2.3(1)")


def V_Rd_s(A_sw: Term, z: Term, f_ywd: Term, cot_theta: Term) -> Term:
    """Asw is the area of the links' legs for each metre of the member, the standard's Asw/s."""
    return let("V_Rd_s_kN", A_sw * z * f_ywd * cot_theta, "(6.8)")


def A_sw_req(V_links: Term, z: Term, f_ywd: Term, cot_theta: Term) -> Term:
    return let("A_sw_req_mm2_m", V_links / (z * f_ywd * cot_theta), "(6.8)")


def V_Rd_max(b_w: Term, z: Term, nu: Term, f_cd: Term, cot_theta: Term) -> Term:
    return let("V_Rd_max_kN", b_w * z * nu * f_cd / (cot_theta + 1 / cot_theta), "(6.9)")


def V_Rd(V_Rd_c: Term, V_Rd_s: Term, V_Rd_max: Term) -> Term:
    return let("V_Rd_kN", maximum(V_Rd_c, minimum(V_Rd_s, V_Rd_max)), "6.2.3(3)")


def cot_theta_balanced(b_w: Term, nu: Term, f_cd: Term, A_sw: Term, f_ywd: Term, cot_theta_max: Term) -> Term:
    """At which VRd,s equals VRd,max, and so gives the most."""
    balanced = sqrt(maximum(b_w * nu * f_cd / nonzero(A_sw * f_ywd) - 1, 1))
    return let("cot_theta", minimum(balanced, cot_theta_max), "(6.7N) to (6.9)")


def cot_theta_flattest(V_Ed: Term, V_Rd_max: Term, cot_theta_max: Term) -> Term:
    """The largest at which the struts carry VEd, and so the one that needs the fewest links. VRd,max is for 45°."""
    reserve = maximum(V_Rd_max / V_Ed.guarded(), 1)
    flattest = reserve + sqrt(reserve**2 - 1)
    return let("cot_theta", where(flattest < cot_theta_max, flattest, cot_theta_max), "(6.7N), (6.9)")


def t_ef(A: Term, u: Term, A_c: Term, u_c: Term) -> Term:
    """A and u are of the outer outline, Ac and uc of the concrete. A hollow section's real wall may be thinner."""
    return let("t_ef_mm", minimum(A / u, 2 * A_c / u_c), "6.3.2(1)")


def T_Rd_c(A_k: Term, t_ef: Term, f_ctd: Term) -> Term:
    return let("T_Rd_c_kNm", 2 * A_k * t_ef * f_ctd, "(6.26)")
