"""What the checks need to know of a section and its steel, as columns of numbers."""

import math
from collections.abc import Sequence
from enum import IntEnum
from functools import cached_property, lru_cache
from typing import Any, Self

import numpy as np
import shapely

from analysis.materials import yield_strength
from analysis.model.arrays import Floats, Ints
from analysis.model.material import Material
from analysis.model.section import Section
from verification.en1993 import effective
from verification.en1993.annex import SteelAnnex
from verification.en1993.curves import IMPERFECTION, S460, flexural_curves, general_lateral_curve, lateral_curve
from verification.en1993.principal import principal

PLATED = ("I", "channel", "tee", "rhs")
OUTSTAND_LIMITS, INTERNAL_LIMITS, TUBE_LIMITS = (9, 10, 14), (33, 38, 42), (50, 70, 90)
"""The greatest c/t of classes 1, 2 and 3 in uniform compression, over ε or, for a tube, ε²; table 5.2."""
THIN = 0.003
STOCKY_WEB = 72
"""Up to this hw/tw, times ε/η, a web does not buckle in shear; 6.2.6(6)."""


class PlasticRule(IntEnum):
    """The plastic interaction of N and M that a section follows, 6.2.9.1."""

    LINEAR = 0
    I_SECTION = 1
    BOX = 2
    ROUND = 3
    RECTANGLE = 4


class Properties:
    """One entry for each section, about its principal axes. Indexing picks entries, which are gathered on first use.

    `top_class` and `bottom_class` hold where that flange is compressed. `web_share` of the area, and `web_share_y` and
    `web_share_z` of the plastic moduli, lie in the webs. `web_alpha_*` is the compressed share of the web in plastic
    bending, and `flange_share` what is effective of a compressed flange.
    A name that ends in `top` or `bottom` holds where that side is the compressed one.
    """

    fy: Floats
    epsilon: Floats
    E: Floats
    rule: Floats
    open: Floats
    turn: Floats
    A: Floats
    Iy: Floats
    Iz: Floats
    It: Floats
    Wel_y: Floats
    Wel_z: Floats
    Wpl_y: Floats
    Wpl_z: Floats
    Wt: Floats
    Av_y: Floats
    Av_z: Floats
    A_eff: Floats
    shift_y: Floats
    shift_z: Floats
    Weff_top: Floats
    Weff_bottom: Floats
    Weff_z: Floats
    top: Floats
    bottom: Floats
    top_class: Floats
    bottom_class: Floats
    web_ratio: Floats
    web_area: Floats
    web_y: Floats
    web_top: Floats
    web_bottom: Floats
    web_alpha_top: Floats
    web_alpha_bottom: Floats
    web_share: Floats
    web_share_y: Floats
    web_share_z: Floats
    a_web: Floats
    a_flange: Floats
    flange_share: Floats
    webs: Floats
    hw: Floats
    tw: Floats
    eta: Floats
    slender_web: Floats
    b_top: Floats
    tf_top: Floats
    b_bottom: Floats
    tf_bottom: Floats
    alpha_y: Floats
    alpha_z: Floats
    alpha_lt: Floats
    alpha_lt_general: Floats
    lt_plateau: Floats
    lt_beta: Floats
    lt_special: Floats

    def __init__(self, columns: dict[str, Floats], rows: Ints) -> None:
        self._columns, self.rows = columns, rows

    @classmethod
    def of(cls, sections: Sequence[tuple[Section, Material]], annex: SteelAnnex) -> Self:
        distinct = {pair: row for row, pair in enumerate(dict.fromkeys(sections))}
        rows = [_row(section, material) | _by_annex(section, material, annex) for section, material in distinct]
        columns = {name: np.array([row[name] for row in rows], float) for name in cls.__annotations__}
        return cls(columns, np.array([distinct[pair] for pair in sections], np.intp))

    def __getitem__(self, index: Any) -> Self:
        return type(self)(self._columns, self.rows[index])

    def __getattr__(self, name: str) -> Floats:
        if name not in type(self).__annotations__:
            raise AttributeError(name)
        column: Floats = self._columns[name][self.rows]
        setattr(self, name, column)
        return column

    @cached_property
    def least_modulus_y(self) -> Floats:
        """The least that any class leaves of Wy."""
        return np.minimum(self.Weff_top, self.Weff_bottom)


def is_thin_walled(section: Section) -> bool:
    """Whether it is an open cold-formed section, which stays elastic."""
    return section.shape in ("zed", "lipped-channel") or (section.shape == "channel" and section.tw < THIN)


def _class_of(ratio: float, limits: Sequence[float]) -> int:
    return 1 + sum(ratio > limit for limit in limits)


def _thickest(section: Section) -> float:
    if section.shape == "other":
        return 2 * float(shapely.maximum_inscribed_circle(section.outline, section.tw / 20).length)
    return max(section.tw, section.tf, section.tf2)


def _torsion_modulus(s: Section) -> float:
    """The torque that gives a unit of St Venant shear stress."""
    if s.shape == "rhs":
        return 2 * (s.h - s.tf) * (s.b - s.tw) * min(s.tw, s.tf)
    if s.shape in ("chs", "round"):
        return 2 * s.It / s.h
    if s.shape == "rectangle":
        return s.A * s.tw / (3 + 1.8 * s.tw / max(s.h, s.b))
    if s.outline.interiors:
        return min(s.It / s.tw, s.tw * sum(shapely.Polygon(ring).area for ring in s.outline.interiors))
    return s.It / _thickest(s)


def _shear_areas(s: Section) -> tuple[float, float]:
    """Along y and z, 6.2.6(3), without the η that a welded web may add."""
    flanges = s.b * s.tf + s.b2 * s.tf2
    if s.shape == "rhs" and s.fabrication != "welded":
        return s.A * s.b / (s.b + s.h), s.A * s.h / (s.b + s.h)
    areas = {
        "I": (flanges, s.A - flanges + (s.tw + 2 * s.r) * s.tf * (s.fabrication == "rolled")),
        "channel": (flanges, s.A - flanges + (s.tw + s.r) * s.tf),
        "tee": (s.b * s.tf, s.A - s.b * s.tf + (s.tw + 2 * s.r) * s.tf / 2),
        "rhs": (flanges, s.A - flanges),
        "angle": (s.b * s.tw, s.h * s.tw),
        "chs": (2 * s.A / math.pi,) * 2,
        "round": (s.A, s.A),
        "rectangle": (s.A, s.A),
    }
    return areas.get(s.shape, (s.A / 4, s.A / 4))


def _rule(s: Section) -> PlasticRule:
    rules = {
        "rhs": PlasticRule.BOX,
        "chs": PlasticRule.ROUND,
        "round": PlasticRule.ROUND,
        "rectangle": PlasticRule.RECTANGLE,
    }
    return PlasticRule.I_SECTION if s.shape == "I" and not s.zs else rules.get(s.shape, PlasticRule.LINEAR)


def _whole(s: Section, fy: float, modulus: float) -> tuple[int, float]:
    """The class of a section that is judged as a whole, and the share of fy that local buckling leaves it."""
    eps = effective.epsilon(fy)
    if s.shape in ("rectangle", "round"):
        return 1, 1.0
    if s.shape == "chs":
        found = _class_of(s.h / s.tw / eps**2, TUBE_LIMITS)
        return found, effective.tube_reduction(s.h, s.tw, fy, modulus) if found == 4 else 1.0
    if s.shape == "angle":
        slender = max(s.h, s.b) > 15 * eps * s.tw or s.h + s.b > 23 * eps * s.tw
        return (4, effective.compressed_outstand_reduction(max(s.h, s.b) / s.tw, fy)) if slender else (3, 1.0)
    rho = effective.compressed_outstand_reduction(_widest_outstand(s) / s.tw, fy)
    return (4 if rho < 1 else 3), rho


def _widest_outstand(s: Section) -> float:
    """The width of an outstand that buckles no later than any part of an outline of no standard shape.

    A lip is given no credit, and a web between two flanges has a kσ of at least 4 against an outstand's 0.43.
    """
    if s.shape == "other":
        return max(s.h, s.b)
    return max(s.b if s.shape == "lipped-channel" else (s.b + s.tw) / 2, s.h * math.sqrt(0.43 / 4))


def _unplated(s: Section, fy: float, modulus: float) -> dict[str, float]:
    found, rho = _whole(s, fy, modulus)
    axes = principal(s)
    row = {"top_class": found, "bottom_class": found, "A_eff": rho * s.A, "Weff_z": rho * axes.Wel_z}
    return row | {"Weff_top": rho * axes.Wel_y, "Weff_bottom": rho * axes.Wel_y}


def _plated(s: Section, fy: float) -> dict[str, float]:
    top, webs, bottom = effective.plates(s)
    eps, compressed = effective.epsilon(fy), effective.in_compression(s, fy)
    least = 3 if is_thin_walled(s) else 1
    row = {
        f"{side}_class": max(_class_of(p.width / p.t / eps, OUTSTAND_LIMITS if p.outstand else INTERNAL_LIMITS), least)
        for side, p in (("top", top[0]), ("bottom", bottom[0]))
    } | {
        "flange_share": min(1 - effective.ineffective_strip(p, 1, 1, fy).width / p.width for p in (top[0], bottom[0])),
        "A_eff": compressed.area,
        "shift_y": abs(compressed.centroid[0]),
        "shift_z": abs(compressed.centroid[1]),
        "Weff_top": min(effective.effective_modulus(s, fy, 1, 1), s.Wel_y),
        "Weff_bottom": min(effective.effective_modulus(s, fy, 1, -1), s.Wel_y),
        "Weff_z": min(s.Wel_z, *(effective.effective_modulus(s, fy, 0, side) for side in (1, -1))),
    }
    return row | _webs(s, webs) if webs else row


def _webs(s: Section, webs: Sequence[effective.FlatPart]) -> dict[str, float]:
    web, hw = webs[0], s.h - s.tf - s.tf2
    area, flat = len(webs) * hw * s.tw, len(webs) * web.width * s.tw
    excess = (s.b * s.tf - s.b2 * s.tf2) / (2 * flat)
    return {
        "webs": len(webs),
        "hw": hw,
        "web_ratio": web.width / s.tw,
        "web_area": flat,
        "web_y": abs(web.start[0]),
        "web_top": web.end[1],
        "web_bottom": web.start[1],
        "web_alpha_top": 0.5 - excess,
        "web_alpha_bottom": 0.5 + excess,
        "web_share": area / s.A,
        "web_share_y": area * hw / 4 / s.Wpl_y,
        "web_share_z": min(area * max(abs(web.start[0]), s.tw / 4) / s.Wpl_z, 1.0),
        "a_web": min((s.A - 2 * s.b * s.tf) / s.A, 0.5),
        "a_flange": min((s.A - 2 * s.h * s.tw) / s.A, 0.5),
    }


@lru_cache(8192)
def _row(s: Section, material: Material) -> dict[str, float]:
    fy = yield_strength(material, _thickest(s))
    curves = flexural_curves(s, material.strength)
    row = dict.fromkeys(Properties.__annotations__, 0.0) | principal(s)._asdict()
    row |= {"fy": fy, "epsilon": effective.epsilon(fy), "E": material.E, "rule": _rule(s), "A": s.A, "It": s.It}
    row |= {"open": s.shape not in ("rhs", "chs", "round"), "Wt": _torsion_modulus(s), "tw": s.tw}
    row |= {"top": s.outline.bounds[3], "bottom": s.outline.bounds[1]}
    row |= {"b_top": s.b, "tf_top": s.tf, "b_bottom": s.b2, "tf_bottom": s.tf2}
    row |= {"alpha_y": IMPERFECTION[curves[0]], "alpha_z": IMPERFECTION[curves[1]]}
    row |= {"alpha_lt_general": general_lateral_curve(s).alpha}
    return row | (_plated(s, fy) if s.shape in PLATED else _unplated(s, fy, material.E))


def _by_annex(s: Section, material: Material, annex: SteelAnnex) -> dict[str, float]:
    row = _row(s, material)
    eta = annex.eta if material.strength <= S460 else 1.0
    slender = row["hw"] / s.tw > STOCKY_WEB * row["epsilon"] / eta
    along_y, along_z = _shear_areas(s)
    if s.shape == "I" or s.fabrication == "welded":
        along_z = max(along_z, eta * row["webs"] * row["hw"] * s.tw)
    curve = lateral_curve(s, annex.ltb)
    row = {"alpha_lt": curve.alpha, "lt_plateau": curve.plateau, "lt_beta": curve.beta, "lt_special": curve.special}
    return row | {"eta": eta, "slender_web": slender, "Av_y": along_y, "Av_z": along_z}
