"""An outcome for every joint of the frame."""

from verification.checks import JointOutcome, Solved, Verified
from verification.joints.annex import JointsAnnex
from verification.joints.connection import Connections
from verification.joints.forces import Envelope, end_forces, envelopes
from verification.joints.settings import JointSettings


def verify_joints(solved: Solved, connections: Connections, settings: JointSettings, annex: JointsAnnex) -> Verified:
    """Lists each joint with its design forces."""
    joints = solved.frame.joints
    combinations = solved.actions.indices("ULS", "accidental")
    names = [solved.actions.combinations[index].name for index in combinations]
    found: dict[int, Envelope] = {}
    ends = [(joint.bar, joint.attachment) for joint in joints] if names else []
    for chosen, forces in end_forces(solved.frame, solved.response, ends, combinations):
        found.update(zip(chosen.tolist(), envelopes(forces, names), strict=True))
    outcomes = (
        JointOutcome(index, joint.source, joint.kind, "not modelled", found.get(index, {}), joint.stiffness)
        for index, joint in enumerate(joints)
    )
    return Verified(joints=tuple(outcomes), notes=connections.notes)
