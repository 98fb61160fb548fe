"""Ridge trusses of tubes on the heads of steel masts, with purlins at the nodes, and a braced bay."""

import math
from itertools import pairwise
from random import Random

import numpy as np

from tests.generated.design import Design, Site, X, at_least, at_most, between
from tests.generated.parts import BOX_COLUMNS, WIND_AT_MOST, Node, add_brace, add_purlins, add_zigzag
from tests.generated.steel_rules import HEA, IPE, SHS, Demand, E, ladder_from, sized, too_weak

FRAMES, PANELS = 3, 6
STEEL = 0.35
"""The most that trusses, purlins and bracing weigh for each square metre."""


def design(rng: Random) -> Design:
    made = Design(Site.drawn(rng))
    panel, spacing, eaves = between(rng, 2.2, 3.0), between(rng, 4.8, 6.0), between(rng, 5.0, 7.0)
    slope, span = rng.choice((1 / 16, 1 / 20)), PANELS * panel
    top = [np.array([i * panel, 0, eaves + min(i, PANELS - i) * panel * slope]) for i in range(PANELS + 1)]
    bottom = [np.array([(i + 0.5) * panel, 0, eaves - round(span / 13, 1)]) for i in range(PANELS)]
    most, wind = at_most(*made.site.on(True, STEEL)) * spacing, WIND_AT_MOST * made.site.pressure(eaves + 1)
    shear = 1.5 * wind * span / 2 * (eaves / 2 + 1)
    forces = _forces(top, bottom)
    chord = Demand(N=-most * forces["top"].min() + shear, M=most * panel**2 / 30, Mz=2, length=panel)
    upper = sized(BOX_COLUMNS, chord)
    uplift = max(1.5 * wind * 0.7 - 0.9 * made.site.roof, 0.05) * spacing * forces["bottom"].max()
    lower = sized(BOX_COLUMNS, Demand(N=uplift, T=1.15 * most * forces["bottom"].max(), M=2, length=0.7 * span))
    across, along = 1.5 * wind * spacing * eaves**2 / 3, 1.5 * wind * span / 2 * eaves**2 / 8
    force, stiff = most * span / 2 + shear, wind * spacing * eaves**3 * 150 / (12 * E)
    mast = sized(HEA, Demand(force, 0, across, along / 2, eaves, 2.2 * eaves, 0.7 * eaves, stiff))
    for frame in range(FRAMES):
        shift = np.array([0, frame * spacing, 0])
        least = at_least(*made.site.on(True, 0.0)) * spacing * (1 if 0 < frame < FRAMES - 1 else 0.5)
        weaker = too_weak(IPE, Demand(N=least * span / 2, length=0.7 * eaves))
        for side, node in enumerate((top[0] + shift, top[-1] + shift)):
            line, ends = (node * (1, 1, 0), node), ((), (f"TOP CHORD {frame}.{side}",))
            made.add(
                f"MAST {frame}.{side}", "column", *line, mast, ends, up=X, main="N", weaker=weaker, base_plate=0.12
            )
        _add_truss(made, frame, [p + shift for p in top], [p + shift for p in bottom], (upper, lower), (most, least))
    for side, nodes in enumerate((top[: PANELS // 2 + 1], top[: PANELS // 2 - 1 : -1])):
        up = np.array([slope * (2 * side - 1), 0, 1]) / math.hypot(1, slope)
        seats = [node + upper.section.h / 2 * up for node in nodes]
        seats[-1] = seats[-1] + 0.12 * (nodes[-2] - nodes[-1]) / panel
        add_purlins(made, str(side), seats, up, spacing, FRAMES)
    _add_bracing(made, top, spacing, shear)
    return made


def _forces(top: list[np.ndarray], bottom: list[np.ndarray]) -> dict[str, np.ndarray]:
    """The tensions of the pin-jointed truss under a unit line load, by Ritter's sections."""
    span, panel = top[-1][0], top[1][0]
    at_nodes = np.array([x * (span - x) / 2 for x, _, _ in top])
    depths = np.array([z - bottom[0][2] for _, _, z in top])
    pull, push = at_nodes / depths, (at_nodes[1:] + at_nodes[:-1]) / (depths[1:] + depths[:-1])
    webs = []
    for i, foot in enumerate(bottom):
        webs += [(push[i] - pull[k]) * math.dist(top[k], foot) / (panel / 2) for k in (i, i + 1)]
    return {"top": -push, "bottom": pull, "web": np.array(webs)}


def _add_truss(made: Design, frame: int, top: list, bottom: list, chords: tuple, loads: tuple[float, float]) -> None:
    forces, (most, least), panel = _forces(top, bottom), loads, top[1][0]
    weaker = too_weak(SHS, Demand(N=-0.9 * least * forces["top"].min(), length=0.7 * panel))
    for side, end in enumerate((top[0], top[-1])):
        start = end + 0.1 * (end - top[PANELS // 2]) / math.dist(end, top[PANELS // 2])
        half = np.array([0, 0, chords[0].section.h / 2])
        line = start + half, top[PANELS // 2] + half
        made.add(f"TOP CHORD {frame}.{side}", "chord", *line, chords[0], level="top", main="N", weaker=weaker)
    weaker = too_weak(SHS, Demand(T=0.9 * least * forces["bottom"].max()))
    line = bottom[0] - (0.15, 0, 0), bottom[-1] + (0.15, 0, 0)
    made.add(f"BOTTOM CHORD {frame}", "chord", *line, chords[1], main="N", weaker=weaker)
    for k, force in enumerate(forces["web"]):
        node, side = (k + 1) // 2, k // PANELS
        length = math.dist(top[node], bottom[k // 2])
        size = sized(ladder_from(SHS, "60*60"), Demand(N=most * max(abs(force), panel), M=0.5, length=length))
        sure = 0.9 * least * force
        weaker = too_weak(SHS, Demand(N=max(-sure, 0), T=max(sure, 0), length=0.6 * length))
        ends = (f"BOTTOM CHORD {frame}",), (f"TOP CHORD {frame}.{side}",)
        made.add(f"WEB {frame}.{k}", "web", bottom[k // 2], top[node], size, ends, main="N", weaker=weaker)


def _add_bracing(made: Design, top: list[np.ndarray], spacing: float, shear: float) -> None:
    def node(frame: int, i: int) -> Node:
        return top[i] + (0, frame * spacing, 0), f"TOP CHORD {frame}.{int(i > PANELS / 2)}"

    add_zigzag(made, [node(i % 2, i) for i in range(PANELS + 1)], shear, spacing)
    for side, i in enumerate((0, PANELS)):
        foot = (np.array([top[i][0], spacing, 0.15]), f"MAST 1.{side}")
        add_zigzag(made, [foot, (node(0, i)[0], f"MAST 0.{side}")], shear, spacing)
        for near, far in pairwise(range(FRAMES)):
            add_brace(made, node(near, i), node(far, i), shear)
