"""What the report's viewer draws. Points are from the model's centre, as a browser draws in single precision."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.model.arrays import Floats
from analysis.model.building import Mesh
from analysis.model.frame import ABOUT_Y, Bar, Frame
from analysis.model.loads import LoadCase
from exporters.report.packing import Pool
from exporters.solids import element_meshes, slabs_and_walls, structure
from verification.sheets.units import KN, MM
from verification.study import Study

STEPS = 1000
"""Shapes and diagrams are stored as whole thousandths of their largest value."""
MOST_SHAPES, SHAPE_STATIONS = 60, 600_000
"""The deflected shapes, and their points in all, that the report may hold. For its size."""
HINGE_INSET_M = 0.25
"""A hinge is drawn this far into its bar, to show which bar is released."""


def scene(study: Study) -> dict[str, Any]:
    building, frame, meshes = study.solved.building, study.solved.frame, element_meshes(study)
    judged = {part: n for n, outcome in enumerate(study.verified.joints) for part in outcome.parts}
    meshes = {index: meshes[index] for index in sorted((structure(study) | judged.keys()) & meshes.keys())}
    points = np.concatenate([frame.nodes.reshape(-1, 3), *(mesh.vertices for mesh in meshes.values())])
    low, high = (points.min(0), points.max(0)) if len(points) else (np.zeros(3), np.ones(3))
    origin = (low + high) / 2
    rows = {index: row for row, index in enumerate(study.listed)}
    rows |= {part: rows[m.element] for m in building.members for part in m.parts if m.element in rows}
    panels = slabs_and_walls(building)
    return {
        "extent": ((high - low) / 2).tolist(),
        "solids": _solids(meshes.values(), origin),
        "member": np.array([rows.get(index, -1) for index in meshes], np.int32),
        "joint": np.array([judged.get(index, -1) for index in meshes], np.int32),
        "panel": np.array([index in panels for index in meshes], np.uint8),
        "jointPoints": _points([joint.at_m for joint in study.results.joints], origin),
        "frame": _frame(frame, origin),
        "loads": [_loads(case, frame, origin) for case in study.solved.actions.cases],
        "deflections": _deflections(study),
        "mode": _mode(study),
    }


def _points(points: ArrayLike, origin: Floats) -> NDArray[np.float32]:
    return np.asarray(np.round(np.reshape(points, (-1, 3)) - origin, 3), np.float32)


def _solids(meshes: Iterable[Mesh], origin: Floats) -> dict[str, Any]:
    """Equal solids are stored once, in millimetres from their first vertex."""
    shapes: Pool[tuple[bytes, bytes]] = Pool()
    used, anchors = [], []
    for mesh in meshes:
        vertices = np.round((mesh.vertices - mesh.vertices[0]) / MM).astype(np.int32)
        used.append(shapes((vertices.tobytes(), mesh.triangles.astype(np.int32).tobytes())))
        anchors.append(mesh.vertices[0])
    stored = {}
    for place, name in enumerate(("vertices", "triangles")):
        parts = [shape[place] for shape in shapes.numbers]
        stored[name] = np.frombuffer(b"".join(parts), np.int32)
        stored[f"{name}Start"] = np.cumsum([0, *(len(part) // stored[name].itemsize for part in parts)], dtype=np.int32)
    return stored | {"shape": np.array(used, np.int32), "anchor": _points(anchors, origin)}


def _along(bar: Bar, distance: float) -> Floats:
    return np.asarray(bar.line.start + distance * bar.line.axes[0])


def _frame(frame: Frame, origin: Floats) -> dict[str, Any]:
    links = []
    hinges: list[Floats] = []
    springs: list[Floats] = []
    for bar in frame.bars:
        length = bar.attachments[-1].at
        inset = min(HINGE_INSET_M, length / 5)
        for attachment in bar.attachments:
            point, node = _along(bar, attachment.at), frame.nodes[attachment.node]
            if math.dist(point, node) > MM:
                links.append((node, point))
            if (stiffness := attachment.springs[ABOUT_Y]) < math.inf:
                mark = _along(bar, min(max(attachment.at, inset), length - inset))
                (springs if stiffness else hinges).append(mark)
    clamped = np.array([min(support.springs[3:]) > 0 for support in frame.supports], bool)
    feet = frame.nodes.reshape(-1, 3)[[support.node for support in frame.supports]]
    return {
        "bars": _points([(bar.line.start, bar.line.end) for bar in frame.bars], origin),
        "links": _points(links, origin),
        "hinges": _points(hinges, origin),
        "springs": _points(springs, origin),
        "fixed": _points(feet[clamped], origin),
        "pinned": _points(feet[~clamped], origin),
    }


def _loads(case: LoadCase, frame: Frame, origin: Floats) -> dict[str, Any]:
    """Line loads as (bar, start, end, kN/m at each), and forces as a point with its kN."""
    lines, points = case.lines, case.points
    where = [_along(frame.bars[bar], at) for bar, at in zip(points.bar, points.at, strict=True)]
    forces = np.concatenate([points.load[:, :3], case.nodal.value[:, :3]]) / KN
    rows = np.c_[lines.bar, lines.start, lines.end, lines.q_start / KN, lines.q_end / KN]
    return {
        "lines": rows.round(3).astype(np.float32),
        "points": _points([*where, *frame.nodes[case.nodal.node]], origin),
        "forces": forces.round(3).astype(np.float32),
    }


def _deflections(study: Study) -> list[dict[str, Any]]:
    """Combinations that govern a check come first, and among those the characteristic ones."""
    solved = study.solved
    if not solved.frame.bars or not solved.actions.combinations:
        return []
    combinations = solved.actions.combinations
    governs = Counter(check.combination for element in study.results.elements for check in element.checks)
    ranks = [(not governs[c.name], c.limit_state != "characteristic", -governs[c.name]) for c in combinations]
    ranked = sorted(range(len(ranks)), key=ranks.__getitem__)
    chosen = ranked[: max(1, min(MOST_SHAPES, SHAPE_STATIONS // len(solved.response.x)))]
    moved = solved.response.displacements(np.arange(len(solved.frame.bars)), np.array(chosen, np.intp))
    return [_shape(combinations[n].name, shape) for n, shape in zip(chosen, moved, strict=True)]


def _mode(study: Study) -> dict[str, Any] | None:
    """The mode of the combination with the lowest critical factor."""
    solved = study.solved
    ultimate = solved.actions.indices("ULS")
    if not solved.frame.bars or not len(ultimate):
        return None
    lowest = int(ultimate[np.argmin(np.nan_to_num(solved.response.alpha_cr[ultimate], nan=np.inf))])
    mode = solved.response.mode(lowest)
    if mode is None or not math.isfinite(mode.factor):
        return None
    name = solved.actions.combinations[lowest].name
    return _shape(name, mode.shape) | {"factor": mode.factor, "sway": bool(mode.sway)}


def _shape(name: str, translations: Floats) -> dict[str, Any]:
    finite = np.where(np.isfinite(translations), translations, 0.0)
    largest = float(np.linalg.norm(finite, axis=1).max())
    return {"name": name, "largest": largest, "steps": np.round(finite / (largest or 1) * STEPS).astype(np.int16)}
