"""What heads the sheets of a member or a joint: names with their values, and where those came from."""

from exporters.wording import number, point
from verification.results import ElementResult, JointResult


def member_facts(element: ElementResult) -> list[tuple[str, str]]:
    section, material = element.section, element.material
    return _given(
        Class=f"{element.ifc_class} #{element.step_id} in {element.file}",
        GlobalId=element.global_id,
        Role=element.role,
        Storey=element.storey,
        Section=_sourced(f"{section.name}, {number(section.area_mm2)} mm²", section.source) if section else None,
        Material=_sourced(material.name, material.source) if material else None,
        Length=f"{number(element.length_m)} m" if element.length_m else None,
    )


def joint_facts(joint: JointResult) -> list[tuple[str, str]]:
    return _given(
        Joint=joint.description,
        Class=_sourced(joint.joint_class, joint.source),
        Strength=joint.strength_class,
        Stiffness=f"{number(joint.S_j_ini_kNm_rad)} kNm/rad" if joint.S_j_ini_kNm_rad else None,
        At=f"{point(joint.at_m)} m",
    )


def _sourced(text: str, source: str | None) -> str:
    return f"{text} ({source})" if source else text


def _given(**facts: str | None) -> list[tuple[str, str]]:
    return [(name, value) for name, value in facts.items() if value]
