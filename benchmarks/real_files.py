"""`kantava --help`, and the whole check of each IFC file in the folder that is given, on all cores."""

import os
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.measure import KANTAVA, measure


def main(folder: str) -> None:
    print(f"--help: {median(measure([*KANTAVA, '--help']).seconds for _ in range(9)):.2f} s")
    seconds = {}
    with tempfile.TemporaryDirectory() as scratch:
        for model in sorted(Path(folder).glob("*.ifc")):
            cost = measure([*KANTAVA, "check", model, "--out", scratch, "--quiet"], threads=os.cpu_count() or 1)
            seconds[model.name] = cost.seconds
            print(f"{model.name}: {cost}", flush=True)
    print(f"Median {median(seconds.values()):.1f} s, longest {max(seconds.values()):.1f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
