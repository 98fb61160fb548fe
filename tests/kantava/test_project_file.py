import codecs
import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kantava import InputError
from kantava.annex import annex_text, load_annex
from kantava.project.file import Project, load_project
from kantava.toml_files import parse_toml, validated

TEXT = """# Lumikuorma päädyssä
consequence_class = "cc3"
[site]
snow_kN_m2 = 2.75
[[member]]
select = "Name=Pääty"
material = "s355"
"""


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (b"", "cp1252"),
        (b"\xff\xfe", "utf-16-le"),
        (b"\xfe\xff", "utf-16-be"),
    ],
)
def test_notepads_encodings(tmp_path, mark, encoding, ending):
    (tmp_path / "a.toml").write_bytes(mark + TEXT.replace("\n", ending).encode(encoding))
    project = load_project(tmp_path / "a.toml")
    assert (project.consequence_class, project.site.snow_kN_m2, project.member[0].select) == ("CC3", 2.75, "Name=Pääty")


LOAD = '[[load]]\ncase = "Q"\naction = "B"\nselect = "IfcBeam"\n'


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("[site]\nsnow_kN_m2 = 2,75", ["line 2", "decimal comma"]),
        ('[site]\nsnow_kN_m2 = "2,75"', ["[site]: snow_kN_m2", "decimal comma"]),
        (LOAD + "line_kN_m = [0, 0, -2,5]", ["[[load]] 1: line_kN_m", "decimal comma"]),
        ("[site]\nsnow_kN_m2 = 2750", ["[site]: snow_kN_m2", "unit"]),
        ("[site]\nsnow_kN_m2 = -2", ["[site]: snow_kN_m2", "sign"]),
        ("[site]\nsnow_kN_m2 = nan", ["[site]: snow_kN_m2", "finite"]),
        ("[site]\nsnow_kN_m2 = true", ["[site]: snow_kN_m2", "number"]),
        ("[site]\nsnow_kn_m2 = 2", ["[site]: snow_kn_m2", "Did you mean snow_kN_m2?"]),
        ("[sight]\nsnow_kN_m2 = 2", ["sight", "no known key"]),
        ('annex =\u00a0"FI"', ["line 1", "no-break space"]),
        (LOAD + "line_kN_m = [0, 0, −2]", ["line 5", "minus"]),
        ("annex = FI", ["line 1", "quotes"]),
        ('annex = "C:\\Users\\a.toml"', ["line 1", "backslash"]),
        ('consequence_class = "CC4"', ["consequence_class", "CC3"]),
        ("[analysis]\norder = 3", ["[analysis]: order", "'auto', 1 or 2"]),
        ('[support]\nselect = "IfcColumn"', ["[[support]]"]),
        ('[[member]]\nmaterial = "S355"', ["[[member]] 1", "select"]),
        ('[[member]]\nselect = "a"\n[[member]]\nselect = "a"\nmaterial = "S356"', ["[[member]] 2: material", "S235"]),
        ('[[member]]\nselect = "a"\nbars = { count = 4, diameter_mm = 0.025 }', ["[[member]] 1: bars.diameter_mm"]),
        ("a = " + "[" * 5000, ["nested"]),
    ],
)
def test_an_error_names_the_file_the_place_and_the_cure(tmp_path, text, parts):
    (tmp_path / "hall.toml").write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as caught:
        load_project(tmp_path / "hall.toml")
    assert str(caught.value).startswith("hall.toml: ")
    assert [part for part in parts if part not in str(caught.value)] == []


SCHEMA = Project.model_json_schema()
KEYS = sorted({key for table in (SCHEMA, *SCHEMA["$defs"].values()) for key in table.get("properties", ())})
VALUES = st.recursive(
    st.booleans() | st.integers() | st.floats() | st.sampled_from(["", "IfcBeam", "pinned", "top", "2,5", "S355"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=4),
    max_leaves=8,
)


@settings(max_examples=300)
@given(st.dictionaries(st.sampled_from(list(SCHEMA["properties"])), VALUES, max_size=2))
def test_any_values_give_a_project_or_an_input_error(values):
    try:
        assert isinstance(validated(Project, values, "a.toml"), Project)
    except InputError as error:
        assert str(error).startswith("a.toml: ")


@settings(max_examples=300)
@given(st.integers(0, len(TEXT)), st.integers(0, 9), st.text("[]{}=,.\"'\\#\n 1a\0", max_size=4))
def test_any_slip_gives_a_project_or_an_input_error(at, dropped, added):
    with contextlib.suppress(InputError):
        values = parse_toml(TEXT[:at] + added + TEXT[at + dropped :], "a.toml")
        assert isinstance(validated(Project, values, "a.toml"), Project)


def test_a_printed_annex_loads_as_itself(tmp_path):
    (tmp_path / "mine.toml").write_text(annex_text("fi"), encoding="utf-8")
    assert load_annex("mine.toml", tmp_path) == load_annex("FI")


def test_an_annex_file_changes_only_what_it_states(tmp_path):
    (tmp_path / "norway.toml").write_text('base = "FI"\n[steel]\ngamma_M1 = 1.05')
    own, base = load_annex("norway.toml", tmp_path), load_annex("FI")
    assert (own.name, own.steel.gamma_M1, own.steel.gamma_M0, own.actions) == ("norway", 1.05, 1.0, base.actions)


def test_an_unknown_annex_or_annex_key_is_an_error(tmp_path):
    (tmp_path / "mine.toml").write_text("[steel]\ngamma_M9 = 1.05")
    with pytest.raises(InputError, match=r"mine.toml: \[steel\]: gamma_M9"):
        load_annex("mine.toml", tmp_path)
    with pytest.raises(InputError, match="FI, EN"):
        load_annex("SE", tmp_path)
