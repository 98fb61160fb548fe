"""Bolts in shear through a member and a plate: fin plates, web cleats and gusseted braces.

The joint's x runs into the member and its z lies in the plate, from an origin abreast of the bolts' centre. A pinned
lap is checked for both places of its hinge: the bolts for one at the support, and the plate for one at the bolts.
"""

import math
from dataclasses import dataclass

import numpy as np
from shapely import LineString

from analysis.model.arrays import Floats
from analysis.model.section import Section
from verification.checks import Check
from verification.en1993.annex import Curve
from verification.en1993.part1_1.curves import IMPERFECTION, PLATEAU, reduction_factor
from verification.joints.annex import JointsAnnex
from verification.joints.components import plies
from verification.joints.components.bolt_group import BoltGroup, Ply
from verification.joints.components.bolts import Spacing, spacing_check
from verification.joints.components.welds import full_strength_throat, weld_check
from verification.joints.detail import Assessment, E, Plate, millimetres
from verification.joints.kinds.lap_root import Cleats, Root
from verification.joints.sheet import JointLoading, Sheet, weakest
from verification.joints.tolerances import FAR_M
from verification.sheets import given

_TIPPING = "2.8 · √({z_p_mm} · {h_mm} / 1.5) / {t_mm}"
"""The slenderness of a long fin plate, from Steel Buildings in Europe, part 5."""
_SWAY = 1.2
"""The buckling length of a plate that is held at both ends but may sway."""
_SPREAD = math.tan(math.radians(30))
_NEGLIGIBLE = 0.25
"""Bending out of the plate's plane is passed over below this share of its plastic moment."""
_SHEAR_LAG = 0.7
"""For a section that is bolted through only one of its plates: the largest β of table 3.8."""


def _reduction(sheet: Sheet, curve: Curve, slenderness: float, formula: str) -> float:
    """χ by EN 1993-1-1 (6.49), under keys that end in the curve's letter. The sheet has λ1."""
    alpha, key = IMPERFECTION[curve], f"lambda_bar_{curve}"
    relative = max(slenderness / float(sheet.values["lambda_1"]), PLATEAU)
    sheet.let(key, relative, f"max({formula} / {{lambda_1}}, {PLATEAU})")
    phi = f"0.5 · (1 + {alpha} · ({{{key}}} - {PLATEAU}) + {{{key}}}²)"
    chi = f"min(1, 1 / ({{Phi}} + √({{Phi}}² - {{{key}}}²)))"
    sheet.let(f"Phi_{curve}", 0.5 * (1 + alpha * (relative - PLATEAU) + relative**2), phi)
    factor = float(reduction_factor(given(key, relative), given("alpha", alpha)))
    return sheet.let(f"chi_{curve}", factor, chi.replace("{Phi}", f"{{Phi_{curve}}}"), "EN 1993-1-1 (6.49)")


@dataclass(frozen=True)
class Lap:
    """`member` is the member's web or leg, or the tongue plate that is welded to the wall `tube` over `tongue`.

    `notch` is how far from the origin a notched beam's flange begins, if it is cut away.
    """

    section: Section
    bolts: BoltGroup
    member: Ply
    plate: Ply
    root: Root
    cleats: Cleats | None = None
    tongue: float = 0.0
    notch: float | None = None
    throat: float | None = None
    tube: Plate | None = None

    @property
    def description(self) -> str:
        bolts = f"{len(self.bolts.positions)} {self.bolts.size.name}"
        return f"{self.plate.name}, {millimetres(self.plate.plate.t)} mm, {bolts}"

    @property
    def _flanged(self) -> bool:
        """Whether flanges keep the member's web from tearing sideways."""
        return self.section.shape in ("I", "channel") and self.notch is None and not self.tongue

    @property
    def _lever(self) -> float:
        return float(abs(self.bolts.centre[0] - self.root.centre[0]))

    def behaviour(self, annex: JointsAnnex) -> None:
        return None

    def assess(self, loading: JointLoading, annex: JointsAnnex) -> Assessment:
        normal, _, shear, _, moment, _ = loading.forces.T
        eccentric = shear * self._lever * (len(self.bolts.positions) > 1)
        shared = self.bolts.share(normal, shear, eccentric if loading.pinned else moment)
        spacings = [self.bolts.spacing(ply.outline) for ply in (self.plate, self.member)]
        checks = [
            self.bolts.shear_check("bolt-shear", shared, self.plate.count, loading, annex),
            self.bolts.bearing_check("bearing", shared, (self.plate, self.member), loading, annex),
            self._tearing("plate-tearing", self.plate, 1, loading, annex),
            self._tearing("member-tearing", self.member, -1, loading, annex),
            self._buckling(loading, annex),
            *self.root.checks(self.plate, self.bolts.centre, self.throat, loading, annex),
            *(self.cleats.checks(loading, annex) if self.cleats else ()),
            *self._member_end(loading, annex),
            spacing_check(self.bolts.size, [Spacing(s.e1, s.e2, min(s.p1, s.p2)) for s in spacings], loading),
        ]
        unverified = self.root.unverified(loading) + (self.cleats.unverified(loading) if self.cleats else ())
        return Assessment(tuple(checks), unverified + self._sideways_gaps(loading))

    def _depth(self, ply: Ply) -> float:
        """Across the ply at its narrowest line of bolts."""
        cuts = (LineString([(x, -2 * FAR_M), (x, 2 * FAR_M)]).intersection(ply.outline) for x in self.bolts.lines(0))
        return max(min(cut.length for cut in cuts), self.bolts.size.d0)

    def _across(self, ply: Ply, way: int, annex: JointsAnnex) -> Sheet:
        """The resistance to shear of a ply whose free end lies along x (`way` 1) or against it."""
        bolts, hole, depth = self.bolts, self.bolts.size.d0, self._depth(ply)
        columns, rows = len(bolts.lines(0)), len(bolts.lines(1))
        if ply is self.member and self._flanged:
            return plies.net_shear(ply.plate, depth - rows * hole, annex)
        pulled = bolts.edge(ply.outline, 0, way) + bolts.span(0) - (columns - 0.5) * hole
        sheared = bolts.spacing(ply.outline).e2 + bolts.span(1) - (rows - 0.5) * hole
        return weakest(
            plies.gross_shear(ply.plate, depth, annex),
            plies.net_shear(ply.plate, depth - rows * hole, annex),
            plies.block_tearing(ply.plate, pulled, sheared, eccentric=True, annex=annex),
        )

    def _along(self, ply: Ply, way: int, annex: JointsAnnex) -> Sheet:
        """Its resistance to tension: the net section, and blocks between the outer rows or out to an edge."""
        bolts, hole = self.bolts, self.bolts.size.d0
        columns, rows = len(bolts.lines(0)), len(bolts.lines(1))
        sheared = bolts.edge(ply.outline, 0, way) + bolts.span(0) - (columns - 0.5) * hole
        between = bolts.span(1) - (rows - 1) * hole
        sheets = [self._net_section(ply, rows * hole * ply.plate.t, annex)]
        if rows > 1:
            sheets.append(plies.block_tearing(ply.plate, between, 2 * sheared, eccentric=False, annex=annex))
        if not (ply is self.member and self._flanged):
            outwards = between + bolts.spacing(ply.outline).e2 - hole / 2
            angle = ply is self.member and self.section.shape == "angle"
            sheets.append(plies.block_tearing(ply.plate, outwards, sheared, eccentric=angle, annex=annex))
        return weakest(*sheets)

    def _net_section(self, ply: Ply, holes: float, annex: JointsAnnex) -> Sheet:
        if ply is self.plate or self.tongue or self.section.shape == "rectangle":
            return plies.net_tension(ply.plate, self._depth(ply) * ply.plate.t - holes, 0.9, annex)
        if self.section.shape != "angle":
            return plies.net_tension(ply.plate, self.section.A - holes, _SHEAR_LAG, annex)
        spacing, hole, count = self.bolts.spacing(ply.outline), self.bolts.size.d0, len(self.bolts.lines(0))
        if count == 1:
            return plies.net_tension(ply.plate, (spacing.e2 - hole / 2) * ply.plate.t, 2.0, annex)
        beta = float(np.interp(spacing.p1 / hole, (2.5, 5.0), (0.4 if count == 2 else 0.5, _SHEAR_LAG)))
        area = min(self.section.A, (2 * self._depth(ply) - ply.plate.t) * ply.plate.t)
        return plies.net_tension(ply.plate, area - holes, beta, annex)

    def _tearing(self, name: str, ply: Ply, way: int, loading: JointLoading, annex: JointsAnnex) -> Check:
        tension, shear = np.maximum(loading.forces[:, 0], 0), abs(loading.forces[:, 2])
        along, across = self._along(ply, way, annex), self._across(ply, way, annex)
        used = np.hypot(tension / along.result, shear / across.result) / ply.count
        worst = np.argmax(used)
        governing = along if tension[worst] / along.result > shear[worst] / across.result else across
        sheet = Sheet().given(governing_component=governing.title, N_t_Ed_kN=tension, V_Ed_kN=shear, n_p=ply.count)
        n, v = sheet.include(along, "t"), sheet.include(across, "v")
        return sheet.check(name, "3.10", used, f"√(({{N_t_Ed_kN}} / {n})² + ({{V_Ed_kN}} / {v})²) / {{n_p}}", loading)

    def _buckling(self, loading: JointLoading, annex: JointsAnnex) -> Check:
        """The plate as a swaying strut of the width that the bolts spread to, and as a cantilever that may tip."""
        bolts, plate, depth = self.bolts, self.plate.plate, self._depth(self.plate)
        free = bolts.edge(self.plate.outline, 0, -1)
        width = min(depth, bolts.span(1) + max(2 * _SPREAD * bolts.span(0), 3 * bolts.size.d0))
        length = (2.0 if len(self.root.edges) == 1 else _SWAY) * free
        pressure, shear = np.maximum(-loading.forces[:, 0], 0), abs(loading.forces[:, 2])
        sheet = Sheet().given(N_c_Ed_kN=pressure, V_Ed_kN=shear, b_eff_mm=width, L_cr_mm=length, t_mm=plate.t)
        sheet.given(h_mm=depth, z_p_mm=free, f_y_MPa=plate.fy, E_MPa=E, gamma_M1=annex.gamma_M1, n_p=self.plate.count)
        sheet.let("lambda_1", math.pi * math.sqrt(E / plate.fy), "π · √({E_MPa} / {f_y_MPa})")
        chi = _reduction(sheet, "c", length * math.sqrt(12) / plate.t, "{L_cr_mm} · √(12) / {t_mm}")
        chi_lt = _reduction(sheet, "d", 2.8 * math.sqrt(free * depth / 1.5) / plate.t, _TIPPING)
        strength = self.plate.count * plate.t * plate.fy / annex.gamma_M1
        written = "{n_p} · {t_mm} · {f_y_MPa} / {gamma_M1}"
        pushed = sheet.let("N_b_Rd_kN", chi * width * strength, "{chi_c} · {b_eff_mm} · " + written)
        formula = "{chi_d} · {h_mm}² / (6 · 0.6 · {z_p_mm}) · " + written
        tipped = sheet.let("V_b_Rd_kN", chi_lt * depth**2 / (6 * 0.6 * free) * strength, formula)
        formula = "{N_c_Ed_kN} / {N_b_Rd_kN} + {V_Ed_kN} / {V_b_Rd_kN}"
        return sheet.check(
            "plate-buckling", "3.10, EN 1993-1-1 6.3", pressure / pushed + shear / tipped, formula, loading
        )

    def _strut(self, loading: JointLoading, annex: JointsAnnex) -> Check:
        """Two flat plates that sway together. In a single lap each bends under half the offset between them."""
        bolts, plate = self.bolts, min(self.plate.plate, self.member.plate, key=lambda plate: plate.t**2 * plate.fy)
        run = bolts.edge(self.plate.outline, 0, -1) + bolts.span(0)
        run += max(bolts.edge(self.member.outline, 0, 1) - self.tongue, 0) if self.tongue else 0
        width = min(self._depth(self.plate), self._depth(self.member), bolts.span(1) + 2 * _SPREAD * run)
        offset = (self.plate.plate.t + self.member.plate.t) / 2 * (self.plate.count == 1)
        pressure = np.maximum(-loading.forces[:, 0], 0)
        sheet = Sheet().given(N_c_Ed_kN=pressure, b_eff_mm=width, L_cr_mm=_SWAY * run, t_mm=plate.t, e_mm=offset)
        sheet.given(f_y_MPa=plate.fy, E_MPa=E, gamma_M1=annex.gamma_M1)
        sheet.let("lambda_1", math.pi * math.sqrt(E / plate.fy), "π · √({E_MPa} / {f_y_MPa})")
        chi = _reduction(sheet, "c", _SWAY * run * math.sqrt(12) / plate.t, "{L_cr_mm} · √(12) / {t_mm}")
        formula = "{b_eff_mm} · {t_mm} · {f_y_MPa} / {gamma_M1}"
        squash = sheet.let("N_Rd_kN", width * plate.t * plate.fy / annex.gamma_M1, formula)
        used = pressure / squash * (1 / chi + 2 * offset / plate.t)
        formula = "{N_c_Ed_kN} / {N_Rd_kN} · (1 / {chi_c} + 2 · {e_mm} / {t_mm})"
        return sheet.check("lap-buckling", "3.10, EN 1993-1-1 6.3", used, formula, loading)

    def _tongue_checks(self, wall: Plate, loading: JointLoading, annex: JointsAnnex) -> list[Check]:
        """The four welds of a tongue plate, and the tube's wall beside them."""
        normal, shear = abs(loading.forces[:, 0]), abs(loading.forces[:, 2])
        sheet = Sheet().given(N_Ed_kN=normal, V_Ed_kN=shear, l_w_mm=self.tongue)
        sheet.let("f_n_N_mm", shear / (4 * self.tongue), "{V_Ed_kN} / (4 · {l_w_mm})")
        along = sheet.let("f_v_N_mm", normal / (4 * self.tongue), "{N_Ed_kN} / (4 · {l_w_mm})")
        beside = sheet.copy().given(t_mm=wall.t, f_y_MPa=wall.fy, gamma_M0=annex.gamma_M0)
        used = along * math.sqrt(3) * annex.gamma_M0 / (wall.t * wall.fy)
        formula = "{f_v_N_mm} · √(3) · {gamma_M0} / ({t_mm} · {f_y_MPa})"
        throat = self.throat or full_strength_throat(wall, sides=1)
        return [
            beside.check("tube-wall", "3.10, EN 1993-1-1 6.2.6", used, formula, loading),
            weld_check("tongue-weld", sheet, throat, (self.member.plate, wall), loading, annex),
        ]

    def _member_end(self, loading: JointLoading, annex: JointsAnnex) -> list[Check]:
        """What a tongue plate or a flat adds, or the bending of what a notch leaves of the web."""
        if self.tube:
            return [self._strut(loading, annex), *self._tongue_checks(self.tube, loading, annex)]
        if self.section.shape == "rectangle":
            return [self._strut(loading, annex)]
        if self.notch is None:
            return []
        shear, plate = abs(loading.forces[:, 2]), self.member.plate
        arm, depth = self.notch + self._lever, self._depth(self.member)
        sheet = Sheet().given(V_Ed_kN=shear, l_n_mm=arm, h_mm=depth, t_mm=plate.t)
        sheet.given(f_y_MPa=plate.fy, gamma_M0=annex.gamma_M0)
        formula = "{t_mm} · {h_mm}² · {f_y_MPa} / (4 · {gamma_M0})"
        resistance = sheet.let("M_Rd_kNm", plate.t * depth**2 * plate.fy / (4 * annex.gamma_M0), formula)
        return [sheet.check("notch", "3.10", shear * arm / resistance, "{V_Ed_kN} · {l_n_mm} / {M_Rd_kNm}", loading)]

    def _sideways_gaps(self, loading: JointLoading) -> tuple[str, ...]:
        _, lateral, _, torque, _, minor = abs(loading.forces.T)
        plate = self.plate.plate
        resistance = self.plate.count * self.root.length * plate.t**2 * plate.fy / 4
        bending: Floats = lateral * self._lever + minor + torque / 2
        if bending.max() <= _NEGLIGIBLE * resistance:
            return ()
        return ("The plate is bent or twisted out of its plane, which is not checked.",)
