"""The units in which the standard's empirical formulas and the checks' values are written."""

from collections.abc import Mapping
from functools import cache
from typing import SupportsFloat, TypeAlias

MM = 1e-3
MM2 = 1e-6
KN = 1e3
MPA = 1e6
PER_MILLE = 1e-3

LARGEST_UTILISATION = 999.0
"""What is reported where there is no resistance at all."""
TINY = 1e-12
"""Keeps a quotient finite."""

Terms: TypeAlias = Mapping[str, SupportsFloat | str]
"""Values in SI, under names that end in the units in which they are to be shown."""

_SUFFIXES = {
    "_mm2_m": MM2,
    "_mm": MM,
    "_mm2": MM2,
    "_mm4": MM**4,
    "_kN": KN,
    "_kNm": KN,
    "_kNm2": KN,
    "_kN_m2": KN,
    "_MPa": MPA,
}


@cache
def unit_of(name: str) -> float:
    """The unit that a name ends in, in SI."""
    return next((unit for suffix, unit in _SUFFIXES.items() if name.endswith(suffix)), 1.0)


def shown(terms: Terms) -> dict[str, float | str]:
    """Each value in the unit that its name ends in."""
    return {name: value if isinstance(value, str) else float(value) / unit_of(name) for name, value in terms.items()}


def ratio(effect: SupportsFloat, limit: SupportsFloat) -> float:
    """A finite utilisation."""
    return min(float(effect) / max(float(limit), TINY), LARGEST_UTILISATION)
