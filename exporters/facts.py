"""What heads the sheets of a member or a joint: names with their values, and where those came from."""

from collections import defaultdict

from exporters.wording import number, point
from verification.results import ElementResult, JointResult, Results


class Facts:
    """A member's facts end with its assumed joints and its supports, once for each rule that made any."""

    def __init__(self, results: Results) -> None:
        self._rules = results.rules
        self._ends: dict[str, dict[tuple[str, str], None]] = defaultdict(dict)
        for joint in results.joints:
            if len(joint.members) == 1:
                self._ends[joint.members[0]]["Fixity", self.ruled(joint.joint_class, joint.rule)] = None
            elif joint.rule:
                self._ends[joint.members[0]]["Assumed joint", self.ruled(joint.joint_class, joint.rule)] = None
        for support in (support for support in results.supports if support.rule):
            for member in support.members:
                self._ends[member]["Support", self.ruled(support.source, support.rule)] = None

    def ruled(self, outcome: str, rule: str | None) -> str:
        return f"{outcome}, by rule {rule}. {self._rules.get(rule, '')}" if rule else outcome

    def of(self, subject: ElementResult | JointResult) -> list[tuple[str, str]]:
        return self._member(subject) if isinstance(subject, ElementResult) else self._joint(subject)

    def _member(self, element: ElementResult) -> list[tuple[str, str]]:
        section, material = element.section, element.material
        facts = _given(
            Class=f"{element.ifc_class} #{element.step_id} in {element.file}",
            GlobalId=element.global_id,
            Storey=element.storey,
            Section=_sourced(f"{section.name}, {number(section.area_mm2)} mm²", section.source) if section else None,
            Material=_sourced(material.name, material.source) if material else None,
            Length=f"{number(element.length_m)} m" if element.length_m else None,
            Role=self.ruled(element.role, element.role_rule) if element.role else None,
        )
        return [*facts, *self._ends.get(element.global_id, ())]

    def _joint(self, joint: JointResult) -> list[tuple[str, str]]:
        return _given(
            Joint=joint.description,
            Class=self.ruled(_sourced(joint.joint_class, joint.source), joint.rule),
            Strength=joint.strength_class,
            Stiffness=f"{number(joint.S_j_ini_kNm_rad)} kNm/rad" if joint.S_j_ini_kNm_rad else None,
            At=f"{point(joint.at_m)} m",
        )


def _sourced(text: str, source: str | None) -> str:
    return f"{text} ({source})" if source else text


def _given(**facts: str | None) -> list[tuple[str, str]]:
    return [(name, value) for name, value in facts.items() if value]
