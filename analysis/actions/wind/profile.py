"""The wind at a height, EN 1991-1-4 section 4, and the structural factor of Annex B."""

import math
from dataclasses import dataclass

from analysis.actions.annex import WindValues
from analysis.actions.settings import Terrain

Z_0_II = 0.05
REFERENCE_PERIOD = 50.0
AVERAGING_TIME = 600.0
REFERENCE_HEIGHT, REFERENCE_SCALE = 200.0, 300.0
LEAST_UPCROSSING, LEAST_PEAK_FACTOR = 0.08, 3.0


@dataclass(frozen=True)
class StructuralFactor:
    """cs·cd with the figures behind it."""

    L: float
    S_L: float
    B_2: float
    R_2: float
    k_p: float
    value: float


@dataclass(frozen=True)
class WindProfile:
    """`speed` is vb,0. `fixed_pressure` replaces qp at every height."""

    values: WindValues
    speed: float
    terrain: Terrain
    orography: float = 1.0
    return_period: float = REFERENCE_PERIOD
    fixed_pressure: float | None = None

    @property
    def v_b(self) -> float:
        """(4.1), with the probability factor (4.2)."""

        def level(period: float) -> float:
            return 1 - self.values.probability_K * math.log(-math.log(1 - 1 / period))

        return self.speed * math.pow(level(self.return_period) / level(REFERENCE_PERIOD), self.values.probability_n)

    @property
    def k_r(self) -> float:
        """(4.5), unless the annex has its own."""
        terrain = self.values.terrain[self.terrain]
        return terrain.k_r or 0.19 * math.pow(terrain.z_0_m / Z_0_II, 0.07)

    def _log(self, z: float) -> float:
        terrain = self.values.terrain[self.terrain]
        return math.log(max(z, terrain.z_min_m) / terrain.z_0_m)

    def c_r(self, z: float) -> float:
        """(4.4)."""
        return self.k_r * self._log(z)

    def v_m(self, z: float) -> float:
        """(4.3)."""
        return self.c_r(z) * self.orography * self.v_b

    def I_v(self, z: float) -> float:
        """(4.7)."""
        return self.values.k_I / (self.orography * self._log(z))

    def q_p(self, z: float) -> float:
        """(4.8)."""
        return self.fixed_pressure or (1 + 7 * self.I_v(z)) * self.values.air_density_kg_m3 / 2 * self.v_m(z) ** 2

    def structural_factor(self, z_s: float, h: float, b: float, n_1: float, delta: float) -> StructuralFactor:
        """(6.1) by procedure 1, for the first frequency `n_1` and the logarithmic decrement `delta`."""
        terrain = self.values.terrain[self.terrain]
        exponent = 0.67 + 0.05 * math.log(terrain.z_0_m)
        L = REFERENCE_SCALE * math.pow(max(z_s, terrain.z_min_m) / REFERENCE_HEIGHT, exponent)
        f_L = n_1 * L / self.v_m(z_s)
        S_L = 6.8 * f_L / math.pow(1 + 10.2 * f_L, 5 / 3)
        B_2 = 1 / (1 + 0.9 * math.pow((b + h) / L, 0.63))
        R_2 = math.pi**2 / (2 * delta) * S_L * admittance(4.6 * h * f_L / L) * admittance(4.6 * b * f_L / L)
        upcrossing = max(n_1 * math.sqrt(R_2 / (B_2 + R_2)), LEAST_UPCROSSING)
        root = math.sqrt(2 * math.log(upcrossing * AVERAGING_TIME))
        k_p = max(root + 0.6 / root, LEAST_PEAK_FACTOR)
        I_v = self.I_v(z_s)
        return StructuralFactor(L, S_L, B_2, R_2, k_p, (1 + 2 * k_p * I_v * math.sqrt(B_2 + R_2)) / (1 + 7 * I_v))


def admittance(eta: float) -> float:
    """(B.7) and (B.8)."""
    return 1 / eta - (1 - math.exp(-2 * eta)) / (2 * eta**2) if eta else 1.0
