"""The members and joints as the report's table and sheets show them."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from exporters.causes import Cause
from exporters.facts import joint_facts, member_facts
from exporters.palette import BANDS, band_of
from exporters.report.packing import Pool
from exporters.sheets import LineLayout, layout_of, numbers_of, worst_first
from exporters.wording import check_title, components, joint_label, label, labels_by_id, number, point, ratio
from verification.results import CheckResult, ElementResult, JointForces, JointResult, Results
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
        tables.judged(joint)
        | _joint(joint, labels)
        | {"bars": [frame.joints[outcome.joint].bar], "forces": tables.forces(joint.forces)}
        for outcome, joint in zip(study.verified.joints, results.joints, strict=True)
    ]
    return {
        "members": members,
        "joints": joints,
        "checks": list(tables.checks.numbers),
        "layouts": tables.layouts,
        "forces": list(tables.force_rows.numbers),
        "bands": [band.rgb for band in BANDS],
        "groups": [{"members": cause.rows, "joints": cause.joints} for cause in topics] + _assumed(results),
        "assumptions": [assumption.message for assumption in results.assumptions],
        "reactions": _reactions(results, labels),
    }


class _Tables:
    """Checks, sheet layouts and joint forces, each stored once: a large frame repeats itself."""

    def __init__(self, results: Results) -> None:
        self.checks: Pool[tuple[Any, ...]] = Pool()
        self.force_rows: Pool[tuple[str, ...]] = Pool()
        self.layouts: list[dict[str, Any]] = []
        self._layout_keys: Pool[tuple[Any, ...]] = Pool()
        self._results = results

    def judged(self, judged: ElementResult | JointResult) -> dict[str, Any]:
        return {
            "status": judged.status,
            "band": BANDS.index(band_of(judged.status, judged.utilisation)),
            "utilisation": None if judged.utilisation is None else round(judged.utilisation, 4),
            "ratio": ratio(judged.utilisation),
            "reason": judged.reason,
            "checks": [self._check(check) for check in worst_first(judged)],
        }

    def forces(self, forces: dict[str, JointForces]) -> list[int]:
        return [
            self.force_rows((name, acting.combination, *(number(round(value, 2)) for value in components(acting))))
            for name, acting in forces.items()
        ]

    def _check(self, check: CheckResult) -> int:
        numbers = numbers_of(check)
        layout = self._layout_keys((check.id, check.clause, check.sheet, *numbers))
        if layout == len(self.layouts):
            self.layouts.append(self._layout(check, list(numbers)))
        position = number(round(check.position_m, 2))
        return self.checks((layout, ratio(check.utilisation), check.combination, position, *numbers.values()))

    def _layout(self, check: CheckResult, keys: list[str]) -> dict[str, Any]:
        layout = layout_of(self._results, check)
        return {
            "title": check_title(check.id),
            "clause": check.clause,
            "given": [_line(line, keys) for line in layout.given],
            "lines": [_line(line, keys) for line in layout.lines],
        }


def _line(line: LineLayout, keys: list[str]) -> dict[str, Any]:
    return {
        "symbol": line.symbol.runs,
        "formula": line.formula.runs,
        "numbers": [piece if isinstance(piece, str) else (keys.index(piece.key), piece.unit) for piece in line.numbers],
        "result": (keys.index(line.result.key), line.result.unit),
        "clause": line.clause,
    }


def _member(element: ElementResult) -> dict[str, Any]:
    kind = element.section.name if element.section else element.ifc_class
    return {"name": label(element), "kind": kind, "facts": member_facts(element)}


def _joint(joint: JointResult, labels: dict[str, str]) -> dict[str, Any]:
    kind = f"{joint.joint_class}, {joint.source}"
    return {"name": joint_label(joint, labels), "kind": kind, "facts": joint_facts(joint)}


def _bars_of_elements(study: Study) -> dict[int, list[int]]:
    bars = defaultdict(list)
    for index, bar in enumerate(study.solved.frame.bars):
        bars[bar.element].append(index)
    for member in study.solved.building.members:
        bars.update(dict.fromkeys(member.parts, bars[member.element]))
    return bars


def _assumed(results: Results) -> list[dict[str, Any]]:
    named = [set(assumption.elements) for assumption in results.assumptions]
    global_ids = [element.global_id for element in results.elements]
    return [{"members": [row for row, guid in enumerate(global_ids) if guid in ids], "joints": []} for ids in named]


def _reactions(results: Results, labels: dict[str, str]) -> list[dict[str, Any]]:
    """For each support, the six reactions to each load case in the results' order."""
    zero = (0.0, 0.0, 0.0)
    return [
        {
            "name": ", ".join(labels.get(member, member) for member in support.members[:2]),
            "at": point(support.at_m),
            "source": support.source,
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
