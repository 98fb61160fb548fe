"""Members that do not touch each other but the same cleat, stool or gusset."""

import numpy as np
from scipy import sparse

from analysis.derivation.connectivity.proximity import Pairs
from analysis.derivation.supports.prisms import overlapping
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Bools, Floats
from analysis.model.building import Building

FITTING_MAX_SIZE_M = 1.2
"""By judgement: anything larger is a floor plate, a casing or a wall."""
FITTING_GAP_M = 0.015
"""The clearance that detailers leave between a fitting and a member, for a weld or a packing."""
LONGEST_BRIDGE_M = 0.6
"""By judgement: no gusset or stool joins members that are farther apart."""


def fittings_of(building: Building) -> list[Floats]:
    """The vertices of each plate and of each small part that is no member."""
    plates = {panel.element for panel in building.panels if panel.kind == "plate"}
    meshes = (building.elements[e].mesh for e in sorted(plates.union(element for element, _ in building.ignored)))
    solids = (mesh.vertices for mesh in meshes if mesh is not None and len(mesh.vertices))
    return [vertices for vertices in solids if np.ptp(vertices, axis=0).max() <= FITTING_MAX_SIZE_M]


def bridged(members: MemberAxes, pairs: Pairs, fittings: list[Floats]) -> Bools:
    """For each pair, whether one fitting touches both."""
    if not fittings or not len(pairs.a):
        return np.zeros(len(pairs.a), bool)
    boxes = np.array([(vertices.min(axis=0), vertices.max(axis=0)) for vertices in fittings])
    fitting, member = overlapping(boxes, members.bounds, FITTING_GAP_M)
    if not len(fitting):
        return np.zeros(len(pairs.a), bool)
    counts = np.array([len(vertices) for vertices in fittings])[fitting]
    owner = np.repeat(member, counts)
    points = np.concatenate([fittings[i] for i in fitting.tolist()]) - members.start[owner]
    local = np.einsum("nij,nj->ni", members.axes[owner], points)
    first = np.cumsum(counts) - counts
    low = np.column_stack([np.zeros(len(member)), members.box[member, 0]]) - FITTING_GAP_M
    high = np.column_stack([members.length[member], members.box[member, 1]]) + FITTING_GAP_M
    touch = ((np.minimum.reduceat(local, first) <= high) & (np.maximum.reduceat(local, first) >= low)).all(axis=1)
    touched = sparse.csr_array((touch.astype(float), (fitting, member)), shape=(len(fittings), len(members)))
    return np.asarray(sparse.csr_array(touched.T @ touched)[pairs.a, pairs.b] > 0) & (pairs.gap <= LONGEST_BRIDGE_M)
