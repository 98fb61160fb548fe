"""Moving, turning or reordering a model changes nothing in its frame."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.spatial.transform import Rotation

from analysis.derivation import derive_frame
from analysis.model.building import Footing, Member
from tests.support.buildings import IPE200, SHS100, building, member, pad, portal_hall, slab, storeys, wall
from tests.support.derived import joined, names

OFFICE = [
    *storeys(cut_back=0.113),
    *(pad(f"F{x}{y}", x, y) for x in (0, 6, 12) for y in (0, 6)),
    *(member(f"J{x}", (x, 0.1, 3.4), (x, 5.9, 3.4), section=IPE200) for x in (2, 4)),
    member("D", (0.3, 0, 0.2), (5.5, 0, 3.0), section=SHS100),
    member("lifted", (0, 3, 7.4), (6, 3, 7.4)),
    slab("S", (0, 0), (12, 6), 3.7),
    wall("W", (9, 1), (9, 5), 0, 3.5),
]


def moved(piece, turn, shift):
    name, ifc_class, part = piece
    if isinstance(part, Member):
        runs = (
            replace(s, start=turn @ s.start + shift, end=turn @ s.end + shift, axes=s.axes @ turn.T)
            for s in part.segments
        )
        return name, ifc_class, replace(part, segments=tuple(runs))
    if isinstance(part, Footing):
        plan = shapely.transform(part.plan, lambda xy: xy @ turn[:2, :2].T + shift[:2])
        return name, ifc_class, replace(part, plan=plan, top=part.top + shift[2], bottom=part.bottom + shift[2])
    return name, ifc_class, replace(part, origin=turn @ part.origin + shift, axes=part.axes @ turn.T)


def described(model):
    """All that a result depends on, by name. Which of two equal bars carries a node is left open."""
    frame = derive_frame(model)
    name = [model.elements[bar.element].name for bar in frame.bars]
    return {
        "joined": joined(model, frame),
        "bars": {name[i]: (bar.role, [round(a.at, 5) for a in bar.attachments]) for i, bar in enumerate(frame.bars)},
        "joints": sorted((sorted(name[bar] for bar in (j.bar, *j.to)), j.kind) for j in frame.joints),
        "supports": sorted((support.source, support.springs) for support in frame.supports),
        "bearings": sorted(sorted(name[bar] for bar in bearing.bars) for bearing in frame.bearings),
        "findings": sorted((n.kind, sorted(names(model, n.elements))) for n in frame.notes if hasattr(n, "kind")),
    }


@pytest.mark.parametrize("pieces", [portal_hall(), portal_hall(braced=False), portal_hall(1), OFFICE])
@pytest.mark.parametrize("seed", range(4))
def test_the_frame_does_not_depend_on_place_direction_or_order(pieces, seed):
    random = np.random.default_rng(seed)
    turn = Rotation.from_euler("z", random.uniform(0, 2 * np.pi)).as_matrix()
    shift = random.uniform(-1, 1, 3) * [7e6, 7e6, 300]
    changed = [moved(pieces[i], turn, shift) for i in random.permutation(len(pieces))]
    assert described(building(*changed)) == described(building(*pieces))
