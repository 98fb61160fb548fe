"""The least and greatest steel and the links of beams (9.2) and columns (9.5)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from analysis.model.section import Section
from verification.checks import Check, Step
from verification.en1992.annex import BeamValues, ColumnValues
from verification.en1992.layout import RebarLayout, corner_points
from verification.en1992.links import Links
from verification.en1992.materials import mean_tensile_strength
from verification.en1992.terms import ratio, shown
from verification.sheets.units import MM, MPA

EVERY_COMBINATION = "all"
"""Stands for the combination of a check that does not depend on one."""
_LEAST_LINK = 6 * MM
_LEAST_BARS = 4


class DetailingRule(NamedTuple):
    """The value named `lesser` must not exceed the one named `greater`."""

    name: str
    lesser: tuple[str, float]
    greater: tuple[str, float]

    @property
    def utilisation(self) -> float:
        return round(ratio(self.lesser[1], self.greater[1]), 9)


def least_column_steel(N: float, area: float, f_yd: float, values: ColumnValues) -> float:
    """As,min, (9.12N)."""
    return max(values.least_force_share * N / f_yd, values.least_ratio * area)


def least_beam_steel(width: float, d: float, f_ck: float, f_yk: float, values: BeamValues) -> float:
    """As,min, (9.1N)."""
    return max(values.least_tension_factor * mean_tensile_strength(f_ck) / f_yk, values.least_ratio) * width * d


def least_links(b_w: float, f_ck: float, f_yk: float, values: BeamValues) -> float:
    """Asw/s, by (9.4) and (9.5N)."""
    return values.least_link_factor * math.sqrt(f_ck / MPA) / (f_yk / MPA) * b_w


def column_rules(
    section: Section, layout: RebarLayout, links: Links | None, least: float, values: ColumnValues
) -> list[DetailingRule]:
    """9.5.2 and 9.5.3. The count of bars is listed only where it falls short, since the least is also the usual."""
    thinnest, thickest = float(layout.diameters.min()), float(layout.diameters.max())
    provided = ("A_s_mm2", layout.area)
    rules = [
        DetailingRule("least steel", ("A_s_min_mm2", least), provided),
        DetailingRule("greatest steel", provided, ("A_s_max_mm2", values.greatest_ratio * section.A)),
        DetailingRule("least bar", ("phi_min_mm", values.least_bar_mm * MM), ("phi_mm", thinnest)),
    ]
    corners = min(len(corner_points(section, MM)) or _LEAST_BARS, _LEAST_BARS)
    if len(layout.bars) < corners:
        rules.append(DetailingRule("a bar in each corner", ("bars_min", corners), ("bars", len(layout.bars))))
    if links:
        widest = min(values.link_spacing_bars * thinnest, section.b, section.h, values.link_spacing_mm * MM)
        rules += [
            DetailingRule("least link", ("phi_w_min_mm", max(_LEAST_LINK, thickest / 4)), ("phi_w_mm", links.diameter)),
            DetailingRule("link spacing", ("s_mm", links.spacing), ("s_max_mm", widest)),
        ]
    return rules


def detailing_check(rules: Sequence[DetailingRule], clause: str, position: float) -> Check:
    """The rule that is nearest to being broken governs. One that is met uses no strength: its utilisation is 0."""
    worst = max(rules, key=lambda rule: rule.utilisation)
    values = shown(dict(term for rule in rules for term in (rule.lesser, rule.greater)))
    formula = "max(" + ", ".join(f"{{{rule.lesser[0]}}} / {{{rule.greater[0]}}}" for rule in rules) + ")"
    broken = worst.utilisation > 1
    steps = (Step("utilisation" if broken else "ratio", formula, clause),)
    values |= {"rule": worst.name, "ratio": worst.utilisation}
    utilisation = worst.utilisation if broken else 0.0
    return Check("concrete.detailing", f"EN 1992-1-1 {clause}", utilisation, EVERY_COMBINATION, position, values, steps)
