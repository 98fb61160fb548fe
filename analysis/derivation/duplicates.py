"""Members that are modelled twice."""

import numpy as np

from analysis.derivation.proximity import Pairs, along
from analysis.derivation.sticks import Sticks

SAME_AXIS = 0.25
"""Two axes closer than this share of the narrower section's width are one."""
OVERLAP = 0.9


def find_duplicates(sticks: Sticks, pairs: Pairs) -> dict[int, int]:
    """For each element that lies within another of the same kind of material, that other.

    Of two that coincide, the lighter is kept, as the safer guess. A steel column cased in concrete is no duplicate.
    """
    rows = (pairs.sine < 0.01) & (pairs.gap < 0)
    a, b = pairs.a[rows], pairs.b[rows]
    reach = along(sticks, b, sticks.ends[a].transpose(1, 0, 2))
    apart = np.linalg.norm(sticks.ends[a].transpose(1, 0, 2) - sticks.point(b, reach), axis=2).max(axis=0, initial=0.0)
    shared = np.abs(np.diff(np.clip(reach, 0, sticks.length[b]), axis=0))[0]
    width = 2 * np.minimum(sticks.half[a].min(axis=1), sticks.half[b].min(axis=1))
    within = (apart <= SAME_AXIS * width) & (shared >= OVERLAP * sticks.length[a])
    covered: dict[tuple[int, int], float] = {}
    for i, j in zip(a[within].tolist(), b[within].tolist(), strict=True):
        if sticks.materials[i].kind == sticks.materials[j].kind:
            key = int(sticks.element[i]), int(sticks.element[j])
            covered[key] = covered.get(key, 0.0) + float(sticks.length[i])
    total = np.bincount(sticks.element, sticks.length)
    area = dict(zip(sticks.element.tolist(), (section.A for section in sticks.sections), strict=True))
    inside = {key for key, length in covered.items() if length >= OVERLAP * total[key[0]]}
    return {i: j for i, j in sorted(inside) if (j, i) not in inside or (area[i], i) > (area[j], j)}
