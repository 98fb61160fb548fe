"""Welded boxes, slim-floor beams and I sections with cover plates: the plates that their outlines are made of."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon, affinity

from analysis.model.section import Section, SectionPlate
from analysis.sections.measuring import FILLET_AREA, LEAST_FILLET_SHARE, SAME_SIZE_M, WEB_OFFSET_SHARE
from analysis.sections.shapes import from_outline, label

# The limits are judgement, from how such sections are made and drawn.
WELD_GAP_M = 0.0041
"""Plates this far apart are welded together: detailers leave a gap for the weld's root."""
THINNEST_PLATE_M, THICKEST_PLATE_M = 0.0029, 0.1
"""Thinner walls are folded sheet or extruded, and thicker ones are not steel."""
MISFIT_SHARE = 0.08
"""Welds, fillets and rounded corners change the area of the plain plates by at most this."""
STEEPEST_WEB_DEG, LEVEL_EDGE_DEG = 20.0, 0.5
"""A web may lean by the first, as in a hat beam. An edge within the second is the face of a flange."""
SAME_WEB_M, SHORTEST_FACE_M = 6e-4, 0.002
"""Webs that differ by less than the first are equal: exporters round to the millimetre. The second is no outstand."""


class _Layer(NamedTuple):
    """One plate of a flange."""

    left: float
    right: float
    low: float
    high: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def t(self) -> float:
        return self.high - self.low


def _spans(outline: Polygon, z: float) -> list[tuple[float, float]]:
    left, _, right, _ = outline.bounds
    parts = shapely.get_parts(shapely.line_merge(outline.intersection(LineString([(left - 1, z), (right + 1, z)]))))
    return sorted((part.bounds[0], part.bounds[2]) for part in parts if part.length > SHORTEST_FACE_M)


def _bands(outline: Polygon) -> list[tuple[float, float]]:
    """The stretches of depth between the level faces, from the bottom up."""
    levels = []
    for ring in shapely.get_rings(outline):
        points = shapely.get_coordinates(ring)
        run, rise = np.abs(np.diff(points, axis=0)).T
        level = (run > SHORTEST_FACE_M) & (rise < run * math.tan(math.radians(LEVEL_EDGE_DEG)))
        levels += points[:-1][level, 1].tolist()
    return [(low, high) for low, high in pairwise(sorted(levels)) if high - low > SAME_SIZE_M]


def _webs(outline: Polygon, low: float, high: float) -> list[SectionPlate]:
    """One upright web, or two equal ones round a hollow. They are measured clear of the fillets."""
    lower, upper = (_spans(outline, low + share * (high - low)) for share in (1 / 3, 2 / 3))
    if not len(lower) == len(upper) == len(outline.interiors) + 1 <= 2:
        return []
    webs, widths = [], [right - left for left, right in (*lower, *upper)]
    for first, second in zip(np.mean(lower, axis=1).tolist(), np.mean(upper, axis=1).tolist(), strict=True):
        lean = math.atan2(3 * abs(second - first), high - low)
        if math.degrees(lean) > (STEEPEST_WEB_DEG if outline.interiors else LEVEL_EDGE_DEG):
            return []
        t = round(min(widths) * math.cos(lean), 5)
        webs.append(SectionPlate("web", (2 * first - second, low), (2 * second - first, high), t, outstand=False))
    thin = THINNEST_PLATE_M < min(widths) < min(THICKEST_PLATE_M / 2, (high - low) / 4)
    return webs if thin and np.ptp(widths) < SAME_WEB_M else []


def _layers(outline: Polygon, bands: Sequence[tuple[float, float]], middle: float) -> list[_Layer]:
    """The plates of one flange, from the webs outwards. None, unless all are flat and cross the `middle`."""
    cuts = ((_spans(outline, (low + high) / 2), low, high) for low, high in bands)
    layers = [_Layer(*spans[0], low, high) for spans, low, high in cuts if len(spans) == 1]
    flat = all(each.left < middle < each.right and each.t < min(THICKEST_PLATE_M, each.width / 2) for each in layers)
    return layers if flat and len(layers) <= 2 else []


def _flange_plates(
    place: Literal["top", "bottom"], layers: Sequence[_Layer], webs: Sequence[float], tw: float, r: float
) -> Iterator[SectionPlate]:
    """Between the `webs`, given by their y, and beyond them. A cover plate is not taken to stiffen what it covers."""
    if len(webs) == 2:
        covered = layers[-1].width > layers[0].width
        t = max(layer.t for layer in layers) if covered else sum(layer.t for layer in layers)
        z = (min(layer.low for layer in layers) + max(layer.high for layer in layers)) / 2
        yield SectionPlate(place, (webs[0] + tw / 2, z), (webs[1] - tw / 2, z), round(t, 5), outstand=False)
    for layer in layers:
        z = (layer.low + layer.high) / 2
        for side, web, tip in ((-1, webs[0], layer.left), (1, webs[-1], layer.right)):
            root = web + side * (tw / 2 + r)
            if side * (tip - root) > SHORTEST_FACE_M:
                yield SectionPlate(place, (root, z), (tip, z), round(layer.t, 5), outstand=True)


def _plain(webs: Sequence[SectionPlate], layers: Sequence[_Layer]) -> shapely.Geometry:
    strips = [LineString([web.start, web.end]).buffer(web.t / 2, cap_style="flat") for web in webs]
    return shapely.union_all([*strips, *(shapely.box(a.left, a.low, a.right, a.high) for a in layers)])


def _is_standard(plates: Sequence[SectionPlate], top: Sequence[_Layer], bottom: Sequence[_Layer]) -> bool:
    """Whether it is an ordinary I, or a rectangular box with equal flanges."""
    webs = [plate for plate in plates if plate.place == "web"]
    if len(top) > 1 or len(bottom) > 1:
        return False
    if len(webs) == 1:
        offsets = (abs((a.left + a.right) / 2 - webs[0].start[0]) / a.width for a in (*top, *bottom))
        return max(offsets) < WEB_OFFSET_SHARE
    upright = all(abs(web.end[0] - web.start[0]) < SHORTEST_FACE_M for web in webs)
    return upright and abs(top[0].t - bottom[0].t) < SAME_WEB_M and not any(plate.outstand for plate in plates)


def _size(layers: Sequence[_Layer]) -> tuple[float, float]:
    """The width of a flange, and the thickness that gives it its area."""
    width = max(layer.width for layer in layers)
    return round(width, 5), round(sum(layer.width * layer.t for layer in layers) / width, 5)


def _name(s: Section) -> str:
    """A WQ beam's is its depth above the bottom plate, its web, its top plate and its bottom plate."""
    left, right = s.plates[0], s.plates[1]
    if s.shape == "box" and s.b2 > s.b and abs(left.end[0] - left.start[0]) < SHORTEST_FACE_M:
        top = next(plate for plate in s.plates if plate.place == "top")
        sizes = (round(s.h - s.tf2, 3),), (s.tw,), (top.t, right.end[0] - left.end[0] - s.tw), (s.tf2, s.b2)
        return "WQ" + "-".join(label("", *each) for each in sizes).upper()
    return label("box " if s.shape == "box" else "plated I", s.h, max(s.b, s.b2), s.tw)


def with_welds(outline: Polygon) -> Polygon:
    """With its weld gaps filled, if that closes a hollow. It is centred on its centroid."""
    if outline.interiors or outline.area < THINNEST_PLATE_M * outline.length / 2:
        return outline
    closed = outline.buffer(WELD_GAP_M / 2, join_style="mitre").buffer(-WELD_GAP_M / 2, join_style="mitre")
    if not isinstance(closed, Polygon) or len(closed.interiors) != 1:
        return outline
    return affinity.translate(closed, -closed.centroid.x, -closed.centroid.y)


def plated(outline: Polygon) -> Section | None:
    """The section, if the centred outline has one or two webs along z, and is no ordinary I or hollow section."""
    bands = _bands(outline)
    deepest = max(range(len(bands)), key=lambda index: bands[index][1] - bands[index][0], default=None)
    if deepest is None or not (webs := _webs(outline, *bands[deepest])):
        return None
    heads, feet, tw = [web.end[0] for web in webs], [web.start[0] for web in webs], webs[0].t
    top = _layers(outline, bands[deepest + 1 :], float(np.mean(heads)))
    bottom = _layers(outline, bands[:deepest][::-1], float(np.mean(feet)))
    plain = _plain(webs, [*top, *bottom])
    if not top or not bottom or outline.symmetric_difference(plain).area > MISFIT_SHARE * outline.area:
        return None
    excess = outline.area - shapely.area(plain)
    rolled = len(webs) == 1 and excess > LEAST_FILLET_SHARE * outline.area
    r = round(math.sqrt(excess / 4 / FILLET_AREA), 5) if rolled else 0.0
    plates = (*webs, *_flange_plates("top", top, heads, tw, r), *_flange_plates("bottom", bottom, feet, tw, r))
    sides = {(plate.place, plate.end[0] > plate.start[0]) for plate in plates if plate.outstand}
    if _is_standard(plates, top, bottom) or (len(webs) == 1 and len(sides) < 4):
        return None
    (b, tf), (b2, tf2), whole = _size(top), _size(bottom), from_outline(outline)
    section = replace(whole, shape="box" if len(webs) == 2 else "I", b=b, tw=tw, tf=tf, r=r, b2=b2, tf2=tf2)
    As_y, As_z = 5 / 6 * (b * tf + b2 * tf2), len(webs) * (whole.h - (tf + tf2) / 2) * tw
    section = replace(section, h=round(whole.h, 5), As_y=As_y, As_z=As_z, plates=plates)
    return replace(section, name=_name(section))
