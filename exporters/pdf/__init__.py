"""The calculations to hand in, set by Typst. They reach it as data, so that no name is read as markup."""

import json
import tempfile
from collections.abc import Callable, Hashable, Sequence
from dataclasses import asdict
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

from PIL import Image, ImageChops

from analysis.model.notes import InputError
from exporters import wording
from exporters.camera import framing
from exporters.facts import Facts
from exporters.overview import assumptions_in_words, case_basis, most_urgent_first, overview, recipe
from exporters.palette import BANDS, band_of
from exporters.sheets import PrintedLine, PrintedSheet, element_sheets
from exporters.snapshot import Painter
from verification.results import ElementResult, JointResult, Results
from verification.study import Study

FEW, MOST_WITH_SHEETS = 12, 50
"""Up to the first number of members or joints, each gets its sheets. The second keeps the document readable."""

Judged = TypeVar("Judged", bound=ElementResult | JointResult)


def require_typst() -> None:
    if find_spec("typst") is None:
        raise InputError('A PDF needs Typst. Install it with: pip install "kantava[pdf]"')


def pdf_bytes(study: Study, *, every_sheet: bool = False) -> bytes:
    """Lists every member. Unless `every_sheet`, sheets are printed for the worst of each kind and for failures."""
    require_typst()
    import typst

    data = json.dumps(_document(study.results, every_sheet), ensure_ascii=False)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "data.json").write_text(wording.printable(data), "utf-8")
        _picture(study).save(folder / "model.png")
        (folder / "main.typ").write_bytes((files(__name__) / "calculations.typ").read_bytes())
        return bytes(typst.compile(str(folder / "main.typ"), root=name, ignore_system_fonts=True))


def _picture(study: Study) -> Image.Image:
    painter = Painter(study)
    pairs = sorted(zip(study.listed, study.results.elements, strict=True), key=lambda pair: pair[1].status == "pass")
    bands = {index: band_of(e.status, e.utilisation) for index, e in pairs if e.status != "ignored"}
    picture = painter.picture(framing(painter.points(bands), painter.centre), bands)
    return picture.crop(ImageChops.invert(picture).getbbox())


def _document(results: Results, every_sheet: bool) -> dict[str, Any]:
    summary, labels, facts = overview(results), wording.labels_by_id(results), Facts(results)
    members = most_urgent_first(results)
    joints = sorted((joint for joint in results.joints if joint.status), key=lambda joint: -(joint.utilisation or 0))
    named_joints = [(wording.joint_label(joint, labels), joint) for joint in joints]
    worked_members = _chosen(members, lambda e: (e.role, wording.section_name(e), e.material), every_sheet)
    worked_joints = _chosen(joints, lambda joint: joint.description, every_sheet)
    checked = [element for element in members if element.checks] + [joint for joint in joints if joint.checks]
    worked = [_worked(results, e, wording.label(e), facts.of(e)) for e in worked_members]
    worked += [_worked(results, j, wording.joint_label(j, labels), facts.of(j)) for j in worked_joints]
    return asdict(summary) | {
        "program": results.program,
        "responsibility": wording.RESPONSIBILITY,
        "legend": [(band.label, band.colour) for band in BANDS],
        "assumptions": assumptions_in_words(results),
        "cases": [(c.name, c.action, wording.point(c.applied_kN), case_basis(c)) for c in results.load_cases],
        "combinations": [
            (c.name, c.limit_state, recipe(c), wording.number(c.alpha_cr) if c.alpha_cr else "", str(c.order))
            for c in results.combinations
        ],
        "members": [(wording.label(e), e.global_id, wording.section_name(e), *_verdict(e)) for e in members],
        "joints": [(name, wording.point(j.at_m), j.description, *_verdict(j)) for name, j in named_joints],
        "complete": len(worked) == len(checked),
        "worked": worked,
    }


def _chosen(worst_first: Sequence[Judged], kind: Callable[[Judged], Hashable], every_sheet: bool) -> list[Judged]:
    checked = [item for item in worst_first if item.checks]
    if every_sheet or len(checked) <= FEW:
        return checked
    leaders = {kind(item): place for place, item in reversed(list(enumerate(checked)))}
    failing = [place for place, item in enumerate(checked) if item.status == "fail"]
    places = list(dict.fromkeys([*sorted(leaders.values()), *failing]))[:MOST_WITH_SHEETS]
    return [checked[place] for place in sorted(places)]


def _verdict(judged: ElementResult | JointResult) -> tuple[str, str, str]:
    check = wording.governing(judged.checks)
    return wording.check_title(check.id) if check else "", wording.ratio(judged.utilisation), judged.status or ""


def _worked(results: Results, judged: Judged, name: str, facts: list[tuple[str, str]]) -> dict[str, Any]:
    sheets = [_sheet(sheet) for sheet in element_sheets(results, judged)]
    verdict = f"{wording.ratio(judged.utilisation)} {judged.status}"
    return {"name": name, "verdict": verdict, "reason": judged.reason, "facts": facts, "sheets": sheets}


def _sheet(sheet: PrintedSheet) -> dict[str, Any]:
    return {
        "title": sheet.title,
        "case": "; ".join(filter(None, (sheet.clause, sheet.combination, f"at {sheet.position:.2f} m"))),
        "ratio": wording.ratio(sheet.utilisation),
        "fails": sheet.utilisation > 1,
        "given": [_line(line) for line in sheet.given],
        "lines": [_line(line) for line in sheet.lines],
    }


def _line(line: PrintedLine) -> dict[str, Any]:
    return vars(line) | {"symbol": line.symbol.runs, "formula": line.formula.runs, "method": line.method.runs}
