"""The deflected shape of a piece, in each of its two planes of bending.

The slope is a series of Legendre polynomials, scaled so that ∫ w′² dx is the sum of the squared terms. Term 0 is the
chord's rotation, and terms 1 and 2 follow from the movement of the ends. "Bubbles", which leave the ends where they
are, add the rest: they take the place of nodes inside the piece, and have unit stiffness.
"""

import numpy as np
from numpy.polynomial import legendre

from analysis.model.arrays import Floats
from analysis.solver.mesh import Pieces

BUBBLES = 3
"""Enough for the Euler load of a piece within 0.1 %, however its ends are restrained."""
TERMS = BUBBLES + 3
SHEAR = np.array([1, 2])
MOMENT = np.array([5, 4])
"""The place of each plane's shear force and moment among N, Vy, Vz, T, My and Mz."""
SIGN = np.array([1.0, -1.0])
"""Turns that moment into EI w″, and the rotation that goes with it into a slope."""

_ROOTS = np.sqrt(2 * np.arange(TERMS) + 1)
_NEIGHBOURS = np.diag(np.arange(1, TERMS) / (_ROOTS[:-1] * _ROOTS[1:]), 1)
GRADIENT = _NEIGHBOURS + _NEIGHBOURS.T
"""Couples the terms under an axial force that runs from -1 at the start to 1 at the end."""


def gauss_points(count: int) -> tuple[Floats, Floats]:
    """Fractions and weights for integrating from 0 to 1."""
    points, weights = legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


def flexibility(pieces: Pieces) -> Floats:
    """The six flexibilities (piece, 6) to forces at mid-length, where they do not couple. Timoshenko's beam."""
    length = pieces.elastic_length[:, None]
    result = np.empty((len(pieces), 6))
    result[:, [0, 3]] = length / np.column_stack([pieces.EA, pieces.GIt])
    result[:, SHEAR] = length**3 / (12 * pieces.EI) + length * pieces.shear
    result[:, MOMENT] = length / pieces.EI
    return result


def end_terms(pieces: Pieces) -> Floats:
    """The slope's terms for a unit of each of the six deformations, (piece, plane, term, 6)."""
    length = pieces.elastic_length
    bending_share = length[:, None] ** 3 / (12 * pieces.EI) / flexibility(pieces)[:, SHEAR]
    terms = np.zeros((len(pieces), 2, TERMS, 6))
    for plane in range(2):
        terms[:, plane, 1, MOMENT[plane]] = SIGN[plane] / 2 * np.sqrt(length) / _ROOTS[1]
        terms[:, plane, 2, SHEAR[plane]] = -bending_share[:, plane] / np.sqrt(length) / _ROOTS[2]
    return terms


def bubble_terms(pieces: Pieces) -> Floats:
    """The slope's terms for a unit of each bubble, (piece, plane, term, bubble).

    The curvature of a bubble is the polynomial Pn, from n = 2, and so its slope is Pn+1 - Pn-1.
    """
    unit = np.zeros((TERMS, BUBBLES))
    for bubble, n in enumerate(range(2, TERMS - 1)):
        unit[[n - 1, n + 1], bubble] = np.array([-1, 1]) / (2 * _ROOTS[n] * _ROOTS[[n - 1, n + 1]])
    size: Floats = pieces.elastic_length[:, None] / np.sqrt(pieces.EI)
    return size[:, :, None, None] * unit


def bow(fraction: Floats, length: Floats) -> Floats:
    """The deflection from the chord for a unit of each term, (..., term)."""
    polynomials = legendre.legvander(2 * fraction - 1, TERMS)
    result = np.zeros((*fraction.shape, TERMS))
    result[..., 1:] = (polynomials[..., 2:] - polynomials[..., :-2]) / (2 * _ROOTS[1:])
    return result * np.sqrt(length)[..., None]
