"""The lines of a sheet for a section under N and M, EN 1992-1-1 6.1. `resistance` does the numerical work."""

from verification.en1992.numerics import TINY
from verification.sheets import Term, found, let, maximum


def A_s_req(area: float, A_s_min: Term, f_cd: Term, f_yd: Term) -> Term:
    """`area` is the one that the forces require."""
    method = "by strain compatibility with {} and {}, as the least that holds"
    A_s_M = found("A_s_M_mm2", area, method, "6.1", f_cd, f_yd)
    return let("A_s_req_mm2", maximum(A_s_M, A_s_min))


def by_resistance(utilisation: float, N_Ed: Term, M_Ed: Term, M_other: Term, f_cd: Term, f_yd: Term) -> Term:
    """The three forces grow together until the section fails. NRd and MRd are that point of its failure surface."""
    method = "by strain compatibility with {} and {}, as the multiple of {}, {} and {} at which the section fails"
    factor = found("section_factor", 1 / max(utilisation, TINY), method, "6.1", f_cd, f_yd, N_Ed, M_Ed, M_other)
    forces = {"N_Rd_kN": N_Ed, "M_Rd_kNm": M_Ed, "M_Rd_other_axis_kNm": M_other}
    return let("utilisation", 1 / factor, "6.1").beside(*(let(key, factor * force) for key, force in forces.items()))
