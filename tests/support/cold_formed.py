"""Cold-formed sections from their midlines, in millimetres."""

import numpy as np
import shapely

import kantava
from analysis.sections import recognise
from samples.builder import Model
from tests.support.runs import named


def outline(points, t, r=0.0):
    """In metres. `r` is the inner radius of the corners, each drawn with six facets."""
    points = np.array(points, float)
    path = [points[0]]
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        one, two = (complex(*v) / np.hypot(*v) for v in (corner - before, after - corner))
        turn, radius = np.angle(two / one), r + t / 2 if r else 0.0
        inwards = 1j * one * np.sign(turn) * radius
        centre = complex(*corner) - one * radius * np.tan(abs(turn) / 2) + inwards
        path += [(p.real, p.imag) for p in centre - inwards * np.exp(1j * np.linspace(0, turn, 7 if r else 1))]
    line = shapely.LineString(np.array([*path, points[-1]]) / 1e3)
    return line.buffer(t / 2e3, cap_style="flat", join_style="mitre")


def formed(points, t, r=0.0):
    return recognise(outline(points, t, r))[0]


def lipped_c(h, b, c, b_2=None):
    b_2 = b_2 or b
    return [(b, h - c), (b, h), (0, h), (0, 0), (b_2, 0), (b_2, c)]


def lipped_z(h, b, c, b_2=None):
    b_2 = b_2 or b
    return [(b, h - c), (b, h), (0, h), (0, 0), (-b_2, 0), (-b_2, c)]


def sigma(h, b, c, outer=40, depth=16):
    web = [(0, h - outer), (depth, h - outer - depth), (depth, outer + depth), (0, outer)]
    return [(b, h - c), (b, h), (0, h), *web, (0, 0), (b, 0), (b, c)]


def hat(h, crown, brim, splay=0):
    half = crown / 2 + splay
    return [(-half - brim, 0), (-half, 0), (-crown / 2, h), (crown / 2, h), (half, 0), (half + brim, 0)]


def plain_u(h, b):
    return [(b, h), (0, h), (0, 0), (b, 0)]


def checked_beam(folder, section, length=6.0, line=0.0, compression=0.0, held=None, member="", more="", **drawn):
    """The result of a simple span of S350GD, read from IFC, under design loads in kN/m downwards and in kN."""
    model = Model("Purlin")
    model.member("IfcBeam", "P1", (0, 0, 3), (length, 0, 3), section, "S350GD+Z", **drawn)
    restraint = f'restraints = [{{ holds = "{held}" }}]' if held else ""
    load = '[[load]]\ncase = "q"\naction = "design"\nselect = "Name=P1"\n'
    project = f"""
        [loads]
        generate = []
        [[support]]
        select = "Name=P1"
        at = "ends"
        type = "pinned"
        [[member]]
        select = "Name=P1"
        {restraint}
        {member}
    """
    project += f'{load}line_kN_m = [0, 0, {-line}]\nlevel = "top"\n' if line else ""
    project += f"{load}force_kN = [{-compression}, 0, 0]\nat = 1.0\n" if compression else ""
    (folder / "purlin.toml").write_text(project + more, encoding="utf-8")
    return named(kantava.check(model.save(folder / "purlin.ifc")), "P1")
