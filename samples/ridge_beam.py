"""ridge-beam.ifc: a welded, doubly tapered roof girder with a class 4 web, as one Brep with stiffener plates."""

from pathlib import Path

import numpy as np

from analysis.model.arrays import Floats
from analysis.sections import i_section
from samples import solids
from samples.builder import Model

SPAN, SOFFIT = 20.0, 6.0
END_DEPTH, RIDGE_DEPTH = 0.9, 1.4
WIDTH, FLANGE, WEB = 0.3, 0.016, 0.007
STIFFENERS = (0.01, 0.16, 5.0, 10.0, 15.0, 19.84, 19.99)
"""The two pairs at each end make a rigid end post."""
STIFFENER_WIDTH, STIFFENER_THICKNESS = 0.12, 0.012


def depth_at(x: float) -> float:
    return float(np.interp(x, (0, SPAN / 2, SPAN), (END_DEPTH, RIDGE_DEPTH, END_DEPTH)))


def outline_at(x: float) -> Floats:
    (ring,) = solids.rings(i_section(depth_at(x), WIDTH, WEB, FLANGE))
    return np.column_stack([np.full(len(ring), x), ring[:, 0], ring[:, 1] + SOFFIT + depth_at(x) / 2])


def build() -> Model:
    model = Model("Ridge beam")
    outlines = [[outline_at(x)] for x in (0, SPAN / 2, SPAN)]
    parts = [model.lofted("IfcBeam", "GIRDER", "WI900-1400-7-16*300", outlines)]
    for x in STIFFENERS:
        low, high = SOFFIT + FLANGE, SOFFIT + depth_at(x) - FLANGE
        for side in (-1, 1):
            near, far = side * WEB / 2, side * (WEB / 2 + STIFFENER_WIDTH)
            corners = [(x, near, low), (x, far, low), (x, far, high), (x, near, high)]
            parts.append(model.plate("STIFFENER", corners, STIFFENER_THICKNESS))
    model.assembly("GIRDER", parts)
    return model


if __name__ == "__main__":
    build().save(Path(__file__).with_name("ridge-beam.ifc"))
