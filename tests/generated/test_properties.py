"""A few generated buildings of the kinds for which the properties hold; the survey tries them all."""

from dataclasses import replace
from random import Random

import pytest

from tests.generated import survey
from tests.generated.detailing import Detailing
from tests.generated.properties import (
    KINDS,
    Checked,
    Trial,
    Violation,
    family,
    force_changes,
    generate,
    main_members,
    try_building,
    weakenings,
)

HOLDING = {
    "truss-hall": (7, 18),
    "lean-to": (6,),
    "portal": (0,),
    "braced-frame": (2,),
    "slim-floor": (0,),
    "precast-frame": (1,),
    "platform": (1, 5),
    "flat-slab": (1,),
}


@pytest.mark.parametrize(("kind", "seed"), [(kind, seed) for kind, seeds in HOLDING.items() for seed in seeds])
def test_detailing_changes_no_main_force_and_a_weakened_member_fails(tmp_path, kind, seed):
    trial = try_building(kind, seed, tmp_path)
    assert (trial.violations, trial.weakened) == ([], 1)


@pytest.mark.parametrize("kind", KINDS)
def test_the_hand_rules_size_every_building_and_can_weaken_each_family(kind):
    for seed in range(25):
        design, _ = generate(kind, seed)
        weak = dict(weakenings(design, Random(seed)))
        assert set(map(family, weak)) == set(map(family, main_members(design))), seed
        assert all(size != design.pieces[name].size for name, size in weak.items()), seed


def test_a_heavier_load_shows_as_a_change_of_force(tmp_path):
    design, _ = generate("platform", 0)
    site = design.site._replace(imposed=1.5 * design.site.imposed)
    usual = Checked(design, Detailing(), tmp_path / "usual.ifc")
    heavier = Checked(replace(design, site=site), Detailing(), tmp_path / "heavier.ifc")
    assert force_changes(usual, heavier)[0][0] > 0.1


def test_the_table_counts_a_fault_of_the_program_against_every_property():
    trials = [Trial([], 0.01, 10, 10), Trial([Violation("detailing", "")], 0.2, 10, 5), Trial([Violation("fault", "")])]
    assert "| portal | 3 | 2 | 1 | 2 | 1 | 20.0 % | 75 % |" in survey.table({"portal": trials})
