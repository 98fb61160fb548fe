"""Sections from their dimensions. Equal arguments give the same object."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple, TypedDict, Unpack

from shapely import Polygon, affinity

from analysis.model.notes import Source
from analysis.model.section import Fabrication, Section, Shape
from analysis.sections import outlines
from analysis.sections.properties import moments, plastic_modulus
from analysis.sections.torsion import Torsion, tabulated_torsion_constant, three_plates, warping

REMEMBERED = 8192
"""Sections of each shape that are cached. For memory."""
ROUND_OFF_SHARE = 1e-4
"""A smaller Iyz or offset of the shear centre, against the section's size, is mesh error in a symmetric section."""
TABLE_EXCESS_RATIO = 1.025
"""It of a rolled I is the tables' own, so that a hand check agrees, but at most this many times the exact value."""
SAME_RADIUS_SHARE = 0.02
"""A drawn corner radius this near to the standard's is that radius, rounded by the exporter."""
SOLID_FILL_SHARE = 0.6
"""An outline that fills more of its box has the shear area of a rectangle, and others that of an I. Judgement."""


class Plates(NamedTuple):
    """The dimensions that a `Section` keeps."""

    h: float
    b: float
    tw: float
    tf: float
    r: float
    b2: float
    tf2: float


class Tags(TypedDict, total=False):
    """What the dimensions do not tell. By default a section is named by them, and made as its shape usually is."""

    name: str
    fabrication: Fabrication
    source: Source


def label(prefix: str, *dimensions: float) -> str:
    return prefix + "x".join(f"{round(dimension * 1000, 1):g}" for dimension in dimensions)


def _section(
    usual: tuple[str, Shape, Fabrication],
    tags: Tags,
    outline: Polygon,
    plates: Plates,
    shear_areas: tuple[float, float],
    torsion: Callable[[Polygon], Torsion] = warping,
) -> Section:
    centre = outline.centroid
    outline = affinity.translate(outline, -centre.x, -centre.y)
    left, bottom, right, top = outline.bounds
    second, twist = moments(outline), torsion(outline)

    def unless_noise(value: float, scale: float) -> float:
        return value if abs(value) > ROUND_OFF_SHARE * scale else 0.0

    zs = unless_noise(twist.zs, plates.h)
    name, shape, fabrication = usual
    identity = tags.get("name") or name, shape, tags.get("fabrication") or fabrication, tags.get("source", "geometry")
    return Section(
        *identity,
        outline,
        *plates,
        A=outline.area,
        Iy=second.Iy,
        Iz=second.Iz,
        Iyz=unless_noise(second.Iyz, math.sqrt(second.Iy * second.Iz)),
        It=twist.It,
        Iw=twist.Iw,
        Wel_y=second.Iy / max(top, -bottom),
        Wel_z=second.Iz / max(right, -left),
        Wpl_y=plastic_modulus(outline, 1),
        Wpl_z=plastic_modulus(outline, 0),
        As_y=shear_areas[0],
        As_z=shear_areas[1],
        ys=unless_noise(twist.ys, plates.h),
        zs=zs,
        zj=unless_noise(zs - second.wagner / (2 * second.Iy), plates.h),
    )


@lru_cache(REMEMBERED)
def i_section(
    h: float,
    b: float,
    tw: float,
    tf: float,
    r: float = 0.0,
    *,
    b2: float | None = None,
    tf2: float | None = None,
    toe: float = 0.0,
    slope: float = 0.0,
    **tags: Unpack[Tags],
) -> Section:
    """Rolled if it has a root radius, else welded. With a `slope`, `tf` holds at the middle of the outstand."""
    b2, tf2 = b2 or b, tf2 or tf
    symmetric = (b, tf) == (b2, tf2)

    def torsion(outline: Polygon) -> Torsion:
        if not r:
            return three_plates(h, b, tw, tf, b2, tf2, outline.bounds[3])
        exact = warping(outline)
        if slope or not symmetric:
            return exact
        tabulated = tabulated_torsion_constant(h, b, tw, tf, r)
        return Torsion(min(max(tabulated, exact.It), TABLE_EXCESS_RATIO * exact.It), exact.Iw)

    name = label("I", h, b, tw, tf) + ("" if symmetric else label("/", b2, tf2))
    outline, plates = outlines.i_outline(h, b, tw, tf, r, b2, tf2, toe, slope), Plates(h, b, tw, tf, r, b2, tf2)
    shear_areas = 5 / 6 * (b * tf + b2 * tf2), (h - (tf + tf2) / 2) * tw
    return _section((name, "I", "rolled" if r else "welded"), tags, outline, plates, shear_areas, torsion)


@lru_cache(REMEMBERED)
def channel(
    h: float,
    b: float,
    tw: float,
    tf: float,
    r: float = 0.0,
    *,
    toe: float = 0.0,
    slope: float = 0.0,
    **tags: Unpack[Tags],
) -> Section:
    outline, plates = outlines.channel_outline(h, b, tw, tf, r, toe, slope), Plates(h, b, tw, tf, r, b, tf)
    shear_areas = 4 / 3 * b * tf, (h - tf) * tw
    return _section((label("U", h, b, tw, tf), "channel", "rolled"), tags, outline, plates, shear_areas)


@lru_cache(REMEMBERED)
def angle(h: float, b: float, t: float, r: float = 0.0, *, toe: float = 0.0, **tags: Unpack[Tags]) -> Section:
    """The leg along z is `h` long; it may be the shorter one."""
    outline, plates = outlines.angle_outline(h, b, t, r, toe), Plates(h, b, t, t, r, b, t)
    shear_areas = 5 / 6 * b * t, 5 / 6 * h * t
    return _section((label("L", max(h, b), min(h, b), t), "angle", "rolled"), tags, outline, plates, shear_areas)


@lru_cache(REMEMBERED)
def tee(h: float, b: float, tw: float, tf: float, r: float = 0.0, **tags: Unpack[Tags]) -> Section:
    outline, plates = outlines.tee_outline(h, b, tw, tf, r), Plates(h, b, tw, tf, r, b, tf)
    name, shear_areas = label("T", h, b, tw, tf), (5 / 6 * b * tf, 5 / 6 * h * tw)
    return _section((name, "tee", "rolled" if r else "welded"), tags, outline, plates, shear_areas)


def _corner_radii(t: float, r: float | None, fabrication: Fabrication) -> tuple[float, float]:
    """Outer and inner; where not given, those of EN 10210-2 and EN 10219-2, with 0.01 mm for round-off in t."""
    if fabrication == "hot-finished" and (r is None or math.isclose(r, 1.5 * t, rel_tol=SAME_RADIUS_SHARE)):
        return 1.5 * t, t
    if r is None:
        r = 0.0 if fabrication == "welded" else t * (2 if t <= 0.00601 else 2.5 if t <= 0.01001 else 3)
    return r, max(r - t, 0.0)


@lru_cache(REMEMBERED)
def rhs(
    h: float, b: float, t: float, r: float | None = None, *, tf: float | None = None, **tags: Unpack[Tags]
) -> Section:
    """`tf` is for a welded box whose flanges differ from its webs."""
    tf = tf or t
    fabrication = tags.get("fabrication", "cold-formed")
    outer, inner = _corner_radii(t, r, fabrication)
    outline = Polygon(outlines.box_ring(h, b, outer), [outlines.box_ring(h - 2 * tf, b - 2 * t, inner)])
    name, plates = label("SHS" if h == b else "RHS", h, b, t), Plates(h, b, t, tf, outer, b, tf)
    return _section((name, "rhs", fabrication), tags, outline, plates, (2 * (b - t) * tf, 2 * (h - tf) * t))


def _circular(usual: tuple[str, Shape, Fabrication], tags: Tags, d: float, bore: float) -> Section:
    area, second = math.pi / 4 * (d**2 - bore**2), math.pi / 64 * (d**4 - bore**4)
    t = (d - bore) / 2 if bore else d
    shear = area * (0.5 if bore else 0.9)
    outline = Polygon(outlines.circle_ring(d), [outlines.circle_ring(bore)] if bore else [])
    plates = Plates(d, d, t, t, d / 2, d, t)
    drawn = _section(usual, tags, outline, plates, (shear, shear), lambda _: Torsion(2 * second, 0))
    elastic, plastic = 2 * second / d, (d**3 - bore**3) / 6
    return replace(drawn, A=area, Iy=second, Iz=second, Wel_y=elastic, Wel_z=elastic, Wpl_y=plastic, Wpl_z=plastic)


@lru_cache(REMEMBERED)
def chs(d: float, t: float, **tags: Unpack[Tags]) -> Section:
    return _circular((label("CHS", d, t), "chs", "cold-formed"), tags, d, d - 2 * t)


@lru_cache(REMEMBERED)
def round_bar(d: float, **tags: Unpack[Tags]) -> Section:
    return _circular((label("D", d), "round", "rolled"), tags, d, 0.0)


@lru_cache(REMEMBERED)
def rectangle(h: float, b: float, **tags: Unpack[Tags]) -> Section:
    outline, plates = Polygon(outlines.box_ring(h, b, 0)), Plates(h, b, min(h, b), min(h, b), 0, b, min(h, b))
    return _section((label("", h, b), "rectangle", "rolled"), tags, outline, plates, (5 / 6 * h * b, 5 / 6 * h * b))


@lru_cache(REMEMBERED)
def from_outline(outline: Polygon, *, shape: Shape = "other", **tags: Unpack[Tags]) -> Section:
    """Any outline, as it lies. `tw` and `tf` are its mean thickness."""
    left, bottom, right, top = outline.bounds
    h, b = top - bottom, right - left
    half = outline.length / 2
    t = (half - math.sqrt(max(half**2 - 4 * outline.area, 0))) / 2 if not outline.interiors else outline.area / half
    prefix = {"zed": "Z", "lipped-channel": "C", "sigma": "Sigma", "hat": "Hat"}.get(shape)
    name = label(prefix, h, b, t) if prefix else label("outline ", h, b)
    shear = outline.area * (5 / 6 if outline.area > SOLID_FILL_SHARE * h * b else 0.4)
    return _section((name, shape, "welded"), tags, outline, Plates(h, b, t, t, 0, b, t), (shear, shear))


def rebuilt(shape: Shape, plates: Plates, fabrication: Fabrication) -> Section | None:
    """The section of a standard shape with these dimensions; None for any other shape."""
    h, b, tw, tf, r, b2, tf2 = plates
    builders: dict[Shape, Callable[..., Section]] = {
        "I": partial(i_section, h, b, tw, tf, r, b2=b2, tf2=tf2),
        "channel": partial(channel, h, b, tw, tf, r),
        "angle": partial(angle, h, b, tw, r),
        "tee": partial(tee, h, b, tw, tf, r),
        "rhs": partial(rhs, h, b, tw, r, tf=tf),
        "chs": partial(chs, h, tw),
        "round": partial(round_bar, h),
        "rectangle": partial(rectangle, h, b),
    }
    return builders[shape](fabrication=fabrication) if shape in builders else None
