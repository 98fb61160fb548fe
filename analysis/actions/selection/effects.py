"""The first-order effects of the load cases, each as a share of a nominal resistance or limit.

The nominal values decide no check. They weigh one force against another, and tell which effects are too small to count.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.model.frame import Bar, Frame
from analysis.model.response import Response
from analysis.solver.sparse import ranges, ratio

STEEL_PA, CONCRETE_PA, CONCRETE_TENSION_PA = 235e6, 20e6, 6e6
"""Nominal strengths: of the weakest steel, and of a common concrete with light reinforcement. Judgement."""
SPAN_TO_DEFLECTION = 400.0
"""A nominal limit, as strict as any in everyday use. Judgement."""
SHORTEST_SPAN_M = 1.0
"""A shorter span is given the limit of one this long. Judgement."""
END_ZONE_SHARE = 0.2
"""Of a span. Its two ends and its middle may each have a joint or reinforcement of their own. Judgement."""
FRICTION, PAD_LEVERS_M = 0.4, (0.25, 1.0)
"""Nominal values, with which a support's vertical force resists sliding and overturning. Judgement."""
CORNER_WEIGHT = 0.5
"""The stress in a corner sums three forces, and so is allowed twice the tolerance of one. Accuracy against run time."""
VALUES_AT_ONCE = 400_000
"""Stations times cases. For memory."""
_AROUND = np.array([(np.cos(angle), np.sin(angle)) for angle in np.arange(8) * np.pi / 4]).round(12)
_CORNERS = np.array([(n, 0, 0, 0, y, z) for n, y, z in product((1, -1), repeat=3)], float)
_FORCES = np.vstack([np.eye(6), -np.eye(6), CORNER_WEIGHT * _CORNERS])
"""Each force both ways, and the stress in each corner of the section both ways."""


@dataclass(frozen=True, eq=False)
class EffectsAlong:
    """`values` are (case, kind, station). Stations with the same `zone` lie together, and only their peak counts."""

    values: Floats
    zone: Ints


class CaseEffects:
    """Of a `response` whose combinations are the load cases, one by one."""

    def __init__(self, frame: Frame, response: Response) -> None:
        self._frame, self._response, self._cases = frame, response, np.arange(len(response.applied))

    def forces(self, bars: Ints) -> Iterator[EffectsAlong]:
        """Each force in each zone, and the stress in each corner of the section in each span."""
        for batch, stations, own in self._batches(bars):
            resistances = np.array([_resistances(self._frame.bars[bar]) for bar in batch], np.float32)
            forces = np.nan_to_num(self._response.forces(batch, self._cases)).astype(np.float32).transpose(0, 2, 1)
            values: Floats = np.empty_like(forces, shape=(len(forces), len(_FORCES), len(stations)))
            for side, kinds in enumerate((_FORCES[:, 0] >= 0, _FORCES[:, 0] < 0)):
                values[:, kinds] = _FORCES[kinds].astype(np.float32) @ (forces / resistances[own, side].T)
            yield EffectsAlong(values[:, : -len(_CORNERS)], self._zones[stations])
            yield EffectsAlong(values[:, -len(_CORNERS) :], self._zones[stations] // 3)

    def displacements(self, bars: Ints) -> Iterator[EffectsAlong]:
        """Deflection from the chord of each span and of each bar, sag, and sway overall and within the span."""
        x, first = self._response.x, self._response.first
        for batch, stations, own in self._batches(bars):
            moved = np.nan_to_num(self._response.displacements(batch, self._cases)).astype(np.float32)
            across = np.array([self._frame.bars[bar].line.axes[1:] for bar in batch], np.float32)[own]
            upright = np.abs(across[:, :, 2]).max(axis=1) < np.sqrt(0.5)
            ends = (self._spans[:, stations], np.array([first[batch], first[batch + 1] - 1])[:, own])
            shares: list[Floats] = []
            for start, end in ends:
                length = x[end] - x[start]
                limit = (np.maximum(length, SHORTEST_SPAN_M) / SPAN_TO_DEFLECTION).astype(np.float32)
                a, b = (moved[:, np.searchsorted(stations, each)] for each in (start, end))
                bow = moved - a - ratio(x[stations] - x[start], length).astype(np.float32)[:, None] * (b - a)
                bow = np.einsum("csi,sai->cas", bow, across) / limit
                drift = _AROUND.astype(np.float32) @ (moved - a)[..., :2].transpose(0, 2, 1) * upright / limit
                shares += [bow, -bow, drift] if not shares else [bow, -bow]
            whole = moved.transpose(0, 2, 1) / limit
            yield EffectsAlong(np.concatenate([*shares, whole, -whole], axis=1), self._zones[stations] // 3)

    def reactions(self) -> Floats:
        """(case, effect): each reaction, and what slides or tips a footing, as shares of their sum over the cases."""
        rows = [*np.eye(6), *-np.eye(6), *((x, y, -FRICTION, 0, 0, 0) for x, y in _AROUND)]
        for lever, sense, (x, y) in product(PAD_LEVERS_M, (1, -1), _AROUND[::2]):
            rows.append((-y * PAD_LEVERS_M[1] / 2, x * PAD_LEVERS_M[1] / 2, sense * lever, -x, -y, 0))
        reactions = np.nan_to_num(self._response.case_reactions)
        size = np.abs(reactions).max(axis=2, initial=0).sum(axis=0)
        return ratio(reactions @ np.transpose(rows), size[:, None]).reshape(len(reactions), -1)

    def _batches(self, bars: Ints) -> Iterator[tuple[Ints, Ints, Ints]]:
        """Bars, their stations, and the place among those bars of each station's own."""
        first = self._response.first
        counts = np.diff(first)
        number = np.cumsum(counts[bars]) * len(self._cases) // VALUES_AT_ONCE
        for batch in (bars[number == k] for k in np.unique(number)):
            yield batch, ranges(first[batch], first[batch + 1]), np.arange(len(batch)).repeat(counts[batch])

    @cached_property
    def _spans(self) -> Ints:
        """The first and the last station of the span, from joint to joint, in which each station lies."""
        x, first = self._response.x, self._response.first
        starts = np.zeros(len(x), bool)
        starts[first[:-1]] = True
        for index, bar in enumerate(self._frame.bars):
            if len(bar.attachments) > 2:
                own = x[first[index] : first[index + 1] - 1]
                starts[first[index] + np.searchsorted(own, [a.at for a in bar.attachments[1:-1]], "right") - 1] = True
        limits, span = np.append(np.flatnonzero(starts), len(x)), np.cumsum(starts) - 1
        return np.array([limits[span], limits[span + 1] - 1])

    @cached_property
    def _zones(self) -> Ints:
        """Three for each span."""
        x, (start, end) = self._response.x, self._spans
        along = ratio(x - x[start], x[end] - x[start])
        return np.asarray(3 * start + (along > END_ZONE_SHARE) + (along > 1 - END_ZONE_SHARE))


def _resistances(bar: Bar) -> tuple[list[float], list[float]]:
    """To the six forces, along with tension and along with compression. Buckling is that of the longest span."""
    section, material = min((each for _, each in bar.line.profile), key=lambda each: each.A), bar.material
    span = max(float(np.diff([each.at for each in bar.attachments]).max(initial=0.0)), SHORTEST_SPAN_M)
    N_cr = np.pi**2 * material.E * min(section.Iy, section.Iz) / span**2
    M_cr = np.sqrt(N_cr * material.G * section.It + (np.pi / span) ** 2 * N_cr * material.E * section.Iw)
    W_t = min(section.It / (section.tf or section.b), section.Wel_z) if section.It else section.Wel_z

    def at(f: float, N_most: float) -> list[float]:
        V = f * section.A / 4
        return [min(f * section.A, N_most), V, V, f * W_t, min(f * section.Wel_y, M_cr or np.inf), f * section.Wel_z]

    f_t, f_c = (CONCRETE_TENSION_PA, CONCRETE_PA) if material.kind == "concrete" else (STEEL_PA, STEEL_PA)
    return at(f_t, np.inf), at(f_c, np.inf if bar.tension_only else N_cr)
