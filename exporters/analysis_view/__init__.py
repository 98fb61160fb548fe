"""The frame with its loads and results, as an IFC4 structural analysis view."""

from exporters.analysis_view.model import analysis_view_bytes

__all__ = ["analysis_view_bytes"]
