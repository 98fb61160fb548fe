"""The samples as a whole: their files are current, and their results depend on nothing but the structure."""

import random
import re
import runpy
import shutil

import pytest

from kantava import check
from samples import portal_hall
from samples.builder import Model
from tests.support.runs import SAMPLES, check_of, named, without_timings


@pytest.fixture(scope="module")
def hall():
    return check(SAMPLES / "portal-hall.ifc")


def test_the_portal_hall_passes_and_is_well_used(hall):
    assert hall.verdict == "pass" and len(hall.supports) == 10
    assert 0.7 < named(hall, "R5").utilisation < 1


def test_the_same_input_gives_the_same_results(hall):
    assert without_timings(check(SAMPLES / "portal-hall.ifc")) == without_timings(hall)


def test_thinned_combinations_find_what_all_of_them_find(hall, tmp_path):
    project = (SAMPLES / "portal-hall.toml").read_text().replace("[loads]", '[loads]\ncombinations = "thinned"')
    (tmp_path / "thinned.toml").write_text(project)
    thinned = check(SAMPLES / "portal-hall.ifc", tmp_path / "thinned.toml")
    assert len(thinned.combinations) < 0.7 * len(hall.combinations)
    assert [e.utilisation for e in thinned.elements] == pytest.approx([e.utilisation for e in hall.elements], abs=0.01)


@pytest.mark.parametrize("model", sorted(SAMPLES.glob("*.ifc")), ids=lambda path: path.name)
def test_each_model_is_what_its_script_writes(model, tmp_path):
    runpy.run_path(shutil.copy(SAMPLES / f"{model.stem.replace('-', '_')}.py", tmp_path), run_name="__main__")

    def outline(path):
        """The entities and their names, without the digits that may differ between machines."""
        return re.findall(r"=IFC\w+|'[^']*'", path.read_text())

    assert outline(tmp_path / model.name) == outline(model)


class Shuffled(Model):
    """Takes the members in a seeded order of its own."""

    def __init__(self, seed, **placing):
        super().__init__("Shuffled hall", **placing)
        self.random, self.waiting = random.Random(seed), []

    def member(self, *arguments, **options):
        self.waiting.append((arguments, options))

    def save(self, path):
        self.random.shuffle(self.waiting)
        for arguments, options in self.waiting:
            super().member(*arguments, **options, body=self.random.choice(["extrusion", "brep"]))
        return super().save(path)


@pytest.mark.parametrize("seed", range(3))
def test_moving_turning_and_reordering_change_no_utilisation(hall, seed, tmp_path):
    draw = random.Random(seed)
    origin = (draw.uniform(2e5, 7e5), draw.uniform(6e6, 7e6), draw.uniform(0, 300))
    model = Shuffled(seed, origin=origin, turn_deg=draw.uniform(0, 360), unit=("ft", "m", "in")[seed])
    moved = check(portal_hall.build(model=model).save(tmp_path / "moved.ifc"), SAMPLES / "portal-hall.toml")

    def utilisations(results):
        return [used for _, used in sorted((element.name, element.utilisation) for element in results.elements)]

    assert utilisations(moved) == pytest.approx(utilisations(hall), rel=0.01, abs=0.002)


def test_the_three_hinged_frame_fails_on_deflection_as_the_thesis_found():
    """Purkunen gives 23.6 mm for the column (154 %) and 29.1 mm for the rafter (141 %), with his own wind zones."""
    results = check(SAMPLES / "three-hinged-frame.ifc", SAMPLES / "three-hinged-frame-ideal.toml")
    column, rafter = (check_of(named(results, name), "deflection") for name in ("C5", "R5"))
    assert results.verdict == "fail"
    assert [column.values["limit_mm"], rafter.values["limit_mm"]] == pytest.approx([15.3, 20.6], rel=0.01)
    assert 20 < column.values["w_mm"] < 30 and rafter.utilisation > 1
    assert {c.id for element in results.elements for c in element.checks if c.utilisation > 1} == {"deflection"}
