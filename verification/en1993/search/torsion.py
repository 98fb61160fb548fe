"""The search for the governing section of a twisted member, and the torsion of whole spans."""

from collections.abc import Iterator

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from verification.en1993.part1_1.cross_section import REMNANT_SHARE
from verification.en1993.part1_1.torsion import SectionInTorsion, SpanInTorsion, torsion_sheet
from verification.en1993.search.sections import search, upper_bounds
from verification.en1993.search.span_forces import SpanForces
from verification.en1993.section import PlasticRule
from verification.en1993.steel_frame import BarCheck, Batch
from verification.en1993.torsion.members import BatchTorsion
from verification.sheets import Sheet, Term, found, given

NOTICEABLE_SHARE = 0.01
"""Torsion that uses less of a section than this calls for no check of its own. Judgement."""
BY_VLASOV = "by Vlasov's equation along the member, between the points that hold its twist"


def _by_vlasov(key: str, value: Floats) -> Term:
    return found(key, np.abs(value), BY_VLASOV, "6.2.7(3)")


def torsion_checks(batch: Batch, torsion: BatchTorsion, profile: Floats) -> Iterator[BarCheck]:
    """The resistance of the sections of every bar that is noticeably twisted."""
    steel, (phi, T, T_t, B) = batch.steel, torsion.twist
    s, forces = batch.properties(torsion.rows), batch.forces[torsion.rows]
    W_z = np.minimum(s.W_el_z.array, s.effective.W_z.array)[:, None]
    sigma = np.abs(phi * forces[..., 4]) / W_z + np.abs(B) * s.W_el_z.array[:, None] / (torsion.W_w[:, None] * W_z)
    unit = steel.annex.gamma_M0 / s.f_y.array[:, None]
    normal, of_T_t = sigma * unit, np.sqrt(3) * unit * np.abs(T_t) / s.W_t.array[:, None]
    of_T_w = np.sqrt(3) * unit * np.abs(T - T_t) / torsion.W_tau[:, None]
    bars = steel.owner[batch.stations[torsion.rows]]
    own = np.flatnonzero(np.isin(bars, bars[(normal + of_T_t + of_T_w).max(axis=1) > NOTICEABLE_SHARE]))
    if not len(own):
        return
    in_section, in_shear = upper_bounds(s, forces, steel.annex.gamma_M0)
    bounds = np.maximum(in_section + normal, in_shear + of_T_w / np.maximum(1 - of_T_t, REMNANT_SHARE))
    place = np.zeros(len(batch.stations), np.intp)
    place[torsion.rows] = np.arange(len(torsion.rows))
    starts = np.diff(bars, prepend=-1) != 0
    bar, phi_max = np.cumsum(starts) - 1, np.maximum.reduceat(np.abs(phi), np.flatnonzero(starts))

    def sheet_of(rows: Ints, combinations: Ints) -> Sheet:
        at, case = place[rows], (place[rows], combinations)
        twisted = SectionInTorsion(
            phi=_by_vlasov("phi_rad", phi[case]),
            phi_max=_by_vlasov("phi_max_rad", phi_max[bar[at], combinations]),
            T_Ed=given("T_Ed_kNm", np.abs(T[case])),
            T_w_Ed=_by_vlasov("T_w_Ed_kNm", T[case] - T_t[case]),
            B_Ed=_by_vlasov("B_Ed_kNm2", B[case]),
            W_w=given("W_w_cm4", torsion.W_w[at]),
            W_tau=given("W_tau_cm3", torsion.W_tau[at]),
            warps=torsion.warps[at],
        )
        return torsion_sheet(batch.properties(rows), twisted, forces[case], steel.gamma("gamma_M0"))

    yield from search(batch, torsion.rows[own], bounds[own], sheet_of, profile)


def span_torsion(forces: SpanForces, torsion: BatchTorsion) -> tuple[SpanInTorsion, Bools]:
    """Each span's torsion, and the cases (span, combination) in which it is noticeable."""
    batch, s = forces.batch, forces.smallest
    phi, B = np.zeros((2, *batch.forces.shape[:2]))
    W_w = np.full(len(phi), np.inf)
    phi[torsion.rows], B[torsion.rows] = np.abs(torsion.twist.phi), np.abs(torsion.twist.B)
    W_w[torsion.rows[torsion.warps]] = torsion.W_w[torsion.warps]
    phi, B, W_w = phi[forces.rows], B[forces.rows], W_w[forces.rows]
    stress = B / W_w[..., None]
    worst, warps = stress.argmax(axis=1), np.isfinite(W_w).any(axis=1, keepdims=True)
    M_z_phi = (phi * np.abs(forces.M_y)).max(axis=1)
    twisted = SpanInTorsion(
        phi=_by_vlasov("phi_rad", phi.max(axis=1)),
        M_z_phi=found("M_z_phi_kNm", M_z_phi, "from the greatest φ · My in the span"),
        B_Ed=_by_vlasov("B_Ed_kNm2", np.take_along_axis(B, worst[:, None], axis=1)[:, 0]),
        W_w=given("W_w_cm4", np.take_along_axis(np.where(np.isfinite(W_w), W_w, 1.0), worst, axis=1)),
        warps=warps,
        is_I=s.rule == PlasticRule.I_SECTION,
    )
    return twisted, stress.max(axis=1) + M_z_phi / s.W_el_z.array > NOTICEABLE_SHARE * s.f_y.array
