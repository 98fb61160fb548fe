"""Transverse stiffeners: found among the model's plates, and checked by EN 1993-1-5 section 9."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree

from analysis.model.arrays import Floats
from analysis.model.building import Panel, Segment
from analysis.sections import section_at
from verification.checks import Step
from verification.en1993.cladding import bar_offsets, refuse_beyond_end
from verification.en1993.cross_section import ROOT_3
from verification.en1993.curves import IMPERFECTION, curve_value, reduction_factor, reduction_formula
from verification.en1993.properties import Properties
from verification.en1993.settings import Stiffener
from verification.en1993.sheets import Sheet, Values
from verification.en1993.steel_frame import SteelFrame
from verification.en1993.webs import FLANGE_WIDTH
from verification.layout.places import drift_at

SQUARE = 0.9
"""The least cosine between a stiffener's normal and the member's axis."""
DEEP_ENOUGH = 0.75
"""The share of the web's depth that a stiffener covers."""
FIT = 0.025
"""How far, in metres, a plate may stand from the web or from its twin."""
BEYOND_END = 0.15
TWISTING = 5.3
"""A flat buckles in torsion once (t/b)² falls below this times fy/E, (9.3)."""


def _corners(panel: Panel) -> Floats:
    corners: Floats = panel.origin + shapely.get_coordinates(panel.outline.exterior) @ panel.axes[:2]
    return corners


def _flats(line: Segment, panel: Panel) -> list[tuple[float, float, float, int]]:
    """The plate on each side of the web: where it stands along the line, its width, its thickness and the side."""
    x, y, z = ((_corners(panel) - line.start) @ line.axes.T).T
    at = float(x.min() + x.max()) / 2
    if abs(panel.axes[2] @ line.axes[0]) < SQUARE or not -BEYOND_END < at < line.length + BEYOND_END:
        return []
    section, z = section_at(line, at), z - drift_at(line, at)
    left, bottom, right, top = section.outline.bounds
    depth = min(z.max(), top - section.tf) - max(z.min(), bottom + section.tf2)
    if depth < DEEP_ENOUGH * (section.h - section.tf - section.tf2):
        return []
    web = left + section.tw / 2 if section.shape == "channel" else 0.0
    flats = []
    for side, edge in ((1, right), (-1, left)):
        out = side * (y - web) - section.tw / 2
        width = min(float(out.max()), side * (edge - web) - section.tw / 2)
        if out.min() < FIT < width:
            flats.append((min(max(at, 0.0), line.length), width, panel.thickness, side))
    return flats


def _paired(flats: Sequence[tuple[float, float, float, int]]) -> list[Stiffener]:
    groups: list[list[tuple[float, float, float, int]]] = []
    for flat in sorted(flats):
        if groups and flat[0] - groups[-1][0][0] < FIT:
            groups[-1].append(flat)
        else:
            groups.append([flat])
    return [
        Stiffener(group[0][0], min(f[1] for f in group), min(f[2] for f in group), len({f[3] for f in group}))
        for group in groups
    ]


def stiffeners_of(steel: SteelFrame, bars: Sequence[int]) -> dict[int, list[Stiffener]]:
    """In order along each bar. Those of the project file replace the modelled ones."""
    every, (starts, lengths) = steel.solved.frame.bars, bar_offsets(steel.solved.frame.bars)
    plates = [panel for panel in steel.solved.building.panels if panel.kind == "plate"] if bars else []
    tree = KDTree(np.reshape([_corners(panel).mean(axis=0) for panel in plates], (-1, 3)))
    normals = np.reshape([panel.axes[2] for panel in plates], (-1, 3))
    found: dict[int, list[Stiffener]] = defaultdict(list)
    for index in bars:
        line, element = every[index].line, every[index].element
        if given := steel.settings.of(element).stiffeners:
            refuse_beyond_end(steel.solved, element, "stiffeners", [s.at for s in given], lengths[element])
            moved = (
                Stiffener(min(s.at, lengths[element]) - starts[index], s.width, s.thickness, s.sides) for s in given
            )
            found[index] = sorted((s for s in moved if 0 <= s.at <= line.length + 1e-6), key=lambda s: s.at)
        elif plates:
            reach = max(section.h for _, section in line.profile)
            near = np.array(tree.query_ball_point((line.start + line.end) / 2, line.length / 2 + reach), np.intp)
            aside = np.linalg.norm((tree.data[near] - line.start) @ line.axes[1:].T, axis=1)
            near = np.sort(near[(aside < reach) & (np.abs(normals[near] @ line.axes[0]) >= SQUARE)])
            found[index] = _paired([flat for plate in near.tolist() for flat in _flats(line, plates[plate])])
    return found


def strut_values(p: Properties, sizes: Floats, room: Floats, gamma: float) -> Values:
    """A stiffener with its strip of web as a strut 0.75 hw long on curve c, 9.1(2) and 9.4.

    `sizes` has rows of widths, thicknesses and numbers of sides; `room` has the web's lengths before and after.
    """
    width, thickness, sides = sizes
    web = (np.minimum(room, FLANGE_WIDTH * p.epsilon * p.tw).sum(axis=0) + thickness) * p.tw
    flats, arm = sides * width * thickness, (width + p.tw) / 2
    area = web + flats
    offset = np.where(sides == 1, flats * arm / area, 0.0)
    inertia = web * p.tw**2 / 12 + flats * (width**2 / 12 + arm**2) - area * offset**2
    slenderness = 0.75 * p.hw / (np.pi * np.sqrt(inertia / area * p.E / p.fy))
    chi = reduction_factor(slenderness, IMPERFECTION["c"])
    return {
        **{"b_st_mm": width, "t_st_mm": thickness, "A_st_mm2": area, "I_st_cm4": inertia, "e_mm": offset},
        **{"W_st_cm3": inertia / (width + p.tw / 2 - offset), "h_w_mm": p.hw, "E_MPa": p.E, "f_y_MPa": p.fy},
        **{"lambda_bar": slenderness, "Phi": curve_value(slenderness, IMPERFECTION["c"]), "chi": chi},
        **{"gamma_M1": np.array(gamma), "N_b_Rd_kN": chi * area * p.fy / gamma},
    }


def least_inertia(p: Properties, a: Floats) -> Floats:
    """What a stiffener needs to bound panels `a` long, (9.6)."""
    return np.maximum(1.5 * (p.hw / a) ** 2, 0.75) * p.hw * p.tw**3


def tension_field_force(p: Properties, shear: Floats, slenderness: Floats, gamma: float) -> Floats:
    """What an intermediate stiffener takes once the web has buckled, 9.3.3(3)."""
    return np.maximum(np.abs(shear) - p.fy * p.hw * p.tw / (ROOT_3 * gamma * slenderness**2), 0)


def stiffener_values(strut: Values, force: Floats) -> Values:
    """The strut, and the flat's torsional buckling by (9.3), there with the stress that it bears in place of fy."""
    ratio = force / strut["N_b_Rd_kN"] + force * strut["e_mm"] * strut["gamma_M1"] / (
        strut["W_st_cm3"] * strut["f_y_MPa"]
    )
    twisting = TWISTING * ratio * strut["f_y_MPa"] / strut["E_MPa"] * (strut["b_st_mm"] / strut["t_st_mm"]) ** 2
    return strut | {"N_Ed_kN": force, "eta_b": ratio, "eta_T": twisting, "utilisation": np.maximum(ratio, twisting)}


_PHI, _CHI = reduction_formula("{lambda_bar}", "0.49")
STIFFENER_SHEET = Sheet(
    "steel.stiffener",
    "EN 1993-1-5 9.4",
    (
        Step("lambda_bar", "0.75 · {h_w_mm} / (π · √({I_st_cm4} / {A_st_mm2} · {E_MPa} / {f_y_MPa}))", "9.4(2)"),
        Step("Phi", _PHI, "EN 1993-1-1 (6.49)"),
        Step("chi", _CHI, "EN 1993-1-1 (6.49)"),
        Step("N_b_Rd_kN", "{chi} · {A_st_mm2} · {f_y_MPa} / {gamma_M1}"),
        Step("eta_b", "{N_Ed_kN} / {N_b_Rd_kN} + {N_Ed_kN} · {e_mm} · {gamma_M1} / ({W_st_cm3} · {f_y_MPa})", "9.4(3)"),
        Step("eta_T", "5.3 · {eta_b} · {f_y_MPa} / {E_MPa} · ({b_st_mm} / {t_st_mm})²", "(9.3)"),
        Step("utilisation", "max({eta_b}, {eta_T})"),
    ),
    ("N_Ed_kN",),
)
