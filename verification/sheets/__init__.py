"""The one way to work a value out and print its formula: `terms` do the arithmetic, and a `Sheet` writes it down."""

from verification.sheets.terms import Term, found, given, givens, let, maximum, minimum, select, sqrt, where
from verification.sheets.writing import Sheet

__all__ = ["Sheet", "Term", "found", "given", "givens", "let", "maximum", "minimum", "select", "sqrt", "where"]
