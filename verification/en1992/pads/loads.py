"""The combinations in which pads are checked, and what the frame puts on a pad in them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats, Ints
from verification.checks import Solved
from verification.en1992.settings import PadSettings
from verification.en1992.situations import has_design_loads
from verification.sheets import Term, given

_FAVOURABLE, _UNFAVOURABLE = 0.9, 1.35
"""The factors on a pad's own weight, EN 1990 tables A1.2(A) and A1.2(B)."""


@dataclass(frozen=True, eq=False)
class PadLoads:
    """Combinations with the factor on the pad's weight in each, and the frame's actions (combination, support, 6)."""

    combinations: Ints
    names: tuple[str, ...]
    gamma_G: Term
    actions: Floats
    points: Floats

    def on(self, supports: Sequence[int], centre: Floats) -> tuple[Floats, Floats]:
        """The force and the moment of these supports about a point."""
        actions = self.actions[:, supports]
        moments = actions[..., 3:] + np.cross(self.points[supports] - centre, actions[..., :3])
        return actions[..., :3].sum(axis=1), moments.sum(axis=1)


def stability_loads(solved: Solved) -> PadLoads:
    """The ultimate combinations, with the pad's weight at its least."""
    return _loads(solved, [(solved.actions.indices("ULS", "EQU", "accidental"), _FAVOURABLE)])


def bearing_loads(solved: Solved, settings: PadSettings) -> PadLoads:
    """The characteristic combinations. Design loads stand in where asked for, and where they are all that is known."""
    actions = solved.actions
    ultimate, characteristic = actions.indices("ULS"), actions.indices("characteristic")
    if settings.under_design_loads or not len(characteristic):
        return _loads(solved, [(ultimate, _FAVOURABLE), (ultimate, _UNFAVOURABLE)])
    factored = ultimate[has_design_loads(solved, ultimate)]
    return _loads(solved, [(characteristic, 1.0), (factored, _FAVOURABLE), (factored, _UNFAVOURABLE)])


def _loads(solved: Solved, groups: Sequence[tuple[Ints, float]]) -> PadLoads:
    combinations = np.concatenate([indices for indices, _ in groups])
    return PadLoads(
        combinations,
        tuple(solved.actions.combinations[index].name for index in combinations),
        given("gamma_G", np.concatenate([np.full(len(indices), factor) for indices, factor in groups])),
        -solved.response.reactions(combinations),
        solved.frame.nodes[[support.node for support in solved.frame.supports]],
    )
