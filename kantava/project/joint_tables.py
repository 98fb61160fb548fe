"""The project file's `[connections]` and `[[connection]]`."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from analysis.materials import material_named
from analysis.model.material import MaterialKind
from kantava.project.table import LOWER, Selecting, Selector, Table
from verification.joints.components.bolts import GRADES
from verification.joints.settings import ConnectionRule, Drawing, DrawnKind, Grades, JointSettings
from verification.sheets.units import KN, MM


def _bolt_grade(value: object) -> str:
    grade = str(value).strip().upper()
    if grade not in GRADES:
        raise ValueError(f"write one of {', '.join(GRADES)}")
    return grade


def _grade_of(kind: MaterialKind, example: str) -> AfterValidator:
    def validate(text: str) -> str:
        material = material_named(text)
        if material is None or material.kind != kind:
            raise ValueError(f'write a {kind} grade, such as "{example}"')
        return text

    return AfterValidator(validate)


BoltGrade = Annotated[str, BeforeValidator(_bolt_grade)]
Length = Annotated[float, Field(ge=10, le=4000)]
Thickness = Annotated[float, Field(ge=3, le=200)]


class GradeKeys(Table):
    bolt_grade: BoltGrade | None = None
    anchor_grade: BoltGrade | None = None
    plate_material: Annotated[str, _grade_of("steel", "S355")] | None = None
    concrete: Annotated[str, _grade_of("concrete", "C30/37")] | None = None
    throat_mm: float | None = Field(default=None, ge=2, le=40)
    anchorage_kN: float | None = Field(default=None, ge=2, le=1999)

    def grades(self) -> Grades:
        return Grades(
            self.bolt_grade,
            self.anchor_grade,
            material_named(self.plate_material) if self.plate_material else None,
            material_named(self.concrete) if self.concrete else None,
            self.throat_mm and self.throat_mm * MM,
            self.anchorage_kN and self.anchorage_kN * KN,
        )


class ConnectionsTable(GradeKeys):
    """What holds for all connections where the model is silent."""

    braced: bool = False
    stiffness: Annotated[Literal["secant", "initial"], LOWER] = "secant"


class PlateTable(Table):
    thickness_mm: Thickness
    width_mm: Length
    depth_mm: Length
    above_mm: float | None = Field(default=None, ge=-2000, le=2000)


class BoltsTable(Table):
    diameter_mm: float = Field(ge=6, le=100)
    rows_mm: tuple[Length, ...] = Field(min_length=1, max_length=40)
    gauge_mm: Length | None = None
    offset_mm: Length | None = None
    embedment_mm: Length | None = None


class ConnectionTable(Selecting, GradeKeys):
    """With a `type` it describes joints wholly; without, it gives the grades of modelled ones."""

    to: str | None = None
    type: Annotated[DrawnKind, LOWER] | None = None
    plate: PlateTable | None = None
    bolts: BoltsTable | None = None
    haunch_mm: Length | None = None
    stiffener_mm: Thickness | None = None

    @model_validator(mode="after")
    def _keys_fit_the_type(self) -> Self:
        bolted = self.type in ("end-plate", "base-plate", "fin-plate")
        if bolted and not (self.plate and self.bolts):
            raise ValueError(f'type = "{self.type}" needs both plate and bolts')
        if not bolted and (self.plate or self.bolts):
            raise ValueError('plate and bolts need type = "end-plate", "base-plate" or "fin-plate"')
        if self.haunch_mm and self.type != "end-plate":
            raise ValueError('haunch_mm needs type = "end-plate"')
        if self.stiffener_mm and self.type not in ("end-plate", "welded"):
            raise ValueError('stiffener_mm needs type = "end-plate" or "welded"')
        return self

    @model_validator(mode="after")
    def _bolts_fit_the_plate(self) -> Self:
        if not (self.plate and self.bolts):
            return self
        if self.type == "fin-plate" and not self.bolts.offset_mm:
            raise ValueError("a fin plate needs bolts.offset_mm, from the support to the first line of bolts")
        if self.type != "fin-plate" and not self.bolts.gauge_mm:
            raise ValueError("give bolts.gauge_mm, the distance between the two lines of bolts")
        across = (self.bolts.offset_mm or 0) + (self.bolts.gauge_mm or 0)
        if max(self.bolts.rows_mm) >= self.plate.depth_mm or across >= self.plate.width_mm:
            raise ValueError("the bolts lie outside the plate; rows_mm are measured down from its top edge")
        if len(set(self.bolts.rows_mm)) < len(self.bolts.rows_mm):
            raise ValueError("two rows_mm are the same; measure each from the plate's top edge, not from the last row")
        return self

    def drawing(self) -> Drawing | None:
        if self.type is None:
            return None
        plate, bolts, stiffener = self.plate, self.bolts, (self.stiffener_mm or 0) * MM
        if not (plate and bolts):
            return Drawing(self.type, stiffener=stiffener)
        return Drawing(
            self.type,
            thickness=plate.thickness_mm * MM,
            width=plate.width_mm * MM,
            depth=plate.depth_mm * MM,
            above=plate.above_mm and plate.above_mm * MM,
            diameter=bolts.diameter_mm * MM,
            rows=tuple(row * MM for row in bolts.rows_mm),
            gauge=(bolts.gauge_mm or 0) * MM,
            offset=(bolts.offset_mm or 0) * MM,
            embedment=(bolts.embedment_mm or 0) * MM,
            haunch=(self.haunch_mm or 0) * MM,
            stiffener=stiffener,
        )


class JointKeys(Table):
    connections: ConnectionsTable = ConnectionsTable()
    connection: tuple[ConnectionTable, ...] = ()


def joint_settings(keys: JointKeys, select: Selector) -> JointSettings:
    rules = []
    for number, table in enumerate(keys.connection, 1):
        place = f"[[connection]] {number}"
        to = None if table.to is None else select(table.to, place)
        rules.append(ConnectionRule(place, select(table.select, place), to, table.grades(), table.drawing()))
    common = keys.connections
    return JointSettings(common.grades(), tuple(rules), common.braced, common.stiffness == "initial")
