"""Small models with project files, and the command run on them."""

from pathlib import Path

from kantava.cli import main
from samples.builder import Model

SAMPLES = Path(__file__).parents[2] / "samples"

SIMPLE_SPAN = """
[loads]
generate = []

[[support]]
select = "IfcBeam"
at = "ends"
type = "pinned"

[[load]]
case = "q"
action = "design"
select = "IfcBeam"
line_kN_m = [0, 0, {load}]
level = "top"
"""


def beam(folder, load=10, section="IPE330", material="S235", name="beam", label="B1", more=""):
    """A 5.7 m simple span under a design load in kN/m, with its project file beside it."""
    model = Model("Beam")
    model.member("IfcBeam", label, (0, 0, 3), (5.7, 0, 3), section, material)
    (folder / f"{name}.toml").write_text(SIMPLE_SPAN.format(load=-load) + more, encoding="utf-8")
    return model.save(folder / f"{name}.ifc")


def kantava(*arguments):
    return main([str(argument) for argument in arguments])


def check_of(element, check_id):
    return next(check for check in element.checks if check.id == check_id)


def named(results, name):
    return next(element for element in results.elements if element.name == name)


def without_timings(results):
    return results.model_dump(exclude={"timings_s"})
