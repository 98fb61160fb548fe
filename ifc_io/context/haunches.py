"""Haunches that are modelled as a cutting, or as a web plate and a flange plate, under an I section."""

from dataclasses import dataclass, replace

import numpy as np

from analysis.model.building import Member, Segment
from analysis.model.section import Section
from analysis.sections import i_section
from analysis.sections.tapers import haunched
from ifc_io.context.plate_girders import WELDED_SHARE, strip_of, welded_along
from ifc_io.context.scene import Revisions, Scene
from ifc_io.elements.reading import Reading
from ifc_io.geometry.meshes import polygons_of
from ifc_io.geometry.solids import Body
from ifc_io.geometry.vectors import matrix_of
from ifc_io.measure.segments import FLANGE_RATIO, flange_of
from ifc_io.tolerances import CONTACT_M, STEP_M

_SHORTEST_M, _SHALLOWEST_SHARE = 0.2, 0.15
"""A shorter wedge, or one that adds less than this share of the member's depth, is a gusset or a stiffener."""
_OFF_CENTRE_M = 0.005
"""A haunch's web lies in the plane of the member's, within half a web's thickness."""
_TIP_SHARE = 0.05
"""Over this share of its length from the tip, a wedge has under half its depth. A bracket of even depth has not."""
_CUT_WIDTH_RATIO = 3.0
"""A wedge that is no wider than this many webs has no flange, and adds too little to count."""


@dataclass(frozen=True)
class _Haunch:
    """It grows from nothing at `tip` to `depth` at `root`, both along the member, on the `side` (±1) of its z axis."""

    parts: tuple[int, ...]
    side: int
    tip: float
    root: float
    depth: float
    width: float
    flange: float
    web: float


def haunches(scene: Scene) -> Revisions:
    found: dict[int, list[_Haunch]] = {}
    for index in filter(lambda index: _may_be_haunch(scene, index), range(len(scene.products))):
        hosts = (member for other in scene.near(index, CONTACT_M) if (member := scene.readings[other].member))
        fits = [
            (host.element, haunch)
            for host in filter(_is_plain_i, hosts)
            if (haunch := _haunch(scene, index, host.segments[0]))
            and not any(_overlap(haunch, other) for other in found.get(host.element, ()))
        ]
        if fits:
            # In a knee the wedge lies against the column too. It belongs to the member that it runs further along.
            element, longest = max(fits, key=lambda fit: abs(fit[1].root - fit[1].tip))
            found.setdefault(element, []).append(longest)
    for index, own in found.items():
        reading = scene.readings[index]
        if reading.member:
            parts = tuple(part for haunch in own for part in haunch.parts)
            yield index, reading.with_member(segments=(_haunched(reading.member.segments[0], own),), parts=parts)
            for part in parts:
                old = scene.readings[part]
                yield part, Reading(old.material, old.size, panels=old.panels, remarks=("built-up",))


def _may_be_haunch(scene: Scene, index: int) -> bool:
    reading = scene.readings[index]
    if not scene.is_of(index, "steel") or scene.products[index].placed is None:
        return False
    if reading.member:
        return len(reading.member.segments[0].profile) > 1 or reading.unverified is not None
    return bool(np.ptp(scene.bounds[index], axis=0).max() > _SHORTEST_M)


def _is_plain_i(member: Member) -> bool:
    return len(member.segments) == len(member.segments[0].profile) == 1 and member.segments[0].section.shape == "I"


def _overlap(a: _Haunch, b: _Haunch) -> bool:
    return min(max(a.tip, a.root), max(b.tip, b.root)) > max(min(a.tip, a.root), min(b.tip, b.root))


def _haunch(scene: Scene, index: int, host: Segment) -> _Haunch | None:
    """A wedge in the plane of the web, lying along a flange, with a flange of its own."""
    section = host.section
    x, y, z = ((scene.vertices(index) - host.start) @ host.axes.T).T
    side = 1 if z.mean() > 0 else -1
    out = side * z - abs(section.outline.bounds[2 + side])
    touching = x[out < CONTACT_M]
    outside = out.max() > _SHALLOWEST_SHARE * section.h and out.min() > -section.tf - CONTACT_M
    welded = len(touching) and np.ptp(touching) >= WELDED_SHARE * np.ptp(x)
    if not (outside and welded and np.ptp(x) > section.h / 2) or abs(y.min() + y.max()) / 2 > _OFF_CENTRE_M:
        return None
    root = float(x[np.argmax(out)])
    tip = float(x[np.argmax(np.abs(x - root))])
    if out[np.abs(x - tip) < _TIP_SHARE * np.ptp(x)].max() > out.max() / 2 or not 0 < tip < host.length:
        return None
    parts = (index, *_flange_plates(scene, index))
    axes = matrix_of(host.start, host.axes)
    body = Body(tuple(s for part in parts if (placed := scene.products[part].placed) for s in placed.solids_in(axes)))
    cut = next(iter(polygons_of(body.cut((tip + 2 * root) / 3))), None)
    if cut is None or cut.bounds[2] - cut.bounds[0] < _CUT_WIDTH_RATIO * section.tw:
        return None
    width, flange = flange_of(cut, side)
    web = (cut.area - width * flange) / max(cut.bounds[3] - cut.bounds[1] - flange, STEP_M)
    depth = float(out.max()) + (flange if len(parts) > 1 else 0)
    flanged = web > 0 and width > FLANGE_RATIO * section.tw
    return _Haunch(parts, side, tip, root, depth, width, flange, web) if flanged else None


def _flange_plates(scene: Scene, index: int) -> list[int]:
    web = strip_of(scene, index)
    if web is None:
        return []
    others = ((other, strip_of(scene, other)) for other in scene.near(index, CONTACT_M))
    return [other for other, strip in others if strip and welded_along(replace(web, direction=strip.direction), strip)]


def _haunched(segment: Segment, own: list[_Haunch]) -> Segment:
    """The member's own flange, which then divides the web, adds no strength. That is on the safe side."""
    plain, length = segment.section, segment.length
    stations = {0.0: (plain, 0.0), length: (plain, 0.0)}
    for haunch in own:
        towards = 1 if haunch.root > haunch.tip else -1
        end = length if towards > 0 else 0.0
        root = end if (end - haunch.root) * towards < plain.h + haunch.depth else haunch.root
        depth = haunch.depth * min(1.0, (root - haunch.tip) / (haunch.root - haunch.tip))
        stations[haunch.tip] = (plain, 0.0)
        stations[root] = _deepened(plain, haunch, depth)
        if root != end:
            stations[root + towards * STEP_M] = (plain, 0.0)
    ordered = sorted(stations.items())
    profile = tuple((x, section) for x, (section, _) in ordered)
    return replace(segment, profile=profile, drift=tuple(drift for _, (_, drift) in ordered))


def _deepened(plain: Section, haunch: _Haunch, depth: float) -> tuple[Section, float]:
    """The section, and the z of its centroid from the plain section's."""
    own = (plain.b2, plain.tf2) if haunch.side > 0 else (plain.b, plain.tf)
    (b, tf), (b2, tf2) = (own, (haunch.width, haunch.flange))[:: -haunch.side]
    web = round(min(plain.tw, haunch.web), 4)
    section = haunched(i_section(round(plain.h + depth, 4), b, web, tf, plain.r, b2=b2, tf2=tf2), round(depth, 4))
    far_face = 2 - haunch.side
    return section, plain.outline.bounds[far_face] - section.outline.bounds[far_face]
