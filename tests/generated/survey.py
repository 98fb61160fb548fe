"""Tries the properties on many generated buildings: `python -m tests.generated.survey --count 200`."""

import argparse
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from tests.generated.properties import KINDS, Trial, Violation, try_building

PROPERTIES = ("sound", "detailing", "weakening")


def table(trials: dict[str, list[Trial]]) -> str:
    """In Markdown: for each property, on how many buildings it holds."""
    lines = ["| Kind | Buildings | Sound | Detailing | Weakening | All three | Greatest change | Main members passed |"]
    lines.append("|---|" + "--:|" * 7)
    every = [trial for own in trials.values() for trial in own]
    for kind, own in (*trials.items(), ("all", every)):
        broken = [{violation.property for violation in trial.violations} for trial in own]
        held = [sum(not found & {name, "fault"} for found in broken) for name in PROPERTIES]
        passed = sum(trial.passed for trial in own) / max(sum(trial.main for trial in own), 1)
        change = max(trial.change for trial in own)
        cells = (kind, len(own), *held, broken.count(set()), f"{100 * change:.1f} %", f"{100 * passed:.0f} %")
        lines.append(f"| {' | '.join(map(str, cells))} |")
    return "\n".join(lines)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=40, help="buildings in all; the kinds take turns")
    parser.add_argument("--kind", choices=KINDS, action="append", help="only this kind; may be repeated")
    parser.add_argument("--seed", type=int, default=0, help="the first seed of each kind")
    parser.add_argument("--weakened", type=int, default=1, help="members of each building to weaken, one at a time")
    parser.add_argument("--keep", type=Path, help="a folder to leave the models and project files in")
    options = parser.parse_args(arguments)
    if options.count < 1 or options.weakened < 1:
        parser.error("--count and --weakened must be at least 1")
    kinds, trials = options.kind or list(KINDS), {}
    for number in range(options.count):
        kind, seed = kinds[number % len(kinds)], options.seed + number // len(kinds)
        with tempfile.TemporaryDirectory() as scratch:
            folder = options.keep or Path(scratch)
            folder.mkdir(parents=True, exist_ok=True)
            try:
                trial = try_building(kind, seed, folder, options.weakened)
            except Exception as error:
                trial = Trial([Violation("fault", repr(error))])
        trials.setdefault(kind, []).append(trial)
        for violation in trial.violations:
            print(f"{kind} seed {seed}, {violation.property}: {violation.message}", flush=True)
    print(f"\n{table(trials)}")
    return int(any(trial.violations for own in trials.values() for trial in own))


if __name__ == "__main__":
    sys.exit(main())
