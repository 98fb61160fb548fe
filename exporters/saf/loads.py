"""Load groups, cases, combinations and the loads themselves, a row for each direction."""

from itertools import count

import numpy as np

from analysis.model.arrays import Floats
from analysis.model.frame import Frame
from analysis.model.loads import Actions, LoadCase
from exporters.saf.columns import Row, Rows, bar_name, node_name, support_name
from verification.checks import Solved
from verification.sheets.units import KN, MM

_NEGLIGIBLE_SI = 1e-3
"""In N, Nm or N/m. A smaller component is the round-off of turning a load into the world's axes."""

_ACTION_TYPES = {"permanent": "Permanent", "design": "Permanent", "accidental": "Accidental"}
_VARIABLE_TYPES = {
    "A": "Domestic",
    "B": "Offices",
    "C": "Congregation",
    "D": "Shopping",
    "E": "Storage",
    "F": "Vehicle < 30kN",
    "G": "Vehicle > 30kN",
    "H": "Roofs",
    "snow": "Snow",
    "wind": "Wind",
    "temperature": "Temperature",
}
_ULTIMATE, _SERVICE = "ULS (Ultimate Limit State)", "SLS (Serviceability Limit State)"
_CATEGORIES = {"ULS": _ULTIMATE, "EQU": _ULTIMATE, "accidental": "ALS (Accidental Limit State)"}
_ALONG: Row = {"Coordinate system": "Global", "Coordinate definition": "Absolute", "Origin": "From start"}


def load_rows(solved: Solved) -> Rows:
    yield from _cases(solved.actions)
    yield from _combinations(solved)
    numbers = count(1)
    for case in solved.actions.cases:
        for sheet, row in (*_lines(case), *_points(case), *_temperatures(case), *_settlements(case, solved.frame)):
            yield sheet, {"Name": f"F{next(numbers)}", "Load case": case.name} | row


def _cases(actions: Actions) -> Rows:
    groups: dict[tuple[str, str | None], str] = {}
    for case in actions.cases:
        kind = _ACTION_TYPES.get(case.action, "Variable")
        variable = kind == "Variable"
        if (case.action, case.group) not in groups:
            groups[case.action, case.group] = name = f"LG{len(groups) + 1}"
            relation = "Exclusive" if case.group and kind != "Permanent" else "Standard"
            use = _VARIABLE_TYPES.get(case.action, _VARIABLE_TYPES.get(case.action[:1], case.action))
            group: Row = {"Name": name, "Load group type": kind, "Relation": relation}
            yield "StructuralLoadGroup", group | {"Load type": use if variable else None}
        row: Row = {
            "Name": case.name,
            "Description": case.action,
            "Action type": kind,
            "Load group": groups[case.action, case.group],
            "Load type": "Static" if variable else "Standard",
            "Duration": "Short" if variable else None,
        }
        yield "StructuralLoadCase", row


def _combinations(solved: Solved) -> Rows:
    """Those that take a member out are left out, as SAF cannot say so."""
    for combination, second_order in zip(solved.actions.combinations, solved.response.second_order, strict=True):
        if combination.removed:
            continue
        row: Row = {
            "Name": combination.name,
            "Description": combination.limit_state,
            "Category": _CATEGORIES.get(combination.limit_state, _SERVICE),
            "Type": "Nonlinear" if second_order else "Linear",
        }
        for number, case in enumerate(np.flatnonzero(combination.factors), 1):
            row[f"Load Factor {number}"] = float(combination.factors[case])
            row[f"Multiplier {number}"] = 1
            row[f"Load Case name {number}"] = solved.actions.cases[case].name
        yield "StructuralLoadCombination", row


def _lines(case: LoadCase) -> Rows:
    loads = case.lines
    for load, axis in np.argwhere(np.maximum(np.abs(loads.q_start), np.abs(loads.q_end)) > _NEGLIGIBLE_SI):
        first, last = (round(float(q[load, axis]) / KN, 6) for q in (loads.q_start, loads.q_end))
        row: Row = {
            "Type": "Standard",
            "Force action": "On beam",
            "Distribution": "Uniform" if first == last else "Trapez",
            "Direction": "XYZ"[axis],
            "Value 1 [kN/m]": first,
            "Value 2 [kN/m]": None if first == last else last,
            "Member": bar_name(loads.bar[load]),
            "Location": "Length",
            "Extent": "Full",
            "Start point [m]": round(float(loads.start[load]), 6),
            "End point [m]": round(float(loads.end[load]), 6),
            "Eccentricity ey [mm]": 0,
            "Eccentricity ez [mm]": 0,
        }
        yield "StructuralCurveAction", row | _ALONG


def _points(case: LoadCase) -> Rows:
    for bar, at, load in zip(case.points.bar, case.points.at, case.points.load, strict=True):
        place: Row = {"Reference member": bar_name(bar), "Position x [m]": round(float(at), 6), "Repeat (n)": 1}
        yield from _components(load, {"Force action": "On beam"} | place | _ALONG)
    for node, load in zip(case.nodal.node, case.nodal.value, strict=True):
        yield from _components(load, {"Force action": "In node", "Reference node": node_name(node)})


def _components(load: Floats, place: Row) -> Rows:
    common: Row = {"Type": "Standard", "Coordinate system": "Global"}
    for axis in np.flatnonzero(np.abs(load) > _NEGLIGIBLE_SI):
        value = round(float(load[axis]) / KN, 6)
        if axis < 3:
            yield "StructuralPointAction", common | place | {"Direction": "XYZ"[axis], "Value [kN]": value}
        else:
            yield "StructuralPointMoment", common | place | {"Direction": f"M{'xyz'[axis - 3]}", "Value [kNm]": value}


def _temperatures(case: LoadCase) -> Rows:
    """The left side is the one towards +y."""
    loads = case.temperatures
    for bar, start, end, (uniform, y, z) in zip(loads.bar, loads.start, loads.end, loads.change.tolist(), strict=True):
        sides = {f"Temp{side} [°C]": uniform + each / 2 for side, each in zip("LRTB", (y, -y, z, -z), strict=True)}
        row: Row = {
            "Force action": "On beam",
            "Variation": "Linear" if y or z else "Constant",
            "Member": bar_name(bar),
            "Coordinate definition": "Absolute",
            "Origin": "From start",
            "Start point [m]": round(float(start), 6),
            "End point [m]": round(float(end), 6),
        }
        yield "StructuralCurveActionThermal", row | (sides if y or z else {"deltaT [°C]": uniform})


def _settlements(case: LoadCase, frame: Frame) -> Rows:
    supports = {support.node: support_name(index) for index, support in enumerate(frame.supports)}
    for node, movement in zip(case.settlements.node, case.settlements.value, strict=True):
        for axis in np.flatnonzero(movement) if node in supports else ():
            column = "Translation value [mm]" if axis < 3 else "Rotation value [mrad]"
            row: Row = {"Point support": supports[node], "Direction": ("X", "Y", "Z", "Rx", "Ry", "Rz")[axis]}
            yield "StructuralPointSupportDef", row | {column: float(movement[axis]) / MM}
