"""The net section of members in tension, EN 1993-1-1 6.2.3."""

from collections.abc import Iterator, Mapping

import numpy as np

from analysis.materials import ultimate_strength
from analysis.model.notes import Assumption
from verification.checks import Check, Step
from verification.en1993.sheets import Sheet
from verification.en1993.steel_frame import BarCheck, Batch, SteelFrame

WORTH_A_WORD = 0.6
"""From this utilisation on, a net section could decide the verdict."""
NET_SHEET = Sheet(
    "steel.net-section",
    "EN 1993-1-1 6.2.3",
    (
        Step("N_u_Rd_kN", "0.9 · {A_net_mm2} · {f_u_MPa} / {gamma_M2}", "(6.7)"),
        Step("utilisation", "{N_Ed_kN} / {N_u_Rd_kN}", "(6.5)"),
    ),
)


def net_section_checks(batch: Batch) -> Iterator[BarCheck]:
    """Of the bars whose net area the project gives, at holes or in a thread."""
    steel = batch.steel
    for index in batch.bars.tolist():
        bar = steel.solved.frame.bars[index]
        if area := steel.settings.of(bar.element).net_area:
            stations = steel.stations_of(np.array([index]))
            tension, section = np.maximum(batch.forces[batch.rows(stations), :, 0], 0), bar.line.section
            strength = ultimate_strength(bar.material, max(section.tw, section.tf))
            resistance = 0.9 * min(area, section.A) * strength / steel.annex.gamma_M2
            given = {"A_net_mm2": min(area, section.A), "f_u_MPa": strength, "gamma_M2": steel.annex.gamma_M2}
            values = {key: np.array(value) for key, value in (given | {"N_u_Rd_kN": resistance}).items()}
            values |= {"N_Ed_kN": tension, "utilisation": tension / resistance}
            yield from steel.record_worst(values, lambda _: NET_SHEET, stations)


def _taut(checks: Mapping[str, Check]) -> bool:
    values = checks["steel.section"].values
    share = float(values["N_Ed_kN"]) / float(values["N_Rd_kN"])
    return values["axial_force"] == "tension" and share > WORTH_A_WORD and "steel.net-section" not in checks


def gross_sections(steel: SteelFrame, checks: Mapping[int, Mapping[str, Check]]) -> Iterator[Assumption]:
    """Names only the members that holes or a thread could fail."""
    if ties := [bar for bar in steel.bars if _taut(checks[bar])]:
        message = "Members in tension keep their whole section: no holes or threads weaken their ends."
        yield from steel.assumed(message, "net_area_mm2 = 245", ties)
