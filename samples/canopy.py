"""canopy.ifc: the fuel-station canopy of V. Ängeslevä, Stiffening of steel open canopy roofs, Saimaa UAS.

It is the canopy before its repair: four cantilever columns and two beams that only the sheeting joins. The columns and
the pads are the thesis's. The plan, the beams and the plates are ours.
"""

from pathlib import Path

import numpy as np

from samples.builder import SQUARE, Model

X, Y, Z = np.eye(3)
COLUMN_LINES = (3.0, 13.0)
LENGTH = 16.0
BEAMS = {2.0: 6.5, 8.0: 6.7}
"""The y of each beam, with the height of the columns under it."""
BEAM, BEAM_DEPTH = "HEA320", 0.31
COLUMN = "CFRHS200*200*6.3"
BASE_PLATE, BASE_THICKNESS, ANCHOR_SPACING, ANCHOR = 0.42, 0.03, 0.32, 0.024
PAD, PAD_DEPTH = 1.6, 0.7


def add_column(model: Model, number: int, x: float, y: float, height: float) -> None:
    """With its base plate, four anchors and a pad."""
    foot = x * X + y * Y
    column = model.member("IfcColumn", f"C{number}", foot, foot + height * Z, COLUMN)
    square = np.array(SQUARE) @ [X, Y] / 2
    plate = model.plate("BASE PLATE", foot - BASE_THICKNESS / 2 * Z + BASE_PLATE * square, BASE_THICKNESS)
    model.assembly("COLUMN", [column, plate])
    model.bolts(foot + ANCHOR_SPACING * square, -Z, ANCHOR, PAD_DEPTH - 0.1, "ANCHOR-8.8")
    model.pad(f"F{number}", foot - BASE_THICKNESS * Z, PAD, PAD_DEPTH)


def build() -> Model:
    model = Model("Fuel-station canopy")
    for row, (y, height) in enumerate(BEAMS.items()):
        for number, x in enumerate(COLUMN_LINES, 2 * row + 1):
            add_column(model, number, x, y, height)
        start = y * Y + (height + BEAM_DEPTH / 2) * Z
        model.member("IfcBeam", f"B{row + 1}", start, start + LENGTH * X, BEAM)
    return model


if __name__ == "__main__":
    build().save(Path(__file__).with_name("canopy.ifc"))
