"""Solves a frame: first and second order, buckling, and natural frequencies."""

from analysis.solver.frequencies import first_frequencies
from analysis.solver.scenario import SolverSettings
from analysis.solver.solve import moving_bars, solve, solve_cases

__all__ = ["SolverSettings", "first_frequencies", "moving_bars", "solve", "solve_cases"]
