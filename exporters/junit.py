"""The verdicts as JUnit XML, which CI services show as tests."""

from lxml import etree

from exporters.wording import governing, governing_case, joint_label, label, labels_by_id, point, ratio, whole_members
from exporters.xml_tree import Node, child, xml_bytes
from verification.results import ElementResult, JointResult, Results

_COUNTED = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def junit_bytes(results: Results) -> bytes:
    """A case for each load-bearing element, judged joint and error. What is unverified is skipped, never passed."""
    root = etree.Element("testsuites", name="kantava")
    members, joints, model = (child(root, "testsuite", name=name) for name in ("members", "joints", "model"))
    for element in whole_members(results):
        _case(members, f"{element.file}.{element.ifc_class}", f"{label(element)} ({element.global_id})", element)
    if not len(members):
        case = child(model, "testcase", classname="model", name="frame")
        child(case, "skipped", message="There is no frame to check.")
    labels = labels_by_id(results)
    for joint in results.joints:
        if joint.status not in (None, "ignored"):
            _case(joints, "joints", f"{joint_label(joint, labels)} at {point(joint.at_m)}", joint)
    for number, finding in enumerate((finding for finding in results.findings if finding.severity == "error"), 1):
        case = child(model, "testcase", classname="model", name=f"{finding.kind} {number}")
        child(case, "failure", "\n".join(finding.elements), message=finding.message, type=finding.kind)
    for suite in (root, *root):
        for attribute, tag in _COUNTED.items():
            suite.set(attribute, str(len(suite.findall(f".//{tag}"))))
    return xml_bytes(root)


def _case(suite: Node, group: str, name: str, judged: ElementResult | JointResult) -> None:
    case = child(suite, "testcase", classname=group, name=name)
    check = governing(judged.checks)
    if judged.status == "unverified":
        child(case, "skipped", message=judged.reason)
    elif judged.status == "fail" and check and check.utilisation > 1:
        lines = [f"{each.id}: {ratio(each.utilisation)} by {governing_case(each)}" for each in judged.checks]
        message = f"Utilisation {ratio(check.utilisation)} by {check.clause}"
        child(case, "failure", "\n".join(lines), message=message, type=check.id)
    elif judged.status == "fail":
        child(case, "failure", message=judged.reason)
