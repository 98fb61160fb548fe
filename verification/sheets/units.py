"""The one table of units. Values are worked out in SI, and reported in the unit that their key ends in."""

import math
from functools import cache
from typing import NamedTuple

MM, MM2, KN, MPA = 1e-3, 1e-6, 1e3, 1e6
"""In SI units."""

GREATEST_UTILISATION = 999.0
"""What is reported where there is no resistance at all."""


class Unit(NamedTuple):
    """The end of a key, the unit as it is printed, and its size in SI."""

    ending: str
    printed: str
    size: float


_UNITS = (
    *(Unit(f"_{name}", name, 1.0) for name in ("m", "rad", "Hz", "kg", "days")),
    *(Unit(f"_{name}", name, KN) for name in ("kN", "kNm", "kPa")),
    *(Unit(f"_kN_m{power}", f"kN/m{raised}", KN) for power, raised in (("", ""), ("2", "²"), ("3", "³"))),
    *(
        Unit(f"_{name}{power}", name + raised, size**power)
        for name, size in (("mm", MM), ("cm", 1e-2), ("m", 1.0))
        for power, raised in zip((2, 3, 4, 6), "²³⁴⁶", strict=True)
    ),
    Unit("_mm", "mm", MM),
    Unit("_MPa", "MPa", MPA),
    Unit("_GPa", "GPa", 1e9),
    Unit("_kNm2", "kNm²", KN),
    Unit("_kNm_m", "kNm/m", KN),
    Unit("_kNm_rad", "kNm/rad", KN),
    Unit("_N_mm", "N/mm", 1 / MM),
    Unit("_kN_mm", "kN/mm", KN / MM),
    Unit("_mm2_m", "mm²/m", MM2),
    Unit("_mm2_mm", "mm²/mm", MM),
    Unit("_per_m", "1/m", 1.0),
    Unit("_m_s", "m/s", 1.0),
    Unit("_mrad", "mrad", 1e-3),
    Unit("_deg", "°", math.pi / 180),
)
_NUMBER = Unit("", "", 1.0)
_SUBSCRIPTS_LIKE_UNITS = {"C_m", "alpha_m", "r_m"}


@cache
def unit_of(key: str) -> Unit:
    """The unit with the longest ending that fits. A key with none is a pure number."""
    fitting = [unit for unit in _UNITS if key.endswith(unit.ending) and key not in _SUBSCRIPTS_LIKE_UNITS]
    return max(fitting, key=lambda unit: len(unit.ending), default=_NUMBER)
