"""Writes a design as IFC, in one of the many ways in which modellers and exporters detail the same building."""

from dataclasses import dataclass
from pathlib import Path
from random import Random

import numpy as np

from analysis.model.arrays import Floats
from samples import solids
from samples.builder import SQUARE, Model, member_axes
from tests.generated.design import Design, Piece, Sheet

UP = np.array([0.0, 0.0, 1.0])
PLATE, LAP, CORBEL = 0.01, 0.1, 0.25
"""A plate's thickness, how far it laps a member, and how far a corbel stands out."""


@dataclass(frozen=True)
class Detailing:
    """The default is the plain model: steel runs from node to node, and nothing but the members is drawn."""

    habits: str = "tekla"
    body: str = "extrusion"
    unit: str = "mm"
    turn_deg: float = 0.0
    origin: tuple[float, float, float] = (0.0, 0.0, 0.0)
    gap: float | None = None
    """Between a beam's end and the face of what carries it."""
    brace_gap: float = 0.0
    cleat: float = 0.0
    """Between a purlin and what it lies on."""
    plates: bool = False
    """Whether fin plates, gussets, cleats, base plates and bearing pads were exported."""
    footings: bool = False
    grout: float = 0.0
    secondary_class: str = "IfcMember"
    unit_class: str = "IfcSlab"
    grating_class: str = "IfcSlab"
    corbel_class: str | None = None
    """None for a corbel in its column's body."""
    marks: bool = False
    """Whether members are named by bare marks, which say nothing of their use."""

    @classmethod
    def drawn(cls, rng: Random) -> "Detailing":
        return cls(
            habits=rng.choice(("tekla", "revit")),
            body=rng.choice(("extrusion", "extrusion", "brep")),
            unit=rng.choice(("mm", "m")),
            turn_deg=rng.choice((0.0, 90.0, round(rng.uniform(0, 360), 1), round(rng.uniform(0, 360), 1))),
            origin=rng.choice(((0.0, 0.0, 0.0), (310.0, -120.0, 14.5))),
            gap=rng.choice((0.0, 0.01, 0.02, 0.03)),
            brace_gap=rng.choice((0.02, 0.08, 0.15, 0.25)),
            cleat=rng.choice((0.0, 0.01, 0.04, 0.08)),
            plates=rng.random() < 0.5,
            footings=rng.random() < 0.5,
            grout=rng.choice((0.0, 0.03, 0.05)),
            secondary_class=rng.choice(("IfcMember", "IfcBeam")),
            unit_class=rng.choice(("IfcSlab", "IfcBeam")),
            grating_class=rng.choice(("IfcSlab", "IfcPlate", "IfcBuildingElementProxy")),
            corbel_class=rng.choice((None, None, "IfcBeam", "IfcDiscreteAccessory")),
            marks=rng.random() < 0.5,
        )


def write(design: Design, detailing: Detailing, path: Path) -> dict[str, int]:
    """Writes the model and its project file, and returns the STEP id of each piece."""
    writer = _Writer(design, detailing)
    for piece in design.pieces.values():
        writer.add_piece(piece)
    for sheet in design.sheets:
        writer.add_sheet(sheet)
    writer.model.save(path)
    path.with_suffix(".toml").write_text(design.site.project_file(), encoding="utf-8")
    return {name: element.id() for name, element in writer.elements.items()}


def _centre_line(piece: Piece) -> tuple[Floats, Floats, Floats]:
    axes = member_axes(piece.start, piece.end, piece.up)
    shift = {"top": -0.5, "centre": 0.0, "bottom": 0.5}[piece.level] * piece.size.section.h * axes[2]
    return piece.start + shift, piece.end + shift, axes


def _face(carrier: Piece, point: Floats, way: Floats) -> tuple[float, Floats]:
    """How far from a point a ray leaves the box round a carrier's section, and the normal of that face."""
    origin, _, axes = _centre_line(carrier)
    exits = []
    for axis, size in ((axes[1], carrier.size.section.b), (axes[2], carrier.size.section.h)):
        if abs(axis @ way) > 0.02:
            normal = axis * np.sign(axis @ way)
            exits.append(((size / 2 - (point - origin) @ normal) / (normal @ way), normal))
    return min(exits, key=lambda found: found[0])


def _faces_web(carrier: Piece, normal: Floats) -> bool:
    return carrier.size.section.shape == "I" and abs(normal @ _centre_line(carrier)[2][1]) > 0.5


class _Writer:
    def __init__(self, design: Design, detailing: Detailing) -> None:
        self.design, self.how, self.elements = design, detailing, {}
        place = {"unit": detailing.unit, "origin": detailing.origin, "turn_deg": detailing.turn_deg}
        self.model = Model("Generated", detailing.habits, **place)

    def add_sheet(self, sheet: Sheet) -> None:
        ifc_class = {"slab": "IfcSlab", "wall": "IfcWall", "grating": self.how.grating_class}[sheet.kind]
        material = "S235JR" if sheet.kind == "grating" else "C30/37"
        self.model.plate(sheet.name, sheet.corners, sheet.thickness, material, ifc_class)

    def add_piece(self, piece: Piece) -> None:
        how, (start, end, axes) = self.how, _centre_line(piece)
        if piece.kind == "purlin":
            start, end = self._on_cleats(piece, start, end, axes)
        if piece.under_slab and how.gap is not None:
            end = end - piece.under_slab * UP
        if piece.kind == "column" and start[2] == 0:
            self._add_base(piece, start, axes)
        start, start_cut = self._stopped(piece, piece.ends[0], start, axes[0], axes)
        end, end_cut = self._stopped(piece, piece.ends[1], end, -axes[0], axes)
        if piece.kind == "rafter" and not piece.ends[1]:
            end_cut = (piece.end, axes[0] * (1, 1, 0))
        classes = {"column": "IfcColumn", "unit": how.unit_class}
        classes |= dict.fromkeys(("web", "brace", "purlin"), how.secondary_class)
        name = f"P{len(self.elements) + 1}" if how.marks else piece.name
        shape = {"up": axes[2], "body": how.body, "start_cut": start_cut, "end_cut": end_cut}
        ifc_class, (section, material, cage) = classes.get(piece.kind, "IfcBeam"), piece.size
        self.elements[piece.name] = self.model.member(ifc_class, name, start, end, section, material, **shape)
        if cage:
            self._add_cage(piece, start, piece.end if piece.under_slab else end, axes)
        if piece.haunch:
            self._add_haunch(piece, axes)

    def _stopped(self, piece: Piece, carriers: tuple[str, ...], node: Floats, way: Floats, axes: Floats):
        """An end, and the plane that it is cut to. Precast beams are always drawn as they are built."""
        how, precast = self.how, piece.kind == "precast beam"
        if not carriers or (how.gap is None and not precast):
            return node, None
        faces = [(*_face(self.design.pieces[name], node, way), name) for name in carriers]
        reach, normal, carrier = max(faces, key=lambda face: face[0])
        face = node + reach * way
        if precast:
            self._add_corbel(piece, self.design.pieces[carrier], face, way, axes)
            return face + max(how.gap or 0.0, 0.01) * way, None
        if piece.kind in ("web", "column") or piece.haunch:
            return face, (face, -normal)
        end = face + (how.brace_gap if piece.kind == "brace" else how.gap) * way
        if how.plates:
            half = (0.6 if piece.kind == "brace" else 0.3) * piece.size.section.h * axes[2]
            beside = (piece.size.section.tw + PLATE) / 2 * axes[1] * (piece.size.section.shape == "I")
            root = node if _faces_web(self.design.pieces[carrier], normal) else face
            corners = np.array([root - half, end + LAP * way - half, end + LAP * way + half, root + half]) + beside
            self.model.plate("PLATE", corners, PLATE)
        return end, (end, -normal) if piece.kind == "rafter" else None

    def _on_cleats(self, piece: Piece, start: Floats, end: Floats, axes: Floats) -> tuple[Floats, Floats]:
        how, section = self.how, piece.size.section
        if how.plates and how.cleat:
            for point, way in ((piece.start, axes[0]), (piece.end, -axes[0])):
                foot = point + (section.b + PLATE) / 2 * axes[1]
                along, high = 0.08 * way, (how.cleat + 0.8 * section.h) * axes[2]
                self.model.plate("CLEAT", [foot, foot + along, foot + along + high, foot + high], PLATE)
        play = (how.gap or 0.0) / 2 * axes[0]
        return start + how.cleat * axes[2] + play, end + how.cleat * axes[2] - play

    def _add_base(self, piece: Piece, foot: Floats, axes: Floats) -> None:
        section, under = piece.size.section, 0.0
        if self.how.plates and not piece.size.cage:
            under, rim = 0.025, piece.base_plate
            across, deep = (section.b / 2 + rim) * axes[1], (section.h / 2 + rim) * axes[2]
            self.model.plate("BASE PLATE", [foot + i * across + j * deep - under / 2 * UP for i, j in SQUARE], under)
        if self.how.footings:
            self.model.pad("FOOTING", foot - (under + self.how.grout) * UP, 3.0, 0.9)

    def _add_haunch(self, piece: Piece, axes: Floats) -> None:
        """A web and a flange plate under the rafter, from the column's face."""
        section = piece.size.section
        soffit = piece.start - section.h * axes[2]
        corner = soffit + _face(self.design.pieces[piece.ends[0][0]], soffit, axes[0])[0] * axes[0]
        heel, toe, half = corner - 0.8 * section.h * UP, soffit + piece.haunch * axes[0], section.b / 2 * axes[1]
        self.model.plate("HAUNCH", [corner, heel, toe], section.tw)
        self.model.plate("HAUNCH", [heel - half, toe - half, toe + half, heel + half], section.tf)

    def _add_corbel(self, beam: Piece, column: Piece, face: Floats, way: Floats, axes: Floats) -> None:
        pad = 0.01 if self.how.gap else 0.0
        top = face - (beam.size.section.h / 2 + pad) * UP
        width = min(beam.size.section.b, column.size.section.b)
        side = np.array([top, top - 0.4 * UP, top + CORBEL * way - 0.2 * UP, top + CORBEL * way])
        if pad and self.how.plates:
            middle = top + CORBEL / 2 * way + pad / 2 * UP
            corners = [middle + 0.07 * i * way + 0.4 * width * j * axes[1] for i, j in SQUARE]
            self.model.plate("BEARING PAD", corners, pad, "Neoprene", "IfcDiscreteAccessory")
        if self.how.corbel_class:
            self.model.plate("CORBEL", side, width, column.size.material, self.how.corbel_class)
            return
        origin, _, own = _centre_line(column)
        half = width / 2 * np.cross(way, UP)
        shape = self.elements[column.name].Representation.Representations[0]
        if shape.RepresentationType == "MappedRepresentation":
            shape = shape.Items[0].MappingSource.MappedRepresentation
        corbel = solids.brep(self.model, [[(side + shift - origin) @ own.T] for shift in (-half, half)])
        shape.Items, shape.RepresentationType = (*shape.Items, corbel), "SolidModel"

    def _add_cage(self, piece: Piece, start: Floats, end: Floats, axes: Floats) -> None:
        cage, length, cover = piece.size.cage, float(np.linalg.norm(end - start)), 0.03
        for diameter in sorted({bar[2] for bar in cage.bars}):
            offsets = [y * axes[1] + z * axes[2] for y, z, d in cage.bars if d == diameter]
            path = [start + offsets[0] + x * axes[0] for x in (cover, length - cover)]
            self.model.rebars("BAR", path, [offset - offsets[0] for offset in offsets], diameter)
        section = piece.size.section
        across, deep = (section.b / 2 - cover) * axes[1], (section.h / 2 - cover) * axes[2]
        link = [start + 0.05 * axes[0] + i * across + j * deep for i, j in (*SQUARE, SQUARE[0])]
        self.model.rebars("LINK", link, [x * axes[0] for x in np.arange(0, length - 0.08, cage.spacing)], cage.link)
