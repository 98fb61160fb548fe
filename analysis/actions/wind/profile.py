"""The wind at a height z, EN 1991-1-4 section 4."""

from dataclasses import dataclass
from math import log, pow

from analysis.actions.annex import TerrainValues, WindValues
from analysis.actions.settings import Terrain


def probability_factor(*, p: float, K: float, n: float) -> float:
    """cprob of (4.2), for the annual probability of exceedance p."""
    return pow((1 - K * log(-log(1 - p))) / (1 - K * log(-log(0.98))), n)


def terrain_factor(z_0: float) -> float:
    """kr of (4.5), with z0,II = 0.05 m."""
    return 0.19 * pow(z_0 / 0.05, 0.07)


def roughness_factor(z: float, *, k_r: float, z_0: float, z_min: float) -> float:
    """cr of (4.4)."""
    return k_r * log(max(z, z_min) / z_0)


def turbulence_intensity(z: float, *, k_I: float, c_o: float, z_0: float, z_min: float) -> float:
    """Iv of (4.7)."""
    return k_I / (c_o * log(max(z, z_min) / z_0))


def peak_velocity_pressure(*, I_v: float, rho: float, v_m: float) -> float:
    """qp of (4.8)."""
    return (1 + 7 * I_v) * rho / 2 * v_m**2


@dataclass(frozen=True)
class WindProfile:
    """Those equations for one site. `fixed_pressure` replaces qp at every height."""

    values: WindValues
    v_b_0: float
    terrain: Terrain
    c_o: float = 1.0
    return_period: float = 50.0
    fixed_pressure: float | None = None

    @property
    def roughness(self) -> TerrainValues:
        return self.values.terrain[self.terrain]

    @property
    def k_r(self) -> float:
        return self.roughness.k_r or terrain_factor(self.roughness.z_0_m)

    def c_r(self, z: float) -> float:
        return roughness_factor(z, k_r=self.k_r, z_0=self.roughness.z_0_m, z_min=self.roughness.z_min_m)

    def v_m(self, z: float) -> float:
        """(4.3), with vb of (4.1)."""
        c_prob = probability_factor(p=1 / self.return_period, K=self.values.probability_K, n=self.values.probability_n)
        return self.c_r(z) * self.c_o * c_prob * self.v_b_0

    def I_v(self, z: float) -> float:
        z_0, z_min = self.roughness.z_0_m, self.roughness.z_min_m
        return turbulence_intensity(z, k_I=self.values.k_I, c_o=self.c_o, z_0=z_0, z_min=z_min)

    def q_p(self, z: float) -> float:
        rho = self.values.air_density_kg_m3
        return self.fixed_pressure or peak_velocity_pressure(I_v=self.I_v(z), rho=rho, v_m=self.v_m(z))
