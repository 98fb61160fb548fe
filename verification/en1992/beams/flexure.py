"""The steel that a section of any shape requires along one face for N and M, 6.1."""

from functools import lru_cache

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.en1992.equations.materials import Strengths, parabola_rectangle, steel_stress
from verification.en1992.stresses import AXIS, DIRECTIONS, SENSE, concrete_forces, extent

_DEEPEST_ZONE_SHARE = 0.45
"""xu/d, beyond which compression steel is added so that the section stays ductile, 5.6.3(2)."""
_ZONES = np.linspace(0, _DEEPEST_ZONE_SHARE, 46)[1:]


@lru_cache(maxsize=4096)
def _compression(section: Section, strengths: Strengths, direction: int, d: float) -> tuple[Floats, Floats]:
    """The concrete's moment about the tension steel, and its force, as the compressed zone deepens."""
    law, top = parabola_rectangle(strengths), extent(section, DIRECTIONS[direction])[1]
    curvature = law.ultimate_strain / (_ZONES * d)
    loads = concrete_forces(section, law, DIRECTIONS[direction], law.ultimate_strain - curvature * top, curvature)
    moment = SENSE[direction] * loads[:, 1 + AXIS[direction]] + loads[:, 0] * (d - top)
    return np.concatenate([[0], moment]), np.concatenate([[0], loads[:, 0]])


def face_areas(
    section: Section, strengths: Strengths, f_yd: float, direction: int, d: float, N: Floats, M: Floats
) -> tuple[Floats, Floats]:
    """The tension steel at the depth d, and the compression steel as far from its own face.

    M is positive where it compresses the face of `stresses.DIRECTIONS[direction]`.
    """
    bottom, top = extent(section, DIRECTIONS[direction])
    d_2 = min(top - bottom - d, _DEEPEST_ZONE_SHARE * d / 2)
    moments, forces = _compression(section, strengths, direction, d)
    about_steel = M + N * (d - top)
    # What the concrete cannot give, or a tension that it cannot take, is a couple between the two layers of steel.
    couple = (about_steel - np.clip(about_steel, 0, moments[-1])) / (d - d_2)
    strain = parabola_rectangle(strengths).ultimate_strain * (1 - d_2 / (_DEEPEST_ZONE_SHARE * d))
    tension = np.maximum(np.interp(about_steel, moments, forces) + couple - N, 0) / f_yd
    return tension, np.maximum(couple, 0) / steel_stress(np.array(strain), f_yd)
