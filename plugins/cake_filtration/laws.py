"""How a cake's resistance and packing follow the pressure on its particles.

Equation numbers are those of Tiller and Huang (1961). "Packing" is 1 − porosity. A law holds one
row per design, and takes pressures with one row per design and any number of columns.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from filtration_advisor.sdk import Array, Mask

#: Pa, assumed. A plain power law is held level below a centimetre of water, or its resistance and
#: packing would fall to nothing.
_FLOOR = 100.0
_CLOSE_PACKING = np.pi / 18**0.5  # of equal spheres
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


class CakeLaw(Protocol):
    def local(self, solids_pressure: Array) -> tuple[Array, Array]:
        """Resistance (m/kg) and packing of a layer that carries this pressure."""

    def average(self, cake_pressure: Array) -> tuple[Array, Array]:
        """Resistance (m/kg) and packing of a whole cake with this pressure across it."""

    def unevenness(self, cake_pressure: Array) -> Array:
        """What J falls short of 1, per volume of solids that a volume of filtrate leaves.

        With e the void ratio and u the share of the solids above a layer, it is ∫e(1 − 2u)du.
        This is eq. 16 and 23 written for layers that move with the solids.
        """


def power_integral(ratio: Array, exponent: Array) -> Array:
    """∫dx / max(x, 1)^exponent from 0 to `ratio` (eq. 30 and 31), for any exponent."""
    log = np.log(np.maximum(ratio, 1))
    rest = np.where(exponent == 1, 1e-12, 1 - exponent)
    return np.asarray(np.minimum(ratio, 1) + np.expm1(rest * log) / rest)


@dataclass(frozen=True)
class PowerLaw:
    """Cake averages that are plain powers of pressure (eq. 10, 11 and 32)."""

    resistance: Array
    packing: Array
    reference: Array
    compressibility: Array
    porosity_exponent: Array

    def average(self, cake_pressure: Array) -> tuple[Array, Array]:
        ratio = np.maximum(cake_pressure, np.minimum(_FLOOR, self.reference)) / self.reference
        resistance = self.resistance * ratio**self.compressibility
        if not self.porosity_exponent.any():
            return resistance, np.broadcast_to(self.packing, resistance.shape)
        return resistance, self.packing * ratio**self.porosity_exponent

    def local(self, solids_pressure: Array) -> tuple[Array, Array]:
        resistance, packing = self.average(solids_pressure)
        # From n = 1 on, no local law has this average; the average then stands in for it.
        rest = np.where(self.compressibility < 1, 1 - self.compressibility, 1)
        return resistance / rest, packing / (1 - self._slope)

    def unevenness(self, cake_pressure: Array) -> Array:
        return self._slope / (2 - self._slope) / self.average(cake_pressure)[1]

    @property
    def too_steep(self) -> Mask:
        """Where eq. 10 would pack the layer at the cloth more densely than spheres can lie."""
        return self._slope < self._wanted_slope

    @property
    def _wanted_slope(self) -> Array:
        return np.asarray(self.porosity_exponent / np.maximum(1 - self.compressibility, 1e-9))

    @property
    def _slope(self) -> Array:
        return np.minimum(self._wanted_slope, np.maximum(1 - self.packing / _CLOSE_PACKING, 0.1))


@dataclass(frozen=True)
class LimitedPowerLaw:
    """Local powers of pressure that are level below `limit` (eq. 9, 20 and 21).

    `resistance` and `packing` are the values at the cake's surface.
    """

    resistance: Array
    packing: Array
    limit: Array
    compressibility: Array
    porosity_exponent: Array

    @classmethod
    def like(cls, plain: PowerLaw, limit: Array) -> LimitedPowerLaw:
        """The law with the same exponents, and the same averages at the reference pressure."""
        exponents = plain.compressibility, plain.porosity_exponent
        one = np.ones_like(limit)
        resistance, packing = cls(one, one, limit, *exponents).average(plain.reference)
        return cls(plain.resistance / resistance, plain.packing / packing, limit, *exponents)

    def local(self, solids_pressure: Array) -> tuple[Array, Array]:
        ratio = np.maximum(solids_pressure / self.limit, 1)
        return (
            self.resistance * ratio**self.compressibility,
            self.packing * ratio**self.porosity_exponent,
        )

    def average(self, cake_pressure: Array) -> tuple[Array, Array]:
        ratio = np.maximum(cake_pressure / self.limit, 1)
        mass = power_integral(ratio, self.compressibility)
        height = power_integral(ratio, self.compressibility + self.porosity_exponent)
        return self.resistance * ratio / mass, self.packing * mass / height

    def unevenness(self, cake_pressure: Array) -> Array:
        # By parts it is ∫u(1 − u)(−de), which has nothing from below the limit.
        span = np.log(np.maximum(cake_pressure / self.limit, 1))
        if not self.porosity_exponent.any():
            return np.zeros_like(span)
        rest = np.where(self.compressibility == 1, 1e-12, 1 - self.compressibility)
        grown, total = rest * span, np.zeros_like(span)
        per_whole, fading = 1 / (rest + np.expm1(grown)), -self.porosity_exponent * span
        for share, weight in zip((_NODES + 1) / 2, _WEIGHTS / 2, strict=True):
            above = (rest + np.expm1(share * grown)) * per_whole  # `power_integral`, as a share
            total += weight * above * (1 - above) * np.exp(share * fading)
        return np.asarray(total * span * self.porosity_exponent / self.packing)


@dataclass(frozen=True)
class MixedLaw:
    """The resistance of one law with the packing of another."""

    resisting: CakeLaw
    packing: CakeLaw

    def local(self, solids_pressure: Array) -> tuple[Array, Array]:
        return self.resisting.local(solids_pressure)[0], self.packing.local(solids_pressure)[1]

    def average(self, cake_pressure: Array) -> tuple[Array, Array]:
        return self.resisting.average(cake_pressure)[0], self.packing.average(cake_pressure)[1]

    def unevenness(self, cake_pressure: Array) -> Array:
        return self.packing.unevenness(cake_pressure)


class CellLaw:
    """Compression-permeability data, integrated through the cake (Grace 1953, eq. 7).

    Between points the data follow powers of pressure. They are level below the first point, and
    the last power goes on above the last. All designs share them.
    """

    def __init__(self, pressure: Array, resistance: Array, packing: Array) -> None:
        measured = np.log(pressure)
        self._logs = np.union1d(np.linspace(measured[0], measured[-1] + 7, 400), measured)

        def through(values: Array) -> Array:
            logs = np.log(values)
            slope = (logs[-1] - logs[-2]) / (measured[-1] - measured[-2])
            beyond = slope * np.maximum(self._logs - measured[-1], 0)
            return np.asarray(np.exp(np.interp(self._logs, measured, logs) + beyond))

        def integral(values: Array) -> Array:
            per_log = values * grid
            steps = np.diff(self._logs) * (per_log[1:] + per_log[:-1]) / 2
            return np.cumsum(np.append(per_log[0], steps))

        grid = np.exp(self._logs)
        resistance, packing = through(resistance), through(packing)
        mass, height = integral(1 / resistance), integral(1 / (resistance * packing))
        moment = integral(mass / (resistance * packing)) - mass[0] ** 2 / packing[0] / 2
        self._local = np.log(resistance), np.log(packing)
        self._average = np.log(grid / mass), np.log(mass / height)
        self._unevenness = np.maximum(height / mass - 2 * moment / mass**2, 0)

    def _at(self, pressure: Array, values: Array) -> Array:
        return np.interp(np.log(np.maximum(pressure, 1e-9)), self._logs, values)

    def local(self, solids_pressure: Array) -> tuple[Array, Array]:
        resistance, packing = (np.exp(self._at(solids_pressure, logs)) for logs in self._local)
        return resistance, packing

    def average(self, cake_pressure: Array) -> tuple[Array, Array]:
        resistance, packing = (np.exp(self._at(cake_pressure, logs)) for logs in self._average)
        return resistance, packing

    def unevenness(self, cake_pressure: Array) -> Array:
        return self._at(cake_pressure, self._unevenness)


def j_factor(unevenness: Array, filtrate_per_solids: Array) -> Array:
    """Mean flow in the cake over the flow at the cloth (eq. 23).

    It cannot fall below ½, which it nears as the flow into the cake's surface stops.
    """
    return np.maximum(1 - unevenness / np.maximum(filtrate_per_solids, 1e-12), 0.5)


def profile(law: CakeLaw, cake_pressure: Array, points: int = 16) -> tuple[Array, Array, Array]:
    """Share of the height from the cloth, solids pressure and porosity (eq. 8, 12 and 19)."""
    pressure = cake_pressure * np.linspace(1e-4, 1, points) ** 2.5
    resistance, packing = law.average(pressure)
    depth = np.maximum.accumulate(pressure / (resistance * packing), axis=1)
    return 1 - depth / depth[:, -1:], pressure, 1 - law.local(pressure)[1]
