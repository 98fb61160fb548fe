"""Questions that tests ask of a derived frame, by the members' names."""

from itertools import combinations

from analysis.model.notes import Finding


def bar_named(model, frame, name):
    return next(bar for bar in frame.bars if model.elements[bar.element].name == name)


def names(model, elements):
    return {model.elements[element].name for element in elements}


def analysed(model, frame):
    return names(model, (bar.element for bar in frame.bars))


def element_pairs(frame):
    """The pairs of elements that share a node."""
    at = {}
    for bar in frame.bars:
        for attachment in bar.attachments:
            at.setdefault(attachment.node, set()).add(bar.element)
    return {pair for elements in at.values() for pair in combinations(sorted(elements), 2)}


def joined(model, frame):
    """The pairs of names that share a node, each in alphabetical order."""
    return {tuple(sorted(model.elements[element].name for element in pair)) for pair in element_pairs(frame)}


def reported(model, frame, kind, severity=None):
    """The names of the members in the findings of a kind."""
    findings = [note for note in frame.notes if isinstance(note, Finding) and note.kind == kind]
    return names(model, (e for note in findings if severity in (None, note.severity) for e in note.elements))


def errors(frame):
    return [note for note in frame.notes if isinstance(note, Finding) and note.severity == "error"]


def moment_springs(model, frame, name):
    """The spring about y at each attachment of a member."""
    return [attachment.springs[4] for attachment in bar_named(model, frame, name).attachments]
