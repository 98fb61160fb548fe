"""Two storeys on precast masts: simply supported beams on corbels, and hollow-core units on the beams."""

from itertools import product
from random import Random

from tests.generated import concrete_rules as rules
from tests.generated.design import Design, Site, at_least, at_most, between
from tests.generated.parts import WIND_AT_MOST

STOREYS, BAYS, WIDTH = 2, 2, 0.38
ECCENTRICITY = 0.45
"""The most that a bearing lies from its column's axis."""


def design(rng: Random) -> Design:
    made = Design(Site.drawn(rng))
    bay, span, storey = rng.choice((5, 6)) * rules.UNIT_WIDTH, between(rng, 7.2, 9.6), between(rng, 3.2, 3.8)
    depth, height = rng.choice((0.58, 0.68)), STOREYS * storey
    own = depth * WIDTH * rules.DENSITY / (span / 2)
    loads = [made.site.on(level == STOREYS, rules.unit_weight() + own) for level in range(1, STOREYS + 1)]
    most, least = sum(at_most(*load) for load in loads), at_least(sum(g for g, _ in loads), loads[0][1])
    wind = 1.5 * WIND_AT_MOST * made.site.pressure(height) * BAYS * bay * height**2 / 2 / (2 * BAYS + 2)
    area = bay * span / 2
    column = rules.sized_column(most * area + 70, wind + most * area / 4 * ECCENTRICITY, 1.8 * height)
    for i, j in product(range(BAYS + 1), range(2)):
        weaker = rules.too_weak_column(0.95 * least * area * (1 if 0 < i < BAYS else 0.5))
        foot, head = ((i * bay, j * span, z) for z in (0, height))
        made.add(f"COLUMN {i}.{j}", "column", foot, head, column, main="N", weaker=weaker)
    for level, load in enumerate(loads, 1):
        z = level * storey
        size = rules.sized_beam(depth, WIDTH, at_most(*load) * (span + WIDTH) / 2 * bay**2 / 8)
        weaker = rules.too_weak_beam(depth, WIDTH, at_least(*load) * span / 2 * (bay - 2.5 * ECCENTRICITY) ** 2 / 8)
        for i, j in product(range(BAYS), range(2)):
            line, ends = [(k * bay, j * span, z) for k in (i, i + 1)], tuple((f"COLUMN {k}.{j}",) for k in (i, i + 1))
            made.add(f"BEAM {level}.{i}.{j}", "precast beam", *line, size, ends, "top", main="M", weaker=weaker)
        rules.add_units(made, str(level), BAYS * bay, -WIDTH / 2, span + WIDTH / 2, z)
    return made
