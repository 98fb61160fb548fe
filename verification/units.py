"""Values are worked out in SI, and reported in the unit that their name ends in."""

from functools import cache

MM = 1e-3
MM2 = 1e-6
KN = 1e3
MPA = 1e6

GREATEST_UTILISATION = 999.0
"""What is reported where there is no resistance at all."""

_ENDINGS = {
    "_kNm_rad": KN,
    "_kN_m2": KN,
    "_mm2_m": MM2,
    "_N_mm": KN,
    "_kN": KN,
    "_kNm": KN,
    "_kNm2": KN,
    "_MPa": MPA,
    "_mm": MM,
    "_mm2": MM2,
    "_mm3": 1e-9,
    "_mm4": 1e-12,
    "_cm3": 1e-6,
    "_cm4": 1e-8,
}
"""The size of each unit in SI. The first ending that fits counts."""


@cache
def ending_of(key: str) -> str:
    """Empty for a pure number, or a value in SI."""
    return next((ending for ending in _ENDINGS if key.endswith(ending)), "")


def unit_of(key: str) -> float:
    """The size, in SI, of the unit in which a name ends."""
    return _ENDINGS.get(ending_of(key), 1.0)
