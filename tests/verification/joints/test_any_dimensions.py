"""Whatever dimensions a joint is given, its checks are finite, add up, and grow with the load."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from analysis.derivation import derive_frame
from analysis.model.notes import InputError
from analysis.sections import named
from tests.support import buildings
from tests.support.joints import ANNEX
from tests.support.sheets import assert_adds_up
from verification.joints import JointSettings, recognise_joints
from verification.joints.loading import JointLoading
from verification.joints.settings import ConnectionRule, Drawing

SECTIONS = ("IPE120", "IPE400", "HEA200", "HEB600", "HEM300", "CFRHS150*100*5", "UPE200", "L100*100*10", "CHS168.3*5")
CASES = 25


def any_drawing(kind, dice):
    width, depth = dice.uniform(0.06, 0.5), dice.uniform(0.06, 1.0)
    return Drawing(
        kind,
        thickness=dice.choice((0.003, 0.01, 0.025, 0.1)),
        width=width,
        depth=depth,
        above=dice.choice((None, dice.uniform(-0.1, 0.2))),
        diameter=dice.choice((0.006, 0.016, 0.024, 0.064)),
        rows=tuple(dice.uniform(0.01, depth - 0.001) for _ in range(dice.randint(1, 5))),
        gauge=width * dice.uniform(0.15, 0.6),
        offset=width * 0.3,
        haunch=dice.choice((0, 0.2)) if kind == "end-plate" else 0,
        stiffener=dice.choice((0, 0.01)) if kind in ("end-plate", "welded") else 0,
    )


def details(kind, dice):
    post, beam = (named(dice.choice(SECTIONS[: dice.choice((5, 9))])) for _ in range(2))
    up, rise = dice.choice((buildings.X, buildings.X, buildings.Y)), dice.choice((0, 1.5))
    pieces = [buildings.member("C", (x, 0, 0), (x, 0, 4), section=post, up=up) for x in (0, 8)]
    pieces += [buildings.member("B", (x, 0, 4), (4, 0, 4 + rise), section=beam) for x in (0, 8)]
    building = buildings.building(*pieces)
    chosen = buildings.named(building, "C" if kind == "base-plate" else "B")
    to = dice.choice((None, buildings.named(building, "C"))) if kind != "base-plate" else None
    settings = JointSettings(rules=(ConnectionRule("rule", chosen, to, drawing=any_drawing(kind, dice)),))
    try:
        found = recognise_joints(building, derive_frame(building), settings, ANNEX)
    except InputError:
        return []
    return [connection.placed.detail for connection in found.joints.values()]


@pytest.mark.parametrize("kind", ["end-plate", "base-plate", "fin-plate", "welded"])
def test_any_dimensions(kind):
    dice, assessed = random.Random(kind), 0
    for _ in range(CASES):
        for detail in details(kind, dice):
            forces = np.array([[dice.uniform(-3e4, 3e4) for _ in range(6)] for _ in range(3)])
            loading = JointLoading(forces, ("a", "b", "c"), pinned=dice.random() < 0.3)
            once, twice = (detail.assess(replace(loading, forces=forces * n), ANNEX).checks for n in (1, 2))
            for check in once:
                assert all(isinstance(value, str) or math.isfinite(value) for value in check.values.values())
                assert_adds_up(check)
            assert max(check.utilisation for check in twice) >= max(check.utilisation for check in once) > 0
            assessed += 1
    assert assessed >= 5
