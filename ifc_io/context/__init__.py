"""What a product is can depend on its neighbours. These steps revise the readings that were made one by one."""

from collections.abc import Sequence

from ifc_io.context.cast_in import anchors, embedded, filled_notches
from ifc_io.context.foundations import carried_slabs, pads, piles
from ifc_io.context.girders import girders
from ifc_io.context.haunches import haunches
from ifc_io.context.joinery import joinery
from ifc_io.context.joins import joined_beams
from ifc_io.context.scene import Scene
from ifc_io.elements.reading import Reading
from ifc_io.products import Product

_STEPS = (haunches, girders, carried_slabs, pads, piles, joinery, embedded, anchors, joined_beams, filled_notches)


def in_context(products: Sequence[Product], readings: Sequence[Reading]) -> list[Reading]:
    scene = Scene(products, readings)
    for step in _STEPS:
        for index, reading in list(step(scene)):
            scene.readings[index] = reading
    return scene.readings
