"""`[connections]` and `[[connection]]`."""

import pytest
from pydantic import ValidationError

from analysis.model.notes import InputError
from kantava.project.joint_tables import JointKeys, joint_settings
from tests.support.joints import FIXED_FEET, cantilever, run

PLATE = {"thickness_mm": 20, "width_mm": 180, "depth_mm": 400}
BOLTS = {"diameter_mm": 20, "gauge_mm": 100, "rows_mm": [40, 140]}
END_PLATE = {"select": "IfcBeam", "type": "End-Plate", "plate": PLATE, "bolts": BOLTS}


def test_values_arrive_in_si():
    keys = {"connections": {"bolt_grade": 10.9, "throat_mm": 5, "anchorage_kN": 80}, "connection": [END_PLATE]}
    settings = joint_settings(JointKeys.model_validate(keys), lambda query, place: frozenset({1}))
    assert (settings.grades.bolt, settings.grades.throat, settings.grades.anchorage) == ("10.9", 0.005, 80e3)
    assert (settings.rules[0].drawing.kind, settings.rules[0].drawing.rows) == ("end-plate", (0.04, 0.14))


@pytest.mark.parametrize(
    ("change", "cure"),
    [
        ({"bolts": None}, "needs both plate and bolts"),
        ({"type": "welded"}, "plate and bolts need"),
        ({"type": "fin-plate"}, "offset_mm"),
        ({"type": "base-plate", "haunch_mm": 200}, "haunch_mm needs"),
        ({"bolts": BOLTS | {"rows_mm": [40, 400]}}, "outside the plate"),
        ({"bolts": BOLTS | {"rows_mm": [70, 70]}}, "from the plate's top edge"),
        ({"plate": PLATE | {"thickness_mm": 0.02}}, "greater than or equal to 3"),
        ({"bolt_grade": "9.9"}, "write one of 4.6"),
        ({"plate_material": "C30/37"}, "write a steel grade"),
    ],
)
def test_a_wrong_table_names_the_cure(change, cure):
    with pytest.raises(ValidationError, match=cure):
        JointKeys.model_validate({"connection": [END_PLATE | change]})


def test_a_description_that_fits_no_joint_is_an_error(tmp_path):
    with pytest.raises(InputError, match=r"\[\[connection\]\] 1: these members have no such joint"):
        run(cantilever(), tmp_path, FIXED_FEET + '[[connection]]\nselect = "IfcColumn"\ntype = "welded"\n')


def test_a_description_that_the_members_do_not_allow_is_an_error(tmp_path):
    with pytest.raises(InputError, match='"B1" cannot be a welded joint, since'):
        run(cantilever(beam="UPE300"), tmp_path, FIXED_FEET + '[[connection]]\nselect = "IfcBeam"\ntype = "welded"\n')
