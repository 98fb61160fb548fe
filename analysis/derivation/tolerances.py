"""The tolerances that several rules share. One that a single rule uses stands beside that rule.

No clause sets any of them. Each comes from an exporter's habit, from numerics, or from judgement.
"""

SEARCH_M = 1.0
"""Members whose solids are farther apart are never compared. It exceeds every reach and near miss."""
TOUCH_M = 0.04
"""Solids this close are in contact: it covers Revit's cutback, end plates and a purlin's clearance."""
CLEAT_REACH_M = 0.15
"""By judgement: the widest gap that a cleat, a packing or a pair of splice plates closes."""
NEAR_MISS_M = 0.5
"""By judgement: a free end this near another member was probably meant to meet it."""
STATED_REACH_M = 3.0
"""By judgement: the widest gap across which the project file can join two members. A link is rigid, and a longer one
would stand for a member that is missing."""
BEDDING_M = 0.06
"""The gap that modellers leave between a member and a slab, wall or footing beside it, for packing or a deck."""
GROUT_M = 0.15
"""The same at a member's end, for a base plate and its grout, or a cutback."""
OVERHANG_M = 1.0
"""By judgement: a free end this close to a support is meant to be free, as a purlin's is at a verge."""
GROUND_RANGE_M = 1.0
"""By judgement: what starts within this of the model's lowest level stands on the ground, since footings step."""
COLUMN_MIN_LENGTH_M = 1.5
"""By judgement: an upright shorter than half a storey is a stub or a hanger."""
FLOOR_ZONE_M = 1.0
"""By judgement: a node this close to a slab belongs to its floor. It spans the depth of a slab and its beams."""
FLOOR_MIN_WEIGHT_N_M2 = 900.0
"""By judgement: a panel lighter than 36 mm of concrete is sheeting or boards, and braces nothing."""
FLOOR_MAX_SLOPE_DEG = 11.5
"""By judgement: up to 1:5, a slab or a deck acts as a level diaphragm."""
FLOOR_SPRING_N_M = 1e8
"""For each node of a floor: stiff beside any storey's sway, but too soft to take the axial force out of a beam."""

LIKELY_CARRIER_SHARE, POSSIBLE_CARRIER_SHARE = 0.3, 0.1
"""By judgement: with these shares of a member's EI, another is likely to carry it, or at least could. They allow for
a short girder that is lighter than the long beams on it."""
BRACKET_MAX_DEPTHS = 4
"""Length over depth. By judgement: a stub on a column that is no longer is a bracket or a corbel."""
DIAGONAL_MAX_DEG = 71.8
"""By judgement: a member that meets another at a flatter angle is a diagonal to it; 3:1 is the steepest usual one."""
PROP_MIN_SLOPE_DEG = 30.0
"""By judgement: a flatter strut would take over twice the load that it props, so it is not counted on to hold it up."""
ROOF_MIN_SLOPE_DEG = 1.0
"""By judgement: from about 1:60, a slope is a roof's fall and no camber or rounding."""
