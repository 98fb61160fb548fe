"""What the commands print. Text from a model is never read as markup or as control codes."""

import re
import sys
import textwrap
from collections import Counter
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from exporters.overview import MOST_UTILISED_HEADINGS, assumptions_in_words, most_utilised, overview
from exporters.wording import check_title, ratio
from kantava.comparison import Change, Item
from verification.results import Results

WORST_SHOWN, CAUSES_SHOWN, PIPED_WIDTH = 8, 8, 120
"""Lines of each list, and characters of a line where no terminal tells, that keep the summary to about a screen."""
_STYLES = {"pass": "bold green", "fail": "bold red", "incomplete": "bold yellow", "unverified": "yellow"}
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_STAGES = {
    "read": "Reading the model",
    "derive": "Deriving the frame",
    "load": "Finding the loads",
    "solve": "Solving",
    "verify": "Verifying",
    "other joints": "Trying the assumed joints the other way",
    "write": "Writing the results",
}


def plain(text: str) -> str:
    """One line without control codes."""
    return _CONTROLS.sub(" ", text)


def _console() -> Console:
    return Console(width=None if sys.stdout.isatty() else PIPED_WIDTH, highlight=False)


def say(text: str, style: str = "") -> None:
    _console().print(Text(plain(text), style), soft_wrap=True)


def heading(text: str) -> None:
    say("")
    say(text, "bold")


def table(columns: Iterable[str], rows: Iterable[Iterable[str]]) -> None:
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for column in columns:
        grid.add_column(Text(column), overflow="fold")
    for row in rows:
        grid.add_row(*(Text(plain(cell), _STYLES.get(cell, "")) for cell in row))
    _console().print(grid)


def _listed(title: str, lines: Sequence[str], most: int) -> None:
    if lines:
        heading(title)
        rest = [f"and {len(lines) - most} more, in the report."] if len(lines) > most else []
        for line in [*lines[:most], *rest]:
            print(textwrap.fill(plain(line), _console().width - 1, initial_indent=" - ", subsequent_indent="   "))


def show_progress(stage: str) -> None:
    if stage in _STAGES:
        print(f"{_STAGES[stage]} ...", file=sys.stderr, flush=True)


def show_summary(results: Results) -> None:
    summary, statuses = overview(results), Counter(element.status for element in results.elements)
    say("")
    say(f"{results.verdict.upper()}: {summary.headline}", _STYLES[results.verdict])
    say(", ".join(f"{statuses[status]:,} {status}" for status in ("pass", "fail", "unverified", "ignored")) + ".")
    say(summary.basis)
    if worst := most_utilised(results, WORST_SHOWN, lambda check: check_title(check.id)):
        heading("Most utilised")
        table(MOST_UTILISED_HEADINGS, worst)
    sections = {"What fails": summary.failures, "Not verified": summary.unverified, "Warnings": summary.warnings}
    for title, found in sections.items():
        _listed(title, [f"{cause.title}. {cause.description}" for cause in found], CAUSES_SHOWN)
    _listed("Assumed", assumptions_in_words(results), 3 * CAUSES_SHOWN)
    say("")
    if summary.outside:
        say(summary.outside)


def _state(item: Item | None) -> str:
    return " ".join(filter(None, (item.status, ratio(item.utilisation), item.description))) if item else "-"


def show_changes(found: Sequence[Change]) -> None:
    named = ((item.name, change) for change in found if (item := change.after or change.before))
    rows = [(name, _state(c.before), _state(c.after), "worse" if c.worse else "") for name, c in named]
    table(("What", "Before", "After", ""), rows)
