import ifcopenshell
import ifcopenshell.api.root

import kantava
from samples import precast_hall
from tests.support.runs import SAMPLES, check_of

MODEL, PROJECT = SAMPLES / "precast-hall.ifc", SAMPLES / "precast-hall.toml"


def test_the_file_is_what_the_script_writes(tmp_path):
    assert precast_hall.build().save(tmp_path / MODEL.name).read_bytes() == MODEL.read_bytes()


def test_the_hall_passes_on_its_modelled_bars():
    results = kantava.check(MODEL, PROJECT)
    columns = [element for element in results.elements if element.ifc_class == "IfcColumn"]
    assert results.verdict == "pass"
    assert [check_of(column, "concrete.column").values["bars"] for column in columns] == ["8, from the model"] * 8


def test_the_hall_fails_without_every_other_bar(tmp_path):
    model = ifcopenshell.open(MODEL)
    for bar in [bar for bar in model.by_type("IfcReinforcingBar") if bar.Name.endswith("bar")][::2]:
        ifcopenshell.api.root.remove_product(model, product=bar)
    model.write(tmp_path / "half.ifc")
    results = kantava.check(tmp_path / "half.ifc", PROJECT)
    failed = {element.name: element for element in results.elements if element.status == "fail"}
    assert results.verdict == "fail"
    assert check_of(failed["C1"], "concrete.column").utilisation > 1
    assert check_of(failed["B2"], "concrete.bending").utilisation > 1
