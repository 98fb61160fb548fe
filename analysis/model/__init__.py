"""The immutable values that pass between the stages.

Everything is in metres, newtons, pascals, kilograms and radians. Points and vectors are in the IFC file's world axes,
z up. An "element" is always an index into `Building.elements`, a "bar" one into `Frame.bars`.
"""
