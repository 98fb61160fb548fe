"""Members welded straight to the flange of an I section: a beam, or a hollow brace."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from analysis.model.section import Section
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.components.beam import Beam, flange_weld_check, web_checks
from verification.joints.components.column import JointColumn, effective_width, web_compression, web_tension
from verification.joints.components.welds import full_strength_throat, weld_check
from verification.joints.detail import Assessment, Behaviour, Plate
from verification.joints.kinds import moment
from verification.joints.sheet import JointLoading, Sheet, weakest

_FLATTEST_BRACE = math.radians(30)


@dataclass(frozen=True)
class WeldedBeam:
    """An I beam welded all round to a column's flange."""

    beam: Beam
    column: JointColumn

    @property
    def description(self) -> str:
        return f"beam welded to {'a stiffened' if self.column.stiffeners else 'an unstiffened'} flange"

    def _bearing(self) -> float:
        flange = self.beam.upper.plate
        return flange.t + 2 * math.sqrt(2) * self.beam.throat_at(flange)

    def _zone(self, side: int, panel: moment.WebPanel, annex: JointsAnnex) -> Sheet:
        return moment.compression_zone(self.beam, self.column, side, self._bearing(), panel, annex)

    def _tension(self, side: int, beta: float, annex: JointsAnnex) -> Sheet:
        """The column's web (6.15) and, where it is unstiffened, its flange (6.20)."""
        flange, column = self.beam.pressed(-side), self.column
        stiffener = column.stiffener_at(flange.z)
        width = column.spread(flange.z, self._bearing())
        web = web_tension(column, width, beta, stiffener.resistance if stiffener else 0.0, annex)
        if stiffener:
            return web
        sheet = effective_width(column, flange.plate, flange.width).given(gamma_M0=annex.gamma_M0)
        sheet.title = "column flange in bending"
        force = sheet.result * flange.plate.t * flange.plate.fy / annex.gamma_M0
        sheet.let("F_Rd_kN", force, "{b_eff_mm} · {t_p_mm} · {f_yp_MPa} / {gamma_M0}", "(6.20)")
        return weakest(web, sheet)

    def _bending(self, side: int, panel: moment.WebPanel, annex: JointsAnnex) -> Sheet:
        limit = weakest(self._tension(side, panel.beta, annex), self._zone(side, panel, annex))
        sheet = Sheet(limit.title).given(z_mm=self.beam.lever)
        sheet.let("M_j_Rd_kNm", limit.result * self.beam.lever, f"{sheet.include(limit, 'f')} · {{z_mm}}", "6.2.7.1")
        return sheet

    def behaviour(self, annex: JointsAnnex) -> Behaviour:
        beam, column = self.beam, self.column
        sheet = Sheet().given(z_mm=beam.lever)
        keys = moment.column_coefficients(sheet, column, beam.lever, beam.lower.z, self._bearing())
        if not column.stiffener_at(beam.upper.z):
            moment.web_coefficient(sheet, "k_3_mm", column, column.spread(beam.upper.z, self._bearing()))
            keys.append("k_3_mm")
        resistance = self._bending(1, moment.WebPanel(), annex).result
        return Behaviour(moment.initial_stiffness(sheet, keys), resistance, ductile=False, eta=2.0)

    def assess(self, loading: JointLoading, annex: JointsAnnex) -> Assessment:
        beam, column, panel = self.beam, self.column, moment.panel_under(loading)
        bare = [flange for flange in (beam.lower, beam.upper) if not column.stiffener_at(flange.z)]
        widths = [effective_width(column, flange.plate, flange.width) for flange in bare]
        width = min([beam.section.b, *(sheet.result for sheet in widths)])
        tension = 2 * min(self._tension(side, 0.0, annex).result for side in (1, -1))
        compression, middle = moment.axial_compression(beam, partial(self._zone, annex=annex), panel)
        axial = moment.AxialResistances(tension, middle, compression, middle, width / 2)
        sides = {side: self._bending(side, panel, annex) for side in (1, -1)}
        checks = [
            moment.moment_check(beam, sides.__getitem__, axial, loading)[0],
            flange_weld_check(beam, column.flange, width, loading, annex),
            *web_checks(beam, column.flange, np.zeros(len(loading.forces)), loading, annex),
        ]
        if bare:
            plate, sheet = bare[0].plate, widths[0].given(f_up_MPa=bare[0].plate.fu)
            ratio = plate.fy / plate.fu * bare[0].width / sheet.result
            formula = "{f_yp_MPa} / {f_up_MPa} · {b_p_mm} / {b_eff_mm}"
            checks.append(sheet.rule("flange-width", "4.10(3)", ratio, formula, loading))
            needed, throat = full_strength_throat(plate, whole=False), beam.throat_at(plate)
            sheet = Sheet().given(a_req_mm=needed, a_mm=throat)
            checks.append(sheet.rule("flange-throat", "4.10(5)", needed / throat, "{a_req_mm} / {a_mm}", loading))
        return Assessment(tuple(checks), moment.panel_gaps(column, loading))


@dataclass(frozen=True)
class WeldedBrace:
    """A rectangular tube at the `angle` to the flange: `depth` lies in the joint's plane and `width` across it.

    The joint's x is normal to the flange, so the brace's axial force arrives as N and Vz.
    """

    section: Section
    wall: Plate
    depth: float
    width: float
    angle: float
    chord: JointColumn
    throat: float | None = None

    @property
    def description(self) -> str:
        return f"hollow brace welded to {'a stiffened' if self._stiffened else 'an unstiffened'} flange"

    @property
    def _footprint(self) -> float:
        return self.depth / math.sin(self.angle)

    @property
    def _stiffened(self) -> bool:
        return all(self.chord.stiffener_at(side * self._footprint / 2) for side in (1, -1))

    def behaviour(self, annex: JointsAnnex) -> None:
        return None

    def _effective_width(self) -> Sheet:
        if not self._stiffened:
            return effective_width(self.chord, self.wall, self.width)
        sheet = Sheet().given(b_p_mm=self.width, t_p_mm=self.wall.t, f_yp_MPa=self.wall.fy)
        sheet.let("b_eff_mm", self.width, "{b_p_mm}", "7.6(7)")
        return sheet

    def _resistances(self, annex: JointsAnnex) -> tuple[Sheet, Sheet]:
        """To a force normal to the flange, in tension and in compression: table 7.21, and the web's buckling."""
        chord, gamma = self.chord, annex.gamma_M5
        brace = self._effective_width().given(sin_theta=math.sin(self.angle), gamma_M5=gamma)
        brace.title = "brace wall"
        force = 2 * brace.result * self.wall.t * self.wall.fy * math.sin(self.angle) / gamma
        formula = "2 · {b_eff_mm} · {t_p_mm} · {f_yp_MPa} · {sin_theta} / {gamma_M5}"
        brace.let("F_Rd_kN", force, formula, "table 7.21")
        width = min(chord.spread(0.0, self._footprint), 2 * chord.spread(0.0, self.wall.t))
        ribs = sum(rib.resistance for rib in chord.stiffeners if abs(rib.z) < self._footprint)
        pulled = web_tension(chord, width, 0.0, ribs, annex)
        pushed = pulled if ribs else web_compression(chord, 0.0, width, 0.0, 0.0, annex)
        return weakest(brace, pulled), weakest(brace, pushed)

    def _normal_force(self, loading: JointLoading) -> Sheet:
        """The force normal to the flange that would load both cross walls as much as the worse one is loaded."""
        normal, _, _, _, major, minor = abs(loading.forces.T)
        sheet = Sheet().given(N_Ed_kN=normal, M_y_Ed_kNm=major, M_z_Ed_kNm=minor, z_mm=self._footprint, b_mm=self.width)
        formula = "{N_Ed_kN} + 2 · {M_y_Ed_kNm} / {z_mm} + 4 · {M_z_Ed_kNm} / {b_mm}"
        sheet.let("F_Ed_kN", normal + 2 * major / self._footprint + 4 * minor / self.width, formula)
        return sheet

    def _weld(self, loading: JointLoading, annex: JointsAnnex) -> Check:
        """The cross walls' effective width takes the normal force; the side walls take the shear."""
        sheet = self._normal_force(loading)
        width = self._effective_width()
        formula = f"{{F_Ed_kN}} / (2 · {sheet.include(width)})"
        sheet.let("f_n_N_mm", np.asarray(sheet.values["F_Ed_kN"]) / (2 * width.result), formula)
        _, lateral, shear, torque, _, _ = abs(loading.forces.T)
        sheet.given(V_y_Ed_kN=lateral, V_z_Ed_kN=shear, T_Ed_kNm=torque)
        along = np.maximum(shear / self._footprint, lateral / width.result) / 2 + torque / (
            self._footprint * self.width
        )
        formula = "max({V_z_Ed_kN} / {z_mm}, {V_y_Ed_kN} / {b_eff_mm}) / 2 + {T_Ed_kNm} / ({z_mm} · {b_mm})"
        sheet.let("f_v_N_mm", along, formula)
        throat = self.throat or full_strength_throat(self.wall, sides=1)
        return weld_check("weld", sheet, throat, (self.wall, self.chord.flange), loading, annex)

    def assess(self, loading: JointLoading, annex: JointsAnnex) -> Assessment:
        pulled, pushed = self._resistances(annex)
        sheet = self._normal_force(loading)
        in_tension = loading.forces[:, 0] > 0
        utilisation = np.asarray(sheet.values["F_Ed_kN"]) / np.where(in_tension, pulled.result, pushed.result)
        limit = pulled if in_tension[np.argmax(utilisation)] else pushed
        sheet.given(governing_component=limit.title)
        brace = sheet.check("brace", "7.6", utilisation, f"{{F_Ed_kN}} / {sheet.include(limit)}", loading)
        flat = self.angle < _FLATTEST_BRACE - 1e-3
        unverified = ("The brace meets the flange at less than 30°, outside EN 1993-1-8 7.1.2.",) if flat else ()
        return Assessment((brace, self._weld(loading, annex)), unverified)
