"""Reads the gauges under the characteristic combinations."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.solver.sparse import ranges
from verification.checks import Check, Solved, Step
from verification.layout import Layout
from verification.serviceability.deflection import Gauge, absolute_gauges, span_gauges
from verification.serviceability.limits import Limits, ServiceSettings
from verification.serviceability.sway import sway_gauges
from verification.sheets.units import GREATEST_UTILISATION, MM

CASES_AT_ONCE = 400_000
"""Stations times combinations."""
STEPS = (Step("limit_mm", "{length_m} / {limit_ratio}"), Step("utilisation", "{w_mm} / {limit_mm}"))
CLAUSES = {"deflection": "EN 1993-1-1 7.2.1", "sway": "EN 1993-1-1 7.2.2"}


def _readings(gauges: Sequence[Gauge], moved: Floats, known: Ints) -> Floats:
    """(gauge, station, combination) for like gauges; `moved` is (station, combination, 3) at the `known` stations."""
    sample, own = gauges[0], moved[np.searchsorted(known, [gauge.stations for gauge in gauges])]
    ends = moved[np.searchsorted(known, [gauge.references or (0, 0) for gauge in gauges])]
    if sample.direction is None:
        relative = own - ends[:, :1] if sample.references else own
        return np.asarray(np.linalg.norm(relative[..., :2] if sample.id == "sway" else relative, axis=-1))
    directions = np.array([gauge.direction for gauge in gauges])[:, None, :, None]
    along, (start, end) = (own @ directions)[..., 0], np.split((ends @ directions)[..., 0], 2, axis=1)
    shares = np.array([gauge.shares for gauge in gauges])[..., None]
    readings = along - start - shares * (end - start)
    if sample.overhang:
        tip, middle = readings[:, -1:], readings[:, (readings.shape[1] - 1) // 2, None]
        readings = readings * (tip * (tip - 2 * middle) >= 0)
    precamber = np.array([gauge.precamber for gauge in gauges])[:, None, None]
    return np.asarray(np.where(readings < 0, np.maximum(-readings - precamber, 0), readings))


def true_maximum(x: Floats, w: Floats, at: int) -> float:
    """The top of the parabola through the greatest reading and its neighbours, where it has one on each side."""
    left, right = int(np.searchsorted(x, x[at] - 1e-6)) - 1, int(np.searchsorted(x, x[at] + 1e-6))
    if left < 0 or right >= len(x):
        return float(w[at])
    rise, fall = (w[at] - w[left]) / (x[at] - x[left]), (w[right] - w[at]) / (x[right] - x[at])
    bend = (fall - rise) / (x[right] - x[left])
    slope = rise + bend * (x[at] - x[left])
    return float(w[at] - slope**2 / (4 * bend)) if bend < 0 else float(w[at])


def _checks(solved: Solved, gauges: Sequence[Gauge], combinations: Ints) -> Iterator[tuple[int, Check]]:
    first = solved.response.first
    wanted = np.concatenate(
        [[station for gauge in gauges for station in gauge.references or ()], *(g.stations for g in gauges)]
    )
    bars = np.unique(np.searchsorted(first, wanted, "right") - 1)
    known = ranges(first[bars], first[bars + 1])
    moved = np.nan_to_num(solved.response.displacements(bars, combinations)).transpose(1, 0, 2)
    kinds: dict[tuple[str, int], list[Gauge]] = defaultdict(list)
    for gauge in gauges:
        kinds[gauge.what, len(gauge.stations)].append(gauge)
    for alike in kinds.values():
        readings = _readings(alike, moved, known)
        worst = np.round(readings.max(axis=1), 12).argmax(axis=1)
        for gauge, line, combination in zip(alike, readings[np.arange(len(alike)), :, worst], worst, strict=True):
            at, limit = int(line.argmax()), gauge.length / gauge.ratio
            w, name = true_maximum(gauge.shares, line, at), solved.actions.combinations[combinations[combination]].name
            values: dict[str, float | str] = {"w_mm": w / MM, "limit_mm": limit / MM, "measured": gauge.what}
            values |= {"length_m": gauge.length, "limit_ratio": gauge.ratio}
            utilisation = min(w / limit, GREATEST_UTILISATION)
            for bar in gauge.bars:
                position = float(solved.response.x[np.clip(gauge.stations[at], first[bar], first[bar + 1] - 1)])
                yield bar, Check(gauge.id, CLAUSES[gauge.id], utilisation, name, position, values, STEPS)


def verify_serviceability(
    layout: Layout, bars: Sequence[int], settings: ServiceSettings, annex: Limits
) -> Iterator[tuple[int, Check]]:
    """The checks of deflection and sway, each with its bar. Loads that are all factored already call for none."""
    solved, limits = layout.solved, annex.model_copy(update=settings.limits)
    combinations = solved.actions.indices("characteristic")
    if not len(combinations):
        return
    stiff = [bar for bar in bars if not solved.frame.bars[bar].tension_only]
    gauges = [*span_gauges(layout, stiff, limits, settings), *sway_gauges(layout, stiff, limits)]
    if settings.criterion == "absolute":
        gauges += absolute_gauges(layout, stiff, limits, settings)
    at_once = max(CASES_AT_ONCE * len(solved.frame.bars) // (len(combinations) * len(solved.response.x)), 1)
    for start in range(0, len(gauges), at_once):
        yield from _checks(solved, gauges[start : start + at_once], combinations)
