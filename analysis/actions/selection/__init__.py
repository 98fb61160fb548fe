"""Finds the combinations that govern, where there are too many to solve them all."""
