"""The wind cases of a building, from four sides."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from analysis.actions.settings import KILO
from analysis.actions.surfaces.envelope import Envelope
from analysis.actions.surfaces.planar import united
from analysis.actions.wind.blast import Blast
from analysis.actions.wind.buildings import force_case, pressure_cases
from analysis.actions.wind.canopies import ASSUMED_FASCIA, canopy_cases, open_case, purlin_cases
from analysis.actions.wind.coefficients import STEEPEST_CANOPY
from analysis.actions.wind.profile import WindProfile
from analysis.actions.wind.zones import is_flat
from analysis.model.loads import LoadCase
from analysis.model.notes import Assumption, Finding, Note
from analysis.solver import first_frequencies

DIRECTIONS = np.array([[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]])
LOW_BUILDING = 15.0
"""6.2 (1) a: below this height cs·cd may be taken as 1."""
LEAST_FACTOR = 0.85
"""Purlins and rails are small enough to feel a whole gust, so a frame that has them stays at 1."""
REFERENCE_SHARE = 0.6
"""zs of a building, as a share of its height, figure 6.1."""
STIFFEST = 100.0
SOFTEST = 0.05
"""A frame with a lower frequency, in Hz, is all but a mechanism, which the analysis reports."""
DAMPING = {"concrete": 0.10, "steel": 0.05}
"""Table F.2; the aerodynamic damping is left out, on the safe side."""
RECTANGULAR = 0.9


def wind_cases(envelope: Envelope, profile: WindProfile, weight: LoadCase) -> tuple[list[LoadCase], list[Note]]:
    """`weight` is the permanent load, whose mass sets the frame's frequencies."""
    kind = envelope.settings.cladding.envelope or "closed"
    if not profile.q_p(0.0) or not (envelope.roofs or envelope.facades or kind == "open"):
        return [], []
    blocks = sorted(envelope.blocks, key=lambda block: -round(sum(envelope.roofs[k].outline.area for k in block), 3))
    sides = [[Blast(envelope, profile, block, towards) for block in blocks or [[]]] for towards in DIRECTIONS]
    frequencies = _frequencies(sides[0], weight)
    cases = []
    for blasts, n_1 in zip(sides, np.repeat(frequencies, 2), strict=True):
        shaken = [replace(blast, factor=_structural_factor(blast, n_1)) for blast in blasts]
        extra = {} if math.isnan(n_1) else {"n_1_Hz": float(n_1)}
        cases += [replace(case, values={**case.values, **extra}) for case in _from_one_side(shaken)]
    if kind != "closed" and envelope.roofs:
        cases += purlin_cases(sides[0])
    numbered = [replace(case, name=f"wind {number}", group="wind") for number, case in enumerate(cases, 1)]
    return numbered, [*_assumptions(sides[0][0]), *_odd_shapes(sides[0])]


def _from_one_side(blasts: Sequence[Blast]) -> list[LoadCase]:
    cladding = blasts[0].cladding
    if cladding.envelope in (None, "closed"):
        return list(pressure_cases(blasts)) if cladding.method == "pressure" else [force_case(blasts)]
    return list(canopy_cases(blasts)) if blasts[0].roofs else [open_case(blasts)]


def _frequencies(blasts: Sequence[Blast], weight: LoadCase) -> list[float]:
    """Along the building's two axes; NaN where cs·cd does not need them."""
    envelope, cladding = blasts[0].envelope, blasts[0].cladding
    is_low = cladding.envelope in (None, "closed") and all(blast.h < LOW_BUILDING for blast in blasts)
    if is_low or cladding.structural_factor is not None or not blasts[0].profile.speed:
        return [math.nan] * 2
    found = first_frequencies(envelope.bars.frame, weight, envelope.plan.axes[:2, :2])
    return [min(max(n_1, SOFTEST), STIFFEST) for n_1 in found]


def _structural_factor(blast: Blast, n_1: float) -> float:
    cladding = blast.cladding
    if math.isnan(n_1):
        return cladding.structural_factor or 1.0
    bars = blast.envelope.bars
    columns = [bars.frame.bars[k].material.kind for k in np.flatnonzero(bars.with_role("column"))]
    delta = DAMPING["concrete" if columns and set(columns) == {"concrete"} else "steel"]
    z_s = blast.h if cladding.envelope == "canopy" else REFERENCE_SHARE * blast.h
    least = 1.0 if bars.with_role("purlin", "rail").any() else LEAST_FACTOR
    return max(blast.profile.structural_factor(z_s, blast.h, blast.b, n_1, delta).value, least)


def _assumptions(blast: Blast) -> Iterator[Note]:
    site, cladding, ground = blast.envelope.settings.site, blast.cladding, blast.envelope.ground
    if site.peak_pressure is None and (site.wind is None or site.terrain is None):
        speed, terrain = blast.profile.speed, blast.profile.terrain
        yield Assumption(
            f"The wind is {speed:g} m/s over terrain {terrain}: qp is {blast.q_p / KILO:.2f} kN/m² at {blast.h:.1f} m.",
            f'[site]\nwind_m_s = {speed:g}\nterrain = "{terrain}"',
        )
    if site.ground is None:
        yield Assumption(
            f"The ground lies at the lowest foot, {ground:+.2f} m.", f"[site]\nground_level_m = {ground:.2f}"
        )
    if cladding.envelope is None:
        yield Assumption(
            "The building is closed, with walls under all edges of its roofs and no dominant opening. Load-bearing "
            "walls pass their wind to the floors, or keep it where no column meets those.",
            '[loads]\nenvelope = "canopy"',
        )
    if cladding.envelope == "canopy" and (cladding.blockage is None or cladding.fascia is None):
        blockage = (
            "may be empty or blocked" if cladding.blockage is None else f"has a blockage of {cladding.blockage:g}"
        )
        fascia = ASSUMED_FASCIA if cladding.fascia is None else cladding.fascia
        override = f"[loads]\nblockage = {cladding.blockage or 0:g}\nfascia_m = {fascia:g}"
        yield Assumption(f"The canopy {blockage}, and its fascia is {fascia:g} m deep.", override)
    if cladding.method == "force-coefficient" and cladding.envelope in (None, "closed"):
        message = "A force coefficient gives only the overall horizontal wind: no uplift, and no local pressure."
        yield Finding("wind-overall-only", "warning", message)


def _odd_shapes(blasts: Sequence[Blast]) -> Iterator[Note]:
    """Says how shapes outside the code's tables were treated."""
    groups = [group for blast in blasts for group in blast.groups]
    roofs = [roof for group in groups for roof in group]
    if blasts[0].cladding.envelope in ("canopy", "open"):
        if steep := [roof for roof in roofs if roof.plane.pitch > STEEPEST_CANOPY + 1]:
            message = "A canopy steeper than 30° is outside the code's tables. It has the coefficients for 30°."
            yield Finding("wind-shape", "warning", message, tuple(sorted(e for roof in steep for e in roof.elements)))
        return
    plans = [united([roof.outline for roof in blast.decks]) for blast in blasts if blast.roofs]
    faults = {
        "a plan that is no rectangle": any(plan.area < RECTANGULAR * plan.envelope.area for plan in plans),
        "roofs at several levels": any(len(blast.groups) > 1 for blast in blasts),
        "a roof of more than two slopes": any(sum(not is_flat(roof) for roof in group) > 2 for group in groups),
    }
    if found := [name for name, is_so in faults.items() if is_so]:
        yield Finding(
            "wind-shape",
            "info",
            f"The wind tables do not cover {' or '.join(found)}. The sizes are those of the enclosing box and qp that "
            "of its top, each wall and roof has edge zones of its own, and no part shelters another.",
        )
