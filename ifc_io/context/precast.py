"""Precast beams and columns, which are told from cast ones by how they are detailed, and the seats of beams."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely

from analysis.frame.geometry import LEVEL_MAX_DEG, cos_deg
from analysis.model.building import Member, Panel, Seat
from ifc_io.context.corbels import concrete_columns, is_level, ledge_under, levels_at, plan_of, shaft_of
from ifc_io.context.scene import Revisions, Scene
from ifc_io.elements.materials import stated_precast
from ifc_io.elements.panels import is_named_hollow_core
from ifc_io.elements.reading import Reading
from ifc_io.tolerances import BEARING_GAP_M, CONTACT_M

_REACH_M = 0.9
"""A beam on a corbel lies no farther from the column."""
_THINNEST_UNIT_M = 0.12
"""A thinner plank is the formwork of a slab that is cast with its beams."""
_ACROSS_DEG = 45.0
"""Units at a wider angle to a beam span onto it."""


def precast_members(scene: Scene) -> Revisions:
    """A beam is precast if it is seated, or carries floor units. So is a column that seats one and has no cast beam."""
    columns = {column.element: column for column in concrete_columns(scene)}
    beams_at: dict[int, list[int]] = defaultdict(list)
    cast: set[int] = set()
    seating: set[int] = set()
    for beam in filter(is_level, scene.members()):
        index, concrete = beam.element, beam.material.kind == "concrete"
        if not concrete and not columns:
            continue
        near = [columns[other] for other in scene.near(index, _REACH_M) if other in columns]
        stated = (beam.material.precast or stated_precast(scene.products[index])) if concrete else None
        fused = concrete and not stated and _is_cast_with_a_slab(scene, beam)
        in_situ = fused or stated is False
        units = concrete and not in_situ and _carries_units(scene, beam)
        seats = _seats(scene, beam, near, fused=fused, precast=bool(stated or units))
        if concrete and not stated and len(seats) == 1 and _is_cantilever(scene, beam, columns[seats[0].column]):
            seats = ()
        reading = scene.readings[index].with_member(seats=seats) if seats else scene.readings[index]
        if concrete and (stated or units or len(seats) > in_situ):
            seating.update(seat.column for seat in seats)
            reading = _as_precast(reading, beam, assumed=not stated)
        elif concrete and in_situ:
            cast.add(index)
        for other in scene.near(index, CONTACT_M):
            beams_at[other].append(index)
        yield index, reading
    for index, column in columns.items():
        stated = column.material.precast or stated_precast(scene.products[index])
        if stated or (index in seating and cast.isdisjoint(beams_at[index])):
            yield index, _as_precast(scene.readings[index], column, assumed=not stated)


def _as_precast(reading: Reading, member: Member, *, assumed: bool) -> Reading:
    material = replace(member.material, precast=True)
    remarks = (*reading.remarks, "precast") if assumed else reading.remarks
    return replace(reading.with_member(material=material), material=material, remarks=remarks)


def _seats(scene: Scene, beam: Member, columns: list[Member], *, fused: bool, precast: bool) -> tuple[Seat, ...]:
    """Any beam sits on a corbel. A concrete one also sits on a head or a hidden corbel, if a joint shows it apart.

    Under a beam that is `fused` with its slab, a block with no joint round it is a haunch.
    """
    concrete, plan = beam.material.kind == "concrete", plan_of(scene.vertices(beam.element))
    level = float(scene.bounds[beam.element, :, 2].mean())
    sure: list[Seat] = []
    on_heads: list[Seat] = []
    for column in columns:
        ledge, shaft = ledge_under(scene, beam, column), shaft_of(column, level)
        clear = CONTACT_M < plan.distance(shaft) < BEARING_GAP_M
        if ledge and ledge.on_corbel:
            if not fused or clear or ledge.gap > CONTACT_M:
                sure.append(Seat(column.element, ledge.contact))
        elif ledge and concrete and not fused:
            jointed = _is_jointed(scene, beam, shaft, ledge.gap)
            (sure if jointed else on_heads).append(Seat(column.element, ledge.contact))
        elif clear and concrete and not fused and column.segments[0].start[2] < level < column.segments[0].end[2]:
            ends = (beam.segments[0].start, beam.segments[-1].end)
            end = min(ends, key=lambda point: shaft.distance(shapely.Point(point)))
            if shaft.distance(shapely.Point(end)) < BEARING_GAP_M:
                sure.append(Seat(column.element, end))
    return (*sure, *(on_heads if sure or precast else ()))


def _is_cantilever(scene: Scene, beam: Member, column: Member) -> bool:
    """Whether nothing but one column holds a beam, which must then be cast into it.

    A corbel with an open joint is a seat all the same: that beam lacks its other support.
    """
    plan, shaft = plan_of(scene.vertices(beam.element)), shaft_of(column, beam.segments[0].start[2])
    ledge = ledge_under(scene, beam, column)
    if ledge and ledge.on_corbel and max(ledge.gap, plan.distance(shaft)) > CONTACT_M:
        return False
    root = shaft.buffer(BEARING_GAP_M)
    for other in _touching(scene, beam.element):
        if root.intersects(plan_of(scene.vertices(other))):
            continue
        girder = scene.readings[other].member is not None
        if any(_is_prop(scene, each, beam) for each in (other, *(_touching(scene, other) if girder else ()))):
            return False
    return True


def _touching(scene: Scene, index: int) -> list[int]:
    """The elements at a member, with the columns whose corbels are."""
    plan, near = plan_of(scene.vertices(index)), scene.near(index, _REACH_M)
    close = {i for i in scene.near(index, BEARING_GAP_M) if plan.distance(plan_of(scene.vertices(i))) < BEARING_GAP_M}
    return [i for i in near if i in close or ((m := scene.readings[i].member) and close.intersection(m.corbels))]


def _is_prop(scene: Scene, index: int, beam: Member) -> bool:
    """A column, a strut or a bearing wall that comes up to a beam from below."""
    reading = scene.readings[index]
    upright = reading.member is not None and not is_level(reading.member)
    wall = any(panel.kind == "wall" and panel.load_bearing for panel in reading.panels)
    return (upright or wall) and bool(scene.bounds[index, 0, 2] < scene.bounds[beam.element, 0, 2] - BEARING_GAP_M)


def _is_jointed(scene: Scene, beam: Member, head: shapely.Geometry, gap: float) -> bool:
    """Whether a beam on a head has a pad's gap under it, or an open joint to the next beam there, and touches none."""
    own = plan_of(scene.vertices(beam.element)).intersection(head)
    others = (m for other in scene.near(beam.element, BEARING_GAP_M) if (m := scene.readings[other].member))
    beams = (m.element for m in others if m.material.kind == "concrete" and is_level(m))
    plans = (plan_of(scene.vertices(other)).intersection(head) for other in beams)
    joints = [own.distance(plan) for plan in plans if plan.area]
    return all(joint > CONTACT_M for joint in joints) and (gap > CONTACT_M or any(j < BEARING_GAP_M for j in joints))


def _floors_at(scene: Scene, beam: Member) -> list[Panel]:
    """The concrete slabs that lie on a beam, on its ledges or against it."""
    plan, found = plan_of(scene.vertices(beam.element)), []
    for other in scene.near(beam.element, BEARING_GAP_M):
        slabs = [p for p in scene.readings[other].panels if p.load_bearing and p.axes[2, 2] > cos_deg(LEVEL_MAX_DEG)]
        above = scene.bounds[other, 1, 2] > scene.bounds[beam.element, :, 2].mean()
        if (
            slabs
            and above
            and scene.is_of(other, "concrete")
            and plan.distance(plan_of(scene.vertices(other))) < CONTACT_M
        ):
            found += slabs
    return found


def _is_cast_with_a_slab(scene: Scene, beam: Member) -> bool:
    """Whether the floor at a beam is a slab in one piece, with no units under it, that lies in the beam's depth."""
    slabs = _floors_at(scene, beam)
    if any(slab.span is not None or is_named_hollow_core(scene.products[slab.element]) for slab in slabs):
        return False
    return any(slab.origin[2] < levels_at(beam, slab.origin)[1] for slab in slabs)


def _carries_units(scene: Scene, beam: Member) -> bool:
    """Two or more floor units that span onto it, or a floor that is named hollow-core and drawn in one piece."""
    slabs, along = _floors_at(scene, beam), beam.segments[0].axes[0]
    if any(slab.span is None and is_named_hollow_core(scene.products[slab.element]) for slab in slabs):
        return True
    spans = [slab.span for slab in slabs if slab.span is not None and slab.thickness >= _THINNEST_UNIT_M]
    return bool((np.abs(np.reshape(spans, (-1, 3)) @ along) < cos_deg(_ACROSS_DEG)).sum() > 1)
