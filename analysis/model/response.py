"""What the solver finds."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.notes import Note


@dataclass(frozen=True, eq=False)
class Mode:
    """A buckling mode or a mechanism: `shape` has a world translation for each station, the largest of length 1.

    `share` is each bar's part of the work done by the axial forces; `sway` tells a frame's mode from a bar's own.
    """

    factor: float
    shape: Floats
    share: Floats
    sway: bool


class Response(Protocol):
    """Forces and displacements along the bars, worked out on demand so that a large frame need not hold them all.

    Bar i has the stations `first[i]` to `first[i + 1]` at the distances `x`, in order and including both ends. A
    station stands twice, before and after, at an attachment between the ends and at a point load. Methods that take
    `bars` return the stations of those bars one after another, as (combination, station, component).

    Forces are N, Vy, Vz, T, My and Mz in the bar's axes, on the face that looks towards its end. So tension is
    positive, σ = N/A + My z/Iy - Mz y/Iz, and a beam with z upwards sags under a negative My.
    """

    @property
    def first(self) -> Ints: ...

    @property
    def x(self) -> Floats: ...

    @property
    def notes(self) -> tuple[Note, ...]:
        """Among them an error for each mechanism, and for combinations that are unstable or do not converge."""

    @property
    def second_order(self) -> Bools:
        """For each combination, whether its forces include P-Δ and P-δ."""

    @property
    def alpha_cr(self) -> Floats:
        """For each combination, the factor of the lowest sway mode, or of the lowest mode if nothing can sway.

        It is NaN where nothing is in compression, and where it was not needed.
        """

    @property
    def applied(self) -> Floats:
        """The total force of each load case, (case, 3)."""

    @property
    def resisted(self) -> Floats:
        """The sum of all reactions to each load case, from the solution, (case, 3)."""

    @property
    def case_reactions(self) -> Floats:
        """First-order forces and moments of the supports on the frame, in world axes, (case, support, 6).

        So that they may be added up, tension-only bars bear compression in them.
        """

    def reactions(self, combinations: Ints) -> Floats:
        """As `case_reactions`, (combination, support, 6)."""

    def reaction_parts(self, factors: Floats, supports: Ints) -> Iterator[Floats]:
        """For each of the `supports`, its linear reaction to each small part of the factored loads, (part, 6)."""

    def forces(self, bars: Ints, combinations: Ints, *, first_order: bool = False, upright: bool = False) -> Floats:
        """The six internal forces. `first_order` leaves out second-order effects, and `upright` the tilt as well."""

    def displacements(self, bars: Ints, combinations: Ints) -> Floats:
        """The three translations, in world axes."""

    def mode(self, combination: int) -> Mode | None:
        """The mode of `alpha_cr`, or failing that the lowest; None where nothing is in compression."""

    def sway_critical_forces(self, bars: Ints, combination: int) -> Floats:
        """Ncr about y and z, (bar, 2), from the sway modes in which each bar takes part; infinite if in none."""
