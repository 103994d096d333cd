"""Liquid water at atmospheric pressure, from 0 to 100 °C. Temperatures are in K."""

from functools import reduce

import numpy as np

from filtration_advisor.sdk import Array

_FREEZING = 273.15


def _polynomial(terms: tuple[float, ...], x: Array) -> Array:
    """As `np.polyval`, at a third of its cost for one design."""
    return reduce(lambda total, term: total * x + term, terms[2:], terms[0] * x + terms[1])


def density(temperature: Array) -> Array:
    """In kg/m³ (Kell 1975)."""
    t = temperature - _FREEZING
    terms = (-280.54253e-12, 105.56302e-9, -46.170461e-6, -7.9870401e-3, 16.945176, 999.83952)
    return _polynomial(terms, t) / (1 + 16.879850e-3 * t)


def viscosity(temperature: Array) -> Array:
    """In Pa·s, relative to 1.002 mPa·s at 20 °C (Kestin, Sokolov and Wakeham 1978)."""
    below = 20 - (temperature - _FREEZING)
    series = _polynomial((2.55e-8, 3.06e-6, -1.303e-3, 1.2378), below)
    return np.asarray(1.002e-3 * 10 ** (below / (116 - below) * series))


def surface_tension(temperature: Array) -> Array:
    """In N/m (IAPWS 1994)."""
    distance = 1 - temperature / 647.096
    return 0.2358 * distance**1.256 * (1 - 0.625 * distance)


def vapour_pressure(temperature: Array) -> Array:
    """In Pa (Buck 1996)."""
    t = temperature - _FREEZING
    return 611.21 * np.exp((18.678 - t / 234.5) * t / (257.14 + t))
