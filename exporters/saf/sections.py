"""Materials and cross-sections."""

import shapely

from analysis.model.material import EXPANSION_PER_K, GRAVITY, Material
from analysis.model.section import Section
from exporters.saf.columns import Row, Rows
from verification.sheets.units import MM, MPA

_FORM_CODES = {"I": 1, "rhs": 2, "chs": 3, "channel": 5}


class Library:
    """Names the sections and materials as they are asked for."""

    def __init__(self) -> None:
        self._materials: dict[tuple[Material, float], str] = {}
        self._sections: dict[tuple[Section, str, bool], str] = {}

    def name(self, section: Section, material: Material, stiffness_factor: float = 1.0, tapered: bool = False) -> str:
        """SAF has no factor on EI, so a cracked member gets a material with a lower E."""
        key = material, round(stiffness_factor, 2)
        material_name = self._materials.setdefault(key, f"MAT{len(self._materials) + 1}")
        return self._sections.setdefault((section, material_name, tapered), f"CS{len(self._sections) + 1}")

    def rows(self) -> Rows:
        for (material, factor), name in self._materials.items():
            yield "StructuralMaterial", _material(name, material, factor)
        for (section, material_name, tapered), name in self._sections.items():
            shape = _shape(section, tapered)
            if shape is None:
                shape = {"Cross-section Type": "General", "Profile": name}
                yield "CompositeShapeDef", _contours(name, section, material_name)
            yield "StructuralCrossSection", {"Name": name, "Material": material_name} | shape | _properties(section)


def _material(name: str, material: Material, factor: float) -> Row:
    return {
        "Name": name,
        "Type": material.kind.capitalize(),
        "Quality": material.name,
        "Unit mass [kg/m3]": round(material.unit_weight / GRAVITY),
        "E modulus [MPa]": material.E * factor / MPA,
        "G modulus [MPa]": material.G * factor / MPA,
        "Poisson coefficient": round(material.E / (2 * material.G) - 1, 3),
        "Thermal expansion [1/K]": EXPANSION_PER_K.get(material.kind),
    }


def _shape(section: Section, tapered: bool) -> Row | None:
    """By name if it is from the catalogue, else by dimensions; the two ends of a taper must be of one type."""
    s = section
    if s.source == "catalogue" and s.shape in _FORM_CODES and not tapered:
        return {"Cross-section Type": "Manufactured", "Profile": s.name, "Form code": _FORM_CODES[s.shape]}
    shapes = {
        "rectangle": ("Rectangle", (s.h, s.b)),
        "round": ("Circle", (s.h,)),
        "chs": ("Pipe", (s.h, s.tw)),
        "rhs": ("Tube", (s.h, s.b, s.tw, s.r, max(s.r - s.tw, 0))),
        "I": ("I rolled asymmetric", (s.h, s.tw, s.b, s.b2, s.tf, s.tf2, s.r)),
    }
    if s.shape not in shapes or s.plates:
        return None
    shape, sizes = shapes[s.shape]
    return {"Cross-section Type": "Parametric", "Shape": shape, "Parameters [mm]": "; ".join(map(_millimetres, sizes))}


def _properties(s: Section) -> Row:
    values = {"A [m2]": s.A, "Iy [m4]": s.Iy, "Iz [m4]": s.Iz, "It [m4]": s.It, "Iw [m6]": s.Iw}
    return {**values, "Wply [m3]": s.Wpl_y, "Wplz [m3]": s.Wpl_z}


def _contours(name: str, section: Section, material_name: str) -> Row:
    """The outline runs anticlockwise and openings clockwise."""
    outline = shapely.orient_polygons(section.outline)
    row: Row = {"Name": name, "Material name 1": material_name}
    for number, ring in enumerate((outline.exterior, *outline.interiors), 1):
        row.setdefault(f"Material name {number}")
        row[f"Polygon contour {number}"] = "|".join("; ".join(map(_millimetres, point)) for point in ring.coords[:-1])
    return row


def _millimetres(size: float) -> str:
    return f"{round(size / MM, 2) + 0.0:g}"
