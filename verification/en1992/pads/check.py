"""The checks of modelled pads. An assumed soil gives neither a pass nor a failure."""

from collections.abc import Iterator

import numpy as np

from analysis.model.notes import Assumption, Finding, Note
from verification.checks import Check, Outcome, Solved, Verified
from verification.en1992.annex import ConcreteAnnex
from verification.en1992.equations.en1997 import W
from verification.en1992.pads.footings import Pad, find_pads
from verification.en1992.pads.loads import PadLoads, bearing_loads, stability_loads
from verification.en1992.pads.punching import may_punch
from verification.en1992.pads.sizing import required_pads
from verification.en1992.pads.statics import PadBase
from verification.en1992.pads.tipping import Tipped, with_tipping
from verification.en1992.settings import PadSettings
from verification.sheets import Sheet, given, givens
from verification.sheets.units import GREATEST_UTILISATION, KN

_ASSUMED_PRESSURE_PA, _ASSUMED_FRICTION = 150 * KN, 0.4
"""The allowable bearing pressure and tan δ of a modest soil. Kantava's choice; they give warnings and sizes."""
UNKNOWN_GROUND = "The allowable bearing pressure under it is not known. State [pads] allowable_kN_m2."
UNKNOWN_FRICTION = "It would slide on the friction assumed. State [pads] friction, or tie it to its neighbours."
THIN = "It is so thin that punching depends on its reinforcement, which is not checked."


def verify_pads(solved: Solved, settings: PadSettings, annex: ConcreteAnnex) -> Verified:
    """Check the modelled pads, and give the size required where there is none."""
    if not solved.frame.supports or not len(solved.actions.indices("ULS")):
        return Verified()
    bearing, stability = bearing_loads(solved, settings), stability_loads(solved)
    pads, others = find_pads(solved.building, solved.frame)
    outcomes, doubtful = [], []
    for pad, tipped in zip(pads, with_tipping(solved, pads, stability), strict=True):
        checks = list(_checks(pad, bearing, stability, tipped, settings, annex))
        guessed = [check for check in checks if check.utilisation > 1 and _rests_on_a_guess(check, settings)]
        reasons = (UNKNOWN_GROUND,) if settings.allowable_pressure is None else (UNKNOWN_FRICTION,) if guessed else ()
        thin = (THIN,) if may_punch(pad, stability, annex) else ()
        kept = tuple(check for check in checks if check not in guessed)
        outcomes += [Outcome(element, kept, reasons + thin) for element in pad.elements]
        doubtful += [(pad.elements[-1], check) for check in guessed]
    allowable = settings.allowable_pressure or _ASSUMED_PRESSURE_PA
    sizes = required_pads(solved, bearing, stability, allowable, settings.overburden)
    checked = tuple(outcome.element for outcome in outcomes)
    notes = *_findings(doubtful, checked, others), *_assumptions(settings, checked, sizes), *([sizes] if sizes else [])
    return Verified(tuple(outcomes), notes=notes)


def _rests_on_a_guess(check: Check, settings: PadSettings) -> bool:
    return settings.allowable_pressure is None or (check.id == "pad.sliding" and settings.friction is None)


def _checks(
    pad: Pad, bearing: PadLoads, stability: PadLoads, tipped: Tipped, settings: PadSettings, annex: ConcreteAnnex
) -> Iterator[Check]:
    L, B, volume, overburden = givens(L_m=pad.L, B_m=pad.B, volume_m3=pad.volume, overburden_kN_m2=settings.overburden)
    top = np.array([*pad.centre[:2], bearing.points[pad.supports, 2].mean()])
    h = given("h_m", top[2] - pad.centre[2])
    in_bearing, in_stability = (
        PadBase(L, B, pad.along, W(loads.gamma_G, volume, overburden, L, B), h, *loads.on(pad.supports, top))
        for loads in (bearing, stability)
    )
    at_top = tipped.moment - np.cross(top - pad.centre, tipped.force)
    in_tipping = PadBase(L, B, pad.along, W(tipped.gamma_G, volume, overburden, L, B), h, tipped.force, at_top)
    allowable = given("allowable_kN_m2", settings.allowable_pressure or _ASSUMED_PRESSURE_PA)
    friction, gamma_R_h = givens(friction=settings.friction or _ASSUMED_FRICTION, gamma_R_h=annex.gamma_sliding)
    for name, clause, utilisation, names in (
        ("pad.bearing", "6.5.2", in_bearing.bearing(allowable).beside(allowable), bearing.names),
        ("pad.overturning", "2.4.7.2", in_tipping.overturning().beside(tipped.M), tipped.names),
        (
            "pad.sliding",
            "6.5.3",
            in_stability.sliding(friction, gamma_R_h).beside(friction, gamma_R_h),
            stability.names,
        ),
        ("pad.uplift", "2.4.7.2", in_tipping.uplift().beside(tipped.N), tipped.names),
    ):
        yield Sheet(name, f"EN 1997-1 {clause}", utilisation).worst(names, 0.0)


def _findings(doubtful: list[tuple[int, Check]], checked: tuple[int, ...], others: list[int]) -> Iterator[Note]:
    if doubtful:
        worst = {check.id: check.utilisation for _, check in sorted(doubtful, key=lambda pair: pair[1].utilisation)}
        figures = ", ".join(
            name.removeprefix("pad.")
            + (f" up to {value:.2f}" if value < GREATEST_UTILISATION else " with no resistance")
            for name, value in sorted(worst.items())
        )
        message = f"These pads would fail on the soil assumed: {figures}. State its real values in [pads]."
        yield Finding("pad-on-assumed-ground", "warning", message, tuple(dict.fromkeys(pad for pad, _ in doubtful)))
    if checked:
        message = "Pads are checked for bearing and stability. Their bending and reinforcement lie outside the verdict."
        yield Finding("pad-reinforcement-not-checked", "info", message, checked)
    if others:
        message = "Strip footings, rafts, piles and pile caps carry the frame, and lie outside the verdict."
        yield Finding("foundation-not-checked", "info", message, tuple(others))


def _assumptions(settings: PadSettings, checked: tuple[int, ...], sizes: Finding | None) -> Iterator[Note]:
    if settings.allowable_pressure is None and (checked or sizes):
        message = (
            f"An allowable bearing pressure of {_ASSUMED_PRESSURE_PA / KN:g} kN/m² is assumed, for warnings and sizes "
            "only. Modelled pads are unverified without [pads] allowable_kN_m2."
        )
        yield Assumption(message, "[pads]\nallowable_kN_m2 = 200", checked)
    if checked and settings.friction is None:
        message = f"The coefficient of friction under the pads, tan δ, is {_ASSUMED_FRICTION:g}."
        yield Assumption(message, "[pads]\nfriction = 0.55", checked)
    if checked and not settings.overburden:
        yield Assumption("No fill or floor weighs on the pads.", "[pads]\noverburden_kN_m2 = 10", checked)
