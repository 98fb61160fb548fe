"""The tolerances that several of the joints' modules share. None comes from a clause; each is Kantava's judgement."""

from analysis.frame.geometry import cos_deg, sin_deg
from analysis.model.arrays import Floats

CONTACT_M = 3e-3
"""Solids this close touch: exporters leave a weld's root gap between them."""
IN_LINE_M = 0.012
"""How far webs, or the middle of a pair of bolts, may lie out of line: about a web's thickness."""
SAME_ROW_M = 5e-3
"""Bolts this nearly abreast stand in one row: far less than any pitch."""
LEAST_LEVER_M = 5e-3
"""Keeps m and e positive where a bolt is drawn in a weld or at an edge. The spacing rules report such a bolt."""
FAR_M = 1.0
"""An edge this far from a bolt or a flange never governs."""
SIZE_DECIMALS = 4
"""Of a metre. Dimensions are rounded to 0.1 mm, so that equal joints have equal details."""
FACE_MAX_SKEW_DEG = 11.5
"""Directions within this angle are parallel, or perpendicular: a skew of 1 in 5 changes a length by 2 %."""
SAME_AXIS_MAX_ANGLE_DEG = 25.8
"""A joint's axis counts as that of a bar, or of the joint opposite, within this angle: it takes 90 % of the moment."""
COPLANAR_MAX_ANGLE_DEG = 2.6
"""Normals or axes within this angle differ only by the round-off of an exported mesh."""


def parallel(first: Floats, second: Floats) -> bool:
    return bool(abs(first @ second) > cos_deg(FACE_MAX_SKEW_DEG))


def perpendicular(first: Floats, second: Floats) -> bool:
    return bool(abs(first @ second) < sin_deg(FACE_MAX_SKEW_DEG))
