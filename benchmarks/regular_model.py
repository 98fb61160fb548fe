"""The regular frame as an IFC file with Tekla's habits, and the project file that makes it a moment frame."""

from pathlib import Path

from benchmarks.regular_frame import STOREY, regular_frame
from samples.builder import Model

PROJECT = """
[[support]]
select = "IfcColumn"
at = "foot"
type = "fixed"

[[joint]]
select = "IfcBeam"
type = "rigid"
"""


def write_model(folder: Path, bays_x: int, bays_y: int, storeys: int) -> tuple[Path, int]:
    """The file, and its number of members."""
    name = f"frame-{bays_x}x{bays_y}x{storeys}"
    model, lines = Model(name), regular_frame(bays_x, bays_y, storeys)
    for storey in range(1, storeys + 1):
        model.storey(f"Level {storey}", storey * STOREY)
    for number, line in enumerate(lines, 1):
        model.member(f"Ifc{line.role.title()}", f"{line.role[0].upper()}{number}", line.start, line.end, line.section)
    (folder / f"{name}.toml").write_text(PROJECT, encoding="utf-8")
    return model.save(folder / f"{name}.ifc"), len(lines)
