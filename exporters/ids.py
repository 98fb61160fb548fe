"""An Information Delivery Specification (IDS 1.0) to which a pipeline can hold an annotated model."""

from collections.abc import Sequence

from lxml import etree

from exporters.properties import PROPERTIES, PSET_NAME
from exporters.xml_tree import XS, Node, child, one_of, xml_bytes

_IDS = "http://standards.buildingsmart.org/IDS"
_SCHEMAS = "IFC2X3 IFC4 IFC4X3_ADD2"
_MEMBERS = [f"{name}{case}" for name in ("IFCBEAM", "IFCCOLUMN", "IFCMEMBER") for case in ("", "STANDARDCASE")]


def ids_bytes() -> bytes:
    root = etree.Element(f"{{{_IDS}}}ids", nsmap={None: _IDS, "xs": XS})  # type: ignore[dict-item]
    _ids(_ids(root, "info"), "title", "Structural verification by Kantava")
    specifications = _ids(root, "specifications")

    _, required = _specification(specifications, "Every member carries a verdict", members=True)
    for name, kind in PROPERTIES.items():
        cardinality = "required" if kind.required else "optional"
        _property(required, name, kind.allowed, cardinality=cardinality, instructions=kind.meaning)

    applies, required = _specification(specifications, "A pass has its grounds")
    _property(applies, "Status", ["pass"])
    limit = _ids(_property(required, "Utilisation"), "value")
    child(child(limit, f"{{{XS}}}restriction", base="xs:double"), f"{{{XS}}}maxInclusive", value="1")
    for name in ("GoverningCheck", "Clause"):
        _property(required, name)

    for title, status in (("Nothing fails", "fail"), ("Nothing is unverified", "unverified")):
        applies, required = _specification(specifications, title)
        _property(applies, "Status")
        others = [other for other in PROPERTIES["Status"].allowed if other != status]
        _property(required, "Status", others)
        _property(required, "JointStatus", others, cardinality="optional")
    return xml_bytes(root)


def _ids(parent: Node, tag: str, text: str | None = None, /, **attributes: str) -> Node:
    return child(parent, f"{{{_IDS}}}{tag}", text, **attributes)


def _specification(parent: Node, name: str, members: bool = False) -> tuple[Node, Node]:
    """The applicability and the requirements of a new specification."""
    node = _ids(parent, "specification", name=name, ifcVersion=_SCHEMAS)
    applicability = _ids(node, "applicability", minOccurs="0", maxOccurs="unbounded")
    if members:
        one_of(_ids(_ids(applicability, "entity"), "name"), _MEMBERS)
    return applicability, _ids(node, "requirements")


def _property(parent: Node, name: str, values: Sequence[str] = (), **attributes: str) -> Node:
    node = _ids(parent, "property", dataType=PROPERTIES[name].measure.upper(), **attributes)
    _ids(_ids(node, "propertySet"), "simpleValue", PSET_NAME)
    _ids(_ids(node, "baseName"), "simpleValue", name)
    if values:
        one_of(_ids(node, "value"), values)
    return node
