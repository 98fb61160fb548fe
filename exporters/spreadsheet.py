"""Writing xlsx workbooks in which text is never taken for a formula."""

import io
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeAlias

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.writer.excel import ExcelWriter

from analysis.model.notes import InputError
from exporters.archive import EPOCH, zipped
from exporters.wording import printable

Value: TypeAlias = str | float | None

MOST_ROWS = 1_048_575
"""Excel's limit, less the headings."""
WIDTHS, MEASURED_ROWS = (9, 60), 50
"""The range of a column's width in characters, which only so many rows set, for run time."""

_ACTIVE_STARTS = ("=", "+", "-", "@", "#")
"""A formula, what becomes one when the cell is edited, or an error code."""


@dataclass(frozen=True, eq=False)
class Worksheet:
    """With `headings`, the first row is bold, stays in view and filters the rest."""

    name: str
    headings: Sequence[str]
    rows: Sequence[Sequence[Value]]


def xlsx_bytes(worksheets: Iterable[Worksheet]) -> bytes:
    workbook = Workbook(write_only=True)
    workbook.properties.creator = "Kantava"
    workbook.properties.created = workbook.properties.modified = datetime(*EPOCH)
    worksheets = list(worksheets)
    for worksheet in worksheets:
        if len(worksheet.rows) > MOST_ROWS:
            raise InputError(f"The sheet {worksheet.name} has more rows than Excel allows. Check the model in parts.")
    for worksheet in worksheets:
        _fill(workbook.create_sheet(worksheet.name), worksheet)
    buffer = io.BytesIO()
    ExcelWriter(workbook, zipfile.ZipFile(buffer, "w")).save()
    with zipfile.ZipFile(buffer) as written:
        return zipped({name: written.read(name) for name in written.namelist()})


def _fill(sheet: Any, worksheet: Worksheet) -> None:
    sample = [worksheet.headings, *worksheet.rows[:MEASURED_ROWS]]
    for column in range(max(map(len, sample))):
        longest = max(len(str(row[column])) for row in sample if column < len(row))
        sheet.column_dimensions[get_column_letter(column + 1)].width = min(max(longest + 3, WIDTHS[0]), WIDTHS[1])
    if worksheet.headings:
        sheet.freeze_panes = "A2"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(worksheet.headings))}{len(worksheet.rows) + 1}"
        cells = [WriteOnlyCell(sheet, heading) for heading in worksheet.headings]
        for cell in cells:
            cell.font = Font(bold=True)
        sheet.append(cells)
    for row in worksheet.rows:
        sheet.append([_text(sheet, value) if isinstance(value, str) else value for value in row])


def _text(sheet: Any, value: str) -> Any:
    text = printable(value)
    if not text.startswith(_ACTIVE_STARTS):
        return text or None
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"
    cell.quotePrefix = True
    return cell
