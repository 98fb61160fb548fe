"""Which things hang together."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from analysis.model.arrays import Bools, Ints


def components(count: int, first: Ints, second: Ints) -> Ints:
    """A label from 0 up for each of `count` things, the same for those that the pairs (first, second) connect."""
    graph = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1], np.intp)


def leads_to_root(count: int, first: Ints, second: Ints, root: int) -> Bools:
    """(2, pair): whether a pair's second leads to the `root` without passing its first, and the other way round.

    That is so where the pair lies in the biconnected block by which the thing passed over hangs from the root.
    """
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for a, b in zip(first.tolist(), second.tolist(), strict=True):
        neighbours[a].append(b)
        neighbours[b].append(a)
    depth, low, parent, order = [-1] * count, [0] * count, [root] * count, []
    depth[root], path = 0, [root]
    while path:
        here = path[-1]
        if not neighbours[here]:
            low[parent[here]] = min(low[parent[here]], low[path.pop()])
        elif depth[there := neighbours[here].pop()] < 0:
            depth[there] = low[there] = len(path)
            parent[there] = here
            path.append(there)
            order.append(there)
        else:
            low[here] = min(low[here], depth[there])
    block = np.full(count, -1)
    for here in order:
        block[here] = here if low[here] >= depth[parent[here]] else block[parent[here]]
    deeper = np.where(np.take(depth, first) > np.take(depth, second), first, second)
    return np.asarray((block[deeper] == block[np.array([first, second])]) & (block[deeper] >= 0))
