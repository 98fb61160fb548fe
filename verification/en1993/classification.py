"""The class of a section under its forces, EN 1993-1-1 5.5, and the properties that go with it."""

from typing import NamedTuple

import numpy as np

from analysis.model.arrays import Floats, Ints
from verification.en1993.properties import Properties

NO_STRESS = 1e-4
"""A compressive stress below this share of fy buckles nothing."""
UNIFORM = 0.9
"""From this stress ratio ψ on, a web is in pure compression."""
TINY = 1e-9


class Resisting(NamedTuple):
    """The area and the moduli of table 6.7, and the moments ΔM from the shift of a class 4 section's axis."""

    area: Floats
    modulus_y: Floats
    modulus_z: Floats
    added_y: Floats
    added_z: Floats


def plastic_web_limits(alpha: Floats) -> tuple[Floats, Floats]:
    """The greatest c/t, over ε, of classes 1 and 2 for a web whose share α is compressed; table 5.2."""
    alpha = np.clip(alpha, TINY, 1)
    high = 13 * np.maximum(alpha, 0.5) - 1
    return np.where(alpha > 0.5, 396 / high, 36 / alpha), np.where(alpha > 0.5, 456 / high, 41.5 / alpha)


def elastic_web_limit(psi: Floats) -> Floats:
    """The greatest c/t, over ε, of class 3 for a web with the stress ratio ψ; table 5.2."""
    low = np.minimum(psi, -1)
    return np.where(psi > -1, 42 / (0.67 + 0.33 * np.maximum(psi, -1)), 62 * (1 - low) * np.sqrt(-low))


def compressed_share(p: Properties, n: Floats, m_y: Floats, m_z: Floats) -> Floats:
    """α of the web when the section is plastic under this axial force. The web of a box also takes its part of Mz."""
    pressure = -n / np.maximum(p.web_area, TINY) + np.abs(m_z) * p.web_y / p.Iz
    return np.where(m_y < 0, p.web_alpha_top, p.web_alpha_bottom) + pressure / (2 * p.fy)


def _web_class(p: Properties, n: Floats, m_y: Floats, m_z: Floats) -> Ints:
    mean, gradient = -n / p.A + np.abs(m_z) * p.web_y / p.Iz, -m_y / p.Iy
    upper, lower = mean + gradient * p.web_top, mean + gradient * p.web_bottom
    greater = np.maximum(upper, lower)
    psi = np.minimum(upper, lower) / np.maximum(greater, NO_STRESS * p.fy)
    first, second = plastic_web_limits(np.where(psi > UNIFORM, 1.0, compressed_share(p, n, m_y, m_z)))
    ratio = np.where(greater > NO_STRESS * p.fy, p.web_ratio / p.epsilon, 0.0)
    found: Ints = np.where(ratio <= second, 1 + (ratio > first), 3 + (ratio > elastic_web_limit(psi)))
    return found


def section_class(p: Properties, n: Floats, m_y: Floats, m_z: Floats) -> Ints:
    """The highest class of the compressed parts. A web in pure compression has α = 1, however small the force."""
    flanges = -n / p.A + np.abs(m_z) / p.Wel_z - NO_STRESS * p.fy
    top = np.where(flanges - m_y * p.top / p.Iy > 0, p.top_class, 1)
    bottom = np.where(flanges - m_y * p.bottom / p.Iy > 0, p.bottom_class, 1)
    return np.maximum(np.maximum(top, bottom).astype(np.intp), _web_class(p, n, m_y, m_z))


def resisting(p: Properties, found: Ints, n: Floats, m_y: Floats) -> Resisting:
    """The properties of a section of the class `found`."""
    plastic, slender = found <= 2, found == 4
    squashing = np.where(slender, np.maximum(-n, 0), 0.0)
    return Resisting(
        np.where(squashing > 0, p.A_eff, p.A),
        np.where(plastic, p.Wpl_y, np.where(slender, np.where(m_y < 0, p.Weff_top, p.Weff_bottom), p.Wel_y)),
        np.where(plastic, p.Wpl_z, np.where(slender, p.Weff_z, p.Wel_z)),
        squashing * p.shift_z,
        squashing * p.shift_y,
    )
