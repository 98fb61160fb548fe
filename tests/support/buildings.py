"""Buildings made by hand, for tests that need no IFC file.

`member`, `slab`, `wall`, `pad` and `fitting` give named pieces; `building` numbers them in the order given.
"""

import math
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import shapely

from analysis.materials import material_named
from analysis.model.building import Building, Element, Footing, Member, Mesh, Panel, Segment
from analysis.sections import i_section, rhs

STEEL = material_named("S355")
CONCRETE = material_named("C30/37")
IPE200 = i_section(0.2, 0.1, 0.0056, 0.0085, 0.012, name="IPE200")
IPE400 = i_section(0.4, 0.18, 0.0086, 0.0135, 0.021, name="IPE400")
HEB200 = i_section(0.2, 0.2, 0.009, 0.015, 0.018, name="HEB200")
SHS100 = rhs(0.1, 0.1, 0.005)
X, Y, Z = np.eye(3)


def segment(start, end, section, up=None):
    """The section's depth lies towards `up`: by default upwards, or along x in an upright member."""
    start, end = np.array(start, float), np.array(end, float)
    x = (end - start) / np.linalg.norm(end - start)
    y = np.cross((X if abs(x[2]) > 0.999 else Z) if up is None else up, x)
    y /= np.linalg.norm(y)
    return Segment(start, end, np.array([x, y, np.cross(x, y)]), ((0.0, section),))


def member(name, *points, section=IPE400, material=STEEL, up=None):
    """A member through two or more points."""
    segments = tuple(segment(a, b, section, up) for a, b in pairwise(points))
    ifc_class = "IfcColumn" if abs(segments[0].axes[0, 2]) > 0.999 else "IfcBeam"
    return name, ifc_class, Member(0, material, segments)


def slab(name, low, high, top, thickness=0.2, span=None):
    """A concrete slab between two corners in plan."""
    origin = np.array([0, 0, top - thickness / 2])
    outline = shapely.box(*low, *high)
    return name, "IfcSlab", Panel(0, "slab", origin, np.eye(3), outline, thickness, 25e3 * thickness, span=span)


def wall(name, start, end, bottom, top, thickness=0.2, load_bearing=True):
    """A concrete wall between two points in plan."""
    length = math.dist(start, end)
    along = np.array([end[0] - start[0], end[1] - start[1], 0]) / length
    axes = np.array([along, Z, np.cross(along, Z)])
    outline = shapely.box(0, 0, length, top - bottom)
    origin = np.array([*start, bottom], float)
    return name, "IfcWall", Panel(0, "wall", origin, axes, outline, thickness, 25e3 * thickness, load_bearing)


def pad(name, x, y, top=0.0, side=1.2, depth=0.4):
    plan = shapely.box(x - side / 2, y - side / 2, x + side / 2, y + side / 2)
    return name, "IfcFooting", Footing(0, "pad", plan, top, top - depth)


def fitting(name, low, high):
    """A small part that is no member: a box between two corners."""
    corners = np.array(list(product(*zip(low, high, strict=True))), float)
    return name, "IfcMember", Mesh(corners, np.zeros((0, 3), np.intp))


def building(*pieces):
    elements, numbered, ignored = [], [], []
    for i, (name, ifc_class, piece) in enumerate(pieces):
        mesh = piece if isinstance(piece, Mesh) else None
        elements.append(Element(0, i + 1, f"{i:022d}", ifc_class, name, getattr(piece, "material", CONCRETE), mesh))
        if mesh is None:
            numbered.append(replace(piece, element=i))
        else:
            ignored.append((i, "It is a fitting."))
    members, panels, footings = (tuple(p for p in numbered if isinstance(p, kind)) for kind in (Member, Panel, Footing))
    return Building(("test.ifc",), tuple(elements), members, panels, footings, ignored=tuple(ignored))


def named(model, *prefixes):
    """The elements whose names start with one of the prefixes."""
    return frozenset(i for i, element in enumerate(model.elements) if element.name.startswith(prefixes))


def portal_hall(frames=3, span=11.0, eaves=4.6, ridge=7.4, bay=4.6, braced=True):
    """Pieces of a hall: columns C, rafters R, eaves beams E, continuous purlins P on the rafters, wall diagonals D."""
    pieces = []
    length = bay * (frames - 1)
    for side, x in (("a", 0.0), ("b", span)):
        knee, apex = np.array([x, 0, eaves]), np.array([span / 2, 0, ridge])
        for i in range(frames):
            y = i * bay * Y
            pieces.append(member(f"C{i}{side}", (x, i * bay, 0), knee + y))
            pieces.append(member(f"R{i}{side}", knee + y, apex + y))
            if i:
                pieces.append(member(f"E{i}{side}", knee + y - bay * Y, knee + y, section=SHS100))
        if frames > 1:
            normal = segment(knee, apex, IPE400).axes[2]
            for j, share in enumerate((0.15, 0.5, 0.85)):
                seat = knee + share * (apex - knee) + (IPE400.h + IPE200.h) / 2 * normal
                pieces.append(
                    member(f"P{j}{side}", seat - 0.1 * Y, seat + (length + 0.1) * Y, section=IPE200, up=normal)
                )
            if braced:
                pieces.append(member(f"D{side}", (x, 0, 0), (x, bay, eaves), section=SHS100))
    return pieces


def storeys(nx=2, ny=1, floors=2, bay=6.0, height=3.5, column=HEB200, beam=IPE400, material=STEEL, cut_back=0.0):
    """Pieces of a regular frame, named by floor and grid point: a column C for each storey, beams BX and BY."""
    pieces = []
    for k, i, j in product(range(1, floors + 1), range(nx + 1), range(ny + 1)):
        top = np.array([i * bay, j * bay, k * height])
        pieces.append(member(f"C{k}.{i}.{j}", top - height * Z, top, section=column, material=material))
        for name, along, inside in (("BX", X, i < nx), ("BY", Y, j < ny)):
            if inside:
                ends = top + cut_back * along - beam.h / 2 * Z, top + (bay - cut_back) * along - beam.h / 2 * Z
                pieces.append(member(f"{name}{k}.{i}.{j}", *ends, section=beam, material=material))
    return pieces
