"""The sheets of a SAF workbook and their columns, in the order of the specification's example."""

from collections.abc import Iterator
from typing import TypeAlias

from exporters.spreadsheet import Value

Row: TypeAlias = dict[str, Value]
Rows: TypeAlias = Iterator[tuple[str, Row]]
"""Rows, each with the name of its sheet."""

FREEDOMS = ("ux", "uy", "uz", "fix", "fiy", "fiz")
_SPRINGS = (*((axis, "MN/m", "MN") for axis in "XYZ"), *((f"Fi{axis}", "MNm/rad", "MNm") for axis in "xyz"))
STIFFNESSES = tuple(f"Stiffness {name} [{unit}]" for name, unit, _ in _SPRINGS)
_RESISTANCES = tuple(f"Resistance {name} [{unit}]" for name, _, unit in _SPRINGS)
COORDINATES = tuple(f"Coordinate {axis} [m]" for axis in "XYZ")
ECCENTRICITIES = tuple(
    f"{kind} {axis} Eccentricity of {end} Node [mm]"
    for kind in ("Structural", "Analysis")
    for axis in "YZ"
    for end in ("Beg", "End")
)
_AT_A_POINT = "Load case|Coordinate system|Origin|Coordinate definition|Position x [m]|Repeat (n)|Delta x [m]"
_POINT_LOAD = "Type|Direction|Force action|Reference node|Reference member"


def _columns(*groups: str) -> tuple[str, ...]:
    return ("Name", *(name for group in groups for name in group.split("|")), "Id")


COLUMNS = {
    "StructuralMaterial": _columns(
        "Type|Subtype|Quality|Unit mass [kg/m3]|E modulus [MPa]|G modulus [MPa]|Poisson coefficient",
        "Thermal expansion [1/K]|Design properties",
    ),
    "StructuralCrossSection": _columns(
        "Material|Cross-section Type|Shape|Parameters [mm]|Profile|Form code|Description ID of the profile",
        "A [m2]|Iy [m4]|Iz [m4]|It [m4]|Iw [m6]|Wply [m3]|Wplz [m3]",
    ),
    "CompositeShapeDef": _columns(),
    "StructuralPointConnection": _columns(*COORDINATES),
    "StructuralCurveMember": _columns(
        "Type|Cross section|Arbitrary definition|Nodes|Segments|Internal nodes|Length [m]|Geometrical shape",
        "LCS|LCS Rotation [deg]",
        *COORDINATES,
        "System line",
        *ECCENTRICITIES,
        "Layer|Behaviour in analysis|Color|Parent ID",
    ),
    "StructuralCurveMemberVarying": _columns(),
    "StructuralPointSupport": _columns(
        "Type|Boundary condition|Node|Member|Coordinate system|Origin|Coordinate definition|Position x [m]",
        *FREEDOMS,
        *STIFFNESSES,
    ),
    "RelConnectsStructuralMember": _columns("Member|Position", *FREEDOMS, *STIFFNESSES, "Parent ID"),
    "RelConnectsRigidLink": _columns(
        "Nodes|Hinge position", *FREEDOMS, *map("|".join, zip(STIFFNESSES, _RESISTANCES, strict=True))
    ),
    "StructuralLoadGroup": _columns("Load group type|Relation|Load type"),
    "StructuralLoadCase": _columns("Description|Action type|Load group|Load type|Duration"),
    "StructuralLoadCombination": _columns("Description|Category|National standard|Type"),
    "StructuralPointAction": _columns(_POINT_LOAD, "Value [kN]|Vector (X;Y;Z) [kN]", _AT_A_POINT),
    "StructuralPointMoment": _columns(_POINT_LOAD, "Value [kNm]", _AT_A_POINT),
    "StructuralCurveAction": _columns(
        "Type|Force action|Distribution|Direction|Value 1 [kN/m]|Value 2 [kN/m]",
        "Vector 1(X;Y;Z) [kN/m]|Vector 2(X;Y;Z) [kN/m]|Member|Member rib|2D Member|2D Member Region|2D Member Opening",
        "Edge|Internal edge|Load case|Coordinate system|Location|Coordinate definition|Origin|Extent",
        "Start point [m]|End point [m]|Eccentricity ey [mm]|Eccentricity ez [mm]|Parent ID",
    ),
    "StructuralCurveActionThermal": _columns(
        "Force action|Variation|deltaT [°C]|TempL [°C]|TempR [°C]|TempT [°C]|TempB [°C]|Member|Member Rib|Load case",
        "Coordinate definition|Origin|Start point [m]|End point [m]|Parent ID",
    ),
    "StructuralPointSupportDef": _columns(
        "Point support|Direction|Translation value [mm]|Rotation value [mrad]|Load case"
    ),
}


def bar_name(index: int) -> str:
    return f"B{index + 1}"


def node_name(index: int) -> str:
    return f"N{index + 1}"


def support_name(index: int) -> str:
    return f"S{index + 1}"
