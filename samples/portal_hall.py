"""portal-hall.ifc: a 16 x 24 m steel hall with rigid portal frames, purlins, wall rails and two braced bays."""

from pathlib import Path

from samples.builder import Model
from samples.gable_hall import SIDES, GableHall

HALL = GableHall(span=16.0, eaves=5.5, ridge=6.9, spacing=6.0, frames=5, column="IPE550", rafter="IPE500")


def build(hall: GableHall = HALL, model: Model | None = None) -> Model:
    model = model or Model("Portal hall")
    for frame in range(hall.frames):
        for side in SIDES:
            hall.add_half_frame(model, frame, side)
    hall.add_purlins(model, "CFRHS200*100*5", (0.04, 0.27, 0.5, 0.73, 0.96))
    hall.add_rails(model, "CFRHS140*140*5", (1.0, 3.0, 4.9))
    hall.add_struts(model, "CFRHS100*100*4")
    hall.add_bracing(model, "CFRHS100*100*4", (0, hall.frames - 2), (0, 0.5, 1))
    return model


if __name__ == "__main__":
    build().save(Path(__file__).with_name("portal-hall.ifc"))
