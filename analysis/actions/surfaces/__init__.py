"""Roofs, floors and walls, and how a pressure on them reaches the members."""
