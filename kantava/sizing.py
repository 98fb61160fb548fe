"""Finds the lightest catalogue sections that pass. Every trial is a whole check of the changed frame."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.section import Section
from analysis.sections import family
from kantava import pipeline
from kantava.inputs import Inputs
from kantava.stopwatch import Stopwatch
from verification.results import ElementResult
from verification.study import Study

STEEL_DENSITY_KG_M3 = 7850
"""As the section tables take it."""
LOW_UTILISATION = 0.6
"""Below this, a group is sized although it passes. Judgement."""
HOPELESS_UTILISATION = 1.25
"""A section is passed over if this remains when a trial's is scaled by its most favourable property. Judgement."""
UNSTABLE_UTILISATION = 3
"""Past this, a utilisation is more likely instability than a measure of how much is missing. Judgement."""
ROUNDS = 2
"""A group that was sized beside a failing one may have been made to carry it, so each is sized again."""

Rows = Mapping[int, ElementResult]


@dataclass(frozen=True)
class Group:
    """Prismatic steel members with one role and one section."""

    role: str
    section: Section
    elements: tuple[int, ...]


@dataclass(frozen=True)
class Suggestion:
    """`section` is None where no section of the family passes. `after` is with all the suggestions in place."""

    group: Group
    section: Section | None
    before: float
    after: float
    added_mass: float


def _rows(study: Study) -> Rows:
    return dict(zip(study.listed, study.results.elements, strict=True))


def _utilisation(group: Group, rows: Rows) -> float:
    return max(rows[element].utilisation or 0 for element in group.elements)


def _groups(study: Study, selected: frozenset[int] | None) -> list[Group]:
    """The most utilised first."""
    rows, bars = _rows(study), study.solved.frame.bars
    varying = {bar.element for bar in bars if len(bar.line.profile) > 1}
    found: dict[tuple[str, str], dict[int, Section]] = defaultdict(dict)
    for bar in bars:
        wanted = selected is None or bar.element in selected
        if wanted and bar.material.kind == "steel" and bar.element not in varying and rows[bar.element].checks:
            found[bar.role, bar.line.section.name][bar.element] = bar.line.section
    groups = [Group(role, next(iter(members.values())), tuple(members)) for (role, _), members in found.items()]
    if selected is None:
        groups = [group for group in groups if not LOW_UTILISATION <= _utilisation(group, rows) <= 1]
    return sorted(groups, key=lambda group: -_utilisation(group, rows))


def _trial(inputs: Inputs, sections: Mapping[Group, Section]) -> Study:
    settings = inputs.settings
    chosen = {element: section for group, section in sections.items() for element in group.elements}
    substitutions = replace(settings.substitutions, sections={**settings.substitutions.sections, **chosen})
    once = settings.project.analysis.model_copy(update={"try_other_joints": False})
    project = settings.project.model_copy(update={"analysis": once})
    settings = replace(settings, substitutions=substitutions, project=project)
    return pipeline.study(replace(inputs, settings=settings), Stopwatch())


def _properties(section: Section) -> Floats:
    return np.array([section.A, section.Wpl_y, section.Wpl_z, section.Iy, section.Iz, section.It, section.tw**3])


def _statuses(study: Study) -> list[str | None]:
    return [element.status for element in study.results.elements] + [joint.status for joint in study.results.joints]


def _harmless(before: Study, after: Study) -> bool:
    """No element or joint that passed stops passing."""
    old, new = _statuses(before), _statuses(after)
    return len(old) == len(new) and all(now == "pass" for then, now in zip(old, new, strict=True) if then == "pass")


def _lightest(inputs: Inputs, group: Group, chosen: dict[Group, Section], now: Study) -> tuple[Section, Study] | None:
    using = chosen.get(group, group.section)
    tried = [(_properties(using), _utilisation(group, _rows(now)))]
    for entry in family(group.section):
        section = entry.section(turned=group.section.b > group.section.h)
        own = _properties(section)
        scaled = (min(used, UNSTABLE_UTILISATION) * (known / own).min() for known, used in tried)
        if max(scaled) > HOPELESS_UTILISATION:
            continue
        study = now if section is using else _trial(inputs, chosen | {group: section})
        rows = _rows(study)
        if all(rows[element].status == "pass" for element in group.elements) and _harmless(now, study):
            return section, study
        tried.append((own, _utilisation(group, rows)))
    return None


def suggest_sections(
    inputs: Inputs, selected: frozenset[int] | None = None, tell: Callable[[Group], None] = lambda _: None
) -> tuple[list[Suggestion], Study]:
    """For the selected members, or those that fail or have a low utilisation; with the check of all together."""
    first = current = _trial(inputs, {})
    groups = _groups(first, selected)
    chosen: dict[Group, Section] = {}
    for _ in range(ROUNDS if len(groups) > 1 else 1):
        for group in groups:
            tell(group)
            if found := _lightest(inputs, group, chosen, current):
                chosen[group], current = found
    before, after = _rows(first), _rows(current)

    def suggestion(group: Group) -> Suggestion:
        length = sum(before[element].length_m or 0 for element in group.elements)
        mass = (chosen.get(group, group.section).A - group.section.A) * length * STEEL_DENSITY_KG_M3
        return Suggestion(group, chosen.get(group), _utilisation(group, before), _utilisation(group, after), mass)

    return [suggestion(group) for group in groups], current
