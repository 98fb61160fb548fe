"""Viewpoints as XML, and their translation between the versions."""

import copy
import math
from collections.abc import Sequence

from lxml import etree

from exporters.bcf.topic import Version, Viewpoint
from exporters.camera import ASPECT_RATIO, FIELD_OF_VIEW_DEG, Camera
from exporters.xml_tree import Node, child

_FIELD_LIMITS_DEG = (45.0, 60.0)
"""What the schema of 2.1 allows."""
_DECIMALS = 6
"""A micrometre, or a microradian."""


def view_of(camera: Camera, global_ids: Sequence[str], colour: str) -> Node:
    """A view of version 2.1 with these elements selected and coloured, and everything visible."""
    view = etree.Element("VisualizationInfo")
    components = child(view, "Components")
    if global_ids:
        _list(child(components, "Selection"), global_ids)
    child(components, "Visibility", DefaultVisibility="true")
    if global_ids:
        _list(child(child(components, "Coloring"), "Color", Color=colour), global_ids)
    lens = child(view, "PerspectiveCamera")
    vectors = {"CameraViewPoint": camera.eye, "CameraDirection": camera.axes[2], "CameraUpVector": camera.axes[1]}
    for tag, vector in vectors.items():
        node = child(lens, tag)
        for axis, value in zip("XYZ", vector, strict=True):
            child(node, axis, f"{value:.{_DECIMALS}f}")
    child(lens, "FieldOfView", f"{FIELD_OF_VIEW_DEG:g}")
    return view


def view_in(viewpoint: Viewpoint, version: Version) -> Node | None:
    """The view as `version` writes it. None if there is none, or if it lacks the camera that 3.0 demands."""
    if viewpoint.view is None:
        return None
    view = copy.deepcopy(viewpoint.view)
    view.set("Guid", viewpoint.guid)
    if viewpoint.version == version:
        return view
    if version == "2.1":
        _downgrade(view)
        return view
    cameras = view.findall("OrthogonalCamera") + view.findall("PerspectiveCamera")
    if not cameras:
        return None
    for spare in cameras[:-1]:
        view.remove(spare)
    _upgrade(view, cameras[-1])
    return view


def _list(parent: Node, global_ids: Sequence[str]) -> None:
    for global_id in global_ids:
        child(parent, "Component", IfcGuid=global_id)


def _upgrade(view: Node, camera: Node) -> None:
    for field in camera.findall("FieldOfView"):
        field.text = f"{_rescaled(field.text, 1 / ASPECT_RATIO):.4f}"
    child(camera, "AspectRatio", f"{ASPECT_RATIO:.{_DECIMALS}f}")
    for components in view.findall("Components"):
        for hints in components.findall("ViewSetupHints"):
            _visibility(components).insert(0, hints)
    for colour in view.findall("Components/Coloring/Color"):
        members = list(colour)
        child(colour, "Components").extend(members)
    _remove([node for node in view.findall(".//Component/*") if not (node.text or "").strip()])
    if bitmaps := view.findall("Bitmap"):
        child(view, "Bitmaps").extend(bitmaps)
    for form in view.findall("Bitmaps/Bitmap/Bitmap"):
        form.tag, form.text = "Format", (form.text or "").lower()


def _downgrade(view: Node) -> None:
    for camera in view.findall("PerspectiveCamera"):
        for field in camera.findall("FieldOfView"):
            wide = _rescaled(field.text, _positive(camera.findtext("AspectRatio"), ASPECT_RATIO))
            field.text = f"{min(max(wide, _FIELD_LIMITS_DEG[0]), _FIELD_LIMITS_DEG[1]):.4f}"
    for components in view.findall("Components"):
        for hints in _visibility(components).findall("ViewSetupHints"):
            components.insert(0, hints)
    for colour in view.findall("Components/Coloring/Color"):
        colour.set("Color", colour.get("Color", "").upper())
        colour.extend(colour.findall("Components/Component"))
    for bitmap in view.findall("Bitmaps/Bitmap"):
        view.append(bitmap)
    for form in view.findall("Bitmap/Format"):
        form.tag, form.text = "Bitmap", (form.text or "").upper()
    _remove(view.findall("*/AspectRatio") + view.findall(".//Color/Components") + view.findall("Bitmaps"))
    lists = [node for tag in ("Selection", "Exceptions", "Coloring", "Lines") for node in view.iter(tag)]
    _remove([node for node in lists if len(node) == 0])


def _visibility(components: Node) -> Node:
    """The element that 2.1 demands; without one, everything is visible."""
    visibility = components.find("Visibility")
    if visibility is None:
        visibility = child(components, "Visibility", DefaultVisibility="true")
        components.extend(components.findall("Coloring"))
    return visibility


def _remove(nodes: list[Node]) -> None:
    for node in nodes:
        if (parent := node.getparent()) is not None:
            parent.remove(node)


def _rescaled(degrees: str | None, ratio: float) -> float:
    """The field of view in the other direction: 2.1 gives the horizontal one and 3.0 the vertical."""
    half = math.radians(_positive(degrees, FIELD_OF_VIEW_DEG) / 2)
    return 2 * math.degrees(math.atan(abs(math.tan(half)) * ratio))


def _positive(text: str | None, default: float) -> float:
    try:
        value = float(text or "")
    except ValueError:
        return default
    return value if 0 < value < math.inf else default
