"""Reading a BCF file that has been through other people's tools."""

import posixpath
import re
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

from exporters.bcf.package import Package, open_package
from exporters.bcf.topic import IFC_GUID, OPEN, Archive, Comment, Document, ModelFile, Topic, Version, Viewpoint
from exporters.identifiers import stable_uuid
from exporters.xml_tree import Node

_VERSIONS: dict[str | None, Version] = {"2.1": "2.1", "3.0": "3.0"}
_GUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_FILE_NAME = re.compile(r"\w[\w .()-]*")
_UNKNOWN_DATE = "1970-01-01T00:00:00+00:00"
_UNKNOWN_AUTHOR = "unknown"


def read_bcf(path: Path) -> Archive:
    """Raises an InputError for whatever is not a whole BCF file of version 2.1 or 3.0."""
    package = open_package(Path(path))
    header = package.xml("bcf.version")
    if header is None:
        raise package.error("it has no bcf.version")
    version = _VERSIONS.get(header.get("VersionId"))
    if version is None:
        raise package.error(f"its version is {header.get('VersionId')}")
    library = package.xml("documents.xml")
    names = {_guid(node): _text(node, "Filename") for node in _all(library, "Documents/Document")}
    folders = [name.removesuffix("/markup.bcf") for name in package.entries if name.endswith("/markup.bcf")]
    topics = {topic.guid: topic for topic in (_topic(package, folder, version, names) for folder in folders)}
    if len(topics) < len(folders):
        raise package.error("two of its topics have the same Guid")
    project = next(_all(package.xml("project.bcfp"), "Project"), None)
    if project is None:
        return Archive(None, None, tuple(topics.values()))
    return Archive(_attribute(project, "ProjectId"), _text(project, "Name"), tuple(topics.values()))


def date_time(text: str | None) -> str | None:
    """The text as an xs:dateTime, or None if it is no date."""
    try:
        return datetime.fromisoformat((text or "").strip()).isoformat()
    except ValueError:
        return None


def _topic(package: Package, folder: str, version: Version, documents: dict[str | None, str | None]) -> Topic:
    markup = package.xml(f"{folder}/markup.bcf")
    node = next(_all(markup, "Topic"), None)
    if node is None or (guid := _guid(node)) is None:
        raise package.error(f"{folder}/markup.bcf has no topic with a valid Guid")
    listed = _all(markup, "Viewpoints", "Topic/Viewpoints/ViewPoint")
    viewpoints = tuple(_viewpoint(package, folder, entry, version, (guid, n)) for n, entry in enumerate(listed))
    images = [name for viewpoint in viewpoints for name in _texts(viewpoint.view, ".//Bitmap/Reference")]
    references = enumerate(_all(node, ".//DocumentReference"))
    comments = enumerate(_all(markup, "Comment", "Topic/Comments/Comment"))
    return Topic(
        guid=guid,
        type=_attribute(node, "TopicType") or "Issue",
        status=_attribute(node, "TopicStatus") or OPEN,
        title=_text(node, "Title") or "Untitled",
        creation_date=date_time(_text(node, "CreationDate")) or _UNKNOWN_DATE,
        creation_author=_text(node, "CreationAuthor") or _UNKNOWN_AUTHOR,
        description=_text(node, "Description"),
        priority=_text(node, "Priority"),
        modified_date=date_time(_text(node, "ModifiedDate")),
        modified_author=_text(node, "ModifiedAuthor"),
        due_date=date_time(_text(node, "DueDate")),
        assigned_to=_text(node, "AssignedTo"),
        stage=_text(node, "Stage"),
        server_id=_attribute(node, "ServerAssignedId"),
        labels=_texts(node, "Labels", "Labels/Label"),
        links=_texts(node, ".//ReferenceLink"),
        related=tuple(filter(None, map(_guid, _all(node, ".//RelatedTopic")))),
        files=tuple(map(_model_file, _all(markup, "Header//File"))),
        comments=tuple(_comment(entry, (guid, n)) for n, entry in comments),
        viewpoints=viewpoints,
        documents=tuple(filter(None, (_document(package, folder, e, documents, (guid, n)) for n, e in references))),
        bitmaps={n: image for n in images if _FILE_NAME.fullmatch(n) and (image := package.get(f"{folder}/{n}"))},
    )


def _model_file(node: Node) -> ModelFile:
    project = node.get("IfcProject", "")
    known = project if IFC_GUID.fullmatch(project) else None
    return ModelFile(_text(node, "Filename"), date_time(_text(node, "Date")), known, _text(node, "Reference"))


def _comment(node: Node, place: tuple[str, int]) -> Comment:
    return Comment(
        guid=_guid(node) or str(stable_uuid("comment", place)),
        date=date_time(_text(node, "Date")) or _UNKNOWN_DATE,
        author=_text(node, "Author") or _UNKNOWN_AUTHOR,
        text=_text(node, "Comment") or "",
        viewpoint=next(map(_guid, _all(node, "Viewpoint")), None),
        modified_date=date_time(_text(node, "ModifiedDate")),
        modified_author=_text(node, "ModifiedAuthor"),
    )


def _viewpoint(package: Package, folder: str, node: Node, version: Version, place: tuple[str, int]) -> Viewpoint:
    view, snapshot = _text(node, "Viewpoint"), _text(node, "Snapshot")
    return Viewpoint(
        guid=_guid(node) or str(stable_uuid("view", place)),
        view=package.xml(f"{folder}/{view}") if view else None,
        version=version,
        snapshot=package.get(f"{folder}/{snapshot}") if snapshot else None,
    )


def _document(
    package: Package, folder: str, node: Node, names: dict[str | None, str | None], place: tuple[str, int]
) -> Document | None:
    guid, description = _guid(node) or str(stable_uuid("document", place)), _text(node, "Description")
    if stored := _text(node, "DocumentGuid"):
        name, content = names.get(stored.lower()), package.get(f"documents/{stored}")
    else:
        name = _text(node, "ReferencedDocument") or _text(node, "Url")
        content = package.get(posixpath.normpath(f"{folder}/{name}")) or package.get(name or "")
        if name and content is None:
            return Document(guid, description, url=name)
    if content is None:
        return None
    name = posixpath.basename(name or "")
    return Document(guid, description, name=name if _FILE_NAME.fullmatch(name) else guid, content=content)


def _all(node: Node | None, *paths: str) -> Iterator[Node]:
    if node is not None:
        for path in paths:
            yield from node.findall(path)


def _texts(node: Node | None, *paths: str) -> tuple[str, ...]:
    return tuple(text for found in _all(node, *paths) if (text := (found.text or "").strip()))


def _text(node: Node, tag: str) -> str | None:
    return next(iter(_texts(node, tag)), None)


def _attribute(node: Node, name: str) -> str | None:
    return node.get(name, "").strip() or None


def _guid(node: Node) -> str | None:
    guid = node.get("Guid", "").strip().lower()
    return guid if _GUID.fullmatch(guid) else None
