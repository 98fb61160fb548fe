"""Transverse stiffeners, found among the model's plates or given in the project file."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from analysis.frame.geometry import cos_deg
from analysis.materials import yield_strength
from analysis.model.building import Panel, Segment
from analysis.model.material import Material
from analysis.sections import section_at
from verification.en1993.cladding import bar_offsets, refuse_beyond_end
from verification.en1993.girders.bearings import corners_of
from verification.en1993.segment import SAME_POSITION_M
from verification.en1993.settings import Stiffener
from verification.en1993.steel_frame import SteelFrame

SKEW_DEG = 25.8
"""A plate whose normal lies within this of the member's axis is transverse, as a plumb one in a rafter. Judgement."""
DEPTH_SHARE = 0.75
"""A stiffener covers at least this share of the web's depth; it often stops short of the tension flange. Judgement."""
FIT_M = 0.025
"""How far a plate may stand from the web or from its twin: exporters leave gaps for welds and root radii."""
FITTED_M = 0.01
"""A plate that ends this near a flange is fitted or welded to it. One that is cut short leaves more. Judgement."""
BEYOND_END_M = 0.15
"""A plate this far past the bar's end still stiffens it, since the frame trims members at their joints. Judgement."""


def _flats(line: Segment, panel: Panel, steel: Material | None) -> list[Stiffener]:
    """The part of a transverse plate on each side of the web, with that side, 1 or -1, as its `sides`."""
    x, y, z = ((corners_of(panel) - line.start) @ line.axes.T).T
    at = float(x.min() + x.max()) / 2
    if not -BEYOND_END_M < at < line.length + BEYOND_END_M:
        return []
    section, z = section_at(line, at), z - float(line.drift_at(at))
    left, bottom, right, top = section.outline.bounds
    depth = min(z.max(), top - section.tf) - max(z.min(), bottom + section.tf2)
    if depth < DEPTH_SHARE * (section.h - section.tf - section.tf2):
        return []
    web = left + section.tw / 2 if section.shape == "channel" else 0.0
    f_y, flats = yield_strength(steel, panel.thickness) if steel else None, []
    reaches = bool(z.max() > top - section.tf - FITTED_M), bool(z.min() < bottom + section.tf2 + FITTED_M)
    for side, edge in ((1, right), (-1, left)):
        out = side * (y - web) - section.tw / 2
        width = min(float(out.max()), side * (edge - web) - section.tw / 2)
        if out.min() < FIT_M < width:
            flats.append(Stiffener(min(max(at, 0.0), line.length), width, panel.thickness, side, f_y, *reaches))
    return flats


def _together(flats: Sequence[Stiffener]) -> Stiffener:
    """With the least of each."""
    return Stiffener(
        flats[0].at,
        min(flat.width for flat in flats),
        min(flat.thickness for flat in flats),
        len({flat.sides for flat in flats}),
        min((flat.f_y for flat in flats if flat.f_y), default=None),
        all(flat.reaches_top for flat in flats),
        all(flat.reaches_bottom for flat in flats),
    )


def _paired(flats: Sequence[Stiffener]) -> list[Stiffener]:
    groups: list[list[Stiffener]] = []
    for flat in sorted(flats, key=lambda flat: flat.at):
        if groups and flat.at - groups[-1][0].at < FIT_M:
            groups[-1].append(flat)
        else:
            groups.append([flat])
    return [_together(group) for group in groups]


def stiffeners_of(steel: SteelFrame, bars: Sequence[int]) -> dict[int, list[Stiffener]]:
    """In order along each bar. Those of the project file replace the modelled ones."""
    every, (starts, lengths) = steel.solved.frame.bars, bar_offsets(steel.solved.frame.bars)
    plates = [panel for panel in steel.solved.building.panels if panel.kind == "plate"] if bars else []
    tree = KDTree(np.reshape([corners_of(panel).mean(axis=0) for panel in plates], (-1, 3)))
    normals = np.reshape([panel.axes[2] for panel in plates], (-1, 3))
    found: dict[int, list[Stiffener]] = defaultdict(list)

    def steel_of(plate: Panel) -> Material | None:
        material = steel.solved.building.elements[plate.element].material
        return material if material and material.kind == "steel" and material.source != "assumed" else None

    for index in bars:
        line, element = every[index].line, every[index].element
        if given := steel.settings.of(element).stiffeners:
            refuse_beyond_end(steel.solved, element, "stiffeners", [s.at for s in given], lengths[element])
            moved = (replace(s, at=min(s.at, lengths[element]) - starts[index]) for s in given)
            found[index] = sorted((s for s in moved if 0 <= s.at <= line.length + SAME_POSITION_M), key=lambda s: s.at)
        elif plates:
            reach = max(section.h for _, section in line.profile)
            near = np.array(tree.query_ball_point((line.start + line.end) / 2, line.length / 2 + reach), np.intp)
            aside = np.linalg.norm((tree.data[near] - line.start) @ line.axes[1:].T, axis=1)
            near = np.sort(near[(aside < reach) & (np.abs(normals[near] @ line.axes[0]) >= cos_deg(SKEW_DEG))])
            found[index] = _paired(
                [flat for k in near.tolist() for flat in _flats(line, plates[k], steel_of(plates[k]))]
            )
    return found
