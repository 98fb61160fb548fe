"""Checks the members that restrain others, all along the path of the forces of EN 1993-1-1 5.3.3."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from analysis.solver.sparse import ratio
from verification.checks import Check
from verification.en1993.critical.forces import critical_forces, given_lengths, pin_ended_forces
from verification.en1993.part1_1 import bracing
from verification.en1993.part1_1.curves import reduction_factor
from verification.en1993.spans import Span, Spans
from verification.en1993.steel_frame import BarCheck
from verification.restraints.stiffness import Pushes
from verification.sheets import found, given, let, maximum, minimum, sqrt

Stability = Callable[[Sequence[list[Span]]], Iterable[BarCheck]]
"""Gives the buckling checks of some chains of spans."""
STABILITY = ("steel.buckling", "steel.ltb", "steel.beam-column", "steel.ltb-torsion")
STRENGTH = ("steel.section", "steel.net-section", "steel.free-flange", *STABILITY)
ON_THE_PATH_SHARE = 0.02
"""By judgement: a member of whose resistance the restraint forces use less is not checked for them."""
GREATEST_AMPLIFICATION = 3.0
"""Of the bow, by the bracing's deflection. By judgement: softer bracing shows in the restrained member's own Ncr."""
LEAST_TAKEN_SHARE = 0.5
"""A member that is about to buckle takes none of the local force itself, so the push is raised until its restraint
takes it all. By judgement, one that takes less than this share at first is too soft to be relied on for more."""
COMPRESSION = 1
"""Its place among a bar's tension, compression, My and Mz."""
FROM_THE_FRAME = "from the frame under the bow load (5.13) or the local force αm NEd / 100 of the members restrained"


class RestraintForces:
    """`checks` has what each bar's design loads give it."""

    def __init__(self, spans: Spans, checks: Mapping[int, Mapping[str, Check]]) -> None:
        self.spans, self.springs, self.steel, self.checks = spans, spans.springs, spans.steel, checks
        self.span_of: Ints = np.array([point.span for point in self.springs.points], np.intp)

    def _along_the_paths(self, chosen: Ints) -> Floats:
        springs, lines = self.springs, self.springs.lines
        pushes, line = Pushes(lines, chosen), lines.of_point
        N_Ed, L = springs.force, springs.length
        total, greatest = np.zeros((2, line.max() + 1))
        np.add.at(total, line[chosen], N_Ed[chosen])
        np.maximum.at(greatest, line[chosen], N_Ed[chosen])
        alpha_m = bracing.alpha_m(np.maximum(total[line] / np.maximum(greatest[line], 1), 1))
        e_0, axis = bracing.bow_imperfection(alpha_m, L), np.array([point.axis for point in springs.points])

        def bow_forces(delta_q: Floats | float) -> Floats:
            forces, q_d = np.zeros((len(line), 2)), bracing.stabilising_load(N_Ed, e_0, delta_q, L)
            forces[chosen, axis[chosen]] = (pushes.sense * q_d * springs.tributary)[chosen]
            return forces

        moved = np.zeros((self.span_of.max() + 1, 2))
        np.maximum.at(moved, self.span_of, np.abs(pushes.response(bow_forces(0.0))[0]) * (axis[:, None] == (0, 1)))
        growth = np.minimum(moved[self.span_of, axis] / e_0, 1 - 1 / GREATEST_AMPLIFICATION)
        force = bracing.local_force(alpha_m, N_Ed)
        taken = pushes.response(pushes.one_at_a_time(force))[1][np.arange(len(line)), pushes.round] * pushes.sense
        local = pushes.one_at_a_time(force / np.clip(taken / force, LEAST_TAKEN_SHARE, 1))
        forces = pushes.greatest_forces(np.hstack([bow_forces(e_0 * growth / (1 - growth)), local]), springs.pretension)
        restrained = [bar for span in np.unique(self.span_of[chosen]).tolist() for bar in self.spans.every[span].bars]
        forces[restrained, 2:] = 0  # their buckling curves allow for their own bow
        return forces

    def _forces(self, active: Bools) -> Floats:
        """(bar, 4): tension, compression, My and Mz. What cladding anchors loads only the bars that meet the span."""
        springs, lines = self.springs, self.springs.lines
        chosen, forces = np.flatnonzero(active & ~springs.clad), np.zeros((len(self.steel.solved.frame.bars), 4))
        if len(chosen):
            forces = self._along_the_paths(chosen)
        local = bracing.local_force(np.ones(1), springs.force) * (active & springs.clad)
        sheeted = np.isin(lines.bar, list(self.spans.clad))
        local *= np.bincount(lines.point, sheeted, len(local)) == 0
        each = (
            ratio(local, np.bincount(lines.point, lines.cosine**2, len(local)).astype(float))[lines.point]
            * lines.cosine
        )
        np.maximum.at(forces[:, :2], lines.bar, each[:, None])
        forces[self.steel.tension_only, COMPRESSION:] = 0
        return forces

    @cached_property
    def _spans_of(self) -> dict[int, list[Span]]:
        spans: dict[int, list[Span]] = {}
        for span in self.spans.every:
            for bar in span.bars:
                spans.setdefault(bar, []).append(span)
        return spans

    def _least_critical_forces(self, bars: Ints) -> Floats:
        lengths = given_lengths(self.steel.solved, self.steel.settings)

        def least(span: Span, stated: Floats) -> float:
            own = critical_forces(span.segment, (1.0,) * len(span.stations))
            each = enumerate(stated.tolist())
            return min(own[i] if math.isnan(L) else pin_ended_forces(span.segment, L)[i] for i, L in each)

        return np.array([min(least(span, lengths[bar]) for span in self._spans_of[bar]) for bar in bars.tolist()])

    def _on_the_path(self, forces: Floats) -> Ints:
        """A rough screen, which takes a cantilever's Euler load and a quarter of the plastic resistance."""
        bars = np.array([bar for bar in self.steel.bars if forces[bar].any()], np.intp)
        if not len(bars):
            return bars
        s = self.steel.properties(self.steel.solved.response.first[bars])
        length = np.array([max(span.segment.x[-1] for span in self._spans_of[bar]) for bar in bars.tolist()])
        N_pl, euler = (s.A * s.f_y).array, math.pi**2 * (s.E * minimum(s.I_y, s.I_z)).array / (2 * length) ** 2
        resistances = np.column_stack(
            [N_pl, np.minimum(N_pl, euler), (s.W_el_y * s.f_y).array, (s.W_el_z * s.f_y).array]
        )
        return np.compress((4 * forces[bars] / resistances).sum(axis=1) > ON_THE_PATH_SHARE, bars)

    def checked(self, active: Bools) -> Iterator[BarCheck]:
        """For the forces from these points. A member that fails under its own loads is not checked again."""
        steel, forces = self.steel, self._forces(active)
        if not len(bars := self._on_the_path(forces)):
            return
        own = [max((self.checks[bar][key] for key in STRENGTH if key in self.checks[bar]), key=_used) for bar in bars]
        forces[:, COMPRESSION] = np.maximum(forces[:, COMPRESSION] - self.springs.least_tension(bars), 0)
        stations = steel.stations_of(bars)
        order = np.lexsort((steel.properties(stations).A.array, steel.owner[stations]))
        s = steel.properties(stations[order][np.searchsorted(steel.owner[stations], bars)])
        gamma_M0, gamma_M1, e = steel.gamma("gamma_M0"), steel.gamma("gamma_M1"), s.effective
        N_cr = found("N_cr_kN", self._least_critical_forces(bars), "by finite elements, with the member's restraints")
        N_Rk = let("N_Rk_kN", e.A_eff * s.f_y, "table 6.7")
        lambda_bar = let("lambda_bar", sqrt(N_Rk / N_cr), "(6.51)")
        chi = reduction_factor(lambda_bar, let("alpha", maximum(s.alpha_y, s.alpha_z)))
        keys = "N_t_Ed_kN", "N_c_Ed_kN", "M_y_Ed_kNm", "M_z_Ed_kNm"
        N_t, N_c, M_y, M_z = (
            found(key, each, FROM_THE_FRAME, "5.3.3") for key, each in zip(keys, forces[bars].T, strict=True)
        )
        sheet = bracing.restraint_sheet(
            own=given("u_own", np.array([check.utilisation for check in own])),
            N_t=N_t,
            N_t_Rd=let("N_pl_Rd_kN", s.A * s.f_y / gamma_M0, "(6.6)"),
            N_c=N_c,
            N_b_Rd=let("N_b_Rd_kN", chi * N_Rk / gamma_M1, "(6.48)"),
            M_y=M_y,
            M_y_Rd=let("M_y_Rd_kNm", minimum(e.W_sagging, e.W_hogging) * s.f_y / gamma_M0, "(6.15)"),
            M_z=M_z,
            M_z_Rd=let("M_z_Rd_kNm", e.W_z * s.f_y / gamma_M0, "(6.15)"),
        )
        checks = sheet.checks((np.arange(len(bars)),), [c.combination for c in own], [c.position for c in own])
        for bar, before, check in zip(bars.tolist(), own, checks, strict=True):
            if before.utilisation <= 1 and check.utilisation - before.utilisation > ON_THE_PATH_SHARE:
                yield bar, check

    def _passing(self, points: Bools, gone: Bools, stability: Stability) -> tuple[Bools, list[BarCheck]]:
        """Those of these points whose spans pass without them and those `gone`, and the checks that show it."""
        chains = self.spans.chains_without(points | gone, points)
        checks = list(stability(chains)) if chains else []
        failing = {bar for bar, check in checks if check.utilisation > 1}
        passing = [index for index in self.springs.of_span if failing.isdisjoint(self.spans.every[index].bars)]
        sound = {bar for index in passing for bar in self.spans.every[index].bars}
        return points & np.isin(self.span_of, passing), [each for each in checks if each[0] in sound]

    def needed(self, stability: Stability) -> list[BarCheck]:
        """The checks of the restraining members, once every span that can has let go of an overloaded path.

        The buckling checks of the spans that give up an overloaded line are among them.
        """
        active = self.springs.effective & self.springs.counted
        checks = list(self.checked(active)) if active.any() else []
        overloaded = np.zeros(len(self.steel.solved.frame.bars), bool)
        overloaded[[bar for bar, check in checks if check.utilisation > 1]] = True
        if not overloaded.any():
            return checks
        lines = self.springs.lines
        given_up, weakened = self._passing(active & lines.reaching(overloaded), np.zeros_like(active), stability)
        active &= ~given_up
        active &= ~self._passing(active, given_up, stability)[0]
        idle = overloaded & lines.restraining(given_up) & ~lines.restraining(active)
        return [*weakened, *(each for each in self.checked(active) if not idle[each[0]])]


def _used(check: Check) -> float:
    return check.utilisation
