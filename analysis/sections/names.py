"""Sections from the names that engineers and exporters give them."""

import re
from functools import cache, lru_cache

from analysis.materials import LONGEST_NAME
from analysis.model.section import Fabrication, Section
from analysis.sections import shapes
from analysis.sections.catalogue import Entry, entries, matching

SIZES_MM = (0.3, 6000)
"""A number outside this range is no dimension of a section, but such as a mark or an id. Judgement."""
LEAST_DEPTH_RATIO, LEAST_WIDTH_RATIO = 2.2, 1.1
"""Over the wall's thickness, and an I's over its web's. Less leaves no room between the plates, so it is no section."""

_NUMBERS = r"(\d+(?:\.\d+)?(?:X\d+(?:\.\d+)?)*)"
_RESPELLINGS = (
    (r"^HE(\d+)(AA|[ABM])$", r"HE\2\1"),
    (r"^UK([BC])", r"U\1"),
    (r"^UNP", "UPN"),
    (r"^INP", "IPN"),
    (r"^UKPFC", "PFC"),
    (r"^([\dX.]+)(UB|UC|PFC|SHS|RHS|CHS)$", r"\2\1"),
    (r"^(\d+X\d+)(UB|UC|PFC)(\d+)$", r"\2\1X\3"),
    (r"(\.\d*?)0+(?!\d)", r"\1"),
    (r"\.(?!\d)", ""),
)
_BOXES = {"RHS", "SHS", "K", "KK", "KOKER", "VKR", "KKR", "QRO", "RRO", "HUP", "MSH"}
_TUBES = {"CHS", "B", "BUIS", "RO", "ROR", "PD", "PIPE", "Ø", "D", "K"}
_HOT = re.compile(r"(?<![A-Z])(HF|VKR|MSH|HOT|CELSIUS|WARM)|10210")
_COLD = re.compile(r"(?<![A-Z])(CF|KKR|HSS|COLD|KALT|HYBOX)|HSCF|10219")


def stated_fabrication(text: str) -> Fabrication | None:
    """How a hollow section was made, if its name says."""
    text = text.upper()
    return "cold-formed" if _COLD.search(text) else "hot-finished" if _HOT.search(text) else None


def _key(text: str) -> str:
    key = re.sub(r"[\s_]+", "", text.upper()).replace(",", ".")
    key = re.sub(r"(?<=[A-Z])-(?=[\dABM])", "", re.sub("[*×]", "X", key))
    for pattern, spelling in _RESPELLINGS:
        key = re.sub(pattern, spelling, key)
    return key


@cache
def _index() -> dict[str, Entry]:
    spelt = (entry._replace(name=name) for entry in reversed(entries()) for name in (entry.name, entry.alias) if name)
    return {_key(entry.name): entry for entry in spelt}


def _hollow(prefix: str, sizes: list[float], stated: Fabrication | None) -> Section | None:
    *outer, t = sizes
    if not outer or len(outer) > 2 or LEAST_DEPTH_RATIO * t >= min(outer):
        return None
    # K80/4 is a box, but K152.4/12.5 a tube: boxes come in whole millimetres.
    whole = round(outer[0] * 1000, 6).is_integer()
    tag, made = {"hot-finished": "HF", "cold-formed": "CF"}.get(stated or "", ""), stated or "cold-formed"
    if prefix in _BOXES and (whole or prefix not in _TUBES):
        name = shapes.label(tag + ("SHS" if outer[0] == outer[-1] else "RHS"), max(outer), min(outer), t)
        return shapes.rhs(max(outer), min(outer), t, name=name, fabrication=made, source="catalogue")
    if prefix in _TUBES and len(outer) == 1:
        return shapes.chs(outer[0], t, name=shapes.label(tag + "CHS", *sizes), fabrication=made, source="catalogue")
    return None


def _open_or_solid(prefix: str, sizes: list[float]) -> Section | None:
    if prefix == "L" and len(sizes) in (2, 3) and 2 * sizes[-1] < min(sizes[:-1]):
        h, b, t = max(sizes[:-1]), min(sizes[:-1]), sizes[-1]
        entry = matching("angle", h, b, t, t)
        return entry.section() if entry else shapes.angle(h, b, t, source="file")
    if prefix == "I" and len(sizes) == 4:
        h, b, tw, tf = sizes
        if h > LEAST_DEPTH_RATIO * tf and b > LEAST_WIDTH_RATIO * tw:
            return shapes.i_section(h, b, tw, tf, source="file")
    if prefix in ("", "PL", "FL", "STRIP") and len(sizes) == 2:
        return shapes.rectangle(max(sizes), min(sizes), source="file")
    if prefix in ("D", "R", "RD", "Ø") and len(sizes) == 1:
        return shapes.round_bar(sizes[0], source="file")
    return None


def _parametric(key: str, stated: Fabrication | None) -> Section | None:
    found = re.fullmatch(rf"(?:[CH]F)?([A-ZØ]*?)(?:CF)?{_NUMBERS}(?:MM)?", key.replace("/", "X"))
    if not found:
        return None
    millimetres = [float(number) for number in found[2].split("X")]
    if not all(SIZES_MM[0] <= size <= SIZES_MM[1] for size in millimetres):
        return None
    sizes = [size / 1000 for size in millimetres]
    return _open_or_solid(found[1], sizes) or _hollow(found[1], sizes, stated)


def _candidates(text: str) -> list[str]:
    """The whole text, then each field of "Family:Type:id", then each run of words in them."""
    fields = [text, *re.split(r"[:;()]|, ", text)]
    worded = [field.split() for field in fields[1:]]
    runs = [" ".join(words[k : k + n]) for words in worded for n in (3, 2, 1) for k in range(len(words) - n + 1)]
    # A copy is marked "HE200B-2", and Advance Steel writes "ChannelsC7X9.8".
    return [form for run in fields + runs for form in (run, re.sub(r"-\d+$|^[A-Z][a-z]{3,}(?=[A-Z])", "", run))]


@lru_cache(4096)
def named(text: str) -> Section | None:
    """The section that a name stands for. A hollow one is cold-formed, the safe side, unless the name says not."""
    text = text[:LONGEST_NAME]
    keys = list(dict.fromkeys(map(_key, _candidates(text))))
    entry = next((_index()[key] for key in keys if key in _index()), None)
    if entry:
        return entry.section()
    return next(filter(None, (_parametric(key, stated_fabrication(text)) for key in keys)), None)
