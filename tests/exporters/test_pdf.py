import shutil
import subprocess

import pytest

from analysis.model.notes import InputError
from exporters import pdf
from tests.support.outputs import GAP, HOSTILE_NAMES, Beam, make_study


def text_of(content):
    if shutil.which("pdftotext") is None:
        pytest.skip("pdftotext is not on the PATH")
    run = subprocess.run(["pdftotext", "-raw", "-", "-"], input=content, capture_output=True, check=True)
    return " ".join(run.stdout.decode().split())


def test_the_same_study_gives_the_same_pdf():
    content = pdf.pdf_bytes(make_study())
    assert content.startswith(b"%PDF-")
    assert content == pdf.pdf_bytes(make_study())


def test_the_pdf_has_the_summary_and_the_sheets():
    text = text_of(pdf.pdf_bytes(make_study()))
    for words in ("fails in 2 IPE300 beams", GAP, "ends are pinned", "67.5 kNm / 54 kNm", "(6.54)", "Signature"):
        assert words in text


def test_names_stay_text():
    text = text_of(pdf.pdf_bytes(make_study([Beam(name, 2) for name in (*HOSTILE_NAMES, "#panic() $x$")])))
    for name in (*HOSTILE_NAMES[:3], "#panic() $x$"):
        assert name in text


def test_a_large_frame_gets_the_sheets_of_its_worst_and_its_failures():
    beams = [Beam(f"B{n}", n / 18.5) for n in range(1, 21)] + [Beam("other", 0.1, "IPE400")]
    text = text_of(pdf.pdf_bytes(make_study(beams)))
    assert text.count("Class IfcBeam") == 3
    assert "The HTML report has the sheets of all." in text
    assert text_of(pdf.pdf_bytes(make_study(beams), every_sheet=True)).count("Class IfcBeam") == len(beams)


def test_without_typst_the_message_names_the_extra(monkeypatch):
    monkeypatch.setattr(pdf, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"kantava\[pdf\]"):
        pdf.pdf_bytes(make_study())
