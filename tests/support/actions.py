"""Helpers for the tests of the loads. Their frames are the members as drawn, so that only the loading is under test."""

import tomllib
from dataclasses import replace
from functools import cache
from importlib.resources import files

import numpy as np

from analysis.actions import ActionsAnnex, generate_actions
from analysis.model.frame import PINNED, RIGID, Attachment, Bar, Bearing, Frame, Support
from kantava.project.load_tables import LoadKeys, load_settings
from tests.support.buildings import IPE200, SHS100, building, member, named

ROLES = {"C": "column", "B": "beam", "R": "rafter", "P": "purlin", "G": "rail", "D": "brace", "E": "tie", "T": "chord"}


@cache
def annex(name="FI"):
    text = files("kantava").joinpath("annexes", name, "actions.toml").read_text("utf-8")
    return ActionsAnnex(**tomllib.loads(text)["actions"])


def drawn_frame(model, rests=None, rigid=False):
    """Roles come from the first letters of names. `rests` maps a panel's name to the prefixes of what bears it."""
    nodes, bars, supports = {}, [], []
    for each in model.members:
        role = ROLES[model.elements[each.element].name[0]]
        for line in each.segments:
            ends = [nodes.setdefault(tuple(point.round(6)), len(nodes)) for point in (line.start, line.end)]
            springs = RIGID if rigid or role == "column" else PINNED
            attachments = Attachment(ends[0], 0.0, springs), Attachment(ends[1], line.length, springs)
            bars.append(Bar(each.element, line, each.material, role, attachments))
    points = np.array(list(nodes))
    supports = [
        Support(int(i), RIGID, np.eye(3), "assumed") for i in np.flatnonzero(points[:, 2] == points[:, 2].min())
    ]
    bearings = [
        _bearing(model, bars, index, (rests or {}).get(model.elements[panel.element].name, ()))
        for index, panel in enumerate(model.panels)
    ]
    return Frame(points, tuple(bars), tuple(supports), bearings=tuple(bearings))


def _bearing(model, bars, panel, prefixes):
    under = named(model, *prefixes) if prefixes else frozenset()
    own = [(i, bar) for i, bar in enumerate(bars) if bar.element in under]
    panels = [(i, each.kind) for i, each in enumerate(model.panels) if each.element in under]
    return Bearing(
        panel,
        bars=tuple(i for i, bar in own if bar.role != "column"),
        columns=tuple((i, bar.line.length) for i, bar in own if bar.role == "column"),
        walls=tuple(i for i, kind in panels if kind == "wall"),
        panels=tuple(i for i, kind in panels if kind != "wall"),
        grounded="ground" in prefixes,
    )


def settings(model, project):
    """In these tests a selection is a list of the prefixes of names."""
    return load_settings(LoadKeys(**tomllib.loads(project)), lambda query, _: named(model, *query.split()))


class Loaded:
    """Pieces of a building, loaded as the text of a project file says."""

    def __init__(self, pieces, project="", rests=None, rigid=False, annex_name="FI", storeys=(), **options):
        self.model = replace(building(*pieces), storeys=storeys)
        self.frame = drawn_frame(self.model, rests, rigid)
        self.actions = generate_actions(
            self.model, self.frame, settings(self.model, project), annex(annex_name), **options
        )
        self.cases = {case.name: case for case in self.actions.cases}

    def total(self, case, *prefixes):
        """The force and the moment about the origin, in kN and kNm, on the members so named or on all."""
        chosen = named(self.model, *prefixes) if prefixes else range(len(self.model.elements))
        return wrench(self.frame, self.cases[case], [bar.element in chosen for bar in self.frame.bars]) / 1e3

    def down(self, case, *prefixes):
        return -self.total(case, *prefixes)[2]

    def factors(self, limit_state):
        """The distinct sets of factors, each a dictionary by the names of cases."""
        rows = dict.fromkeys(tuple(c.factors) for c in self.actions.combinations if c.limit_state == limit_state)
        return [{name: round(f, 4) for name, f in zip(self.cases, row, strict=True) if f} for row in rows]

    def notes(self, kind):
        return [note for note in self.actions.notes if isinstance(note, kind)]


def wrench(frame, case, chosen):
    """The force and moment of the loads on the chosen bars, by Simpson's rule, which is exact for them."""
    total = np.zeros(6)

    def add(bar, at, force):
        line = frame.bars[bar].line
        total[:] += chosen[bar] * np.r_[force, np.cross(line.start + at * line.axes[0], force)]

    lines, points = case.lines, case.points
    for bar, a, b, q_a, q_b in zip(lines.bar, lines.start, lines.end, lines.q_start, lines.q_end, strict=True):
        for at, force in ((a, q_a), ((a + b) / 2, 2 * (q_a + q_b)), (b, q_b)):
            add(bar, at, force * (b - a) / 6)
    for bar, at, load in zip(points.bar, points.at, points.load, strict=True):
        add(bar, at, load[:3])
        total[3:] += chosen[bar] * load[3:]
    if all(chosen):
        for node, value in zip(case.nodal.node, case.nodal.value, strict=True):
            total += np.r_[value[:3], value[3:] + np.cross(frame.nodes[node], value[:3])]
    return total


def hall(ridge=7.4, purlins=4, rails=()):
    """11 x 13.8 m with 4.6 m eaves: columns C, rafters R, purlins P, rails G, ties E and diagonals D, axis on axis."""
    pieces, bay = [], np.array([0, 4.6, 0])
    for side, x in (("a", 0), ("b", 11)):
        foot, knee, apex = np.array([x, 0, 0]), np.array([x, 0, 4.6]), np.array([5.5, 0, ridge])
        normal = np.array([np.sign(x - 5.5) * (ridge - 4.6), 0, 5.5])
        for k in range(4):
            pieces.append(member(f"C{k}{side}", foot + k * bay, knee + k * bay))
            pieces.append(member(f"R{k}{side}", knee + k * bay, apex + k * bay))
        for k, seat in enumerate(np.linspace(knee, apex, 2 * purlins + 1)[1::2]):
            pieces.append(member(f"P{side}{k}", seat, seat + 3 * bay, section=IPE200, up=normal))
        for k, level in enumerate(rails):
            pieces.append(member(f"G{side}{k}", (x, 0, level), (x, 13.8, level), section=SHS100))
        pieces.append(member(f"E{side}", *(knee + k * bay for k in range(4)), section=SHS100))
        pieces.append(member(f"D{side}", foot, knee + bay, section=SHS100))
    return pieces


def moved(pieces, turn=0.0, shift=(0, 0, 0)):
    """Members turned about z, in degrees, and then shifted."""
    cos, sin = np.cos(np.radians(turn)), np.sin(np.radians(turn))
    matrix = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])

    def placed(line):
        return replace(line, start=line.start @ matrix + shift, end=line.end @ matrix + shift, axes=line.axes @ matrix)

    return [(name, kind, replace(each, segments=tuple(map(placed, each.segments)))) for name, kind, each in pieces]
