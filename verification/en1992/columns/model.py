"""One length of a column, taken out of its frame. Arrays are (direction, combination), by `stresses.DIRECTIONS`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from analysis.model.arrays import Bools, Floats
from analysis.model.section import Section
from verification.en1992.equations import second_order as eq
from verification.en1992.equations.materials import Strengths
from verification.en1992.numerics import TINY
from verification.en1992.settings import ConcreteSettings
from verification.en1992.stresses import AXIS, SENSE
from verification.sheets import Term, given, givens, let, maximum, sqrt, where

Case: TypeAlias = tuple[int, int]
"""A direction and a combination."""

_LINEAR_DIAGRAM_SHARE = 0.05
"""A diagram that leaves its chord by more than this share of its peak has a transverse load. Kantava's choice."""
_ROUND_OFF_NM = 1.0
"""So that a diagram of nothing but round-off is linear."""
_ABOUT_Y = (AXIS == 0)[:, None]


@dataclass(frozen=True)
class EffectiveLength:
    """About one axis. It is `whole` if this length of column runs from one restraint to the next."""

    l_0: Term
    sway: bool
    whole: bool = True
    source: str = "project"


@dataclass(frozen=True, eq=False)
class ColumnLoading:
    """First-order effects with no imperfection. Moments are positive where they compress the direction's face.

    `N` is the largest compression, and `N_at_peak` the one beside the largest moment `peak`. `high` and `low` are the
    end moments. `bulge` is how far the diagram rises above its chord, and `tilt` what the sway imperfection adds.
    `analysed_end` is the larger end moment as the frame's analysis has it, with that and in whichever order.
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


def loading_of(x: Floats, perfect: Floats, imperfect: Floats, analysed: Floats) -> ColumnLoading:
    """From the loads (component, station, combination) of first order, without and with the tilt, and as analysed."""
    moments = _by_face(perfect)
    share = ((x - x[0]) / max(x[-1] - x[0], TINY))[:, None]
    chord = moments[:, :1] + (moments[:, -1:] - moments[:, :1]) * share
    stations, peak = moments.argmax(axis=1), moments.max(axis=1)
    return ColumnLoading(
        N=np.maximum(imperfect[0], analysed[0]).max(axis=0),
        N_at_peak=np.take_along_axis(analysed[0], stations, axis=0),
        peak=peak,
        peak_at=x[stations],
        high=np.maximum(moments[:, 0], moments[:, -1]),
        low=np.minimum(moments[:, 0], moments[:, -1]),
        bulge=(moments - chord).max(axis=1),
        tilt=np.maximum(_by_face(imperfect).max(axis=1) - peak, 0),
        analysed_end=_by_face(analysed[:, [0, -1]]).max(axis=1),
    )


def _by_face(loads: Floats) -> Floats:
    return np.asarray(loads[1 + AXIS] * SENSE[:, None, None])


def by_axis(about_y: Term, about_z: Term) -> Term:
    """The one that applies in each direction."""
    return where(_ABOUT_Y, about_y, about_z)


class Column:
    """The symbols that every method starts from. `lengths` are about y and z."""

    def __init__(
        self,
        section: Section,
        strengths: Strengths,
        lengths: Sequence[EffectiveLength],
        loading: ColumnLoading,
        phi_ef: Term,
        theta_0: Term,
        settings: ConcreteSettings,
    ) -> None:
        self.section, self.strengths, self.lengths, self.loading = section, strengths, lengths, loading
        self.phi_ef, self.theta_0, self.settings = phi_ef, theta_0, settings
        self.sway: Bools = np.where(_ABOUT_Y, lengths[0].sway, lengths[1].sway)
        self.whole: Bools = np.where(_ABOUT_Y, lengths[0].whole, lengths[1].whole)
        self.linear = self.whole & (loading.bulge <= _LINEAR_DIAGRAM_SHARE * np.abs(loading.peak) + _ROUND_OFF_NM)
        """Where the end moments describe the whole diagram between two restraints."""

        self.A_c, self.h = givens(A_c_mm2=section.A, h_mm=np.where(_ABOUT_Y, section.h, section.b))
        self.I_c = given("I_c_mm4", np.where(_ABOUT_Y, section.Iy, section.Iz))
        self.i, self.l_0 = let("i_mm", sqrt(self.I_c / self.A_c)), by_axis(lengths[0].l_0, lengths[1].l_0)
        self.slenderness = eq.slenderness(self.l_0, self.i).beside(self.h)

        self.N, self.M_tilt = givens(N_kN=np.maximum(loading.N, 0), M_tilt_kNm=loading.tilt)
        self.n, self.M_bulge = eq.n(self.N, self.A_c, strengths.f_cd), given("M_bulge_kNm", loading.bulge)
        self.M_analysis, self.M_other_end = givens(M_analysis_kNm=loading.peak, M_other_end_kNm=loading.low)
        self.M_frame = given("M_frame_kNm", np.where(self.sway, 0, np.maximum(loading.analysed_end, 0)))
        """No method adds the frame's sway to a braced column, so its ends must bear what the analysis found."""


@dataclass(frozen=True)
class LimitLoad:
    """The case that a nonlinear analysis fails first, at `factor` times its load."""

    factor: float
    case: Case
    cause: str


@dataclass(frozen=True, eq=False)
class DesignMoments:
    """What a method finds: the moment at the `end` section and in the `span`, where second-order effects peak.

    `span` grew from `first_order`. Both of those and `end` have the moment `imperfection` in them.
    """

    end: Term
    first_order: Term
    span: Term
    imperfection: Floats
    least: Term
    collapse: LimitLoad | None = None
    unstable: bool = False

    def M_Ed(self, column: Column) -> Term:
        """Of each direction by itself."""
        return let("M_Ed_kNm", maximum(self.span, self.end, self.least, column.M_frame), "5.8.8.2, 6.1(4)")
