"""What was made of one product."""

from dataclasses import dataclass, replace
from typing import Any, Self

from analysis.model.building import Bolt, Footing, Member, Panel, Rebar, Size, Weld
from analysis.model.material import Material


@dataclass(frozen=True, eq=False)
class Reading:
    """`ignored` is why the product is no part of the frame, and `unverified` why it cannot be verified.

    `remarks` are keys into the messages of `ifc_io.review`.
    """

    material: Material | None = None
    size: Size | None = None
    member: Member | None = None
    panels: tuple[Panel, ...] = ()
    footings: tuple[Footing, ...] = ()
    bolts: tuple[Bolt, ...] = ()
    welds: tuple[Weld, ...] = ()
    rebars: tuple[Rebar, ...] = ()
    ignored: str | None = None
    unverified: str | None = None
    remarks: tuple[str, ...] = ()

    def with_member(self, **changes: Any) -> Self:
        return replace(self, member=self.member and replace(self.member, **changes))
