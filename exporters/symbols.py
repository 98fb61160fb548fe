"""From a value's name to its symbol and unit: "M_b_Rd_kNm" is M with the subscript "b,Rd", in kNm."""

import re
from dataclasses import dataclass
from functools import cache

from verification.sheets.units import unit_of

_SMALL_GREEK = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega"
_GREEK = dict(zip([*_SMALL_GREEK.split(), "Delta", "Phi", "Sigma"], "αβγδεζηθκλμνξρστφχψωΔΦΣ", strict=True))
_LETTER = re.compile(r"[A-Za-z]\d?|[A-Z]{2}|[A-Z][a-z]")
_MACRON = "\u0304"


@dataclass(frozen=True)
class Text:
    """Runs of text, each with a subscript that may be empty."""

    runs: tuple[tuple[str, str], ...] = ()

    @classmethod
    def plain(cls, words: str) -> "Text":
        return cls(((words, ""),))

    def __str__(self) -> str:
        return "".join(f"{base}_{subscript}" if subscript else base for base, subscript in self.runs)


@cache
def symbol_and_unit(key: str) -> tuple[Text, str]:
    """A name that does not start with a symbol, such as "section_class", stays in words."""
    ending, unit, _ = unit_of(key)
    base, *rest = key.removesuffix(ending).split("_")
    if base not in _GREEK and not _LETTER.fullmatch(base):
        return Text.plain(" ".join(_GREEK.get(word, word) for word in (base, *rest))), unit
    letter = _GREEK.get(base, base) + (_MACRON if "bar" in rest[:1] and base in _GREEK else "")
    subscripts = rest[1:] if letter.endswith(_MACRON) else rest
    return Text(((letter, ",".join(_GREEK.get(part, part) for part in subscripts)),)), unit
