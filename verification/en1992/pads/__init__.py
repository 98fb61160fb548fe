"""Pad footings on the ground: bearing pressure, overturning, sliding and uplift."""
