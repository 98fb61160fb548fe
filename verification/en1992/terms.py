"""The values of a concrete check, and their way into its results."""

from collections.abc import Mapping
from typing import SupportsFloat, TypeAlias

from verification.sheets.units import GREATEST_UTILISATION, unit_of

PER_MILLE = 1e-3
TINY = 1e-12
"""Keeps a quotient finite."""

Terms: TypeAlias = Mapping[str, SupportsFloat | str]
"""Values in SI, under names that end in the units in which they are to be shown."""


def shown(terms: Terms) -> dict[str, float | str]:
    """Each value in the unit that its name ends in."""
    return {
        name: value if isinstance(value, str) else float(value) / unit_of(name).size for name, value in terms.items()
    }


def ratio(effect: SupportsFloat, limit: SupportsFloat) -> float:
    """A finite utilisation."""
    return min(float(effect) / max(float(limit), TINY), GREATEST_UTILISATION)
