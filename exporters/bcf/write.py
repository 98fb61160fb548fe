"""Writing an archive in either version, with every element in its schema's order."""

from collections.abc import Iterable

from lxml import etree

from exporters.archive import zipped
from exporters.bcf.topic import CLOSED, OPEN, REOPENED, Archive, Comment, Document, Topic, Version
from exporters.bcf.viewpoint import view_in
from exporters.xml_tree import XS, Node, child, one_of, xml_bytes

_JPEG = b"\xff\xd8"


def archive_bytes(archive: Archive, version: Version) -> bytes:
    header = etree.Element("Version", VersionId=version)
    if version == "2.1":
        child(header, "DetailedVersion", version)
    entries = {"bcf.version": xml_bytes(header), "project.bcfp": _project(archive, version)}
    entries |= _extensions(archive.topics, version)
    for topic in archive.topics:
        entries[f"{topic.guid}/"] = b""
        entries |= {f"{topic.guid}/{name}": content for name, content in _folder(topic, version).items()}
    stored = {doc.guid: doc for topic in archive.topics for doc in topic.documents if doc.url is None}
    return zipped(entries | _library(stored.values(), version) if stored else entries)


def _project(archive: Archive, version: Version) -> bytes:
    root = etree.Element("ProjectExtension" if version == "2.1" else "ProjectInfo")
    _texts(child(root, "Project", ProjectId=archive.project_id), Name=archive.project_name)
    if version == "2.1":
        child(root, "ExtensionSchema", "extensions.xsd")
    return xml_bytes(root)


def _extensions(topics: tuple[Topic, ...], version: Version) -> dict[str, bytes]:
    """The values that a viewer offers in its lists: Kantava's own and all that are in use."""
    lists: dict[tuple[str, str, str], list[str | None]] = {
        ("TopicType", "TopicTypes", "TopicType"): ["Error", "Warning", *(topic.type for topic in topics)],
        ("TopicStatus", "TopicStatuses", "TopicStatus"): [OPEN, REOPENED, CLOSED, *(topic.status for topic in topics)],
        ("Priority", "Priorities", "Priority"): ["High", "Normal", "Low", *(topic.priority for topic in topics)],
        ("TopicLabel", "TopicLabels", "TopicLabel"): [label for topic in topics for label in topic.labels],
        ("Stage", "Stages", "Stage"): [topic.stage for topic in topics],
    }
    used = {names: values for names, given in lists.items() if (values := list(dict.fromkeys(filter(None, given))))}
    if version == "3.0":
        root = etree.Element("Extensions")
        for (_, plural, singular), values in used.items():
            _each(child(root, plural), singular, values)
        return {"extensions.xml": xml_bytes(root)}
    root = etree.Element(f"{{{XS}}}schema", nsmap={"xs": XS})
    redefine = child(root, f"{{{XS}}}redefine", schemaLocation="markup.xsd")
    for (name, _, _), values in used.items():
        one_of(child(redefine, f"{{{XS}}}simpleType", name=name), values, base=name)
    return {"extensions.xsd": xml_bytes(root)}


def _folder(topic: Topic, version: Version) -> dict[str, bytes]:
    markup = etree.Element("Markup")
    _header(markup, topic, version)
    node = _topic(markup, topic, version)
    old = version == "2.1"
    comments = markup if old or not topic.comments else child(node, "Comments")
    for comment in topic.comments:
        _comment(comments, comment, version)
    viewpoints = markup if old or not topic.viewpoints else child(node, "Viewpoints")
    files = dict(topic.bitmaps)
    for place, viewpoint in enumerate(topic.viewpoints):
        entry = child(viewpoints, "Viewpoints" if old else "ViewPoint", Guid=viewpoint.guid)
        suffix = f"-{viewpoint.guid}" if place else ""
        if (view := view_in(viewpoint, version)) is not None:
            name = f"viewpoint{suffix}.bcfv"
            files[name] = xml_bytes(view)
            child(entry, "Viewpoint", name)
        if viewpoint.snapshot:
            name = f"snapshot{suffix}.{'jpg' if viewpoint.snapshot.startswith(_JPEG) else 'png'}"
            files[name] = viewpoint.snapshot
            child(entry, "Snapshot", name)
    return files | {"markup.bcf": xml_bytes(markup)}


def _header(markup: Node, topic: Topic, version: Version) -> None:
    if not topic.files:
        return
    parent = _group(child(markup, "Header"), "Files", version)
    for model in topic.files:
        node = child(parent, "File", IfcProject=model.project)
        node.set("isExternal" if version == "2.1" else "IsExternal", "true")
        _texts(node, Filename=model.name, Date=model.date, Reference=model.reference)


def _topic(markup: Node, topic: Topic, version: Version) -> Node:
    server_id = topic.server_id if version == "3.0" else None
    kind = {"TopicType": topic.type, "TopicStatus": topic.status}
    node = child(markup, "Topic", Guid=topic.guid, ServerAssignedId=server_id, **kind)
    if topic.links:
        _each(_group(node, "ReferenceLinks", version), "ReferenceLink", topic.links)
    _texts(node, Title=topic.title, Priority=topic.priority)
    if topic.labels:
        _each(_group(node, "Labels", version), "Labels" if version == "2.1" else "Label", topic.labels)
    _texts(node, CreationDate=topic.creation_date, CreationAuthor=topic.creation_author)
    _texts(node, ModifiedDate=topic.modified_date, ModifiedAuthor=topic.modified_author, DueDate=topic.due_date)
    _texts(node, AssignedTo=topic.assigned_to, Stage=topic.stage, Description=topic.description)
    if topic.documents:
        references = _group(node, "DocumentReferences", version)
        for document in topic.documents:
            _reference(references, document, version)
    if topic.related:
        related = _group(node, "RelatedTopics", version)
        for guid in topic.related:
            child(related, "RelatedTopic", Guid=guid)
    return node


def _comment(parent: Node, comment: Comment, version: Version) -> None:
    node = child(parent, "Comment", Guid=comment.guid)
    _texts(node, Date=comment.date, Author=comment.author)
    if comment.text or version == "2.1":
        child(node, "Comment", comment.text)
    if comment.viewpoint:
        child(node, "Viewpoint", Guid=comment.viewpoint)
    _texts(node, ModifiedDate=comment.modified_date, ModifiedAuthor=comment.modified_author)


def _reference(parent: Node, document: Document, version: Version) -> None:
    node = child(parent, "DocumentReference", Guid=document.guid)
    if version == "2.1":
        node.set("isExternal", "true" if document.url else "false")
        _texts(node, ReferencedDocument=document.url or f"../{_stored_name(document, version)}")
    else:
        _texts(node, DocumentGuid=None if document.url else document.guid, Url=document.url)
    _texts(node, Description=document.description)


def _library(documents: Iterable[Document], version: Version) -> dict[str, bytes]:
    root = etree.Element("DocumentInfo")
    listing = child(root, "Documents")
    entries = {}
    for document in documents:
        _texts(child(listing, "Document", Guid=document.guid), Filename=document.name)
        entries[_stored_name(document, version)] = document.content
    return entries if version == "2.1" else entries | {"documents.xml": xml_bytes(root)}


def _stored_name(document: Document, version: Version) -> str:
    return f"documents/{document.guid}/{document.name}" if version == "2.1" else f"documents/{document.guid}"


def _group(parent: Node, tag: str, version: Version) -> Node:
    """Version 3.0 wraps each list in an element of its own."""
    return parent if version == "2.1" else child(parent, tag)


def _texts(parent: Node, **texts: str | None) -> None:
    for tag, text in texts.items():
        if text:
            child(parent, tag, text)


def _each(parent: Node, tag: str, texts: Iterable[str]) -> None:
    for text in texts:
        child(parent, tag, text)
