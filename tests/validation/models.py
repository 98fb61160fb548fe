"""Published examples as IFC files with project files, run through `kantava.check`. Forces are in kN and kNm."""

import json
import tempfile
from pathlib import Path

import numpy as np

import kantava
from samples import solids
from samples.builder import Model

AS_PUBLISHED = {"order": 1, "imperfections": False, "shear_strain": False, "try_other_joints": False}
"""The analysis of a hand calculation."""
LEVEL = 3.0


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + "}"
    return "[" + ", ".join(map(_toml, value)) + "]" if isinstance(value, list | tuple) else json.dumps(value)


def _write(path, keys):
    path.write_text("".join(f"{key} = {_toml(value)}\n" for key, value in keys.items()), encoding="utf-8")


def check(model, annex="EN", **project):
    """The results under these top-level keys of a project file. A table as `annex` holds changes to the EN values."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if isinstance(annex, dict):
            _write(folder / "annex.toml", {"name": "As published", **annex})
            annex = "annex.toml"
        _write(folder / "model.toml", {"annex": annex, "loads": {"generate": []}, "analysis": AS_PUBLISHED} | project)
        return kantava.check(model.save(folder / "model.ifc"))


def by_id(judged):
    """The values of an element's or a joint's checks, by their ids without the prefix."""
    found = ((each.id.rpartition(".")[2], each) for each in judged.checks)
    return {key: each.values | {"utilisation": each.utilisation, "position_m": each.position_m} for key, each in found}


def load(select="IfcBeam", action="design", level="centre", **keys):
    return {"action": action, "select": select, "level": level, **keys}


def uniform(size, **keys):
    return load(line_kN_m=(0, 0, -size), **keys)


def end_forces(compression=0.0, m_y=(0, 0), m_z=(0, 0)):
    """On a beam along x. Positive moments sag."""
    start = load(moment_kNm=(0, m_y[0], m_z[0]), at=0.0)
    return [start, load(force_kN=(-compression, 0, 0), moment_kNm=(0, -m_y[1], -m_z[1]), at=1.0)]


def prismatic(section, length, grade="S355"):
    model = Model("Example")
    model.member("IfcBeam", "B", (0, 0, LEVEL), (length, 0, LEVEL), section, grade)
    return model


def tapered(*profile):
    """A Brep through pairs of a distance and a section, about a level axis."""
    model, rings = Model("Example"), [(x, solids.rings(section)[0]) for x, section in profile]
    stations = [[np.column_stack([np.full(len(ring), x), ring[:, 0], ring[:, 1] + LEVEL])] for x, ring in rings]
    model.lofted("IfcBeam", "B", "WI", stations)
    return model


def beam(model, loads, *, cantilever=False, member=None, **project):
    """The checks of a lone beam on forks, or fixed at its start."""
    support = {"at": "foot", "type": "fixed"} if cantilever else {"at": "ends", "type": "pinned"}
    members = [{"select": "IfcBeam", **member}] if member else []
    results = check(model, support=[{"select": "IfcBeam", **support}], load=loads, member=members, **project)
    return by_id(results.elements[0])
