"""Frames and loads made by hand, in SI units."""

import numpy as np

from analysis.model.building import Building, Element, Member, Segment, Size
from analysis.model.frame import HELD, PINNED, RIGID, Attachment, Bar, Frame, Support
from analysis.model.loads import Actions, Combination, LineLoads, LoadCase, NodeValues, PointLoads
from analysis.model.material import Material

STEEL = Material("S355", "steel", E=210e9, G=81e9, unit_weight=78.5e3, strength=355e6, ultimate=490e6)
FIXED = RIGID
BALL = (HELD, HELD, HELD, 0.0, 0.0, 0.0)
FOOT = (HELD, HELD, HELD, 0.0, 0.0, HELD)
"""A pinned support under a column: the translations and the column's twist."""


def axes_along(start, end, up=None):
    """Local x, y and z as rows, with z towards `up`: by default upwards, or along the world's x for an upright bar."""
    x = np.subtract(end, start) / np.linalg.norm(np.subtract(end, start))
    if up is None:
        up = (1, 0, 0) if abs(x[2]) > 0.999 else (0, 0, 1)
    y = np.cross(up, x)
    y /= np.linalg.norm(y)
    return np.array([x, y, np.cross(x, y)])


class Sketch:
    """Collects bars and supports. Equal points share a node, and bar i belongs to element i."""

    def __init__(self):
        self.nodes = {}
        self.bars = []
        self.supports = []

    def node(self, point):
        return self.nodes.setdefault(tuple(round(float(value), 9) for value in point), len(self.nodes))

    def bar(self, start, end, section, *, ends=(RIGID, RIGID), via=(), up=None, drift=(), **fields):
        """Add a bar and return its index.

        `section` may be a profile of (distance, section) pairs. `via` are points at which the bar is also tied, rigidly
        and by a link if they are off its line. `fields` are those of `Bar`, such as `role` and `material`.
        """
        start, end = np.array(start, float), np.array(end, float)
        profile = section if isinstance(section, tuple) else ((0.0, section),)
        line = Segment(start, end, axes_along(start, end, up), profile, drift)
        attachments = (
            Attachment(self.node(start), 0.0, ends[0]),
            *(Attachment(self.node(point), float((point - start) @ line.axes[0])) for point in via),
            Attachment(self.node(end), line.length, ends[1]),
        )
        defaults = {"material": STEEL, "role": "column" if abs(line.axes[0, 2]) > 0.95 else "beam"}
        self.bars.append(Bar(len(self.bars), line, attachments=attachments, **(defaults | fields)))
        return len(self.bars) - 1

    def support(self, point, springs=FIXED, axes=None):
        self.supports.append(Support(self.node(point), springs, np.eye(3) if axes is None else axes, "project"))

    def frame(self, **fields):
        return Frame(np.array(list(self.nodes)).reshape(-1, 3), tuple(self.bars), tuple(self.supports), **fields)

    def building(self):
        """A building with one member for each bar."""
        elements = tuple(
            Element(
                0,
                bar.element + 1,
                f"{bar.element:022d}",
                "IfcColumn" if bar.role == "column" else "IfcBeam",
                f"M{bar.element + 1}",
                bar.material,
                size=Size(bar.line.section.name, bar.line.section.A, bar.line.length),
            )
            for bar in self.bars
        )
        members = tuple(Member(bar.element, bar.material, (bar.line,)) for bar in self.bars)
        return Building(("sketch.ifc",), elements, members)

    def case(self, name="load", action="design", *, lines=(), points=(), nodal=(), settlements=(), height=0.0):
        """A load case. Forces have three components, or six with moments.

        `lines` are (bar, q) or (bar, q_start, q_end, start, end); `points` are (bar, at, force); `nodal` and
        `settlements` are (point, value).
        """
        rows = [row if len(row) == 5 else (*row, row[1], 0.0, self.bars[row[0]].line.length) for row in lines]
        line_loads = LineLoads(
            np.array([row[0] for row in rows], np.intp),
            *(np.array([row[i] for row in rows], float) for i in (3, 4)),
            *(np.array([row[i] for row in rows], float).reshape(-1, 3) for i in (1, 2)),
            np.full(len(rows), height),
        )
        point_loads = PointLoads(
            np.array([row[0] for row in points], np.intp),
            np.array([row[1] for row in points], float),
            _six([row[2] for row in points]),
            np.full(len(points), height),
        )
        return LoadCase(name, action, line_loads, point_loads, self._at_nodes(nodal), self._at_nodes(settlements))

    def _at_nodes(self, rows):
        return NodeValues(np.array([self.node(row[0]) for row in rows], np.intp), _six([row[1] for row in rows]))


def _six(values):
    return np.array([[*value, 0, 0, 0][:6] for value in values], float).reshape(-1, 6)


def combine(cases, *factors, limit_state="ULS", **fields):
    """Actions with a combination for each row of `factors`, or else with each case by itself."""
    rows = np.array(factors, float) if factors else np.eye(len(cases))
    combinations = (Combination(f"{limit_state} {i + 1}", limit_state, row, **fields) for i, row in enumerate(rows))
    return Actions(tuple(cases), tuple(combinations))


def braced_bay(posts, section, *, diagonals=2, **fields):
    """Columns 0 and 1, the beam 2, and diagonals, the first of which a push along x stretches."""
    sketch = Sketch()
    for x in (0, 4):
        sketch.bar((x, 0, 0), (x, 0, 3), posts)
        sketch.support((x, 0, 0), FOOT)
    sketch.bar((0, 0, 3), (4, 0, 3), posts, ends=(PINNED, PINNED))
    for a, b in ((0, 4), (4, 0))[:diagonals]:
        sketch.bar((a, 0, 0), (b, 0, 3), section, ends=(PINNED, PINNED), role="brace", **fields)
    return sketch


def sway_forces(response, combination=0):
    """(bar, about y and z): each bar's greatest compression times the factor of its lowest sway mode."""
    bars, combinations = np.arange(len(response.first) - 1), np.array([combination])
    modes = response.lowest_modes(bars.repeat(np.diff(response.first)), combinations)
    N = np.maximum.reduceat(-response.forces(bars, combinations, first_order=True)[0, :, 0], response.first[:-1])
    return modes.sway.factors(bars, N[:, None])[..., 0] * np.maximum(N, 1e-9)[:, None]
