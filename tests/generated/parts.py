"""What several kinds of building share: bracing, purlins and a core."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from tests.generated.design import Design, Sheet, at_least, at_most
from tests.generated.steel_rules import RHS, SHS, Demand, ladder_from, sized, stiff_enough, too_weak

WIND_AT_MOST, WIND_AT_LEAST = 1.5, 0.85
"""Bounds of the force coefficient of a closed building, from EN 1991-1-4 table 7.1 and 7.2.2(3)."""
BOX_COLUMNS = ladder_from(SHS, "100*100")

Node = tuple[ArrayLike, str]
"""A point, and the piece that it lies on."""


def add_brace(design: Design, start: Node, end: Node, most: float, least: float = 0.0) -> None:
    """A tube, for the forces in it. It is a main member if statics gives the `least` that it is compressed by."""
    length = math.dist(start[0], end[0])
    size = sized(ladder_from(SHS, "70*70"), Demand(N=most, M=0.2 * length**2 / 8, length=length))
    main = {"main": "N", "weaker": too_weak(SHS, Demand(N=least, length=0.7 * length))} if least else {}
    design.add(f"BRACE {len(design.pieces)}", "brace", start[0], end[0], size, ((start[1],), (end[1],)), **main)


def add_zigzag(design: Design, nodes: Sequence[Node], shear: float, width: float) -> None:
    """Diagonals across a bay of this width."""
    for start, end in pairwise(nodes):
        add_brace(design, start, end, shear * math.dist(start[0], end[0]) / width)


def add_purlins(
    design: Design, label: str, seats: Sequence[ArrayLike], up: ArrayLike, spacing: float, frames: int, drift: float = 1
) -> None:
    """Single spans along y on each of the `seats` of the first frame. `drift` is the most that snow is heaped by."""
    site, width = design.site, math.dist(seats[0], seats[1])
    permanent, snow = site.on(True, 0.0)
    most = (permanent + 0.2, snow * drift + 0.3)
    moment = at_most(*most) * width * spacing**2 / 8
    stiff = stiff_enough(sum(most) * width, spacing, 200)
    size = sized(ladder_from(RHS, "180*"), Demand(N=20, M=moment, Mz=moment * abs(up[0]), length=spacing, Iy=stiff))
    for i, seat in enumerate(seats):
        share = 1.0 if 0 < i < len(seats) - 1 else 0.5
        weaker = too_weak(RHS, Demand(M=0.9 * at_least(permanent, snow) * share * width * spacing**2 / 8))
        for bay in range(frames - 1):
            start, end = (np.add(seat, (0, frame * spacing, 0)) for frame in (bay, bay + 1))
            lying = {"level": "bottom", "up": up, "main": "M", "weaker": weaker}
            design.add(f"PURLIN {label}.{i}.{bay}", "purlin", start, end, size, **lying)


def add_wall(design: Design, start: tuple[float, float], end: tuple[float, float], height: float) -> None:
    corners = [(*start, 0), (*end, 0), (*end, height), (*start, height)]
    design.sheets.append(Sheet(f"WALL {len(design.sheets)}", "wall", corners, 0.2))


def add_core(design: Design, face: float, y0: float, y1: float, height: float) -> None:
    """A cast shaft, 3 m deep, against the floors' edge at x = `face`."""
    for x in (face - 0.1, face - 2.9):
        add_wall(design, (x, y0 + 0.2), (x, y1 - 0.2), height)
    for y in (y0 + 0.1, y1 - 0.1):
        add_wall(design, (face - 3, y), (face, y), height)
