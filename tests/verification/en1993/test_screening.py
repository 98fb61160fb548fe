"""On random frames: pruning finds what the exhaustive run finds, and every sheet's steps give its numbers."""

from functools import cache
from itertools import product

import numpy as np
import pytest

from analysis.model.loads import Actions
from analysis.sections import i_section
from tests.support.frames import Sketch, combine
from tests.support.sheets import assert_adds_up
from tests.support.steel import EN, FI, SHAPES, solved
from verification.en1993 import SteelSettings, verify, verify_steel
from verification.en1993.settings import GivenRestraint, SteelMemberSettings, Stiffener

RUNS = [(seed, annex, method) for seed, (annex, method) in enumerate(product((FI, EN), "AB"))]
TAPER = ((0.0, i_section(0.5, 0.2, 0.006, 0.012)), (4.0, i_section(0.8, 0.2, 0.006, 0.012)))


@cache
def random_frame(seed):
    """A row of fixed posts of every shape, with beams of every shape between them, under 40 combinations."""
    rng, sketch = np.random.default_rng(seed), Sketch()
    for i, section in enumerate(SHAPES):
        sketch.bar((4 * i, 0, 0), (4 * i, 0, 3), section)
        sketch.support((4 * i, 0, 0))
    for i, section in enumerate([TAPER, *rng.permutation(SHAPES)[2:]]):
        sketch.bar((4 * i, 0, 3), (4 * i + 4, 0, 3), section)
    bars = list(enumerate(sketch.bars))

    def case(height):
        scales = [300e6 * bar.line.section.Wel_y * rng.uniform(-0.4, 1, 3) * (0.3, 0.004, -0.4) for _, bar in bars]
        points = [(i, 1.0, scales[i] * (4, 0, 1)) for i, _ in bars]
        return sketch.case(lines=list(enumerate(scales)), points=points, height=height)

    cases = [case(height) for height in (0, 0.1, -0.1, 0.2)]
    factors = rng.uniform(-0.5, 1, (20, 4))
    design = combine(cases, *factors, *(factors + rng.normal(0, 0.01, factors.shape)))
    service = combine(cases, *factors[:3], limit_state="characteristic")
    return solved(sketch, Actions(tuple(cases), design.combinations + service.combinations))


def run(seed, annex, method, prune=True):
    held = SteelMemberSettings(
        restraints=(GivenRestraint("top", spacing=1.3),), stiffeners=(Stiffener(1.0, 0.06, 0.008),)
    )
    members = dict.fromkeys(range(seed % 2, 2 * len(SHAPES), 2), held)
    return verify_steel(random_frame(seed), SteelSettings(method, members=members), annex, prune=prune)


def utilisations(verified):
    return {(outcome.bar, check.id): check.utilisation for outcome in verified.outcomes for check in outcome.checks}


@pytest.mark.parametrize(("seed", "annex", "method"), RUNS)
def test_pruning_finds_what_the_exhaustive_run_finds(seed, annex, method):
    exhaustive = utilisations(run(seed, annex, method, prune=False))
    assert len({key for _, key in exhaustive}) >= 10
    assert utilisations(run(seed, annex, method)) == pytest.approx(exhaustive, rel=1e-3)


def test_the_size_of_a_batch_changes_nothing(monkeypatch):
    whole = utilisations(run(*RUNS[1]))
    monkeypatch.setattr(verify, "CASES_AT_ONCE", 1)
    assert utilisations(run(*RUNS[1])) == pytest.approx(whole, rel=1e-9)


@pytest.mark.parametrize(("seed", "annex", "method"), RUNS)
def test_every_step_gives_the_value_that_is_reported(seed, annex, method):
    for outcome in run(seed, annex, method).outcomes:
        for check in outcome.checks:
            assert_adds_up(check)


def test_the_profile_peaks_at_the_worst_check_of_a_section():
    for outcome in run(*RUNS[0]).outcomes:
        section = next(check for check in outcome.checks if check.id == "steel.section")
        assert outcome.profile.max() >= section.utilisation > 0
