"""From the plates, bolts and welds of the building to the details of its joints."""

from analysis.model.building import Building
from analysis.model.frame import Frame
from verification.joints.annex import JointsAnnex
from verification.joints.connection import Connections
from verification.joints.settings import JointSettings


def recognise_joints(building: Building, frame: Frame, settings: JointSettings, annex: JointsAnnex) -> Connections:
    return Connections()
