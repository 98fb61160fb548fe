"""Vlasov's torsion of a prismatic length of an open section, whose flanges bend as its rate of twist changes."""

from typing import NamedTuple

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.section import Section

WARPING_SHAPES = ("I", "channel", "zed", "lipped-channel")
"""Those with two flanges. The plates of an angle or a tee meet in one line, and a closed section hardly warps."""
LEAST_DECAY_M = 1e-6
"""The torsional bending constant of a section that does not warp. Numerical: it keeps its rate of twist defined."""
SERIES_BELOW = 0.01
"""Below this u, u - tanh u is taken from its series, since the difference would lose its digits. Numerical."""


def warping_constant(section: Section) -> float:
    """The Iw that counts in carrying a torque."""
    return section.Iw if section.shape in WARPING_SHAPES else 0.0


class TwistStiffness(NamedTuple):
    """The exact stiffness of a length whose ends differ in twist by Δφ, and have the rates of twist θ1 and θ2.

    It has three deformations that do not couple. Δφ - `lever` (θ1 + θ2)/2 has the stiffness `twist`, and gives the
    whole torque. (θ1 + θ2)/2 has the stiffness `mean`, and θ2 - θ1 has `change`.
    """

    lever: Floats
    twist: Floats
    mean: Floats
    change: Floats


def twist_stiffness(GIt: Floats, EIw: Floats, length: Floats) -> TwistStiffness:
    a = np.maximum(np.sqrt(EIw / GIt), LEAST_DECAY_M)
    u = length / (2 * a)
    tanh = np.tanh(u)
    excess = np.where(u < SERIES_BELOW, u**3 / 3 - 2 * u**5 / 15, u - tanh)
    return TwistStiffness(2 * a * tanh, GIt / (2 * a * excess), 2 * a * GIt * tanh, a * GIt / (2 * tanh))
