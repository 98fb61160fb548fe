"""Seeded random space frames, solved here and by Pynite."""

import numpy as np
import pytest
from Pynite import FEModel3D

from analysis.model.frame import HELD, PINNED, RIGID
from analysis.sections import i_section, rhs
from analysis.solver import SolverSettings, solve
from tests.support.frames import FIXED, STEEL, Sketch, combine

SECTIONS = (i_section(0.3, 0.3, 0.011, 0.019), i_section(0.4, 0.18, 0.0086, 0.0135), rhs(0.2, 0.12, 0.008))
PYNITE_SIGNS = np.array([-1, -1, -1, -1, 1, -1])
SPRUNG = (HELD, 4e6, HELD, 2e6, 3e6, HELD)


def random_frame(rng):
    """Two storeys of two bays by one, on a distorted grid, with turned sections, hinges and every kind of load."""
    sketch = Sketch()
    grid = np.stack(np.meshgrid([0, 5, 10], [0, 4], [0, 3, 6], indexing="ij"), axis=-1)
    grid = (grid + rng.uniform(-0.6, 0.6, grid.shape)).round(3)
    for i, j, k in np.ndindex(3, 2, 3):
        if k == 0:
            sketch.support(grid[i, j, k], SPRUNG if rng.random() < 0.3 else FIXED)
        for far in ((i + 1, j, k), (i, j + 1, k), (i, j, k + 1), (i + 1, j, k + 1)):
            upright = far == (i, j, k + 1)
            if far[0] < 3 and far[1] < 2 and 0 < far[2] < 3 and (upright or rng.random() < 0.8):
                ends = [RIGID if upright or rng.random() < 0.6 else PINNED for _ in range(2)]
                sketch.bar(grid[i, j, k], grid[far], SECTIONS[rng.integers(3)], ends=ends, up=rng.normal(size=3))
    lines, points = [], []
    for index, bar in enumerate(sketch.bars):
        start, end = np.sort(rng.uniform(0, bar.line.length, 2))
        lines.append((index, *rng.normal(0, 8e3, (2, 3)), start, end))
        if rng.random() < 0.3:
            points.append((index, rng.uniform(0.2, 0.8) * bar.line.length, rng.normal(0, 1e4, 6)))
    nodal = [(point, rng.normal(0, 1e4, 6)) for point in grid[:, :, 2].reshape(-1, 3)]
    return sketch, sketch.case(lines=lines, points=points, nodal=nodal)


def in_pynite(frame, case):
    model = FEModel3D()
    model.add_material("steel", STEEL.E, STEEL.G, 0.3, 0)
    for index, point in enumerate(frame.nodes):
        model.add_node(f"N{index}", *point)
    for index, bar in enumerate(frame.bars):
        name, section, (start, end) = f"M{index}", bar.line.section, bar.attachments
        model.add_section(name, section.A, section.Iy, section.Iz, section.It)
        model.add_member(name, f"N{start.node}", f"N{end.node}", "steel", name)
        _, y, z = model.members[name].T()[:3, :3] @ bar.line.axes[1]
        model.members[name].rotation = np.degrees(np.arctan2(z, y))
        model.def_releases(name, *(spring == 0 for spring in start.springs + end.springs))
    for support in frame.supports:
        model.def_support(f"N{support.node}", *(spring == HELD for spring in support.springs))
        for freedom, spring in zip(("DX", "DY", "DZ", "RX", "RY", "RZ"), support.springs, strict=True):
            if spring != HELD:
                model.def_support_spring(f"N{support.node}", freedom, spring)
    lines = case.lines
    for axis, direction in enumerate(("FX", "FY", "FZ", "MX", "MY", "MZ")):
        for i in range(len(lines.bar) * (axis < 3)):
            q = lines.q_start[i, axis], lines.q_end[i, axis]
            model.add_member_dist_load(f"M{lines.bar[i]}", direction, *q, lines.start[i], lines.end[i])
        for bar, at, load in zip(case.points.bar, case.points.at, case.points.load, strict=True):
            model.add_member_pt_load(f"M{bar}", direction, load[axis], at)
        for node, load in zip(case.nodal.node, case.nodal.value, strict=True):
            model.add_node_load(f"N{node}", direction, load[axis])
    model.analyze_linear()
    return model


def assert_close(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=1e-5, atol=1e-6 * np.abs(theirs).max())


@pytest.mark.parametrize("seed", range(6))
def test_reactions_forces_and_deflections_agree(seed):
    sketch, case = random_frame(np.random.default_rng(seed))
    frame = sketch.frame()
    response = solve(frame, combine([case]), SolverSettings(order=1, shear_strain=False, warping=False))
    model = in_pynite(frame, case)

    nodes = [model.nodes[f"N{support.node}"] for support in frame.supports]
    names = ("RxnFX", "RxnFY", "RxnFZ", "RxnMX", "RxnMY", "RxnMZ")
    assert_close(response.reactions([0])[0], [[getattr(node, name)["Combo 1"] for name in names] for node in nodes])
    assert_close(response.resisted, -response.applied)
    for index, bar in enumerate(frame.bars):
        member, x = model.members[f"M{index}"], response.x[response.first[index] : response.first[index + 1]]
        plain = np.flatnonzero((np.diff(x, prepend=0) > 0) & (np.diff(x, append=0) > 0))[::3]
        forces = [
            (
                member.axial(at),
                member.shear("Fy", at),
                member.shear("Fz", at),
                member.torque(at),
                member.moment("My", at),
                member.moment("Mz", at),
            )
            for at in x[plain]
        ]
        assert_close(response.forces([index], [0])[0, plain], PYNITE_SIGNS * forces)
        moved = [[member.deflection(axis, at) for axis in ("dx", "dy", "dz")] for at in x[plain]]
        assert_close(response.displacements([index], [0])[0, plain] @ bar.line.axes.T, moved)
