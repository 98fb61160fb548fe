"""Windows and doors that are modelled part by part, as Tekla's timber users do."""

from ifc_io.context.scene import Revisions, Scene
from ifc_io.elements.parts import WINDOW_PART
from ifc_io.elements.reading import Reading

_DEEPEST_SASH_M = 0.15
"""Deeper timber in a window's assembly may be its lintel."""


def window_parts(scene: Scene) -> Revisions:
    """Slim timber in the same assembly as a sash or a latch is part of the same window."""
    assemblies = [(product.reader.number, product.assembly) for product in scene.products]
    windows = {key for key, reading in zip(assemblies, scene.readings, strict=True) if reading.ignored == WINDOW_PART}
    for member in scene.members("timber"):
        key, section = assemblies[member.element], member.segments[0].section
        if key[1] is not None and key in windows and max(section.h, section.b) < _DEEPEST_SASH_M:
            yield member.element, Reading(member.material, ignored=WINDOW_PART)
