"""The frames derived from real exports, against the exporters' own models and each other."""

import os
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from analysis.derivation import derive_frame
from analysis.solver import moving_bars
from ifc_io import open_models, read_building
from tests.support.derived import element_pairs, errors

CORPUS = os.environ.get("KANTAVA_CORPUS")
pytestmark = pytest.mark.skipif(not CORPUS, reason="KANTAVA_CORPUS is not set")


def derived(name):
    files = open_models([Path(CORPUS, f"{name}.ifc")])
    building = read_building(files)
    return files[0].model, building, derive_frame(building)


def analytical_pairs(model):
    """The physical members whose analytical bars share a node in the file's own analysis model, by STEP id."""
    product = {
        bar.id(): relation.RelatingProduct.id()
        for relation in model.by_type("IfcRelAssignsToProduct")
        for bar in relation.RelatedObjects
    }
    at = {}
    for relation in model.by_type("IfcRelConnectsStructuralMember"):
        if (bar := relation.RelatingStructuralMember.id()) in product:
            at.setdefault(relation.RelatedStructuralConnection.id(), set()).add(product[bar])
    return {pair for members in at.values() for pair in combinations(sorted(members), 2)}


def test_the_solids_give_the_connections_of_axisvms_own_model():
    model, building, frame = derived("axisvm-sav-steel-frame")
    found = {tuple(sorted(building.elements[element].step_id for element in pair)) for pair in element_pairs(frame)}
    expected = analytical_pairs(model)
    linked = {member for pair in expected for member in pair}
    assert len(expected) == 211
    assert len(found & expected) >= 0.95 * len(expected)
    assert len({pair for pair in found if linked.issuperset(pair)} - expected) <= 0.05 * len(expected)

    # AxisVM does not export the link elements under its 17 purlins. Each lies across the three trusses.
    purlins = [bar for bar in frame.bars if building.elements[bar.element].step_id not in linked]
    chords = {a.node for bar in frame.bars if bar.role == "chord" for a in bar.attachments}
    assert [sum(a.node in chords for a in bar.attachments) for bar in purlins] == [3] * 17


def in_order(frame):
    """Each bar's role, ends, nodes and springs, sorted by place."""
    rows = [
        (bar.role, np.array([frame.nodes[a.node] for a in bar.attachments]), [a.springs for a in bar.attachments])
        for bar in frame.bars
    ]
    return sorted(rows, key=lambda row: np.round(row[1].mean(axis=0) + 0.013, 1).tolist())


@pytest.mark.parametrize(
    "twins",
    [
        ("revit-steel-building-ifc4-dtv", "revit-steel-building-ifc4-rv"),
        ("tekla-three-post-frame", "tekla-three-post-frame-brep"),
    ],
)
def test_twin_exports_give_the_same_frame(twins):
    first, second = (derived(name)[2] for name in twins)
    assert len(first.bars) == len(second.bars) > 0
    for (role, nodes, springs), (twin_role, twin_nodes, twin_springs) in zip(
        in_order(first), in_order(second), strict=True
    ):
        assert (role, springs) == (twin_role, twin_springs)
        assert np.allclose(nodes, twin_nodes, rtol=0, atol=0.005)
    assert sorted(support.springs for support in first.supports) == sorted(s.springs for s in second.supports)


@pytest.mark.parametrize(
    ("name", "feet"),
    [
        ("tekla-small-steel-frame", 9),
        ("revit-steel-single-bay", 4),
        ("freecad-concrete-3-storey", 9),
        ("bonsai-braced-steel-frame", 4),
    ],
)
def test_a_whole_frame_stands_on_its_feet_alone(name, feet):
    _, building, frame = derived(name)
    assert len(frame.supports) == feet
    assert {bar.element for bar in frame.bars} == {member.element for member in building.members}
    assert not errors(frame)
    assert not moving_bars(frame)
