"""Finds the stiffeners, openings and concentrated loads of webs, and runs the checks of EN 1993-1-5 on them."""
