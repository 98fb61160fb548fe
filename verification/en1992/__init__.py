"""Concrete columns, beams and pads by EN 1992-1-1."""

from verification.en1992.annex import ConcreteAnnex
from verification.en1992.columns.comparison import MethodResult, compare_methods
from verification.en1992.settings import ConcreteSettings
from verification.en1992.verify import cracked, verify_concrete

__all__ = ["ConcreteAnnex", "ConcreteSettings", "MethodResult", "compare_methods", "cracked", "verify_concrete"]
