"""The project file that `kantava init` writes. As it stands, it gives the same results as no project file."""

import json
import textwrap
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from exporters.wording import counted, labels_by_id, some_of
from kantava.annex import BUILT_IN
from kantava.inputs import Request
from kantava.terminal import plain
from verification.results import Results

WIDTH, MOST_LISTED = 110, 40
"""Characters of a line, and groups or findings listed, so that the file can be read in an editor."""


def _prose(text: str) -> list[str]:
    return textwrap.wrap(plain(text), WIDTH, initial_indent="## ", subsequent_indent="## ")


def _title(text: str) -> list[str]:
    return ["", f"## ---- {text} ".ljust(WIDTH, "-")]


def _found(results: Results) -> Iterator[str]:
    groups = defaultdict(list)
    for element in results.elements:
        if element.status != "ignored" and element.section and element.material:
            grade = element.material.name + (" (assumed)" if element.material.source == "assumed" else "")
            groups[element.role or "unconnected member", element.section.name, grade].append(element.name)
    for (role, section, grade), names in sorted(groups.items(), key=lambda group: -len(group[1]))[:MOST_LISTED]:
        yield from _prose(f"{counted(len(names), role)}, {section}, {grade}: {some_of(names, 4)}")
    sources = some_of([support.source for support in results.supports], 8)
    yield from _prose(f"{counted(len(results.supports), 'support')}: {sources or 'none'}")
    for finding in results.findings[:MOST_LISTED]:
        yield from _prose(f"{finding.severity.capitalize()}: {finding.message}")


def _assumed(results: Results) -> Iterator[str]:
    labels = labels_by_id(results)
    for assumption in results.assumptions:
        names = some_of([labels[element] for element in assumption.elements if element in labels], 6)
        yield ""
        yield from _prose(assumption.message + (f" It concerns {names}." if names else ""))
        yield from (f"# {plain(line)}" for line in assumption.override.splitlines())


def project_template(results: Results, request: Request) -> str:
    annex = request.annex or "FI"
    annex = annex.upper() if annex.upper() in BUILT_IN else Path(annex).resolve().as_posix()
    lines = [
        *_prose(f"Kantava project file for {', '.join(results.files)}."),
        *_prose("Lines with one # are ready to use: remove the # and correct the value. A table in single brackets, "),
        *_prose("such as [site], may stand only once, so gather its keys under one heading."),
        "",
        f"annex = {json.dumps(annex, ensure_ascii=False)}  # FI, EN or the path of an annex file",
        'consequence_class = "CC2"  # CC1, CC2 or CC3',
        *(["", "[analysis]", 'frame = "solids"'] if request.from_solids else []),
        *_title("What was found"),
        *_found(results),
        *_title("What was assumed, and the lines that replace it"),
        *_assumed(results),
    ]
    return "\n".join(lines) + "\n"
