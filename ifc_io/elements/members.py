"""Beams, columns and braces."""

from dataclasses import replace

import numpy as np

from analysis.model.building import Member, Segment, Size
from analysis.model.material import Material
from ifc_io.elements import words
from ifc_io.elements.materials import member_material
from ifc_io.elements.panels import UPRIGHT
from ifc_io.elements.parts import as_other, ignored_because
from ifc_io.elements.reading import Reading
from ifc_io.elements.section_names import contradicted, section_names
from ifc_io.geometry.bodies import Placed
from ifc_io.geometry.vectors import UP
from ifc_io.measure.box import natural_box
from ifc_io.measure.linear import Linear, as_linear, as_linear_along
from ifc_io.measure.notches import deepest_notch, notches_of
from ifc_io.measure.runs import fullness, sides
from ifc_io.measure.segments import openings_of, segments_of
from ifc_io.products import Product

_STUBBY = 2.0
"""A body less than this many times longer than wide does not show its own axis."""
_DEEPEST_NOTCH = 0.1
"""As a share of the section's area."""
_COVER = 0.04
"""A shallower recess in concrete does not reach the bars."""
_SIZE_TOLERANCE = 0.08


def read_linear(product: Product, placed: Placed) -> Reading:
    if reason := ignored_because(product, placed):
        return Reading(ignored=reason)
    linear = _measured(product, placed)
    material = member_material(product, linear.longest.outline)
    names = section_names(product) if material.kind == "steel" else ()
    if _is_offcut(placed, linear):
        stump = as_member(product, placed, linear, material, names)
        return replace(
            stump, gap="Its cuts leave only a stump, and may be exported the wrong way round.", remarks=("cut",)
        )
    return as_other(product, placed, linear, material) or as_member(product, placed, linear, material, names)


def _measured(product: Product, placed: Placed) -> Linear:
    """A stubby solid column stands upright, and a stubby beam follows its modelling line."""
    linear = as_linear(placed.body)
    outline = linear.longest.outline
    if linear.length > _STUBBY * sides(outline).max() or fullness(outline) < 0.5:
        return linear
    direction = product.axis()
    if direction is None and product.family == "IfcColumn":
        direction = UP
    if direction is None:
        return linear
    axes = natural_box(placed.body).axes
    nearest = int(np.argmax(np.abs(axes @ (direction @ placed.matrix[:3, :3]))))
    return as_linear_along(placed.body, axes[nearest]) if nearest else linear


def as_member(product: Product, placed: Placed, linear: Linear, material: Material, names: tuple[str, ...]) -> Reading:
    runs = linear.runs
    joined = material.kind == "concrete" and product.reader.joins_concrete and _is_cut_by_others(linear, placed)
    if joined:
        runs = (replace(runs[0], outline=max((s for _, s in runs[0].stations), key=lambda s: s.area), stations=()),)
    segments = segments_of(runs, placed.matrix, names)
    openings = tuple(opening for run in runs for opening in openings_of(run, placed.matrix))
    gap = None
    if not linear.regular:
        gap = "Its shape is too irregular to be measured as a member, so its section is only an estimate."
    elif material.kind == "steel" and deepest_notch(runs[0]) > _DEEPEST_NOTCH:
        gap = "A notch between its ends cuts into the section, and the weakened section is not checked."
    elif words.RUNWAY.search(product.words):
        gap = "It is named as a crane runway. Crane loads are not generated, and EN 1993-6 is not covered."
    remarks = [("name", contradicted(names, segments[0])), ("joined", joined)]
    notches = notches_of(runs[0], placed.matrix, _COVER if material.kind == "concrete" else 0.0)
    member = Member(product.index, material, segments, openings=openings, notches=notches)
    size = size_of(segments, linear.volume)
    return Reading(material, size, member, gap=gap, remarks=tuple(key for key, applies in remarks if applies))


def _is_cut_by_others(linear: Linear, placed: Placed) -> bool:
    """Revit takes from a concrete beam what it shares with slabs, pads and columns. The beam is its fullest section."""
    run = linear.runs[0]
    if not run.stations or abs(run.axes[0] @ placed.up) > UPRIGHT:
        return False
    areas = np.array([section.area for _, section in run.stations])
    even = np.diff([x for x, _ in run.stations])[np.abs(np.diff(areas)) < 1e-6].sum()
    broken = even > 0.9 * run.length or len(placed.body.solids) > 1
    return bool(broken and linear.volume > 0.7 * areas.max() * run.length)


def size_of(segments: tuple[Segment, ...], volume: float) -> Size:
    """The section's own area, unless the member varies or is cut so much that the mean differs."""
    length = sum(segment.length for segment in segments)
    section = max(segments, key=lambda segment: segment.length).section
    plain = len(segments[0].profile) == 1 and abs(section.A * length - volume) < _SIZE_TOLERANCE * volume
    return Size(section.name, section.A if plain else volume / length, length)


def _is_offcut(placed: Placed, linear: Linear) -> bool:
    """Whether the cuts leave only a stump of a long solid, as when Revit exports a cut the wrong way round."""
    if placed.body.uncut is None:
        return False
    whole = float(np.ptp(placed.body.uncut.vertices, axis=0).max())
    return whole > 1 and linear.length < whole / 4
