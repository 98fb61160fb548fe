"""Looks up pressure and force coefficients, EN 1991-1-4 section 7."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any, Literal, TypeAlias

import numpy as np

from analysis.actions.annex import WindValues
from analysis.actions.settings import Roughness

PressureTable: TypeAlias = Literal[
    "wall", "flat", "monopitch_0", "monopitch_180", "monopitch_90", "duopitch_0", "duopitch_90"
]
CanopyTable: TypeAlias = Literal["monopitch_canopy", "duopitch_canopy"]
Range: TypeAlias = tuple[float, float]
"""The least and the greatest value. Positive presses on a wall, or down on a roof."""

FRICTION: dict[Roughness, float] = {"smooth": 0.01, "rough": 0.02, "very-rough": 0.04}
"""Table 7.10."""
MULTIBAY: tuple[Range, ...] = ((0.8, 1.0), (0.7, 0.9), (0.7, 0.7))
"""Table 7.8: factors for an end bay, the second, and the rest."""
STEEPEST_CANOPY_DEG = 31.0
"""Tables 7.6 and 7.7 end at 30°; a degree more allows for how the roof is drawn."""


@cache
def _tables() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("coefficients.toml").read_text("utf-8"))


def external(table: PressureTable, zone: str, row: float, area: float = 10.0) -> Range:
    """cpe for a loaded area, figure 7.2. Each sign is interpolated by itself; beyond its rows a table is level."""
    rows, cells = _tables()[table]["rows"], _tables()[table][zone]
    share = float(np.clip(np.log10(area), 0, 1))
    least = [cell[1] - (cell[1] - cell[0]) * share for cell in cells]
    greatest = [cell[2] if len(cell) > 2 else value for cell, value in zip(cells, least, strict=True)]
    return float(np.interp(row, rows, least)), float(np.interp(row, rows, greatest))


def canopy(table: CanopyTable, zone: str, pitch: float, blockage: float | None) -> Range:
    """cf or cp,net. Where the blockage is not known, the worse of an empty and a blocked canopy."""
    rows, cells = _tables()[table]["rows"], _tables()[table][zone]
    down, empty, blocked = (float(np.interp(pitch, rows, column)) for column in np.transpose(cells))
    return min(empty, blocked) if blockage is None else empty + blockage * (blocked - empty), down


def correlation_factor(*, h: float, d: float) -> float:
    """7.2.2(3): on the resultant of the windward and the leeward wall."""
    return float(np.interp(h / d, [1.0, 5.0], [0.85, 1.0]))


def force_coefficient(values: WindValues, *, b: float, d: float, h: float) -> float:
    """cf = cf,0 ψλ of a rectangular building, (7.9), with the slenderness of table 7.16."""
    slenderness = float(np.interp(h, [15.0, 50.0], [2.0, 1.4])) * h / b

    def read(curve: tuple[Range, ...], at: float) -> float:
        x, y = np.transpose(curve)
        return float(np.interp(np.log(at), np.log(x), y))

    return read(values.c_f_0, d / b) * read(values.psi_lambda, slenderness)
