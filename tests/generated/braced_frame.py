"""Two storeys of simple construction: cast slabs on joists and girders, and a diagonal in each face."""

import math
from itertools import product
from random import Random

from tests.generated.design import Design, Sheet, Site, at_least, at_most, between, level_rectangle
from tests.generated.parts import WIND_AT_LEAST, WIND_AT_MOST, add_brace
from tests.generated.steel_rules import HEA, IPE, Demand, ladder_from, sized, stiff_enough, too_weak

SLAB, STEEL = 0.14, 0.5
"""The slabs' thickness, and the most that the steelwork weighs for each square metre."""
STOREYS, BAYS = 2, 2


def design(rng: Random) -> Design:
    made = Design(Site.drawn(rng))
    bay, span, storey = between(rng, 5.4, 7.2, 0.3), between(rng, 5.0, 7.5), between(rng, 3.2, 4.0)
    loads = [made.site.on(level == STOREYS, 25 * SLAB) for level in range(1, STOREYS + 1)]
    wind = 1.5 * made.site.pressure(STOREYS * storey) * storey
    most, least = (sum(at_most(g + STEEL, q) for g, q in loads), at_least(sum(g for g, _ in loads), loads[0][1]))
    shear = WIND_AT_MOST * wind * STOREYS * BAYS * bay * 0.7 + most * BAYS * bay * span / 200
    for i, j in product(range(BAYS + 1), range(2)):
        area = span / 2 * bay * (1 if 0 < i < BAYS else 0.5)
        force, bending = most * area + shear * STOREYS * storey / span, WIND_AT_MOST * wind * bay * storey / 8
        size = sized(ladder_from(HEA, "160"), Demand(N=force, M=bending, Mz=bending, length=storey, unbraced=storey))
        weaker = too_weak((*IPE[:3], *HEA), Demand(N=least * area, length=0.7 * storey))
        foot, head = ((i * bay, j * span, z) for z in (0, STOREYS * storey))
        made.add(f"COLUMN {i}.{j}", "column", foot, head, size, main="N", weaker=weaker)
    for level, load in enumerate(loads, 1):
        _add_floor(made, level, level * storey, bay, span, load, shear)
        above = WIND_AT_LEAST * wind * (STOREYS - level + 0.5) / 2
        faces = [((0, j), (1, j), span) for j in range(2)] + [((i, 0), (i, 1), BAYS * bay) for i in (0, BAYS)]
        for low, high, exposed in faces:
            start, end = (
                ((i * bay, j * span, max(z * storey - 0.15, 0.15)), f"COLUMN {i}.{j}")
                for (i, j), z in ((low, level - 1), (high, level))
            )
            slant = math.dist(start[0], end[0]) / math.dist(start[0][:2], end[0][:2])
            add_brace(made, start, end, shear * slant, 0.7 * above * exposed * slant)
    return made


def _add_floor(made: Design, level: int, z: float, bay: float, span: float, load: tuple, shear: float) -> None:
    """Joists at the thirds of each girder."""
    most, least, service, step = at_most(load[0] + STEEL, load[1]), at_least(*load), sum(load) + STEEL, bay / 3
    stiff = stiff_enough(service * span / 2, bay, 400)
    girder = sized(IPE, Demand(N=shear, M=most * span / 2 * bay**2 / 8, length=step, unbraced=step, Iy=stiff))
    main = {"level": "top", "main": "M", "weaker": too_weak(IPE, Demand(M=least * span / 2 * step**2))}
    for i, j in product(range(BAYS), range(2)):
        line, ends = [(k * bay, j * span, z) for k in (i, i + 1)], tuple((f"COLUMN {k}.{j}",) for k in (i, i + 1))
        made.add(f"GIRDER {level}.{i}.{j}", "beam", *line, girder, ends, **main)
    stiff = stiff_enough(service * step, span, 400)
    joist = sized(IPE, Demand(N=shear, M=most * step * span**2 / 8, length_y=span, Iy=stiff))
    for k in range(3 * BAYS + 1):
        width = step if 0 < k < 3 * BAYS else step / 2
        main["weaker"] = too_weak(IPE, Demand(M=0.8 * least * width * span**2 / 8))
        ends = tuple((f"GIRDER {level}.{k // 3}.{j}" if k % 3 else f"COLUMN {k // 3}.{j}",) for j in range(2))
        made.add(f"JOIST {level}.{k}", "beam", (k * step, 0, z), (k * step, span, z), joist, ends, **main)
    outline = level_rectangle(-0.1, -0.1, BAYS * bay + 0.1, span + 0.1, z + SLAB / 2)
    made.sheets.append(Sheet(f"SLAB {level}", "slab", outline, SLAB))
