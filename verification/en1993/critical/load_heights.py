"""How far above the shear centre the loads act, which decides whether they are destabilising."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.model.loads import LineLoads, PointLoads
from analysis.solver.sparse import ranges
from verification.checks import Solved
from verification.restraints import FrameRestraints
from verification.restraints.attachments import stations_around


@dataclass(frozen=True, eq=False)
class LoadHeights:
    """Load towards -z times height, lumped at the stations.

    `direct` is (case, station). What other bars bring in is a step in the shear, so it is Vz times `by_shear`.
    """

    direct: Floats
    by_shear: Floats

    def at(self, stations: Ints, factors: Floats, shear: Floats) -> Floats:
        """(combination, station), from the factors (combination, case) and Vz (combination, station)."""
        return np.asarray(factors @ self.direct[:, stations] + shear * self.by_shear[stations])


def _of_lines(solved: Solved, lines: LineLoads, depthwise: Floats, shear_centre: Floats) -> Floats:
    first, x = solved.response.first, solved.response.x
    acting = np.flatnonzero((lines.height != 0) | (shear_centre[first[lines.bar]] != 0))
    counts = np.diff(first)[lines.bar[acting]]
    load, station = np.repeat(acting, counts), ranges(first[lines.bar[acting]], first[lines.bar[acting] + 1])
    bar, start, end = lines.bar[load], lines.start[load], lines.end[load]
    near = np.clip((x[station] + x[np.maximum(station - 1, first[bar])]) / 2, start, end)
    far = np.clip((x[station] + x[np.minimum(station + 1, first[bar + 1] - 1)]) / 2, start, end)
    at_start, at_end = (np.einsum("ni,ni->n", q, depthwise[lines.bar])[load] for q in (lines.q_start, lines.q_end))
    intensity = at_start + (at_end - at_start) * ((near + far) / 2 - start) / np.maximum(end - start, 1e-9)
    lumps = -intensity * (far - near) * (lines.height[load] - shear_centre[station])
    return np.bincount(station, lumps, len(x)).astype(float)


def _of_points(solved: Solved, points: PointLoads, depthwise: Floats, shear_centre: Floats) -> Floats:
    station, _ = stations_around(solved, points.bar, points.at)
    force = np.einsum("ni,ni->n", points.load[:, :3], depthwise[points.bar])
    return np.bincount(station, -force * (points.height - shear_centre[station]), len(shear_centre)).astype(float)


def load_heights(restraints: FrameRestraints, shear_centre: Floats) -> LoadHeights:
    """`shear_centre` has zs at each station. Of several bars at one place, the highest is taken to bring the load."""
    solved, attached, contacts = restraints.solved, restraints.attached, restraints.contacts
    depthwise = attached.axes[attached.first[:-1], 2]
    direct = np.zeros((len(solved.actions.cases), len(shear_centre)))
    for row, case in zip(direct, solved.actions.cases, strict=True):
        row += _of_lines(solved, case.lines, depthwise, shear_centre)
        row += _of_points(solved, case.points, depthwise, shear_centre) if len(case.points.bar) else 0.0
    up = np.where(depthwise[attached.bar, 2] < 0, -1.0, 1.0)
    highest = np.full(len(up), -np.inf)
    np.maximum.at(highest, contacts.own, contacts.level * up[contacts.own])
    loaded = np.isfinite(highest) & ~restraints.fork
    level = np.where(loaded, highest, 0.0) * up
    face = np.where(level > 0, attached.box[:, 3], -attached.box[:, 1])
    arm = loaded * (level * face - shear_centre[attached.before])
    by_shear = np.zeros(len(shear_centre))
    np.add.at(by_shear, attached.after, arm * (attached.inward >= 0))
    np.subtract.at(by_shear, attached.before, arm * (attached.inward <= 0))
    return LoadHeights(direct, by_shear)
