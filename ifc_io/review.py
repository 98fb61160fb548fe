"""What the engineer is told about the reading: one note for each cause."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from analysis.model.building import Element
from analysis.model.notes import Assumption, Finding, Gap, Note, Severity
from ifc_io.elements.dispatch import LOAD_BEARING_CLASSES
from ifc_io.elements.panels import HOLLOW_CORE_SHARE
from ifc_io.elements.reading import Reading
from ifc_io.elements.section_names import contradicted, section_names
from ifc_io.entities import Entity, instances, optional
from ifc_io.products import ASSEMBLY, Product
from ifc_io.source import SourceFile

GLOBAL_ID = re.compile(r"[0-3][0-9A-Za-z_$]{21}")
_MOST_LISTED = 12
"""Materials in the selector that overrides an assumption."""
_FINDINGS: dict[str, tuple[str, Severity, str]] = {
    "bodiless": ("no-geometry", "warning", "These elements have no body. Export them with their geometry."),
    "cut": (
        "inverted-cut",
        "warning",
        "Cuts remove more than three quarters of these members' length. Check that the export kept the right side.",
    ),
    "proxy": ("proxy-member", "info", "These proxies have the shape of members, and are read as members."),
    "left-out": (
        "proxy-left-out",
        "warning",
        "These long steel proxies may be pipes or rails, and are left out. Export any that bears load as a member.",
    ),
    "demolished": ("demolished", "info", "These elements are to be demolished, by their status, and are left out."),
    "temporary": (
        "temporary",
        "warning",
        "These elements are temporary, by their status, but take part. Export without them to check the final state.",
    ),
    "built-up": (
        "built-up",
        "info",
        "These plates and cuttings are read as one member with the parts that they touch.",
    ),
    "cut-by-slab": (
        "beam-cut-by-slab",
        "info",
        "These beams are exported without what they share with slabs, walls or pads, and get their full section back.",
    ),
    "footing": ("footing-as-member", "info", "These elements are read as pads or piles, from their shape and place."),
    "hollow-core": (
        "hollow-core",
        "info",
        f"These slabs are named hollow-core but drawn solid. They are taken to weigh {HOLLOW_CORE_SHARE:.0%} of that.",
    ),
}
_DECORATIVE = ("IfcCovering", "IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight", "IfcCurtainWall")
_APART = 50.0
"""Files whose members are further apart than this, in metres, are not one building."""
_ON_MAP = {"Eastings": 0.0, "Northings": 0.0, "OrthogonalHeight": 0.0, "XAxisAbscissa": 1.0, "XAxisOrdinate": 0.0}
_GRADE_EXAMPLES = {"steel": "S355", "concrete": "C30/37", "timber": "GL30c"}

_Pairs = list[tuple[Product, Reading]]


def review(products: Sequence[Product], readings: Sequence[Reading]) -> tuple[Note, ...]:
    pairs = list(zip(products, readings, strict=True))
    return (*_unverified(pairs), *_remarks(pairs), *_names(pairs), *_grades(pairs), *_global_ids(products))


def review_files(files: Sequence[SourceFile], elements: Sequence[Element]) -> Iterator[Note]:
    for file in files:
        if file.missing:
            listed = ", ".join(f"#{step_id}" for step_id in file.missing)
            message = f"{file.path.name} refers to entities that it lacks: {listed}. Elements may be missing from it."
            yield Finding("missing-entities", "warning", message)
    yield from _map_conversions(files)
    corners = defaultdict(list)
    for element in elements if len(files) > 1 else ():
        if element.mesh and element.size:
            corners[element.file].append(element.mesh.vertices[0])
    boxes = [(number, np.min(points, axis=0), np.max(points, axis=0)) for number, points in corners.items()]
    for number, low, high in boxes[1:]:
        first, first_low, first_high = boxes[0]
        if (distance := np.max([low - first_high, first_low - high])) > _APART:
            message = (
                f"{files[number].path.name} lies {distance:.0f} m from {files[first].path.name}. "
                "Export the files from the same origin, if they are one building."
            )
            yield Finding("files-apart", "warning", message)


def _on_map(conversion: Entity) -> tuple[float, ...]:
    stated = ((optional(conversion, key), usual) for key, usual in _ON_MAP.items())
    return tuple(round(value, 3) if isinstance(value, float) else usual for value, usual in stated)


def _map_conversions(files: Sequence[SourceFile]) -> Iterator[Finding]:
    placed = {
        _on_map(conversion): file for file in files for conversion in instances(file.model, "IfcMapConversion")[:1]
    }
    if len(placed) > 1:
        listed = " and ".join(file.path.name for file in placed.values())
        message = f"{listed} have different map conversions, which are not applied. Export them from the same origin."
        yield Finding("map-conversions-differ", "warning", message)


def _unverified(pairs: _Pairs) -> Iterator[Note]:
    gaps, unreadable = defaultdict(list), defaultdict(list)
    for product, reading in pairs:
        if reading.unverified and (reading.member or product.base_class in (*LOAD_BEARING_CLASSES, ASSEMBLY)):
            gaps[reading.unverified].append(product.index)
        if reading.unverified and "unreadable" in reading.remarks and product.base_class not in _DECORATIVE:
            unreadable[reading.unverified].append(product.index)
    yield from (Gap(reason, tuple(elements)) for reason, elements in gaps.items())
    for reason, elements in unreadable.items():
        yield Finding("unreadable", "warning", f"{reason} Mend the element, or export it as a Brep.", tuple(elements))


def _remarks(pairs: _Pairs) -> Iterator[Note]:
    remarked = defaultdict(list)
    for product, reading in pairs:
        for remark in reading.remarks:
            remarked[remark].append(product)
    for remark, (kind, severity, message) in _FINDINGS.items():
        if remark in remarked:
            yield Finding(kind, severity, message, _indices(remarked[remark]))
    if unweighed := remarked.get("unweighed"):
        message = "The weight of these stairs, ramps and concrete proxies is on no member. Load what carries them."
        override = '[[load]]\naction = "permanent"\nselect = "…"\nline_kN_m = [0, 0, -10]'
        yield Assumption(message, override, _indices(unweighed))
    if unknown := remarked.get("panel-material"):
        message = (
            "These slabs and walls have no usable material. Slabs weigh as concrete, walls as masonry and sheets as "
            "steel. Give them a material in the model."
        )
        yield Finding("missing-material", "info", message, _indices(unknown))


def _names(pairs: _Pairs) -> Iterator[Note]:
    groups = defaultdict(list)
    for product, reading in pairs:
        drawn = reading.member if "name" in reading.remarks else None
        if drawn and (stated := contradicted(section_names(product), drawn.segments[0])):
            groups[stated.name, drawn.segments[0].section.name].append(product)
    for (listed, found), products in groups.items():
        message = f"These members are named {listed} but drawn as {found}. The drawn section is used."
        yield Finding("name-contradicts-geometry", "warning", message, _indices(products))


def _grades(pairs: _Pairs) -> Iterator[Note]:
    groups = defaultdict(list)
    for product, reading in pairs:
        if reading.member and (material := reading.member.material).source == "assumed":
            groups[material.kind, material.name].append(product)
    for (kind, grade), products in groups.items():
        stated = sorted({name for product in products for name in product.materials.names[:1]})
        said = ", ".join(f'"{name}"' for name in stated[:3]) + (" and others" if len(stated) > 3 else "")
        cause = f"The material {said} names no grade" if stated else "These members have no material"
        override = f'[[member]]\nselect = "{_query(products, pairs)}"\nmaterial = "{_GRADE_EXAMPLES.get(kind, grade)}"'
        yield Assumption(f"{cause}, so {grade} is assumed.", override, _indices(products))
        if kind != "timber":
            cure = "Give the grade in the model or in the project file."
            yield Finding("missing-grade", "warning", f"{cause}. {cure}", _indices(products))


def _query(products: list[Product], pairs: _Pairs) -> str:
    """A selector for these members and no others: by class or material where that is enough, or else by GlobalId."""
    chosen = set(_indices(products))
    others = [product for product, reading in pairs if reading.member and product.index not in chosen]
    classes = sorted({product.base_class for product in products})
    if not any(other.base_class in classes for other in others):
        return ", ".join(classes)
    names = sorted({product.materials.plain_name for product in products})
    simple = len(names) <= _MOST_LISTED and all(re.fullmatch(r"[^\"\\\x00-\x1f]+", name) for name in names)
    if simple and not any(other.materials.plain_name in names for other in others):
        return " + ".join(f'{", ".join(classes)}, material=\\"{name}\\"' for name in names)
    return ", ".join(dict.fromkeys(re.sub(r"[^\w$]", "", product.global_id) for product in products))


def _global_ids(products: Sequence[Product]) -> Iterator[Note]:
    bearing = [
        product
        for product in products
        if product.base_class in LOAD_BEARING_CLASSES or product.base_class.endswith("Proxy")
    ]
    counts = Counter(product.global_id for product in products)
    cure = "so a viewer may not find them from a BCF topic. Export the model again with"
    if invalid := [product for product in bearing if not GLOBAL_ID.fullmatch(product.global_id)]:
        message = f"These elements have invalid GlobalIds, {cure} valid ones."
        yield Finding("invalid-global-id", "warning", message, _indices(invalid))
    if repeated := [product for product in bearing if counts[product.global_id] > 1]:
        message = f"These elements share their GlobalIds with others, {cure} unique ones."
        yield Finding("repeated-global-id", "warning", message, _indices(repeated))


def _indices(products: Sequence[Product]) -> tuple[int, ...]:
    return tuple(product.index for product in products)
