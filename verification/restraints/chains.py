"""Bars that continue one another, end to end."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.frame.families import AXIAL, GIRDERS
from analysis.model.arrays import Floats, Ints
from verification.checks import Solved
from verification.restraints.attachments import Attachments, Contacts

GREATEST_KINK = math.cos(math.radians(45))
ALIGNED = 0.9


@dataclass(frozen=True, eq=False)
class Chain:
    """Bars in order, with their stations and their rows of `Attachments`, and the distances of both along the whole.

    `flips` has, for each station, the signs that turn its bar's x, y and z into the chain's.
    """

    bars: tuple[int, ...]
    stations: Ints
    x: Floats
    flips: Floats
    rows: list[int]
    row_x: list[float]
    row_flips: list[float]
    """The sign of z alone."""


def continuations(solved: Solved, attached: Attachments, contacts: Contacts) -> Ints:
    """For each attachment, the end of the bar that carries straight on from it, or over a ridge; else -1."""
    ends = (attached.inward[contacts.own] != 0) & (attached.inward[contacts.other] != 0)
    own, other = contacts.own[ends], contacts.other[ends]
    bars = solved.frame.bars
    element = np.array([bar.element for bar in bars])[attached.bar]
    steel = np.array([bar.material.kind == "steel" for bar in bars])[attached.bar]
    tube = np.array([bar.line.section.shape in ("chs", "round") for bar in bars])[attached.bar]
    kind = attached.role("column") + 2 * attached.role(*AXIAL) + 4 * steel
    rafter, inward = attached.role(*GIRDERS), attached.axes[:, 0] * attached.inward[:, None]
    straightness = -np.einsum("ni,ni->n", inward[own], inward[other])
    plan = inward[:, :2] / np.maximum(np.linalg.norm(inward[:, :2], axis=1, keepdims=True), 1e-3)
    gable = rafter[own] & rafter[other] & (np.einsum("ni,ni->n", plan[own], plan[other]) < -ALIGNED)
    aligned = np.abs(np.einsum("nki,nki->nk", attached.axes[own, 1:], attached.axes[other, 1:])).max(axis=1) > ALIGNED
    same = element[own] == element[other]
    fits = (kind[own] == kind[other]) & (same | ((aligned | tube[own]) & (gable | (straightness > GREATEST_KINK))))
    order = np.lexsort((-other[fits], np.round(straightness + 2 * same, 6)[fits]))
    best = np.full(len(element), -1)
    best[own[fits][order]] = other[fits][order]
    return np.where((best >= 0) & (best[best] == np.arange(len(best))), best, -1)


def _walk(attached: Attachments, partner: Ints, entry: int, seen: set[int]) -> list[tuple[int, bool]]:
    """The bars from the attachment `entry` onwards, each with whether it runs the same way."""
    walked = []
    while entry >= 0 and (bar := int(attached.bar[entry])) not in seen:
        seen.add(bar)
        forward = bool(attached.inward[entry] > 0)
        walked.append((bar, forward))
        entry = int(partner[attached.first[bar + 1] - 1 if forward else attached.first[bar]])
    return walked


def _chain(solved: Solved, attached: Attachments, walked: list[tuple[int, bool]]) -> Chain:
    first, distances = solved.response.first, solved.response.x
    stations, x, flips = [], [], []
    listed: list[int] = []
    row_x: list[float] = []
    row_flips: list[float] = []
    start, up = 0.0, None
    for bar, forward in walked:
        own, step = np.arange(first[bar], first[bar + 1]), 1 if forward else -1
        length, depthwise = float(distances[own[-1]]), attached.axes[attached.first[bar], 2]
        upright = 1.0 if up is None or up @ depthwise >= 0 else -1.0
        origin, up = start if forward else start + length, upright * depthwise
        stations.append(own[::step])
        x.append(origin + step * distances[stations[-1]])
        flips.append(np.full((len(own), 3), (step, step * upright, upright)))
        rows = range(attached.first[bar], attached.first[bar + 1])[::step]
        listed += rows
        row_x += [origin + step * float(attached.at[row]) for row in rows]
        row_flips += [upright] * len(rows)
        start += length
    joined = np.concatenate(stations), np.concatenate(x), np.concatenate(flips)
    return Chain(tuple(bar for bar, _ in walked), *joined, listed, row_x, row_flips)


def chains(solved: Solved, attached: Attachments, partner: Ints, bars: list[int]) -> list[Chain]:
    """The chains that `partner` makes of these bars. A ring is opened at the start of its first bar."""
    starts = [int(attached.first[bar]) for bar in bars]
    ends = [int(attached.first[bar + 1]) - 1 for bar in bars]
    entries = [row for row in starts + ends if partner[row] < 0] + starts
    seen: set[int] = set()
    return [_chain(solved, attached, walked) for entry in entries if (walked := _walk(attached, partner, entry, seen))]
