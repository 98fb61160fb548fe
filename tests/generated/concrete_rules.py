"""Hand rules for concrete: safe ones that size a member, and generous ones that prove it overloaded."""

import math
from collections.abc import Callable
from functools import cache
from itertools import product

import numpy as np
import shapely

from analysis.model.section import Section
from analysis.sections import from_outline, rectangle
from tests.generated.design import Cage, Design, Size
from tests.generated.steel_rules import OVERLOADED, USED

GRADE, FCD, FYD, DENSITY = "C40/50", 0.85 * 40e3 / 1.5, 500e3 / 1.15, 25.0
AXIS_DISTANCE = 0.05
UNIT_WIDTH, UNIT_DEPTH = 1.2, 0.265


def _area(diameter: float) -> float:
    return math.pi * diameter**2 / 4


def _column(side: float, diameter: float, grade: str = GRADE, corners_only: bool = False) -> Size:
    reach, places = side / 2 - AXIS_DISTANCE, (-1, 1) if corners_only else (-1, 0, 1)
    bars = tuple((i * reach, j * reach, diameter) for i, j in product(places, places) if i or j)
    return Size(rectangle(side, side), grade, Cage(bars, 0.008, min(15 * diameter, 0.25)))


def sized_column(force: float, moment: float, length: float) -> Size:
    """The concrete takes the force, and three bars in a face the moment with that of the nominal curvature."""
    for side, diameter in product((0.3, 0.38, 0.48, 0.58, 0.68, 0.78), (0.02, 0.025, 0.032)):
        bow = length / 400 + FYD / 200e6 / (0.45 * (side - AXIS_DISTANCE)) * length**2 / 10
        couple = 3 * _area(diameter) * FYD * (side - 2 * AXIS_DISTANCE)
        if (
            8 * _area(diameter) <= 0.04 * side**2
            and force <= 0.5 * side**2 * FCD
            and moment + force * bow <= USED * couple
        ):
            return _column(side, diameter)
    raise ValueError("no column is large enough")


def too_weak_column(force: float) -> Callable[[], Size | None]:
    """The largest column of a poor grade whose squash load, by the recommended αcc of 1, the force exceeds."""

    def find() -> Size | None:
        for side in (0.3, 0.25, 0.2, 0.18, 0.15):
            if force >= OVERLOADED * (side**2 * 12e3 / 1.5 + 4 * _area(0.008) * FYD):
                return _column(side, 0.008, "C12/15", corners_only=True)
        return None

    return find


def _beam(depth: float, width: float, count: int, diameter: float) -> Size:
    across, down = width / 2 - AXIS_DISTANCE, depth / 2 - AXIS_DISTANCE
    bottom = [(float(y), -down, diameter) for y in np.linspace(-across, across, count)]
    bars = (*bottom, (-across, down, 0.016), (across, down, 0.016))
    return Size(rectangle(depth, width), GRADE, Cage(bars, 0.01, 0.15))


def sized_beam(depth: float, width: float, moment: float) -> Size:
    """Bottom bars for a lever arm of 0.85 d, and only hangers on top."""
    needed = moment / (0.85 * (depth - AXIS_DISTANCE) * FYD * USED)
    choices = product((0.02, 0.025, 0.032), (3, 4, 5, 6))
    return next(_beam(depth, width, count, d) for d, count in choices if count * _area(d) >= needed)


def too_weak_beam(depth: float, width: float, moment: float) -> Callable[[], Size | None]:
    """The same beam with three bottom bars that are too thin even for a lever arm of its whole depth."""
    thin = (d for d in (0.025, 0.02, 0.016, 0.012, 0.01) if moment >= OVERLOADED * 3 * _area(d) * FYD * depth)
    size = next((_beam(depth, width, 3, diameter) for diameter in thin), None)
    return lambda: size


@cache
def hollow_core() -> Section:
    cores = [shapely.Point(y, 0).buffer(0.098, quad_segs=2).exterior for y in np.linspace(-0.45, 0.45, 5)]
    box = shapely.box(-UNIT_WIDTH / 2 + 0.002, -UNIT_DEPTH / 2, UNIT_WIDTH / 2 - 0.002, UNIT_DEPTH / 2)
    return from_outline(shapely.Polygon(box.exterior, cores), name="P27")


def unit_weight() -> float:
    return hollow_core().A * DENSITY / UNIT_WIDTH


def add_units(design: Design, label: str, length: float, y0: float, y1: float, z: float) -> None:
    """Hollow-core units that span from y0 to y1, side by side from x = 0, with their soffit at z."""
    for i in range(round(length / UNIT_WIDTH)):
        x = (i + 0.5) * UNIT_WIDTH
        design.add(f"UNIT {label}.{i}", "unit", (x, y0, z), (x, y1, z), Size(hollow_core(), GRADE), level="bottom")
