"""Finds the roofs, floors and outer walls that take the loads."""
