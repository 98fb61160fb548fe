"""Two storeys of cast flat slabs on columns, held by a core at one end."""

from itertools import product
from random import Random

from tests.generated import concrete_rules as rules
from tests.generated.design import Design, Sheet, Site, at_least, at_most, between, level_rectangle
from tests.generated.parts import add_core

STOREYS, BAYS, EDGE = 2, 2, 0.3
SHARES_AT_LEAST, SHARE_AT_MOST = (0.375, 1.0, 0.375), 1.25
"""Of a bay, for each line of columns: between the reactions of simple spans and of a continuous beam."""


def design(rng: Random) -> Design:
    made = Design(Site.drawn(rng))
    bay, span, storey = between(rng, 6.0, 7.8), between(rng, 6.0, 7.8), between(rng, 3.0, 3.6)
    slab = round(max(bay, span) / 28, 2)
    loads = [made.site.on(level == STOREYS, rules.DENSITY * slab) for level in range(1, STOREYS + 1)]
    for level in range(STOREYS):
        above, z = loads[level:], (level + 1) * storey
        most, least = sum(at_most(*load) for load in above), at_least(sum(g for g, _ in above), above[0][1])
        moment = at_most(*above[0]) * bay * span * max(bay, span) / 40
        size = rules.sized_column(most * bay * span * SHARE_AT_MOST**2, moment, storey)
        for i, j in product(range(BAYS + 1), repeat=2):
            beside_core = i == 0 and j < BAYS
            force = 0 if beside_core else 0.9 * least * bay * span * SHARES_AT_LEAST[i] * SHARES_AT_LEAST[j]
            line = (i * bay, j * span, z - storey), (i * bay, j * span, z)
            more = {"main": "N", "weaker": rules.too_weak_column(force), "under_slab": slab}
            made.add(f"COLUMN {level + 1}.{i}.{j}", "column", *line, size, **more)
        outline = level_rectangle(-EDGE, -EDGE, BAYS * bay + EDGE, BAYS * span + EDGE, z - slab / 2)
        made.sheets.append(Sheet(f"SLAB {level + 1}", "slab", outline, slab))
    add_core(made, -EDGE, 1.0, span - 1.0, STOREYS * storey)
    return made
