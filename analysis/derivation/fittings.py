"""Members that do not touch each other but the same cleat, stool or gusset."""

import numpy as np
from scipy import sparse

from analysis.derivation.prisms import overlapping
from analysis.derivation.proximity import Pairs
from analysis.derivation.sticks import Sticks
from analysis.model.arrays import Bools, Floats
from analysis.model.building import Building

FITTING_SIZE = 1.2
"""Anything larger is a floor plate, a casing or a wall."""
FITTING_GAP = 0.015
LONGEST_BRIDGE = 0.6


def fittings_of(building: Building) -> list[Floats]:
    """The vertices of each plate and of each small part that is no member."""
    plates = {panel.element for panel in building.panels if panel.kind == "plate"}
    meshes = (building.elements[e].mesh for e in sorted(plates.union(element for element, _ in building.ignored)))
    solids = (mesh.vertices for mesh in meshes if mesh is not None and len(mesh.vertices))
    return [vertices for vertices in solids if np.ptp(vertices, axis=0).max() <= FITTING_SIZE]


def bridged(sticks: Sticks, pairs: Pairs, fittings: list[Floats]) -> Bools:
    """For each pair, whether one fitting touches both."""
    if not fittings or not len(pairs.a):
        return np.zeros(len(pairs.a), bool)
    boxes = np.array([(vertices.min(axis=0), vertices.max(axis=0)) for vertices in fittings])
    fitting, stick = overlapping(boxes, sticks.bounds, FITTING_GAP)
    if not len(fitting):
        return np.zeros(len(pairs.a), bool)
    counts = np.array([len(vertices) for vertices in fittings])[fitting]
    owner = np.repeat(stick, counts)
    points = np.concatenate([fittings[i] for i in fitting.tolist()]) - sticks.start[owner]
    local = np.einsum("nij,nj->ni", sticks.axes[owner], points)
    first = np.cumsum(counts) - counts
    low = np.column_stack([np.zeros(len(stick)), sticks.box[stick, 0]]) - FITTING_GAP
    high = np.column_stack([sticks.length[stick], sticks.box[stick, 1]]) + FITTING_GAP
    touch = ((np.minimum.reduceat(local, first) <= high) & (np.maximum.reduceat(local, first) >= low)).all(axis=1)
    touched = sparse.csr_array((touch.astype(float), (fitting, stick)), shape=(len(fittings), len(sticks)))
    return np.asarray(sparse.csr_array(touched.T @ touched)[pairs.a, pairs.b] > 0) & (pairs.gap <= LONGEST_BRIDGE)
