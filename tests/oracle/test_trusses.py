"""A chord is credited with its truss's sideways mode, but with no more than the whole eigenproblem allows."""

import numpy as np
import pytest

import kantava
from analysis.sections import named
from tests.oracle.eigenproblem import Oracle
from tests.oracle.export import export
from tests.oracle.frames import Sketch, euler
from tests.oracle.structure import Load, Support
from tests.support import runs


def bare_truss(chord, depth, panel=2.0, panels=6):
    """Welded, and hung from the ends of its top chord. A mast stands apart, so that the model is no plane frame."""
    s = Sketch("truss")
    s.column(0, 5, 3, named("HEB300"), "fixed")
    top = s.add("T", (0, 0, 4), (panels * panel, 0, 4), named(chord))
    bottom = s.add("L", (panel / 2, 0, 4 - depth), ((panels - 0.5) * panel, 0, 4 - depth), named(chord))
    s.supports.append(Support(top, "ends", "pinned"))
    for i in range(panels):
        foot = bottom.point(i / (panels - 1))
        for head in (top.point(i / panels), top.point((i + 1) / panels)):
            diagonal = s.add("W", foot, head, named("SHS80x80x4"))
            s.join(diagonal, bottom, foot, rigid=True)
            s.join(diagonal, top, head, rigid=True)
    s.loads += [Load("D", top, 20e3, i / panels, 0) for i in range(1, panels)]
    return s, top


def factors(structure, top, folder):
    """Kantava's Ncr,z of the chord over its force, and the oracle's lowest factor."""
    results = kantava.check(export(structure, folder / "truss.ifc"))
    values = runs.check_of(runs.named(results, top.name), "steel.buckling").values
    oracle = Oracle(structure)
    lowest = oracle.modes(oracle.stressed("D"), np.ones((len(oracle.members), 3), bool))[0].factor
    return min(values["N_cr_z_kN"], values["N_cr_T_kN"]) / values["N_Ed_kN"], lowest


@pytest.mark.parametrize(("chord", "depth"), [("SHS100x100x5", 0.8), ("SHS150x150x6", 1.5), ("HEB160", 0.8)])
def test_a_chord_buckles_with_its_truss(tmp_path, chord, depth):
    ours, lowest = factors(*bare_truss(chord, depth), tmp_path)
    assert 0.8 * lowest < ours < lowest


def test_a_chord_whose_webs_are_joined_by_assumption_buckles_alone(tmp_path):
    """A parabolic compression about doubles the Euler load."""
    structure, top = bare_truss("SHS100x100x5", 0.8)
    stated = export(structure, tmp_path / "truss.ifc").with_suffix(".toml")
    tables = [table for table in stated.read_text("utf-8").split("\n\n") if not table.startswith("[[joint]]")]
    stated.write_text("\n\n".join(tables), "utf-8")
    values = runs.check_of(runs.named(kantava.check(tmp_path / "truss.ifc"), top.name), "steel.buckling").values
    assert 1.5 < 1e3 * values["N_cr_z_kN"] / euler(top.section.Iz, top.length) < 2.1
