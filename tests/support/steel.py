"""Steel members made by hand and checked, in SI units."""

import tomllib
from dataclasses import replace
from importlib.resources import files

import numpy as np

from analysis.actions.sheeting import decided, under_panels
from analysis.load_paths.bars import Bars
from analysis.model.frame import HELD
from analysis.sections import angle, channel, chs, i_section, named, rectangle, rhs, round_bar, tee
from analysis.solver import SolverSettings, solve
from tests.support.frames import FOOT, STEEL, Sketch, combine
from verification.checks import Solved
from verification.en1993 import SteelAnnex, SteelSettings, verify_steel
from verification.en1993.part1_1.cross_section import section_sheet
from verification.en1993.properties import steel_section
from verification.en1993.settings import SteelMemberSettings
from verification.sheets import Sheet, given

FI, EN = (
    SteelAnnex(**tomllib.loads(files("kantava").joinpath("annexes", name, "steel.toml").read_text("utf-8"))["steel"])
    for name in ("FI", "EN")
)
IPE400 = named("IPE400")
SHAPES = (
    IPE400,
    *map(named, ("HEB200", "HEA300", "UPE200", "CFRHS150x100x6")),
    i_section(0.9, 0.3, 0.007, 0.016),
    i_section(0.5, 0.25, 0.008, 0.018, b2=0.15, tf2=0.01),
    channel(0.4, 0.08, 0.005, 0.008),
    rhs(0.3, 0.1, 0.005),
    rhs(0.3, 0.3, 0.005),
    chs(0.2, 0.008),
    chs(0.4, 0.004),
    tee(0.15, 0.15, 0.009, 0.014),
    angle(0.15, 0.1, 0.01),
    rectangle(0.2, 0.04),
    round_bar(0.1),
)
"""Every kind of section, stocky and slender."""
FORK = (HELD, HELD, HELD, HELD, 0.0, 0.0)
SLIDING_FORK = (0.0, HELD, HELD, HELD, 0.0, 0.0)
HEAD = (HELD, HELD, 0.0, 0.0, 0.0, 0.0)
"""Holds the top of a column sideways."""


def grade(fy, **fields):
    return replace(STEEL, strength=fy * 1e6, **fields)


def down(load):
    return (0, 0, -load)


def beam(section, length, **fields):
    """A sketch of a beam along x on forks. Its bar is number 0."""
    sketch = Sketch()
    sketch.bar((0, 0, 0), (length, 0, 0), section, **fields)
    sketch.support((0, 0, 0), FORK)
    sketch.support((length, 0, 0), SLIDING_FORK)
    return sketch


def column(section, length, foot=FOOT, head=HEAD, **fields):
    """A sketch of a column whose depth lies along x. Its bar is number 0."""
    sketch = Sketch()
    sketch.bar((0, 0, 0), (0, 0, length), section, **fields)
    sketch.support((0, 0, 0), foot)
    if head:
        sketch.support((0, 0, length), head)
    return sketch


def solved(sketch, actions, order=1, building=None, **frame_fields):
    """`actions` may be one load case, which is then a combination by itself."""
    actions = actions if hasattr(actions, "cases") else combine([actions])
    frame = sketch.frame(**frame_fields)
    if building and frame.bearings:
        bars = Bars(frame)
        actions = replace(actions, sheeting=decided(bars, under_panels(building, bars), {}))
    response = solve(frame, actions, SolverSettings(order=order, shear_strain=False))
    return Solved(building or sketch.building(), frame, actions, response)


def verified(model, annex=EN, settings=None, **member):
    """`member` are settings for element 0."""
    return verify_steel(model, settings or SteelSettings(members={0: SteelMemberSettings(**member)}), annex)


def checks(model, annex=EN, settings=None, bar=0, **member):
    """One bar's checks by their ids, less the "steel."."""
    outcome = next(o for o in verified(model, annex, settings, **member).outcomes if o.bar == bar)
    return {check.id.removeprefix("steel."): check for check in outcome.checks}


def strut(section, length, force, m_y=(0, 0), m_z=(0, 0), q=0.0, **fields):
    """A beam on forks in compression, with sagging end moments and a load at its centroid; solved."""
    sketch = beam(section, length, **fields)
    ends = [((0, 0, 0), (0, 0, 0, 0, m_y[0], m_z[0])), ((length, 0, 0), (-force, 0, 0, 0, -m_y[1], -m_z[1]))]
    return solved(sketch, sketch.case(nodal=ends, lines=[(0, down(q))]))


def row(*forces):
    """N, Vy, Vz, T, My and Mz, from kN and kNm."""
    return 1e3 * np.array(forces, float)


def properties(section, fy=355):
    return steel_section(section, grade(fy), EN)


def reported(sheet):
    """The values of a sheet of one case, or of the working of one term, in the units that their keys end in."""
    check = (sheet if isinstance(sheet, Sheet) else Sheet("", "", sheet)).check("", 0.0)
    return check.values | {"utilisation": check.utilisation}


def section_values(section, *forces, fy=355, sheet=section_sheet):
    return reported(sheet(properties(section, fy), row(*forces), given("gamma_M0", 1.0)))
