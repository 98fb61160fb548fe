"""The net section of members in tension, EN 1993-1-1 6.2.3."""

from collections.abc import Iterator, Mapping

import numpy as np

from analysis.materials import ultimate_strength
from analysis.model.notes import Assumption
from verification.checks import Check
from verification.en1993.part1_1.cross_section import net_section_sheet
from verification.en1993.steel_frame import BarCheck, Batch, SteelFrame
from verification.sheets import givens

NET_SECTION_MATTERS_UTILISATION = 0.6
"""Above this in tension, holes or a thread could decide the verdict. Judgement."""
GROSS_SECTION = "Members in tension are assumed to keep their gross section. Holes or a thread could fail these."


def net_section_checks(batch: Batch) -> Iterator[BarCheck]:
    """Of the bars whose net area the project gives, at holes or in a thread."""
    steel = batch.steel
    for index in batch.bars.tolist():
        if area := steel.settings_of(index).net_area:
            bar, stations = steel.solved.frame.bars[index], steel.stations_of(np.array([index]))
            N_Ed, A_net, f_u = givens(
                N_Ed_kN=np.maximum(batch.forces[batch.rows(stations), :, 0], 0),
                A_net_mm2=min(area, bar.line.section.A),
                f_u_MPa=ultimate_strength(bar.material, max(bar.line.section.tw, bar.line.section.tf)),
            )
            sheet = net_section_sheet(N_Ed=N_Ed, A_net=A_net, f_u=f_u, gamma_M2=steel.gamma("gamma_M2"))
            yield from steel.record_worst(sheet, stations)


def _net_section_matters(checks: Mapping[str, Check]) -> bool:
    values = checks["steel.section"].values
    highly_used = float(values["N_Ed_kN"]) / float(values["N_Rd_kN"]) > NET_SECTION_MATTERS_UTILISATION
    return values["axial_force"] == "tension" and highly_used and "steel.net-section" not in checks


def gross_sections(steel: SteelFrame, checks: Mapping[int, Mapping[str, Check]]) -> Iterator[Assumption]:
    """Names only the members that holes or a thread could fail."""
    ties = (bar for bar in steel.bars if _net_section_matters(checks[bar]))
    return steel.assumed(GROSS_SECTION, "net_area_mm2 = 245", ties)
