"""The whole `kantava check` of 10,304 members, beside IfcOpenShell handling the same file."""

import json
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import KANTAVA, measure
from benchmarks.regular_model import write_model


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        model, members = write_model(folder, 15, 15, 14)
        peer = measure([sys.executable, "-m", "benchmarks.mesh_and_annotate", model, folder / "peer.ifc"])
        ours = measure([*KANTAVA, "check", model, "--out", folder / "out", "--quiet"])
        results = json.loads((folder / "out/results.json").read_bytes())
    print(f"{members} members, {len(results['combinations'])} combinations; stages: {results['timings_s']}")
    print(f"IfcOpenShell: {peer}\nKantava: {ours}\nRatio: {ours.seconds / peer.seconds:.2f}")


if __name__ == "__main__":
    main()
