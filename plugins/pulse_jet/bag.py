"""The pulse's way down a bag: Tsai's incompressible equation, and its compressible extension."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from filtration_advisor.sdk import Array

from ..kit import air

STATIONS = 9
#: The hardest `difficulty` that a grid is used for, its cells, and its multiple of the steps.
#: Each keeps the peak pressure within 1 % at every station (benchmarks/pulse_kernel.py).
_GRIDS = ((0.025, 16, 4), (0.05, 24, 4), (0.3, 32, 6), (0.9, 96, 16), (np.inf, 160, 24))
#: For each phase of `_times`: its steps, and the time, in valve lags, over which they stay even.
_PHASES = ((3, 3.0), (6, 0.5), (2, 1.0), (2, 1.0))
#: The stand's first sensor lay 1 m down a bag of 150 mm. A jet spreads in proportion to the bag.
_INLET_DEPTH_PER_DIAMETER = 1 / 0.15


class Pulse(NamedTuple):
    """A bag and the pressure at its inlet, in SI, one row per design."""

    bag_length: Array
    bag_diameter: Array
    wall_drag: Array
    pulse_gas_density: Array
    friction_factor: Array
    inlet_pressure: Array
    pulse_decay_rate: Array
    valve_opening_lag: Array
    valve_time: Array


def inlet_depth(length: Array, diameter: Array) -> Array:
    """Depth in m at which the jet has filled the bag. Above it, the inlet pressure is taken."""
    return np.minimum(_INLET_DEPTH_PER_DIAMETER * diameter, length / 2)


def station_depths(length: Array, diameter: Array) -> Array:
    """Depths in m of the stations of a profile."""
    return np.linspace(inlet_depth(length, diameter), length, STATIONS, axis=-1)


def mean_along(profile: Array, length: Array, diameter: Array) -> Array:
    """A profile's mean over the whole bag."""
    top = inlet_depth(length, diameter) / length
    return np.asarray(top * profile[:, 0] + (1 - top) * np.trapezoid(profile) / (STATIONS - 1))


def inlet_history(pulse: Pulse, times: Array) -> Array:
    """Pressure at the inlet in Pa, with a row of `times` per design.

    It rises as the valve opens, sags with the tank, and falls as fast as it rose once the valve
    time is over. The air of the closing lag is taken to be too weak to clean.
    """
    lag, end = pulse.valve_opening_lag[:, None], pulse.valve_time[:, None]
    opening = np.minimum(times, np.minimum(end, lag))
    np.minimum(opening, np.minimum(end, lag) + end - times, out=opening)
    np.maximum(opening, 0, out=opening)
    opening *= pulse.inlet_pressure[:, None] / lag
    rows = np.flatnonzero(pulse.pulse_decay_rate)
    held = np.maximum(times[rows] - lag[rows], 0)
    opening[rows] *= np.exp(-pulse.pulse_decay_rate[rows, None] * held)
    return np.asarray(opening)


def sound_speed(density: Array) -> Array:
    """Speed of sound in m/s, in air at 1 atm."""
    return np.sqrt(air.HEAT_CAPACITY_RATIO * air.ATMOSPHERE / density)


def grids(pulse: Pulse) -> NDArray[np.intp]:
    """For each pulse, its cells and its multiple of the steps.

    A bag that fills slowly, or under a strong pulse, has a steep front and needs a finer grid.
    """
    length, diffusivity = _tube(pulse)
    difficulty = length**2 / diffusivity * np.maximum(pulse.inlet_pressure / 3000, 1)
    level = np.searchsorted([grid[0] for grid in _GRIDS], np.nan_to_num(difficulty))
    return np.array([grid[1:] for grid in _GRIDS], dtype=np.intp)[level]


def peaks_and_rates(pulse: Pulse, sound: Array | None = None) -> tuple[Array, Array]:
    """Peak pressure in Pa and fastest rise in Pa/s at each station, from the inlet down.

    Without a speed of `sound` the gas is incompressible (Lu and Tsai 1996, as given in
    Steininger 2015, eq. 6-6).
    """
    chosen = grids(pulse)
    slowness = np.zeros(len(chosen)) if sound is None else 1 / sound
    if sound is not None:
        chosen = np.maximum(chosen, (48, 20))  # a sound wave keeps its sharp front
    result = np.empty((2, len(chosen), STATIONS))
    for cells in set(chosen[:, 0].tolist()):
        rows = np.flatnonzero(chosen[:, 0] == cells)
        part = Pulse(*(values[rows] for values in pulse))
        result[:, rows] = _solve(part, slowness[rows], cells, chosen[rows[0], 1])
    return result[0], result[1]


def _tube(pulse: Pulse) -> tuple[Array, Array]:
    """The length below the inlet in m, and the diffusivity k·R/(2ρ) of eq. 6-6 in m²/s."""
    length = pulse.bag_length - inlet_depth(pulse.bag_length, pulse.bag_diameter)
    return length, pulse.wall_drag * pulse.bag_diameter / (4 * pulse.pulse_gas_density)


def _solve(pulse: Pulse, slowness: Array, cells: int, refinement: int) -> Array:
    from .kernel import march

    (length, diffusivity), density = _tube(pulse), pulse.pulse_gas_density
    times = _times(pulse, 0.25 * length**2 / diffusivity + 2 * length * slowness, refinement)
    friction = pulse.friction_factor / (2 * pulse.bag_diameter)
    bags, softness = np.stack([length, diffusivity, friction]), slowness**2
    result = np.empty((2, len(length), STATIONS))
    inlet = inlet_history(pulse._replace(inlet_pressure=pulse.inlet_pressure / density), times)
    march(bags, softness if softness.any() else None, times, inlet, cells, result)
    return result * density[:, None]


def _times(pulse: Pulse, run_out: Array, refinement: int) -> Array:
    """The steps while the valve opens, stays open and closes, and while the wave runs out.

    Each phase starts with steps that suit the valve's speed, which then grow geometrically.
    """
    rise = np.minimum(pulse.valve_opening_lag, pulse.valve_time)
    held = np.maximum(pulse.valve_time - rise, 1e-4 * rise)
    times, done = np.zeros((1 + refinement * sum(n for n, _ in _PHASES), len(rise))), 0
    for span, (steps, evenness) in zip((rise, held, rise, run_out), _PHASES, strict=True):
        scale, count = evenness * rise, steps * refinement
        phase = times[done + 1 : done + 1 + count]
        phase[:] = (1 + span / scale) ** (1 / count)
        phase[0] *= scale
        np.cumprod(phase, axis=0, out=phase)
        phase += times[done] - scale
        done += count
    return np.array(times.T, order="C")
