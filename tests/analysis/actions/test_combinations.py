from dataclasses import replace

import numpy as np
import pytest

from analysis.actions.sums import scaled
from analysis.model.loads import Combination, LoadCase, PointLoads
from analysis.model.notes import Assumption, InputError
from tests.support.actions import Loaded, hall
from tests.support.buildings import member

PORTAL = [member("C1", (0, 0, 0), (0, 0, 4)), member("C2", (6, 0, 0), (6, 0, 4)), member("B", (0, 0, 4), (6, 0, 4))]
NOTHING = "[loads]\ngenerate = []\n"


def load(case, action, vector=(0, 0, -1), more=""):
    return f'[[load]]\ncase = "{case}"\naction = "{action}"\nselect = "B"\nline_kN_m = {list(vector)}\n{more}\n'


G, Q, S, W = load("G", "permanent"), load("Q", "B"), load("S", "snow"), load("W", "wind", (1, 0, 1))


def test_finland_takes_6_10a_without_variable_actions_and_6_10b():
    found = Loaded(PORTAL, NOTHING + G + Q).factors("ULS")
    assert found == [{"G": 1.35}, {"G": 1.15, "Q": 1.5}, {"G": 0.9, "Q": 1.5}]


def test_the_recommended_values_take_6_10():
    assert {"G": 1.35, "Q": 1.5} in Loaded(PORTAL, NOTHING + G + Q, annex_name="EN").factors("ULS")


def test_the_consequence_class_leaves_a_favourable_permanent_load_alone():
    found = Loaded(PORTAL, NOTHING + G + Q, consequence_class="CC3").factors("ULS")
    assert found == [{"G": 1.485}, {"G": 1.265, "Q": 1.65}, {"G": 0.9, "Q": 1.65}]


def test_each_action_leads_with_and_without_the_other():
    found = Loaded(PORTAL, NOTHING + G + S + W).factors("ULS")
    states = [{"S": 1.5}, {"S": 1.5, "W": 0.9}, {"W": 1.5}, {"S": 1.05, "W": 1.5}]
    assert found[1:] == [{"G": g} | state for g in (1.15, 0.9) for state in states]


@pytest.mark.parametrize(("ground", "psi_1"), [(2.5, 0.4), (2.75, 0.5)])
def test_psi_1_of_snow_follows_the_ground_load(ground, psi_1):
    loaded = Loaded(PORTAL, f"[site]\nsnow_kN_m2 = {ground}\n" + NOTHING + G + S)
    assert {"G": 1, "S": psi_1} in loaded.factors("frequent")
    assert {"G": 1, "S": 0.2} in loaded.factors("quasi-permanent")
    assert {"G": 1, "S": 1} in loaded.factors("characteristic")


def test_equilibrium_holds_down_with_nine_tenths():
    assert Loaded(PORTAL, NOTHING + G + W).factors("EQU") == [{"G": 0.9}, {"G": 0.9, "W": 1.5}]


@pytest.mark.parametrize(("consequence_class", "upper"), [("CC2", 1.1), ("CC3", 1.21)])
def test_equilibrium_has_the_upper_factor_for_what_tips(consequence_class, upper):
    actions = Loaded(PORTAL, NOTHING + G, consequence_class=consequence_class).actions
    assert {c.limit_state: c.tipping for c in actions.combinations if c.tipping} == {"EQU": pytest.approx(upper - 0.9)}


def test_imposed_categories_lead_together_and_accompany_each_with_its_own_psi():
    found = Loaded(PORTAL, NOTHING + Q + load("C", "C") + load("E", "E") + S).factors("ULS")
    assert {"Q": 1.5, "C": 1.5, "E": 1.5, "S": 1.05} in found
    assert {"Q": 1.05, "C": 1.05, "E": 1.5, "S": 1.5} in found
    assert {"Q": 1.5, "H": 1.5} in Loaded(PORTAL, NOTHING + Q + load("H", "H")).factors("ULS")


def test_a_design_case_is_a_combination_by_itself():
    loaded = Loaded(PORTAL, NOTHING + G + load("Ed", "design"))
    assert loaded.factors("ULS") == [{"G": 1.35}, {"Ed": 1}]
    assert loaded.factors("characteristic") == [{"G": 1}]


def test_nothing_is_generated_from_an_empty_list():
    actions = Loaded(PORTAL, NOTHING).actions
    assert (actions.cases, actions.combinations) == ((), ())


def test_winds_exclude_each_other_but_imposed_cases_add_up():
    found = Loaded(PORTAL, NOTHING + Q + load("Q2", "B") + W + load("W2", "wind", (-1, 0, 0))).factors("ULS")
    assert not any("W" in each and "W2" in each for each in found)
    assert all(state in found for state in ({"Q": 1.5, "Q2": 1.5}, {"Q": 1.5}, {"Q2": 1.5, "W2": 0.9}))


def test_a_group_keeps_different_actions_apart():
    project = NOTHING + load("Q", "B", more='group = "g"') + load("E", "E", more='group = "g"')
    assert Loaded(PORTAL, project).factors("ULS") == [{"Q": 1.5}, {"E": 1.5}]


def test_roof_load_does_not_act_with_snow():
    assert Loaded(PORTAL, NOTHING + load("H", "H") + S).factors("ULS") == [{"H": 1.5}, {"S": 1.5}]


def test_many_cases_are_thinned_only_with_an_assumption():
    many = G + Q + "".join(load(f"S{i}", "snow") for i in range(3))
    many += "".join(load(f"W{i}", "wind", (i, 0, 1)) for i in range(12))
    thin, full = Loaded(PORTAL, NOTHING + 'combinations = "thinned"\n' + many), Loaded(PORTAL, NOTHING + many)
    assert len(full.factors("ULS")) == 1 + 2 * (4 * 13 + 3 * 2 * 13 + 12 * 2 * 4)
    assert len(thin.factors("ULS")) < len(full.factors("ULS")) / 3
    assert all(each in full.factors("ULS") for each in thin.factors("ULS"))
    assert any(each.get("W11") == 1.5 for each in thin.factors("ULS"))
    assert [len(each.notes(Assumption)) for each in (thin, full)] == [1, 0]


def test_an_accident_takes_psi_1_of_snow_or_wind():
    impact = '[site]\nsnow_kN_m2 = 2.5\n[[impact]]\nselect = "C1"\nforce_kN = 500\n'
    loaded = Loaded(PORTAL, impact + NOTHING + G + S + W)
    assert {"impact 1": 1, "G": 1, "S": 0.4} in loaded.factors("accidental")
    assert {"impact 1": 1, "G": 1, "S": 0.2, "W": 0.2} in loaded.factors("accidental")
    assert loaded.total("impact 1") == pytest.approx([500, 0, 0, 0, 250, 0])
    assert not any("impact 1" in each for each in loaded.factors("ULS"))


def test_impact_across_the_traffic_is_the_smaller_force():
    loaded = Loaded(PORTAL, NOTHING + '[[impact]]\nselect = "C1"\ntraffic = "rural"\ndirection = [0, 2]')
    assert sorted(tuple(loaded.total(name)[:2]) for name in loaded.cases) == [(-375, 0), (0, -750), (0, 750), (375, 0)]


def test_an_impact_that_misses_is_refused():
    with pytest.raises(InputError, match=r"\[\[impact\]\] 1.*height_m"):
        Loaded(PORTAL, NOTHING + '[[impact]]\nselect = "B"')


@pytest.mark.parametrize(("together", "removed"), [("false", {(0,), (1,)}), ("true", {(0, 1)})])
def test_columns_are_removed_in_turn_or_together(together, removed):
    actions = Loaded(PORTAL, NOTHING + G + f'[[removal]]\nselect = "C"\ntogether = {together}').actions
    assert {c.removed for c in actions.combinations if c.limit_state == "accidental"} == removed
    assert not any(c.removed for c in actions.combinations if c.limit_state != "accidental")


def tilts(loaded, limit_state="ULS"):
    return np.array([c.tilt for c in loaded.actions.combinations if c.limit_state == limit_state])


def test_a_portal_under_gravity_sways_both_ways_in_its_plane():
    loaded = Loaded(PORTAL, NOTHING + G)
    assert tilts(loaded) == pytest.approx(np.array([[1, 0], [-1, 0]]) * 0.866 / 200, rel=1e-3)
    assert not tilts(loaded, "characteristic").any()


def test_the_sway_follows_the_horizontal_load():
    loaded = Loaded(PORTAL, NOTHING + load("Ed", "design", (-1, 0, -10)))
    assert tilts(loaded) == pytest.approx(np.array([[-0.866 / 200, 0]]), rel=1e-3)


def test_a_surveyed_lean_stays_when_imperfections_are_off():
    loaded = Loaded(PORTAL, NOTHING + "lean_mm = [0, 80]\n" + G, imperfections=False)
    assert tilts(loaded) == pytest.approx(np.array([[0, 0.02]]))


def given(name, action, self_weight=0.0, force=0.0):
    point = PointLoads(np.array([2]), np.array([3.0]), np.array([[0, 0, -force, 0, 0, 0.0]]), np.zeros(1))
    return LoadCase(name, action, points=point, self_weight=self_weight)


def test_a_file_with_loads_gets_its_own_weight_once_and_nothing_else():
    cases = [given("Dead", "permanent", self_weight=1.0), given("Live", "B", force=1e3)]
    combination = Combination("Co1", "ULS", np.array([1.2, 1.6]))
    for project in ("", '[loads]\ngenerate = ["self-weight"]'):
        loaded = Loaded(PORTAL, project, given_cases=cases, given_combinations=[combination])
        assert list(loaded.cases) == ["Dead", "Live"]
        assert loaded.down("Dead") == pytest.approx(14 * 0.663, rel=0.025)
        assert loaded.factors("ULS") == [{"Dead": 1.2, "Live": 1.6}]
        assert {"Dead": 1, "Live": 1} in loaded.factors("characteristic")


def test_a_file_without_permanent_load_gets_the_weight():
    assert list(Loaded(PORTAL, given_cases=[given("Live", "B", force=1e3)]).cases) == ["Live", "self-weight"]


@pytest.mark.parametrize(
    ("action", "combinations", "added"),
    [("B", [], {"snow", "wind"}), ("snow", [], set()), ("B", [Combination("Co1", "ULS", np.array([1.5]))], set())],
)
def test_a_file_with_a_roof_gets_snow_and_wind_unless_it_has_either_or_combines_its_loads(action, combinations, added):
    loaded = Loaded(hall(), given_cases=[given("Own", action, force=1e3)], given_combinations=combinations)
    assert {case.action for case in loaded.actions.cases[1:]} == {"permanent", *added}


def test_a_permanent_case_holds_the_weight_only_if_it_matches_it():
    [weight] = Loaded(PORTAL, '[loads]\ngenerate = ["self-weight"]').actions.cases
    assert list(Loaded(PORTAL, given_cases=[replace(weight, name="G")]).cases) == ["G"]
    assert list(Loaded(PORTAL, given_cases=[replace(scaled(weight, 5), name="G")]).cases) == ["G", "self-weight"]


def test_wind_with_no_horizontal_force_keeps_the_sway():
    assert np.abs(tilts(Loaded(PORTAL, NOTHING + load("W", "wind", (0, 0, -1))))[:, 0]).min() > 0.004
