"""An outdoor platform: gratings on joists between girders, with a diagonal in every line of columns."""

from itertools import product
from random import Random

from tests.generated.design import Design, Sheet, Site, at_least, at_most, between, level_rectangle
from tests.generated.parts import add_brace
from tests.generated.steel_rules import HEA, IPE, RHS, SHS, Demand, ladder_from, sized, stiff_enough, too_weak

BAYS, JOISTS, GRATING = 2, 4, 0.03
BRACING = 40.0
"""Well above the wind on the bare steel and its initial sway."""


def design(rng: Random) -> Design:
    site = Site(rng.choice((2.0, 2.5)), 0, 0, rng.choice((4.0, 5.0, 7.5)), "E", "open")
    made, step, span, z = Design(site), between(rng, 1.0, 1.3), between(rng, 3.0, 5.0), between(rng, 2.6, 4.0)
    bay, service = JOISTS * step, 1.0 + site.imposed + site.snow
    most, least = at_most(1.0, site.imposed + site.snow), at_least(0.15, site.imposed)
    for i, j in product(range(BAYS + 1), range(2)):
        area = span / 2 * bay * (1 if 0 < i < BAYS else 0.5)
        size = sized(ladder_from(HEA, "140"), Demand(N=most * area + BRACING, M=0.1 * most * area, Mz=3, length=z))
        weaker = too_weak((*SHS[:7], *HEA), Demand(N=least * area, length=0.7 * z))
        foot, head = ((i * bay, j * span, height) for height in (0, z))
        made.add(f"COLUMN {i}.{j}", "column", foot, head, size, main="N", weaker=weaker)
    stiff = stiff_enough(service * span / 2, bay, 400)
    girder = sized(IPE, Demand(N=20, M=most * span / 2 * bay**2 / 8, length=bay, unbraced=bay, Iy=stiff))
    weaker = too_weak(IPE, Demand(M=least * span / 2 * bay**2 / 8))
    for i, j in product(range(BAYS), range(2)):
        line, ends = [(k * bay, j * span, z) for k in (i, i + 1)], tuple((f"COLUMN {k}.{j}",) for k in (i, i + 1))
        made.add(f"GIRDER {i}.{j}", "beam", *line, girder, ends, "top", main="M", weaker=weaker)
    stiff = stiff_enough(service * step, span, 400)
    joist = sized(IPE, Demand(N=BRACING / 2, M=most * step * span**2 / 8, length=span, unbraced=span, Iy=stiff))
    for k in range(JOISTS * BAYS + 1):
        width, i = step if 0 < k < JOISTS * BAYS else step / 2, k // JOISTS
        weaker = too_weak((*RHS[:3], *IPE), Demand(M=0.8 * least * width * span**2 / 8))
        line = (k * step, 0, z), (k * step, span, z)
        ends = tuple((f"{'GIRDER' if k % JOISTS else 'COLUMN'} {i}.{j}",) for j in range(2))
        made.add(f"JOIST {k}", "beam", *line, joist, ends, "top", main="M", weaker=weaker)
    for k in range(JOISTS * BAYS):
        outline = level_rectangle(k * step, 0, (k + 1) * step, span, z + GRATING / 2)
        made.sheets.append(Sheet(f"GRATING {k}", "grating", outline, GRATING))

    def node(i: int, j: int, height: float):
        return (i * bay, j * span, height), f"COLUMN {i}.{j}"

    head = z - joist.section.h / 2
    for j in range(2):
        add_brace(made, node(0, j, 0.15), node(1, j, head), BRACING)
    for i in range(BAYS + 1):
        add_brace(made, node(i, 0, 0.15), node(i, 1, head), BRACING)
    return made
