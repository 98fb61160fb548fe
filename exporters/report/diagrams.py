"""Forces and utilisation along the bars, and the resistance curves of concrete sections."""

from collections import defaultdict
from typing import Any

import numpy as np

from analysis.model.arrays import Floats, Ints
from exporters.report.scene import STEPS
from verification.checks import Check
from verification.study import Study

ENVELOPE_WORK, BATCH = 6_000_000, 500_000
"""Stations times combinations, in all and in memory at once. A larger frame gets no envelope, for run time."""

_ON_THE_CURVE = ("concrete.column", "concrete.bending")


def diagrams(study: Study) -> dict[str, Any] | None:
    solved = study.solved
    if not solved.frame.bars or not solved.actions.combinations:
        return None
    first, governing = solved.response.first, _governing_combinations(study)
    envelope = _envelope(study)
    return {
        "first": first.astype(np.int32),
        "x": solved.response.x.round(3).astype(np.float32),
        "combinations": [combination.name for combination in solved.actions.combinations],
        "governing": governing.astype(np.int32),
        "forces": _series(_forces(study, governing), first),
        "envelope": [_series(side, first) for side in envelope],
        "utilisation": _profiles(study).round(3).astype(np.float32),
        "interaction": _interactions(study),
    }


def _governing_combinations(study: Study) -> Ints:
    """For each bar, the combination of its member's worst check; the first ultimate one where it has none."""
    actions = study.solved.actions
    numbers = {combination.name: number for number, combination in enumerate(actions.combinations)}
    default = next(iter(actions.indices("ULS")), 0)
    checks = {index: element.governing for index, element in zip(study.listed, study.results.elements, strict=True)}
    names = [check.combination if (check := checks.get(bar.element)) else "" for bar in study.solved.frame.bars]
    return np.array([numbers.get(name, default) for name in names], np.intp)


def _forces(study: Study, governing: Ints) -> Floats:
    response = study.solved.response
    forces = np.zeros((len(response.x), 6))
    at_stations = np.repeat(governing, np.diff(response.first))
    for combination in np.unique(governing):
        bars = np.flatnonzero(governing == combination)
        forces[at_stations == combination] = response.forces(bars, np.array([combination]))[0]
    return forces


def _envelope(study: Study) -> list[Floats]:
    """The least and the greatest forces of the ultimate combinations, or nothing."""
    response, ultimate = study.solved.response, study.solved.actions.indices("ULS")
    work = len(response.x) * len(ultimate)
    if not 0 < work <= ENVELOPE_WORK:
        return []
    low, high = np.full((len(response.x), 6), np.inf), np.full((len(response.x), 6), -np.inf)
    for batch in np.array_split(ultimate, min(len(ultimate), 1 + work // BATCH)):
        forces = response.forces(np.arange(len(response.first) - 1), batch)
        low, high = np.fmin(low, np.fmin.reduce(forces)), np.fmax(high, np.fmax.reduce(forces))
    return [low, high]


def _series(forces: Floats, first: Ints) -> dict[str, Any]:
    """Each bar's peak of each force in kN or kNm, and the stations' values in steps of those."""
    values = np.where(np.isfinite(forces), forces, 0.0) / 1e3
    peaks = np.maximum.reduceat(np.abs(values), first[:-1]).round(2)
    scale = np.repeat(np.where(peaks > 0, peaks, np.inf), np.diff(first), axis=0)
    return {"peaks": peaks.astype(np.float32), "steps": np.round(values / scale * STEPS).astype(np.int16)}


def _profiles(study: Study) -> Floats:
    """The largest utilisation at each station; NaN on bars that have none."""
    response = study.solved.response
    profile = np.full(len(response.x), np.nan)
    for outcome in study.verified.outcomes:
        if outcome.bar is not None and outcome.profile is not None:
            stations = slice(response.first[outcome.bar], response.first[outcome.bar + 1])
            profile[stations] = np.fmax(profile[stations], outcome.profile)
    return profile


def _interactions(study: Study) -> dict[int, dict[str, Any]]:
    """By the member's row: its curve of (N, M) in kN and kNm, and the point that its check reached."""
    curves = defaultdict(list)
    for outcome in study.verified.outcomes:
        if outcome.interaction is not None:
            curves[outcome.element].append(outcome)
    found = {}
    for row, index in enumerate(study.listed):
        if outcomes := curves.get(index):
            worst = max(outcomes, key=lambda outcome: max((check.utilisation for check in outcome.checks), default=0))
            point = next((_design_point(check) for check in worst.checks if check.id in _ON_THE_CURVE), None)
            found[row] = {"curve": np.round(np.asarray(worst.interaction) / 1e3, 1).astype(np.float32), "point": point}
    return found


def _design_point(check: Check) -> tuple[float, float]:
    """A check gives its moment without a sign; on the curve, one that pulls on a beam's top is negative."""
    sign = -1 if check.values.get("tension_face") == "top" else 1
    return float(check.values["N_Ed_kN"]), sign * float(check.values["M_Ed_kNm"])
