"""A copy of the annotated model in the colours of the report, for viewers that cannot colour by a property."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import ifcopenshell
from ifcopenshell.util.element import copy

from exporters.annotated_ifc import annotated_ifc_bytes
from exporters.palette import OUTSIDE, Band, band_of
from exporters.properties import element_properties
from ifc_io.source import SourceFile
from verification.study import Study

_BODIES = ("Body", "Body-Fallback", "Facetation", None)
_TRANSPARENCY = {OUTSIDE: 0.7}


def coloured_ifc_bytes(study: Study, files: Sequence[SourceFile], index: int) -> bytes:
    """What has no verdict turns grey and translucent, so that no colour of the exporter's is taken for one."""
    model = ifcopenshell.file.from_string(files[index].model.to_string())
    bands = {}
    for element_index, values in element_properties(study).items():
        element, utilisation = study.solved.building.elements[element_index], values.get("Utilisation")
        if element.file == index:
            bands[element.step_id] = band_of(str(values["Status"]), float(utilisation or 0))
    painter = _ShapePainter(model)
    for product in model.by_type("IfcElement"):
        if product.Representation and not product.is_a("IfcFeatureElementSubtraction"):
            painter.paint(product, bands.get(product.id(), OUTSIDE))
    painted = replace(files[index], model=model, data=model.to_string().encode())
    return annotated_ifc_bytes(study, [*files[:index], painted], index)


class _ShapePainter:
    """Exporters share geometry between elements, so each colour gets a shallow copy of what it is put on."""

    def __init__(self, model: ifcopenshell.file) -> None:
        self._model = model
        self._styles: dict[Band, Any] = {}
        self._maps: dict[tuple[int, Band], Any] = {}

    def paint(self, product: Any, band: Band) -> None:
        shared = sum(user.is_a("IfcProduct") for user in self._model.get_inverse(product.Representation)) > 1
        shape = copy(self._model, product.Representation) if shared else product.Representation
        shape.Representations = [
            self._painted(part, band) if part.RepresentationIdentifier in _BODIES else self._own(part)
            for part in shape.Representations
        ]
        product.Representation = shape

    def _own(self, representation: Any) -> Any:
        users = len(representation.OfProductRepresentation) + len(representation.RepresentationMap)
        return copy(self._model, representation) if users > 1 else representation

    def _painted(self, representation: Any, band: Band) -> Any:
        own = self._own(representation)
        own.Items = [self._item(item, band) for item in own.Items]
        return own

    def _item(self, original: Any, band: Band) -> Any:
        item = copy(self._model, original)
        if item.is_a("IfcMappedItem"):
            item.MappingSource = self._map(item.MappingSource, band)
        else:
            self._model.create_entity("IfcStyledItem", item, [self._style(band)])
        return item

    def _map(self, source: Any, band: Band) -> Any:
        if (source.id(), band) not in self._maps:
            self._maps[source.id(), band] = own = copy(self._model, source)
            own.MappedRepresentation = self._painted(source.MappedRepresentation, band)
        return self._maps[source.id(), band]

    def _style(self, band: Band) -> Any:
        if band not in self._styles:
            create = self._model.create_entity
            colour = create("IfcColourRgb", None, *(part / 255 for part in band.rgb))
            transparency = _TRANSPARENCY.get(band, 0.0)
            shading = create("IfcSurfaceStyleRendering", colour, transparency, ReflectanceMethod="NOTDEFINED")
            style = create("IfcSurfaceStyle", f"Kantava: {band.label}", "BOTH", [shading])
            old = self._model.schema == "IFC2X3"
            self._styles[band] = create("IfcPresentationStyleAssignment", [style]) if old else style
        return self._styles[band]
