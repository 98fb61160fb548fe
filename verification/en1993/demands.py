"""The design forces and the resistances of spans under every combination: what the member checks start from."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis.model.arrays import Bools, Floats, Ints
from verification.en1993.classification import resisting, section_class
from verification.en1993.critical_forces import compression_shapes, critical_forces, pin_ended_forces
from verification.en1993.curves import PLATEAU
from verification.en1993.interaction import SWAY_MOMENT_FACTOR, correction_factor, moment_factor
from verification.en1993.properties import PlasticRule, Properties
from verification.en1993.segment import BucklingSegment
from verification.en1993.sheets import Values
from verification.en1993.spans import Span
from verification.en1993.steel_frame import Batch

TIPS_OVER = 1.05
"""A hollow or solid section buckles laterally only if Iy exceeds Iz by this factor."""


@dataclass(frozen=True, eq=False)
class Lengths:
    """The critical forces from the `frame`'s sway modes, and the `given` buckling lengths.

    Both have a row for each bar. `swaying` marks the combinations that need sway lengths.
    """

    frame: Floats
    given: Floats
    swaying: Bools


def padded(rows: Sequence[Sequence[int] | Ints]) -> Ints:
    """Rows of unequal length as a matrix, each filled out with its last entry."""
    counts = np.array([len(row) for row in rows])
    index = (np.cumsum(counts) - counts)[:, None] + np.minimum(np.arange(counts.max()), counts[:, None] - 1)
    matrix: Ints = np.concatenate(rows)[index]
    return matrix


@lru_cache(4096)
def _bays(segment: BucklingSegment, lateral: bool) -> list[tuple[range, float]]:
    """The stations of each stretch between the points held along y, or along z, and its middle counted in stations."""
    held = [
        r.at for r in segment.restraints if r.until is None and (r.lateral_level is not None if lateral else r.along_z)
    ]
    x = np.array(segment.x)
    corners = np.unique([np.abs(x - at).argmin() for at in (0, *held, x[-1])]).tolist()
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


@dataclass(frozen=True, eq=False)
class Demands:
    """Spans with their forces. Arrays are (span, station, combination), or (span, combination) for a whole span."""

    batch: Batch
    spans: Sequence[Span]
    lengths: Lengths

    @cached_property
    def stations(self) -> Ints:
        return padded([span.stations for span in self.spans])

    @cached_property
    def rows(self) -> Ints:
        return self.batch.rows(self.stations)

    @cached_property
    def flips(self) -> Floats:
        starts = np.cumsum([0, *(len(span.stations) for span in self.spans)]).tolist()
        return np.concatenate([span.flips for span in self.spans])[padded([range(*pair) for pair in pairwise(starts)])]

    def force(self, component: int) -> Floats:
        found: Floats = self.batch.forces[:, :, component][self.rows]
        return found

    @cached_property
    def major(self) -> Floats:
        """My in the span's own axes."""
        return self.force(4) * self.flips[:, :, 2:]

    @cached_property
    def compression(self) -> Floats:
        return np.maximum(-self.force(0), 0)

    @cached_property
    def _worst(self) -> Ints:
        """The station where My uses up most of the section."""
        p, moments = self.batch.properties[self.rows[..., None]], self.force(4)
        if (p.rows == p.rows[:, :1]).all() and (p.rule != PlasticRule.LINEAR).all():
            return np.asarray(np.abs(moments).argmax(axis=1))
        zero, one = np.zeros(p.A.shape), np.ones(p.A.shape)
        sagging, hogging = (
            resisting(p, section_class(p, zero, m, zero), zero, m).modulus_y for m in (-1e9 * one, 1e9 * one)
        )
        return np.asarray(np.maximum(-moments / sagging, moments / hogging).argmax(axis=1))

    @cached_property
    def bent_at(self) -> Ints:
        """The frame's station at which each span is most bent."""
        return np.take_along_axis(self.stations, self._worst, axis=1)

    @cached_property
    def lightest(self) -> Properties:
        p = self.batch.properties[self.rows]
        return p[np.arange(len(self.spans))[:, None], p.A_eff.argmin(axis=1)[:, None]]

    def _per_span(self, values: Sequence[object]) -> NDArray[Any]:
        return np.array(values)[:, None]

    def _moment_factor(self, diagrams: Floats, lateral: bool) -> Floats:
        """Cm of the stretch between restraints with the greatest Cm M, as a share of the span's greatest moment."""
        bays = [(i, *bay) for i, span in enumerate(self.spans) for bay in _bays(span.segment, lateral)]
        owner, index, middle = np.array([b[0] for b in bays]), padded([b[1] for b in bays]), [b[2] for b in bays]
        each = diagrams if len(bays) == len(self.spans) else diagrams[owner[:, None], index]
        peak, starts = _peak(each), np.searchsorted(owner, np.arange(len(self.spans)))
        equivalent = moment_factor(each[:, 0], _between(diagrams, owner, middle), each[:, -1], peak) * np.abs(peak)
        greatest = np.maximum.reduceat(np.abs(peak), starts)
        return np.where(greatest > 0, np.maximum.reduceat(equivalent, starts) / np.maximum(greatest, 1e-12), 1.0)

    def _moment_factors(self, minor: Floats, sways_y: Bools, sways_z: Bools) -> Values:
        """Table B.3: at least 0.9 with a sway length or a free end."""
        overhangs = self._per_span([span.free_end[1] for span in self.spans])
        cases = {
            "C_my": (self.major, False, sways_y),
            "C_mz": (minor, True, sways_z),
            "C_mLT": (self.major, True, overhangs),
        }
        return {
            name: np.maximum(self._moment_factor(diagrams, lateral), SWAY_MOMENT_FACTOR * sways)
            for name, (diagrams, lateral, sways) in cases.items()
        }

    def _correction(self, special: Bools) -> Floats:
        """kc, where the annex allows f and the span has just its two forks."""
        if not self.batch.steel.annex.ltb.modify:
            return np.ones(1)
        plain = self._per_span([len(span.segment.restraints) == 2 and not any(span.free_end) for span in self.spans])
        middle = _between(self.major, np.arange(len(self.spans)), [_bays(s.segment, False)[0][1] for s in self.spans])
        return np.where(
            plain & special, correction_factor(self.major[:, 0], middle, self.major[:, -1], _peak(self.major)), 1.0
        )

    def _own_critical(self) -> tuple[Floats, Floats, Bools]:
        """(span, 3): Ncr as restrained and with a column's free ends held, and whether the user gave it."""
        shapes = compression_shapes(self.compression.transpose(2, 0, 1))
        given = np.fmax.reduce(self.lengths.given[padded([span.bars for span in self.spans])], axis=1)
        own, braced = np.zeros((2, len(self.spans), 3))
        for i, span in enumerate(self.spans):
            shape = tuple(shapes[i, : len(span.stations)].tolist())
            own[i] = critical_forces(span.segment, shape)
            braced[i] = (
                own[i] if span.braced is span.segment else np.maximum(own[i], critical_forces(span.braced, shape))
            )
            for mode, length in enumerate(given[i].tolist()):
                if not math.isnan(length):
                    own[i, mode] = braced[i, mode] = pin_ended_forces(span.segment, length)[mode]
        return own, braced, ~np.isnan(given)

    def _critical(self, axial: Floats) -> tuple[Values, Values, list[Bools]]:
        """Ncr for the check of compression alone and for the one with bending, and whether the latter is a sway one.

        The frame's sway never gives less than αcr NEd. After a second-order analysis with an initial sway, the check
        with bending takes the system length.
        """
        steel, swaying, light = self.batch.steel, self.lengths.swaying, self.lightest
        own, braced, given = self._own_critical()
        frame = np.array([self.lengths.frame[list(span.bars)].min(axis=0) for span in self.spans])
        least = np.nan_to_num(steel.solved.response.alpha_cr[steel.combinations], posinf=0) * axial
        free, span_length = (
            np.array([span.free_end for span in self.spans]),
            self._per_span([s.segment.x[-1] for s in self.spans]),
        )
        alone, combined = {"N_cr_T_kN": own[:, 2:]}, {"N_cr_T_kN": np.where(swaying, own[:, 2:], braced[:, 2:])}
        sways = []
        for i, (axis, inertia) in enumerate((("y", light.Iy), ("z", light.Iz))):
            by_frame = np.where(swaying & ~given[:, i, None], np.maximum(frame[:, i, None], least), np.inf)
            alone[f"N_cr_{axis}_kN"] = np.minimum(own[:, i, None], by_frame)
            combined[f"N_cr_{axis}_kN"] = np.where(swaying, alone[f"N_cr_{axis}_kN"], braced[:, i, None])
            for found in (alone, combined):
                found[f"L_cr_{axis}_m"] = np.pi * np.sqrt(light.E * inertia / found[f"N_cr_{axis}_kN"])
            long = (combined[f"L_cr_{axis}_m"] > 1.01 * span_length) & (
                given[:, i, None] | (by_frame < own[:, i, None])
            )
            sways.append(long | (free[:, i, None] & (swaying | (own == braced)[:, i, None])))
        return alone, combined, sways

    def _lateral_curve(self, p: Properties, varies: Bools) -> Values:
        special = (p.lt_special > 0) & ~varies
        held = [sum(r.lateral_level is not None for r in span.segment.restraints) for span in self.spans]
        along = [any(r.until for r in span.segment.restraints) for span in self.spans]
        return {
            "special": special,
            "alpha_LT": np.where(special, p.alpha_lt, p.alpha_lt_general),
            "lambda_bar_LT_0": np.where(special, p.lt_plateau, PLATEAU),
            "beta": np.where(special, p.lt_beta, 1.0),
            "k_c": self._correction(special),
            "tips": self.tips[:, None],
            "span_m": self._per_span([span.segment.x[-1] for span in self.spans]),
            "lateral_restraints": np.where(along, "continuous", np.array(held).astype(str)).astype(object)[:, None],
        }

    @cached_property
    def tips(self) -> Bools:
        """Whether each span can buckle laterally."""
        p = self.batch.properties[self.rows]
        return np.asarray(((p.Iy > TIPS_OVER * p.Iz) | ((p.open > 0) & (p.rule != PlasticRule.RECTANGLE))).any(axis=1))

    def values(self) -> tuple[Values, Values]:
        """For the check of compression alone, and for those with bending, classed by the greatest N, My and Mz."""
        light, minor = self.lightest, self.force(5) * self.flips[:, :, 1:2]
        axial, m_z = self.compression.max(axis=1), np.abs(_peak(minor))
        rows = self.batch.rows(self.bent_at)
        p, m_y = self.batch.properties[rows], self.batch.forces[rows, np.arange(rows.shape[1]), 4]
        found = section_class(p, -axial, m_y, m_z)
        bent, pressed = resisting(p, found, -axial, m_y), resisting(light, found, -axial, m_y)
        alone, combined, sways = self._critical(axial)
        shared = {
            "section_class": found,
            "N_Ed_kN": axial,
            "A_mm2": pressed.area,
            "f_y_MPa": p.fy,
            "N_Rk_kN": pressed.area * p.fy,
            "alpha_y": light.alpha_y,
            "alpha_z": light.alpha_z,
            "gamma_M1": np.array(self.batch.steel.annex.gamma_M1),
        }
        varies = self._per_span([len(set(span.segment.sections)) > 1 for span in self.spans])
        bending = self._moment_factors(minor, *sways) | {
            "M_Ed_kNm": np.abs(m_y),
            "M_y_Ed_kNm": np.abs(m_y) + bent.added_y,
            "M_z_Ed_kNm": m_z + pressed.added_z,
            "W_y_cm3": bent.modulus_y,
            "W_z_cm3": pressed.modulus_z,
            "W_el_y_cm3": np.minimum(p.Wel_y, bent.modulus_y),
            "W_el_z_cm3": np.minimum(light.Wel_z, pressed.modulus_z),
            "M_y_Rk_kNm": bent.modulus_y * p.fy,
            "a_LT": np.maximum(1 - light.It / light.Iy, 0),
            "plastic": found <= 2,
            "open": light.open > 0,
            "varies": varies,
        }
        bars = [self.batch.steel.solved.frame.bars[span.bars[0]] for span in self.spans]
        by_one_leg = [bar.line.section.shape == "angle" and bar.role in ("web", "brace") for bar in bars]
        alone["by_one_leg"] = self._per_span(by_one_leg)
        return shared | alone, shared | combined | bending | self._lateral_curve(light, varies)
