"""Lets members take a higher pressure in their spans than the frame takes as a whole."""

import numpy as np

from analysis.actions.bars import Bars, loads, without_moments
from analysis.model.loads import LoadCase, NodeValues


def relief(case: LoadCase, bars: Bars) -> LoadCase:
    """Forces on the nodes that bear the loaded bars, opposite to what simple spans would put there."""
    frame, lines, points = bars.frame, case.lines, case.points
    frame_nodes = {each.node for bar in frame.bars if bar.role not in ("purlin", "rail") for each in bar.attachments}
    length = (lines.end - lines.start)[:, None]
    owners = np.r_[lines.bar, lines.bar, points.bar]
    places = np.r_[(2 * lines.start + lines.end) / 3, (lines.start + 2 * lines.end) / 3, points.at]
    forces = np.vstack([lines.q_start * length / 2, lines.q_end * length / 2, points.load[:, :3]])
    forces_at = np.zeros((len(frame.nodes), 3))
    for bar in np.unique(owners):
        own = frame.bars[bar].attachments
        seats = [each for each in own if each.node in frame_nodes] or [own[0], own[-1]]
        for seat, hat in zip(seats, np.eye(len(seats)), strict=True):
            forces_at[seat.node] -= (
                np.interp(places[owners == bar], [each.at for each in seats], hat) @ forces[owners == bar]
            )
    nodes = np.flatnonzero(forces_at.any(axis=1))
    return loads(nodal=NodeValues(nodes, without_moments(forces_at[nodes])))
