"""Reads the TOML files that people write, and says in their terms what is wrong with one."""

import codecs
import difflib
import json
import math
import re
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from analysis.model.notes import InputError

Model = TypeVar("Model", bound=BaseModel)

LARGEST_FILE, LONGEST_QUOTE = 10_000_000, 100
"""More bytes are a model given by mistake, and more characters would swamp a message."""
_MARKS = {"utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)}
_SYNTAX_CURES = (
    ("^```", "It is a Markdown fence; remove the line."),
    ("[\u00a0\u2007\u202f]", "It has a no-break space, as pasted text may; type an ordinary one."),
    ("[−–]", "It has a dash for a minus sign; type a hyphen (-)."),
    (r"=\s*[-+]?\d+,\d+\s*(#.*|\}.*|,.*)?$", "It has a decimal comma; write a point, as in 2.75."),
    (r"[“”„‘’]", 'It has typographic quotes; write straight ones (").'),
    (r'"[^"]*\\', "In a path write / or put it in single quotes: a backslash starts an escape."),
    (r"=\s*[-+]?[\d.]+\s*[^\d\s#.,\]}]", "Write the number alone; the key's name gives the unit."),
    (r"=\s*[^\W\d]", 'Text needs quotes, as in annex = "FI"; true and false are in lower case.'),
)
_BOUNDS = {"greater_than", "greater_than_equal", "less_than", "less_than_equal"}


def _decoded(data: bytes) -> str:
    """Any encoding that Notepad offers, "ANSI" being Windows-1252."""
    encoding = next((name for name, marks in _MARKS.items() if data.startswith(marks)), None)
    if encoding is None and b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", errors="replace")


def parse_toml(text: str, name: str) -> dict[str, Any]:
    lines = re.split(r"\r\n?|\n", text)
    try:
        return tomllib.loads("\n".join(lines))
    except RecursionError:
        raise InputError(f"{name}: its brackets are nested too deeply. Close each [ and {{.") from None
    except ValueError as error:
        place = re.search(r"at line (\d+)", str(error))
        number = int(place[1]) if place else len("\n".join(lines).rstrip().split("\n"))
        line = lines[number - 1].strip()[:LONGEST_QUOTE]
        cause = re.sub(r" \(at .*\)$", ".", str(error))
        cure = next((cure for form, cure in _SYNTAX_CURES if re.search(form, line)), cause)
        raise InputError(f"{name}: line {number}, `{line}`, is not valid TOML. {cure}") from None


def read_toml(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    if len(data) > LARGEST_FILE:
        raise InputError(f"{path.name}: larger than {LARGEST_FILE // 10**6} MB. Is it the right file?")
    return parse_toml(_decoded(data), path.name)


def _models(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models(argument)


def _keys_at(model: type[BaseModel], location: Sequence[int | str]) -> list[str]:
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    for index, step in enumerate(location):
        if step in fields and (inner := next(_models(fields[str(step)].annotation), None)):
            return _keys_at(inner, location[index + 1 :])
    return list(fields)


def _place(data: Any, location: Sequence[int | str]) -> str:
    """As "[[load]] 2: line_kN_m". Steps of the location that the data lacks name the members of a union."""
    table, keys = "", []
    for step in location:
        if isinstance(data, dict) and step in data:
            keys.append(str(step))
            data = data[step]
        elif isinstance(data, list) and isinstance(step, int) and step < len(data):
            data = data[step]
            if isinstance(data, dict) and not table:
                table, keys = f"[[{'.'.join(keys)}]] {step + 1}", []
    if not table and len(keys) + isinstance(data, dict) > 1:
        table, keys = f"[{keys[0]}]", keys[1:]
    return ": ".join(filter(None, (table, ".".join(keys))))


def _complaint(model: type[BaseModel], errors: list[ErrorDetails]) -> str:
    error = errors[0]
    kind, value = error["type"], error["input"]
    if kind == "extra_forbidden":
        known = _keys_at(model, error["loc"][:-1])
        close = difflib.get_close_matches(str(error["loc"][-1]), known, n=1)
        return " is no known key. " + (f"Did you mean {close[0]}?" if close else f"The keys are {', '.join(known)}.")
    if kind == "missing" and isinstance(value, dict):
        return f" needs the key {error['loc'][-1]}."
    if kind == "value_error":
        return ": " + error["msg"].removeprefix("Value error, ").rstrip(".") + "."
    if isinstance(value, dict) and kind in ("list_type", "tuple_type"):
        return f" may stand several times, so write it with double brackets: [[{error['loc'][-1]}]]."
    shown = f" = {json.dumps(value, ensure_ascii=False, default=str)[:LONGEST_QUOTE]}"
    if isinstance(value, str) and re.fullmatch(r"[-+]?\d+,\d+", value.strip()):
        return f"{shown} has a decimal comma. Write {value.replace(',', '.')}, without quotes."
    if isinstance(value, float) and not math.isfinite(value):
        return f"{shown} should be a finite number."
    if kind == "too_long" and isinstance(value, list):
        return f"{shown} has too many values. A decimal comma splits a number in two; write a point."
    wishes = dict.fromkeys(e["msg"].removeprefix("Input should be ") for e in errors if e["input"] == value)
    cure = " Check its sign, and its unit, which ends the key's name." if kind in _BOUNDS else ""
    return f"{shown} should be {' or '.join(list(wishes)[:3])}.{cure}"


def validated(model: type[Model], data: dict[str, Any], name: str) -> Model:
    """The data as `model`, or an InputError about the first thing wrong with it."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        errors = sorted(error.errors(), key=lambda e: e["type"] != "extra_forbidden")
        place = _place(data, errors[0]["loc"])
        errors = [e for e in errors if _place(data, e["loc"]) == place]
        message = f"{name}: {place}{_complaint(model, errors)}"
        raise InputError(message.replace(f"{name}: : ", f"{name}: ")) from None
