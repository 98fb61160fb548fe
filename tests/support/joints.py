"""Small bolted and welded models."""

import numpy as np

import kantava
from analysis.sections import named
from kantava.annex import load_annex
from samples.builder import Model
from tests.support.sheets import assert_adds_up
from verification.joints.loading import JointLoading

ANNEX = load_annex("EN").joints
X, Y, Z = np.eye(3)
LEVEL = 3.0
QUIET = "[loads]\ngenerate = []\n[analysis]\norder = 1\nimperfections = false\ntry_other_joints = false\n"
FIXED_FEET = '[[support]]\nselect = "IfcColumn"\nat = "foot"\ntype = "fixed"\n'
PINNED_FEET = FIXED_FEET.replace("fixed", "pinned")


def loading(n=0.0, vy=0.0, vz=0.0, t=0.0, my=0.0, mz=0.0, **more):
    """One combination, in kN and kNm."""
    return JointLoading(1e3 * np.array([[n, vy, vz, t, my, mz]], float), ("ULS",), **more)


def point_load(name, force, at):
    return (
        f'[[load]]\ncase = "F"\naction = "design"\nselect = "IfcElement, Name={name}"\nforce_kN = {force}\nat = {at}\n'
    )


def line_load(name, load):
    return f'[[load]]\ncase = "F"\naction = "design"\nselect = "IfcElement, Name={name}"\nline_kN_m = [0, 0, {-load}]\n'


def run(model, folder, project):
    (folder / "model.toml").write_text(QUIET + project, encoding="utf-8")
    results = kantava.check(model.save(folder / "model.ifc"))
    for joint in results.joints:
        for check in joint.checks:
            assert_adds_up(check, results.sheets[check.sheet], rel=2e-3)
    return results


def known(results):
    """The joints that have a status."""
    return [joint for joint in results.joints if joint.status]


def check_of(joint, name):
    return next(check for check in joint.checks if check.id == f"joint.{name}")


def rectangle(model, name, centre, first, second, thickness):
    """A plate from its centre and the vectors of its two sides."""
    first, second = np.asarray(first) / 2, np.asarray(second) / 2
    return model.plate(
        name, [centre + a * first + b * second for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))], thickness
    )


def column(model, name="C1", x=0.0, section="HEB240", up=X, height=LEVEL + 1):
    return model.member("IfcColumn", name, (x, 0, 0), (x, 0, height), section, up=up)


def end_plate(model, face, way, rows=(0.19, 0.09, -0.09), plate=0.02, bolt=0.02, span=(-0.17, 0.23), grip=0.017):
    """On the plane x = `face`, for a beam that leaves it along x (`way` 1) or against it."""
    middle = np.array([face + way * plate / 2, 0, LEVEL + sum(span) / 2])
    rectangle(model, "END PLATE", middle, 0.18 * Y, (span[1] - span[0]) * Z, plate)
    heads = [(face + way * plate, y, LEVEL + z) for z in rows for y in (-0.05, 0.05)]
    model.bolts(heads, -way * X, bolt, plate + grip + 0.02)


def fin_plate(model, face, way, rows=(0.07, 0, -0.07), plate=0.01, bolt=0.02, edge=0.04, web=0.0071):
    middle = np.array([face + way * 0.05, (web + plate) / 2, LEVEL])
    rectangle(model, "FIN PLATE", middle, 0.1 * X, 2 * (max(rows) + edge) * Z, plate)
    model.bolts([(face + way * 0.055, web / 2 + plate, LEVEL + z) for z in rows], -Y, bolt, 0.05)


def cantilever(gap=0.02, beam="IPE300", post="HEB240", **placing):
    """A column C1 with a beam B1 that starts `gap` from its flange and ends at x = 2."""
    model = Model("Cantilever", **placing)
    column(model, section=post)
    model.member("IfcBeam", "B1", (named(post).h / 2 + gap, 0, LEVEL), (2, 0, LEVEL), beam)
    return model


def portal(gap=0.01, face=0.12, span=6.0, up=X):
    """Two columns with an IPE 300 between their faces."""
    model = Model("Portal")
    column(model, up=up)
    column(model, "C2", span, up=up)
    model.member("IfcBeam", "B1", (face + gap, 0, LEVEL), (span - face - gap, 0, LEVEL), "IPE300")
    return model, ((face, 1), (span - face, -1))
