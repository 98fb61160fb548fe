"""Where a lapped plate is fixed to its support: by welds along its edges, or through the other legs of cleats."""

import math
from dataclasses import dataclass, replace

import numpy as np

from analysis.model.arrays import Floats
from verification.checks import Check
from verification.joints.annex import JointsAnnex
from verification.joints.components.bolt_group import BoltGroup, Ply
from verification.joints.components.welds import full_strength_throat, weld_check
from verification.joints.detail import Plate
from verification.joints.sheet import JointLoading, Sheet

Edge = tuple[tuple[float, float], tuple[float, float]]

_PUNCHING = 4.0
"""Times t²·fy: the least that a web or a tube's wall carries under a plate, from table 7.13."""


@dataclass(frozen=True)
class Root:
    """The plate's `edges` on the `support`, in the joint's x and z. `backed` says that a web lies behind them."""

    edges: tuple[Edge, ...]
    support: Plate
    backed: bool
    welded: bool = True

    @property
    def length(self) -> float:
        return sum(math.dist(*edge) for edge in self.edges)

    @property
    def centre(self) -> Floats:
        weights = [math.dist(*edge) for edge in self.edges]
        return np.asarray(np.average(np.mean(self.edges, axis=1), axis=0, weights=weights))

    def _line_forces(self, bolts: Floats, loading: JointLoading) -> Sheet:
        """The forces on each length of the root, across it and along it, at the end where they are the largest."""
        ends = np.array(self.edges) - self.centre
        lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
        polar = float((lengths * ((ends.mean(axis=1) ** 2).sum(axis=1) + lengths**2 / 12)).sum())
        normal, _, shear, _, moment, _ = loading.forces.T
        arm = (bolts if loading.pinned else 0) - self.centre
        turning = moment + normal * arm[1] - shear * arm[0]
        points, tangents = ends.reshape(-1, 2), np.repeat((ends[:, 1] - ends[:, 0]) / lengths[:, None], 2, axis=0)
        x = normal[:, None] / self.length + np.outer(turning, points[:, 1]) / polar
        z = shear[:, None] / self.length - np.outer(turning, points[:, 0]) / polar
        across, along = x * tangents[:, 1] - z * tangents[:, 0], x * tangents[:, 0] + z * tangents[:, 1]
        end = (across**2 + 3 * along**2).argmax(axis=1)
        worst = np.arange(len(x)), end
        sheet = Sheet().given(N_Ed_kN=normal, V_Ed_kN=shear, M_Ed_kNm=turning, l_w_mm=self.length, I_p_mm3=polar)
        sheet.given(x_mm=points[end, 0], z_mm=points[end, 1], c_x=tangents[end, 0], c_z=tangents[end, 1])
        sheet.let("q_x_N_mm", x[worst], "{N_Ed_kN} / {l_w_mm} + {M_Ed_kNm} · {z_mm} / {I_p_mm3}")
        sheet.let("q_z_N_mm", z[worst], "{V_Ed_kN} / {l_w_mm} - {M_Ed_kNm} · {x_mm} / {I_p_mm3}")
        sheet.let("q_n_N_mm", abs(across[worst]), "abs({q_x_N_mm} · {c_z} - {q_z_N_mm} · {c_x})")
        sheet.let("q_v_N_mm", abs(along[worst]), "abs({q_x_N_mm} · {c_x} + {q_z_N_mm} · {c_z})")
        return sheet

    def checks(
        self, ply: Ply, bolts: Floats, throat: float | None, loading: JointLoading, annex: JointsAnnex
    ) -> list[Check]:
        """The plate's stress, the support's shear beside it, and the welds."""
        forces = self._line_forces(bolts, loading)
        across, along = np.asarray(forces.values["q_n_N_mm"]), np.asarray(forces.values["q_v_N_mm"])
        plate, support, gamma = ply.plate, self.support, annex.gamma_M0
        own = forces.copy().given(t_mm=ply.count * plate.t, f_y_MPa=plate.fy, gamma_M0=gamma)
        formula = "√({q_n_N_mm}² + 3 · {q_v_N_mm}²) / {t_mm}"
        stress = own.let("sigma_MPa", np.sqrt(across**2 + 3 * along**2) / (ply.count * plate.t), formula)
        formula = "{sigma_MPa} · {gamma_M0} / {f_y_MPa}"
        checks = [own.check("plate-root", "6.2.2, EN 1993-1-1 (6.1)", stress * gamma / plate.fy, formula, loading)]
        beside = forces.copy().given(t_mm=support.t, f_y_MPa=support.fy, gamma_M0=gamma)
        used, formula = along * math.sqrt(3) * gamma / (support.t * support.fy), "{q_v_N_mm} · √(3) · {gamma_M0}"
        checks.append(beside.check("support-shear", "6.2.2", used, formula + " / ({t_mm} · {f_y_MPa})", loading))
        if self.welded:
            forces.let("f_n_N_mm", across / 2, "{q_n_N_mm} / 2")
            forces.let("f_v_N_mm", along / 2, "{q_v_N_mm} / 2")
            throat = throat or full_strength_throat(plate, 2 // ply.count)
            checks.append(weld_check("weld", forces, throat, (plate, support), loading, annex))
        return checks

    def unverified(self, loading: JointLoading) -> tuple[str, ...]:
        start, end = np.array(max(self.edges, key=lambda edge: math.dist(*edge)))
        dx, dz = (end - start) / math.dist(start, end)
        across = abs(loading.forces[:, 0] * dz - loading.forces[:, 2] * dx)
        across = across + (0 if loading.pinned else 2 * abs(loading.forces[:, 4]) / self.length)
        if self.backed or across.max() <= _PUNCHING * self.support.t**2 * self.support.fy:
            return ()
        return ("The supporting web or wall is pulled or pushed across its plane, which is not checked.",)


@dataclass(frozen=True)
class Cleats:
    """The outstanding `leg` of each cleat with its bolts, whose x is their distance from the member's web."""

    bolts: BoltGroup
    leg: Ply
    support: Ply
    count: int

    def checks(self, loading: JointLoading, annex: JointsAnnex) -> list[Check]:
        """A pair of cleats balance each other; a single one is also turned by its bolts' distance from the web."""
        lateral, shear = loading.forces[:, 1] / self.count, loading.forces[:, 2] / self.count
        turning = shear * self.bolts.centre[0] * (self.count == 1 and len(self.bolts.positions) > 1)
        shared = self.bolts.share(lateral, shear, turning)
        support = self.support
        if loading.opposite is not None:
            support = replace(support, plate=replace(support.plate, t=support.plate.t / 2))
        return [
            self.bolts.shear_check("support-bolt-shear", shared, 1, loading, annex),
            self.bolts.bearing_check("support-bearing", shared, (self.leg, support), loading, annex),
        ]

    def unverified(self, loading: JointLoading) -> tuple[str, ...]:
        """Tension is passed over while it uses less than a quarter of the legs' resistance to bending."""
        plate, depth = self.leg.plate, self.bolts.span(1) + 2 * self.bolts.spacing(self.leg.outline).e2
        bending = self.count * depth * plate.t**2 * plate.fy / (2 * self.bolts.centre[0])
        pull = loading.forces[:, 0] + 2 * abs(loading.forces[:, 4]) / depth * (not loading.pinned)
        return () if pull.max() <= bending / 4 else ("The cleats are pulled off their support, which is not checked.",)
