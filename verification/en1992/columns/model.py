"""One length of a column, taken out of its frame. Arrays are (direction, combination), by `stresses.DIRECTIONS`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from analysis.model.arrays import Bools, Floats
from analysis.model.section import Section
from verification.checks import Step
from verification.en1992.materials import Strengths
from verification.en1992.settings import ConcreteSettings
from verification.en1992.stresses import AXIS, SENSE
from verification.en1992.terms import TINY

Case: TypeAlias = tuple[int, int]
"""A direction and a combination."""

_NOTABLE_BULGE = 0.05
"""A moment diagram that leaves its chord by more than this share of its peak has a transverse load."""


@dataclass(frozen=True)
class EffectiveLength:
    """The effective length about one axis. It is `whole` if this length of column runs from one hold to the next."""

    l_0: float
    sway: bool
    whole: bool = True
    source: str = "project"


@dataclass(frozen=True, eq=False)
class ColumnLoading:
    """First-order effects with no imperfection. Moments are positive where they compress the direction's face.

    `N` is the largest compression, and `N_at_peak` the one beside the largest moment `peak`. `high` and `low` are the
    end moments. `bulge` is how far the diagram rises above its chord, and `tilt` what the frame's initial lean adds.
    `analysed_end` is the larger end moment as the frame's analysis has it, with the lean and in whichever order.
    """

    N: Floats
    N_at_peak: Floats
    peak: Floats
    peak_at: Floats
    high: Floats
    low: Floats
    bulge: Floats
    tilt: Floats
    analysed_end: Floats


def loading_of(x: Floats, upright: Floats, leaning: Floats, analysed: Floats) -> ColumnLoading:
    """From the loads (component, station, combination) of first order without and with the lean, and as analysed."""
    moments = _by_face(upright)
    share = ((x - x[0]) / max(x[-1] - x[0], TINY))[:, None]
    chord = moments[:, :1] + (moments[:, -1:] - moments[:, :1]) * share
    stations, peak = moments.argmax(axis=1), moments.max(axis=1)
    return ColumnLoading(
        N=np.maximum(leaning[0], analysed[0]).max(axis=0),
        N_at_peak=np.take_along_axis(analysed[0], stations, axis=0),
        peak=peak,
        peak_at=x[stations],
        high=np.maximum(moments[:, 0], moments[:, -1]),
        low=np.minimum(moments[:, 0], moments[:, -1]),
        bulge=(moments - chord).max(axis=1),
        tilt=np.maximum(_by_face(leaning).max(axis=1) - peak, 0),
        analysed_end=_by_face(analysed[:, [0, -1]]).max(axis=1),
    )


def _by_face(loads: Floats) -> Floats:
    return np.asarray(loads[1 + AXIS] * SENSE[:, None, None])


@dataclass(frozen=True, eq=False)
class Column:
    """`lengths` are about y and z. `creep` is φef, and `theta_0` the basic inclination of 5.2(5)."""

    section: Section
    strengths: Strengths
    lengths: tuple[EffectiveLength, EffectiveLength]
    loading: ColumnLoading
    creep: Floats
    theta_0: float
    settings: ConcreteSettings

    @cached_property
    def compression(self) -> Floats:
        return np.maximum(self.loading.N, 0)

    @cached_property
    def l_0(self) -> Floats:
        return _by_direction(self.lengths[0].l_0, self.lengths[1].l_0)

    @cached_property
    def depth(self) -> Floats:
        return _by_direction(self.section.h, self.section.b)

    @cached_property
    def second_moment(self) -> Floats:
        return _by_direction(self.section.Iy, self.section.Iz)

    @cached_property
    def radius(self) -> Floats:
        return np.sqrt(self.second_moment / self.section.A)

    @cached_property
    def slenderness(self) -> Floats:
        """(5.14)."""
        return self.l_0 / self.radius

    @cached_property
    def sway(self) -> Bools:
        return _by_direction(self.lengths[0].sway, self.lengths[1].sway) > 0

    @cached_property
    def whole(self) -> Bools:
        return _by_direction(self.lengths[0].whole, self.lengths[1].whole) > 0

    @cached_property
    def straight(self) -> Bools:
        """Where the end moments describe the whole diagram between two holds."""
        return self.whole & (self.loading.bulge <= _NOTABLE_BULGE * np.abs(self.loading.peak) + 1)

    @cached_property
    def frame_moment(self) -> Floats:
        """No method adds the frame's sway to a braced column, so its ends must bear what the analysis found."""
        return np.where(self.sway, 0, np.maximum(self.loading.analysed_end, 0))


def _by_direction(about_y: float, about_z: float) -> Floats:
    return np.array([[about_y], [about_y], [about_z], [about_z]], dtype=float)


@dataclass(frozen=True)
class LimitLoad:
    """The case that a nonlinear analysis fails first, at `factor` times its load."""

    factor: float
    case: Case
    cause: str


@dataclass(frozen=True, eq=False)
class DesignMoments:
    """What a method finds: the moment at the `end` section and in the `span`, where second-order effects peak.

    `span` grew from `first_order`. Both of those and `end` hold the moment `imperfection`. No design moment is below
    `least`. `terms` are the values behind them, in SI, and `steps` gives the lines that lead to M_span of one case.
    """

    end: Floats
    first_order: Floats
    span: Floats
    imperfection: Floats
    least: Floats
    terms: Mapping[str, Floats | float]
    steps: Callable[[Case], tuple[Step, ...]]
    collapse: LimitLoad | None = None
    unstable: bool = False

    def design(self, column: Column) -> Floats:
        """MEd of each direction by itself."""
        return np.maximum(np.maximum(self.end, self.span), np.maximum(self.least, column.frame_moment))


def at(values: Floats | Bools | float, case: Case) -> float:
    """One case's entry of an array that broadcasts to (direction, combination)."""
    if not isinstance(values, np.ndarray):
        return values
    combination = case[1] if values.shape[-1] > 1 else 0
    return float(values[case[0], combination] if values.ndim > 1 else values[combination])
