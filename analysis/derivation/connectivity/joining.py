"""Joins the members, in the order of how sure each contact is."""

from collections.abc import Sequence

import numpy as np

from analysis.derivation.connectivity.alongside import join_alongside, side_by_side
from analysis.derivation.connectivity.contacts import MemberContacts, find_contacts
from analysis.derivation.connectivity.fittings import bridged
from analysis.derivation.connectivity.gaps import GapJoin
from analysis.derivation.connectivity.junctions import Junctions
from analysis.derivation.connectivity.proximity import Pairs
from analysis.derivation.connectivity.seats import seated
from analysis.derivation.connectivity.stated import StatedContacts
from analysis.derivation.tolerances import TOUCH_M
from analysis.frame.members import MemberAxes
from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.building import Mesh


class Joining:
    """What the model and the project file say of the contacts. `floors` are the levels of the slabs."""

    def __init__(
        self, members: MemberAxes, pairs: Pairs, fittings: list[Mesh], floors: Floats, stated: StatedContacts
    ) -> None:
        self.members, self.pairs, self.floors, self.stated = members, pairs, floors, stated
        self.parted = stated.parted(members, pairs)
        self._given = stated.rows(members, pairs)
        self._bridged = (bridged(members, pairs, fittings) | seated(members, pairs)) & ~self.parted
        self._sure = self._contacts(self._given)

    def joined(self, gaps: Sequence[GapJoin] = ()) -> tuple[Junctions, MemberContacts]:
        """The junctions of all that touches or is stated to, and of the members across these gaps."""
        members, pairs = self.members, self.pairs
        chosen = np.array([*self._given, *(gap.row for gap in gaps)], np.intp)
        contacts = self._contacts(chosen) if gaps else self._sure
        junctions = Junctions(members, self.stated.parts if self.stated.rules else None)
        junctions.join_pairs(pairs, contacts.rows)
        # An end that has found a carrier keeps what it met before, such as the column that stands on it.
        junctions.join_pairs(pairs, self._sure.rows[~np.isin(self._sure.rows, contacts.rows)])
        junctions.join_pairs(pairs, chosen[~side_by_side(members, pairs.a[chosen], pairs.b[chosen])])
        join_alongside(junctions, pairs, self._touching(chosen), chosen)
        return junctions, contacts

    def _touching(self, chosen: Ints) -> Bools:
        touching = (self.pairs.gap <= TOUCH_M) & ~self.parted
        touching[chosen] = touching[self.pairs.mirror[chosen]] = True
        return touching

    def _contacts(self, chosen: Ints) -> MemberContacts:
        return find_contacts(self.members, self.pairs, self._touching(chosen) | self._bridged, self.parted, self.floors)
