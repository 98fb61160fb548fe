"""Members welded straight to the flange of an I section: a beam, or a hollow brace."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from analysis.model.section import Section
from verification.joints.annex import JointsAnnex
from verification.joints.components.beam import Beam, flange_weld_check, web_checks
from verification.joints.components.column import JointColumn, effective_width, web_compression, web_tension
from verification.joints.components.welds import fillet_throat, full_strength_throat, weld_check
from verification.joints.detail import Assessment, Behaviour, Component, Plate, weakest
from verification.joints.kinds import moment
from verification.joints.loading import JointLoading
from verification.sheets import Term, given, givens, let, maximum, minimum, sqrt, where
from verification.sheets.terms import sin

_BRACE_MIN_ANGLE_DEG = 29.94
"""30° by 7.1.2(3), less a milliradian for round-off."""


@dataclass(frozen=True)
class WeldedBeam:
    """An I beam welded all round to a column's flange."""

    beam: Beam
    column: JointColumn

    @property
    def description(self) -> str:
        return f"beam welded to {'a stiffened' if self.column.stiffeners else 'an unstiffened'} flange"

    def _bearing(self) -> Term:
        flange = self.beam.upper.plate
        t_fb, a = givens(t_fb_mm=flange.t, a_mm=self.beam.throat_at(flange).value)
        return t_fb + 2 * sqrt(2) * a

    def _zone(self, side: int, panel: moment.WebPanel, annex: JointsAnnex) -> Component:
        return moment.compression_zone(self.beam, self.column, side, self._bearing(), panel, annex)

    def _tension(self, side: int, beta: float, annex: JointsAnnex) -> Component:
        """The column's web (6.15) and, where it is unstiffened, its flange (6.20)."""
        flange, column = self.beam.compression_flange(-side), self.column
        width = column.spread(flange.z, self._bearing())
        if stiffener := column.stiffener_at(flange.z):
            return web_tension(column, width, beta, [stiffener.resistance], annex)
        t_p, f_yp, gamma_M0 = givens(t_p_mm=flange.plate.t, f_yp_MPa=flange.plate.fy, gamma_M0=annex.gamma_M0)
        F_Rd = let("F_Rd_kN", effective_width(column, flange.plate, flange.width) * t_p * f_yp / gamma_M0, "(6.20)")
        return weakest(web_tension(column, width, beta, [], annex), Component("column flange in bending", F_Rd))

    def _bending(self, side: int, panel: moment.WebPanel, annex: JointsAnnex) -> Component:
        name, F_Rd = weakest(self._tension(side, panel.beta, annex), self._zone(side, panel, annex))
        return Component(name, let("M_j_Rd_kNm", F_Rd.tagged("f") * given("z_mm", self.beam.lever), "6.2.7.1"))

    def behaviour(self, annex: JointsAnnex) -> Behaviour:
        beam, column, z = self.beam, self.column, given("z_mm", self.beam.lever)
        coefficients = moment.column_coefficients(column, z, beam.lower.z, self._bearing())
        if not column.stiffener_at(beam.upper.z):
            width = column.spread(beam.upper.z, self._bearing()).tagged("t")
            coefficients.append(moment.web_coefficient("k_3_mm", column, width))
        resistance = float(self._bending(1, moment.WebPanel(), annex).resistance)
        return Behaviour(moment.initial_stiffness(z, coefficients), resistance, ductile=False, eta=2.0)

    def assess(self, loading: JointLoading, annex: JointsAnnex) -> Assessment:
        beam, column, panel = self.beam, self.column, moment.panel_under(loading)
        unstiffened = [flange for flange in (beam.lower, beam.upper) if not column.stiffener_at(flange.z)]
        widths = [effective_width(column, flange.plate, flange.width) for flange in unstiffened]
        width = min([beam.section.b, *map(float, widths)])
        weaker = weakest(*(self._tension(side, 0.0, annex) for side in (1, -1)))
        N_t_Rd = let("N_t_Rd_kN", 2 * weaker.resistance.tagged("t"))
        N_c_Rd, middle = moment.axial_compression(beam, partial(self._zone, annex=annex), panel)
        axial = moment.AxialResistances(N_t_Rd, middle, N_c_Rd, middle, width / 2)
        sides = {side: self._bending(side, panel, annex) for side in (1, -1)}
        checks = [
            moment.moment_check(beam, sides, axial, loading)[0],
            flange_weld_check(beam, column.flange, width, loading, annex),
            *web_checks(beam, column.flange, 0.0, loading, annex),
        ]
        if unstiffened:
            plate = unstiffened[0].plate
            f_yp, f_up, b_p = givens(f_yp_MPa=plate.fy, f_up_MPa=plate.fu, b_p_mm=unstiffened[0].width)
            a_req, a = full_strength_throat(plate), given("a_mm", beam.throat_at(plate).value)
            checks.append(loading.detailing_check("flange-width", "4.10(3)", f_yp / f_up * b_p / widths[0]))
            checks.append(loading.detailing_check("flange-throat", "4.10(5)", a_req / a))
        return Assessment(tuple(checks), moment.unverified_panel(column, loading))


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

    def _effective_width(self) -> Term:
        if not self._stiffened:
            return effective_width(self.chord, self.wall, self.width)
        b_p, t_p, f_yp = givens(b_p_mm=self.width, t_p_mm=self.wall.t, f_yp_MPa=self.wall.fy)
        return let("b_eff_mm", b_p.beside(t_p, f_yp), "7.6(7)")

    def _resistances(self, annex: JointsAnnex) -> tuple[Component, Component]:
        """To a force normal to the flange, in tension and in compression: table 7.21, and the web's buckling."""
        t_p, f_yp, gamma_M5 = givens(t_p_mm=self.wall.t, f_yp_MPa=self.wall.fy, gamma_M5=annex.gamma_M5)
        z, theta = givens(z_mm=self._footprint, theta_deg=self.angle)
        chord, sin_theta = self.chord, let("sin_theta", sin(theta))
        F_Rd = let("F_Rd_kN", 2 * self._effective_width() * t_p * f_yp * sin_theta / gamma_M5, "table 7.21")
        width = minimum(chord.spread(0.0, z), 2 * chord.spread(0.0, t_p).tagged("wall"))
        stiffeners = [stiffener.resistance for stiffener in chord.stiffeners if abs(stiffener.z) < self._footprint]
        tension = web_tension(chord, width, 0.0, stiffeners, annex)
        compression = tension if stiffeners else web_compression(chord, 0.0, width, 0.0, 0.0, annex)
        wall = Component("brace wall", F_Rd)
        return weakest(wall, tension), weakest(wall, compression)

    def assess(self, loading: JointLoading, annex: JointsAnnex) -> Assessment:
        """F_Ed is the force normal to the flange that would load both cross walls as much as the worse one is loaded.

        The welds of the cross walls take it over their effective width, and those of the side walls take the shear.
        """
        N, V_y, V_z, T, M_y, M_z = loading.absolute
        (z, b), b_eff = givens(z_mm=self._footprint, b_mm=self.width), self._effective_width()
        F_Ed = let("F_Ed_kN", N + 2 * M_y / z + 4 * M_z / b)
        (tension, compression), pulls = self._resistances(annex), loading.signed.N > 0
        F_Rd = where(pulls, tension.resistance, compression.resistance)
        brace = loading.check("brace", "7.6", F_Ed / F_Rd, np.where(pulls, tension.name, compression.name))
        along, a = maximum(V_z / z, V_y / b_eff) / 2 + T / (z * b), fillet_throat(self.throat, self.wall, sides=1)
        weld = weld_check("weld", F_Ed / (2 * b_eff), along, a, (self.wall, self.chord.flange), loading, annex)
        flat = math.degrees(self.angle) < _BRACE_MIN_ANGLE_DEG
        unverified = ("The brace meets the flange at less than 30°, outside EN 1993-1-8 7.1.2.",) if flat else ()
        return Assessment((brace, weld), unverified)
