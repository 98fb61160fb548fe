"""The property set that carries the verdict into an IFC file."""

from dataclasses import dataclass
from typing import TypeAlias, get_args

from exporters.wording import governing
from verification.results import ElementResult, JointResult, Status
from verification.study import Study

PSET_NAME = "Kantava_Verification"

Values: TypeAlias = dict[str, str | float]

_WORST_LAST: tuple[Status | None, ...] = (None, "ignored", "pass", "unverified", "fail")


@dataclass(frozen=True)
class Property:
    """`measure` is the IFC type of the value. A `required` property is in every set."""

    measure: str
    meaning: str
    required: bool = False
    allowed: tuple[str, ...] = ()


PROPERTIES = {
    "Status": Property("IfcLabel", "The verdict on the element.", True, get_args(Status)),
    "Utilisation": Property("IfcRatioMeasure", "The largest ratio of effect to resistance."),
    "GoverningCheck": Property("IfcLabel", "The id of the check with that ratio."),
    "Clause": Property("IfcLabel", "The clause of that check."),
    "Combination": Property("IfcLabel", "The load combination that governs it."),
    "Position": Property("IfcLengthMeasure", "Where it governs, from the member's start."),
    "Reason": Property("IfcText", "Why the element fails, is unverified or is ignored."),
    "Section": Property("IfcLabel", "The section that was checked."),
    "Material": Property("IfcLabel", "The grade that was checked."),
    "JointStatus": Property("IfcLabel", "The verdict on the element's worst joint.", allowed=get_args(Status)),
    "JointUtilisation": Property("IfcRatioMeasure", "The largest ratio in that joint."),
    "Annex": Property("IfcLabel", "The national annex.", True),
    "Basis": Property("IfcLabel", "Whose loads were used.", True, ("assumed", "project")),
}


def element_properties(study: Study) -> dict[int, Values]:
    """The values for each of the building's elements that is in the results or is part of a judged joint."""
    results = study.results
    found = {index: _of_element(element) for index, element in zip(study.listed, results.elements, strict=True)}
    for index, joint in _worst_joints(study).items():
        own = found.get(index) or _of_verdict(joint)
        found[index] = own | _given(JointStatus=joint.status, JointUtilisation=joint.utilisation)
    common: Values = {"Annex": results.annex.name, "Basis": results.basis}
    return {index: values | common for index, values in found.items()}


def _worst_joints(study: Study) -> dict[int, JointResult]:
    """For each plate, bolt and attached member, the worst of the judged joints that it belongs to."""
    frame = study.solved.frame
    pairs = zip(study.results.joints, study.verified.joints, strict=True)
    worst = {}
    for joint, outcome in sorted(pairs, key=lambda pair: (_WORST_LAST.index(pair[0].status), pair[0].utilisation or 0)):
        if joint.status is not None:
            worst.update(dict.fromkeys((frame.bars[frame.joints[outcome.joint].bar].element, *outcome.parts), joint))
    return worst


def _of_element(element: ElementResult) -> Values:
    check = element.governing
    return _of_verdict(element) | _given(
        Position=check.position_m if check else None,
        Section=element.section.name if element.section else None,
        Material=element.material.name if element.material else None,
    )


def _of_verdict(judged: ElementResult | JointResult) -> Values:
    values = _given(Status=judged.status, Utilisation=judged.utilisation, Reason=judged.reason)
    if check := governing(judged.checks):
        values |= _given(GoverningCheck=check.id, Clause=check.clause, Combination=check.combination)
    return values


def _given(**values: str | float | None) -> Values:
    return {name: value for name, value in values.items() if value is not None and value != ""}
