"""A summary short enough for a pull request or a job's page."""

import re
from collections.abc import Sequence

from exporters.causes import Cause
from exporters.overview import MOST_UTILISED_HEADINGS, assumptions_in_words, most_utilised, overview
from exporters.wording import RESPONSIBILITY, check_title, printable
from verification.results import Results

MOST_MEMBERS, MOST_ITEMS = 10, 25
"""Rows of the table, and items of each list, that keep the summary to a page or two."""

_MARKUP = re.compile(r"[\\`*_\[\]|~$@#]|^[-+]")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


def markdown_bytes(results: Results) -> bytes:
    summary = overview(results)
    unchecked = [*map(_cause, summary.unverified), _text(summary.outside)]
    assumed = [*map(_text, assumptions_in_words(results))]
    blocks = [
        f"# {summary.verdict}: {_text(summary.title)}",
        _text(f"{summary.headline} {summary.basis}"),
        *_section("What fails", [*map(_cause, summary.failures)]),
        *_section("What was not checked", unchecked),
        *_section("Warnings", [*map(_cause, summary.warnings)]),
        *_section("What was assumed", assumed),
        *_most_utilised(results),
        RESPONSIBILITY,
    ]
    return ("\n\n".join(blocks) + "\n").encode()


def _text(text: str) -> str:
    """On one line, and with nothing that Markdown or HTML would act on."""
    return _MARKUP.sub(r"\\\g<0>", " ".join(printable(text).split())).translate(_ENTITIES)


def _cause(cause: Cause) -> str:
    return f"**{_text(cause.title)}** – {_text(cause.description)}"


def _section(title: str, items: Sequence[str]) -> list[str]:
    lines = [f"- {item}" for item in items if item]
    if len(lines) > MOST_ITEMS:
        lines[MOST_ITEMS:] = [f"- {len(lines) - MOST_ITEMS} more are in the report."]
    return [f"## {title}", "\n".join(lines)] if lines else []


def _most_utilised(results: Results) -> list[str]:
    rows = most_utilised(results, MOST_MEMBERS, lambda check: f"{check_title(check.id)}, {check.clause}")
    head, *lines = (f"| {' | '.join(map(_text, row))} |" for row in (MOST_UTILISED_HEADINGS, *rows))
    return ["## Most utilised members", "\n".join([head, "|---|---|--:|---|---|---|", *lines])] if rows else []
