"""The frame and its loads in the Structural Analysis Format 2.2.0, for a check in another program."""

from collections.abc import Iterable

from exporters.saf.columns import COLUMNS, Row
from exporters.saf.frame import frame_rows
from exporters.saf.loads import load_rows
from exporters.spreadsheet import Worksheet, xlsx_bytes
from verification.study import Study

_CODES = {"FI": "EC-SFS-EN (Finnish NA)"}
_RECOMMENDED = "EC-Standard-EN"


def saf_bytes(study: Study) -> bytes:
    tables: dict[str, list[Row]] = {name: [] for name in COLUMNS}
    for name, row in (*frame_rows(study.solved), *load_rows(study.solved)):
        tables[name].append(row)
    sheets = [_worksheet(name, rows) for name, rows in tables.items() if rows]
    return xlsx_bytes([*_about(study), *sheets])


def _about(study: Study) -> list[Worksheet]:
    results = study.results
    name = ", ".join(results.files)
    model = {
        "Name": name,
        "Description": "Self-weight is among the loads. Sway imperfections are not applied.",
        "Discipline": "Load-bearing structure",
        "Source application": results.program,
        "SAF Version": "2.2.0",
        "Global coordinate system": "Z vertical",
        "LCS of cross-section": "ZYX",
        "System of units": "Metric",
        "National code": _CODES.get(results.annex.name, _RECOMMENDED),
    }
    return [Worksheet("Project", (), [("Name", name)]), Worksheet("Model", (), list(model.items()))]


def _worksheet(name: str, rows: list[Row]) -> Worksheet:
    """Numbered columns, such as "Span 1" and "Span 2", stand before the Id, as many as the longest row needs."""
    fixed = COLUMNS[name]
    numbered: Iterable[str] = dict.fromkeys(key for row in rows for key in row if key not in fixed)
    headings = [*fixed[:-1], *numbered, fixed[-1]]
    return Worksheet(name, headings, [[row.get(heading) for heading in headings] for row in rows])
