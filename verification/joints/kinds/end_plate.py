"""Bolted end plates: flush, extended, haunched, partial-depth, on a column's flange, on a web, or in a splice."""

import math
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.components import plies
from verification.joints.components.beam import flange_weld_check, web_checks
from verification.joints.components.bolts import (
    Spacing,
    bearing_resistance,
    least_pitch,
    shear_resistance,
    spacing_check,
)
from verification.joints.components.tstub import TStubFlange
from verification.joints.detail import Assessment, Behaviour, Plate, millimetres
from verification.joints.kinds.bolt_rows import BoltRows, axial_tension, bending, stiffness, zone
from verification.joints.kinds.moment import (
    AxialResistances,
    WebPanel,
    axial_compression,
    moment_check,
    panel_gaps,
    panel_under,
)
from verification.joints.sheet import JointLoading, Sheet, weakest
from verification.joints.tolerances import FAR_M

_DUCTILE = 0.36
_PRYING_ALLOWANCE = 0.8
"""The bolts of a pinned plate are pulled as the beam turns; Steel Buildings in Europe, part 5, allows for it so."""


@dataclass(frozen=True)
class EndPlate:
    """`backing` is the web to which the plate is bolted, if it is not bolted to a flange or another plate."""

    joint: BoltRows
    backing: Plate | None = None

    @property
    def header(self) -> bool:
        return "web" in (self.joint.beam.lower.kind, self.joint.beam.upper.kind)

    @property
    def description(self) -> str:
        joint = self.joint
        kind = "extended end plate" if any(map(joint.near.extends, joint.rows)) else "flush end plate"
        kind = "header plate" if self.header else kind
        haunch = "haunched " if "haunch" in (joint.beam.lower.kind, joint.beam.upper.kind) else ""
        on = "on a flange" if joint.column else "in a splice" if joint.spliced_to else "on a web"
        return f"{haunch}{kind} {on}, {millimetres(joint.near.plate.t)} mm, {2 * len(joint.rows)} {joint.bolt.name}"

    def behaviour(self, annex: JointsAnnex) -> Behaviour | None:
        """In the direction in which the joint is the stronger, since that is what it was made for."""
        joint = self.joint
        if not joint.far:
            return None
        sides = (side for side in (1, -1) if joint.levers(side))
        resistance, side = max((round(bending(joint, side, WebPanel(), annex).sheet.result), side) for side in sides)
        limit = _DUCTILE * joint.bolt.d * math.sqrt(joint.bolt.fub)
        ductile = any(face.plate.t * math.sqrt(face.plate.fy) <= limit for face in joint.faces)
        return Behaviour(stiffness(joint, side), resistance, ductile, eta=2.0 if joint.column else 3.0)

    def assess(self, loading: JointLoading, annex: JointsAnnex) -> Assessment:
        joint, panel = self.joint, panel_under(loading)
        sides = {side: bending(joint, side, panel, annex) for side in (1, -1)}
        moment, used = moment_check(joint.beam, lambda side: sides[side].sheet, self._axial(panel, annex), loading)
        pulled = (loading.forces[:, 0] > 0) | (not loading.pinned)
        used = np.minimum(used, 1) * pulled
        pull = used * max(rows.web_pull for rows in (*sides.values(), axial_tension(joint, annex)))
        in_tension = np.where(loading.forces[:, 4] >= 0, len(sides[1].forces), len(sides[-1].forces))
        in_tension = np.where(loading.forces[:, 0] > 0, len(joint.rows), in_tension)
        checks = [
            moment,
            self._bolt_shear(used, 2 * in_tension, loading, annex),
            self._bearing(loading, annex),
            *web_checks(joint.beam, joint.near.plate, pull, loading, annex),
            self._plate_shear(loading, annex)
            if self.header
            else flange_weld_check(joint.beam, joint.near.plate, math.inf, loading, annex),
            spacing_check(joint.bolt, [self._spacing(face) for face in joint.faces], loading),
        ]
        return Assessment(tuple(checks), panel_gaps(joint.column, loading) + self._backing_gaps(loading))

    def _axial(self, panel: WebPanel, annex: JointsAnnex) -> AxialResistances:
        """About z, one line of bolts pulls against the middle of the other half of the flanges."""
        joint = self.joint
        forces = axial_tension(joint, annex).forces
        tension = sum(forces.values())
        centre = sum(z * force for z, force in forces.items()) / tension
        compression, middle = axial_compression(joint.beam, partial(zone, joint, annex=annex), panel)
        lever = joint.near.gauge / 2 + (0 if self.header else joint.beam.section.b / 4)
        return AxialResistances(tension, centre, compression, middle, lever)

    def _spacing(self, face: TStubFlange) -> Spacing:
        rows = self.joint.rows
        end = min(min(rows) - face.ends[0], face.ends[1] - max(rows), FAR_M)
        return Spacing(end, face.e, least_pitch(rows), face.gauge)

    def _shear(self, forces: Floats) -> Sheet:
        """The shear of the whole group if each bolt took as much as the worst."""
        rows, count = np.array(self.joint.rows), 2 * len(self.joint.rows)
        radii = np.hypot(rows - rows.mean(), self.joint.near.gauge / 2)
        radius = float((radii**2).mean() / radii.max())
        sheet = Sheet().given(V_y_Ed_kN=forces[:, 1], V_z_Ed_kN=forces[:, 2], T_Ed_kNm=abs(forces[:, 3]))
        shear = np.hypot(forces[:, 1], forces[:, 2]) + abs(forces[:, 3]) / radius
        sheet.given(r_mm=radius, n_b=count)
        sheet.let("V_Ed_kN", shear, "√({V_y_Ed_kN}² + {V_z_Ed_kN}²) + {T_Ed_kNm} / {r_mm}")
        return sheet

    def _bolt_shear(self, used: Floats, pulled: Floats, loading: JointLoading, annex: JointsAnnex) -> Check:
        """The `pulled` bolts, of whose tension resistance the share `used` is spent, keep less for shear."""
        sheet, each = self._shear(loading.forces), shear_resistance(self.joint.bolt, annex)
        factor = _PRYING_ALLOWANCE if loading.pinned else 1.0
        sheet.given(n_t=pulled, u_t=used, k=factor)
        formula = f"{{k}} · {sheet.include(each)} · ({{n_b}} - {{n_t}} · {{u_t}} / 1.4)"
        resistance = factor * each.result * (2 * len(self.joint.rows) - pulled * used / 1.4)
        sheet.let("V_Rd_kN", resistance, formula, "table 3.4")
        utilisation = np.asarray(sheet.values["V_Ed_kN"]) / resistance
        return sheet.check("bolt-shear", "table 3.4", utilisation, "{V_Ed_kN} / {V_Rd_kN}", loading)

    def _bearing(self, loading: JointLoading, annex: JointsAnnex) -> Check:
        """On the weakest ply, which for a web also takes the shear of the beam on its other side."""
        joint = self.joint
        cases = [(face.plate, self._spacing(face), loading.forces) for face in joint.faces]
        if self.backing:
            both = loading.forces if loading.opposite is None else abs(loading.forces) + abs(loading.opposite)
            cases.append((self.backing, replace(self._spacing(joint.near), e1=FAR_M, e2=FAR_M), both))
        checks = []
        for plate, spacing, forces in cases:
            sheet, each = self._shear(forces), bearing_resistance(joint.bolt, plate, spacing, annex)
            formula = f"{{V_Ed_kN}} / ({{n_b}} · {sheet.include(each)})"
            utilisation = np.asarray(sheet.values["V_Ed_kN"]) / (2 * len(joint.rows) * each.result)
            checks.append(sheet.check("bearing", "table 3.4", utilisation, formula, loading))
        return max(checks, key=lambda check: check.utilisation)

    def _plate_shear(self, loading: JointLoading, annex: JointsAnnex) -> Check:
        """Each half of a header plate, beside the web."""
        face, rows, hole = self.joint.near, self.joint.rows, self.joint.bolt.d0
        depth = face.ends[1] - face.ends[0]
        sheared = self._spacing(face).e1 + max(rows) - min(rows) - (len(rows) - 0.5) * hole
        half = weakest(
            plies.gross_shear(face.plate, depth, annex),
            plies.net_shear(face.plate, depth - len(rows) * hole, annex),
            plies.block_tearing(face.plate, face.e - hole / 2, sheared, eccentric=True, annex=annex),
        )
        shear = abs(loading.forces[:, 2])
        sheet = Sheet().given(V_Ed_kN=shear, governing_component=half.title)
        formula = f"{{V_Ed_kN}} / (2 · {sheet.include(half)})"
        return sheet.check("plate-shear", "3.10.2", shear / (2 * half.result), formula, loading)

    def _backing_gaps(self, loading: JointLoading) -> tuple[str, ...]:
        """A web carries 2π·mpl across its plane at the least; nothing here checks it for more."""
        if not self.backing:
            return ()
        forces = loading.forces if loading.opposite is None else loading.forces - loading.opposite
        across = (
            abs(forces[:, 0]) + abs(forces[:, 4]) / self.joint.beam.lever + abs(forces[:, 5]) / self.joint.near.gauge
        )
        if across.max() <= math.pi / 2 * self.backing.t**2 * self.backing.fy:
            return ()
        return ("The supporting web is pulled or pushed across its plane, which is not checked.",)
