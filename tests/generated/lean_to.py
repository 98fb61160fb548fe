"""A portal hall with a lower lean-to along one wall, whose rafters span from the hall's columns to posts."""

import math
from random import Random

import numpy as np

from tests.generated.design import Design, Site, X, at_least, at_most, between
from tests.generated.parts import WIND_AT_MOST, add_brace, add_purlins, add_zigzag
from tests.generated.portal import FRAMES, STEEL, Portal, add_hall
from tests.generated.steel_rules import HEA, IPE, SHS, Demand, ladder_from, sized, stiff_enough, too_weak

DRIFT = 2.5 / 0.8
"""The greatest μw of the Finnish annex, over μ1."""


def design(rng: Random) -> Design:
    made, hall = Design(Site.drawn(rng)), Portal.drawn(rng, eaves=(6.0, 7.0))
    width, low, slope = between(rng, 4.0, 6.0), between(rng, 3.0, 3.6), between(rng, 0.1, 0.16, 0.01)
    permanent, snow = made.site.on(True, 0.0)
    most = at_most(permanent + STEEL, snow * DRIFT) * hall.spacing
    add_hall(made, hall, most * width / 2)
    wind, moment = 1.5 * WIND_AT_MOST * made.site.pressure(hall.eaves + 2), most * width**2 / 8
    stiff = stiff_enough((permanent + STEEL + snow * DRIFT) * hall.spacing, width, 300)
    rafter = sized(IPE, Demand(N=30, M=moment, Mz=3, length=width, unbraced=width / 2, Iy=stiff))
    across, along = (wind * exposed * low**2 / 8 for exposed in (hall.spacing, width / 2))
    post = sized(ladder_from(HEA, "160"), Demand(N=most * width / 2, M=across + moment / 3, Mz=along, length=low))

    def on_roof(frame: int, share: float, below: float = 0.0) -> np.ndarray:
        return np.array([(share - 1) * width, frame * hall.spacing, low + share * width * slope - below])

    for frame in range(FRAMES):
        least = at_least(permanent, snow) * hall.spacing * (1 if 0 < frame < FRAMES - 1 else 0.5)
        head, name = on_roof(frame, 0), f"POST {frame}"
        weaker = too_weak(SHS, Demand(N=0.75 * least * width / 2, length=0.7 * low))
        made.add(name, "column", head * (1, 1, 0), head, post, up=X, main="N", weaker=weaker)
        ends, weaker = ((name,), (f"COLUMN {frame}.0",)), too_weak(IPE, Demand(M=least * width**2 / 12))
        made.add(f"LEAN-TO {frame}", "rafter", head, on_roof(frame, 1), rafter, ends, "top", main="M", weaker=weaker)
    seats = [on_roof(0, share) for share in np.linspace(0.05, 1 - 0.5 / width, 4)]
    add_purlins(made, "low", seats, np.array([-slope, 0, 1]) / math.hypot(1, slope), hall.spacing, FRAMES, DRIFT)
    heads = [(on_roof(frame, 0, rafter.section.h / 2), f"POST {frame}") for frame in range(FRAMES)]
    foot, inner = (on_roof(1, 0, low - 0.15), "POST 1"), (on_roof(1, 1, rafter.section.h / 2), "COLUMN 1.0")
    shear = wind * width * low
    add_zigzag(made, [foot, heads[0], inner], shear, hall.spacing)
    for bay in range(FRAMES - 1):
        add_brace(made, heads[bay], heads[bay + 1], shear)
    return made
