"""Cross-sections."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from shapely import Polygon

from analysis.model.notes import Source

Shape: TypeAlias = Literal[
    "I", "channel", "angle", "tee", "rhs", "box", "chs", "rectangle", "round",
    "zed", "lipped-channel", "sigma", "hat", "pair", "paired-angles", "other",
]  # fmt: skip
Fabrication: TypeAlias = Literal["rolled", "welded", "hot-finished", "cold-formed"]


class SectionPlate(NamedTuple):
    """A flat part between two points (y, z) of its middle plane. A web runs upwards, and an outstand to its tip."""

    place: Literal["top", "web", "bottom"]
    start: tuple[float, float]
    end: tuple[float, float]
    t: float
    outstand: bool


class Batten(NamedTuple):
    """A plate `depth` long along the member and `t` thick, in each of one or two `planes`."""

    depth: float
    t: float
    planes: int


class Chords(NamedTuple):
    """Equal sections that make up one member, with their `outlines` in its axes.

    They act as one if they are tied at a `spacing`: by a `batten`, or else by what is taken to be rigid, such as packs.
    """

    section: "Section"
    outlines: tuple[Polygon, ...]
    spacing: float | None = None
    batten: Batten | None = None

    @property
    def distance(self) -> float:
        """Between the centroids of the first two."""
        return float(self.outlines[0].centroid.distance(self.outlines[1].centroid))


@dataclass(frozen=True, eq=False)
class Section:
    """A section in its member's local axes, with the centroid at the origin: y along the width `b`, z along `h`.

    A web lies along z. A channel's web is on the -y side, an angle's heel at (-y, -z), a tee's flange and a hat's
    crown at +z, and a rectangle or hollow section has h >= b. `b` and `tf` belong to an I section's +z flange, `b2` and
    `tf2` to its -z flange. A wall or a leg is `tw` thick, and `tf` is then the same. `r` is the root radius, or the
    outer corner radius of a hollow section.

    Sections compare by identity; `analysis.sections` gives one object for equal dimensions.
    """

    name: str
    shape: Shape
    fabrication: Fabrication
    source: Source
    outline: Polygon
    h: float
    b: float
    tw: float
    tf: float
    r: float
    b2: float
    tf2: float
    A: float
    Iy: float
    Iz: float
    Iyz: float
    """∫ y z dA: zero unless the axes are not principal, as in an angle."""
    It: float
    Iw: float
    Wel_y: float
    """To the farther fibre, as is `Wel_z`."""
    Wel_z: float
    Wpl_y: float
    Wpl_z: float
    As_y: float
    """The area for shear strain along y, not that of EN 1993-1-1 6.2.6; `As_z` likewise."""
    As_z: float
    ys: float
    """The shear centre, with `zs`."""
    zs: float
    zj: float
    """zs - ∫ z (y² + z²) dA / (2 Iy): positive where the +z flange is the larger."""
    plates: tuple[SectionPlate, ...] = ()
    """Of a "box", and of an I with a cover plate or a flange off its centre; the webs first, from -y to +y.

    A box is welded of two equal webs, and flanges that may differ or stand out. Its `b`, `tf`, `b2` and `tf2` are as an
    I's. A flange of two plates has the greater width, and the thickness that gives its area.
    """
    chords: Chords | None = None
    """Of a "pair" or of "paired-angles". Unless they are tied, the properties are the sums of the chords' own."""
    haunch: float = 0.0
    """The depth that a haunch adds beyond an I section's own flange, which runs on between the two webs.

    That flange is in neither the outline nor the properties.
    """
