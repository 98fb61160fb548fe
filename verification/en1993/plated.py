"""The measures of a section that lists its plates: a welded box, or an I with a cover plate."""

import shapely

from analysis.model.section import Section


def clear_depth(s: Section) -> float:
    """Of the webs, between the flanges."""
    return s.plates[0].end[1] - s.plates[0].start[1] if s.plates else s.h - s.tf - s.tf2


def thickest_flange(s: Section) -> float:
    """Through a flange and its cover plate together."""
    (_, bottom, _, top), web = s.outline.bounds, s.plates[0]
    return float(max(top - web.end[1], web.start[1] - bottom))


def flange_excess(s: Section) -> float:
    """How much more area lies above the webs than below them."""
    (left, bottom, right, top), web = s.outline.bounds, s.plates[0]
    above, below = shapely.box(left, web.end[1], right, top), shapely.box(left, bottom, right, web.start[1])
    return float(s.outline.intersection(above).area - s.outline.intersection(below).area)


def enclosed_area(s: Section) -> float:
    """Within the middle lines of a box's walls."""
    left, right = s.plates[:2]
    width = (right.start[0] + right.end[0] - left.start[0] - left.end[0]) / 2
    return width * (clear_depth(s) + sum(p.t for p in s.plates if p.place != "web" and not p.outstand) / 2)
