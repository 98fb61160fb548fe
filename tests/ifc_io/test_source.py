import codecs
import zipfile

import pytest

from analysis.model.notes import InputError
from ifc_io import open_models, read_building, source
from samples.builder import Model
from tests.support.ifc_models import findings, only


@pytest.fixture(scope="module")
def text(tmp_path_factory):
    model = Model("post")
    model.member("IfcColumn", "NAME", (0, 0, 0), (0, 0, 3), "HEB200")
    return model.save(tmp_path_factory.mktemp("source") / "post.ifc").read_text()


def opened(folder, data, name="model.ifc"):
    (folder / name).write_bytes(data)
    return open_models([folder / name])


def zipped(folder, **entries):
    with zipfile.ZipFile(folder / "model.ifczip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(f"{name}.IFC", content)
    return folder / "model.ifczip"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_raw_names_and_any_line_ending_are_read(text, tmp_path, encoding, ending):
    data = text.replace("'NAME'", "'Pääty Ø€'").replace("\n", ending).encode(encoding)
    building = read_building(opened(tmp_path, data, "pääty ja katto.IFC"))
    assert only(building.elements).name == "Pääty Ø€"
    assert only(building.members).segments[0].section.name == "HEB200"


def test_the_text_is_kept_byte_for_byte_without_its_mark(text, tmp_path):
    data = text.replace("'NAME'", "'ä'").replace("\n", "\r\n").encode()
    assert only(opened(tmp_path, codecs.BOM_UTF8 + data)).data == data


def test_an_archive_gives_the_model_inside(text, tmp_path):
    file = only(open_models([zipped(tmp_path, inner=text)]))
    assert (file.data, file.length_unit) == (text.encode(), 0.001)


@pytest.mark.parametrize("schema", ["ifc2x3", "IFC2X3_TC1"])
def test_an_addendum_is_read_as_its_release(text, tmp_path, schema):
    assert only(opened(tmp_path, text.replace("'IFC2X3'", f"'{schema}'").encode())).model.schema == "IFC2X3"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: "", "is empty"),
        (lambda text: "%PDF-1.7", "not an IFC file"),
        (lambda text: "<?xml version='1.0'?><ifcXML/>", "ifcXML"),
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: text[: text.index("END-ISO")], "cut short"),
        (lambda text: text[:900] + "\0" * 200 + text[1100:], "cut short"),
        (lambda text: text[: text.index("=IFCSIUNIT")].rpartition("#")[0] + "ENDSEC;END-ISO-10303-21;", "cut short"),
        (lambda text: text.replace("'NAME'", "'NAME"), "damaged"),
        (lambda text: text.replace("'IFC2X3'", "'IFC4X1'"), '"IFC4X1" is not supported'),
        (lambda text: text.replace("'IFC2X3'", "'AUTOMOTIVE_DESIGN'"), "is not supported"),
        (lambda text: text.replace("FILE_SCHEMA", "FILE_OTHER"), "names no schema"),
        (lambda text: text.replace("'NAME'", "(" * 200 + ")" * 200), "nested more than 100"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(text, tmp_path, change, cause):
    with pytest.raises(InputError, match=rf"model\.ifc: .*{cause}"):
        opened(tmp_path, change(text).encode())


def test_a_wrong_call_is_refused(text, tmp_path):
    (tmp_path / "a.ifc").write_text(text)
    calls = {
        "No model": [],
        "no such file": [tmp_path / "b.ifc"],
        "folder": [tmp_path],
        "twice": [tmp_path / "a.ifc"] * 2,
    }
    for cause, paths in calls.items():
        with pytest.raises(InputError, match=cause):
            open_models(paths)


def test_a_bad_archive_is_refused(text, tmp_path):
    with pytest.raises(InputError, match=r"holds 2 \.ifc files"):
        open_models([zipped(tmp_path, a=text, b=text)])
    with pytest.raises(InputError, match="damaged, cut short"):
        opened(tmp_path, zipped(tmp_path, a=text).read_bytes()[:-60])


def test_the_limits_hold_for_the_file_the_unzipped_model_and_the_members(text, tmp_path, monkeypatch):
    archive = zipped(tmp_path, a=text)
    with monkeypatch.context() as patch:
        patch.setattr(source, "MAX_BYTES", archive.stat().st_size + 1)
        with pytest.raises(InputError, match="MB are over the limit"):
            open_models([archive])
        with pytest.raises(InputError, match="MB are over the limit"):
            opened(tmp_path, text.encode())
    monkeypatch.setattr(source, "MAX_MEMBERS", 0)
    with pytest.raises(InputError, match="members are over the limit"):
        open_models([archive])


def test_a_lost_element_is_reported(text, tmp_path):
    lines = [line for line in text.splitlines() if "=IFCCOLUMN(" not in line]
    building = read_building(opened(tmp_path, "\n".join(lines).encode()))
    assert "refers to entities that it lacks" in only(findings(building, "missing-entities")).message
