import pytest

from exporters.sheets import element_sheets
from exporters.symbols import symbol_and_unit
from exporters.wording import number, ratio, some_of
from tests.support.outputs import make_study, with_results


@pytest.mark.parametrize(
    ("key", "symbol", "unit"),
    [
        ("M_b_Rd_kNm", "M_b,Rd", "kNm"),
        ("chi_LT", "χ_LT", ""),
        ("lambda_bar_z", "λ̄_z", ""),
        ("S_j_ini_kNm_rad", "S_j,ini", "kNm/rad"),
        ("I_w_mm6", "I_w", "mm⁶"),
        ("L_m", "L", "m"),
        ("C_m", "C_m", ""),
        ("limit_mm", "limit", "mm"),
        ("section_class", "section class", ""),
    ],
)
def test_a_name_gives_symbol_and_unit(key, symbol, unit):
    found, found_unit = symbol_and_unit(key)
    assert (str(found), found_unit) == (symbol, unit)


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (1.0, "1"), (0.123456, "0.1235"), (-227.54, "−227.5"), (12345.6, "12346"), (2.313e8, "231.3×10⁶")],
)
def test_numbers_have_four_digits(value, text):
    assert number(value) == text


def test_a_failing_ratio_never_reads_as_one():
    assert [ratio(value) for value in (0.999, 1.0, 1.001, 1.236, None)] == ["1.00", "1.00", "1.01", "1.24", ""]


def test_repeated_names_are_counted():
    assert some_of(["a", "b", "a", "c", "d", "d"], 2) == "a ×2, b and 3 more"


def test_a_sheet_goes_from_formula_to_result():
    results = make_study().results
    (sheet,) = element_sheets(results, results.elements[1])
    assert [(str(line.symbol), str(line.formula), line.numbers, line.result, line.clause) for line in sheet.lines] == [
        ("M_b,Rd", "χ_LT · W_y · f_y / γ_M1", "0.242 · 628400 mm³ · 355 MPa / 1", "54 kNm", "(6.55)"),
        ("utilisation", "M_Ed / M_b,Rd", "67.5 kNm / 54 kNm", "1.25", "(6.54)"),
    ]
    assert [str(line.symbol) for line in sheet.given] == ["M_Ed", "χ_LT", "W_y", "f_y", "γ_M1", "section class"]


def test_powers_and_negative_numbers_get_brackets():
    results = with_results(make_study(), sheets=[[{"key": "k", "formula": "{L_m}² - {psi} · {missing_kN}"}]]).results
    check = results.elements[0].checks[0].model_copy(update={"values": {"L_m": 6, "psi": -0.5, "k": 37}})
    (sheet,) = element_sheets(results, results.elements[0].model_copy(update={"checks": [check]}))
    assert [(line.numbers, line.result) for line in sheet.lines] == [("(6 m)² - (−0.5) · missing", "37"), ("", "0.4")]


def test_a_method_in_words_is_printed_once_with_its_inputs():
    steps = [{"key": "N_cr_kN", "formula": "by an eigenvalue analysis of {L_m}, with M2/M1 = {psi} and {missing}"}]
    results = with_results(make_study(), sheets=[steps]).results
    check = results.elements[0].checks[0].model_copy(update={"values": {"L_m": 6, "psi": -0.5, "N_cr_kN": 37}})
    (sheet,) = element_sheets(results, results.elements[0].model_copy(update={"checks": [check]}))
    assert str(sheet.lines[0]) == "N_cr = 37 kN, by an eigenvalue analysis of L = 6 m, with M2/M1 = −0.5 and missing"
