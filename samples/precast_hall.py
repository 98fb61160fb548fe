"""precast-hall.ifc: a 12 x 18 m hall of precast mast columns on pads, roof beams and roof slabs, with its bars."""

from pathlib import Path

import numpy as np

from analysis.sections import rectangle
from samples.builder import SQUARE, Model

SPAN, SPACING, FRAMES, HEIGHT = 12.0, 6.0, 4, 6.5
COLUMN, BEAM_DEPTH, SLAB = 0.38, 0.88, 0.15
PAD, PAD_DEPTH = 1.8, 0.5
CONCRETE = "C40/50"
COVER, LINK, AXIS_DISTANCE = 0.03, 0.008, 0.05
COLUMN_BAR, BOTTOM_BAR, TOP_BAR = 0.025, 0.025, 0.016
LINK_SPACING = 0.2


def build() -> Model:
    model = Model("Precast hall")
    for frame in range(FRAMES):
        y = frame * SPACING
        for side, x in enumerate((0.0, SPAN)):
            _add_column(model, 2 * frame + side + 1, x, y)
        _add_beam(model, frame + 1, y)
    for bay in range(FRAMES - 1):
        middle = np.array([SPAN / 2, (bay + 0.5) * SPACING, HEIGHT + BEAM_DEPTH + SLAB / 2])
        corners = middle + [(i * (SPAN + COLUMN) / 2, j * SPACING / 2, 0) for i, j in SQUARE]
        model.plate(f"ROOF{bay + 1}", corners, SLAB, CONCRETE, "IfcSlab", PredefinedType="ROOF")
    return model


def _add_column(model: Model, number: int, x: float, y: float) -> None:
    """Eight bars round the perimeter. Each is an element of its own, so that any of them can be deleted."""
    name, foot = f"C{number}", np.array([x, y, 0.0])
    model.pad(f"F{number}", foot, PAD, PAD_DEPTH)
    model.member("IfcColumn", name, foot, (x, y, HEIGHT), rectangle(COLUMN, COLUMN), f"{CONCRETE} precast")
    reach = COLUMN / 2 - AXIS_DISTANCE
    for i, j in ((-1, -1), (0, -1), (1, -1), (1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0)):
        path = foot + [(i * reach, j * reach, z) for z in (COVER, HEIGHT - COVER)]
        model.rebars(f"{name} bar", path, [(0, 0, 0)], COLUMN_BAR)
    reach = COLUMN / 2 - COVER - LINK / 2
    link = foot + [(i * reach, j * reach, AXIS_DISTANCE) for i, j in (*SQUARE, SQUARE[0])]
    model.rebars(f"{name} links", link, [(0, 0, z) for z in _link_places(HEIGHT)], LINK)


def _add_beam(model: Model, number: int, y: float) -> None:
    name, length = f"B{number}", SPAN + COLUMN
    start = np.array([-COLUMN / 2, y, HEIGHT + BEAM_DEPTH / 2])
    end = start + np.array([length, 0, 0])
    model.member("IfcBeam", name, start, end, rectangle(BEAM_DEPTH, COLUMN), f"{CONCRETE} precast")
    across, down = COLUMN / 2 - AXIS_DISTANCE, BEAM_DEPTH / 2 - AXIS_DISTANCE
    layers = ((-down, 5, BOTTOM_BAR), (-down + 2.4 * BOTTOM_BAR, 5, BOTTOM_BAR), (down, 4, TOP_BAR))
    for z, count, diameter in layers:
        for offset in np.linspace(-across, across, count):
            path = start + [(x, offset, z) for x in (COVER, length - COVER)]
            model.rebars(f"{name} bar", path, [(0, 0, 0)], diameter)
    across, down = (side / 2 - COVER - LINK / 2 for side in (COLUMN, BEAM_DEPTH))
    link = start + [(AXIS_DISTANCE, i * across, j * down) for i, j in (*SQUARE, SQUARE[0])]
    model.rebars(f"{name} links", link, [(x, 0, 0) for x in _link_places(length)], LINK)


def _link_places(length: float) -> list[float]:
    return [i * LINK_SPACING for i in range(int((length - 2 * AXIS_DISTANCE) / LINK_SPACING) + 1)]


if __name__ == "__main__":
    build().save(Path(__file__).with_name("precast-hall.ifc"))
