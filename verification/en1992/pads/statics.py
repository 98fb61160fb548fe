"""The forces at the underside of a pad. Arrays broadcast, over combinations and over trial sizes."""

import numpy as np

from analysis.model.arrays import Floats
from verification.en1992.equations import en1997 as eq
from verification.sheets import Term, found, givens, let, where


class PadBase:
    """A rectangle with the side `L` in the direction `along`, under a `force` and a `moment` `h` above its middle."""

    def __init__(self, L: Term, B: Term, along: Floats, W: Term, h: Term, force: Floats, moment: Floats) -> None:
        across = np.array([-along[1], along[0]])
        self.L, self.B, self.W = L, B, W
        self.N, self.H = givens(N_kN=-force[:, 2], H_kN=np.hypot(force[:, 0], force[:, 1]))
        self.M_L = eq.M("L", h, *givens(M_L_top_kNm=moment[:, :2] @ across, H_L_kN=force[:, :2] @ along))
        self.M_B = eq.M("B", h, *givens(M_B_top_kNm=moment[:, :2] @ -along, H_B_kN=force[:, :2] @ across))
        self.V = eq.V(self.N, W)
        self.e_L, self.e_B = eq.e("L", self.M_L, self.V), eq.e("B", self.M_B, self.V)

    def bearing(self, allowable: Term) -> Term:
        return self._shown(let("utilisation", eq.p(self.V, self.L, self.B, self.e_L, self.e_B) / allowable, "6.5.2"))

    def overturning(self) -> Term:
        return self._shown(eq.overturning(self.L, self.B, self.e_L, self.e_B))

    def sliding(self, friction: Term, gamma_R_h: Term) -> Term:
        R_d = eq.R_d(self.V, friction, gamma_R_h)
        return self._shown(let("utilisation", self.H / R_d.guarded(), "(6.2)"))

    def uplift(self) -> Term:
        utilisation = eq.uplift(self.N, self.W)
        return self._shown(utilisation, utilisation)

    def _shown(self, on_the_ground: Term, lifted: Term | None = None) -> Term:
        """A pad that lifts off has no eccentricity, and is left to the check of uplift."""
        if lifted is None:
            lifted = found("utilisation", 0.0, "from {} ≤ 0: the pad lifts off, which is checked as uplift", "", self.V)
        utilisation = where(self.V > 0, on_the_ground.beside(self.e_L, self.e_B), lifted)
        return utilisation.beside(self.L, self.B, self.V, self.H, self.M_L, self.M_B)
