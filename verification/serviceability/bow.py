"""The bow of columns and wind posts: how far each one bends from the chord between the points that hold it."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from analysis.frame.geometry import spaced_cuts
from verification.restraints import FrameRestraints
from verification.serviceability.deflection import Measurement
from verification.serviceability.limits import Limits, ServiceSettings
from verification.serviceability.sway import LOWEST_COLUMN_M


def bows(
    restraints: FrameRestraints, bars: Sequence[int], limits: Limits, settings: ServiceSettings
) -> Iterator[Measurement]:
    """Along each axis of the section, against the limit of the wall's rails.

    The whole stack is measured too, since what meets it between its ends may only follow it. A free end only sways.
    """
    solved, attached = restraints.solved, restraints.attached
    upright = (solved.graph.members.upright & ~solved.graph.of_role("web")) | solved.graph.of_role("column")
    for stack in restraints.chains([bar for bar in bars if upright[bar]], rigid=False):
        rows, x = np.array(stack.rows), np.array(stack.row_x)
        met = x[restraints.meets[rows] | restraints.restrained[rows].any(axis=1)].tolist()
        if not met or met[-1] - met[0] < LOWEST_COLUMN_M:
            continue
        for direction in attached.axes[rows[0], 1:]:
            axis = np.abs(attached.axes[rows, 1:] @ direction).argmax(axis=1)
            held = x[restraints.restrained[rows, axis]].tolist()
            storeys = pairwise(spaced_cuts(held, met[0], met[-1], LOWEST_COLUMN_M))
            for start, end in dict.fromkeys([*storeys, (met[0], met[-1])]):
                own = stack.between(start, end)
                stations, shares = stack.stations[own], (stack.x[own] - start) / (end - start)
                spanned = np.unique(solved.response.first.searchsorted(stations, "right") - 1).tolist()
                ratio = max(settings.ratios.get(solved.frame.bars[bar].element, limits.rail) for bar in spanned)
                ends, what = (int(stations[0]), int(stations[-1])), "from the chord of the column"
                yield Measurement("deflection", what, spanned, stations, end - start, ratio, ends, direction, shares)
