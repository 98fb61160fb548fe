"""The tolerances that several parts of the reader share. Each of the others stands beside its one use.

What counts as level, upright or parallel among members is in `analysis.frame.geometry`.
A limit is a matter of judgement unless it names a clause, an exporter's habit or round-off.
"""

KINK_DEG = 2.6
"""Faces that meet at a greater angle have an edge between them."""
FLUSH_DEG = 0.8
"""Faces or axes within this were drawn in one direction: exporters round the vertices of their meshes."""
PLUMB_DEG = 0.06
"""A slope of 1 in 1000. Less is the round-off of a direction that was modelled level or plumb."""
EXACT_DEG = 0.006
"""Directions within this are the same but for the round-off of the arithmetic."""
CONTACT_M = 0.004
"""Parts this near touch. Detailers leave such a gap for a weld's root."""
BEARING_GAP_M, LEAST_BEARING_M = 0.06, 0.035
"""A joint or a pad between precast units is at most as wide as the first. Nothing bears on less than the second."""
FLUSH_M = 0.002
"""Points this near lie in one plane or on one axis: exporters round coordinates to the millimetre."""
STEP_M = 1e-3
"""The length over which one section changes into another at a step, since two stations cannot coincide."""
CRACK_M = 3e-4
"""The gap that exporters' rounding leaves between faces that are meant to meet."""
ROUND_OFF_M = 1e-6
"""Lengths this near are equal but for the round-off of the arithmetic."""
BOLT_HOLE_M = 0.045
"""The hole of an M42 bolt. A wider one is an opening."""
THICKEST_ROD_M = 0.065
"""Just over M64. A thicker solid section is no anchor, dowel or rebar."""
WIDEST_PAD_M = 6.0
"""A wider footing is a raft."""
ELONGATED_RATIO = 2.0
"""From this ratio of length to width a shape has a direction, and from this of width to thickness a plane."""
PLATE_FILL_SHARE = 1 / 3
"""A plate, even a triangular one, fills more of its box than this. A folded sheet or an open section fills less."""
THIN_WALLED_SHARE, SOLID_SHARE = 0.5, 0.7
"""An I or a tube fills less of its convex hull than the first, and a flat or a round bar more than the second."""
