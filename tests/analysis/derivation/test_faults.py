"""Planted faults are reported at the right members, and sound models raise no alarm."""

import pytest

from analysis.derivation import derive_frame
from analysis.model.notes import Unverified
from tests.support.buildings import HEB200, IPE200, building, member, pad, portal_hall, storeys
from tests.support.derived import analysed, errors, names, reported


def without(pieces, *removed):
    return [piece for piece in pieces if piece[0] not in removed]


@pytest.mark.parametrize("pieces", [portal_hall(), portal_hall(1), storeys(), storeys(cut_back=0.113)])
def test_a_sound_model_has_no_error_and_no_doubt(pieces):
    model = building(*pieces)
    frame = derive_frame(model)
    assert not errors(frame)
    assert not reported(model, frame, "near-miss") | reported(model, frame, "no-column")
    assert len(frame.bars) == len(pieces)


@pytest.mark.parametrize("cut_back", [0.0, 0.113])
@pytest.mark.parametrize(
    ("column", "carried"), [("C1.0.0", {"BX1.0.0", "BY1.0.0"}), ("C1.1.0", {"BX1.0.0", "BX1.1.0", "BY1.1.0"})]
)
def test_a_removed_column_is_reported_at_the_beams_it_carried(column, carried, cut_back):
    model = building(*without(storeys(floors=1, cut_back=cut_back), column))
    assert reported(model, derive_frame(model), "unsupported", "error") == carried


@pytest.mark.parametrize("cut_back", [0.0, 0.113])
def test_a_column_removed_under_another_gets_no_support_in_the_air(cut_back):
    model = building(*without(storeys(cut_back=cut_back), "C1.1.0"))
    frame = derive_frame(model)
    assert len(frame.supports) == 5
    assert reported(model, frame, "unsupported", "error") == {"C2.1.0", "BX1.0.0", "BX1.1.0", "BY1.1.0"}


@pytest.mark.parametrize(("frame_number", "kind"), [(0, "unsupported"), (1, "no-column"), (2, "unsupported")])
def test_a_column_removed_from_a_hall_is_reported_at_its_rafter(frame_number, kind):
    """The diagonal of the first bay props the second rafter, which leaves the verdict on that one to the analysis."""
    model = building(*without(portal_hall(4), f"C{frame_number}a"))
    found = reported(model, derive_frame(model), kind)
    assert {name for name in found if name[0] in "RC"} == {f"R{frame_number}a"}


def test_an_empty_pad_shows_that_a_splice_is_a_missing_column():
    pieces = without(storeys(2, 0, 1), "C1.1.0")
    model = building(*pieces, *(pad(f"F{x}", x, 0) for x in (0, 6, 12)))
    assert reported(model, derive_frame(model), "unsupported", "error") == {"BX1.0.0", "BX1.1.0"}
    model = building(*pieces)
    assert reported(model, derive_frame(model), "no-column", "warning") == {"BX1.0.0", "BX1.1.0"}


@pytest.mark.parametrize("clear", [0.16, 0.4, 2.0])
def test_a_beam_lifted_clear_is_unsupported(clear):
    lifted = member("lifted", (0, 0, 3.7 + clear), (6, 0, 3.7 + clear))
    model = building(*without(storeys(floors=1), "BX1.0.0"), lifted)
    frame = derive_frame(model)
    assert reported(model, frame, "unsupported", "error") == {"lifted"}
    assert "lifted" not in analysed(model, frame)
    assert ("lifted" in reported(model, frame, "near-miss")) == (clear < 0.5)


def test_a_column_that_stops_above_its_pad_hangs():
    short = member("short", (0, 0, 0.5), (0, 0, 3.5), section=HEB200)
    pads = [pad(f"F{x}{y}", x, y) for x in (0, 6) for y in (0, 6)]
    model = building(*without(storeys(1, 1, 1), "C1.0.0"), short, *pads)
    frame = derive_frame(model)
    assert len(frame.supports) == 3
    assert reported(model, frame, "unsupported", "error") == {"short"}


def test_lintels_whose_walls_are_in_another_file_are_unverified_and_no_error():
    lintels = [member(f"L{i}", (0, 9 + 3 * i, 2.2), (4, 9 + 3 * i, 2.2), section=IPE200) for i in range(4)]
    model = building(*storeys(1, 1, 1), *lintels)
    frame = derive_frame(model)
    assert not errors(frame)
    gaps = names(model, (element for note in frame.notes if isinstance(note, Unverified) for element in note.elements))
    assert gaps == reported(model, frame, "partial-model") == {"L0", "L1", "L2", "L3"}
