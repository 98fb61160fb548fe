"""The forces on a joint as symbols, and the check that a utilisation under them gives."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analysis.model.arrays import Floats
from verification.checks import Check
from verification.sheets import Sheet, Term, given, let, maximum
from verification.sheets.terms import ZERO

_KEYS = ("N_Ed_kN", "V_y_Ed_kN", "V_z_Ed_kN", "T_Ed_kNm", "M_y_Ed_kNm", "M_z_Ed_kNm")


class ForceSymbols(NamedTuple):
    N: Term
    V_y: Term
    V_z: Term
    T: Term
    M_y: Term
    M_z: Term


@dataclass(frozen=True, eq=False)
class JointLoading:
    """What a member does to its joint: N, Vy, Vz, T, My and Mz in the joint's axes, a row for each combination.

    x points into the member, so N > 0 pulls and My > 0 pulls on the +z side. `opposite` has the forces of the joint
    across the supporting member, mirrored, and `support_stress` is the largest compression in that member's web.
    """

    forces: Floats
    combinations: tuple[str, ...]
    position: float = 0.0
    pinned: bool = False
    opposite: Floats | None = None
    support_stress: float = 0.0

    @property
    def signed(self) -> ForceSymbols:
        return ForceSymbols(*map(given, _KEYS, self.forces.T))

    @property
    def absolute(self) -> ForceSymbols:
        return ForceSymbols(*map(given, _KEYS, abs(self.forces.T)))

    @property
    def shear(self) -> Term:
        """Along z, for a check that takes no other."""
        return given("V_Ed_kN", abs(self.forces[:, 2]))

    @property
    def tension(self) -> Term:
        return let("N_t_Ed_kN", maximum(self.signed.N, 0))

    @property
    def compression(self) -> Term:
        return let("N_c_Ed_kN", maximum(-self.signed.N, 0))

    def check(self, name: str, clause: str, utilisation: Term, component: ArrayLike | None = None) -> Check:
        """In the worst case; the terms' last axis is the combination. `component` names what governs in each."""
        if component is not None:
            utilisation = utilisation.beside(given("governing_component", component))
        ratios = np.atleast_1d(utilisation.value)
        worst = np.unravel_index([ratios.argmax()], ratios.shape)
        sheet = Sheet(f"joint.{name}", f"EN 1993-1-8 {clause}", utilisation)
        return sheet.checks(worst, [self.combinations[worst[-1][0]]], [self.position])[0]

    def detailing_check(self, name: str, clause: str, required_over_provided: Term) -> Check:
        """A rule of detailing uses up no resistance, so its ratio counts only once it exceeds 1 as it is printed."""
        ratio = let("ratio", required_over_provided, clause)
        return self.check(name, clause, ratio if round(float(ratio), 2) > 1 else ZERO.beside(ratio))
