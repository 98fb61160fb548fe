"""The properties of a generated building, and what violates them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np

from kantava.inputs import Request
from kantava.pipeline import run
from tests.generated import (
    braced_frame,
    flat_slab,
    lean_to,
    open_platform,
    portal,
    precast_frame,
    slim_floor,
    truss_hall,
)
from tests.generated.design import Design, Size
from tests.generated.detailing import Detailing, write

KINDS = {
    "truss-hall": truss_hall.design,
    "portal": portal.design,
    "braced-frame": braced_frame.design,
    "slim-floor": slim_floor.design,
    "precast-frame": precast_frame.design,
    "platform": open_platform.design,
    "lean-to": lean_to.design,
    "flat-slab": flat_slab.design,
}
TOLERANCE = 0.05
SMALL_SHARE = 0.25
"""A force under this share of the greatest in its family, as in a truss's middle diagonals, is measured by that."""


class Violation(NamedTuple):
    property: str
    """One of sound, detailing and weakening, or a fault of the program."""
    message: str


@dataclass
class Trial:
    """What one building showed. `change` is the greatest that detailing made to a main force."""

    violations: list[Violation] = field(default_factory=list)
    change: float = 0.0
    main: int = 0
    passed: int = 0
    weakened: int = 0


class Checked:
    """A design, written as IFC and checked."""

    def __init__(self, design: Design, detailing: Detailing, path: Path) -> None:
        ids = write(design, detailing, path)
        self.design, self.study = design, run(Request([path]))[1]
        self.results = self.study.results
        places = {element.step_id: i for i, element in enumerate(self.results.elements)}
        self.places = {name: places[step_id] for name, step_id in ids.items() if step_id in places}

    def status(self, name: str) -> str:
        return self.results.elements[self.places[name]].status if name in self.places else "missing"

    def describe(self, place: int) -> str:
        element = self.results.elements[place]
        name = next((name for name, i in self.places.items() if i == place), element.name)
        checks = [f"{check.id} {check.utilisation:.2f}" for check in element.checks[:1]]
        return f"{name} ({', '.join(filter(None, [element.status, *checks, element.reason]))})"

    def failure(self) -> str | None:
        if self.results.verdict != "fail":
            return None
        failing = [i for i, element in enumerate(self.results.elements) if element.status == "fail"]
        errors = [finding.message for finding in self.results.findings if finding.severity == "error"]
        joints = sum(joint.status == "fail" for joint in self.results.joints)
        examples = "; ".join([*map(self.describe, failing[:2]), *errors[:1]])
        return f"{len(failing)} elements and {joints} joints fail: {examples}"

    def main_force(self, name: str) -> float:
        """In kN or kNm: the greatest along the member, in any ultimate combination; 0 if it is not in the frame."""
        solved, element = self.study.solved, self.study.listed[self.places[name]] if name in self.places else None
        bars = np.flatnonzero([bar.element == element for bar in solved.frame.bars])
        if not len(bars):
            return 0.0
        forces = solved.response.forces(bars, solved.actions.indices("ULS")) / 1000
        axial = self.design.pieces[name].main == "N"
        return float(np.abs(forces[..., 0] if axial else forces[..., 4]).max())


def generate(kind: str, seed: int) -> tuple[Design, Detailing]:
    return KINDS[kind](Random(f"{kind} {seed}")), Detailing.drawn(Random(f"{kind} {seed} detailing"))


def main_members(design: Design) -> list[str]:
    return [name for name, piece in design.pieces.items() if piece.main]


def family(name: str) -> str:
    return name.rsplit(" ", 1)[0]


def weakenings(design: Design, rng: Random) -> Iterator[tuple[str, Size]]:
    """Each main member with a size that is too weak, at random, but one of every family before a second of any."""
    names = main_members(design)
    families = sorted(set(map(family, names)))
    rng.shuffle(names)
    rng.shuffle(families)
    sizes = {name: size for name in names if (size := design.pieces[name].weaker())}
    members = {key: [name for name in sizes if family(name) == key] for key in families}
    for name in sorted(sizes, key=lambda name: (members[family(name)].index(name), families.index(family(name)))):
        yield name, sizes[name]


def force_changes(plain: Checked, detailed: Checked) -> list[tuple[float, str]]:
    """The change of each main force, the greatest first. A force that is no number has changed without limit."""
    before = {name: plain.main_force(name) for name in main_members(plain.design)}
    changes = []
    for name, force in before.items():
        scale = max(force, SMALL_SHARE * max(f for other, f in before.items() if family(other) == family(name)))
        after = detailed.main_force(name)
        change = abs(after - force) / scale if scale > 0 and np.isfinite(after + force) else np.inf
        changes.append((change, f"{plain.design.pieces[name].main} of {name} goes from {force:.1f} to {after:.1f}"))
    return sorted(changes, reverse=True)


def try_building(kind: str, seed: int, folder: Path, weakened: int = 1) -> Trial:
    """Checks a building plain, detailed, and detailed with each of `weakened` members too weak."""
    design, detailing = generate(kind, seed)
    stem, names = f"{kind}-{seed}", main_members(design)
    plain = Checked(design, Detailing(), folder / f"{stem}-plain.ifc")
    detailed = Checked(design, detailing, folder / f"{stem}-detailed.ifc")
    changes = force_changes(plain, detailed)
    trial = Trial(change=changes[0][0], main=len(names), passed=sum(detailed.status(name) == "pass" for name in names))
    for label, checked in (("plain", plain), ("detailed", detailed)):
        if failure := checked.failure():
            trial.violations.append(Violation("sound", f"{label}, {failure}"))
    if over := [text for change, text in changes if change > TOLERANCE]:
        trial.violations.append(Violation("detailing", f"{len(over)} forces change; {'; '.join(over[:2])}"))
    for name, size in islice(weakenings(design, Random(f"{stem} weakening")), weakened):
        trial.weakened += 1
        weak = Checked(design.resized(name, size), detailing, folder / f"{stem}-weak-{trial.weakened}.ifc")
        if weak.status(name) != "fail":
            found = weak.describe(weak.places[name]) if name in weak.places else f"{name} (missing)"
            trial.violations.append(Violation("weakening", f"as {size.section.name}, {found}"))
    return trial
