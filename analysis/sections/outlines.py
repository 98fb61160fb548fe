"""The outlines of the standard shapes, oriented as `Section` describes."""

import math
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from shapely import Polygon

from analysis.model.arrays import Floats

Corner: TypeAlias = tuple[float, float, float]
"""y, z and the radius that rounds the corner."""

ARC_CHORDS, CIRCLE_CHORDS = 5, 40
"""Few will do: an arc's chords enclose its true area, and a circle's properties come from closed forms."""


def _arc(before: Floats, corner: Floats, after: Floats, radius: float) -> Floats:
    back, ahead = before - corner, after - corner
    lengths = np.hypot(*back), np.hypot(*ahead)
    back, ahead = back / lengths[0], ahead / lengths[1]
    half = math.acos(np.clip(back @ ahead, -1, 1)) / 2
    radius = min(radius, 0.999 * min(lengths) * math.tan(half))
    centre = corner + (back + ahead) * radius / math.sin(2 * half)
    first = corner + back * radius / math.tan(half) - centre
    step = (math.pi - 2 * half) / ARC_CHORDS
    turning = math.copysign(1, ahead[0] * back[1] - ahead[1] * back[0])
    angles = math.atan2(first[1], first[0]) + turning * step * np.arange(ARC_CHORDS + 1)
    # The inner points lie just outside the circle, so that the chords enclose the true area.
    inner = ARC_CHORDS - 2
    radii = np.full(ARC_CHORDS + 1, radius * (math.sqrt(1 + inner * ARC_CHORDS * step / math.sin(step)) - 1) / inner)
    radii[[0, -1]] = radius
    return np.asarray(centre + radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)]))


def _ring(corners: Sequence[Corner]) -> Floats:
    points = np.array(corners)[:, :2]
    around = zip(np.roll(points, 1, axis=0), points, np.roll(points, -1, axis=0), corners, strict=True)
    return np.vstack([_arc(before, at, after, r) if r > 0 else at for before, at, after, (_, _, r) in around])


def _flange(web: float, tip: float, face: float, t: float, r: float, toe: float, slope: float) -> list[Corner]:
    """From the web to the outer corner of an outstand, `t` thick at its middle, with its outer face at z = `face`."""
    rise = slope * (tip - web) / 2
    inwards = -math.copysign(1, face)
    return [(web, face + inwards * (t + rise), r), (tip, face + inwards * (t - rise), toe), (tip, face, 0)]


def _mirrored(half: list[Corner]) -> Polygon:
    return Polygon(_ring(half + [(-y, z, r) for y, z, r in reversed(half)]))


def i_outline(
    h: float, b: float, tw: float, tf: float, r: float, b2: float, tf2: float, toe: float, slope: float
) -> Polygon:
    bottom = _flange(tw / 2, b2 / 2, -h / 2, tf2, r, toe, slope)
    return _mirrored(bottom[::-1] + _flange(tw / 2, b / 2, h / 2, tf, r, toe, slope))


def tee_outline(h: float, b: float, tw: float, tf: float, r: float) -> Polygon:
    return _mirrored([(tw / 2, 0, 0), *_flange(tw / 2, b / 2, h, tf, r, 0, 0)])


def channel_outline(h: float, b: float, tw: float, tf: float, r: float, toe: float, slope: float) -> Polygon:
    bottom, top = (_flange(tw, b, face, tf, r, toe, slope) for face in (-h / 2, h / 2))
    return Polygon(_ring([(0, -h / 2, 0), *bottom[::-1], *top, (0, h / 2, 0)]))


def angle_outline(h: float, b: float, t: float, r: float, toe: float) -> Polygon:
    return Polygon(_ring([(0, 0, 0), (b, 0, 0), (b, t, toe), (t, t, r), (t, h, toe), (0, h, 0)]))


def box_ring(h: float, b: float, r: float) -> Floats:
    r = min(r, 0.499 * min(h, b))
    return _ring([(-b / 2, -h / 2, r), (b / 2, -h / 2, r), (b / 2, h / 2, r), (-b / 2, h / 2, r)])


def circle_ring(d: float) -> Floats:
    angles = np.linspace(0, 2 * math.pi, CIRCLE_CHORDS, endpoint=False)
    return np.column_stack([d / 2 * np.cos(angles), d / 2 * np.sin(angles)])
