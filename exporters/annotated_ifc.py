"""The input model with a property set on each checked element.

The sets are added to the file's own text. That is quick, and whatever the exporter wrote stays byte for byte.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache

import ifcopenshell

from exporters import step_text
from exporters.properties import PROPERTIES, PSET_NAME, element_properties
from exporters.step_writer import StepWriter, Token, enum, label, stable_global_id, typed
from ifc_io.source import SourceFile
from verification.study import Study

_LENGTH_DECIMALS = 4
"""In the file's unit: a tenth of a millimetre even in metres."""


def annotated_ifc_bytes(study: Study, files: Sequence[SourceFile], index: int) -> bytes:
    """The text of `files[index]` with this run's property sets in place of any earlier ones."""
    source = files[index]
    head, tail = step_text.split_at_end(source.data)
    head = step_text.without(head, _earlier_instances(source.model))
    writer = StepWriter(step_text.largest_id(head))
    owner, repeats = _owner_history(writer, source.model), Counter[str]()

    @cache
    def single_value(name: str, value: str | float) -> Token:
        return writer.single_value(name, _typed(PROPERTIES[name].measure, value, source.length_unit))

    for element_index, values in element_properties(study).items():
        element = study.solved.building.elements[element_index]
        if element.file == index:
            guid, product = element.global_id, Token(f"#{element.step_id}")
            repeats[guid] += 1
            set_id, link_id = (stable_global_id(part, guid, repeats[guid]) for part in ("property set", "relationship"))
            properties = [single_value(name, values[name]) for name in PROPERTIES if name in values]
            pset = writer.own("IfcPropertySet", set_id, owner, PSET_NAME, None, properties)
            writer.own("IfcRelDefinesByProperties", link_id, owner, None, None, [product], pset)
    newline = "\r\n" if head.endswith(b"\r\n") else "\n"
    return head + "".join(line + newline for line in writer.lines).encode("ascii") + tail


def _earlier_instances(model: ifcopenshell.file) -> set[int]:
    """The sets of an earlier run, their relationships, and the properties that nothing else has come to use."""
    ids: set[int] = set()
    properties = {}
    for pset in model.by_type("IfcPropertySet"):
        if pset.Name != PSET_NAME:
            continue
        users = model.get_inverse(pset)
        if all(user.is_a("IfcRelDefinesByProperties") and user.RelatingPropertyDefinition == pset for user in users):
            ids.update(entity.id() for entity in (pset, *users))
            properties.update({entity.id(): entity for entity in pset.HasProperties or ()})
    return ids | {key for key, entity in properties.items() if all(u.id() in ids for u in model.get_inverse(entity))}


def _owner_history(writer: StepWriter, model: ifcopenshell.file) -> Token | None:
    """IFC2X3 demands an owner of every set; the later schemas do not."""
    if model.schema != "IFC2X3":
        return None
    if histories := model.by_type("IfcOwnerHistory"):
        return Token(f"#{min(history.id() for history in histories)}")
    maker = writer.add("IfcOrganization", None, "Kantava")
    user = writer.add("IfcPersonAndOrganization", writer.add("IfcPerson", None, "Kantava"), maker)
    application = writer.add("IfcApplication", maker, "1", "Kantava", "Kantava")
    return writer.add("IfcOwnerHistory", user, application, None, enum("NOCHANGE"), None, None, None, 0)


def _typed(measure: str, value: str | float, length_unit: float) -> Token:
    if isinstance(value, str):
        return label(value) if measure == "IfcLabel" else typed(measure, value)
    length = measure == "IfcLengthMeasure"
    return typed(measure, round(value / length_unit, _LENGTH_DECIMALS) if length else float(value))
