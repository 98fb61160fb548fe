"""From a value's name to its symbol and unit: "M_b_Rd_kNm" is M with the subscript "b,Rd", in kNm."""

import re
from dataclasses import dataclass
from functools import cache

_UNITS = {
    "kNm_rad": "kNm/rad",
    "kNm_m": "kNm/m",
    "kN_m3": "kN/m³",
    "kN_m2": "kN/m²",
    "kN_mm": "kN/mm",
    "mm2_mm": "mm²/mm",
    "mm2_m": "mm²/m",
    "per_m": "1/m",
    "kN_m": "kN/m",
    "N_mm": "N/mm",
    "m_s": "m/s",
    "deg": "°",
    **{unit: unit for unit in ("kNm", "kN", "MPa", "GPa", "kPa", "mm", "m", "rad", "mrad", "Hz", "kg", "days")},
    **{
        f"{unit}{power}": f"{unit}{raised}"
        for unit in ("mm", "cm", "m", "kNm")
        for power, raised in zip("2346", "²³⁴⁶", strict=True)
    },
}
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega "
    "Delta Phi Sigma"
)
_GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθκλμνξρστφχψωΔΦΣ", strict=True))
_SUBSCRIPTS_LIKE_UNITS = {"C_m", "alpha_m", "r_m"}
_LETTER = re.compile(r"[A-Za-z]\d?|[A-Z]{2}|[A-Z][a-z]")
_MACRON = "\u0304"


@dataclass(frozen=True)
class Text:
    """Runs of text, each with a subscript that may be empty."""

    runs: tuple[tuple[str, str], ...] = ()

    def __str__(self) -> str:
        return "".join(f"{base}_{subscript}" if subscript else base for base, subscript in self.runs)


@cache
def symbol_and_unit(key: str) -> tuple[Text, str]:
    """A name that does not start with a symbol, such as "section_class", stays in words."""
    endings = [] if key in _SUBSCRIPTS_LIKE_UNITS else [ending for ending in _UNITS if key.endswith(f"_{ending}")]
    ending = max(endings, key=len, default="")
    base, *rest = key.removesuffix(f"_{ending}" if ending else "").split("_")
    unit = _UNITS.get(ending, "")
    if base not in _GREEK and not _LETTER.fullmatch(base):
        return Text(((" ".join(_GREEK.get(word, word) for word in (base, *rest)), ""),)), unit
    letter = _GREEK.get(base, base) + (_MACRON if "bar" in rest[:1] and base in _GREEK else "")
    subscripts = rest[1:] if letter.endswith(_MACRON) else rest
    return Text(((letter, ",".join(_GREEK.get(part, part) for part in subscripts)),)), unit
