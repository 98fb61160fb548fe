"""The actions of EN 1991, found from the building itself, and their combinations by EN 1990."""

from analysis.actions.annex import ActionsAnnex
from analysis.actions.generate import generate_actions
from analysis.actions.settings import LoadSettings, basis

__all__ = ["ActionsAnnex", "LoadSettings", "basis", "generate_actions"]
