"""JUnit XML, the Markdown summary and the IDS file."""

import ifcopenshell
import ifctester.ids
import pytest
from lxml import etree, html
from markdown_it import MarkdownIt

from exporters.annotated_ifc import annotated_ifc_bytes
from exporters.ids import ids_bytes
from exporters.junit import junit_bytes
from exporters.markdown import markdown_bytes
from tests.support.outputs import BEAMS, GAP, HOSTILE_NAMES, Beam, make_study, with_results, write_model

AS_SHOWN = [name.replace("\x07", "\ufffd") for name in HOSTILE_NAMES]
PASSING = [Beam(beam.name, 1.0) for beam in BEAMS]


def test_junit_fails_failures_and_skips_the_unverified():
    root = etree.fromstring(junit_bytes(make_study(joint_utilisation=1.2).results))
    assert [root.get(name) for name in ("tests", "failures", "errors", "skipped")] == ["5", "3", "0", "1"]
    assert [[part.tag for part in case] for case in root[0]] == [[], ["failure"], ["skipped"], ["failure"]]
    assert root.find(".//failure").get("message") == "Utilisation 1.25 by EN 1993-1-1 6.3.2.3"
    assert root.find(".//skipped").get("message") == GAP


def test_junit_fails_on_an_error_that_names_no_element():
    finding = {"kind": "unstable", "severity": "error", "elements": [], "message": "The frame sways."}
    root = etree.fromstring(junit_bytes(with_results(make_study(PASSING), findings=[finding]).results))
    assert [failure.get("message") for failure in root.iter("failure")] == ["The frame sways."]


def test_junit_does_not_pass_a_model_without_a_frame():
    root = etree.fromstring(junit_bytes(with_results(make_study(), elements=[], joints=[]).results))
    assert (root.get("tests"), root.get("skipped")) == ("1", "1")


def test_junit_keeps_names_as_text():
    root = etree.fromstring(junit_bytes(make_study([Beam(name, 2) for name in HOSTILE_NAMES]).results))
    assert [case.get("name").rpartition(" (")[0] for case in root[0]] == AS_SHOWN


def test_markdown_answers_the_three_questions():
    page = html.fromstring(MarkdownIt("js-default").render(markdown_bytes(make_study().results).decode()))
    answers = {heading.text: heading.getnext().text_content() for heading in page.iter("h2")}
    assert page.findtext("h1") == "Fails: row.ifc"
    assert "2 IPE300 beams" in answers["What fails"]
    assert GAP in answers["What was not checked"]
    assert "pinned. (B1)" in answers["What was assumed"]


def test_markdown_keeps_names_as_text():
    text = markdown_bytes(make_study([Beam(name, 2) for name in HOSTILE_NAMES]).results).decode()
    page = html.fromstring(MarkdownIt("commonmark").enable("table").render(text))
    assert [row[0].text for row in page.findall(".//tbody/tr")] == AS_SHOWN
    assert not page.xpath("//img | //a | //em | //code")


@pytest.mark.parametrize(
    ("study", "broken"),
    [
        (None, ["Every member carries a verdict"]),
        (make_study(PASSING), []),
        (make_study(PASSING, joint_utilisation=1.5), ["Nothing fails"]),
        (make_study(), ["Nothing fails", "Nothing is unverified"]),
    ],
    ids=["unchecked", "passing", "joint fails", "members fail"],
)
def test_ifctester_holds_a_model_to_the_ids(tmp_path, study, broken):
    files = write_model(tmp_path / "row.ifc")
    (tmp_path / "kantava.ids").write_bytes(ids_bytes())
    ids = ifctester.ids.open(str(tmp_path / "kantava.ids"), validate=True)
    ids.validate(
        ifcopenshell.file.from_string(annotated_ifc_bytes(study, files, 0).decode()) if study else files[0].model
    )
    assert [specification.name for specification in ids.specifications if not specification.status] == broken
