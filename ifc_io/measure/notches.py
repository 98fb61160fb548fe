"""What the cuts into a run's edge leave of its section."""

import numpy as np
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from analysis.model.arrays import Floats
from analysis.model.building import Notch
from analysis.sections.properties import moments
from ifc_io.geometry.meshes import polygons_of
from ifc_io.geometry.vectors import transform
from ifc_io.measure.runs import Run


def _properties(outline: BaseGeometry) -> Floats:
    """The area, and the elastic modulus about each axis."""
    centred = affinity.translate(outline, -outline.centroid.x, -outline.centroid.y)
    left, bottom, right, top = centred.bounds
    about_y, about_z, *_ = np.sum([moments(part) for part in polygons_of(centred)], axis=0)
    return np.array([outline.area, about_y / max(top, -bottom), about_z / max(right, -left)])


def deepest_notch(run: Run) -> float:
    """The greatest share of the area that is cut away."""
    return max((1 - piece.middle.area / run.outline.area for piece in run.notches), default=0.0)


def notches_of(run: Run, matrix: Floats, least_depth: float) -> tuple[Notch, ...]:
    notches = []
    for piece in run.notches:
        lost = run.outline.difference(piece.middle).buffer(-least_depth / 2)
        if parts := polygons_of(lost):
            inside = max(parts, key=lambda part: part.area).representative_point()
            centre = np.array([(piece.start + piece.end) / 2, inside.x, inside.y]) @ run.axes
            kept = float((_properties(piece.middle) / _properties(run.outline)).min())
            notches.append(Notch(transform(matrix, centre), piece.length, kept))
    return tuple(notches)
