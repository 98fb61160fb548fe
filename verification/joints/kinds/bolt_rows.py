"""The rows of a bolted end plate: their forces by EN 1993-1-8 6.2.7.2, and their stiffness by 6.3.3."""

import math
from dataclasses import dataclass
from functools import lru_cache

from verification.joints.annex import JointsAnnex
from verification.joints.components.beam import Beam
from verification.joints.components.bolts import BoltSize, tension_resistance
from verification.joints.components.column import JointColumn, web_tension
from verification.joints.components.tstub import TStubFlange, effective_lengths, least_length, tstub_resistance
from verification.joints.kinds.moment import (
    WebPanel,
    column_coefficients,
    compression_zone,
    in_series,
    initial_stiffness,
    web_coefficient,
)
from verification.joints.sheet import Sheet, weakest

_SHEAR_ROWS = 0.25
"""Rows within this share of the largest lever from the centre of compression are left for shear."""
_BRITTLE = 1.9
_STIFFENER_REACH = 0.87
"""In gauges: how far the pull of a row spreads along the web, at 60°."""
_LEAST_FORCE = 1.0


@dataclass(frozen=True)
class BoltRows:
    """Two lines of bolts through a beam's end plate and, as `far`, a column's flange or the plate of a `spliced_to`.

    With no far face the plate is bolted to a web.
    """

    beam: Beam
    near: TStubFlange
    bolt: BoltSize
    rows: tuple[float, ...]
    far: TStubFlange | None = None
    column: JointColumn | None = None
    spliced_to: Beam | None = None

    @property
    def faces(self) -> tuple[TStubFlange, ...]:
        return (self.near, self.far) if self.far else (self.near,)

    def bearing(self, side: int) -> float:
        """The length over which the flange in compression bears on the column, as in (6.11)."""
        flange, t = self.beam.pressed(side), self.near.plate.t
        weld = math.sqrt(2) * self.beam.throat_at(flange.plate)
        overhang = abs(self.near.ends[side < 0] - flange.z) - flange.plate.t / 2 - weld
        return flange.plate.t + 2 * weld + t + min(max(overhang, 0), t)

    def pulling(self) -> tuple[float, ...]:
        """The rows that can take tension: all but those beyond the first outside a flange."""
        low, high = self.near.web_ends
        first = (
            max((z for z in self.rows if z <= low), default=low),
            min((z for z in self.rows if z >= high), default=high),
        )
        return tuple(z for z in self.rows if first[0] <= z <= first[1])

    def levers(self, side: int) -> dict[float, float]:
        """The rows in tension with their levers, the longest first."""
        levers = {z: side * (z - self.beam.pressed(side).z) for z in sorted(self.pulling(), reverse=side > 0)}
        return {z: lever for z, lever in levers.items() if lever > max(_SHEAR_ROWS * max(levers.values()), 0)}


@dataclass(frozen=True, eq=False)
class RowForces:
    """The force of each row by its z, and the largest pull on a length of the beam's web."""

    sheet: Sheet
    forces: dict[float, float]
    web_pull: float


def zone(joint: BoltRows, side: int, panel: WebPanel, annex: JointsAnnex) -> Sheet:
    """The compression zone, on both sides of a splice."""
    own = compression_zone(joint.beam, joint.column, side, joint.bearing(side), panel, annex)
    return weakest(own, compression_zone(joint.spliced_to, None, side, 0.0, panel, annex)) if joint.spliced_to else own


def _web_tension(beam: Beam, length: float, annex: JointsAnnex) -> Sheet:
    web = beam.web
    sheet = Sheet("beam web in tension").given(b_eff_mm=length, t_w_mm=web.t, f_y_MPa=web.fy, gamma_M0=annex.gamma_M0)
    formula = "{b_eff_mm} · {t_w_mm} · {f_y_MPa} / {gamma_M0}"
    sheet.let("F_Rd_kN", length * web.t * web.fy / annex.gamma_M0, formula, "(6.22)")
    return sheet


def _tension_zone(
    joint: BoltRows, rows: tuple[float, ...], group: tuple[float, ...], beta: float, annex: JointsAnnex
) -> list[Sheet]:
    """The components in tension of one row, or of a group on each face where it can form."""
    sheets = []
    edge = min(face.e for face in joint.faces)
    for face, behind in zip(joint.faces, (joint.beam, joint.column or joint.spliced_to), strict=False):
        if len(group) > 1 and not face.joins(group[0], group[-1]):
            continue
        stub = tstub_resistance(
            effective_lengths(face, rows, group), face.plate, edge, joint.bolt, 2 * len(group), annex
        )
        name = "column flange" if isinstance(behind, JointColumn) else "end plate"
        stub.title = "bolts in tension" if stub.title == "mode 3" else f"{name} in bending, {stub.title}"
        sheets.append(stub)
        length = float(stub.values["l_eff_mm"])
        if isinstance(behind, JointColumn):
            near = {behind.stiffener_at(z, _STIFFENER_REACH * face.gauge) for z in (group[0], group[-1])}
            help_ = sum(stiffener.resistance / 2 for stiffener in near if stiffener)
            sheets.append(web_tension(behind, length, beta, help_, annex))
        elif behind and not face.extends(group[0]):
            sheets.append(_web_tension(behind, length, annex))
    return sheets


def _next_row(
    joint: BoltRows, rows: tuple[float, ...], forces: list[float], cap: Sheet | None, beta: float, annex: JointsAnnex
) -> tuple[Sheet, int]:
    """What limits the row after those that have `forces`, and the first of the rows that share that limit."""
    last = len(forces)
    limits = [
        (sheet, first)
        for first in range(last, -1, -1)
        for sheet in _tension_zone(joint, rows, rows[first : last + 1], beta, annex)
    ]
    return min([*limits, (cap, 0)] if cap else limits, key=lambda limit: limit[0].result - sum(forces[limit[1] :]))


@lru_cache(4096)
def axial_tension(joint: BoltRows, annex: JointsAnnex) -> RowForces:
    """The rows' forces under tension alone. Filling them from both ends, and averaging, keeps them symmetric."""
    forces = dict.fromkeys(joint.pulling(), 0.0)
    for rows in (tuple(sorted(forces)), tuple(sorted(forces, reverse=True))):
        found: list[float] = []
        for row in rows:
            limit, first = _next_row(joint, rows, found, None, 0.0, annex)
            found.append(max(limit.result - sum(found[first:]), _LEAST_FORCE))
            forces[row] += found[-1] / 2
    return RowForces(Sheet(), forces, _web_pull(joint, forces))


def _web_pull(joint: BoltRows, forces: dict[float, float]) -> float:
    """Each row pulls on its own effective length, and all together on the web's welded length."""
    inner = {z: force for z, force in forces.items() if not joint.near.extends(z)}
    alone = [force / effective_lengths(joint.near, tuple(forces), (z,)).result for z, force in inner.items()]
    return max([*alone, sum(inner.values()) / joint.beam.web_length])


@lru_cache(4096)
def bending(joint: BoltRows, side: int, panel: WebPanel, annex: JointsAnnex) -> RowForces:
    """Mj,Rd with the top (`side` 1) or the bottom (-1) in tension. The sheet's title is the governing component."""
    levers = joint.levers(side)
    rows, cap = tuple(levers), zone(joint, side, panel, annex)
    brittle = _BRITTLE * tension_resistance(joint.bolt, annex).result
    sheet, forces = Sheet("no bolts in tension"), list[float]()
    for number, lever in enumerate(levers.values(), 1):
        limit, first = _next_row(joint, rows, forces, cap, panel.beta, annex)
        force = limit.result - sum(forces[first:])
        if force < _LEAST_FORCE:
            break
        formula = " - ".join([sheet.include(limit, str(number)), *(f"{{F_r{n}_kN}}" for n in range(first + 1, number))])
        if (stiff := next((n for n, earlier in enumerate(forces) if earlier > brittle), None)) is not None:
            force = min(force, forces[stiff] * lever / levers[rows[stiff]])
            formula = f"min({formula}, {{F_r{stiff + 1}_kN}} · {{h_r{number}_mm}} / {{h_r{stiff + 1}_mm}})"
        sheet.values |= {f"h_r{number}_mm": lever, f"component_r{number}": limit.title}
        forces.append(sheet.let(f"F_r{number}_kN", force, formula, "6.2.7.2"))
        sheet.title = limit.title if number == 1 or limit is cap else sheet.title
    moment = sum(force * lever for force, lever in zip(forces, levers.values(), strict=False))
    formula = " + ".join(f"{{F_r{n}_kN}} · {{h_r{n}_mm}}" for n in range(1, len(forces) + 1))
    sheet.let("M_j_Rd_kNm", moment or _LEAST_FORCE, formula or "0", "(6.25)")
    by_row = dict(zip(rows, forces, strict=False))
    return RowForces(sheet, by_row, _web_pull(joint, by_row))


def _row_stiffness(joint: BoltRows, rows: tuple[float, ...], row: float) -> Sheet:
    """keff of (6.30)."""
    length = sum(face.plate.t for face in joint.faces) + joint.bolt.head_and_nut
    sheet = Sheet().given(A_s_mm2=joint.bolt.area, L_b_mm=length)
    sheet.let("k_10_mm", 1.6 * joint.bolt.area / length, "1.6 · {A_s_mm2} / {L_b_mm}", "table 6.11")
    keys = ["k_10_mm"]
    for face, name in zip(joint.faces, ("5", "4" if joint.column else "5b"), strict=False):
        m, effective = least_length(face, rows, row)
        sheet.given(**{f"l_{name}_mm": effective, f"t_{name}_mm": face.plate.t, f"m_{name}_mm": m})
        formula = f"0.9 · {{l_{name}_mm}} · {{t_{name}_mm}}³ / {{m_{name}_mm}}³"
        sheet.let(f"k_{name}_mm", 0.9 * effective * (face.plate.t / m) ** 3, formula, "table 6.11")
        keys.append(f"k_{name}_mm")
    if joint.column:
        web_coefficient(sheet, "k_3_mm", joint.column, float(sheet.values["l_4_mm"]))
        keys.append("k_3_mm")
    flexibility, written = in_series(sheet, keys)
    sheet.let("k_eff_mm", 1 / flexibility, f"1 / ({written})", "(6.30)")
    return sheet


def stiffness(joint: BoltRows, side: int) -> Sheet:
    """Sj,ini with the top (`side` 1) or the bottom (-1) in tension."""
    levers, sheet = joint.levers(side), Sheet()
    first = second = 0.0
    terms = []
    for number, (row, lever) in enumerate(levers.items(), 1):
        spring = _row_stiffness(joint, tuple(levers), row)
        sheet.given(**{f"h_r{number}_mm": lever})
        terms.append(f"{sheet.include(spring, f'r{number}')} · {{h_r{number}_mm}}")
        first, second = first + spring.result * lever, second + spring.result * lever**2
    sums = f"({' + '.join(terms)})"
    arm = sheet.let("z_mm", second / first, f"({'² + '.join(terms)}²) / {sums}", "(6.31)")
    sheet.let("k_eq_mm", first / arm, sums + " / {z_mm}", "(6.29)")
    pressed = joint.beam.pressed(side).z
    webs = column_coefficients(sheet, joint.column, arm, pressed, joint.bearing(side)) if joint.column else []
    return initial_stiffness(sheet, [*webs, "k_eq_mm"])
