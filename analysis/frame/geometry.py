"""Directions and angles. Limits are stated in degrees, and compared with products of unit vectors."""

import math


def cos_deg(angle: float) -> float:
    return math.cos(math.radians(angle))


def sin_deg(angle: float) -> float:
    return math.sin(math.radians(angle))
