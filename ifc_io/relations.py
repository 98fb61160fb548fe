"""What a file's relations say about its products: types, materials, wholes, storeys, openings and properties."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ifc_io.entities import MAX_NESTING, Entity, attributes, entities_in, instances, optional, text_of
from ifc_io.source import SourceFile

_FIRST_OWN = 4
"""The index of a relation's first attribute after those of IfcRoot."""
_USAGES = ("ForLayerSet", "ForProfileSet")
_MATERIAL_PARTS = (*_USAGES, "MaterialLayers", "MaterialProfiles", "MaterialConstituents", "Materials")
_STATUSES = {"demolish": "demolished", "to be demolished": "demolished", "temporary": "temporary"}


@dataclass(frozen=True)
class MaterialSet:
    """The names of a product's materials, the chief one first; its layers with their thicknesses; its profiles."""

    names: tuple[str, ...] = ()
    layers: tuple[tuple[str, float], ...] = ()
    profiles: tuple[str, ...] = ()
    plain_name: str = ""
    """Of the first material, as the file spells it."""


class Relations:
    """Each kind of relation is read in one pass. A relation that lacks either side is skipped."""

    def __init__(self, file: SourceFile) -> None:
        self._file = file
        self._types = self._one_for_each("IfcRelDefinesByType", related=0, relating=1)
        self._materials = self._one_for_each("IfcRelAssociatesMaterial", related=0, relating=1)
        self._containers = self._one_for_each("IfcRelContainedInSpatialStructure", related=0, relating=1)
        self._wholes = self._one_for_each("IfcRelAggregates", related=1, relating=0)
        self._with_parts = {whole.id() for whole in self._wholes.values()}
        self._openings: dict[int, list[Entity]] = defaultdict(list)
        for host, opening in self._pairs("IfcRelVoidsElement", related=0, relating=1):
            self._openings[host.id()].append(opening)
        self._material_sets: dict[int, MaterialSet] = {}
        self._sets: dict[int, dict[str, Any]] = {}

    def _pairs(self, ifc_class: str, related: int, relating: int) -> Iterator[tuple[Entity, Entity]]:
        for relation in instances(self._file.model, ifc_class):
            many, ones = (entities_in(relation.get_argument(_FIRST_OWN + side)) for side in (related, relating))
            yield from ((entity, one) for one in ones[:1] for entity in many)

    def _one_for_each(self, ifc_class: str, related: int, relating: int) -> dict[int, Entity]:
        return {entity.id(): one for entity, one in self._pairs(ifc_class, related, relating)}

    def type_of(self, step_id: int) -> Entity:
        return self._types.get(step_id)

    def openings(self, step_id: int) -> list[Entity]:
        return self._openings.get(step_id, [])

    def has_parts(self, step_id: int) -> bool:
        return step_id in self._with_parts

    def wholes(self, step_id: int) -> list[Entity]:
        """What the product is part of, the nearest first."""
        found: list[Entity] = []
        while (whole := self._wholes.get(step_id)) is not None and len(found) < MAX_NESTING:
            found.append(whole)
            step_id = whole.id()
        return found

    def storey(self, step_id: int, wholes: list[Entity]) -> Entity:
        """Tekla puts the assembly in a storey, and not its parts."""
        places = (self._containers.get(key) for key in (step_id, *(whole.id() for whole in wholes)))
        place = next((place for place in places if place is not None), None)
        if place is None or place.is_a() == "IfcBuildingStorey":
            return place
        return next((whole for whole in self.wholes(place.id()) if whole.is_a() == "IfcBuildingStorey"), None)

    def materials(self, step_id: int) -> MaterialSet:
        material = self._materials.get(step_id)
        if material is None and step_id in self._types:
            material = self._materials.get(self._types[step_id].id())
        if material is None:
            return MaterialSet()
        if material.id() not in self._material_sets:
            self._material_sets[material.id()] = self._material_set(material)
        return self._material_sets[material.id()]

    def _material_set(self, material: Entity) -> MaterialSet:
        parts = [material]
        for name in _MATERIAL_PARTS:
            parts = [entity for part in parts for entity in entities_in(optional(part, name)) or [part]]
        materials = [next(iter(entities_in(optional(part, "Material"))), part) for part in parts]
        names, plain = list(map(_material_name, materials)), text_of(optional(materials[0], "Name"))
        stated = (optional(part, "LayerThickness") for part in parts)
        depths = [depth * self._file.length_unit if isinstance(depth, float) else 0.0 for depth in stated]
        shapes = (profile for part in parts for profile in entities_in(optional(part, "Profile")))
        profiles = (text_of(optional(profile, "ProfileName")) for profile in shapes)
        chief_first = [name for _, name in sorted(zip(depths, names, strict=True), key=lambda pair: -pair[0])]
        layers = tuple((name, depth) for name, depth in zip(names, depths, strict=True) if depth > 0)
        return MaterialSet(tuple(filter(None, chief_first)), layers, tuple(filter(None, profiles)), plain)

    def properties(self, product: Entity) -> dict[str, Any]:
        """The single values of the product's and its type's sets, by lower-case name, in the file's units."""
        kind = self.type_of(product.id())
        sets = entities_in(optional(kind, "HasPropertySets")) if kind is not None else []
        sets += [s for rel in product.IsDefinedBy for s in entities_in(optional(rel, "RelatingPropertyDefinition"))]
        values: dict[str, Any] = {}
        for found in sets:
            if found.is_a() == "IfcPropertySet":
                values |= self._values(found)
        return values

    def _values(self, property_set: Entity) -> dict[str, Any]:
        if property_set.id() not in self._sets:
            every = entities_in(property_set.HasProperties)
            singles = (attributes(each) for each in every if each.is_a() == "IfcPropertySingleValue")
            stated = ((name, value) for name, _, value, _ in singles if text_of(name) and hasattr(value, "is_a"))
            self._sets[property_set.id()] = {name.lower(): value[0] for name, value in stated}
        return self._sets[property_set.id()]

    @cached_property
    def statuses(self) -> dict[int, str]:
        """The products that are "demolished" or "temporary". Few files have any, so the text is asked first."""
        if not any(word in self._file.data for word in (b"DEMOLISH", b"emolish", b"TEMPORARY", b"emporary")):
            return {}
        stated = {key.id(): status for key in instances(self._file.model, "IfcProperty") if (status := _status(key))}
        pairs = self._pairs("IfcRelDefinesByProperties", related=0, relating=1) if stated else ()
        owned = ((product, key) for product, found in pairs for key in entities_in(optional(found, "HasProperties")))
        return {product.id(): stated[key.id()] for product, key in owned if key.id() in stated}

    def realised(self) -> dict[int, list[Entity]]:
        """For each fastener or weld, the elements that the file says it connects."""
        joined: dict[int, list[Entity]] = defaultdict(list)
        for relation in instances(self._file.model, "IfcRelConnectsWithRealizingElements"):
            for fastener in entities_in(relation.RealizingElements):
                joined[fastener.id()] += entities_in((relation.RelatingElement, relation.RelatedElement))
        return joined


def _status(key: Entity) -> str | None:
    """The Status of the common property sets, or Archicad's own."""
    if text_of(optional(key, "Name")).lower() not in ("status", "renovation status"):
        return None
    values = optional(key, "EnumerationValues") or [optional(key, "NominalValue")]
    return next((_STATUSES.get(text_of(value[0]).lower()) for value in values if hasattr(value, "is_a")), None)


def _material_name(material: Entity) -> str:
    """With IFC4's category, since the name alone may be a bare grade."""
    return " ".join(filter(None, (text_of(optional(material, name)) for name in ("Name", "Category"))))
