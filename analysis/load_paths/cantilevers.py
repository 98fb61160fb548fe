"""Slabs that cantilever from a beam with no backspan, so that only its torsion holds them up."""

from typing import NamedTuple

import numpy as np
import shapely

from analysis.load_paths.planar import ROUND_OFF_M
from analysis.load_paths.shares import Shares, distribute
from analysis.load_paths.slabs import Panels
from analysis.model.arrays import Ints

LEAST_ARM_M, UNBALANCED_SHARE = 0.2, 0.5
"""By judgement: a slab is a cantilever if this share of it lies further than this off the beam that takes its load."""
CARRIED_SHARE = 0.95
"""By judgement: a slab of which less is carried lacks supports in the model, and is reported for that."""
MOST_SLENDER = 20.0
"""Reach over thickness. By judgement: well over twice what EN 1992-1-1 table 7.4N allows a cantilever."""
BEHIND_M = 0.5
"""By judgement: another slab this far behind the beam, and within this in level, is the cantilever's backspan."""


class Cantilevers(NamedTuple):
    """The bars that slabs twist, and those over which a cantilever is taken to run on into another slab.

    The slab on an `overlong` one is too slender to be a cantilever, and has lost a support.
    """

    twisted: Ints
    backed: Ints
    overlong: Ints


def cantilevers(panels: Panels) -> Cantilevers:
    """Only concrete can be cast into a beam. Sheets and gratings that overhang are held by their fixings."""
    twisted, backed, overlong = list[int](), list[int](), list[int]()
    slabs = [k for k in panels.slabs if panels.is_supported(k) and panels.is_concrete(k)]
    for k in slabs:
        cells, outline = panels.cells(k), panels.slabs[k].outline
        if shapely.area(cells.polygon).sum() < CARRIED_SHARE * outline.area:
            continue
        unit = distribute(cells, outline).on_bars(len(panels.beams.bars))
        hanging = unit.only((np.linalg.norm(unit.arm, axis=1) > LEAST_ARM_M) & (unit.end > unit.start))
        if hanging.force.sum() <= UNBALANCED_SHARE * outline.area:
            continue
        for bar in np.unique(hanging.target).tolist():
            own = hanging.only(hanging.target == bar)
            reach = 2 * np.average(np.linalg.norm(own.arm, axis=1), weights=np.abs(own.force))
            alone = twisted if reach <= MOST_SLENDER * panels.all[k].thickness else overlong
            (backed if _has_backspan(panels, k, own, slabs) else alone).append(bar)
    return Cantilevers(
        *(np.unique(bars).astype(np.intp) for bars in (twisted, np.setdiff1d(backed, twisted), overlong))
    )


def _has_backspan(panels: Panels, slab: int, hanging: Shares, slabs: list[int]) -> bool:
    beams, bar = panels.beams, hanging.target[0]
    share = hanging.force @ (hanging.start + hanging.end) / 2 / hanging.force.sum() / beams.bars.length[bar]
    root, outwards = beams.ends[bar, 0] + share * np.diff(beams.ends[bar], axis=0)[0], hanging.force @ hanging.arm
    behind = root[:2] - BEHIND_M * outwards / max(float(np.linalg.norm(outwards)), ROUND_OFF_M)
    level = panels.slabs[slab].plane.z(root)
    others = (panels.slabs[k] for k in slabs if k != slab)
    return any(abs(s.plane.z(behind) - level) <= BEHIND_M and shapely.intersects_xy(s.outline, *behind) for s in others)
