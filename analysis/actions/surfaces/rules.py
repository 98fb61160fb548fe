"""Applies the project's `[[surface]]` tables to the roofs and floors that were found."""

from collections.abc import Sequence
from dataclasses import asdict, replace

import numpy as np
import shapely

from analysis.actions.settings import SurfaceRule, Vector
from analysis.load_paths.carriers import IN_PLANE_M, Beams
from analysis.load_paths.deck import SAME_LEVEL_M, Plane, Surface, Use
from analysis.load_paths.plan import Plan
from analysis.load_paths.slabs import Panels, is_wall_normal
from analysis.model.arrays import Floats
from analysis.model.notes import InputError

NEAR_STOREY_M = 1.0
"""A surface this close to a storey's level belongs to it: exporters give the finished or the structural level."""
SMALLEST_SURFACE_M2 = 0.01
"""Corners that enclose less lie on a line, or are a slip of the pen."""


def flat_polygon(corners: Sequence[Vector], plan: Plan, place: str) -> tuple[Floats, Floats]:
    """The corners in the building's axes, and their unit normal, upwards unless they are vertical."""
    points = plan.local(np.array(corners))
    offsets = points - points.mean(axis=0)
    normal = np.cross(offsets, np.roll(offsets, -1, axis=0)).sum(axis=0) / 2
    area = np.linalg.norm(normal)
    flattened = np.delete(points, np.abs(normal).argmax(), axis=1)
    if area < SMALLEST_SURFACE_M2 or not shapely.Polygon(flattened).is_valid:
        raise InputError(f"{place}: corners_m enclose no simple area. List them in order round the outline.")
    if np.abs(offsets @ normal).max() > area * IN_PLANE_M / 2:
        raise InputError(f"{place}: corners_m do not lie in one plane. Give each plane a table of its own.")
    return points, normal / area * (1 if normal[2] >= 0 else -1)


def is_wall(rule: SurfaceRule, plan: Plan) -> bool:
    if not rule.corners:
        return rule.kind == "wall"
    is_steep = is_wall_normal(flat_polygon(rule.corners, plan, rule.place)[1])
    if rule.kind is not None and is_steep != (rule.kind == "wall"):
        raise InputError(f'{rule.place}: corners_m do not slope like a "{rule.kind}". Correct them, or leave kind out.')
    return is_steep


def apply_rules(
    surfaces: list[Surface], rules: Sequence[SurfaceRule], panels: Panels, storeys: Sequence[tuple[str, float]]
) -> list[Surface]:
    """The surfaces after each rule in turn has added one, or changed or removed some."""
    plan = panels.plan
    for rule in (rule for rule in rules if not is_wall(rule, plan)):
        if rule.corners:
            surfaces = [_changed(_added(rule, panels.beams, plan), rule, plan), *surfaces]
            continue
        picked = [_picks(rule, surface, storeys) for surface in surfaces]
        if not any(picked):
            levels = sorted({round(float(surface.levels.min()), 1) for surface in surfaces})
            found = f"They lie at {', '.join(f'{z:g}' for z in levels)} m" if levels else "None was found"
            raise InputError(f"{rule.place}: this selects no roof or floor. {found}; add one with corners_m.")
        kept = [(surface, hit) for surface, hit in zip(surfaces, picked, strict=True) if not (hit and rule.remove)]
        surfaces = [_changed(surface, rule, plan) if hit else surface for surface, hit in kept]
    return surfaces


def _added(rule: SurfaceRule, beams: Beams, plan: Plan) -> Surface:
    points, normal = flat_polygon(rule.corners, plan, rule.place)
    outline, plane = shapely.Polygon(points[:, :2]), Plane.through(points.mean(axis=0), normal)
    under = beams.in_plane(outline, plane)
    if not len(under):
        cure = "Give corners_m in metres, in the model's coordinates, at the top of the members that carry it."
        raise InputError(f"{rule.place}: no beam lies within {IN_PLANE_M:g} m of this surface. {cure}")
    return Surface(outline, plane, "project", frozenset(beams.bars.elements(under)))


def _picks(rule: SurfaceRule, surface: Surface, storeys: Sequence[tuple[str, float]]) -> bool:
    def passes(level: float, tolerance: float) -> bool:
        return bool(surface.levels.min() - tolerance <= level <= surface.levels.max() + tolerance)

    if rule.storey is not None:
        own = [level for name, level in storeys if name.casefold() == rule.storey.casefold()]
        if not own:
            names = ", ".join(f'"{name}"' for name, _ in storeys) or "none; use level_m"
            raise InputError(f'{rule.place}: there is no storey "{rule.storey}". The storeys are {names}.')
        if not any(passes(level, NEAR_STOREY_M) for level in own):
            return False
    selected = rule.elements is None or not rule.elements.isdisjoint(surface.elements)
    return selected and (rule.level is None or passes(rule.level, SAME_LEVEL_M))


def _changed(surface: Surface, rule: SurfaceRule, plan: Plan) -> Surface:
    span = surface.span if rule.span is None else plan.axes[:2, :2] @ rule.span / np.hypot(*rule.span)
    kind = rule.kind if rule.kind in ("roof", "floor") else surface.kind
    return replace(surface, kind=kind, span=span, use=overridden(surface.use, rule.use))


def overridden(general: Use, particular: Use) -> Use:
    """The particular values where there are any. A new category brings its own imposed loads."""
    base = general if particular.category is None else replace(general, imposed=None, concentrated=None)
    return replace(base, **{key: value for key, value in asdict(particular).items() if value is not None})
