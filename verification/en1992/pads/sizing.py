"""The pads that columns would need where none is modelled."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from analysis.model.notes import Finding
from verification.checks import Solved
from verification.en1992.pads.loads import UNIT_WEIGHT, Loads
from verification.en1992.pads.statics import Base
from verification.sheets.units import KN

_SIDES = np.arange(6, 81)[:, None] / 10
_DEPTHS = np.maximum(_SIDES / 4, 0.3)
_X = np.array([1.0, 0.0])
_NAMES_SHOWN = 3


def required_side(support: int, bearing: Loads, stability: Loads, allowable: float, overburden: float) -> float | None:
    """Of the smallest square pad, a quarter as deep as it is wide, that does not sink, tip or lift."""

    def base(loads: Loads) -> Base:
        force, moment = loads.on([support], loads.points[support])
        below = moment + _DEPTHS[..., None] * np.cross([0, 0, 1], force)
        return loads.base(force, below, _X, (_SIDES, _SIDES), _SIDES**2 * (UNIT_WEIGHT * _DEPTHS + overburden))

    pressed, held = base(bearing), base(stability)
    enough = (pressed.pressure <= allowable).all(axis=1)
    enough &= (held.overturning <= 1).all(axis=1) & (held.uplift <= 1).all(axis=1)
    return float(_SIDES[np.argmax(enough), 0]) if enough.any() else None


def _bare_feet(solved: Solved) -> Iterator[tuple[int, int]]:
    """The supports under columns that stand on nothing modelled, with those columns."""
    feet = {}
    for bar in solved.frame.bars:
        if bar.role == "column":
            feet[bar.attachments[0 if bar.line.axes[0, 2] > 0 else -1].node] = bar.element
    for index, support in enumerate(solved.frame.supports):
        if support.on is None and support.node in feet and support.source not in ("wall", "slab"):
            yield index, feet[support.node]


def required_pads(
    solved: Solved, bearing: Loads, stability: Loads, allowable: float, overburden: float
) -> Finding | None:
    """One finding with every size, from the largest down."""
    columns: dict[float, list[int]] = defaultdict(list)
    for support, element in _bare_feet(solved):
        columns[required_side(support, bearing, stability, allowable, overburden) or np.inf].append(element)
    if not columns:
        return None
    sizes = []
    for side, elements in sorted(columns.items(), reverse=True):
        names = list(dict.fromkeys(solved.building.elements[element].name for element in elements))
        which = ", ".join(names[:_NAMES_SHOWN]) + (", …" if len(names) > _NAMES_SHOWN else "")
        size = f"{side:.1f} m" if np.isfinite(side) else f"over {_SIDES.max():g} m"
        sizes.append(f"{size} under {len(elements)} ({which})")
    message = (
        f"These columns have no modelled footing. On ground that allows {allowable / KN:g} kN/m² they need square pads "
        f"of {'; '.join(sizes)}."
    )
    return Finding("pad-size", "info", message, tuple(element for found in columns.values() for element in found))
