"""Floors and roofs that the model lacks, but that the project file counts on as diaphragms."""

from dataclasses import replace

import numpy as np

from analysis.derivation.tolerances import FLOOR_MAX_SLOPE_DEG, FLOOR_SPRING_N_M
from analysis.frame.families import SLAB_CARRIERS
from analysis.frame.geometry import cos_deg
from analysis.model.frame import Diaphragm, Frame
from analysis.model.notes import Finding

LEVEL_GAP_M = 0.8
"""By judgement: members further apart in height than a deep girder belong to different floors."""
UNUSED = "diaphragm = true changes nothing for these members: it ties only beams that slope by less than 11°."


def with_decks(frame: Frame, elements: frozenset[int]) -> Frame:
    """The frame with a diaphragm for each level at which these elements have beams."""
    if not elements:
        return frame
    lying = (bar for bar in frame.bars if bar.element in elements and bar.role in SLAB_CARRIERS)
    beams = [bar for bar in lying if np.hypot(*bar.line.axes[0, :2]) > cos_deg(FLOOR_MAX_SLOPE_DEG)]
    floors: list[set[int]] = []
    top = -np.inf
    for bar in sorted(beams, key=lambda bar: min(bar.line.start[2], bar.line.end[2])):
        low, high = sorted((bar.line.start[2], bar.line.end[2]))
        if low > top + LEVEL_GAP_M:
            floors.append(set())
        floors[-1].update(attachment.node for attachment in bar.attachments)
        top = max(top, high)
    decks = (Diaphragm(tuple(sorted(nodes)), np.array([0.0, 0.0, 1.0]), FLOOR_SPRING_N_M) for nodes in floors)
    unused = tuple(sorted(elements - {bar.element for bar in beams}))
    notes = (Finding("unused-rule", "warning", UNUSED, unused),) if unused else ()
    return replace(frame, diaphragms=(*frame.diaphragms, *decks), notes=(*frame.notes, *notes))
