"""The deformations that a change of temperature gives the frame where nothing restrains it."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.loads import LoadCase, Temperatures
from analysis.model.material import EXPANSION_PER_K
from analysis.solver.mesh import turned
from analysis.solver.shapes import MOMENT, SIGN
from analysis.solver.sparse import Sparse, indexed_ranges, scatter
from analysis.solver.structure import Structure


def thermal_deformations(structure: Structure, cases: Sequence[LoadCase]) -> Sparse:
    """A map from the weights of a combination to the structure's deformations."""
    shape = (len(structure.stiffness), 3 * len(cases))
    total = scatter(0.0, 0, 0, shape)
    for column, case in enumerate(cases):
        if len(case.temperatures.bar):
            values = _of_pieces(structure, case.temperatures)
            values += sum(_of_diaphragms(structure, values))
            rows = np.flatnonzero(values)
            total += scatter(values[rows], rows, column, shape)
    return total


def _of_pieces(structure: Structure, loads: Temperatures) -> Floats:
    """α ΔT stretches a piece, and α ΔT / h bends it away from its warmer face."""
    pieces, bars = structure.mesh.pieces, [structure.mesh.frame.bars[bar] for bar in loads.bar]
    alpha = np.array([EXPANSION_PER_K.get(bar.material.kind, EXPANSION_PER_K["steel"]) for bar in bars])
    strains = alpha[:, None] * loads.change / [(1.0, bar.line.section.b, bar.line.section.h) for bar in bars]
    load, piece = indexed_ranges(*np.searchsorted(pieces.bar, [loads.bar, loads.bar + 1]))
    start, end = np.clip(np.array([loads.start[load], loads.end[load]]) - pieces.start[piece], 0, pieces.length[piece])
    own = np.einsum("iab,ib->ia", turned(pieces.turn[piece]), strains[load]) * (end - start)[:, None]
    values = np.zeros(len(structure.stiffness))
    np.add.at(values, 6 * piece[:, None] + [0, *MOMENT], own * [1, *-SIGN])
    return values


def _of_diaphragms(structure: Structure, of_pieces: Floats) -> Iterator[Floats]:
    """A floor expands by the mean strain of the bars that lie in it, or with none, of those that meet it."""
    mesh, frame = structure.mesh, structure.mesh.frame
    stretch = np.bincount(mesh.pieces.bar, of_pieces[: 6 * len(mesh.pieces) : 6])
    length = np.bincount(mesh.pieces.bar, mesh.pieces.length)
    stop = len(of_pieces)
    for diaphragm in reversed(frame.diaphragms):
        tied = np.array(diaphragm.nodes, np.intp)
        meetings = np.bincount(mesh.graph.bar_of, np.isin(mesh.graph.node_of, tied), len(length))
        own = meetings > 1 if (meetings > 1).any() else meetings > 0
        moved, values = np.zeros(structure.size), np.zeros(len(of_pieces))
        strain = stretch[own].sum() / length[own].sum() if own.any() else 0.0
        moved[6 * tied[:, None] + np.arange(3)] = strain * (frame.nodes[tied] - frame.nodes[tied].mean(axis=0))
        rows, stop = slice(stop - 2 * len(tied), stop), stop - 2 * len(tied)
        values[rows] = structure.deformation[rows] @ moved
        yield values
