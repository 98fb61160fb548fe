"""The limit of a beam's ratio of span to depth, EN 1992-1-1 7.4.2."""

from verification.sheets import Term, let, minimum, sqrt, where
from verification.sheets.terms import MPa, constant

LONG_SPAN_M = 7.0
"""Beyond it, partitions that deflection would damage lower the limit, 7.4.2(2)."""
_GREATEST_STEEL_FACTOR = 1.5
"""Of 310/σs. Kantava's choice; no clause sets it."""


def rho(A_s_req: Term, A_c: Term, d: Term, h: Term) -> Term:
    """Over the section's mean width."""
    return let("rho", A_s_req / (A_c * d / h), "7.4.2(2)")


def basic_limit(f_ck: Term, rho: Term) -> Term:
    """l/d with K = 1 and no compression steel."""
    root = sqrt(f_ck / MPa(1))
    rho_0 = let("rho_0", root / 1000, "7.4.2(2)")
    if rho < rho_0:
        return let("basic_limit", 11 + 1.5 * root * rho_0 / rho + 3.2 * root * (rho_0 / rho - 1) ** 1.5, "(7.16a)")
    return let("basic_limit", 11 + 1.5 * root * rho_0 / rho, "(7.16b)")


def steel_factor(f_yk: Term, A_s: Term, A_s_req: Term) -> Term:
    return let("steel_factor", minimum(MPa(500) / f_yk * A_s / A_s_req, _GREATEST_STEEL_FACTOR), "(7.17)")


def flange_factor(b: Term, b_w: Term) -> Term:
    return let("flange_factor", where(b > 3 * b_w, 0.8, 1.0).beside(b, b_w), "7.4.2(2)")


def partition_factor(span: Term, *, brittle: bool) -> Term:
    long_span = constant(LONG_SPAN_M, f"({LONG_SPAN_M:g} m)")
    return let("partition_factor", minimum(long_span / span, 1) if brittle else 1.0, "7.4.2(2)")
