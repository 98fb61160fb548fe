"""Bolted joints for a gabled hall, in parts as Tekla exports them: plates, bolt groups and assemblies, and no welds."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.section import Section
from analysis.sections import named
from samples.builder import SQUARE, Model
from samples.gable_hall import SIDES, GableHall
from samples.step_file import Entity

X, Y, Z = np.eye(3)
GAUGE = 0.1
BOLT_TIP = 1.5
"""In diameters: how far a bolt reaches past the plates."""


@dataclass(frozen=True)
class Bolting:
    """The thickness of a joint's plate and the diameter of its bolts."""

    plate: float
    bolt: float


@dataclass(frozen=True)
class PortalJoints:
    """A foot on two anchors, a haunched knee with a flush end plate, and a ridge with partial-depth plates."""

    foot: Bolting = Bolting(0.015, 0.024)
    knee: Bolting = Bolting(0.015, 0.020)
    ridge: Bolting = Bolting(0.008, 0.016)
    haunch_depth: float = 0.3
    haunch_length: float = 1.5
    stiffener: float = 0.012


def add_portal(model: Model, hall: GableHall, frame: int, joints: PortalJoints) -> None:
    """Both columns and both rafters of a frame, each an assembly with its plates, and the bolts between them."""
    for side in SIDES:
        column, rafter = _add_members(model, hall, frame, side, joints)
        foot = add_foot(model, hall.on_column(frame, side, 0), named(hall.column), joints.foot)
        on_column, on_rafter = add_knee(model, hall, frame, side, joints)
        model.assembly("COLUMN", [column, foot, *on_column])
        model.assembly("RAFTER", [rafter, *on_rafter, _add_ridge_plate(model, hall, frame, side, joints.ridge)])
    start = hall.on_rafter(frame, 1, 1) - joints.ridge.plate * X
    _add_bolts(model, start, X, (-0.05, 0.05), joints.ridge.bolt, 2 * joints.ridge.plate)


def _add_members(model: Model, hall: GableHall, frame: int, side: int, joints: PortalJoints) -> tuple[Entity, Entity]:
    """The column is cut to the roof's slope, and the rafter fitted between its two end plates."""
    number, out = 2 * frame + (side > 0) + 1, side * X
    knee, apex = (hall.on_rafter(frame, side, share) for share in (0, 1))
    roof = (knee + named(hall.rafter).h / 2 * hall.roof_normal(side), hall.roof_normal(side))
    lower = (knee - (named(hall.column).h / 2 + joints.knee.plate) * out, out)
    upper = (apex + joints.ridge.plate * out, -out)
    return (
        model.member("IfcColumn", f"C{number}", knee * (1, 1, 0), knee, hall.column, up=out, end_cut=roof),
        model.member("IfcBeam", f"R{number}", knee, apex, hall.rafter, start_cut=lower, end_cut=upper),
    )


def add_foot(model: Model, foot: Floats, column: Section, size: Bolting, embedment: float = 0.6) -> Entity:
    """A base plate under the point `foot`, with an anchor on each side of the web."""
    half = np.array([column.h / 2 + 0.02, column.b / 2 + 0.02])
    corners = [foot + x * half[0] * X + y * half[1] * Y - size.plate / 2 * Z for x, y in SQUARE]
    model.bolts([foot + way * 0.06 * Y for way in SIDES], -Z, size.bolt, size.plate + embedment, "ANCHOR-8.8")
    return model.plate("BASE PLATE", corners, size.plate)


def add_knee(
    model: Model, hall: GableHall, frame: int, side: int, joints: PortalJoints
) -> tuple[list[Entity], list[Entity]]:
    """The column's cap and stiffeners, and the rafter's end plate and haunch."""
    column, rafter, size = named(hall.column), named(hall.rafter), joints.knee
    inward = -side * X
    slope, half = inward + np.tan(hall.pitch) * Z, rafter.h / 2 / np.cos(hall.pitch)
    knee = hall.on_rafter(frame, side, 0)
    face = knee + (column.h / 2 + size.plate) * slope
    corner, heel = face - half * Z, face - (half + joints.haunch_depth) * Z
    toe = corner + joints.haunch_length * np.cos(hall.pitch) * slope
    back = -size.plate / 2 * inward
    on_rafter = [
        _add_strip(model, "END PLATE", face + half * Z + back, heel - 0.03 * Z + back, rafter.b, size.plate),
        model.plate("HAUNCH WEB", [corner, heel, toe], 0.01),
        _add_strip(model, "HAUNCH FLANGE", heel, toe, rafter.b, 0.015),
    ]
    rows = (half - 0.085, half - 0.175, 0.085 - half - joints.haunch_depth)
    _add_bolts(model, face, -inward, rows, size.bolt, size.plate + column.tf)
    top = knee + (half + joints.stiffener / 2 / np.cos(hall.pitch)) * Z
    on_column = [
        _add_strip(model, "CAP", top - column.h / 2 * slope, top + column.h / 2 * slope, column.b, joints.stiffener)
    ]
    level, clear = knee + (heel - knee) @ Z * Z, (column.h / 2 - column.tf) * inward
    for way in SIDES:
        middle = level + way * (column.b + column.tw) / 4 * Y
        width = (column.b - column.tw) / 2
        on_column.append(_add_strip(model, "STIFFENER", middle - clear, middle + clear, width, joints.stiffener))
    return on_column, on_rafter


def _add_ridge_plate(model: Model, hall: GableHall, frame: int, side: int, size: Bolting) -> Entity:
    middle = hall.on_rafter(frame, side, 1) + side * size.plate / 2 * X
    return _add_strip(model, "RIDGE PLATE", middle - 0.1 * Z, middle + 0.1 * Z, named(hall.rafter).b, size.plate)


def _add_strip(model: Model, name: str, start: Floats, end: Floats, width: float, thickness: float) -> Entity:
    """A rectangular plate across the frame's plane."""
    half = width / 2 * Y
    return model.plate(name, [start - half, end - half, end + half, start + half], thickness)


def _add_bolts(model: Model, at: Floats, way: Floats, rows: tuple[float, ...], diameter: float, grip: float) -> None:
    heads = [at + row * Z + side * GAUGE / 2 * Y for row in rows for side in SIDES]
    model.bolts(heads, way, diameter, grip + BOLT_TIP * diameter)
