"""The results as a workbook of members, joints and reactions."""

from collections.abc import Iterable

from exporters import wording
from exporters.overview import case_basis, overview, recipe
from exporters.spreadsheet import Value, Worksheet, xlsx_bytes
from exporters.wording import components, governing, joint_label, label, some_of, whole_members
from verification.results import CheckResult, ElementResult, JointResult, Results

DECIMALS, NAMES_SHOWN = 3, 20
"""To the millimetre and the newton; and the names that one cell can show."""

_PLACE = ("X [m]", "Y [m]", "Z [m]")
_CHECK = ("Check", "Clause", "Combination", "Position [m]")
_VERDICT = ("Status", "Utilisation", *_CHECK, "Reason")
_FORCES = ("N [kN]", "Vy [kN]", "Vz [kN]", "T [kNm]", "My [kNm]", "Mz [kNm]")
_REACTIONS = ("Fx [kN]", "Fy [kN]", "Fz [kN]", "Mx [kNm]", "My [kNm]", "Mz [kNm]")


def workbook_bytes(results: Results) -> bytes:
    labels = wording.labels_by_id(results)
    verdicts = (_summary(results), _members(results), _checks(results), *_joints(results, labels))
    return xlsx_bytes([*verdicts, _reactions(results, labels), *_loads(results), _notes(results, labels)])


def _rounded(values: Iterable[float | None]) -> list[Value]:
    return [None if value is None else round(value, DECIMALS) for value in values]


def _names(global_ids: Iterable[str], labels: dict[str, str]) -> str:
    return some_of([labels.get(global_id, global_id) for global_id in global_ids], NAMES_SHOWN)


def _check(check: CheckResult | None) -> list[Value]:
    return [check.id, check.clause, check.combination, *_rounded([check.position_m])] if check else [None] * len(_CHECK)


def _verdict(judged: ElementResult | JointResult) -> list[Value]:
    return [judged.status, judged.utilisation, *_check(governing(judged.checks)), judged.reason]


def _summary(results: Results) -> Worksheet:
    summary = overview(results)
    sentences = (summary.headline, summary.basis, summary.outside, summary.unconfirmed, wording.RESPONSIBILITY)
    rows = [("Files", summary.title), ("Program", results.program), ("Verdict", results.verdict)]
    return Worksheet("Summary", (), [*rows, *((None, sentence) for sentence in sentences if sentence)])


def _members(results: Results) -> Worksheet:
    rows = [
        [
            *(label(element), element.global_id, element.ifc_class, element.file, element.storey, element.role),
            element.part_of,
            element.section.name if element.section else None,
            element.material.name if element.material else None,
            *_rounded([element.length_m]),
            *_verdict(element),
        ]
        for element in results.elements
    ]
    headings = ("Name", "GlobalId", "Class", "File", "Storey", "Role", "Part of", "Section", "Material", "Length [m]")
    return Worksheet("Members", (*headings, *_VERDICT), rows)


def _checks(results: Results) -> Worksheet:
    checks = ((element, check) for element in whole_members(results) for check in element.checks)
    rows = [[label(element), element.global_id, check.utilisation, *_check(check)] for element, check in checks]
    return Worksheet("Checks", ("Name", "GlobalId", "Utilisation", *_CHECK), rows)


def _joints(results: Results, labels: dict[str, str]) -> list[Worksheet]:
    joints: list[list[Value]] = []
    forces: list[list[Value]] = []
    for number, joint in enumerate(results.joints, 1):
        name = joint_label(joint, labels)
        stiffness = _rounded([joint.S_j_ini_kNm_rad])
        kind = (joint.description, joint.source, joint.joint_class, *stiffness)
        joints.append([number, name, *_rounded(joint.at_m), *kind, *_verdict(joint)])
        for extreme, acting in joint.forces.items():
            forces.append([number, name, extreme, acting.combination, *_rounded(components(acting))])
    headings = ("Joint", "Members", *_PLACE, "Description", "Source", "Class", "Sj,ini [kNm/rad]", *_VERDICT)
    return [
        Worksheet("Joints", headings, joints),
        Worksheet("Joint forces", ("Joint", "Members", "Extreme", "Combination", *_FORCES), forces),
    ]


def _reactions(results: Results, labels: dict[str, str]) -> Worksheet:
    rows: list[list[Value]] = []
    for number, support in enumerate(results.supports, 1):
        where = (number, _names(support.members, labels), *_rounded(support.at_m), support.source)
        for case, force in support.reactions_kN.items():
            rows.append([*where, case, *_rounded(force + support.moments_kNm.get(case, ()))])
    return Worksheet("Reactions", ("Support", "Members", *_PLACE, "Source", "Load case", *_REACTIONS), rows)


def _loads(results: Results) -> list[Worksheet]:
    cases = [[c.name, c.action, *_rounded(c.applied_kN + c.reactions_kN), case_basis(c)] for c in results.load_cases]
    totals = [f"{side} {axis} [kN]" for side in ("Applied", "Reactions") for axis in "XYZ"]
    combinations = [[c.name, c.limit_state, c.order, c.alpha_cr, recipe(c)] for c in results.combinations]
    return [
        Worksheet("Load cases", ("Name", "Action", *totals, "From"), cases),
        Worksheet("Combinations", ("Name", "Limit state", "Order", "αcr", "Factors"), combinations),
    ]


def _notes(results: Results, labels: dict[str, str]) -> Worksheet:
    rows = [[note.severity, note.message, _names(note.elements, labels)] for note in results.findings]
    rows += [["assumption", note.message, _names(note.elements, labels), note.override] for note in results.assumptions]
    return Worksheet("Findings and assumptions", ("Kind", "Message", "Elements", "Override"), rows)
