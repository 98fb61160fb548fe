import math

import numpy as np
import pytest
from hypothesis import given as for_all
from hypothesis import settings
from hypothesis import strategies as st

from tests.support.sheets import assert_adds_up
from verification.sheets import Sheet, found, given, givens, let, maximum, minimum, sqrt, where
from verification.sheets.terms import PI, MPa
from verification.sheets.units import unit_of


def lines(check):
    return {step.key: step.formula for step in check.steps}


def written(term):
    return Sheet("test", "", term).check("ULS 1", 0.0)


def test_a_bare_number_is_not_repeated_as_its_own_formula():
    check = written(let("N_kN", 0.0, "(1)") + given("V_kN", 1.0))
    assert (check.values["N_kN"], lines(check)["N_kN"]) == (0, "")


def test_a_sheet_has_the_inputs_in_their_units_and_a_line_for_each_result():
    N_Ed, A, f_y = givens(N_Ed_kN=355e3, A_mm2=2000e-6, f_y_MPa=355e6)
    N_Rd = let("N_Rd_kN", A * f_y, "(6.6)")
    check = written(let("utilisation", N_Ed / N_Rd, "(6.5)"))
    assert check.utilisation == pytest.approx(0.5)
    assert check.values == pytest.approx({"N_Ed_kN": 355, "A_mm2": 2000, "f_y_MPa": 355, "N_Rd_kN": 710})
    assert [(s.key, s.formula, s.clause) for s in check.steps] == [
        ("N_Rd_kN", "{A_mm2} · {f_y_MPa}", "(6.6)"),
        ("utilisation", "{N_Ed_kN} / {N_Rd_kN}", "(6.5)"),
    ]


@pytest.mark.parametrize(
    ("formula", "printed"),
    [
        (lambda a, b: a - (b - 1), "{a} - ({b} - 1)"),
        (lambda a, b: a - b - 1, "{a} - {b} - 1"),
        (lambda a, b: a / (b * 2), "{a} / ({b} · 2)"),
        (lambda a, b: (a / b) ** 2 + b**1.5, "({a} / {b})² + {b}^1.5"),
        (lambda a, b: 9 + -(a + b), "9 + (-({a} + {b}))"),
        (lambda a, b: PI * sqrt(a / MPa(1)) / sqrt(3), "π · √({a} / (1 MPa)) / √3"),
        (lambda a, b: a / b.guarded(), "{a} / {b}"),
    ],
)
def test_brackets_stand_where_they_are_needed(formula, printed):
    check = written(formula(*givens(a=3.0, b=2.0)))
    assert lines(check) == {"utilisation": printed}
    assert_adds_up(check)


def _grown(terms):
    joins = [lambda a, b: a + b, lambda a, b: a - b, lambda a, b: a * b, lambda a, b: a / (1 + b**2), minimum, maximum]
    joins += [lambda a, b: -a * abs(b), lambda a, b: let("x", a) - b, lambda a, b: where(a < b, a + 1, b) * a]
    return st.builds(lambda join, a, b: join(a, b), st.sampled_from(joins), terms, terms)


@settings(derandomize=True, max_examples=200, deadline=None)
@for_all(st.recursive(st.sampled_from(givens(a=0.7, b=np.array([-1.3, 0.2, 1.1]), c=0.4)), _grown, max_leaves=8))
def test_any_printed_formula_gives_the_value_that_was_computed(term):
    for check in Sheet("test", "", term).checks((np.arange(3),), ["A", "B", "C"], [0, 1, 2]):
        assert_adds_up(check)


def test_each_case_shows_only_the_formula_that_it_takes():
    x, y = givens(x=np.array([[1.0], [5.0]]), y=np.array([2.0, 3.0, 7.0]))
    sheet = Sheet("test", np.where(x < y, "low", "high"), where(x < y, let("p", x / y), let("q", y - 1)))
    first, second, third = sheet.checks((np.array([0, 1, 1]), np.array([1, 1, 2])), ["A", "B", "C"], [0, 1, 2])
    assert [check.utilisation for check in (first, second, third)] == pytest.approx([1 / 3, 2, 5 / 7])
    assert (second.clause, second.combination, second.values) == ("high", "B", {"y": 3, "q": 2})
    assert lines(first) == lines(third) == {"p": "{x} / {y}", "utilisation": "{p}"}


def test_the_worst_combination_is_written_out():
    check = Sheet("test", "", given("N_kN", np.array([1e3, 3e3, 2e3])) / given("R_kN", 4e3)).worst("ABC", 0.0)
    assert (check.combination, check.utilisation, check.values["N_kN"]) == ("B", 0.75, 3)


def test_two_values_never_share_a_symbol():
    check = written(given("t_mm", 0.01) / given("t_mm", 0.02) + given("t_mm", 0.01) / given("t_mm", 0.02))
    assert lines(check) == {"utilisation": "{t_mm} / {t_2_mm} + {t_mm} / {t_2_mm}"}


def test_a_tag_goes_before_the_unit_and_spares_the_partial_factors():
    resistance = let("F_kN", given("A_mm2", 1e-4) / given("gamma_M2", 1.25))
    assert lines(written(resistance.tagged("p")))["F_p_kN"] == "{A_p_mm2} / {gamma_M2}"


def test_a_value_without_a_formula_names_its_method():
    section_class = found("section_class", 2, "from c/t = {}", "table 5.2", given("ratio", 35.0))
    check = written(given("x", 0.5).beside(section_class, given("mode", "about y")))
    assert lines(check)["section_class"] == "from c/t = {ratio}"
    assert check.values == {"ratio": 35, "section_class": 2, "mode": "about y", "x": 0.5}


@pytest.mark.parametrize("value", [math.inf, math.nan, -math.inf])
def test_a_utilisation_that_is_no_number_fails(value):
    assert written(given("x", value)).utilisation > 1


@pytest.mark.parametrize(
    ("key", "printed", "size"),
    [("q_kN_m", "kN/m", 1e3), ("f_N_mm", "N/mm", 1e3), ("W_cm3", "cm³", 1e-6), ("C_m", "", 1), ("L_m", "m", 1)],
)
def test_a_key_ends_in_its_unit(key, printed, size):
    assert unit_of(key)[1:] == (printed, pytest.approx(size))
