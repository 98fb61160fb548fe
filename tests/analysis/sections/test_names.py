import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.sections import family, named
from analysis.sections.catalogue import entries


@pytest.mark.parametrize(
    ("text", "shape", "h_mm", "b_mm", "tw_mm"),
    [
        ("HE220B", "I", 220, 220, 9.5),
        ("HE  140 A", "I", 133, 140, 5.5),
        ("hea 180", "I", 171, 180, 6),
        ("HE200B-3", "I", 200, 200, 9),
        ("UB406*140*46", "I", 403.2, 142.2, 6.8),
        ("UB-Universal Beams:UB254x102x28:40312", "I", 260.4, 102.2, 6.3),
        ("M_W Shapes-Column:W250X73", "I", 254, 254, 8.64),
        ("UNP200", "channel", 200, 75, 8.5),
        ("ChannelsC7X9.8", "channel", 177.8, 53.09, 5.33),
        ("CFRHS100X100X5", "rhs", 100, 100, 5),
        ("K80/4", "rhs", 80, 80, 4),
        ("100x6.0SHS", "rhs", 100, 100, 6),
        ("RHS200x100x6 Steel", "rhs", 200, 100, 6),
        ("K152,4/12,5", "chs", 152.4, 152.4, 12.5),
        ("Ø19*1", "chs", 19, 19, 1),
        ("L100/10", "angle", 100, 100, 10),
        ("L  75X 75X 6", "angle", 75, 75, 6),
        ("L2-1/2X2-1/2X1/4", "angle", 63.5, 63.5, 6.35),
        ("PL10*150", "rectangle", 150, 10, 10),
        ("300 x 600mm", "rectangle", 600, 300, 300),
        ("D400", "round", 400, 400, 400),
    ],
)
def test_exporters_spellings(text, shape, h_mm, b_mm, tw_mm):
    section = named(text)
    assert section.shape == shape
    assert [section.h * 1e3, section.b * 1e3, section.tw * 1e3] == pytest.approx([h_mm, b_mm, tw_mm])


@pytest.mark.parametrize("text", ["", "BEAM", "MOER_M10", "IPE401", "RHS100x100x60", "L10/10", "0x0", "D99999"])
def test_what_is_no_section_is_not_guessed(text):
    assert named(text) is None


def test_a_hollow_section_is_hot_finished_only_if_its_name_says_so():
    made = [named(text).fabrication for text in ("HFRHS200x100x6.3", "VKR100x100x5", "RHS200x100x6.3", "CHS114.3x5")]
    assert made == ["hot-finished", "hot-finished", "cold-formed", "cold-formed"]


def test_every_catalogue_row_has_room_for_its_walls():
    assert all(0 < e.tw < e.b and 0 < 2 * e.tf < e.h * (2 if e.shape in ("tee", "angle") else 1) for e in entries())


def test_a_family_is_ordered_by_weight():
    assert [entry.name for entry in family(named("IPE300"))][:3] == ["IPE80", "IPE100", "IPE120"]


NUMBER = st.sampled_from(["0", "0.3", "1", "2", "4,5", "10", "99.9", "100", "6000", "1e9"])
PLAUSIBLE = st.builds(
    lambda prefix, numbers, by: prefix + by.join(numbers),
    st.sampled_from(["", "I", "L", "K", "D", "PL", "CFRHS", "HFCHS", "HE", "W"]),
    st.lists(NUMBER, min_size=1, max_size=4),
    st.sampled_from("x*/-"),
)


@settings(max_examples=400)
@given(PLAUSIBLE | st.text(max_size=40))
def test_any_text_gives_a_sound_section_or_none(text):
    section = named(text)
    assert section is None or (section.outline.is_valid and min(section.A, section.Iy, section.Iz, section.It) > 0)
