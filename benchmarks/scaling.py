"""The whole check of a long low hall, and of one ten times as long."""

import tempfile
from pathlib import Path

from benchmarks.measure import KANTAVA, measure
from benchmarks.regular_model import write_model

BAYS_ALONG = (71, 718)
BAYS_ACROSS = 4


def main() -> None:
    costs = []
    with tempfile.TemporaryDirectory() as scratch:
        for bays in BAYS_ALONG:
            model, members = write_model(Path(scratch), bays, BAYS_ACROSS, 1)
            costs.append(measure([*KANTAVA, "check", model, "--quiet"]))
            print(f"{members} members: {costs[-1]}")
    short, long = costs
    print(f"Ratios: {long.seconds / short.seconds:.1f} in time, {long.megabytes / short.megabytes:.1f} in memory")


if __name__ == "__main__":
    main()
