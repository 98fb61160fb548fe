"""Words and numbers that read the same in every output."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from verification.results import CheckResult, ElementResult, JointForces, JointResult, Results

RESPONSIBILITY = "An engineer remains responsible for the design, and for judging every assumption listed here."
SIGNIFICANT_DIGITS, _PLAIN_RANGE, _ROUND_OFF = 4, (1e-4, 1e6), 1e-12
"""Enough to follow a sheet by hand; the sizes that read well without a power of ten; and what is printed as zero."""

_TITLES = {
    "steel.section": "Cross-section resistance",
    "steel.flange-induced": "Flange-induced buckling",
    "steel.flange-bending": "Cross-bending of the bottom flange",
    "steel.web-bending": "Cross-bending of the web",
    "steel.built-up": "Chord of a battened member",
    "steel.buckling": "Buckling in compression",
    "steel.free-flange": "Buckling of the free flange",
    "steel.ltb": "Lateral-torsional buckling",
    "steel.ltb-torsion": "Buckling with torsion",
    "steel.beam-column": "Bending with compression",
    "steel.restraint": "Restraining other members",
    "concrete.column": "Column with second-order effects",
    "concrete.span-depth": "Span to depth",
    "joint.moment": "Moment resistance",
    "pad.bearing": "Bearing pressure",
}
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def printable(text: str) -> str:
    """The text with U+FFFD for the characters that XML and UTF-8 cannot hold."""
    return _UNPRINTABLE.sub("\ufffd", text)


def check_title(check_id: str) -> str:
    """A check's name in words: "steel.shear-buckling" is "Shear buckling"."""
    words = re.sub(r"[-_.]", " ", check_id.partition(".")[2] or check_id)
    return _TITLES.get(check_id, words[:1].upper() + words[1:])


def label(element: ElementResult) -> str:
    """The element's name, or its class and STEP id where it has none."""
    return element.name.strip() or f"{element.ifc_class} #{element.step_id}"


def section_name(element: ElementResult) -> str:
    return element.section.name if element.section else ""


def whole_members(results: Results) -> list[ElementResult]:
    """The load-bearing elements, less the plates that share the verdict of a built-up member."""
    return [element for element in results.elements if element.status != "ignored" and not element.part_of]


def governing_case(check: CheckResult) -> str:
    """A rule of detailing has no combination."""
    return f"{check.clause}, under {check.combination}" if check.combination else check.clause


def labels_by_id(results: Results) -> dict[str, str]:
    return {element.global_id: label(element) for element in results.elements}


def joint_label(joint: JointResult, labels: dict[str, str]) -> str:
    """As in "R1 to C1"; `labels` come from `labels_by_id`."""
    first, *others = [labels.get(member, member) for member in joint.members] or ["Joint"]
    return f"{first} to {some_of(others, 3) or 'its support'}"


def governing(checks: Iterable[CheckResult]) -> CheckResult | None:
    return max(checks, key=lambda check: check.utilisation, default=None)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def some_of(names: Sequence[str], limit: int) -> str:
    """The first names, with repeats counted: "C1, BEAM ×4 and 12 more"."""
    tally = list(Counter(names).items())
    shown = ", ".join(name if count == 1 else f"{name} ×{count}" for name, count in tally[:limit])
    rest = sum(count for _, count in tally[limit:])
    return f"{shown} and {rest:,} more" if rest else shown


def ratio(utilisation: float | None) -> str:
    """Two decimals, but never 1.00 for what exceeds 1."""
    if utilisation is None:
        return ""
    return f"{max(utilisation, 1.01) if utilisation > 1 else utilisation:.2f}"


@lru_cache(maxsize=1 << 16)
def number(value: float | str) -> str:
    """Four significant digits, with a power of ten for the very large and the very small."""
    if isinstance(value, str):
        return value
    size = abs(value)
    if size < _ROUND_OFF:
        return "0"
    if _PLAIN_RANGE[0] <= size < _PLAIN_RANGE[1]:
        text = f"{size:.0f}" if size >= 10 ** (SIGNIFICANT_DIGITS - 1) else f"{size:.{SIGNIFICANT_DIGITS}g}"
    else:
        power = 3 * math.floor(math.log10(size) / 3)
        text = f"{size / 10**power:.{SIGNIFICANT_DIGITS}g}×10{str(power).translate(_SUPERSCRIPTS)}"
    return f"−{text}" if value < 0 else text


def point(coordinates: Iterable[float]) -> str:
    return "(" + ", ".join(f"{round(value, 2) + 0.0:.2f}" for value in coordinates) + ")"


def basis_sentence(results: Results) -> str:
    if results.basis == "project":
        return "The loads are those of the project file."
    return "This is a screening on assumed loads, not on the project's own."


def components(forces: JointForces) -> tuple[float, ...]:
    """N, Vy, Vz, T, My and Mz: the order of every table of forces."""
    return forces.N_kN, forces.V_y_kN, forces.V_z_kN, forces.T_kNm, forces.M_y_kNm, forces.M_z_kNm
