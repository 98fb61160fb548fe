"""`kantava diff`."""

from argparse import Namespace

from exporters.wording import counted
from kantava import terminal
from kantava.api import load_results
from kantava.comparison import changes, gate
from kantava.exits import Exit


def run(arguments: Namespace) -> Exit:
    before, after = load_results(arguments.before), load_results(arguments.after)
    found = changes(before, after)
    tally = f"{counted(len(found), 'change')}, {sum(change.worse for change in found)} for the worse"
    terminal.say(f"Verdict: {before.verdict} -> {after.verdict}. {tally}.")
    if found:
        terminal.show_changes(found)
    return gate(after, before, "failure")
