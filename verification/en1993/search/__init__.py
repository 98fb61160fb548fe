"""Feeds the equations of EN 1993-1-1 with the forces of the frame, and finds the governing cases."""
