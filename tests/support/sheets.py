"""Works a sheet out again from what it prints, as an engineer with a calculator would."""

import math
import re

import pytest

from verification.sheets.units import GREATEST_UTILISATION, unit_of

_NOTATION = {"·": "*", "²": "**2", "³": "**3", "^": "**", "π": "pi", " MPa": "*1e6", " mm": "*1e-3", " m)": ")"}
_FUNCTIONS = {name: getattr(math, name) for name in ("sqrt", "pi", "exp", "sin", "cos", "tan")} | {"ln": math.log}


def in_words(step):
    return not step.formula or step.formula.startswith(("by ", "from "))


def evaluate(formula, values):
    """In SI, from values in the units that their keys end in."""
    text = re.sub(r"√(\d+)", r"√(\1)", formula).replace("√", "sqrt")
    text = re.sub(r"{(\w+)}", lambda name: f"({_si(name[1], values[name[1]])!r})", text)
    for sign, python in _NOTATION.items():
        text = text.replace(sign, python)
    return eval(text, _FUNCTIONS | {"inf": math.inf})


def _si(key, value):
    return math.inf if value == "∞" else value * unit_of(key).size


def assert_adds_up(check, steps=None, rel=1e-6):
    """Each line gives the value that it reports, from inputs and earlier lines alone, and the last is the result."""
    steps = check.steps if steps is None else steps
    assert steps[-1].key == "utilisation", check.id
    values, unknown = {**check.values, "utilisation": check.utilisation}, {step.key for step in steps}
    for step in steps:
        assert not unknown & set(re.findall(r"{(\w+)}", step.formula)), (check.id, step)
        unknown.discard(step.key)
        if not in_words(step) and check.utilisation < GREATEST_UTILISATION:
            expected = pytest.approx(_si(step.key, values[step.key]), rel=rel, abs=rel * unit_of(step.key).size)
            assert evaluate(step.formula, values) == expected, (check.id, step)
