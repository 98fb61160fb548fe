"""three-hinged-frame.ifc: the hall of M. Purkunen, Teräsrakenteisen kolminivelkehän rakenneanalyysi, Karelia UAS, 2021.

The frames are the thesis's. The hall's length, purlins, rails, bracing and the joints' dimensions are ours.
"""

from pathlib import Path

from samples.builder import Model
from samples.connections import PortalJoints, add_portal
from samples.gable_hall import SIDES, GableHall

HALL = GableHall(span=11.0, eaves=4.6, ridge=7.4, spacing=4.6, frames=5, column="IPE400", rafter="IPE400")
JOINTS = PortalJoints()


def build(joints: PortalJoints | None = JOINTS) -> Model:
    """With no `joints`, the members are bare."""
    model = Model("Three-hinged frame")
    for frame in range(HALL.frames):
        if joints:
            add_portal(model, HALL, frame, joints)
        else:
            for side in SIDES:
                HALL.add_half_frame(model, frame, side)
    HALL.add_purlins(model, "CFRHS150*120*4", (0.05, 0.35, 0.65, 0.95))
    HALL.add_rails(model, "CFRHS100*100*4", (1.15, 2.3, 3.45))
    HALL.add_struts(model, "CFRHS70*70*3")
    HALL.add_bracing(model, "CFRHS80*80*3", (0, HALL.frames - 2), (0, 0.5, 1))
    return model


if __name__ == "__main__":
    build().save(Path(__file__).with_name("three-hinged-frame.ifc"))
