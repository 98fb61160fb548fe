"""The combinations that are selected, against all of them."""

from itertools import pairwise, product

import numpy as np
import pytest

from analysis.actions.selection.families import Families, Family
from analysis.sections import rectangle
from samples.builder import Model
from tests.support.concrete import FIXED_FOOT, NO_LOADS, checked, force, line_load, studied
from tests.support.runs import check_of

ALL, SELECTED = (f'{NO_LOADS}combinations = "{wish}"\n' for wish in ("all", "thinned"))


@pytest.mark.parametrize("seed", range(5))
def test_the_worst_combination_is_found_without_listing_them(seed):
    random = np.random.default_rng(seed)
    alternatives = [np.array(cases) for cases in ([1, 2, 3], [4], [5, 6])]
    permanent, variable = np.eye(7)[0], np.arange(7) > 0
    each = [Family(g * permanent, random.choice([0, 0.9, 1.5], 7) * variable, variable) for g in (1.15, 1.15, 0.9)]
    states = [np.isin(np.arange(7), state) for state in product(*([0, *cases] for cases in alternatives))]
    effects = random.normal(size=(7, 50))
    greatest = np.max([(family.fixed + family.variable * state) @ effects for family in each for state in states], 0)
    families = Families(each, alternatives)
    assert families.greatest(effects) == pytest.approx(greatest)
    assert np.diag(families.worst(effects) @ effects) == pytest.approx(greatest)


def test_a_span_is_designed_with_its_overhang_empty_however_many_loads_may_stand_there(tmp_path):
    model = Model("Overhang")
    model.member("IfcBeam", "B", (0, 0, 3), (9, 0, 3), rectangle(0.6, 0.3), "C30/37")
    for x in (0, 6):
        model.member("IfcColumn", f"C{x}", (x, 0, 0), (x, 0, 3), rectangle(0.3, 0.3), "C30/37")
    pinned = '[[joint]]\nselect = "IfcBeam"\nto = "IfcColumn"\ntype = "pinned"\n'
    on_span = (("G", "permanent", -25), ("S", "snow", -14))
    loads = [line_load("IfcBeam", (0, 0, q), action, case) + "between = [0, 0.6667]" for case, action, q in on_span]
    loads += [force("IfcBeam", (0, 0, -8), 0.8 + k / 100, "B", f"Q{k}") for k in range(15)]
    loads += [force("IfcColumn", (0.1 * k, 0, 0), "top", "wind", f"W{k}") for k in range(1, 9)]
    _, study = studied(tmp_path, model, NO_LOADS, FIXED_FOOT, pinned, *loads)
    sagging = -study.solved.response.forces(np.array([0]), study.solved.actions.indices("ULS"))[..., 4].min()
    assert sagging == pytest.approx((1.15 * 25e3 + 1.5 * 14e3) * 6**2 / 8, rel=0.01)
    assert len(study.results.combinations) < 100


def random_frame(seed):
    """Two storeys of unequal bays with an overhang, under loads of either sign that have nothing in common."""
    random, model = np.random.default_rng(seed), Model("Random")
    xs, ys = np.cumsum([0, *random.uniform(3, 7, 2)]), (0, random.uniform(4, 6))
    for (i, x), (j, y) in product(enumerate(xs), enumerate(ys)):
        model.member("IfcColumn", f"C{i}{j}", (x, y, 0), (x, y, 7), random.choice(["HEB200", "HEB240", "HEA260"]))
    beams = []
    for z in (3.5, 7):
        lines = [((a, y, z), (b, y, z)) for y in ys for a, b in pairwise([*xs, xs[-1] + 2])]
        for start, end in [*lines, *(((x, ys[0], z), (x, ys[1], z)) for x in xs)]:
            beams.append(f"B{len(beams)}")
            model.member("IfcBeam", beams[-1], start, end, random.choice(["IPE270", "IPE330", "HEA200"]))
    loads = [line_load("IfcBeam", (0, 0, -random.uniform(1, 8)), "permanent", "G")]
    for k, action in enumerate(["B", "B", "E", "snow", "snow", "wind", "wind", "wind"]):
        for name in random.choice(beams, 5, replace=False):
            q = random.uniform(-1.5, 1.5, 3) * (1, 1, 5) if action == "wind" else (0, 0, random.uniform(-12, 2))
            loads.append(line_load(f"IfcBeam, Name={name}", map(float, q), action, f"{action} {k}"))
    rigid = '[[joint]]\nselect = "IfcBeam"\ntype = "rigid"\n'
    return model, "[analysis]\norder = 2\ntry_other_joints = false", FIXED_FOOT, rigid, *loads


@pytest.mark.parametrize("seed", range(3))
def test_each_member_of_a_random_frame_meets_its_worst_combination(tmp_path, seed):
    every, selected = (studied(tmp_path, *random_frame(seed), wish)[1].results for wish in (ALL, SELECTED))
    assert len(selected.combinations) < len(every.combinations) / 2
    expected = [element.utilisation for element in every.elements]
    assert [element.utilisation for element in selected.elements] == pytest.approx(expected, rel=0.01, abs=0.01)


def test_a_removed_column_has_governing_combinations_of_its_own(tmp_path):
    removal = '[[removal]]\nselect = "IfcColumn, Name=C10"\n'
    every, selected = (checked(tmp_path, *random_frame(3), removal, wish) for wish in (ALL, SELECTED))
    governing = [name for name in every if check_of(every[name], "steel.section").combination.startswith("ACC")]
    assert governing
    for name in governing:
        expected = check_of(every[name], "steel.section").utilisation
        assert check_of(selected[name], "steel.section").utilisation == pytest.approx(expected, abs=0.01)


def test_sway_is_taken_under_the_vertical_loads_that_amplify_it(tmp_path):
    """A mast's head moves by H L³ / 3EI, times about 1 / (1 - N / Ncr). Loads on its axis move it not at all."""
    model = Model("Mast")
    model.member("IfcColumn", "C", (0, 0, 0), (0, 0, 5), "CFSHS200x200x8")
    loads = [force("IfcColumn", (0, 0, -12), "top", "E", f"Q{k}") for k in range(12)]
    loads += [
        force("IfcColumn", (3, 0, 0), "top", "wind", "W"),
        force("IfcColumn", (0, 0, -1), "top", "permanent", "G"),
    ]
    found = checked(tmp_path, model, SELECTED, "[analysis]\nimperfections = false", FIXED_FOOT, *loads)["C"]
    EI = 210e6 * 3566e-8
    expected = 3 * 5**3 / (3 * EI) / (1 - 145 / (np.pi**2 * EI / 100))
    assert check_of(found, "sway").values["w_mm"] == pytest.approx(1000 * expected, rel=0.02)
