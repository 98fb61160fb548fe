"""Effective sections of class 4, EN 1993-1-5 4.3 and 4.4, one section at a time."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.section import Section, SectionPlate
from verification.en1993.section import EffectiveSection
from verification.sheets import Term, found, given, let, maximum, minimum, sqrt
from verification.sheets.terms import ONE

Point: TypeAlias = tuple[float, float]
SUBSCRIPTS = {"flange": "f", "top_flange": "f_top", "bottom_flange": "f_bottom", "web": "w", "stem": "w"}
SUBSCRIPTS |= {f"{at}_outstand{n}": f"o{n}_{at}" for at in ("top", "bottom") for n in ("", "_2", "_3", "_4")}


def internal_buckling_factor(psi: Term) -> Term:
    """kσ, table 4.1."""
    if psi >= 0:
        return 8.2 / (1.05 + psi)
    return 7.81 - 6.29 * psi + 9.78 * psi**2 if psi > -1 else 5.98 * (1 - psi) ** 2


def outstand_buckling_factor(psi: Term, tip_governs: bool) -> Term:
    """kσ, table 4.2. `tip_governs` where the free edge is the more compressed."""
    if tip_governs:
        return 0.57 - 0.21 * psi + 0.07 * psi**2
    return 0.578 / (psi + 0.34) if psi >= 0 else 1.7 - 5 * maximum(psi, -1) + 17.1 * maximum(psi, -1) ** 2


def internal_reduction(lambda_p: Term, psi: Term) -> Term:
    """ρ, (4.2)."""
    stocky = lambda_p <= 0.5 + sqrt(0.085 - 0.055 * psi)
    return ONE.beside(lambda_p) if stocky else (lambda_p - 0.055 * (3 + psi)) / lambda_p**2


def outstand_reduction(lambda_p: Term) -> Term:
    """ρ, (4.3)."""
    return ONE.beside(lambda_p) if lambda_p <= 0.748 else minimum(1, (lambda_p - 0.188) / lambda_p**2)


def reduction(
    slenderness: Term, psi: Term, epsilon: Term, *, outstand: bool, subscript: str, tip_governs: bool = True
) -> Term:
    """ρ of a flat part with this c/t and stress ratio, 4.4(2). The tables end at ψ = -3."""
    psi, table, equation = psi if psi > -3 else maximum(psi, -3), *(("4.2", "4.3") if outstand else ("4.1", "4.2"))
    factor = outstand_buckling_factor(psi, tip_governs) if outstand else internal_buckling_factor(psi)
    k_sigma = let(f"k_sigma_{subscript}", factor, f"EN 1993-1-5 table {table}")
    lambda_p = let(f"lambda_bar_p_{subscript}", slenderness / (28.4 * epsilon * sqrt(k_sigma)), "EN 1993-1-5 4.4(2)")
    rho = outstand_reduction(lambda_p) if outstand else internal_reduction(lambda_p, psi)
    return let(f"rho_{subscript}", rho, f"EN 1993-1-5 ({equation})")


def tube_reduction(*, d: Term, t: Term, f_y: Term, E: Term) -> Term:
    """χ of a thin tube in meridional compression, with the least Cx of a long one, 0.6, and Q = 25 of class B."""
    r, clause = let("r_mid_mm", (d - t) / 2), "EN 1993-1-6 8.5.2, D.1.2"
    lambda_x = let("lambda_bar_x", sqrt(f_y / (0.605 * E * 0.6 * t / r)), clause)
    alpha_x = let("alpha_x", 0.62 / (1 + 1.91 * (sqrt(r / t) / 25) ** 1.44), clause)
    lambda_p = let("lambda_bar_p", sqrt(alpha_x / 0.4), clause)
    plastic = minimum(1, 1 - 0.6 * (lambda_x - 0.2) / (lambda_p - 0.2))
    return let("chi_x", alpha_x / lambda_x**2 if lambda_x >= lambda_p else plastic, clause)


@dataclass(frozen=True, eq=False)
class FlatPart:
    """A flat part of a section between two points (y, z), `c` wide. An outstand's free edge is at `end`."""

    name: str
    start: Point
    end: Point
    outstand: bool
    c: Term
    t: Term
    slenderness: Term


class FlatParts(NamedTuple):
    """A tee's stem counts as its bottom flange."""

    top: list[FlatPart]
    webs: list[FlatPart]
    bottom: list[FlatPart]


class IneffectiveStrip(NamedTuple):
    """What a part with the reduction factor `rho` loses, between two shares of the way from its start to its end."""

    part: FlatPart
    rho: Term
    near: float
    far: float


def _flat(name: str, start: Point, end: Point, thickness: float, *, outstand: bool) -> FlatPart:
    c = found(f"c_{SUBSCRIPTS[name]}_mm", math.dist(start, end), "from the flat width in the outline", "table 5.2")
    t = given(f"t_{SUBSCRIPTS[name]}_mm", thickness)
    return FlatPart(name, start, end, outstand, c, t, let(f"{name}_slenderness", c / t, "table 5.2"))


def _listed_parts(plates: Sequence[SectionPlate], r: float) -> FlatParts:
    """Outstands of one flange that differ in size are numbered."""
    parts: dict[str, list[FlatPart]] = {"top": [], "web": [], "bottom": []}
    sizes: dict[str, dict[tuple[float, float], int]] = {"top": {}, "bottom": {}}
    for place, start, end, t, outstand in plates:
        name = "web" if place == "web" else f"{place}_flange"
        if outstand:
            number = sizes[place].setdefault((round(math.dist(start, end), 4), t), len(sizes[place]) + 1)
            name = f"{place}_outstand" + (f"_{number}" if number > 1 else "")
        elif place == "web":
            start, end = (start[0], start[1] + r), (end[0], end[1] - r)
        parts[place].append(_flat(name, start, end, t, outstand=outstand))
    return FlatParts(*parts.values())


def flat_parts(section: Section) -> FlatParts:
    """Of an I, a channel, a tee or a box, with the widths of EN 1993-1-1 table 5.2."""
    if section.plates:
        return _listed_parts(section.plates, section.r)
    left, bottom, right, top = section.outline.bounds
    b, tw, tf, r, b2, tf2 = section.b, section.tw, section.tf, section.r, section.b2, section.tf2
    equal = section.shape == "tee" or (b, tf) == (b2, tf2)
    names = ("flange", "flange") if equal else ("top_flange", "bottom_flange")
    upper, lower = zip(names, (top - tf / 2, bottom + tf2 / 2), strict=True)

    def outstands(name: str, z: float, width: float, t: float) -> list[FlatPart]:
        root = min(tw / 2 + r, 0.49 * width)
        return [_flat(name, (side * root, z), (side * width / 2, z), t, outstand=True) for side in (-1, 1)]

    def flanges(start: float, end: float, *, outstand: bool) -> list[list[FlatPart]]:
        return [[_flat(name, (start, z), (end, z), tf, outstand=outstand)] for name, z in (upper, lower)]

    def web(y: float, corner: float) -> FlatPart:
        return _flat("web", (y, bottom + tf2 + corner), (y, top - tf - corner), tw, outstand=False)

    if section.shape == "I":
        return FlatParts(outstands(*upper, b, tf), [web(0, r)], outstands(*lower, b2, tf2))
    if section.shape == "tee":
        stem = _flat("stem", (0, top - tf - r), (0, bottom), tw, outstand=True)
        return FlatParts(outstands(*upper, b, tf), [], [stem])
    if section.shape == "channel":
        first, second = flanges(min(left + tw + r, right - tf), right, outstand=True)
        return FlatParts(first, [web(left + tw / 2, r)], second)
    corner = 0.0 if section.fabrication == "welded" else tw / 2
    first, second = flanges(left + tw + corner, right - tw - corner, outstand=False)
    return FlatParts(first, [web(y, corner) for y in (left + tw / 2, right - tw / 2)], second)


def ineffective_strip(part: FlatPart, at_start: float, at_end: float, epsilon: Term, action: str) -> IneffectiveStrip:
    """Under these edge stresses, compression positive; tables 4.1 and 4.2. The `action` names the symbols."""
    subscript, end_governs = f"{SUBSCRIPTS[part.name]}_{action}", at_end >= at_start
    ratio = min(at_start, at_end) / max(at_start, at_end)
    psi = ONE if ratio == 1 else found(f"psi_{subscript}", ratio, "from the elastic stresses", "EN 1993-1-5 4.4(3)")
    c_t, outstand = part.slenderness, part.outstand
    rho = reduction(c_t, psi, epsilon, outstand=outstand, subscript=subscript, tip_governs=end_governs)
    compressed = 1 / (1 - min(ratio, 0))
    lost = compressed * (1 - float(rho))
    if part.outstand:
        outer = 1.0 if end_governs else compressed
        return IneffectiveStrip(part, rho, outer - lost, outer)
    b_e1 = float(rho) * compressed * (2 / (5 - ratio) if ratio >= 0 else 0.4)
    near = 1 - b_e1 - lost if end_governs else b_e1
    return IneffectiveStrip(part, rho, near, near + lost)


def _strips(
    parts: Sequence[FlatPart], stress: Callable[[Point], float], epsilon: Term, action: str
) -> list[IneffectiveStrip]:
    compressed = (part for part in parts if max(stress(part.start), stress(part.end)) > 0)
    strips = (ineffective_strip(part, stress(part.start), stress(part.end), epsilon, action) for part in compressed)
    return [strip for strip in strips if strip.far > strip.near]


def _without(section: Section, strips: Sequence[IneffectiveStrip]) -> tuple[Floats, Floats]:
    """The centroid (y, z) of what is left, and its second moments (Iz, Iy) about that."""
    area, first, second = section.A, np.zeros(2), np.array([section.Iz, section.Iy])
    for part, _, near, far in strips:
        lost, along = (far - near) * float(part.c) * float(part.t), np.subtract(part.end, part.start)
        middle = part.start + (near + far) / 2 * along
        area -= lost
        first -= lost * middle
        second -= lost * (middle**2 + ((far - near) * along) ** 2 / 12)
    return first / area, second - first**2 / area


def _effective_modulus(section: Section, parts: Sequence[FlatPart], epsilon: Term, axis: str, side: float) -> Term:
    """Weff about "y" or "z" to the farther fibre, 4.3(4), where the positive or the negative `side` is compressed.

    By 4.4(3) the stresses in the webs are those of the section with its flanges already reduced.
    """
    across, gross = (1, section.Wel_y) if axis == "y" else (0, section.Wel_z)
    flanges = [part for part in parts if part.start[across] == part.end[across]]
    strips = _strips(flanges, lambda point: side * point[across], epsilon, f"M{axis}")
    neutral, webs = float(_without(section, strips)[0][across]), [part for part in parts if part not in flanges]
    strips += _strips(webs, lambda point: side * (point[across] - neutral), epsilon, f"M{axis}")
    centroid, inertia = _without(section, strips)
    modulus = float(inertia[across] / max(abs(edge - centroid[across]) for edge in section.outline.bounds[across::2]))
    factors = {strip.part.name: strip.rho for strip in strips}.values()
    reduced = "from the effective widths, with ρ = " + " and ".join("{}" for _ in factors)
    method = reduced if factors else "from the gross section, as every part is effective"
    return found(f"W_eff_{axis}_cm3", min(modulus, gross), method, "EN 1993-1-5 4.3(4)", *factors)


def effective_section(section: Section, flats: FlatParts, *, A: Term, epsilon: Term) -> EffectiveSection:
    """Aeff is that of uniform compression, 4.3(3), and each Weff that of its moment alone."""
    parts = [*flats.top, *flats.webs, *flats.bottom]
    strips = _strips(parts, lambda _: 1.0, epsilon, "N")
    counts, remaining = Counter(strip.part.name for strip in strips), A
    for part, rho, _, _ in {strip.part.name: strip for strip in strips}.values():
        remaining -= counts[part.name] * (1 - rho) * part.c * part.t
    A_eff = let("A_eff_mm2", remaining, "EN 1993-1-5 4.3(3)")
    along_y, along_z = np.abs(_without(section, strips)[0])
    shift = "from the shift of the centroid to that of Aeff"
    return EffectiveSection(
        A_eff=A_eff,
        e_N_y=found("e_N_y_mm", along_z, shift, "6.2.2.5(4)"),
        e_N_z=found("e_N_z_mm", along_y, shift, "6.2.2.5(4)"),
        W_sagging=_effective_modulus(section, parts, epsilon, "y", 1),
        W_hogging=_effective_modulus(section, parts, epsilon, "y", -1),
        W_z=min((_effective_modulus(section, parts, epsilon, "z", side) for side in (1, -1)), key=float),
        rho_f=min((strip.rho for strip in strips if strip.part not in flats.webs), key=float, default=ONE),
    )
