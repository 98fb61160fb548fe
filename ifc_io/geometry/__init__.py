"""IFC placements, curves, profiles and solids as arrays in metres, read without a geometry kernel where possible."""
