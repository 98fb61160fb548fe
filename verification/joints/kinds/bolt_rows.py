"""The rows of a bolted end plate: their forces by EN 1993-1-8 6.2.7.2, and their stiffness by 6.3.3."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import combinations

from verification.joints.annex import JointsAnnex
from verification.joints.components.beam import Beam, flange_compression
from verification.joints.components.bolts import BoltSize, tension_resistance
from verification.joints.components.column import JointColumn, web_tension
from verification.joints.components.tstub import TStubFlange, effective_lengths, least_length, tstub_resistance
from verification.joints.detail import Component, weakest
from verification.joints.kinds import moment
from verification.joints.kinds.moment import WebPanel, compression_zone
from verification.sheets import Term, found, given, givens, let, maximum, minimum, sqrt
from verification.sheets.terms import total

Rows = tuple[float, ...]
"""The z of each."""
_SHEAR_ROWS_SHARE = 0.25
"""By judgement: rows within this share of the largest lever from the centre of compression are left for shear."""
_BRITTLE_ROW_BOLTS = 1.9
"""Times Ft,Rd: a row that takes more limits those below it to a triangular distribution, 6.2.7.2(9)."""
_STIFFENER_REACH_GAUGES = 0.87
"""How far the pull of a row spreads along the web: at 60° from each bolt, over half the gauge."""
_LEAST_FORCE_N = 1.0
"""A row with less takes nothing. It also keeps the quotient finite where there is no resistance."""


@dataclass(frozen=True)
class BoltRows:
    """Two lines of bolts through a beam's end plate and, as `far`, a column's flange or the plate of a `spliced_to`.

    With no far face the plate is bolted to a web.
    """

    beam: Beam
    near: TStubFlange
    bolt: BoltSize
    rows: Rows
    far: TStubFlange | None = None
    column: JointColumn | None = None
    spliced_to: Beam | None = None

    @property
    def faces(self) -> tuple[TStubFlange, ...]:
        return (self.near, self.far) if self.far else (self.near,)

    def bearing(self, side: int) -> Term:
        """The length over which the flange in compression bears on the column, as in (6.11)."""
        flange = self.beam.compression_flange(side)
        t_fb, t_p = givens(t_fb_mm=flange.plate.t, t_p_mm=self.near.plate.t)
        a, e_p = givens(a_mm=self.beam.throat_at(flange.plate).value, e_p_mm=abs(self.near.ends[side < 0] - flange.z))
        s_p = let("s_p_mm", t_p + minimum(maximum(e_p - t_fb / 2 - sqrt(2) * a, 0), t_p), "6.2.6.2(1)")
        return t_fb + 2 * sqrt(2) * a + s_p

    def tension_rows(self) -> Rows:
        """The rows that can take tension: all but those beyond the first outside a flange."""
        low, high = self.near.web_ends
        lowest = max((z for z in self.rows if z <= low), default=low)
        highest = min((z for z in self.rows if z >= high), default=high)
        return tuple(z for z in self.rows if lowest <= z <= highest)

    def levers(self, side: int) -> dict[float, float]:
        """The rows in tension with their levers, the longest first."""
        centre = self.beam.compression_flange(side).z
        levers = {z: side * (z - centre) for z in sorted(self.tension_rows(), reverse=side > 0)}
        return {z: lever for z, lever in levers.items() if lever > max(_SHEAR_ROWS_SHARE * max(levers.values()), 0)}


@dataclass(frozen=True, eq=False)
class RowForces:
    """The force of each row by its z, and the largest pull on a length of the beam's web."""

    forces: dict[float, float]
    web_pull: float


def zone(joint: BoltRows, side: int, panel: WebPanel, annex: JointsAnnex) -> Component:
    """The compression zone, on both sides of a splice."""
    own, other = compression_zone(joint.beam, joint.column, side, joint.bearing(side), panel, annex), joint.spliced_to
    return weakest(own, flange_compression(other, other.compression_flange(side), annex)) if other else own


def _web_tension(beam: Beam, l_eff: Term, annex: JointsAnnex) -> Component:
    t_w, f_y, gamma_M0 = givens(t_w_mm=beam.web.t, f_y_MPa=beam.web.fy, gamma_M0=annex.gamma_M0)
    return Component("beam web in tension", let("F_Rd_kN", let("b_eff_mm", l_eff) * t_w * f_y / gamma_M0, "(6.22)"))


def _tension_zone(joint: BoltRows, rows: Rows, group: Rows, beta: float, annex: JointsAnnex) -> Iterator[Component]:
    """The components in tension of one row, or of a group on each face where it can form."""
    edge = min(face.e for face in joint.faces)
    for face, behind in zip(joint.faces, (joint.beam, joint.column or joint.spliced_to), strict=False):
        if len(group) > 1 and not face.joins(group[0], group[-1]):
            continue
        lines = effective_lengths(face, rows, group)
        name = "column flange" if isinstance(behind, JointColumn) else "end plate"
        yield tstub_resistance(name, lines, face.plate, edge, joint.bolt, 2 * len(group), annex)
        if isinstance(behind, JointColumn):
            near = (behind.stiffener_at(z, _STIFFENER_REACH_GAUGES * face.gauge) for z in (group[0], group[-1]))
            shares = [stiffener.resistance / 2 for stiffener in dict.fromkeys(near) if stiffener]
            yield web_tension(behind, lines.l_eff, beta, shares, annex)
        elif behind and not face.extends(group[0]):
            yield _web_tension(behind, lines.l_eff, annex)


def _next_row(
    joint: BoltRows, rows: Rows, forces: list[float], cap: Component | None, beta: float, annex: JointsAnnex
) -> tuple[Component, int]:
    """What limits the row after those that have `forces`, and the first of the rows that share that limit."""
    last = len(forces)
    limits = [
        (component, first)
        for first in range(last, -1, -1)
        for component in _tension_zone(joint, rows, rows[first : last + 1], beta, annex)
    ]
    limits += [(cap, 0)] if cap else []
    return min(limits, key=lambda limit: float(limit[0].resistance) - sum(forces[limit[1] :]))


@lru_cache(4096)
def axial_tension(joint: BoltRows, annex: JointsAnnex) -> RowForces:
    """The rows' forces under tension alone. Filling them from both ends, and averaging, keeps them symmetric."""
    forces = dict.fromkeys(joint.tension_rows(), 0.0)
    for rows in (tuple(sorted(forces)), tuple(sorted(forces, reverse=True))):
        filled: list[float] = []
        for row in rows:
            limit, first = _next_row(joint, rows, filled, None, 0.0, annex)
            filled.append(max(float(limit.resistance) - sum(filled[first:]), _LEAST_FORCE_N))
            forces[row] += filled[-1] / 2
    return RowForces(forces, _web_pull(joint, forces))


def _web_pull(joint: BoltRows, forces: dict[float, float]) -> float:
    """Each row or group pulls on its effective length of web, 6.2.6.8(2), and all together on the welded length."""
    face, rows = joint.near, tuple(forces)
    inner = tuple(z for z in rows if not face.extends(z))
    groups = (inner[first:last] for first, last in combinations(range(len(inner) + 1), 2))
    lengths = [(g, float(effective_lengths(face, rows, g).l_eff)) for g in groups if face.joins(g[0], g[-1])]
    return max(sum(forces[z] for z in group) / l_w for group, l_w in [*lengths, (inner, joint.beam.web_length)])


@lru_cache(4096)
def bending(joint: BoltRows, side: int, panel: WebPanel, annex: JointsAnnex) -> tuple[Component, RowForces]:
    """Mj,Rd with the top (`side` 1) or the bottom (-1) in tension, named after the governing component."""
    rows, cap = tuple(joint.levers(side)), zone(joint, side, panel, annex)
    brittle = _BRITTLE_ROW_BOLTS * tension_resistance(joint.bolt, annex)
    h, F, name = _lever_symbols(joint, side), list[Term](), "no bolts in tension"
    for r, h_r in enumerate(h, 1):
        limit, first = _next_row(joint, rows, [float(F_r) for F_r in F], cap, panel.beta, annex)
        F_r = reduce(operator.sub, F[first:], limit.resistance.tagged(str(r)))
        if F_r < _LEAST_FORCE_N:
            break
        if (x := next((x for x, F_x in enumerate(F) if F_x > brittle), None)) is not None:
            F_r = minimum(F_r, F[x] * h_r / h[x])
        F.append(let(f"F_r{r}_kN", F_r.beside(given(f"component_r{r}", limit.name)), "6.2.7.2"))
        name = limit.name if r == 1 or limit is cap else name
    if F:
        M_j_Rd = let("M_j_Rd_kNm", total(*map(operator.mul, F, h)), "(6.25)")
    else:
        M_j_Rd = found("M_j_Rd_kNm", _LEAST_FORCE_N, "from no row in tension, as a token 1 Nm")
    forces = dict(zip(rows, map(float, F), strict=False))
    return Component(name, M_j_Rd), RowForces(forces, _web_pull(joint, forces))


def _lever_symbols(joint: BoltRows, side: int) -> list[Term]:
    return [given(f"h_r{r}_mm", lever) for r, lever in enumerate(joint.levers(side).values(), 1)]


def _row_stiffness(joint: BoltRows, rows: Rows, row: float) -> Term:
    """keff of the bolts (10), the end plate (5), and a column's flange (4) and web (3) or a second plate."""
    grip, A_s = givens(grip_mm=sum(face.plate.t for face in joint.faces), A_s_mm2=joint.bolt.area)
    coefficients = [let("k_10_mm", 1.6 * A_s / joint.bolt.elongation_length(grip), "table 6.11")]
    for face, number in zip(joint.faces, ("5", "4" if joint.column else "5b"), strict=False):
        (m, l_eff), t = least_length(face, rows, row), given("t_mm", face.plate.t)
        coefficients.append(let("k_mm", 0.9 * l_eff * t**3 / m**3, "table 6.11").tagged(number))
        if joint.column and number == "4":
            coefficients.append(moment.web_coefficient("k_3_mm", joint.column, l_eff.tagged(number)))
    return let("k_eff_mm", 1 / moment.flexibility(coefficients), "(6.30)")


def stiffness(joint: BoltRows, side: int) -> Term:
    """Sj,ini with the top (`side` 1) or the bottom (-1) in tension."""
    rows, h = tuple(joint.levers(side)), _lever_symbols(joint, side)
    k_eff = [_row_stiffness(joint, rows, row).tagged(f"r{r}") for r, row in enumerate(rows, 1)]
    first_moment = total(*map(operator.mul, k_eff, h))
    z = let("z_mm", total(*(k * h_r**2 for k, h_r in zip(k_eff, h, strict=True))) / first_moment, "(6.31)")
    k_eq, level = let("k_eq_mm", first_moment / z, "(6.29)"), joint.beam.compression_flange(side).z
    webs = moment.column_coefficients(joint.column, z, level, joint.bearing(side)) if joint.column else []
    return moment.initial_stiffness(z, [*webs, k_eq])
