"""The checks of modelled pads. Guessed ground gives neither a pass nor a failure."""

from collections.abc import Iterator

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.notes import Assumption, Finding, Note
from verification.checks import Check, Outcome, Solved, Step, Verified
from verification.en1992.annex import ConcreteAnnex
from verification.en1992.pads.footings import Pad, find_pads
from verification.en1992.pads.loads import UNIT_WEIGHT, Loads, bearing_loads, stability_loads
from verification.en1992.pads.punching import may_punch
from verification.en1992.pads.sizing import required_pads
from verification.en1992.pads.statics import Base
from verification.en1992.settings import PadSettings
from verification.en1992.terms import Terms, shown
from verification.sheets.units import GREATEST_UTILISATION, KN

GUESSED_PRESSURE = 150 * KN
GUESSED_FRICTION = 0.4
UNKNOWN_GROUND = "The ground under it is not known. State [pads] allowable_kN_m2."
UNKNOWN_FRICTION = "It would slide on the friction assumed. State [pads] friction, or tie it to its neighbours."
THIN = "It is so thin that punching depends on its reinforcement, which is not checked."

_WEIGHT = Step("V_kN", "{N_kN} + {W_kN}")
_ECCENTRICITIES = (_WEIGHT, Step("e_L_m", "{M_L_kNm} / {V_kN}"), Step("e_B_m", "{M_B_kNm} / {V_kN}"))
_PRESSURE = Step("p_kN_m2", "{V_kN} / (({L_m} - 2 · {e_L_m}) · ({B_m} - 2 · {e_B_m}))", "D.1")
_SHEETS = {
    "pad.bearing": ("6.5.2", (*_ECCENTRICITIES, _PRESSURE, Step("utilisation", "{p_kN_m2} / {allowable_kN_m2}"))),
    "pad.overturning": (
        "2.4.7.2",
        (*_ECCENTRICITIES, Step("utilisation", "max(2 · {e_L_m} / {L_m}, 2 · {e_B_m} / {B_m})")),
    ),
    "pad.sliding": ("6.5.3", (_WEIGHT, Step("utilisation", "{H_kN} / ({friction} · {V_kN} / {gamma_R_h})", "(6.3)"))),
    "pad.uplift": ("2.4.7.2", (Step("utilisation", "max(0 - {N_kN}, 0) / {W_kN}"),)),
}


def verify_pads(solved: Solved, settings: PadSettings, annex: ConcreteAnnex) -> Verified:
    """Check the modelled pads, and give the size required where there is none."""
    if not solved.frame.supports or not len(solved.actions.indices("ULS")):
        return Verified()
    bearing, stability = bearing_loads(solved, settings), stability_loads(solved)
    pads, others = find_pads(solved.building, solved.frame)
    outcomes, doubtful = [], []
    for pad in pads:
        checks = list(_checks(pad, bearing, stability, settings, annex))
        guessed = [check for check in checks if check.utilisation > 1 and _rests_on_a_guess(check, settings)]
        gaps = (UNKNOWN_GROUND,) if settings.allowable_pressure is None else (UNKNOWN_FRICTION,) if guessed else ()
        thin = (THIN,) if may_punch(pad, stability, annex) else ()
        kept = tuple(check for check in checks if check not in guessed)
        outcomes += [Outcome(element, kept, gaps + thin) for element in pad.elements]
        doubtful += [(pad.elements[-1], check) for check in guessed]
    allowable = settings.allowable_pressure or GUESSED_PRESSURE
    sizes = required_pads(solved, bearing, stability, allowable, settings.overburden)
    checked = tuple(outcome.element for outcome in outcomes)
    notes = [
        *_findings(doubtful, checked, others),
        *_assumptions(settings, checked, sizes),
        *([sizes] if sizes else []),
    ]
    return Verified(tuple(outcomes), notes=tuple(notes))


def _rests_on_a_guess(check: Check, settings: PadSettings) -> bool:
    return settings.allowable_pressure is None or (check.id == "pad.sliding" and settings.friction is None)


def _checks(pad: Pad, bearing: Loads, stability: Loads, settings: PadSettings, annex: ConcreteAnnex) -> Iterator[Check]:
    weight = np.array(UNIT_WEIGHT * pad.volume + settings.overburden * pad.L * pad.B)
    pressed, held = (
        loads.base(*loads.on(pad.supports, pad.centre), pad.along, (np.array(pad.L), np.array(pad.B)), weight)
        for loads in (bearing, stability)
    )
    allowable, friction = settings.allowable_pressure or GUESSED_PRESSURE, settings.friction or GUESSED_FRICTION
    yield _check("pad.bearing", pressed.pressure / allowable, pressed, bearing, {"allowable_kN_m2": allowable})
    yield _check("pad.overturning", held.overturning, held, stability, {})
    ground = {"friction": friction, "gamma_R_h": annex.gamma_sliding}
    yield _check("pad.sliding", held.sliding(friction / annex.gamma_sliding), held, stability, ground)
    yield _check("pad.uplift", held.uplift, held, stability, {})


def _check(name: str, utilisations: Floats, base: Base, loads: Loads, ground: Terms) -> Check:
    worst = int(np.argmax(utilisations))
    clause, steps = _SHEETS[name]
    arrays = {"N_kN": base.N, "W_kN": base.W, "V_kN": base.V, "H_kN": base.H}
    arrays |= {"M_L_kNm": np.abs(base.M_L), "M_B_kNm": np.abs(base.M_B)}
    if base.V[worst] > 0:
        arrays |= {"e_L_m": base.e_L, "e_B_m": base.e_B} | ({"p_kN_m2": base.pressure} if _PRESSURE in steps else {})
    values = shown({"L_m": base.L, "B_m": base.B, **{key: array[worst] for key, array in arrays.items()}, **ground})
    utilisation = min(float(utilisations[worst]), GREATEST_UTILISATION)
    steps = steps if 0 < utilisation < GREATEST_UTILISATION else ()
    return Check(name, f"EN 1997-1 {clause}", utilisation, loads.names[worst], 0.0, values, steps)


def _findings(doubtful: list[tuple[int, Check]], checked: tuple[int, ...], others: list[int]) -> Iterator[Note]:
    if doubtful:
        worst = {check.id: check.utilisation for _, check in sorted(doubtful, key=lambda pair: pair[1].utilisation)}
        figures = ", ".join(
            name.removeprefix("pad.")
            + (f" up to {value:.2f}" if value < GREATEST_UTILISATION else " with no resistance")
            for name, value in sorted(worst.items())
        )
        message = f"These pads would not do on the ground assumed: {figures}. State the real ground in [pads]."
        yield Finding("pad-on-assumed-ground", "warning", message, tuple(dict.fromkeys(pad for pad, _ in doubtful)))
    if checked:
        message = "Pads are checked against the ground. Their own bending and reinforcement lie outside the verdict."
        yield Finding("pad-reinforcement-not-checked", "info", message, checked)
    if others:
        message = "Strip footings, rafts, piles and pile caps carry the frame, and lie outside the verdict."
        yield Finding("foundation-not-checked", "info", message, tuple(others))


def _assumptions(settings: PadSettings, checked: tuple[int, ...], sizes: Finding | None) -> Iterator[Note]:
    if settings.allowable_pressure is None and (checked or sizes):
        message = f"The ground allows {GUESSED_PRESSURE / KN:g} kN/m². No pad passes or fails on this guess."
        yield Assumption(message, "[pads]\nallowable_kN_m2 = 200", checked)
    if checked and settings.friction is None:
        yield Assumption(f"The friction under the pads is {GUESSED_FRICTION:g}.", "[pads]\nfriction = 0.55", checked)
    if checked and not settings.overburden:
        yield Assumption("No fill or floor weighs on the pads.", "[pads]\noverburden_kN_m2 = 10", checked)
