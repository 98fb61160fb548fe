"""The web inside a moment joint, whose members are checked at its faces: EN 1993-1-8 5.3 and 6.2.6.1."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from analysis.model.notes import Unverified
from verification.en1993.joint_zones import JointPanel, JointZones
from verification.en1993.section import SteelSection
from verification.en1993.steel_frame import BarCheck, Batch, first_greatest
from verification.restraints.attachments import stations_around
from verification.sheets import Sheet, Term, givens, let, minimum, sqrt, where

STOCKY_PANEL = 69
"""The greatest d / (tw ε) for which 6.2.6.1 holds."""
OVERLOADED = (
    "Its web panel inside a moment joint has a utilisation of {:.2f} by EN 1993-1-8 6.2.6.1. "
    "It needs a doubler plate or a diagonal stiffener, and those are not counted."
)


def panel_resistance(s: SteelSection, *, gamma_M0: Term, gamma_M1: Term) -> Term:
    """Vwp,Rd. A slender web keeps what it would in a long unstiffened girder, which is on the safe side."""
    plastic = 0.9 * s.f_y * s.A_v_z / (sqrt(3) * gamma_M0)
    lambda_w = let("lambda_bar_w", s.webs.h_w / (86.4 * s.t_w * s.epsilon), "EN 1993-1-5 (5.5)")
    buckling = 0.83 / lambda_w * 0.9 * s.f_y * s.A_v_z / (sqrt(3) * gamma_M1)
    stocky = s.webs.slenderness <= STOCKY_PANEL * s.epsilon
    return let("V_wp_Rd_kN", where(stocky, plastic, minimum(plastic, buckling)), "(6.7)")


def web_panel_sheet(*, M_1: Term, M_2: Term, z: Term, V_wp_Rd: Term) -> Sheet:
    """The moment changes across the panel from M_1 at one face to M_2 at the other, with M_1 the greater."""
    V_wp_Ed = let("V_wp_Ed_kN", (M_1 - M_2) / z, "5.3(3)")
    return Sheet("steel.web-panel", "EN 1993-1-8 6.2.6.1", let("utilisation", V_wp_Ed / V_wp_Rd))


class WebPanels:
    """Those that no check of a joint takes in. One that falls short is a doubt, since stiffeners could save it."""

    def __init__(self, zones: JointZones) -> None:
        self.zones, self.overloaded = zones, dict[int, float]()
        self.panels: dict[int, list[JointPanel]] = defaultdict(list)
        for panel in zones.panels:
            if not panel.checked:
                self.panels[panel.zones[0].bar].append(panel)

    def checks(self, batch: Batch) -> Iterator[BarCheck]:
        steel, panels = batch.steel, [panel for bar in batch.bars.tolist() for panel in self.panels.get(bar, ())]
        if not panels:
            return
        moments = np.zeros((len(panels), 2, len(steel.combinations)))
        for own, panel in zip(moments, panels, strict=True):
            own[: len(panel.zones)] = [self.zones.face_moments(batch, zone) for zone in panel.zones]
        combinations = first_greatest(np.ptp(moments, axis=1))
        one, other = moments[np.arange(len(panels)), :, combinations].T
        way = np.sign(one - other) * np.where(np.abs(one) >= np.abs(other), 1, -1)
        greater, lesser = np.where(np.abs(one) >= np.abs(other), (one, other), (other, one)) * way
        bars, at, lever = map(np.array, zip(*((*panel.zones[0][:2], panel.lever) for panel in panels), strict=True))
        stations, _ = stations_around(steel.solved, bars, at)
        gammas = {key: steel.gamma(key) for key in ("gamma_M0", "gamma_M1")}
        M_1, M_2, z = givens(M_1_kNm=greater, M_2_kNm=lesser, z_mm=lever)
        sheet = web_panel_sheet(M_1=M_1, M_2=M_2, z=z, V_wp_Rd=panel_resistance(steel.properties(stations), **gammas))
        for bar, check in steel.record(sheet, combinations, stations):
            if check.utilisation <= 1:
                yield bar, check
            else:
                self.overloaded[bar] = max(check.utilisation, self.overloaded.get(bar, 0.0))

    def doubts(self) -> Iterator[Unverified]:
        bars = self.zones.steel.solved.frame.bars
        return (Unverified(OVERLOADED.format(ratio), (bars[bar].element,)) for bar, ratio in self.overloaded.items())
