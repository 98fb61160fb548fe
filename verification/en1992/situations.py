"""Fetches the forces of the concrete bars, a batch at a time, for each design situation."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from analysis.model.arrays import Ints
from verification.checks import Solved
from verification.en1992.annex import ConcreteAnnex
from verification.en1992.context import LinearEffects, Situation, holds_design_loads
from verification.en1992.effects import BEAM_ROLES, Effects
from verification.en1992.materials import design_strengths
from verification.en1992.members import ConcreteBar, concrete_bars
from verification.en1992.settings import ConcreteSettings

_BATCH = 128
_LITTLE_COMPRESSION = 0.1
"""Of Ac fcd. A beam with more is checked as a column as well."""


def situations(
    solved: Solved, bars: Sequence[int], settings: ConcreteSettings, annex: ConcreteAnnex
) -> Iterator[Situation]:
    """Each bar in the persistent situation and in the accidental one, where there are combinations for them."""
    actions, members = solved.actions, concrete_bars(solved, bars, settings, annex)
    groups = [(actions.indices("ULS"), False), (actions.indices("accidental"), True)]
    while batch := list(islice(members, _BATCH)):
        for combinations, accidental in groups:
            if len(combinations):
                yield from _batch(solved, batch, combinations, accidental, settings, annex)


def _batch(
    solved: Solved,
    members: list[ConcreteBar],
    combinations: Ints,
    accidental: bool,
    settings: ConcreteSettings,
    annex: ConcreteAnnex,
) -> Iterator[Situation]:
    names = tuple(solved.actions.combinations[index].name for index in combinations)
    factored = holds_design_loads(solved, combinations)
    strengths = {m: design_strengths(m.bar.material.strength, annex, accidental=accidental) for m in members}
    effects = _effects(solved, members, combinations)
    struts = [
        m
        for m in members
        if m.bar.role not in BEAM_ROLES
        or effects[m].loads[0].max() > _LITTLE_COMPRESSION * m.bar.line.section.A * strengths[m].f_cd
    ]
    linear = not solved.response.second_order[combinations].any()
    first_order = effects if linear else _effects(solved, struts, combinations, first_order=True)
    leans = any(any(solved.actions.combinations[index].tilt) for index in combinations)
    upright = _effects(solved, struts, combinations, upright=True) if leans else first_order
    lasting = _effects(solved, struts, solved.actions.indices("quasi-permanent"), upright=True)
    linear_effects = {m: LinearEffects(first_order[m], upright[m], lasting.get(m), factored) for m in struts}
    for m in members:
        yield Situation(m, names, strengths[m], effects[m], linear_effects.get(m), settings, annex)


def _effects(
    solved: Solved, members: list[ConcreteBar], combinations: Ints, *, first_order: bool = False, upright: bool = False
) -> dict[ConcreteBar, Effects]:
    if not members or not len(combinations):
        return {}
    response, bars = solved.response, np.array([member.index for member in members], dtype=np.intp)
    forces = response.forces(bars, combinations, first_order=first_order or upright, upright=upright)
    starts, ends = response.first[bars], response.first[bars + 1]
    each = np.split(forces, np.cumsum(ends - starts)[:-1], axis=1)
    return {
        member: Effects.of(member.bar, response.x[start:end], own)
        for member, start, end, own in zip(members, starts, ends, each, strict=True)
    }
