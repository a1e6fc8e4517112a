"""Response spectra (NTC 3.2.3; the same in 2008 and 2018). Periods in s, accelerations in g, damping in percent."""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import pi, sqrt
from typing import Final, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from concio.codes.units import GRAVITY

SOILS: Final = {
    # Tab. 3.2.IV: SS = a - b F0 ag within its two bounds, CC = c Tc*^e. Then TE of Tab. 3.2.VII.
    "A": (1.00, 0.00, 1.00, 1.00, 1.00, 0.00, 4.5),
    "B": (1.40, 0.40, 1.00, 1.20, 1.10, -0.20, 5.0),
    "C": (1.70, 0.60, 1.00, 1.50, 1.05, -0.33, 6.0),
    "D": (2.40, 1.50, 0.90, 1.80, 1.25, -0.50, 6.0),
    "E": (2.00, 1.10, 1.00, 1.60, 1.15, -0.40, 6.0),
}
TOPOGRAPHY: Final = {"T1": 1.0, "T2": 1.2, "T3": 1.2, "T4": 1.4}
"""ST at the top of the slope or ridge, Tab. 3.2.V."""
TF: Final = 10.0
LONGEST_PERIOD: Final = 4.0
"""Past this fundamental period NTC 3.2.3.2 asks for a study of the site."""
VERTICAL_CORNERS: Final = (0.05, 0.15, 1.0)
"""TB, TC, TD of Tab. 3.2.VI."""
VERTICAL_Q: Final = 1.5
"""The behaviour factor of the vertical component (NTC 7.3.1)."""


@lru_cache(64)
def eta(damping: float) -> float:
    """η = √(10/(5 + ξ)), and at least 0.55 [3.2.4]."""
    return max(sqrt(10 / (5 + damping)), 0.55)


def _shape(T: float, plateau: float, TB: float, TC: float, TD: float) -> float:
    """The four branches of [3.2.2] over their value at T = 0."""
    if T < TB:
        return 1 + (plateau - 1) * T / TB
    if T < TC:
        return plateau
    return plateau * TC / T if T < TD else plateau * TC * TD / T**2


@dataclass(frozen=True, slots=True)
class Spectrum:
    """The spectra of one earthquake at one site."""

    ag: float
    F0: float
    Tc_star: float
    SS: float
    ST: float
    CC: float
    TC: float
    TD: float
    TE: float
    Fv: float

    @classmethod
    def of(cls, ag: float, F0: float, Tc_star: float, soil: str = "A", ST: float = 1.0) -> Self:
        """From the hazard on rock, by Tab. 3.2.IV, [3.2.5], [3.2.7] and [3.2.9]."""
        a, b, least, most, c, e, TE = SOILS[soil]
        SS = min(max(a - b * F0 * ag, least), most)
        CC = c * Tc_star**e
        return cls(ag, F0, Tc_star, SS, ST, CC, CC * Tc_star, 4 * ag + 1.6, TE, 1.35 * F0 * sqrt(ag))

    @property
    def S(self) -> float:
        """[3.2.3]."""
        return self.SS * self.ST

    @property
    def TB(self) -> float:
        """[3.2.6]."""
        return self.TC / 3

    @property
    def PGA(self) -> float:
        """ag S."""
        return self.ag * self.SS * self.ST

    @property
    def dg(self) -> float:
        """The ground's peak displacement [3.2.12], m."""
        return 0.025 * self.PGA * GRAVITY * self.TC * self.TD

    def scaled(self, factor: float) -> Self:
        """The same shape, with every ordinate multiplied by `factor`."""
        return replace(self, ag=self.ag * factor)

    def _horizontal(self, T: float, reduction: float) -> float:
        return self.PGA * _shape(T, reduction * self.F0, self.TC / 3, self.TC, self.TD)

    def _vertical(self, T: float, reduction: float) -> float:
        return self.ag * self.ST * self.Fv / self.F0 * _shape(T, reduction * self.F0, *VERTICAL_CORNERS)

    def Se(self, T: float, damping: float = 5.0) -> float:
        """Elastic horizontal acceleration [3.2.2]."""
        return self._horizontal(T, eta(damping))

    def Sve(self, T: float, damping: float = 5.0) -> float:
        """Elastic vertical acceleration [3.2.8]."""
        return self._vertical(T, eta(damping))

    def Sd(self, T: float, q: float) -> float:
        """Design horizontal acceleration: 1/q in place of η, and at least 0.2 ag (3.2.3.5)."""
        return max(self._horizontal(T, 1 / q), 0.2 * self.ag)

    def Svd(self, T: float, q: float = VERTICAL_Q) -> float:
        """Design vertical acceleration, by the same rule."""
        return max(self._vertical(T, 1 / q), 0.2 * self.ag)

    def SDe(self, T: float, damping: float = 5.0) -> float:
        """Elastic horizontal displacement, m: [3.2.10] up to TE, then [3.2.11]."""
        if T <= self.TE:
            return self.Se(T, damping) * GRAVITY * (T / (2 * pi)) ** 2
        peak = self.F0 * eta(damping)
        return self.dg * (peak + (1 - peak) * min((T - self.TE) / (TF - self.TE), 1.0))


def cqc_correlation(periods: ArrayLike, damping: float = 5.0) -> NDArray[np.float64]:
    """ρij = 8 ξ² β^1.5/((1 + β)((1 - β)² + 4 ξ² β)) with β = Tj/Ti, for modes of one damping (NTC 7.3.3.1).

    `damping` is in percent, and above 0.
    """
    T = np.asarray(periods, dtype=np.float64)
    beta = T[None, :] / T[:, None]
    xi2 = (damping / 100) ** 2
    return np.asarray(8 * xi2 * beta**1.5 / ((1 + beta) * ((1 - beta) ** 2 + 4 * xi2 * beta)))
