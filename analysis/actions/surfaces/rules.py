"""Applies the project's `[[surface]]` tables to the roofs and floors that were found."""

from collections.abc import Sequence
from dataclasses import asdict, replace

import numpy as np
import shapely

from analysis.actions.plan import Plan
from analysis.actions.settings import SurfaceRule, Use, Vector
from analysis.actions.surfaces.carriers import IN_PLANE, Beams
from analysis.actions.surfaces.deck import SAME_LEVEL, Draft, Plane
from analysis.actions.surfaces.slabs import LEAST_UPRIGHT
from analysis.model.arrays import Floats
from analysis.model.notes import InputError

NEAR_STOREY = 1.0
SMALLEST_SURFACE = 0.01


def flat_polygon(corners: Sequence[Vector], plan: Plan, place: str) -> tuple[Floats, Floats]:
    """The corners in the building's axes, and their unit normal, upwards unless they are upright."""
    points = plan.local(np.array(corners))
    offsets = points - points.mean(axis=0)
    normal = np.cross(offsets, np.roll(offsets, -1, axis=0)).sum(axis=0) / 2
    area = np.linalg.norm(normal)
    flattened = np.delete(points, np.abs(normal).argmax(), axis=1)
    if area < SMALLEST_SURFACE or not shapely.Polygon(flattened).is_valid:
        raise InputError(f"{place}: corners_m enclose no simple area. List them in order round the outline.")
    if np.abs(offsets @ normal).max() > area * IN_PLANE / 2:
        raise InputError(f"{place}: corners_m do not lie in one plane. Give each plane a table of its own.")
    return points, normal / area * (1 if normal[2] >= 0 else -1)


def is_wall(rule: SurfaceRule, plan: Plan) -> bool:
    if not rule.corners:
        return rule.kind == "wall"
    upright = bool(flat_polygon(rule.corners, plan, rule.place)[1][2] < LEAST_UPRIGHT)
    if rule.kind is not None and upright != (rule.kind == "wall"):
        raise InputError(f'{rule.place}: corners_m do not slope like a "{rule.kind}". Correct them, or leave kind out.')
    return upright


def ruled(
    drafts: list[Draft], rules: Sequence[SurfaceRule], beams: Beams, plan: Plan, storeys: Sequence[tuple[str, float]]
) -> list[Draft]:
    """The surfaces after each rule in turn has added one, or changed or removed some."""
    for rule in (rule for rule in rules if not is_wall(rule, plan)):
        if rule.corners:
            drafts = [_changed(_added(rule, beams, plan), rule, plan), *drafts]
            continue
        picked = [_picks(rule, draft, storeys) for draft in drafts]
        if not any(picked):
            levels = sorted({round(float(draft.plane.levels(draft.outline).min()), 1) for draft in drafts})
            found = f"They lie at {', '.join(f'{z:g}' for z in levels)} m" if levels else "None was found"
            raise InputError(f"{rule.place}: this picks no roof or floor. {found}; add one with corners_m.")
        pairs = zip(drafts, picked, strict=True)
        drafts = [_changed(draft, rule, plan) if hit else draft for draft, hit in pairs if not (hit and rule.remove)]
    return drafts


def _added(rule: SurfaceRule, beams: Beams, plan: Plan) -> Draft:
    points, normal = flat_polygon(rule.corners, plan, rule.place)
    outline, plane = shapely.Polygon(points[:, :2]), Plane.through(points.mean(axis=0), normal)
    under = beams.in_plane(outline, plane)
    if not len(under):
        raise InputError(
            f"{rule.place}: no beam lies within {IN_PLANE:g} m of this surface. Give corners_m in metres, in the "
            "model's coordinates, at the top of the members that carry it."
        )
    return Draft(outline, plane, "project", frozenset(beams.bars.elements(under)))


def _picks(rule: SurfaceRule, draft: Draft, storeys: Sequence[tuple[str, float]]) -> bool:
    levels = draft.plane.levels(draft.outline)

    def passes(level: float, tolerance: float) -> bool:
        return bool(levels.min() - tolerance <= level <= levels.max() + tolerance)

    if rule.storey is not None:
        own = [level for name, level in storeys if name.casefold() == rule.storey.casefold()]
        if not own:
            names = ", ".join(f'"{name}"' for name, _ in storeys) or "none; use level_m"
            raise InputError(f'{rule.place}: there is no storey "{rule.storey}". The storeys are {names}.')
        if not any(passes(level, NEAR_STOREY) for level in own):
            return False
    selected = rule.elements is None or not rule.elements.isdisjoint(draft.elements)
    return selected and (rule.level is None or passes(rule.level, SAME_LEVEL))


def _changed(draft: Draft, rule: SurfaceRule, plan: Plan) -> Draft:
    span = draft.span if rule.span is None else plan.axes[:2, :2] @ rule.span / np.hypot(*rule.span)
    kind = rule.kind if rule.kind in ("roof", "floor") else draft.kind
    return replace(draft, kind=kind, span=span, use=overlaid(draft.use, rule.use))


def overlaid(general: Use, particular: Use) -> Use:
    """The particular values where there are any. A new category brings its own imposed load."""
    base = general if particular.category is None else replace(general, imposed=None)
    return replace(base, **{key: value for key, value in asdict(particular).items() if value is not None})
