"""The project file's supports, joints, contacts and roles."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from analysis.derivation.settings import (
    ContactRule,
    Eccentricity,
    FrameSettings,
    Freedom,
    JointRule,
    SupportedEnd,
    SupportRule,
)
from analysis.model.frame import Role
from kantava.project.merging import MemberTables, merged
from kantava.project.table import LOWER, Selecting, Selector, Table

Stiffness = Annotated[float, Field(ge=0, le=2e7)]
"""In kNm/rad. The bound lies far above any real joint or foot, and refuses most figures given in Nm/rad."""


class SupportTable(Selecting):
    """[[support]]: replaces the supports inferred for these members."""

    at: Annotated[SupportedEnd, LOWER] = "foot"
    type: Annotated[Literal["pinned", "fixed"], LOWER] | None = None
    holds: list[Annotated[Freedom, LOWER]] | None = None
    stiffness_kNm_rad: Stiffness | None = None

    @model_validator(mode="after")
    def _one_meaning(self) -> Self:
        if self.type is not None and self.holds is not None:
            raise ValueError("give either type or holds, not both")
        if self.type == "fixed" and self.stiffness_kNm_rad is not None:
            raise ValueError('stiffness_kNm_rad is a spring on a pinned support: write type = "pinned"')
        return self


class JointTable(Selecting):
    """[[joint]]: the ends of `select` that meet `to`; all their ends if `to` is left out."""

    to: str | None = None
    type: Annotated[Literal["rigid", "pinned"], LOWER] | None = None
    stiffness_kNm_rad: Stiffness | None = None

    @model_validator(mode="after")
    def _one_meaning(self) -> Self:
        if (self.type is None) == (self.stiffness_kNm_rad is None):
            raise ValueError('give either type ("rigid" or "pinned") or stiffness_kNm_rad')
        return self


class ContactTable(Selecting):
    """[[contact]]: joins members that the model leaves apart, or parts those that only touch."""

    to: str
    joined: bool


class FloorsTable(Table):
    """[floors]: whether slabs tie the frame together in their plane."""

    diaphragms: bool = True


class FrameKeys(Table):
    """The top-level tables that shape the frame."""

    support: list[SupportTable] = Field(default_factory=list)
    joint: list[JointTable] = Field(default_factory=list)
    contact: list[ContactTable] = Field(default_factory=list)
    floors: FloorsTable = FloorsTable()


class FrameMemberKeys(Table):
    """The keys of [[member]] that shape the frame."""

    role: Annotated[Role, LOWER] | None = None
    tension_only: bool | None = None
    ignore: bool | None = None
    diaphragm: bool | None = None
    eccentricity: Annotated[Eccentricity, LOWER] | None = None


def frame_settings(keys: FrameKeys, members: MemberTables[FrameMemberKeys], select: Selector) -> FrameSettings:
    """Resolve the selections and convert the units."""
    tables = merged(FrameMemberKeys, members)
    return FrameSettings(
        supports=tuple(_support(table, select, f"[[support]] {n}") for n, table in enumerate(keys.support, 1)),
        joints=tuple(_joint(table, select, f"[[joint]] {n}") for n, table in enumerate(keys.joint, 1)),
        roles={element: table.role for element, table in tables.items() if table.role is not None},
        tension_only={e: table.tension_only for e, table in tables.items() if table.tension_only is not None},
        ignore=frozenset(element for element, table in tables.items() if table.ignore),
        diaphragms=keys.floors.diaphragms,
        decked=frozenset(element for element, table in tables.items() if table.diaphragm),
        eccentricities={e: table.eccentricity for e, table in tables.items() if table.eccentricity},
        contacts=tuple(_contact(table, select, f"[[contact]] {n}") for n, table in enumerate(keys.contact, 1)),
    )


def _support(table: SupportTable, select: Selector, place: str) -> SupportRule:
    return SupportRule(
        elements=select(table.select, place),
        at=table.at,
        fixed=table.type == "fixed",
        holds=None if table.holds is None else tuple(table.holds),
        stiffness=None if table.stiffness_kNm_rad is None else 1e3 * table.stiffness_kNm_rad,
    )


def _contact(table: ContactTable, select: Selector, place: str) -> ContactRule:
    return ContactRule(select(table.select, place), select(table.to, place), table.joined)


def _joint(table: JointTable, select: Selector, place: str) -> JointRule:
    stiffness = math.inf if table.type == "rigid" else 1e3 * (table.stiffness_kNm_rad or 0.0)
    return JointRule(select(table.select, place), stiffness, None if table.to is None else select(table.to, place))
