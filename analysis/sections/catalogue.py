"""The catalogue of standard sections in catalogue.csv, whose dimensions are in millimetres."""

import csv
from functools import cache
from importlib.resources import files
from typing import NamedTuple, cast

from analysis.model.section import Fabrication, Section, Shape
from analysis.sections import shapes

SIZE_TOLERANCE_M, THICKNESS_TOLERANCE_M = 0.0011, 0.00031
"""Exporters round a depth or a width by up to a millimetre, and a thickness by less."""


class Entry(NamedTuple):
    """A row of the catalogue, in metres. `alias` is the other unit system's name for it."""

    family: str
    name: str
    alias: str
    shape: Shape
    h: float
    b: float
    tw: float
    tf: float
    r: float
    toe: float
    slope: float

    @property
    def fabrication(self) -> Fabrication:
        if self.shape not in ("rhs", "chs"):
            return "rolled"
        return "hot-finished" if self.family.startswith("HF") else "cold-formed"

    def section(self, turned: bool = False) -> Section:
        """`turned` lays an angle's long leg along y."""
        h, b, tw, tf, r, toe, slope = self[4:]
        name, made = self.name, self.fabrication
        match self.shape:
            case "I":
                return shapes.i_section(h, b, tw, tf, r, toe=toe, slope=slope, name=name, source="catalogue")
            case "channel":
                return shapes.channel(h, b, tw, tf, r, toe=toe, slope=slope, name=name, source="catalogue")
            case "angle":
                return shapes.angle(*((b, h) if turned else (h, b)), tw, r, toe=toe, name=name, source="catalogue")
            case "tee":
                return shapes.tee(h, b, tw, tf, r, name=name, source="catalogue")
            case "rhs":
                return shapes.rhs(h, b, tw, r or None, name=name, fabrication=made, source="catalogue")
        return shapes.chs(h, tw, name=name, fabrication=made, source="catalogue")


def _entry(row: list[str]) -> Entry:
    h, b, tw, tf, r, toe = (float(mm) / 1000 for mm in row[4:10])
    return Entry(row[0], row[1], row[2], cast(Shape, row[3]), h, b, tw, tf, r, toe, float(row[10]))


@cache
def entries() -> tuple[Entry, ...]:
    """European families come first, and so win where two have the same dimensions."""
    lines = files(__package__).joinpath("catalogue.csv").read_text("utf-8").splitlines()
    return tuple(map(_entry, csv.reader(lines[1:])))


def matching(shape: Shape, h: float, b: float, tw: float, tf: float) -> Entry | None:
    """The entry with these dimensions, as closely as exporters round them."""

    def misfit(entry: Entry) -> float:
        size = max(abs(entry.h - h), abs(entry.b - b)) / SIZE_TOLERANCE_M
        return max(size, abs(entry.tw - tw) / THICKNESS_TOLERANCE_M, abs(entry.tf - tf) / THICKNESS_TOLERANCE_M)

    near = [entry for entry in entries() if entry.shape == shape and abs(entry.h - h) <= SIZE_TOLERANCE_M]
    best = min(near, key=lambda entry: round(misfit(entry), 1), default=None)
    return best if best and misfit(best) <= 1 else None


def family(section: Section) -> tuple[Entry, ...]:
    """The entries that could replace a section, lightest first: its own family, or the usual ones of its shape."""
    own = {entry.family for entry in entries() if section.name in (entry.name, entry.alias)}
    made = "HF" if section.fabrication == "hot-finished" else "CF"
    usual: dict[Shape, set[str]] = {
        "I": {"IPE", "HEA", "HEB"},
        "channel": {"UPE"},
        "angle": {"L"},
        "rhs": {made + ("SHS" if section.h == section.b else "RHS")},
        "chs": {made + "CHS"},
    }
    wanted = own or usual.get(section.shape, set())
    return tuple(sorted((entry for entry in entries() if entry.family in wanted), key=lambda e: e.section().A))
