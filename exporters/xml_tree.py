"""Building XML in which any text is safe."""

from collections.abc import Iterable
from typing import TypeAlias

from lxml import etree

from exporters.wording import printable

Node: TypeAlias = etree._Element
XS = "http://www.w3.org/2001/XMLSchema"


def child(parent: Node, tag: str, text: str | None = None, /, **attributes: str | None) -> Node:
    """Appends an element. Attributes that are None are left out."""
    given = {name: printable(value) for name, value in attributes.items() if value is not None}
    node = etree.SubElement(parent, tag, given)
    node.text = None if text is None else printable(text)
    return node


def one_of(parent: Node, values: Iterable[str], base: str = "xs:string") -> None:
    """Appends XML Schema's restriction to these values."""
    restriction = child(parent, f"{{{XS}}}restriction", base=base)
    for value in values:
        child(restriction, f"{{{XS}}}enumeration", value=value)


def xml_bytes(root: Node) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)
