"""Pictures of a few elements in colour, seen through the rest of the model in grey."""

import io
import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from PIL import Image, ImageDraw

from analysis.model.arrays import Floats, Ints
from exporters.camera import ASPECT_RATIO, FIELD_OF_VIEW_DEG, Camera
from exporters.palette import OUTSIDE, Band
from exporters.solids import element_meshes, slabs_and_walls, structure
from ifc_io.geometry.meshes import joined
from verification.study import Study

WIDTH, MARK_RADIUS, OVERSAMPLING = 800, 14, 2
"""In pixels, to suit a viewer's list of topics. The picture is drawn this many times larger, for smooth edges."""
HEIGHT = round(WIDTH / ASPECT_RATIO)
CONTEXT_TRIANGLES, SUBJECT_TRIANGLES = 20_000, 40_000
"""The most that are drawn, for run time: of the nearest elements, beyond which bars are lines, and of the subjects."""
SOLID_REACH = 0.6
"""Solids that reach less far than this share of the camera's distance would be a blot, so all is lines."""
NEAR_M = 0.2
"""The camera's near clipping plane."""
LIGHT = np.array([0.35, -0.5, 0.79])
PANEL = Band("panel", "F4F5F7")
LINE_COLOUR, MARK_COLOUR = (200, 205, 211), (27, 36, 48)


class Painter:
    """Holds what all snapshots of one study share."""

    def __init__(self, study: Study) -> None:
        self._meshes = element_meshes(study)
        self._panels = slabs_and_walls(study.solved.building)
        self._context = np.array(sorted(structure(study) & self._meshes.keys()), np.intp)
        self._centres = np.array([self._meshes[index].vertices.mean(0) for index in self._context]).reshape(-1, 3)
        self._sizes = np.array([len(self._meshes[index].triangles) for index in self._context], np.intp)
        self._lines = np.array([(bar.line.start, bar.line.end) for bar in study.solved.frame.bars]).reshape(-1, 2, 3)

    @property
    def centre(self) -> Floats:
        return self._centres.mean(0) if len(self._centres) else np.zeros(3)

    def points(self, elements: Iterable[int]) -> Floats:
        """The vertices of these elements, or of the whole model if none of them has a shape."""
        meshes = [self._meshes[index] for index in elements if index in self._meshes] or self._meshes.values()
        return np.concatenate([mesh.vertices for mesh in meshes] or [np.zeros((1, 3))])

    def picture(self, camera: Camera, subjects: Mapping[int, Band], marks: Floats | None = None) -> Image.Image:
        """Oversampled. The `subjects` show through what stands before them, and each of the `marks` gets a ring."""
        subjects = self._within_budget(subjects)
        image = Image.new("RGB", (WIDTH * OVERSAMPLING, HEIGHT * OVERSAMPLING), "white")
        draw = ImageDraw.Draw(image)
        near = self._nearest(camera, list(subjects))
        self._paint(draw, camera, {index: PANEL for index in near if index in self._panels}, 0.1)
        if len(near) + len(subjects) < len(self._context):
            for line in _on_screen(camera.local(self._lines))[0].reshape(-1, 4).tolist():
                draw.line(line, LINE_COLOUR, OVERSAMPLING)
        self._paint(draw, camera, {index: OUTSIDE for index in near if index not in self._panels}, 0.22)
        self._paint(draw, camera, subjects, 0.35)
        radius = MARK_RADIUS * OVERSAMPLING
        for x, y in [] if marks is None else _on_screen(camera.local(marks[:, None]))[0][:, 0].tolist():
            draw.ellipse((x - radius, y - radius, x + radius, y + radius), outline=MARK_COLOUR, width=2 * OVERSAMPLING)
        return image

    def _nearest(self, camera: Camera, subjects: Sequence[int]) -> list[int]:
        focus = self._meshes[subjects[0]].vertices.mean(0) if subjects else camera.eye
        distances = np.linalg.norm(self._centres - focus, axis=1)
        order = np.argsort(distances, kind="stable")
        order = order[~np.isin(self._context[order], subjects)]
        within = np.cumsum(self._sizes[order]) <= CONTEXT_TRIANGLES
        if not within.all() and distances[order[~within][0]] < SOLID_REACH * math.dist(focus, camera.eye):
            return []
        return [int(index) for index in self._context[order[within]]]

    def _within_budget(self, subjects: Mapping[int, Band]) -> dict[int, Band]:
        drawn = [index for index in subjects if index in self._meshes]
        totals = np.cumsum([len(self._meshes[index].triangles) for index in drawn])
        return {index: subjects[index] for index in drawn[: 1 + int(np.searchsorted(totals, SUBJECT_TRIANGLES))]}

    def _paint(self, draw: ImageDraw.ImageDraw, camera: Camera, bands: Mapping[int, Band], contrast: float) -> None:
        """Fills the triangles that face the camera, the farthest first."""
        if not bands:
            return
        meshes = [self._meshes[index] for index in bands]
        mesh = joined(meshes)
        paints = np.repeat([band.rgb for band in bands.values()], [len(part.triangles) for part in meshes], axis=0)
        corners = mesh.vertices[mesh.triangles]
        normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
        facing = np.flatnonzero(np.einsum("ij,ij->i", normals, camera.eye - corners[:, 0]) > 0)
        local = _clipped(camera.local(corners[facing]))
        pixels, kept = _on_screen(local)
        normals, paints = normals[facing[kept]], paints[facing[kept]]
        light = np.abs(normals @ LIGHT) / np.linalg.norm(normals, axis=1)
        colours = (paints * (1 - contrast * (1 - light))[:, None]).astype(int)
        order = np.argsort(-local[kept, :, 2].mean(1), kind="stable")
        for polygon, colour in zip(pixels[order].reshape(-1, 12).tolist(), colours[order].tolist(), strict=True):
            draw.polygon(polygon, tuple(colour))


def snapshot_png(picture: Image.Image) -> bytes:
    buffer = io.BytesIO()
    picture.reduce(OVERSAMPLING).save(buffer, "PNG", compress_level=4)
    return buffer.getvalue()


def _clipped(triangles: Floats) -> Floats:
    """Each triangle as six points, the ends of its edges, cut off where it passes behind the camera."""
    ends, others = triangles[:, [0, 1, 1, 2, 2, 0]], triangles[:, [1, 0, 2, 1, 0, 2]]
    third = triangles[:, [2, 2, 0, 0, 1, 1]]
    towards = np.where(others[..., 2:] >= NEAR_M, others, third)
    cut = (ends[..., 2:] < NEAR_M) & (towards[..., 2:] >= NEAR_M)
    rise = np.where(cut, towards[..., 2:] - ends[..., 2:], 1.0)
    return np.where(cut, ends + (towards - ends) * (NEAR_M - ends[..., 2:]) / rise, ends)


def _on_screen(shapes: Floats) -> tuple[Floats, Ints]:
    """Pixels of the shapes (shape, point, axis) that lie ahead and reach into the picture, and their indices."""
    ahead = np.flatnonzero((shapes[..., 2] > NEAR_M / 2).all(1))
    size = np.array([WIDTH, HEIGHT]) * OVERSAMPLING
    focal = size[0] / 2 / math.tan(math.radians(FIELD_OF_VIEW_DEG / 2))
    pixels = size / 2 + shapes[ahead, :, :2] / shapes[ahead, :, 2:] * (focal, -focal)
    inside = ((pixels.max(1) >= 0) & (pixels.min(1) <= size)).all(1)
    return pixels[inside], ahead[inside]
