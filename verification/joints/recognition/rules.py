"""Matches the project file's `[[connection]]` tables to the joints."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from analysis.model.frame import Joint
from analysis.model.notes import InputError
from verification.joints.recognition.locator import JointLocator
from verification.joints.settings import ConnectionRule, Grades


class Rules:
    """Remembers which rules found a joint."""

    def __init__(self, rules: Sequence[ConnectionRule], locator: JointLocator) -> None:
        self.locator = locator
        self.unused = {rule.place for rule in rules if rule.drawing and rule.drawing.kind != "none"}
        self.by_element: dict[int, list[ConnectionRule]] = defaultdict(list)
        for rule in rules:
            for element in rule.elements:
                self.by_element[element].append(rule)

    def of(self, joint: Joint) -> tuple[Grades, ConnectionRule | None]:
        """The grades that the rules give a joint, and the last rule that describes it."""
        grades, describing = Grades(), None
        for rule in self.by_element.get(self.locator.frame.bars[joint.bar].element, ()):
            if self._fits(rule, joint):
                self.unused.discard(rule.place)
                grades, describing = rule.grades.over(grades), rule if rule.drawing else describing
        return grades, describing

    def _fits(self, rule: ConnectionRule, joint: Joint) -> bool:
        frame = self.locator.frame
        ground = [] if joint.support is None else [frame.supports[joint.support].on]
        if rule.to is not None and rule.to.isdisjoint([*ground, *(frame.bars[bar].element for bar in joint.to)]):
            return False
        if rule.drawing is None or rule.drawing.kind == "none":
            return True
        at_end = self.locator.is_end((joint.bar, joint.attachment))
        return at_end and (self._bears(joint) if rule.drawing.kind == "base-plate" else not ground)

    def _bears(self, joint: Joint) -> bool:
        """Whether a support holds the member along its axis, unlike one that only stays a column's head."""
        if joint.support is None:
            return False
        support, axis = self.locator.frame.supports[joint.support], self.locator.frame.bars[joint.bar].line.axes[0]
        return support.springs[int(np.abs(support.axes @ axis).argmax())] > 0

    def require_used(self) -> None:
        if self.unused and self.locator.frame.bars:
            raise InputError(
                f"{min(self.unused)}: these members have no such joint. Select the member that is carried, and name"
                ' its support in "to"; a base plate needs a column on a support.'
            )
