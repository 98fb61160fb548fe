"""report.html: one file that needs no network.

The summary is plain HTML. The model, the table and the sheets are drawn by the scripts in assets/ from one packed
block of data.
"""

from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from exporters import overview, wording
from exporters.palette import BANDS
from exporters.report.diagrams import diagrams
from exporters.report.packing import packed
from exporters.report.rows import rows
from exporters.report.scene import scene
from verification.study import Study

SCRIPTS = ("dom", "data", "camera", "solids", "overlay", "viewer", "table", "charts", "sheets", "detail", "main")
"""Joined in this order into one module."""
STYLES = ("page", "workspace", "detail")
PLAIN_ROWS = 300
"""The members that a reader sees in print, or where scripts do not run."""


def report_bytes(study: Study) -> bytes:
    summary = overview.overview(study.results)
    topics = [*summary.failures, *summary.unverified, *summary.warnings]
    data = rows(study, topics) | {"scene": scene(study), "diagrams": diagrams(study)}
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    page = environment.from_string(_asset("report.html")).render(
        results=study.results,
        summary=summary,
        members=overview.most_urgent_first(study.results),
        plain_rows=PLAIN_ROWS,
        bands=BANDS,
        overview=overview,
        wording=wording,
        style="\n".join(_asset(f"{name}.css") for name in STYLES),
        script="\n".join(_asset(f"{name}.js") for name in SCRIPTS),
        data=packed(data),
    )
    return wording.printable(page).encode()


def _asset(name: str) -> str:
    return (files(__name__) / "assets" / name).read_text("utf-8")
