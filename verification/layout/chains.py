"""Bars that continue one another, end to end."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats, Ints
from verification.checks import Solved
from verification.layout.places import Contacts, Places

GREATEST_KINK = math.cos(math.radians(45))
ALIGNED = 0.9


@dataclass(frozen=True, eq=False)
class Chain:
    """Bars in order, with their stations and places in order and the distances of those along the whole.

    `flips` has, for each station, the signs that turn its bar's x, y and z into the chain's.
    """

    bars: tuple[int, ...]
    stations: Ints
    x: Floats
    flips: Floats
    places: list[int]
    place_x: list[float]
    place_flips: list[float]
    """The sign of z alone."""


def continuations(solved: Solved, places: Places, contacts: Contacts) -> Ints:
    """For each place, the end of the bar that carries straight on from it, or over a ridge; -1 if there is none."""
    ends = (places.inward[contacts.own] != 0) & (places.inward[contacts.other] != 0)
    own, other = contacts.own[ends], contacts.other[ends]
    bars = solved.frame.bars
    element = np.array([bar.element for bar in bars])[places.bar]
    steel = np.array([bar.material.kind == "steel" for bar in bars])[places.bar]
    tube = np.array([bar.line.section.shape in ("chs", "round") for bar in bars])[places.bar]
    kind = places.role("column") + 2 * places.role("brace", "web", "tie") + 4 * steel
    rafter, inward = places.role("rafter", "chord", "beam"), places.axes[:, 0] * places.inward[:, None]
    straightness = -np.einsum("ni,ni->n", inward[own], inward[other])
    plan = inward[:, :2] / np.maximum(np.linalg.norm(inward[:, :2], axis=1, keepdims=True), 1e-3)
    gable = rafter[own] & rafter[other] & (np.einsum("ni,ni->n", plan[own], plan[other]) < -ALIGNED)
    aligned = np.abs(np.einsum("nki,nki->nk", places.axes[own, 1:], places.axes[other, 1:])).max(axis=1) > ALIGNED
    same = element[own] == element[other]
    fits = (kind[own] == kind[other]) & (same | ((aligned | tube[own]) & (gable | (straightness > GREATEST_KINK))))
    order = np.lexsort((-other[fits], np.round(straightness + 2 * same, 6)[fits]))
    best = np.full(len(element), -1)
    best[own[fits][order]] = other[fits][order]
    return np.where((best >= 0) & (best[best] == np.arange(len(best))), best, -1)


def _walk(places: Places, partner: Ints, entry: int, seen: set[int]) -> list[tuple[int, bool]]:
    """The bars from the place `entry` onwards, each with whether it runs the same way."""
    walked = []
    while entry >= 0 and (bar := int(places.bar[entry])) not in seen:
        seen.add(bar)
        forward = bool(places.inward[entry] > 0)
        walked.append((bar, forward))
        entry = int(partner[places.first[bar + 1] - 1 if forward else places.first[bar]])
    return walked


def _chain(solved: Solved, places: Places, walked: list[tuple[int, bool]]) -> Chain:
    first, distances = solved.response.first, solved.response.x
    stations, x, flips = [], [], []
    listed: list[int] = []
    place_x: list[float] = []
    place_flips: list[float] = []
    start, up = 0.0, None
    for bar, forward in walked:
        own, step = np.arange(first[bar], first[bar + 1]), 1 if forward else -1
        length, depthwise = float(distances[own[-1]]), places.axes[places.first[bar], 2]
        upright = 1.0 if up is None or up @ depthwise >= 0 else -1.0
        origin, up = start if forward else start + length, upright * depthwise
        stations.append(own[::step])
        x.append(origin + step * distances[stations[-1]])
        flips.append(np.full((len(own), 3), (step, step * upright, upright)))
        attached = range(places.first[bar], places.first[bar + 1])[::step]
        listed += attached
        place_x += [origin + step * float(places.at[place]) for place in attached]
        place_flips += [upright] * len(attached)
        start += length
    joined = np.concatenate(stations), np.concatenate(x), np.concatenate(flips)
    return Chain(tuple(bar for bar, _ in walked), *joined, listed, place_x, place_flips)


def chains(solved: Solved, places: Places, partner: Ints, bars: list[int]) -> list[Chain]:
    """The chains that `partner` makes of these bars. A ring is opened at the start of its first bar."""
    starts = [int(places.first[bar]) for bar in bars]
    ends = [int(places.first[bar + 1]) - 1 for bar in bars]
    entries = [place for place in starts + ends if partner[place] < 0] + starts
    seen: set[int] = set()
    return [_chain(solved, places, walked) for entry in entries if (walked := _walk(places, partner, entry, seen))]
