"""A core that stands beside a floor restrains it both ways."""

from dataclasses import replace

import pytest

from analysis.derivation import derive_frame
from analysis.materials import identify
from tests.support.buildings import building, slab, storeys, wall
from tests.support.derived import names


def restraining(returning, material="C30/37"):
    model = building(
        *storeys(1, 1, 1), slab("S", (-0.3, 0), (6, 6), 3.7), wall("W", (-0.4, 1), (-0.4, 5), 0, 3.7), returning
    )
    model = replace(model, elements=(*model.elements[:-1], replace(model.elements[-1], material=identify(material))))
    return names(model, (support.on for support in derive_frame(model).supports if support.source == "wall"))


def test_a_wall_that_makes_a_corner_with_a_shear_wall_restrains_the_floor():
    assert restraining(wall("R", (-3.5, 1.1), (-0.5, 1.1), 0, 3.7)) == {"W", "R"}


@pytest.mark.parametrize(
    ("end", "top", "material"),
    [(-0.8, 3.7, "C30/37"), (-0.5, 2.0, "C30/37"), (-0.5, 3.7, "Brick")],
    ids=["apart", "low", "masonry"],
)
def test_any_other_wall_off_the_floor_does_not(end, top, material):
    assert restraining(wall("R", (-3.5, 1.1), (end, 1.1), 0, top), material) == {"W"}
