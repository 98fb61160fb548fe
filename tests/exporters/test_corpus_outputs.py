"""The outputs for real exports, against what IfcOpenShell makes of the same files."""

import math
import os
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest
from ifcopenshell.util.element import get_pset
from ifcopenshell.util.representation import get_representation

from exporters.annotated_ifc import annotated_ifc_bytes
from exporters.bcf import bcf_bytes, read_bcf
from exporters.coloured_ifc import coloured_ifc_bytes
from exporters.properties import PSET_NAME
from kantava.inputs import Request
from kantava.pipeline import run
from tests.support.outputs import schema_errors

pytestmark = pytest.mark.skipif("KANTAVA_CORPUS" not in os.environ, reason="KANTAVA_CORPUS is not set")


def checked(name, folder):
    project = folder / "own-weight.toml"
    project.write_text('[loads]\ngenerate = ["self-weight"]\n')
    inputs, study = run(Request([Path(os.environ["KANTAVA_CORPUS"]) / f"{name}.ifc"], project))
    return study, inputs.files


@pytest.mark.parametrize("name", ["tekla-small-steel-frame", "revit-steel-single-bay"])
def test_no_schema_error_is_added(tmp_path, name):
    study, files = checked(name, tmp_path)
    before = len(schema_errors(files[0].model))
    for export in (annotated_ifc_bytes, coloured_ifc_bytes):
        (tmp_path / "out.ifc").write_bytes(export(study, files, 0))
        model = ifcopenshell.open(tmp_path / "out.ifc")
        assert len(schema_errors(model)) <= before
        for element in study.results.elements:
            assert get_pset(model.by_id(element.step_id), PSET_NAME, "Status") == element.status


def test_the_cameras_of_a_georeferenced_model_look_at_their_elements(tmp_path):
    study, files = checked("revit-concrete-georeferenced", tmp_path)
    (tmp_path / "issues.bcf").write_bytes(bcf_bytes(study, files))
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    seen = 0
    for topic in read_bcf(tmp_path / "issues.bcf").topics:
        camera = topic.viewpoints[0].view.find("PerspectiveCamera")
        eye, forward, up = (np.array([float(part.text) for part in vector]) for vector in camera[:3])
        for product in map(files[0].model.by_guid, sorted(topic.viewpoints[0].selection)[:5]):
            if get_representation(product, "Model", "Body"):
                shape = ifcopenshell.geom.create_shape(settings, product)
                rays = np.reshape(shape.geometry.verts, (-1, 3)) - eye
                off_axis = np.abs(rays @ np.array([np.cross(forward, up), up * 4 / 3]).T).max(axis=1)
                assert (off_axis < math.tan(math.radians(30)) * (rays @ forward)).all()
                assert np.linalg.norm(rays, axis=1).max() < 200
                seen += 1
    assert seen >= 10
