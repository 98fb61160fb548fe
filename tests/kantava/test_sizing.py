import pytest

from kantava import check
from tests.support.runs import beam, kantava

IPE = [f"IPE{depth}" for depth in (200, 220, 240, 270, 300, 330, 360, 400, 450, 500, 550, 600)]


@pytest.mark.parametrize(("load", "section"), [(40, "IPE270"), (8, "IPE500")])
def test_the_suggestion_passes_and_the_next_lighter_section_does_not(tmp_path, capsys, load, section):
    assert kantava("size", beam(tmp_path, load, section)) == 0
    printed = capsys.readouterr().out
    lines = printed[printed.index("[[member]]") :]
    (element,) = check(beam(tmp_path, load, section, more=lines)).elements
    assert element.status == "pass"
    lighter = IPE[IPE.index(element.section.name) - 1]
    assert check(beam(tmp_path, load, lighter)).verdict == "fail"


def test_it_says_so_when_no_section_will_do(tmp_path, capsys):
    assert kantava("size", beam(tmp_path, 400)) == 1
    assert "none passes" in capsys.readouterr().out
