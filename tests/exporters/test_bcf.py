import io
import math
import os
import random
import zipfile
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pytest
from bcf.bcfxml import load
from lxml import etree
from PIL import Image

from analysis.model.notes import InputError
from exporters.archive import zipped
from exporters.bcf import bcf_bytes, package, read_bcf
from tests.support.outputs import (
    BEAMS,
    HOSTILE_NAMES,
    SPACING,
    SPAN,
    Beam,
    global_id,
    make_study,
    with_results,
    write_model,
)

VERSIONS = ("2.1", "3.0")
MONDAY, TUESDAY = datetime(2025, 3, 3, tzinfo=UTC), datetime(2025, 3, 4, tzinfo=UTC)
MENDED = [Beam(beam.name, 0.5) for beam in BEAMS]
THEIRS = "0b7f3c52-1111-4222-8333-444455556666"
THEIR_VIEW = "0b7f3c52-aaaa-4222-8333-444455556666"
THEIR_MARKUP = f"""<Markup><Topic Guid="{THEIRS.upper()}" TopicType="Clash" TopicStatus="Active">
<ReferenceLink>urn:example:1</ReferenceLink><Title>Duct through a beam</Title><Labels>HVAC</Labels>
<CreationDate>2025-01-02T03:04:05Z</CreationDate><CreationAuthor>coordinator</CreationAuthor>
<DocumentReference><ReferencedDocument>../note.txt</ReferencedDocument></DocumentReference></Topic>
<Viewpoints Guid="{THEIR_VIEW}"><Viewpoint>v.bcfv</Viewpoint><Snapshot>s.png</Snapshot></Viewpoints></Markup>"""
XYZ = "<X>1</X><Y>0</Y><Z>0</Z>"
THEIR_VIEWPOINT = f"""<VisualizationInfo Guid="{THEIR_VIEW}"><Components><ViewSetupHints SpacesVisible="true"/>
<Visibility DefaultVisibility="true"/><Coloring><Color Color="FF0000"><Component IfcGuid="{global_id(0)}"/></Color>
</Coloring></Components><OrthogonalCamera><CameraViewPoint>{XYZ}</CameraViewPoint>
<CameraDirection>{XYZ}</CameraDirection><CameraUpVector><X>0</X><Y>0</Y><Z>1</Z></CameraUpVector>
<ViewToWorldScale>5</ViewToWorldScale></OrthogonalCamera><Bitmap><Bitmap>PNG</Bitmap><Reference>b.png</Reference>
<Location>{XYZ}</Location><Normal>{XYZ}</Normal><Up>{XYZ}</Up><Height>1</Height></Bitmap></VisualizationInfo>"""


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return write_model(tmp_path_factory.mktemp("model") / "row.ifc")


@pytest.fixture(scope="module")
def discussed(files):
    """The first run's archive after people have assigned its topics, commented and added a topic of their own."""
    entries = unzipped(bcf_bytes(make_study(), files, now=MONDAY))
    comment = f'<Comment Guid="{THEIR_VIEW}"><Date>2025-03-03T10:00:00</Date><Author>designer</Author>'
    for name in [name for name in entries if name.endswith("markup.bcf")]:
        text = entries[name].decode().replace("<Description>", "<AssignedTo>designer</AssignedTo><Description>")
        entries[name] = text.replace("</Topic>", f"</Topic>{comment}<Comment>On it.</Comment></Comment>").encode()
    theirs = {"markup.bcf": THEIR_MARKUP, "v.bcfv": THEIR_VIEWPOINT, "s.png": "picture", "b.png": "bitmap"}
    return entries | {f"{THEIRS.upper()}/{name}": text.encode() for name, text in theirs.items()} | {"note.txt": b"hi"}


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def reread(tmp_path, content):
    path = tmp_path / "issues.bcf"
    path.write_bytes(content)
    return read_bcf(path)


def overload(archive):
    (topic,) = [topic for topic in archive.topics if "overloaded" in topic.labels]
    return topic


def assert_valid(content, version):
    if "KANTAVA_BCF_XSD" not in os.environ:
        pytest.skip("KANTAVA_BCF_XSD is not set")
    folder = Path(os.environ["KANTAVA_BCF_XSD"]) / version
    kinds = {"bcf.version": "version", "markup.bcf": "markup", ".bcfv": "visinfo", ".bcfp": "project"}
    if version == "3.0":
        kinds |= {"extensions.xml": "extensions", "documents.xml": "documents"}
    for suffix, xsd in kinds.items():
        schema = etree.XMLSchema(file=str(folder / f"{xsd}.xsd"))
        for name, text in unzipped(content).items():
            if name.endswith(suffix):
                schema.assertValid(etree.fromstring(text))


@pytest.mark.parametrize("version", VERSIONS)
def test_the_schemas_hold(files, version):
    study = make_study([Beam(name, None) for name in HOSTILE_NAMES], joint_utilisation=1.2)
    assert_valid(bcf_bytes(study, files, version=version), version)


@pytest.mark.parametrize("version", VERSIONS)
def test_bcf_client_finds_one_topic_for_each_cause(tmp_path, files, version):
    path = tmp_path / "issues.bcf"
    path.write_bytes(bcf_bytes(make_study(), files, version=version))
    with load(path) as opened:
        found = {
            handler.topic.title: next(iter(handler.viewpoints.values())).get_selected_guids()
            for handler in opened.topics.values()
        }
    assert found == {
        "Lateral-torsional buckling fails in 2 IPE300 beams": [global_id(1), global_id(3)],
        "Unverified: B3": [global_id(2)],
    }


@pytest.mark.parametrize("version", VERSIONS)
def test_the_camera_frames_the_member_at_map_coordinates(tmp_path, files, version):
    origin = np.array([25_496_000.0, 6_673_000.0, 12.0])
    study = make_study([Beam("B1", 0.5), Beam("B2", 1.5)], origin)
    (viewpoint,) = overload(reread(tmp_path, bcf_bytes(study, files, version=version))).viewpoints
    camera = viewpoint.view.find("PerspectiveCamera")
    eye, forward, up = (np.array([float(part.text) for part in vector]) for vector in camera[:3])
    rays = origin + np.array([(0, SPACING, 0), (SPAN, SPACING, 0)]) - eye
    half = math.tan(math.radians(float(camera.findtext("FieldOfView")) / 2))
    half *= float(camera.findtext("AspectRatio") or 1)
    across = rays @ np.cross(forward, up) / (rays @ forward) / half
    assert (rays @ forward > 0).all()
    assert np.abs(across).max() < 1
    assert np.ptp(across) > 1
    red, green, _ = Image.open(io.BytesIO(viewpoint.snapshot)).getpixel((400, 300))
    assert red > 2 * green


def test_many_causes_are_not_a_flood(tmp_path, files):
    study = make_study([Beam(f"B{n}", 1.1, f"section {n}") for n in range(40)])
    topics = reread(tmp_path, bcf_bytes(study, files)).topics
    assert len(topics) == 15
    assert set().union(*(topic.viewpoints[0].selection for topic in topics)) == {global_id(n) for n in range(40)}


def test_an_error_without_elements_still_gets_a_snapshot(files):
    finding = {"kind": "unstable", "severity": "error", "elements": [], "message": "The frame sways."}
    study = replace(with_results(make_study(MENDED), findings=[finding]), finding_elements=((),))
    assert sum(name.endswith("/snapshot.png") for name in unzipped(bcf_bytes(study, files))) == 1


def test_guids_outlast_a_change_of_load_and_bytes_repeat(tmp_path, files):
    first = bcf_bytes(make_study(), files, now=MONDAY)
    heavier = bcf_bytes(make_study([Beam(beam.name, 2.0) for beam in BEAMS]), files)
    assert first == bcf_bytes(make_study(), files, now=MONDAY)
    assert overload(reread(tmp_path, first)).guid == overload(reread(tmp_path, heavier)).guid


@pytest.mark.parametrize("version", VERSIONS)
def test_a_topic_is_closed_and_reopened_with_its_discussion(tmp_path, files, discussed, version):
    archive, statuses = reread(tmp_path, zipped(discussed)), []
    for beams in (BEAMS, MENDED, MENDED, BEAMS):
        content = bcf_bytes(make_study(beams), files, version=version, previous=archive, now=TUESDAY)
        archive = reread(tmp_path, content)
        statuses.append(overload(archive).status)
    topic = overload(archive)
    assert statuses == ["Open", "Closed", "Closed", "ReOpened"]
    assert [comment.author for comment in topic.comments] == ["designer", "Kantava", "Kantava"]
    assert (topic.assigned_to, topic.creation_date) == ("designer", MONDAY.isoformat())
    assert_valid(content, version)


def test_other_peoples_topics_pass_through_both_versions(tmp_path, files, discussed):
    archive, written = reread(tmp_path, zipped(discussed)), {}
    for version in ("3.0", "2.1"):
        written[version] = bcf_bytes(make_study(MENDED), files, version=version, previous=archive)
        archive = reread(tmp_path, written[version])
    (topic,) = [topic for topic in archive.topics if topic.guid == THEIRS]
    assert (topic.status, topic.labels, topic.links) == ("Active", ("HVAC",), ("urn:example:1",))
    assert (topic.viewpoints[0].snapshot, topic.bitmaps) == (b"picture", {"b.png": b"bitmap"})
    assert [(document.name, document.content) for document in topic.documents] == [("note.txt", b"hi")]
    original = etree.fromstring(THEIR_VIEWPOINT, etree.XMLParser(remove_blank_text=True))
    assert etree.tostring(topic.viewpoints[0].view) == etree.tostring(original)
    for version, content in written.items():
        assert_valid(content, version)


def test_a_larger_section_that_still_fails_continues_the_topic(tmp_path, files, discussed):
    previous = reread(tmp_path, zipped(discussed))
    study = make_study([replace(beam, section="IPE330") for beam in BEAMS])
    topic = overload(reread(tmp_path, bcf_bytes(study, files, previous=previous)))
    assert (topic.guid, topic.status, topic.assigned_to) == (overload(previous).guid, "Open", "designer")
    assert "IPE330" in topic.title


def test_topics_on_another_model_are_not_closed(tmp_path, files, discussed):
    other = {
        name: text.replace(b"row.ifc", b"annex.ifc").replace(global_id(-1).encode(), global_id(77).encode())
        for name, text in discussed.items()
    }
    content = bcf_bytes(make_study(MENDED), files, previous=reread(tmp_path, zipped(other)))
    assert overload(reread(tmp_path, content)).status == "Open"


VERSION_FILE = {"bcf.version": b'<Version VersionId="2.1"/>'}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"plain text", "not a readable zip"),
        (zipped({"a.txt": b""}), "no bcf.version"),
        (zipped({"bcf.version": b'<Version VersionId="1.0"/>'}), "version is 1.0"),
        (zipped(VERSION_FILE | {"t/markup.bcf": b"<Markup>"}), "t/markup.bcf is not well-formed"),
        (zipped(VERSION_FILE | {"t/markup.bcf": b'<Markup><Topic Guid="../x"/></Markup>'}), "valid Guid"),
        (
            zipped(VERSION_FILE | {"t/markup.bcf": b'<!DOCTYPE m [<!ENTITY a "b">]><Markup>&a;</Markup>'}),
            "document type",
        ),
        (zipped(VERSION_FILE | {"large.bin": bytes(5000)}), "unpacks to more than"),
    ],
    ids=["text", "no version", "old version", "bad xml", "bad guid", "entities", "too large"],
)
def test_a_broken_file_is_an_input_error(tmp_path, monkeypatch, content, message):
    monkeypatch.setattr(package, "MOST_BYTES", 4000)
    with pytest.raises(InputError, match=f"issues.bcf: .*{message}"):
        reread(tmp_path, content)


def test_a_missing_file_is_an_input_error(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_bcf(tmp_path / "gone.bcf")


def damaged(content, chance):
    place, length = chance.randrange(len(content)), chance.randrange(1, 6)
    return content[:place] + chance.choice([b"", b"x", b" ", chance.randbytes(length)]) + content[place + length :]


def test_damage_is_refused_or_merged_but_never_crashes(tmp_path, files, discussed):
    chance, study, outcomes = random.Random(8), make_study(MENDED), set()
    small = {name: text[:40] if name.endswith(".png") else text for name, text in discussed.items() if text}
    for attempt in range(300):
        name = chance.choice(sorted(small))
        content = (
            zipped(small | {name: damaged(small[name], chance)}) if attempt % 3 else damaged(zipped(small), chance)
        )
        try:
            previous = reread(tmp_path, content)
        except InputError:
            outcomes.add("refused")
        else:
            reread(tmp_path, bcf_bytes(study, files, version=chance.choice(VERSIONS), previous=previous))
            outcomes.add("merged")
    assert outcomes == {"refused", "merged"}
