"""The earthquake at a height in a building, by its first mode: C7.2.3 of 2019, and C8A.4 of 2009.

Periods in s, accelerations in g, displacements in m, damping in percent. `shape` is γ1 ψ1(z), from `mode_shape`.
No demand is taken below that on the ground, since the formulas vanish at z = 0.
"""

from functools import lru_cache
from math import pi, sqrt
from typing import Final

from concio.codes.spectrum import Spectrum, eta
from concio.codes.units import GRAVITY

A, B = 0.8, 1.1
"""The plateau of [C7.2.6] runs from A T1 to B T1."""
C1_MASONRY: Final = 0.05
C1_CONCRETE_FRAME: Final = 0.075


def estimated_period(height: float, C1: float = C1_MASONRY) -> float:
    """T1 = C1 H^(3/4), with H in m (C7.3.3.2; [7.3.5] of 2008)."""
    return float(C1 * height**0.75)


def participation(storeys: int) -> float:
    """γ1 = 3n/(2n + 1) [C7.2.10]."""
    return 3 * storeys / (2 * storeys + 1)


def mode_shape(z: float, height: float, storeys: int) -> float:
    """γ1 ψ1(z), with ψ1 = z/H."""
    return participation(storeys) * max(z, 0.0) / height


def _modal(spectrum: Spectrum, T1: float, shape: float, building_damping: float) -> float:
    """[C7.2.7]."""
    return spectrum.Se(T1, building_damping) * shape * sqrt(1 + 0.0004 * building_damping**2)


def floor_acceleration(spectrum: Spectrum, T1: float, shape: float, building_damping: float = 5.0) -> float:
    """The peak acceleration a_z of [C7.2.8], and at least ag S."""
    return max(spectrum.PGA, _modal(spectrum, T1, shape, building_damping))


@lru_cache(64)
def _amplification(T: float, T1: float, damping: float, building_damping: float) -> float:
    """Sez(T) over a_z, by [C7.2.5], [C7.2.6] and [C7.2.9]. A search asks for the same one under many earthquakes."""
    peak = 1.1 * eta(damping) / sqrt(building_damping / 100)
    off = (1 - T / (A * T1)) ** 1.6 if T < A * T1 else max(T / (B * T1) - 1, 0.0) ** 1.2
    return float(peak / (1 + (peak - 1) * off))


def floor_spectrum(
    spectrum: Spectrum, T: float, T1: float, shape: float, damping: float = 5.0, building_damping: float = 5.0
) -> float:
    """Sez(T) of [C7.2.5], [C7.2.6] and [C7.2.9], and at least Se(T)."""
    at_height = _amplification(T, T1, damping, building_damping) * _modal(spectrum, T1, shape, building_damping)
    return max(at_height, spectrum.Se(T, damping))


def floor_displacement(
    spectrum: Spectrum, T: float, T1: float, shape: float, damping: float = 5.0, building_damping: float = 5.0
) -> float:
    """The displacement demand of [C8.7.1.12], which is SDe(T) on the ground."""
    if shape <= 0:
        return spectrum.SDe(T, damping)

    def at(period: float) -> float:
        acceleration = floor_spectrum(spectrum, period, T1, shape, damping, building_damping)
        return acceleration * GRAVITY * (period / (2 * pi)) ** 2

    return max(at(T), at(B * T1)) if T > B * T1 else at(T)


def floor_acceleration_2009(spectrum: Spectrum, T1: float, shape: float) -> float:
    """The larger of ag S and Se(T1) ψ γ [C8A.4.7-8]."""
    return max(spectrum.PGA, spectrum.Se(T1) * shape)


def floor_displacement_2009(spectrum: Spectrum, T: float, T1: float, shape: float) -> float:
    """The larger of SDe(T) [C8A.4.11] and SDe(T1) ψ γ r²/√((1 - r)² + 0.02 r), with r = T/T1 [C8A.4.12]."""
    r = T / T1
    return max(spectrum.SDe(T), spectrum.SDe(T1) * shape * r**2 / sqrt((1 - r) ** 2 + 0.02 * r))
