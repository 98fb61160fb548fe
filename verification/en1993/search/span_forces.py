"""The forces along spans under every combination, and the moment diagrams between their restraints."""

from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.model.arrays import Bools, Floats, Ints
from verification.en1993.part1_1.annex_b import MomentDiagram, moment_factor
from verification.en1993.part1_1.classification import class_in_bending, class_properties
from verification.en1993.section import PlasticRule, SteelSection
from verification.en1993.segment import BucklingSegment
from verification.en1993.spans import Span
from verification.en1993.steel_frame import Batch
from verification.sheets import Term, found, given, where

PRONE_TO_LTB_RATIO = 1.05
"""A hollow or solid section buckles laterally only if Iy exceeds Iz by this factor, unlike a square. Judgement."""


def padded(rows: Sequence[Sequence[int] | Ints]) -> Ints:
    """Rows of unequal length as a matrix, each filled out with its last entry."""
    counts = np.array([len(row) for row in rows])
    index = (np.cumsum(counts) - counts)[:, None] + np.minimum(np.arange(counts.max()), counts[:, None] - 1)
    return np.asarray(np.concatenate(rows)[index])


def per_span(values: Sequence[object]) -> NDArray[Any]:
    """One value for each span, the same in every combination."""
    return np.array(values)[:, None]


@lru_cache(4096)
def _bays(segment: BucklingSegment, lateral: bool) -> list[tuple[range, float]]:
    """The stations of each bay between the restraints along y, or along z, and its middle counted in stations."""
    points = (r for r in segment.restraints if r.until is None)
    restrained = [r.at for r in points if (r.lateral_level is not None if lateral else r.along_z)]
    x = np.array(segment.x)
    corners = np.unique([np.abs(x - at).argmin() for at in (0, *restrained, x[-1])]).tolist()
    return [(range(a, b + 1), float(np.interp((x[a] + x[b]) / 2, x, np.arange(len(x))))) for a, b in pairwise(corners)]


def _between(diagrams: Floats, spans: Ints, places: Sequence[float]) -> Floats:
    """The diagrams of these spans, each at a place between two of its stations."""
    below = np.minimum(np.floor(places).astype(np.intp), diagrams.shape[1] - 2)
    share = (np.array(places) - below)[:, None]
    return np.asarray((1 - share) * diagrams[spans, below] + share * diagrams[spans, below + 1])


def _peak(diagrams: Floats) -> Floats:
    """The value of greatest size along the second axis."""
    high, low = diagrams.max(axis=1), diagrams.min(axis=1)
    return np.asarray(np.where(high >= -low, high, low))


class SpanForces:
    """Spans with their forces. Arrays are (span, station, combination), or (span, combination) for a whole span."""

    def __init__(self, batch: Batch, spans: Sequence[Span]) -> None:
        self.batch, self.spans, self.stations = batch, spans, padded([span.stations for span in spans])
        self.rows = batch.rows(self.stations)
        starts = np.cumsum([0, *(len(span.stations) for span in spans)]).tolist()
        flips = np.concatenate([span.flips for span in spans])[padded([range(*pair) for pair in pairwise(starts)])]
        self.M_y, self.M_z = self._force(4) * flips[:, :, 2:], self._force(5) * flips[:, :, 1:2]
        """In the span's own axes."""
        self.centre_line_M_y = self.M_y
        """Also inside joints. The span buckles under it, and is checked for `M_y`."""
        if batch.centre_line is not batch.forces:
            self.centre_line_M_y = batch.centre_line[:, :, 4][self.rows] * flips[:, :, 2:]
        self.compression: Floats = np.maximum(-self._force(0), 0)
        self.tapered: Bools = per_span([len(set(span.segment.sections)) > 1 for span in spans])
        self.length = given("span_m", per_span([span.segment.x[-1] for span in spans]))

    def _force(self, component: int) -> Floats:
        return np.asarray(self.batch.forces[:, :, component][self.rows])

    @cached_property
    def peak_stations(self) -> Ints:
        """The frame's station at which My uses up most of each span's section."""
        s, M_y = self.batch.properties(self.rows[..., None]), self._force(4)
        if not self.tapered.any() and (s.rule != PlasticRule.LINEAR).all():
            used = np.abs(M_y)
        else:
            sagging, hogging = (class_properties(s, *class_in_bending(s, np.array(top))).W_y for top in (True, False))
            used = np.maximum(-M_y / sagging.array, M_y / hogging.array)
        return np.take_along_axis(self.stations, used.argmax(axis=1), axis=1)

    @cached_property
    def smallest(self) -> SteelSection:
        """The section of each span with the least effective area."""
        least = self.batch.properties(self.rows).effective.A_eff.array.argmin(axis=1)
        return self.batch.properties(np.take_along_axis(self.rows, least[:, None], axis=1))

    @cached_property
    def prone_to_ltb(self) -> Bools:
        s = self.batch.properties(self.rows)
        prone = (s.I_y > PRONE_TO_LTB_RATIO * s.I_z) | (s.is_open & (s.rule != PlasticRule.RECTANGLE))
        return np.asarray(prone.any(axis=1, keepdims=True))

    def by_elements(self, key: str, value: Floats, what: str, *properties: Term) -> Term:
        """A result of the span's eigenproblem, whose line names the `properties` of a prismatic section."""
        method, each = f"by finite elements, {what}, over {{}} with ", ", ".join("{}" for _ in properties)
        varying = found(key, value, method + "the section at each station", "", self.length)
        return where(self.tapered, varying, found(key, value, method + each, "", self.length, *properties))

    def worst_bay(self, moments: Floats, *, lateral: bool) -> MomentDiagram:
        """The diagram of the bay with the greatest Cm M, between `lateral` restraints or those along z."""
        bays = [(i, *bay) for i, span in enumerate(self.spans) for bay in _bays(span.segment, lateral)]
        owner, index, middle = np.array([b[0] for b in bays]), padded([b[1] for b in bays]), [b[2] for b in bays]
        each = moments if len(bays) == len(self.spans) else moments[owner[:, None], index]
        ordinates = each[:, 0], _between(moments, owner, middle), each[:, -1], _peak(each)
        diagrams, starts = MomentDiagram.of(*ordinates), np.searchsorted(owner, np.arange(len(self.spans)))
        if len(bays) == len(self.spans):
            return diagrams
        equivalent = (moment_factor(diagrams) * diagrams.M_peak).array
        greatest = equivalent >= np.maximum.reduceat(equivalent, starts)[owner]
        worst = np.maximum.reduceat(greatest * np.arange(len(bays))[:, None], starts)
        return MomentDiagram.of(*(np.take_along_axis(ordinate, worst, axis=0) for ordinate in ordinates))

    def in_plane_bay(self, sway: Bools) -> MomentDiagram:
        """That of My for Cmy. Where the span sways, what holds it between its ends sways with it and bounds no bay."""
        bay = self.worst_bay(self.M_y, lateral=False)
        if not sway.any():
            return bay
        middle = [float(np.interp(s.segment.x[-1] / 2, s.segment.x, np.arange(len(s.segment.x)))) for s in self.spans]
        M_y, every = self.M_y, np.arange(len(self.spans))
        whole = MomentDiagram.of(M_y[:, 0], _between(M_y, every, middle), M_y[:, -1], _peak(M_y))
        M_h, M_end, M_s, M_peak = (
            np.where(sway, one.array, other.array)
            for one, other in zip(vars(whole).values(), vars(bay).values(), strict=True)
        )
        return MomentDiagram.of(M_end, M_s, M_h, M_peak)
