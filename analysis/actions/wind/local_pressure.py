"""Nodal forces that keep a local wind pressure off the frame: for the lack of correlation, EN 1991-1-4 7.2.2(3), and
for cp,net on a canopy's purlins, 7.3."""

from dataclasses import replace

import numpy as np

from analysis.actions.sums import NO_LOADS, without_moments
from analysis.frame.families import CLADDING_SUPPORTS
from analysis.load_paths.bars import Bars
from analysis.model.loads import LoadCase, NodeValues


def balancing_forces(case: LoadCase, bars: Bars) -> LoadCase:
    """Forces on the nodes that support the loaded bars, opposite to what simple spans would put there."""
    frame, lines, points = bars.frame, case.lines, case.points
    frame_nodes = set(bars.graph.nodes(np.flatnonzero(~bars.graph.of_role(*CLADDING_SUPPORTS))))
    length = (lines.end - lines.start)[:, None]
    owners = np.r_[lines.bar, lines.bar, points.bar]
    places = np.r_[(2 * lines.start + lines.end) / 3, (lines.start + 2 * lines.end) / 3, points.at]
    forces = np.vstack([lines.q_start * length / 2, lines.q_end * length / 2, points.load[:, :3]])
    forces_at = np.zeros((len(frame.nodes), 3))
    for bar in np.unique(owners):
        own = frame.bars[bar].attachments
        supports = [each for each in own if each.node in frame_nodes] or [own[0], own[-1]]
        for support, unit in zip(supports, np.eye(len(supports)), strict=True):
            influence = np.interp(places[owners == bar], [each.at for each in supports], unit)
            forces_at[support.node] -= influence @ forces[owners == bar]
    nodes = np.flatnonzero(forces_at.any(axis=1))
    return replace(NO_LOADS, nodal=NodeValues(nodes, without_moments(forces_at[nodes])))
