"""The models in tests/cases, checked as a user would, and the questions that tests ask of their results."""

from pathlib import Path

import kantava

CASES = Path(__file__).parent.parent / "cases"


class Known:
    """Members are picked by name. Where several share one, the most utilised stands for them."""

    def __init__(self, folder):
        self.results = kantava.check(CASES / folder / "model.ifc")

    def statuses(self, *prefixes):
        return {e.status for e in self.results.elements if (e.name or "").startswith(prefixes or "")}

    def failing(self):
        return {e.name for e in self.results.elements if e.status == "fail"}

    def all_named(self, name):
        return [e for e in self.results.elements if e.name == name]

    def member(self, name):
        return max(self.all_named(name), key=lambda e: e.utilisation or 0)

    def check(self, name, check_id):
        found = (c for e in self.all_named(name) for c in e.checks if c.id == check_id)
        return max(found, key=lambda c: c.utilisation)

    def value(self, name, check_id, key):
        return self.check(name, check_id).values[key]

    def reactions(self, *cases, where=lambda x, y, z: True):
        """In kN, upwards: one sum over these cases for each support."""
        supports = (s for s in self.results.supports if where(*s.at_m))
        return [sum(s.reactions_kN[case][2] for case in cases if case in s.reactions_kN) for s in supports]

    def reaction_at(self, x, y, *cases):
        return sum(self.reactions(*cases, where=lambda u, v, _: max(abs(u - x), abs(v - y)) < 0.3))
