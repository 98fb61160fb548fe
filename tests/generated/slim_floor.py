"""An office of tubular columns, WQ beams and hollow-core units on their ledges, held by a core and a gable wall."""

from functools import cache
from itertools import product
from random import Random

import shapely

from analysis.model.section import Section
from analysis.sections import from_outline
from tests.generated.concrete_rules import UNIT_DEPTH, UNIT_WIDTH, add_units, unit_weight
from tests.generated.design import Design, Site, at_least, at_most, between
from tests.generated.parts import BOX_COLUMNS, WIND_AT_MOST, add_core, add_wall
from tests.generated.steel_rules import SHS, Demand, ladder_from, sized, stiff_enough, too_weak

STOREYS, BAYS, SPANS = 2, 2, 2
BOX, LEDGE, STEEL = 0.24, 0.12, 0.3
SOUND_MM = ((265, 6, 15, 12), (265, 6, 20, 15), (265, 6, 30, 20), (265, 8, 35, 25), (320, 8, 35, 25))
WEAK_MM = ((80, 3, 4, 4), (120, 4, 6, 6), (160, 4, 8, 6), (200, 5, 8, 8), (265, 5, 8, 8))
"""The box's depth, and the thickness of its webs, its top flange and its bottom flange."""


@cache
def wq_beam(depth: int, web: int, top: int, bottom: int) -> Section:
    half, tw = BOX / 2, web / 1000
    solid = shapely.box(-half, 0, half, depth / 1000) | shapely.box(-half - LEDGE, -bottom / 1000, half + LEDGE, 0)
    outline = solid - shapely.box(tw - half, 0, half - tw, (depth - top) / 1000)
    return from_outline(outline, name=f"WQ{depth}-{web}-{top}X{240 - 2 * web}-{bottom}X480")


def design(rng: Random) -> Design:
    made = Design(Site.drawn(rng))
    sound, weak = ([wq_beam(*plates) for plates in ladder] for ladder in (SOUND_MM, WEAK_MM))
    bay, span, storey = rng.choice((4, 5)) * UNIT_WIDTH, between(rng, 6.0, 8.4), between(rng, 3.2, 3.8)
    loads = [made.site.on(level == STOREYS, unit_weight()) for level in range(1, STOREYS + 1)]
    most, least = (sum(at_most(g + STEEL, q) for g, q in loads), at_least(sum(g for g, _ in loads), loads[0][1]))
    widths = [span if 0 < j < SPANS else span / 2 for j in range(SPANS + 1)]
    bending = 1.5 * WIND_AT_MOST * made.site.pressure(STOREYS * storey) * span * storey**2 / 8
    for i, (j, width) in product(range(BAYS + 1), enumerate(widths)):
        area = width * bay * (1 if 0 < i < BAYS else 0.5)
        size = sized(ladder_from(BOX_COLUMNS, "150"), Demand(N=most * area, M=bending + area, length=storey))
        weaker = too_weak(SHS, Demand(N=0.9 * least * area, length=0.7 * storey))
        foot, head = ((i * bay, j * span, z) for z in (0, STOREYS * storey + 0.06))
        made.add(f"COLUMN {i}.{j}", "column", foot, head, size, main="N", weaker=weaker)
    for level, (g, q) in enumerate(loads, 1):
        z = level * storey
        for i, (j, width) in product(range(BAYS), enumerate(widths)):
            stiff = stiff_enough((g + STEEL + q) * width, bay, 400)
            size = sized(sound, Demand(M=at_most(g + STEEL, q) * width * bay**2 / 8, Iy=stiff))
            weaker = too_weak(weak, Demand(M=0.9 * at_least(g, q) * width * bay**2 / 8))
            soffit = z - UNIT_DEPTH - SOUND_MM[sound.index(size.section)][3] / 1000
            line, ends = (
                [(k * bay, j * span, soffit) for k in (i, i + 1)],
                tuple((f"COLUMN {k}.{j}",) for k in (i, i + 1)),
            )
            made.add(f"BEAM {level}.{i}.{j}", "beam", *line, size, ends, "bottom", main="M", weaker=weaker)
        for j in range(SPANS):
            clear = BOX / 2 + 0.02
            add_units(made, f"{level}.{j}", BAYS * bay, j * span + clear, (j + 1) * span - clear, z - UNIT_DEPTH)
    add_core(made, 0, 1.0, span - 1.0, STOREYS * storey)
    add_wall(made, (BAYS * bay + 0.1, span + 1.0), (BAYS * bay + 0.1, 2 * span - 1.0), STOREYS * storey)
    return made
