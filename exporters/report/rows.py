"""The members and joints as the report's table and sheets show them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from exporters.causes import Cause
from exporters.facts import Facts
from exporters.overview import recipe
from exporters.palette import BANDS, band_of
from exporters.report.packing import Pool
from exporters.sheets import LineTemplate, Slot, numbers_of, template_of, worst_first
from exporters.wording import check_title, components, joint_label, label, labels_by_id, number, point, ratio
from verification.results import CheckResult, ElementResult, JointResult, Results
from verification.study import Study


def rows(study: Study, topics: Sequence[Cause]) -> dict[str, Any]:
    """`groups` has the rows behind each cause and assumption, in the order of the summary's buttons."""
    results, frame = study.results, study.solved.frame
    tables = _Tables(results)
    bars, labels = _bars_of_elements(study), labels_by_id(results)
    members = [
        tables.judged(element) | _member(element) | {"bars": bars[index]}
        for index, element in zip(study.listed, results.elements, strict=True)
    ]
    joints = [
        tables.judged(joint) | _joint(joint, labels) | {"bars": [frame.joints[outcome.joint].bar]}
        for outcome, joint in zip(study.verified.joints, results.joints, strict=True)
    ]
    return {
        "members": members,
        "joints": joints,
        "checks": tables.checks,
        "templates": tables.templates,
        "forces": _joint_forces(results),
        "bands": [band.rgb for band in BANDS],
        "groups": [{"members": cause.rows, "joints": cause.joints} for cause in topics] + _assumed(results),
        "assumptions": [assumption.message for assumption in results.assumptions],
        "recipes": {combination.name: recipe(combination) for combination in results.combinations},
        "reactions": _reactions(results, labels),
    }


class _Tables:
    """Checks and the templates of their sheets, each stored once: a large frame repeats itself."""

    def __init__(self, results: Results) -> None:
        self.checks: list[tuple[Any, ...]] = []
        self.templates: list[dict[str, Any]] = []
        self._contents: Pool[tuple[Any, ...]] = Pool()
        self._forms: Pool[tuple[Any, ...]] = Pool()
        self._results, self._facts = results, Facts(results)

    def judged(self, judged: ElementResult | JointResult) -> dict[str, Any]:
        return {
            "status": judged.status,
            "band": BANDS.index(band_of(judged.status, judged.utilisation)),
            "utilisation": None if judged.utilisation is None else round(judged.utilisation, 4),
            "ratio": ratio(judged.utilisation),
            "reason": judged.reason,
            "facts": self._facts.of(judged),
            "checks": [self._check(check) for check in worst_first(judged)],
        }

    def _check(self, check: CheckResult) -> int:
        template = self._forms((check.id, check.clause, check.sheet, *check.values))
        contents = (check.utilisation, check.combination, check.position_m, *check.values.values())
        place = self._contents((template, *contents))
        if place == len(self.checks):
            numbers = numbers_of(check)
            if template == len(self.templates):
                self.templates.append(self._template(check, list(numbers)))
            position = number(round(check.position_m, 2))
            self.checks.append((template, ratio(check.utilisation), check.combination, position, *numbers.values()))
        return place

    def _template(self, check: CheckResult, keys: list[str]) -> dict[str, Any]:
        template = template_of(self._results, check)
        return {
            "title": check_title(check.id),
            "clause": check.clause,
            "given": [_line(line, keys) for line in template.given],
            "lines": [_line(line, keys) for line in template.lines],
        }


def _line(line: LineTemplate, keys: list[str]) -> dict[str, Any]:
    def place(slot: Slot) -> tuple[int, str]:
        return keys.index(slot.key), slot.unit

    return {
        "symbol": line.symbol.runs,
        "formula": line.formula.runs,
        "numbers": [piece if isinstance(piece, str) else place(piece) for piece in line.numbers],
        "method": [place(piece) if isinstance(piece, Slot) else piece.runs for piece in line.method],
        "result": place(line.result),
        "clause": line.clause,
    }


def _member(element: ElementResult) -> dict[str, Any]:
    kind = element.section.name if element.section else element.ifc_class
    return {"name": label(element), "kind": kind, "part": bool(element.part_of)}


def _joint(joint: JointResult, labels: dict[str, str]) -> dict[str, Any]:
    kind = f"{joint.joint_class}, {joint.source}"
    return {"name": joint_label(joint, labels), "kind": kind}


def _joint_forces(results: Results) -> dict[str, Any]:
    """Joint n has the sets of forces from `first[n]` on, each with its name and combination and six values."""
    names: Pool[tuple[str, str]] = Pool()
    sets = [
        (names((name, f.combination)), *components(f)) for joint in results.joints for name, f in joint.forces.items()
    ]
    return {
        "first": np.cumsum([0, *(len(joint.forces) for joint in results.joints)], dtype=np.int32),
        "sets": np.round(sets, 2).astype(np.float32),
        "names": list(names.numbers),
    }


def _bars_of_elements(study: Study) -> dict[int, list[int]]:
    bars = defaultdict(list)
    for index, bar in enumerate(study.solved.frame.bars):
        bars[bar.element].append(index)
    return bars


def _assumed(results: Results) -> list[dict[str, Any]]:
    named = [set(assumption.elements) for assumption in results.assumptions]
    wholes = [(row, element.global_id) for row, element in enumerate(results.elements) if not element.part_of]
    return [{"members": [row for row, guid in wholes if guid in ids], "joints": []} for ids in named]


def _reactions(results: Results, labels: dict[str, str]) -> list[dict[str, Any]]:
    """For each support, the six reactions to each load case in the results' order."""
    zero = (0.0, 0.0, 0.0)
    return [
        {
            "name": ", ".join(labels.get(member, member) for member in support.members[:2]),
            "at": point(support.at_m),
            "source": f"{support.source}, by rule {support.rule}",
            "cases": [
                [
                    round(v, 2)
                    for v in support.reactions_kN.get(case.name, zero) + support.moments_kNm.get(case.name, zero)
                ]
                for case in results.load_cases
            ],
        }
        for support in results.supports
    ]
