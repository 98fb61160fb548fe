"""Which parts of a load press on a support and which lift it, by the theorem of Müller-Breslau."""

from collections.abc import Iterator

import numpy as np

from analysis.model.arrays import Floats, Ints
from analysis.solver.recovery import translations
from analysis.solver.sparse import Sparse, batches, diagonal, scatter, stacked
from analysis.solver.statics import Statics

SUPPORTS_AT_ONCE = 8
"""For memory."""


def reaction_parts(statics: Statics, factors: Floats, supports: Ints) -> Iterator[Floats]:
    """For each support, (part, 6): a reaction is the work that the load does against a unit movement of the support."""
    system, structure = statics.system, statics.system.structure
    parts = _parts(statics, np.concatenate([factors, np.zeros(2 * len(factors))]))
    nodes = np.array([support.node for support in structure.mesh.frame.supports], np.intp)
    leading = np.isin(np.arange(len(nodes)), np.unique(nodes, return_index=True)[1])
    for batch in batches(supports, SUPPORTS_AT_ONCE):
        rows = (6 * nodes[batch, None] + np.arange(6)).ravel()
        moved = scatter(1.0, rows, np.arange(len(rows)), (structure.size, len(rows)))
        forces = structure.deformation.T @ (diagonal(system.stiffness) @ (structure.deformation @ moved))
        work = parts @ (moved.toarray() - system.expand(system.reduce(forces.toarray())))
        yield from (-work[:, 6 * k : 6 * k + 6] * leading[support] for k, support in enumerate(batch))


def _parts(statics: Statics, weights: Floats) -> Sparse:
    """The load as forces on the coordinates, (part, coordinate): one for each point load, and a few for a line load."""
    structure, patches = statics.system.structure, statics.loading.patches
    mesh, intensity = structure.mesh, (patches.intensity @ weights).reshape(-1, 2, 3)
    patch = np.flatnonzero(intensity.any(axis=(1, 2)))
    places, shares = patches.sample(patch, mesh.pieces.length[patches.piece[patch]])
    forces = np.einsum("iep,iea,iab->ipb", shares, intensity[patch], mesh.piece_axes[patches.piece[patch]])
    piece = patches.piece[patch].repeat(places.shape[1])
    moved = translations(structure, piece, places.ravel() / mesh.pieces.elastic_length[piece])
    along = scatter(forces.ravel(), np.arange(forces.size) // 3, np.arange(forces.size), (len(piece), forces.size))
    direct = (statics.loading.direct @ weights)[: len(structure.vertex)]
    loaded = np.flatnonzero(direct)
    vertices, part = np.unique(structure.vertex[loaded], return_inverse=True)
    return stacked(along @ moved, scatter(direct[loaded], part, loaded, (len(vertices), structure.size)))
