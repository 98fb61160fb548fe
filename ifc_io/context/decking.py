"""Steel plates with no telling name that lie side by side as a floor."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.frame.geometry import LEVEL_MAX_DEG, cos_deg
from analysis.graphs import components
from analysis.model.building import Panel
from ifc_io.context.scene import Revisions, Scene
from ifc_io.elements import keywords
from ifc_io.elements.panels import NARROWEST_SHEET_M, SMALLEST_SHEET_M2, read_floor

_SMALLEST_PIECE_M2, _THICKEST_PIECE_M = 0.3, 0.06
"""By judgement: a smaller plate belongs to a connection, and no grating or floor plate is thicker."""
_JOINT_M, _STEP_M = 0.06, 0.01
"""By judgement: the pieces of one floor lie this close in plan and in level."""
_FLOOR_PLATE_M, _FLAT_MAX_DEG = (0.0035, 0.016), 0.5
"""By judgement: the thicknesses in which floor plate is rolled, and a slope that is less than any roof's fall."""


def decking(scene: Scene) -> Revisions:
    """Together they are as large as a sheet. People walk on them, unless they are named as a roof."""
    pieces = [
        panel
        for k, r in enumerate(scene.readings)
        if scene.is_of(k, "steel") and not r.member
        for panel in r.panels
        if _may_be_piece(panel) or (_is_floor_plate(panel) and scene.products[k].base_class == "IfcPlate")
    ]
    if not pieces:
        return
    plans = np.array([_plan(piece) for piece in pieces], object)
    tops = np.array([piece.origin[2] + piece.thickness / 2 for piece in pieces])
    i, j = shapely.STRtree(plans).query(plans, "dwithin", _JOINT_M)
    flush = np.abs(tops[i] - tops[j]) <= _STEP_M
    labels = components(len(pieces), i[flush], j[flush])
    for label in np.unique(labels):
        floor = shapely.union_all(shapely.buffer(plans[labels == label], _JOINT_M / 2, join_style="mitre"))
        if floor.area < SMALLEST_SHEET_M2 or floor.buffer(-NARROWEST_SHEET_M / 2).is_empty:
            continue
        for index in sorted({pieces[k].element for k in np.flatnonzero(labels == label)}):
            product = scene.products[index]
            if product.placed is not None:
                reading = read_floor(product, product.placed, scene.readings[index].material)
                walked = tuple(replace(panel, access="platform", span=None) for panel in reading.panels)
                is_roof = (
                    keywords.SHEETING.search(product.text)
                    or keywords.ROOF.search(product.text)
                    or "IfcRoof" in product.within
                )
                yield index, reading if is_roof else replace(reading, panels=walked)


def _may_be_piece(panel: Panel) -> bool:
    is_level = panel.kind in ("plate", "slab") and panel.axes[2, 2] > cos_deg(LEVEL_MAX_DEG)
    return bool(
        is_level
        and panel.thickness <= _THICKEST_PIECE_M
        and _SMALLEST_PIECE_M2 <= panel.outline.area < SMALLEST_SHEET_M2
    )


def _is_floor_plate(panel: Panel) -> bool:
    """A larger piece, which is too thick for sheeting and lies too flat for a roof."""
    is_flat = panel.kind == "slab" and panel.axes[2, 2] > cos_deg(_FLAT_MAX_DEG)
    return bool(is_flat and _FLOOR_PLATE_M[0] <= panel.thickness <= _FLOOR_PLATE_M[1])


def _plan(panel: Panel) -> shapely.Polygon:
    return shapely.transform(panel.outline, lambda points: (panel.origin + points @ panel.axes[:2])[:, :2])
