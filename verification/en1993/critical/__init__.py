"""Elastic critical forces and moments, by finite elements."""
