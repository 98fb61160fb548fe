"""Moment-curvature relations under an axial force, from the curve (3.14) and with no tension stiffening (5.8.6)."""

from functools import lru_cache

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.en1992.equations.materials import Strengths, analysis_curve
from verification.en1992.numerics import TINY
from verification.en1992.rebars import RebarLayout
from verification.en1992.stresses import AXIS, DIRECTIONS, SENSE, concrete_forces, extent, steel_forces

_FACE_STRAINS = np.concatenate([np.geomspace(1e-3, 0.15, 28, endpoint=False), np.linspace(0.15, 1, 52)])
"""At the compressed face, over the ultimate strain."""
_GRADIENTS = np.concatenate([np.geomspace(100, 1, 70, endpoint=False), np.linspace(1, 0, 16)])
"""The depth of the section over that of its compressed zone."""


class RowTable:
    """Many piecewise linear functions laid end to end, so that one call interpolates them all."""

    def __init__(self, abscissae: Floats) -> None:
        """From a row of rising values for each function."""
        self.low, self.high = abscissae[:, :1], abscissae[:, -1:]
        self._widths, self._offsets = np.maximum(self.high - self.low, TINY), 2 * np.arange(len(abscissae))[:, None]
        self._keys = ((abscissae - self.low) / self._widths + self._offsets).ravel()

    def read(self, x: Floats, ordinates: Floats) -> Floats:
        """Each function at its row of `x`, held constant beyond its ends."""
        shares = np.clip((x - self.low) / self._widths, 0, 1)
        return np.interp(shares + self._offsets, self._keys, ordinates.ravel())


@lru_cache(maxsize=512)
def _concrete_states(
    section: Section, strengths: Strengths, creep_ratio: float, direction: int
) -> tuple[Floats, Floats, Floats]:
    """Strain planes as (face strain, gradient), and what the concrete carries in them."""
    law = analysis_curve(strengths, creep_ratio)
    low, high = extent(section, DIRECTIONS[direction])
    face = law.ultimate_strain * _FACE_STRAINS[:, None]
    curvature = face * _GRADIENTS / (high - low)
    centre = face - curvature * high
    return centre, curvature, concrete_forces(section, law, DIRECTIONS[direction], centre, curvature)


@lru_cache(maxsize=512)
def _states(
    section: Section, layout: RebarLayout, strengths: Strengths, creep_ratio: float, direction: int
) -> tuple[RowTable, Floats, Floats]:
    """For each face strain, the moment and the curvature as functions of N."""
    centre, curvature, concrete = _concrete_states(section, strengths, creep_ratio, direction)
    f_yd = float(strengths.f_yd(layout.f_yk))
    loads = concrete + steel_forces(layout, f_yd, DIRECTIONS[direction], centre, curvature)
    # Past the peak of the curve N falls again as the strain evens out; those planes are never reached.
    rising = np.minimum(np.arange(len(_GRADIENTS)), loads[..., 0].argmax(axis=1)[:, None])
    moments = SENSE[direction] * loads[..., 1 + AXIS[direction]]
    N, M, kappa = (np.take_along_axis(values, rising, axis=1) for values in (loads[..., 0], moments, curvature))
    return RowTable(np.maximum.accumulate(N, axis=1)), M, kappa


def moment_curvature(
    section: Section, layout: RebarLayout, strengths: Strengths, creep_ratio: float, direction: int, N: Floats
) -> tuple[Floats, Floats]:
    """For each force, a row of rising moments from failure one way to failure the other, and their curvatures.

    Where the section cannot carry the force at all, the row's moments are zero.
    """
    (ahead, kappa_ahead), (back, kappa_back) = (
        _rising_branch(*_states(section, layout, strengths, creep_ratio, way), N) for way in (direction, direction ^ 1)
    )
    moments, curvatures = np.hstack([-back, ahead]), np.hstack([-kappa_back, kappa_ahead])
    order = np.argsort(moments, axis=1, kind="stable")
    return np.take_along_axis(moments, order, axis=1), np.take_along_axis(curvatures, order, axis=1)


def _rising_branch(table: RowTable, moments: Floats, curvatures: Floats, N: Floats) -> tuple[Floats, Floats]:
    """The states that carry N, up to the largest moment; every other state is made a copy of that one."""
    forces = np.broadcast_to(N, (len(_FACE_STRAINS), len(N)))
    M = np.where(forces <= table.high, table.read(forces, moments), -np.inf).T
    kappa = table.read(forces, curvatures).T
    reached = np.isfinite(M) & (np.maximum.accumulate(M, axis=1) == M)
    states = np.where(reached, np.arange(M.shape[1]), M.argmax(axis=1)[:, None])
    return np.nan_to_num(np.take_along_axis(M, states, axis=1), neginf=0), np.take_along_axis(kappa, states, axis=1)
