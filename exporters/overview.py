"""The first page of the report, the PDF and the summary: what fails, what was not checked and what was assumed."""

from dataclasses import dataclass

from exporters.causes import Cause, causes, names_of
from exporters.symbols import symbol_and_unit
from exporters.wording import basis_sentence, headline, labels_by_id, number, outside_sentence, whole_members
from verification.results import CombinationResult, ElementResult, LoadCaseResult, Results

_VERDICTS = {"pass": "Passes", "fail": "Fails", "incomplete": "Incomplete"}
_URGENCY = ("fail", "unverified", "pass")


@dataclass(frozen=True)
class Overview:
    """`outside` and `unconfirmed` are sentences, empty where there is nothing to say."""

    title: str
    verdict: str
    headline: str
    basis: str
    failures: list[Cause]
    unverified: list[Cause]
    warnings: list[Cause]
    remarks: list[str]
    outside: str
    unconfirmed: str


def overview(results: Results) -> Overview:
    found = causes(results)
    keys = ", ".join(results.annex.unconfirmed)
    return Overview(
        title=", ".join(results.files),
        verdict=_VERDICTS[results.verdict],
        headline=headline(results),
        basis=f"{basis_sentence(results)} Annex: {results.annex.name}.",
        failures=[cause for cause in found if cause.severity == "fail"],
        unverified=[cause for cause in found if cause.severity == "unverified"],
        warnings=[cause for cause in found if cause.severity == "warning"],
        remarks=[finding.message for finding in results.findings if finding.severity == "info"],
        outside=outside_sentence(results),
        unconfirmed=f"No source confirms these values of the annex: {keys}." if keys else "",
    )


def assumptions_in_words(results: Results) -> list[str]:
    """Each assumption with its elements, for the outputs that cannot point at them."""
    labels = labels_by_id(results)
    named = [[labels[guid] for guid in note.elements if guid in labels] for note in results.assumptions]
    pairs = zip(results.assumptions, named, strict=True)
    return [f"{note.message} ({names_of(names)})" if names else note.message for note, names in pairs]


def most_urgent_first(results: Results) -> list[ElementResult]:
    return sorted(
        whole_members(results), key=lambda element: (_URGENCY.index(element.status), -(element.utilisation or 0))
    )


def recipe(combination: CombinationResult) -> str:
    """As in "1.15 × self-weight + 1.5 × snow 1"."""
    terms = " + ".join(f"{number(factor)} × {case}" for case, factor in combination.factors.items() if factor)
    leans = [
        f"1/{abs(1 / tilt):.0f} to {'+' if tilt > 0 else '−'}{axis}"
        for axis, tilt in zip("xy", combination.tilt_rad, strict=True)
        if tilt
    ]
    terms += f"; leaning {' and '.join(leans)}" if leans else ""
    return terms + (f"; without {', '.join(combination.removed)}" if combination.removed else "")


def case_basis(case: LoadCaseResult) -> str:
    """The figures from which a load case was generated."""
    named = ((*symbol_and_unit(key), value) for key, value in case.values.items())
    return ", ".join(f"{symbol} = {number(value)} {unit}".rstrip() for symbol, unit, value in named)
