import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.materials import concrete, identify, material_named, steel, yield_strength


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("STEEL/S275J0", "S275"),
        ("STEEL/St52-3", "S355"),
        ("S355JO", "S355"),
        ("S 235", "S235"),
        ("s460ml", "S460"),
        ("Metal - Steel 43-275", "S275"),
        ("Metal - Steel - 345 MPa", "A992"),
        ("A992 Wide Flange Steel: fu=65  fy=50", "A992"),
        ("STEEL/S350GD+Z", "S350GD"),
        ("St 33", "S185"),
        ("S700MC", "S700"),
        ("CONCRETE/C30/37", "C30/37"),
        ("CONCRETE/B35", "C28/35"),
        ("HA-25, Yc=1.5", "C25/30"),
        ("混凝土 - 预制混凝土 - 35 MPa", "C35/45"),
    ],
)
def test_grades(text, name):
    assert (identify(text).name, identify(text).source) == (name, "file")


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Stahlbeton - Fertigbeton", "concrete"),
        ("STEEL/NEOPRENE", "other"),
        ("CONCRETE/ISOLEX", "other"),
        ("Stainless steel", "other"),
        ("Cast iron", "other"),
        ("GFRP pultruded", "other"),
        ("STEEL/1.4301", "other"),
        ("Ruostumaton teräs", "other"),
        ("STEEL/EN AW-6082 T6", "other"),
        ("Alumiini", "other"),
        ("STAAL/304RVS", "other"),
        ("D27", "timber"),
        ("TIMBER/Mediena", "timber"),
        ("C24", "timber"),
        ("120/180mm, Timber GL24h", "timber"),
    ],
)
def test_kinds(text, kind):
    assert identify(text).kind == kind


@pytest.mark.parametrize("text", ["STEEL/Steel_Undefined", "staal", "STEEL/8.8"])
def test_an_unknown_steel_is_s235_by_assumption(text):
    assert (identify(text).name, identify(text).source) == ("S235", "assumed")


def test_a_type_name_supplies_the_grade_but_not_another_kind():
    assert identify("staal", "Stahltrager, h=930, S355J0").name == "S355"
    assert identify("Concrete", "S355 embed").kind == "concrete"


@pytest.mark.parametrize("fy", [220, 250, 280, 320, 350])
def test_a_galvanised_grade_is_named_for_its_yield_strength(fy):
    assert identify(f"S{fy}GD+Z").strength == fy * 1e6


@pytest.mark.parametrize(("text", "fy"), [("S185", 185), ("S195T", 195), ("Q195", 195), ("Q215", 215)])
def test_a_weak_grade_gets_no_more_than_its_name_says(text, fy):
    assert identify(text).strength <= fy * 1e6


def test_an_american_section_is_no_grade():
    assert identify("Steel", "S-Shape:S460X81.4").name == "S235"


def test_a_bare_c30_is_left_to_the_shape_since_it_is_concrete_in_china_and_timber_in_europe():
    assert identify("C30") is None


def test_a_metal_that_is_not_checked_still_has_its_own_stiffness_and_weight():
    """EN 1999-1-1 3.2.5."""
    assert (identify("Aluminium").E, identify("Aluminium").unit_weight) == (70e9, 27e3)


def test_a_user_must_name_a_grade():
    assert material_named("steel") is None
    assert (material_named("c40/50").strength, material_named("c40/50").source) == (40e6, "project")


def test_values_of_the_codes_tables():
    assert [yield_strength(steel(355), t) for t in (0.04, 0.05)] == [355e6, 335e6]
    assert [round(concrete(fck).E / 1e9) for fck in (20, 30, 40, 90)] == [30, 33, 35, 44]


@given(st.text(max_size=30) | st.from_regex(r"(CONCRETE/|STEEL/)?[SCBK] ?[0-9]{1,3}(/[0-9]{2})?", fullmatch=True))
def test_any_text_gives_a_sound_material_or_none(text):
    material = identify(text)
    assert material is None or (material.E > 0 and (material.strength > 0) == (material.kind in ("steel", "concrete")))
