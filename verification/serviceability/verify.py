"""Checks deflection and sway under the characteristic combinations."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from analysis.load_paths.planar import ROUND_OFF_SHARE
from analysis.model.arrays import Floats, Ints
from analysis.solver.sparse import ranges
from verification.checks import Check, Solved
from verification.restraints import FrameRestraints
from verification.serviceability.bow import bows
from verification.serviceability.deflection import Measurement, absolute_deflections, deflections
from verification.serviceability.limits import Limits, ServiceSettings
from verification.serviceability.sway import sways
from verification.sheets import Sheet, Term, found, given, let, maximum, where

CASES_AT_ONCE = 400_000
"""Stations times combinations. For memory."""
HUMP_SHARE = 0.01
"""A beam droops if its middle lies this share of its tip's drop above the chord; a free cantilever has 0.15, and a
link that is merely tilted has none. Judgement."""
CLAUSES = {"deflection": "EN 1993-1-1 7.2.1", "sway": "EN 1993-1-1 7.2.2"}
Softening: TypeAlias = Callable[[Ints, int], float]
"""The factor on the deflection along some stations in a combination, for stiffness that the analysis overrates."""


def net_deflection(*, w_tot: Term, w_c: Term) -> Term:
    """What remains after the precamber wc."""
    return let("w_mm", maximum(w_tot - w_c, 0), "EN 1990 figure A1.1")


def displacement_limit(*, L: Term, n: Term) -> Term:
    """Of a span, a cantilever or a height L, with the n of the annex or the project."""
    return let("limit_mm", L / n)


def _displacements(alike: Sequence[Measurement], shares: Floats, moved: Floats, known: Ints) -> Floats:
    """(measurement, station, combination), sag negative. `moved` is (station, combination, 3) at those `known`."""
    sample, own = alike[0], moved[np.searchsorted(known, [each.stations for each in alike])]
    ends = moved[np.searchsorted(known, [each.references or (0, 0) for each in alike])]
    if sample.direction is None:
        relative = own - ends[:, :1] if sample.references else own
        return np.asarray(np.linalg.norm(relative[..., :2] if sample.id == "sway" else relative, axis=-1))
    directions = np.array([each.direction for each in alike])[:, None, :, None]
    along, (start, end) = (own @ directions)[..., 0], np.split((ends @ directions)[..., 0], 2, axis=1)
    w = along - start - shares[..., None] * (end - start)
    rows, middle, tip = np.arange(len(w)), np.abs(shares - 0.5).argmin(axis=1), w[:, -1]
    hump = w[rows, middle] - shares[rows, middle, None] * tip
    overhang, propped = np.array([(each.overhang, each.propped) for each in alike]).T[..., None]
    counts = np.where(propped, (tip < 0) & (hump > -HUMP_SHARE * tip), ~overhang | (tip * hump <= 0))
    return np.asarray(w * counts[:, None])


def true_maximum(x: Floats, w: Floats, at: int) -> float:
    """The top of the parabola through the greatest value and its neighbours, where it has one on each side."""
    left, right = int(np.searchsorted(x, x[at] - ROUND_OFF_SHARE)) - 1, int(np.searchsorted(x, x[at] + ROUND_OFF_SHARE))
    if left < 0 or right >= len(x):
        return float(w[at])
    rise, fall = (w[at] - w[left]) / (x[at] - x[left]), (w[right] - w[at]) / (x[right] - x[at])
    bend = (fall - rise) / (x[right] - x[left])
    slope = rise + bend * (x[at] - x[left])
    return float(w[at] - slope**2 / (4 * bend)) if bend < 0 else float(w[at])


def _sheet(alike: Sequence[Measurement], moved: Floats, known: Ints, soft: Softening) -> tuple[Sheet, Ints, Ints]:
    """With a case for each measurement, and the station and the combination that govern it."""
    shares = np.array([np.broadcast_to(each.shares, len(each.stations)) for each in alike])
    L, n, precamber = np.array([(each.length, each.ratio, each.precamber) for each in alike]).T
    signed, rows = _displacements(alike, shares, moved, known), np.arange(len(alike))
    net = np.where(signed < 0, np.maximum(-signed - precamber[:, None, None], 0), signed)
    worst = np.round(net.max(axis=1), 12).argmax(axis=1)
    signed, net = signed[rows, :, worst], net[rows, :, worst]
    at = np.where(net.any(axis=1), net.argmax(axis=1), signed.argmin(axis=1))
    peak = np.array([true_maximum(*each) for each in zip(shares, np.abs(signed), at, strict=True)])
    measured = given("measured", alike[0].what)
    w_tot, w = (found(key, peak, "from the analysis, {}", "", measured) for key in ("w_tot_mm", "w_mm"))
    factors = np.array([soft(m.stations, k) if m.id == "deflection" else 1 for m, k in zip(alike, worst, strict=True)])
    k_eff = found("k_eff", factors, "from Igr/Ieff of the sections that buckle locally or are cut", "EN 1993-1-5 E.2")
    effective = k_eff * found("w_gross_mm", peak, "from the analysis, {}", "", measured)
    w_tot, w = (where(factors > 1, let(key, effective), own) for key, own in (("w_tot_mm", w_tot), ("w_mm", w)))
    w = where((signed[rows, at] < 0) & (precamber > 0), net_deflection(w_tot=w_tot, w_c=given("w_c_mm", precamber)), w)
    limit = displacement_limit(L=given("length_m", L), n=given("limit_ratio", n))
    return Sheet(alike[0].id, CLAUSES[alike[0].id], w / limit), np.array([m.stations for m in alike])[rows, at], worst


def _checks(
    solved: Solved, measurements: Sequence[Measurement], combinations: Ints, softening: Softening
) -> Iterator[tuple[int, Check]]:
    first = solved.response.first
    wanted = np.concatenate([part for each in measurements for part in (each.stations, each.references or ())])
    bars = np.unique(np.searchsorted(first, wanted, "right") - 1)
    known = ranges(first[bars], first[bars + 1])
    moved = np.nan_to_num(solved.response.displacements(bars, combinations)).transpose(1, 0, 2)
    kinds: dict[tuple[str, int], list[Measurement]] = defaultdict(list)
    for each in measurements:
        kinds[each.what, len(each.stations)].append(each)
    for alike in kinds.values():
        sheet, station, worst = _sheet(alike, moved, known, lambda own, k: softening(own, combinations[k]))
        case, bar = np.array([(row, bar) for row, each in enumerate(alike) for bar in each.bars]).T
        names = [solved.actions.combinations[k].name for k in combinations[worst[case]]]
        positions = solved.response.x[np.clip(station[case], first[bar], first[bar + 1] - 1)]
        yield from zip(bar.tolist(), sheet.checks((case,), names, positions.tolist()), strict=True)


def verify_serviceability(
    restraints: FrameRestraints,
    bars: Sequence[int],
    settings: ServiceSettings,
    annex: Limits,
    softening: Softening = lambda *_: 1.0,
) -> Iterator[tuple[int, Check]]:
    """The checks of deflection and sway, each with its bar. Loads that are all factored already call for none."""
    solved, limits = restraints.solved, annex.model_copy(update=settings.limits)
    combinations = solved.actions.indices("characteristic")
    if not len(combinations):
        return
    stiff = [bar for bar in bars if not solved.frame.bars[bar].tension_only]
    wanted = [*deflections(restraints, stiff, limits, settings), *sways(restraints, stiff, limits)]
    wanted += bows(restraints, stiff, limits, settings)
    if settings.criterion == "absolute":
        wanted += absolute_deflections(restraints, stiff, limits, settings)
    at_once = max(CASES_AT_ONCE * len(solved.frame.bars) // (len(combinations) * len(solved.response.x)), 1)
    for start in range(0, len(wanted), at_once):
        yield from _checks(solved, wanted[start : start + at_once], combinations, softening)
