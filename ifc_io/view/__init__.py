"""Reads the frame and its loads from an IfcStructuralAnalysisModel."""

from ifc_io.view.reading import View, read_view

__all__ = ["View", "read_view"]
