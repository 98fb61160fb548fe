"""The forces that plane strains cause in a reinforced section.

A load is (N, My, Mz), with N positive in compression, My positive where it compresses the +z side and Mz where it
compresses the +y side. A strain plane is `centre + curvature · t`, where t runs along the unit vector `towards`.
"""

from functools import lru_cache

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.en1992.equations.materials import AnalysisCurve, ParabolaRectangle, steel_stress
from verification.en1992.numerics import TINY
from verification.en1992.rebars import RebarLayout

DIRECTIONS = np.array([[0.0, 1.0], [0.0, -1.0], [1.0, 0.0], [-1.0, 0.0]])
"""The four faces that bending can compress, as (y, z): +My, -My, +Mz and -Mz."""
AXIS = np.array([0, 0, 1, 1])
SENSE = np.array([1.0, -1.0, 1.0, -1.0])

_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)


@lru_cache(maxsize=1024)
def _edges(section: Section) -> tuple[Floats, Floats]:
    """The starts and ends of the outline's edges, with the concrete on their left."""
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.orient_polygons(section.outline))]
    return np.concatenate([ring[:-1] for ring in rings]), np.concatenate([ring[1:] for ring in rings])


def extent(section: Section, towards: Floats) -> tuple[float, float]:
    """The least and the greatest t of the outline."""
    along = _edges(section)[0] @ towards
    return float(along.min()), float(along.max())


def concrete_forces(
    section: Section, law: ParabolaRectangle | AnalysisCurve, towards: Floats, centre: Floats, curvature: Floats
) -> Floats:
    """The load that the gross concrete carries, for each plane, integrated round the outline by Green's theorem."""
    across = np.array([-towards[1], towards[0]])
    (t_0, t_1), (v_0, v_1) = ([points @ axis for points in _edges(section)] for axis in (towards, across))
    sloping = t_0 != t_1
    t_0, t_1, v_0, v_1 = (values[sloping, None, None] for values in (t_0, t_1, v_0, v_1))
    centre, curvature = centre[..., None, None, None], np.maximum(curvature, TINY)[..., None, None, None]

    # Each edge is cut where the stress begins and where it peaks, so that Gauss's rule meets only smooth curves.
    begins = (np.array([[0.0], [law.peak_strain]]) - centre) / curvature
    ends = (np.array([[law.peak_strain], [np.inf]]) - centre) / curvature
    first, last = np.clip(t_0, begins, ends), np.clip(t_1, begins, ends)
    half = (last - first) / 2
    t = np.where(half == 0, t_0, first + half * (1 + _GAUSS_POINTS))
    v = v_0 + (v_1 - v_0) * (t - t_0) / (t_1 - t_0)
    force = -law.stress(np.maximum(centre + curvature * t, 0)) * v * half * _GAUSS_WEIGHTS

    total, first_t, first_v = (values.sum(axis=(-3, -2, -1)) for values in (force, force * t, force * v / 2))
    first_y, first_z = (first_t * towards[i] + first_v * across[i] for i in (0, 1))
    return np.stack([total, first_z, first_y], axis=-1)


def steel_forces(layout: RebarLayout, f_yd: float, towards: Floats, centre: Floats, curvature: Floats) -> Floats:
    """The load that the rebars carry, for each plane."""
    strain = centre[..., None] + curvature[..., None] * (layout.points @ towards)
    levers = np.column_stack([np.ones(len(layout.rebars)), layout.points[:, ::-1]])
    return np.asarray(steel_stress(strain, f_yd) * layout.areas @ levers)
