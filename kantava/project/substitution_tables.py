"""The keys of [[member]] that replace what the model says."""

from typing import Annotated

from pydantic import Field, field_validator

from analysis.materials import material_named
from analysis.model.section import Fabrication
from analysis.sections import named
from analysis.substitution import Substitutions
from kantava.project.merging import MemberTables
from kantava.project.table import LOWER, Table


class SubstitutionKeys(Table):
    material: str | None = None
    section: str | None = None
    fabrication: Annotated[Fabrication, LOWER] | None = None
    precast: bool | None = None
    load_bearing: bool | None = None
    batten_spacing_m: float | None = Field(None, ge=0.05, le=100)

    @field_validator("material")
    @classmethod
    def _known_material(cls, name: str) -> str:
        if material_named(name) is None:
            raise ValueError(f'"{name}" is no known grade. Use one such as S235, S355, C30/37 or "timber"')
        return name

    @field_validator("section")
    @classmethod
    def _known_section(cls, name: str) -> str:
        if named(name) is None:
            raise ValueError(f'"{name}" is no known section. Write it as IPE400, CFRHS150x100x5, 600x300 or D20')
        return name


def substitutions(members: MemberTables[SubstitutionKeys]) -> Substitutions:
    each = [(element, keys) for elements, keys in members for element in sorted(elements)]
    return Substitutions(
        {e: material for e, keys in each if keys.material and (material := material_named(keys.material))},
        {e: section for e, keys in each if keys.section and (section := named(keys.section))},
        {e: keys.fabrication for e, keys in each if keys.fabrication},
        {e: keys.precast for e, keys in each if keys.precast is not None},
        {e: keys.load_bearing for e, keys in each if keys.load_bearing is not None},
        {e: keys.batten_spacing_m for e, keys in each if keys.batten_spacing_m},
    )
