"""Equal sections side by side in one member, such as two channels or angles back to back."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from shapely import Polygon, affinity

from analysis.frame.geometry import sin_deg
from analysis.model.section import Batten, Chords, Section
from analysis.sections.free_bending import free_inertias, free_moduli
from analysis.sections.properties import moments, plastic_modulus
from analysis.sections.recognition import SQUARE_DEG, recognise
from analysis.sections.shapes import REMEMBERED, ROUND_OFF_SHARE, from_outline

CHORD_SHAPES = ("channel", "angle", "lipped-channel", "sigma", "I", "rhs", "chs")
"""Two tees or two flats are rather what a hole leaves of one section."""
SAME_AREA_SHARE = 0.01
"""Chords whose areas differ by less are equal, but for the exporter's rounding."""
LONGEST_PANEL_SHARE = 0.4
"""Of the length. EN 1993-1-1 6.4.1(3) asks for three equal panels; by judgement, they may be this uneven."""
E_OVER_G = 2.6
"""Of steel, with ν = 0.3."""


def _turned(outline: Polygon, turn: float) -> Polygon:
    return affinity.rotate(outline, turn, origin=(0, 0), use_radians=True)


def _centred(outline: Polygon) -> Polygon:
    return affinity.translate(outline, -outline.centroid.x, -outline.centroid.y)


def recognise_chords(parts: Sequence[Polygon], whole: Polygon, names: Sequence[str]) -> tuple[Section, float] | None:
    """As `recognise`, with nothing between the `parts`. The outline is the `whole`, in which hairlines tie them."""
    if len(parts) < 2 or parts[-1].area < (1 - SAME_AREA_SHARE) * parts[0].area:
        return None
    found = [recognise(part, names) for part in parts]
    chord, turn = found[0]
    if chord.shape not in CHORD_SHAPES or chord.plates or any(other.shape != chord.shape for other, _ in found):
        return None
    if chord.shape in ("angle", "chs") and len(parts) == 2:
        y, z = np.diff(shapely.get_coordinates(shapely.centroid(parts)), axis=0)[0]
        turn = math.atan2(z, y)
    elif chord.shape != "angle" and any(abs(math.sin(other - turn)) > sin_deg(SQUARE_DEG) for _, other in found):
        return None
    turn, centre = round((turn + math.pi / 2) % math.pi - math.pi / 2, 9), whole.centroid
    outline, *placed = (_turned(affinity.translate(each, -centre.x, -centre.y), -turn) for each in (whole, *parts))
    return _singly(outline, Chords(chord, tuple(placed))), turn


def lying_chord(chords: Chords) -> Section:
    """One chord in the member's axes, in which an angle may lie any way round."""
    return from_outline(_centred(chords.outlines[0])) if chords.section.shape == "angle" else chords.section


@lru_cache(REMEMBERED)
def _singly(outline: Polygon, chords: Chords) -> Section:
    """Each chord bends and buckles about its own axes."""
    chord, count, (left, bottom, right, top) = chords.section, len(chords.outlines), outline.bounds
    one = lying_chord(chords)
    (Iy, Iz), moduli = free_inertias(one), free_moduli(one)
    summed = dict(zip(("Wel_y", "Wel_z", "Wpl_y", "Wpl_z"), moduli, strict=True)) | {"Iy": Iy, "Iz": Iz}
    summed |= {name: getattr(chord, name) for name in ("A", "It", "Iw", "As_y", "As_z")}
    sums: dict[str, Any] = {name: count * value for name, value in summed.items()}
    return replace(
        chord,
        name=f"{count}×{chord.name}",
        shape="paired-angles" if chord.shape == "angle" else "pair",
        outline=outline,
        h=top - bottom,
        b=right - left,
        b2=right - left,
        Iyz=0.0,
        ys=0.0,
        zs=one.zs,
        zj=one.zj,
        chords=chords,
        **sums,
    )


def shear_stiffness(chords: Chords) -> float:
    """Sv of (6.73), over E."""
    a, I_ch = chords.spacing or math.inf, chord_inertia(chords)
    in_battens = 0.0
    if batten := chords.batten:
        in_battens = 2 * I_ch * chords.distance / (batten.planes * batten.t * batten.depth**3 / 12 * a)
    return min(24 / (1 + in_battens), 2 * math.pi**2) * I_ch / a**2


def chord_inertia(chords: Chords) -> float:
    """Ich, for bending in the plane of the battens."""
    return moments(_centred(chords.outlines[0])).Iz


def can_be_battened(section: Section) -> bool:
    """Whether it has two chords, one beside the other along y."""
    if section.chords is None or len(section.chords.outlines) != 2:
        return False
    first, second = (outline.centroid for outline in section.chords.outlines)
    return bool(abs(first.y - second.y) < sin_deg(SQUARE_DEG) * abs(first.x - second.x))


def battened(section: Section, length: float, spacing: float, batten: Batten | None = None) -> Section:
    """With battens or packs at this `spacing`, if they are enough to make a member of this `length` act as one."""
    if section.chords is None or not can_be_battened(section):
        return section
    apart = Chords(section.chords.section, section.chords.outlines)
    if spacing > LONGEST_PANEL_SHARE * length:
        return _singly(section.outline, apart)
    return _as_one(section.outline, apart._replace(spacing=round(spacing, 3), batten=batten))


def is_packed(chords: Chords) -> bool:
    """Whether what ties the chords fills the gap between them, which is then narrower than half a chord."""
    gap = chords.outlines[0].distance(chords.outlines[1])
    return chords.batten is None and bool(gap < chords.section.b / 2)


def _as_a_tube(chords: Chords) -> float:
    """Bredt's It of two webs and two battened faces.

    A face has half of Sv. Half of that is counted, since a flange alone is less stiff than half a chord.
    """
    chord, h_0 = chords.section, chords.distance
    if chord.shape == "angle" or is_packed(chords) or (chords.batten and chords.batten.planes < 2):
        return 0.0
    t_face, h = E_OVER_G * shear_stiffness(chords) / (4 * h_0), chord.h - chord.tf
    return 2 * (h * h_0) ** 2 / (h / chord.tw + h_0 / t_face)


@lru_cache(REMEMBERED)
def _as_one(outline: Polygon, chords: Chords) -> Section:
    """The chords' bending about y resists warping. Their shear centres are taken to lie towards each other."""
    singly, second = _singly(outline, Chords(chords.section, chords.outlines)), moments(outline)
    left, bottom, right, top = outline.bounds
    symmetric = abs(second.wagner) < ROUND_OFF_SHARE * second.Iy * singly.h
    zs, lever = 0.0 if symmetric else singly.zs, max(chords.distance / 2 - abs(chords.section.ys), 0.0)
    Iy, Iz = second.Iy - second.Iyz**2 / second.Iz, second.Iz - second.Iyz**2 / second.Iy
    return replace(
        singly,
        Iy=Iy,
        Iz=Iz,
        It=singly.It + _as_a_tube(chords),
        Iw=singly.Iw + Iy * lever**2 * (chords.section.shape != "angle"),
        Wel_y=Iy / max(top, -bottom),
        Wel_z=Iz / max(right, -left),
        Wpl_y=plastic_modulus(outline, 1),
        Wpl_z=plastic_modulus(outline, 0),
        As_y=min(singly.As_y, E_OVER_G * shear_stiffness(chords)),
        zs=zs,
        zj=0.0 if symmetric else zs - second.wagner / (2 * second.Iy),
        chords=chords,
    )
