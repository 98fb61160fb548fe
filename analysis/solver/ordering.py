"""Nested dissection by coordinates: the order in which the Cholesky factor stays small."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from analysis.solver.sparse import Sparse

LEAF_SIZE = 96
"""Unknowns that are quicker to factor as one dense block than to divide further."""
HUB_DEGREE = 48
"""A vertex with more neighbours, such as a diaphragm, would spoil every cut, and so is eliminated last."""


@dataclass(frozen=True, eq=False)
class Tree:
    """`order` lists the unknowns. Front i eliminates `sizes[i]` of them, after its `children[i]` subtrees."""

    order: Ints
    sizes: tuple[int, ...]
    children: tuple[int, ...]


def dissect(graph: Sparse, positions: Floats, vertex: Ints) -> Tree:
    """Order the unknowns, each of which belongs to a `vertex` of the symmetric `graph`."""
    weights = np.bincount(vertex, minlength=len(positions))
    hub = np.diff(graph.indptr) > HUB_DEGREE
    edges = np.array(graph.nonzero(), np.intp)
    edges = edges[:, (edges[0] < edges[1]) & ~hub[edges].any(axis=0)]
    fronts: list[tuple[Ints, int]] = []

    def divide(vertices: Ints, edges: Ints, kept: Bools) -> None:
        vertices, edges = vertices[kept], (np.cumsum(kept) - 1)[edges[:, kept[edges[0]] & kept[edges[1]]]]
        cut = _best_cut(positions[vertices], weights[vertices], edges)
        if cut is None:
            fronts.append((vertices, 0))
            return
        side, separator = cut
        divide(vertices, edges, side & ~separator)
        divide(vertices, edges, ~side & ~separator)
        fronts.append((vertices[separator], 2))

    divide(np.arange(len(positions)), edges, (weights > 0) & ~hub)
    fronts.append((np.flatnonzero(hub), 1))
    rank = np.zeros(len(positions), np.intp)
    listed = np.concatenate([vertices for vertices, _ in fronts])
    rank[listed] = np.arange(len(listed))
    sizes = tuple(int(weights[vertices].sum()) for vertices, _ in fronts)
    return Tree(np.argsort(rank[vertex], kind="stable"), sizes, tuple(children for _, children in fronts))


def _best_cut(positions: Floats, weights: Ints, edges: Ints) -> tuple[Bools, Bools] | None:
    """The side of each vertex, and the lightest separator, among the cuts at the median of each coordinate."""
    total = weights.sum()
    if total <= LEAF_SIZE:
        return None
    middle = np.sort(positions, axis=0)[len(positions) // 2]
    best, least = None, np.inf
    for side in np.vstack([(positions > middle).T, (positions >= middle).T]):
        share = weights @ side
        if share in (0, total):
            continue
        touched = np.zeros(len(side), bool)
        touched[edges[:, side[edges[0]] != side[edges[1]]]] = True
        for own, weight in ((side, share), (~side, total - share)):
            separator = touched & own
            size = weights @ separator
            cost = (size + 1) / max((weight - size) * (total - weight), 1)
            if cost < least:
                best, least = (side, separator), cost
    return best
