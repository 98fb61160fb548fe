"""Building XML in which any text is safe."""

from typing import TypeAlias

from lxml import etree

from exporters.wording import printable

Node: TypeAlias = etree._Element


def child(parent: Node, tag: str, text: str | None = None, /, **attributes: str | None) -> Node:
    """Appends an element. Attributes that are None are left out."""
    given = {name: printable(value) for name, value in attributes.items() if value is not None}
    node = etree.SubElement(parent, tag, given)
    node.text = None if text is None else printable(text)
    return node


def xml_bytes(root: Node) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)
