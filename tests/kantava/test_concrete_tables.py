import pytest
from pydantic import ValidationError

from kantava.project.concrete_tables import ConcreteKeys, ConcreteMemberKeys, concrete_settings
from verification.en1992.settings import ConcreteMemberSettings, ConcreteSettings, RebarGroup


def test_no_keys_give_the_screening_settings():
    assert concrete_settings(ConcreteKeys(), []) == ConcreteSettings()


def test_keywords_may_be_in_any_case_and_units_become_si():
    keys = ConcreteKeys(concrete={"method": "RakMK-B4", "first_order_moment": "M02"}, pads={"allowable_kN_m2": 180})
    settings = concrete_settings(keys, [])
    assert (settings.method, settings.larger_end_moment, settings.pads.allowable_pressure) == ("rakmk-b4", True, 180e3)


def test_tables_add_up_and_the_later_wins():
    first = ConcreteMemberKeys(creep_ratio=2, bars={"count": 4, "diameter_mm": 20})
    members = [(frozenset({0, 1}), first), (frozenset({1}), ConcreteMemberKeys(creep_ratio=0))]
    settings = concrete_settings(ConcreteKeys(), members)
    assert settings.of(1) == ConcreteMemberSettings(creep_ratio=0, rebars=RebarGroup(4, 0.02))
    assert (settings.of(0).creep_ratio, settings.of(2)) == (2, ConcreteMemberSettings())


@pytest.mark.parametrize(
    "keys",
    [
        {"bars": {"count": 8, "diameter_mm": 0.025}},
        {"bars": {"count": 5, "diameter_mm": 25}},
        {"bars": {"count": 8, "diameter_mm": 25, "axis_distance_mm": 0.038}},
        {"bars": {"count": 8, "diameter_mm": 32, "axis_distance_mm": 15}},
        {"links": {"diameter_mm": 8, "spacing_mm": 0.2}},
        {"creep_ratio": -1},
    ],
)
def test_impossible_values_are_refused(keys):
    with pytest.raises(ValidationError):
        ConcreteMemberKeys(**keys)
