"""The net section at bolt holes and in threads, EN 1993-1-1 6.2.3 and 6.2.5."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from analysis.materials import ultimate_strength, yield_strength
from analysis.model.arrays import Floats
from analysis.model.notes import Assumption
from verification.checks import Check
from verification.en1993.cuts.holes import HoleRow, moduli_left, rows_of
from verification.en1993.cuts.places import by_bar, forces_at, recorded
from verification.en1993.part1_1.net_section import (
    RUPTURE_FACTOR,
    bolt_holes_sheet,
    net_section_sheet,
    rupture_resistance,
)
from verification.en1993.steel_frame import BarCheck, Batch, SteelFrame
from verification.sheets import found, givens, let, where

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
            N_u_Rd = rupture_resistance(A_net=A_net, f_u=f_u, gamma_M2=steel.gamma("gamma_M2"))
            yield from steel.record_worst(net_section_sheet(N_Ed=N_Ed, N_u_Rd=N_u_Rd), stations)


def hole_rows(steel: SteelFrame) -> dict[int, list[HoleRow]]:
    """Of the bars with modelled holes, unless the project gives their net area."""
    drilled = by_bar(steel, lambda member: member.holes)
    return {bar: list(rows_of(steel, bar, own)) for bar, own in drilled.items() if not steel.settings_of(bar).net_area}


def _shares(left: Floats, tension_side: Floats) -> Floats:
    """(row, combination, plastic or elastic), from each row's shares for the two sides."""
    return np.asarray(np.where(tension_side[..., None] > 0, left[:, None, 1], left[:, None, 0]))


def bolt_hole_checks(batch: Batch, drilled: Mapping[int, Sequence[HoleRow]]) -> Iterator[BarCheck]:
    """Bolts are taken to fill the holes that are in compression, 6.2.4(3) and 6.2.5(6)."""
    steel, listed = batch.steel, [(bar, row) for bar in batch.bars.tolist() for row in drilled.get(bar, ())]
    if not listed:
        return
    bars, rows = np.array([bar for bar, _ in listed]), [row for _, row in listed]
    at = np.clip([row.at for row in rows], 0, steel.solved.response.x[steel.solved.response.first[bars + 1] - 1])
    forces, stations = forces_at(batch, bars, at)
    sizes, left = [], []
    for (bar, row), section in zip(listed, (steel.sections[k] for k in stations.tolist()), strict=True):
        material, t = steel.solved.frame.bars[bar].material, max(section.tw, section.tf)
        fy, fu = yield_strength(material, t), ultimate_strength(material, t)
        strength = RUPTURE_FACTOR * fu * steel.annex.gamma_M0 / (fy * steel.annex.gamma_M2)
        sizes.append((section.A - row.deducted, fu, row.share, row.beta))
        left.append(moduli_left(section, row.holes, strength))
    area, ultimate, share, beta = np.array(sizes).T[..., None]
    A_net = found("A_net_mm2", area, "from the modelled holes", "6.2.2.2")
    N_Ed, f_u = givens(N_Ed_kN=np.maximum(forces[..., 0], 0) * share, f_u_MPa=ultimate)
    by_one_leg = found("beta", beta, "from the one line of bolts in one leg", "EN 1993-1-8 3.10.3") * A_net * f_u
    N_u_Rd = rupture_resistance(A_net=A_net, f_u=f_u, gamma_M2=steel.gamma("gamma_M2"))
    N_u_Rd = where(beta > 0, let("N_u_Rd_kN", by_one_leg / steel.gamma("gamma_M2"), "6.2.3(5)"), N_u_Rd)
    about_y, about_z = np.array(left).transpose(1, 0, 2, 3)
    k_y, k_z = _shares(about_y, forces[..., 4]), _shares(about_z, -forces[..., 5])
    s, gamma_M0 = steel.properties(stations[:, None]), steel.gamma("gamma_M0")
    turned = (forces[..., 4] + 1j * forces[..., 5]) * np.exp(-1j * s.turn)
    forces[..., 4], forces[..., 5] = turned.real, turned.imag
    sheet = bolt_holes_sheet(s, forces, N_Ed=N_Ed, N_u_Rd=N_u_Rd, k_y=k_y, k_z=k_z, gamma_M0=gamma_M0)
    yield from recorded(steel, sheet, np.arange(len(rows)), stations, at)


def _net_section_matters(checks: Mapping[str, Check]) -> bool:
    values = checks["steel.section"].values
    highly_used = float(values["N_Ed_kN"]) / float(values["N_Rd_kN"]) > NET_SECTION_MATTERS_UTILISATION
    return values["axial_force"] == "tension" and highly_used and "steel.net-section" not in checks


def gross_sections(steel: SteelFrame, checks: Mapping[int, Mapping[str, Check]]) -> Iterator[Assumption]:
    """Names only the members that holes or a thread could fail."""
    ties = (bar for bar in steel.bars if _net_section_matters(checks[bar]))
    return steel.assumed(GROSS_SECTION, "net_area_mm2 = 245", ties)
