"""Which members stand without another."""

import numpy as np

from analysis.graphs import components, leads_to_root
from analysis.model.arrays import Bools
from verification.restraints.attachments import leading_on
from verification.restraints.model import FrameRestraints


def stands_alone(restraints: FrameRestraints) -> Bools:
    """For each contact, whether the other bar stands without the own one, unlike a bracket or a frame of brackets."""
    solved, attached, contacts = restraints.solved, restraints.attached, restraints.contacts
    bars, ground = len(solved.frame.bars), len(solved.frame.bars) + len(solved.frame.nodes)
    linked = np.flatnonzero(restraints.partner >= 0)
    linked = linked[~attached.hinged[linked] & ~attached.hinged[restraints.partner[linked]]]
    line = components(bars, attached.bar[linked], attached.bar[restraints.partner[linked]])[attached.bar]
    supported = np.array(sorted(solved.graph.supported), np.intp)
    first, second = np.append(line, np.full(len(supported), ground)), bars + np.append(attached.node, supported)
    past_line, past_node = leads_to_root(ground + 1, first, second, ground)
    own, other = contacts.own, contacts.other
    over_support = restraints.borne[own] & leading_on(solved.graph, attached)[other]
    return np.where(line[own] == line[other], over_support, past_line[own] & past_node[other])
