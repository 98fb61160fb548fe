"""The check of the least and greatest steel and of the links, in beams (9.2) and columns (9.5)."""

from collections.abc import Mapping
from typing import TypeAlias

from verification.en1992.annex import ColumnValues
from verification.en1992.equations import detailing as eq
from verification.en1992.members import RebarZone
from verification.en1992.outcomes import EVERY_COMBINATION, CheckedCase
from verification.en1992.rebars import Links, corner_points
from verification.sheets import Sheet, Term, found, given, givens, let, maximum, minimum
from verification.sheets.units import GREATEST_UTILISATION, MM

DetailingRules: TypeAlias = Mapping[str, Term]
"""By the name of each rule, the ratio that must not exceed 1."""

_LEAST_REBARS = 4
"""In a round column, 9.5.2(4). Kantava asks no more of a section with more corners."""
_DECIMALS = 9
"""Round-off does not break a rule that is just met."""


def column_rules(zone: RebarZone, links: Links | None, A_s_min: Term, annex: ColumnValues) -> DetailingRules:
    """9.5.2 and 9.5.3. The count of rebars is listed only where it falls short, since the least is also the usual."""
    section, layout = zone.section, zone.layout
    A_s, phi, phi_max = givens(A_s_mm2=layout.area, phi_mm=layout.diameters.min(), phi_max_mm=layout.diameters.max())
    rules = {
        "least steel": A_s_min / A_s,
        "greatest steel": A_s / eq.A_s_max(given("A_c_mm2", section.A), annex),
        "least bar": given("phi_min_mm", annex.least_bar_mm * MM) / phi,
    }
    corners = min(len(corner_points(section, MM)) or _LEAST_REBARS, _LEAST_REBARS)
    if len(layout.rebars) < corners:
        least = found("bars_min", corners, "from the section's corners", "9.5.2(4)")
        rules["a bar in each corner"] = least / given("bars", len(layout.rebars))
    if links:
        b, h = givens(b_mm=section.b, h_mm=section.h)
        rules["least link"] = eq.phi_w_min(phi_max) / given("phi_w_mm", links.diameter)
        rules["link spacing"] = given("s_mm", links.spacing) / eq.s_max_column(phi, b, h, annex)
    return rules


def detailing_check(rules: DetailingRules, clause: str, position: float) -> CheckedCase:
    """The rule that is nearest to being broken governs. One that is met uses no strength: its utilisation is 0."""
    ratios = {name: round(min(float(ratio), GREATEST_UTILISATION), _DECIMALS) for name, ratio in rules.items()}
    name, largest = max(ratios, key=ratios.__getitem__), maximum(*rules.values())
    ratio = let("ratio", largest if largest < GREATEST_UTILISATION else minimum(largest, GREATEST_UTILISATION), clause)
    met = found("utilisation", 0.0, "from {} ≤ 1: a rule that is met uses no strength", "", ratio)
    utilisation = (ratio if ratios[name] > 1 else met).beside(given("rule", name))
    return CheckedCase(Sheet("concrete.detailing", f"EN 1992-1-1 {clause}", utilisation), EVERY_COMBINATION, position)
