"""Members that are modelled twice."""

import numpy as np

from analysis.derivation.connectivity.proximity import ONE_AXIS_MAX_DEG, Pairs, along
from analysis.frame.members import MemberAxes

SAME_AXIS_SHARE = 0.25
"""By judgement: axes within this share of the narrower section's width are one; back-to-back twins lie farther."""
OVERLAP_SHARE = 0.9
"""Of a member's length. Exporters cut a copy back differently at its ends."""


def find_duplicates(members: MemberAxes, pairs: Pairs) -> dict[int, int]:
    """For each element that lies within another of the same kind of material, that other.

    Of two that coincide, the lighter is kept, as the safer guess. A steel column cased in concrete is no duplicate.
    """
    rows = (pairs.angle < ONE_AXIS_MAX_DEG) & (pairs.gap < 0)
    a, b = pairs.a[rows], pairs.b[rows]
    ends = members.ends[a].transpose(1, 0, 2)
    reach = along(members, b, ends)
    apart = np.linalg.norm(ends - members.point(b, reach), axis=2).max(axis=0, initial=0.0)
    shared = np.abs(np.diff(np.clip(reach, 0, members.length[b]), axis=0))[0]
    width = 2 * np.minimum(members.half[a].min(axis=1), members.half[b].min(axis=1))
    within = (apart <= SAME_AXIS_SHARE * width) & (shared >= OVERLAP_SHARE * members.length[a])
    covered: dict[tuple[int, int], float] = {}
    for i, j in zip(a[within].tolist(), b[within].tolist(), strict=True):
        if members.materials[i].kind == members.materials[j].kind:
            key = int(members.element[i]), int(members.element[j])
            covered[key] = covered.get(key, 0.0) + float(members.length[i])
    total = np.bincount(members.element, members.length)
    area = dict(zip(members.element.tolist(), (section.A for section in members.sections), strict=True))
    inside = {key for key, length in covered.items() if length >= OVERLAP_SHARE * total[key[0]]}
    return {i: j for i, j in sorted(inside) if (j, i) not in inside or (area[i], i) > (area[j], j)}
