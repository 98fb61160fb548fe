"""Which things hang together."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from analysis.model.arrays import Ints


def components(count: int, first: Ints, second: Ints) -> Ints:
    """A label from 0 up for each of `count` things, the same for those that the pairs (first, second) connect."""
    graph = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1], np.intp)
