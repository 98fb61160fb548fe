"""A second-order analysis of 30 combinations, beside OpenSeesPy on 10,304 members and Pynite on 1,064.

    python -m benchmarks.second_order [opensees] [pynite]

Each program builds its model, solves it, and gives the sway and the reactions. Times are of the process, on one thread:
set OMP_NUM_THREADS and OPENBLAS_NUM_THREADS to 1. OpenSeesPy is not among the test dependencies; install it first.
"""

import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from itertools import product
from typing import TypeAlias

import numpy as np

from analysis.materials import steel
from analysis.model.arrays import Floats
from analysis.model.building import Segment
from analysis.model.frame import RIGID, Attachment, Bar, Frame, Support
from analysis.model.loads import Actions, Combination, LineLoads, LoadCase, NodeValues
from analysis.model.section import Section
from analysis.sections import named
from analysis.solver import SolverSettings, solve
from benchmarks.regular_frame import Line, regular_frame

STEEL = steel(355)
BEAM_LOADS = (3e3, 2e3)
"""Permanent and imposed, in N/m on every beam."""
WIND = 2e3
"""In N, on every node of the windward face."""
_CHOICES = product((1.0, 1.15, 1.35), (1.05, 1.5), 0.3 + np.arange(5) * 1.2)
FACTORS = np.array([(g, q, 1.5 * np.cos(angle), 1.5 * np.sin(angle)) for g, q, angle in _CHOICES])
"""For each combination: permanent, imposed, and the wind along x and along y."""


@dataclass(frozen=True, eq=False)
class Model:
    """`ends` numbers each line's nodes. `windward` has the nodes that the wind along x, and along y, pushes."""

    lines: list[Line]
    sections: dict[str, Section]
    nodes: Floats
    ends: list[list[int]]
    bases: list[int]
    windward: tuple[list[int], list[int]]


Program: TypeAlias = Callable[[Model], Floats]
"""Gives, for each combination, the sway along x and y of the last node, and the vertical reaction of the first."""


def build_model(bays: int, storeys: int) -> Model:
    lines = regular_frame(bays, bays, storeys)
    nodes, ends = np.unique([point for line in lines for point in (line.start, line.end)], axis=0, return_inverse=True)
    sections = {name: section for name in {line.section for line in lines} if (section := named(name))}
    x, y = (np.flatnonzero((nodes[:, axis] == 0) & (nodes[:, 2] > 0)).tolist() for axis in range(2))
    bases = np.flatnonzero(nodes[:, 2] == 0).tolist()
    return Model(lines, sections, nodes, ends.reshape(-1, 2).tolist(), bases, (x, y))


def kantava(model: Model, *, critical_factors: bool = False) -> Floats:
    """Also works out the forces at every station of every member in every combination."""
    start, end = model.nodes[np.transpose(model.ends)]
    length = np.linalg.norm(end - start, axis=1)
    x = (end - start) / length[:, None]
    z = np.where(x[:, 2:] > 0, (1.0, 0.0, 0.0), (0.0, 0.0, 1.0))
    axes = np.stack([x, np.cross(z, x), z], axis=1)
    bars = []
    for i, (line, (a, b)) in enumerate(zip(model.lines, model.ends, strict=True)):
        segment = Segment(start[i], end[i], axes[i], ((0.0, model.sections[line.section]),))
        bars.append(Bar(i, segment, STEEL, line.role, (Attachment(a, 0.0), Attachment(b, length[i]))))
    supports = tuple(Support(node, RIGID, np.eye(3), "project") for node in model.bases)
    frame = Frame(model.nodes, tuple(bars), supports)
    beams, cases = np.flatnonzero(x[:, 2] == 0), []
    for load in BEAM_LOADS:
        q, zeros = np.tile((0.0, 0.0, -load), (len(beams), 1)), np.zeros(len(beams))
        cases.append(LoadCase("", "design", LineLoads(beams, zeros, length[beams], q, q, zeros)))
    for axis, nodes in enumerate(model.windward):
        cases.append(LoadCase("", "design", nodal=NodeValues(np.array(nodes), WIND * np.eye(6)[[axis] * len(nodes)])))
    actions = Actions(tuple(cases), tuple(Combination("", "ULS", factors) for factors in FACTORS))
    response = solve(frame, actions, SolverSettings(order=2, shear_strain=False, critical_factors=critical_factors))
    every = np.arange(len(FACTORS))
    for part in np.array_split(np.arange(len(bars)), len(bars) // 500):
        response.forces(part, every)
    moved = response.displacements(np.array([len(bars) - 1]), every)
    return np.column_stack([moved[:, -1, :2], response.reactions(every)[:, 0, 2]])


def opensees(model: Model) -> Floats:
    """P-Δ elements and Mumps, with modified Newton iterations on a single factorisation."""
    ops = import_module("openseespy.opensees")
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for node, point in enumerate(model.nodes.tolist()):
        ops.node(node + 1, *point)
    for node in model.bases:
        ops.fix(node + 1, *[1] * 6)
    ops.geomTransf("PDelta", 1, 1.0, 0.0, 0.0)
    ops.geomTransf("PDelta", 2, 0.0, 0.0, 1.0)
    for tag, (line, (a, b)) in enumerate(zip(model.lines, model.ends, strict=True), 1):
        s, transformation = model.sections[line.section], 1 + (line.role == "beam")
        ops.element("elasticBeamColumn", tag, a + 1, b + 1, s.A, STEEL.E, STEEL.G, s.It, s.Iy, s.Iz, transformation)
    beams = [tag for tag, line in enumerate(model.lines, 1) if line.role == "beam"]
    ops.timeSeries("Constant", 1)
    ops.system("Mumps", "-matrixType", 1)
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("RelativeNormDispIncr", 1e-4, 50)
    ops.algorithm("ModifiedNewton", "-factorOnce")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    results = []
    for tag, factors in enumerate(FACTORS, 1):
        ops.pattern("Plain", tag, 1)
        ops.eleLoad("-ele", *beams, "-type", "-beamUniform", 0.0, -float(factors[:2] @ BEAM_LOADS))
        for axis, nodes in enumerate(model.windward):
            for node in nodes:
                ops.load(node + 1, *(factors[2 + axis] * WIND * np.eye(6)[axis]).tolist())
        if ops.analyze(1):
            raise RuntimeError("OpenSees did not converge.")
        ops.reactions()
        results.append([*ops.nodeDisp(len(model.nodes))[:2], ops.nodeReaction(1, 3)])
        ops.remove("loadPattern", tag)
    return np.array(results)


def pynite(model: Model) -> Floats:
    """Its P-Δ analysis with the sparse solver and without the stability check. Its y axis is the vertical one."""
    fe = import_module("Pynite").FEModel3D()
    fe.add_material("steel", STEEL.E, STEEL.G, 0.3, 0.0)
    for name, s in model.sections.items():
        fe.add_section(name, s.A, s.Iz, s.Iy, s.It)
    for node, (x, y, z) in enumerate(model.nodes.tolist()):
        fe.add_node(f"N{node}", x, z, -y)
    for node in model.bases:
        fe.def_support(f"N{node}", *[True] * 6)
    for i, (line, (a, b)) in enumerate(zip(model.lines, model.ends, strict=True)):
        fe.add_member(f"M{i}", f"N{a}", f"N{b}", "steel", line.section)
        for case, load in enumerate(BEAM_LOADS if line.role == "beam" else ()):
            fe.add_member_dist_load(f"M{i}", "FY", -load, -load, case=str(case))
    for case, direction, force in ((2, "FX", WIND), (3, "FZ", -WIND)):
        for node in model.windward[case - 2]:
            fe.add_node_load(f"N{node}", direction, force, case=str(case))
    names = [f"C{i}" for i in range(len(FACTORS))]
    for name, factors in zip(names, FACTORS.tolist(), strict=True):
        fe.add_load_combo(name, {str(case): factor for case, factor in enumerate(factors)})
    fe.analyze_PDelta(check_stability=False)
    top, base = fe.nodes[f"N{len(model.nodes) - 1}"], fe.nodes["N0"]
    return np.array([[top.DX[name], -top.DZ[name], base.RxnFY[name]] for name in names])


def timed(program: Program, model: Model, runs: int = 1) -> tuple[float, Floats]:
    """The least time of the runs, and the results."""
    seconds = []
    for _ in range(runs):
        start = time.process_time()
        results = program(model)
        seconds.append(time.process_time() - start)
    return min(seconds), results


def compare(peer: Program, model: Model) -> None:
    ours, results = timed(kantava, model, runs=3)
    with_factors, _ = timed(lambda model: kantava(model, critical_factors=True), model)
    theirs, expected = timed(peer, model)
    difference = (np.abs(results - expected).max(axis=0) / np.abs(expected).max(axis=0)).max()
    times = f"kantava {ours:.2f} s, {peer.__name__} {theirs:.2f} s, {theirs / ours:.1f} times"
    print(f"{len(model.lines):,} members: {times}")
    print(f"  with critical factors too {with_factors:.2f} s; results differ by {difference:.2%} at most")


def main(wanted: list[str]) -> None:
    for peer, bays, storeys in ((opensees, 15, 14), (pynite, 6, 8)):
        if not wanted or peer.__name__ in wanted:
            compare(peer, build_model(bays, storeys))


if __name__ == "__main__":
    main(sys.argv[1:])
