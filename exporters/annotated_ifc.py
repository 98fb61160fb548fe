"""The input model with a property set on each checked element.

The sets are added to the file's own text. That is quick, and whatever the exporter wrote stays byte for byte.
"""

from collections import Counter
from collections.abc import Sequence

import ifcopenshell
import ifcopenshell.guid

from analysis.model.building import Element
from exporters import step_text
from exporters.identifiers import stable_uuid
from exporters.properties import PROPERTIES, PSET_NAME, Values, element_properties
from exporters.wording import printable
from ifc_io.source import SourceFile
from verification.study import Study

LABEL_LENGTH = 255
LENGTH_DECIMALS = 4


def annotated_ifc_bytes(study: Study, files: Sequence[SourceFile], index: int) -> bytes:
    """The text of `files[index]` with this run's property sets in place of any earlier ones."""
    source = files[index]
    head, tail = step_text.split_at_end(source.data)
    head = step_text.without(head, _earlier_instances(source.model))
    writer = _SetWriter(source, step_text.largest_id(head))
    for element_index, values in element_properties(study).items():
        element = study.solved.building.elements[element_index]
        if element.file == index:
            writer.attach(element, values)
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


class _SetWriter:
    """Collects the lines of the new instances. Equal properties are written once, which keeps the file small."""

    def __init__(self, source: SourceFile, last_id: int) -> None:
        self.lines: list[str] = []
        self._source = source
        self._last_id = last_id
        self._properties: dict[tuple[str, str | float], str] = {}
        self._repeats: Counter[str] = Counter()
        self._owner = self._owner_history()

    def attach(self, element: Element, values: Values) -> None:
        self._repeats[element.global_id] += 1
        set_id, link_id = (
            ifcopenshell.guid.compress(stable_uuid(part, element.global_id, self._repeats[element.global_id]).hex)
            for part in ("property set", "relationship")
        )
        properties = ",".join(self._property(name, values[name]) for name in PROPERTIES if name in values)
        pset = self._add(f"IFCPROPERTYSET('{set_id}',{self._owner},'{PSET_NAME}',$,({properties}))")
        self._add(f"IFCRELDEFINESBYPROPERTIES('{link_id}',{self._owner},$,$,(#{element.step_id}),{pset})")

    def _property(self, name: str, value: str | float) -> str:
        if (name, value) not in self._properties:
            measure = PROPERTIES[name].measure
            typed = f"{measure.upper()}({self._literal(measure, value)})"
            self._properties[name, value] = self._add(f"IFCPROPERTYSINGLEVALUE('{name}',$,{typed},$)")
        return self._properties[name, value]

    def _literal(self, measure: str, value: str | float) -> str:
        if isinstance(value, str):
            return step_text.string(printable(value[:LABEL_LENGTH] if measure == "IfcLabel" else value))
        if measure == "IfcLengthMeasure":
            return step_text.real(round(value / self._source.length_unit, LENGTH_DECIMALS))
        return step_text.real(value)

    def _owner_history(self) -> str:
        """IFC2X3 demands an owner of every set; the later schemas do not."""
        model = self._source.model
        if model.schema != "IFC2X3":
            return "$"
        if histories := model.by_type("IfcOwnerHistory"):
            return f"#{min(history.id() for history in histories)}"
        maker = self._add("IFCORGANIZATION($,'Kantava',$,$,$)")
        person = self._add("IFCPERSON($,'Kantava',$,$,$,$,$,$)")
        user = self._add(f"IFCPERSONANDORGANIZATION({person},{maker},$)")
        application = self._add(f"IFCAPPLICATION({maker},'1','Kantava','Kantava')")
        return self._add(f"IFCOWNERHISTORY({user},{application},$,.NOCHANGE.,$,$,$,0)")

    def _add(self, instance: str) -> str:
        self._last_id += 1
        self.lines.append(f"#{self._last_id}={instance};")
        return f"#{self._last_id}"
