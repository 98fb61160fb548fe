"""A body measured as a member: one straight run, or a chain of them."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from analysis.model.arrays import Floats
from ifc_io.geometry.solids import Body
from ifc_io.geometry.vectors import IDENTITY
from ifc_io.measure.bends import chain, has_legs, is_bent
from ifc_io.measure.box import REMEMBERED, box_along
from ifc_io.measure.runs import Run, sides, straight_run
from ifc_io.measure.slices import Sliced, sliced, sliced_naturally

_SLENDER = 2.0
"""An extrusion this many times longer than its profile is wide runs along the member; any other may run across it."""
_EXTRUDED_AXES = IDENTITY[[2, 0, 1], :3]
_REGULAR = (0.6, 1.6)
"""The bounds on a run's volume over the body's, beyond which the run does not describe the body."""


@dataclass(frozen=True, eq=False)
class Linear:
    """`regular` is False where the runs are only a rough stand-in for the body."""

    runs: tuple[Run, ...]
    volume: float
    regular: bool = True

    @property
    def length(self) -> float:
        return sum(run.length for run in self.runs)

    @property
    def longest(self) -> Run:
        return max(self.runs, key=lambda run: round(run.length, 4))


@lru_cache(REMEMBERED)
def as_linear(body: Body) -> Linear:
    """Along the body's own axis."""
    if body.profile is not None:
        levels = body.mesh.vertices[:, 2]
        start, end = float(levels.min()), float(levels.max())
        if end - start > _SLENDER * sides(body.profile).max():
            return Linear((Run(_EXTRUDED_AXES, start, end, body.profile),), body.profile.area * (end - start))
    slices = sliced_naturally(body)
    bent = is_bent(slices)
    if (bent or has_legs(slices)) and (runs := chain(body, slices.volume)):
        return Linear(runs, slices.volume)
    return replace(_straight(slices), regular=False) if bent else _straight(slices)


def as_linear_along(body: Body, direction: Floats) -> Linear:
    """Along a given direction, for a body too stubby to show its own."""
    return _straight(sliced(body, box_along(body.mesh, direction)))


def _straight(slices: Sliced) -> Linear:
    run = straight_run(slices)
    found = run.outline.area * run.length
    if run.stations:
        found = float(np.trapezoid([section.area for _, section in run.stations], [x for x, _ in run.stations]))
    # A gap between its solids is where a column or a wall takes the member's place.
    found *= sum(piece.length for piece in slices.slices) / slices.length
    return Linear((run,), slices.volume, _REGULAR[0] < found / slices.volume < _REGULAR[1])
