"""Members that do not touch each other, but are joined by a chain of plates, cleats, seats and pads."""

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from analysis.derivation.connectivity.proximity import Boxes, Pairs, gap_between
from analysis.derivation.supports.prisms import overlapping
from analysis.derivation.tolerances import TOUCH_M
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.building import Building, Mesh

FITTING_MAX_SIZE_M = 1.2
"""By judgement: anything larger is a floor plate, a casing or a wall. A joint's parts lie within this of the joint."""
FITTING_GAP_M = 0.015
"""The clearance that detailers leave between a fitting and a member or another fitting, for a weld or a packing."""
LONGEST_BRIDGE_M = 0.6
"""By judgement: no gusset or stool joins members that are farther apart."""
ACCESSORY_CLASSES = ("IfcDiscreteAccessory", "IfcBuildingElementProxy", "IfcPlate")
"""Exporters give seats, shoes and bearing pads these classes too."""


def fittings_of(building: Building, ignore: frozenset[int]) -> list[Mesh]:
    """The solid of each plate and of each small part that is no member, panel or footing."""
    accessories = {e for e, element in enumerate(building.elements) if element.ifc_class in ACCESSORY_CLASSES}
    others = (building.members, building.panels, building.footings, building.fixtures)
    accessories -= {each.element for kind in others for each in kind}
    plates = {panel.element for panel in building.panels if panel.kind == "plate"}
    parts = (accessories | plates | {element for element, _ in building.ignored}) - ignore
    meshes = (mesh for e in sorted(parts) if (mesh := building.elements[e].mesh) is not None and len(mesh.vertices))
    return [mesh for mesh in meshes if np.ptp(mesh.vertices, axis=0).max() <= FITTING_MAX_SIZE_M]


def bridged(members: MemberAxes, pairs: Pairs, fittings: list[Mesh]) -> Bools:
    """For each pair that is apart, whether fittings that touch one another lead from one to the other."""
    found = np.zeros(len(pairs.a), bool)
    rows = np.flatnonzero((pairs.gap > TOUCH_M) & (pairs.gap <= LONGEST_BRIDGE_M) & (pairs.a < pairs.b))
    if not fittings or not len(rows):
        return found
    bounds = np.array([(mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)) for mesh in fittings])
    touched = _touched(members, fittings, bounds)
    rows = rows[(np.diff(touched.indptr) > 0)[[pairs.a[rows], pairs.b[rows]]].all(axis=0)]
    if not len(rows):
        return found
    a, b = pairs.a[rows], pairs.b[rows]
    joints = (members.point(a, pairs.at[rows]) + members.point(b, pairs.at[pairs.mirror[rows]])) / 2
    near = cKDTree(joints).sparse_distance_matrix(
        cKDTree(bounds.mean(axis=1)), FITTING_MAX_SIZE_M, output_type="ndarray"
    )
    at_joint = _marked(near["i"], near["j"], (len(rows), len(fittings)))
    links = _links(fittings, bounds, np.unique(near["j"]))
    chain, count = touched[a], 0
    while chain.nnz > count:
        chain, count = chain + (chain.multiply(at_joint) @ links).multiply(at_joint), chain.nnz
    found[rows] = chain.multiply(touched[b]).sum(axis=1) > 0
    return np.asarray(found | found[pairs.mirror])


def _marked(rows: Ints, columns: Ints, shape: tuple[int, int]) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(rows), bool), (rows, columns)), shape=shape)


def _touched(members: MemberAxes, fittings: list[Mesh], bounds: Floats) -> sparse.csr_array:
    """(member, fitting): whether they touch."""
    shape = len(members), len(fittings)
    fitting, member = overlapping(bounds, members.bounds, FITTING_GAP_M)
    if not len(fitting):
        return _marked(member, fitting, shape)
    counts = np.array([len(mesh.vertices) for mesh in fittings])[fitting]
    owner = np.repeat(member, counts)
    points = np.concatenate([fittings[i].vertices for i in fitting.tolist()]) - members.start[owner]
    local = np.einsum("nij,nj->ni", members.axes[owner], points)
    first = np.cumsum(counts) - counts
    low = np.column_stack([np.zeros(len(member)), members.box[member, 0]]) - FITTING_GAP_M
    high = np.column_stack([members.length[member], members.box[member, 1]]) + FITTING_GAP_M
    touch = ((np.minimum.reduceat(local, first) <= high) & (np.maximum.reduceat(local, first) >= low)).all(axis=1)
    return _marked(member[touch], fitting[touch], shape)


def _links(fittings: list[Mesh], bounds: Floats, among: Ints) -> sparse.csr_array:
    """(fitting, fitting): whether two of those `among` touch."""
    shape = len(fittings), len(fittings)
    if not len(among):
        return _marked(among, among, shape)
    i, j = overlapping(bounds[among], bounds[among], FITTING_GAP_M)
    i, j = i[i < j], j[i < j]
    centre, axes, half = map(np.array, zip(*(_box(fittings[k]) for k in among.tolist()), strict=True))
    touch = gap_between(Boxes(centre[i], axes[i], half[i]), Boxes(centre[j], axes[j], half[j])) <= FITTING_GAP_M
    i, j = among[i[touch]], among[j[touch]]
    return _marked(np.append(i, j), np.append(j, i), shape)


def _box(mesh: Mesh) -> tuple[Floats, Floats, Floats]:
    """The centre, axes and half sides of the least box that lies on the largest triangle, along one of its edges."""
    frames = np.eye(3)[None]
    edges = np.diff(mesh.vertices[mesh.triangles[:, [0, 1, 2, 0]]], axis=1)
    normals = np.cross(edges[:, 0], edges[:, 1])
    areas = np.linalg.norm(normals, axis=1)
    if areas.any():
        largest = areas.argmax()
        x = edges[largest] / np.linalg.norm(edges[largest], axis=1, keepdims=True)
        z = np.broadcast_to(normals[largest] / areas[largest], x.shape)
        frames = np.stack([x, np.cross(z, x), z], axis=1)
    local = frames @ mesh.vertices.T
    low, high = local.min(axis=2), local.max(axis=2)
    best = (high - low)[:, :2].prod(axis=1).argmin()
    return (low + high)[best] / 2 @ frames[best], frames[best], (high - low)[best] / 2
