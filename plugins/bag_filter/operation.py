"""A bag filter at work: pulse, detachment and cake growth, brought to their steady cycle."""

from functools import reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from filtration_advisor.sdk import Array, Batch

from . import ageing, steady
from .baghouse import TEST_PRESSURE, Baghouse

POSITIONS = ("first", "last")
ZONES_PER_BAG = 4
#: On demand, the interval sets the cake that the pulse meets, and the pulse sets the interval.
_ROUNDS_ON_DEMAND = 3


class Operation(NamedTuple):
    """The steady state of some designs, in SI. Zones run down the first bag, then the last."""

    pulse: dict[str, Array]
    cycle: steady.Cycle
    interval: Array
    #: The time that one round of cleaning takes at the least, as the tanks must refill.
    busy_time: Array
    #: The drag of cloth and cake, as the pulse meets them.
    wall_drag: Array
    #: The pulse over the reference one.
    strength: Array
    #: The residual drag under this pulse, which is the unit of the drags of `cycle`.
    cloth_drag: Array
    #: The share of the pressures in the bag that acts on the cake.
    transmission: Array
    zone_pressures: Array
    #: Back pressure plus detachment threshold.
    zone_thresholds: Array


class Cleaned(NamedTuple):
    """A cloth's residual drag under the reference pulse, and that of its fabric while sound."""

    drag: Array
    usual: Array


def operate(
    batch: Batch, house: Baghouse, cloth: Cleaned, strength: Array | None, *, quiet: bool
) -> Operation:
    """The steady state on a cloth. With no `strength` given, the pulse shows it."""
    if "cleaning_interval" in batch:
        return _round(batch, house, cloth, strength, batch["cleaning_interval"], quiet=quiet)
    growth = np.maximum(_trigger_drag(batch, house, cloth.drag) - 1, 0.01) * (1 - house.redeposited)
    interval = growth * cloth.drag / house.cake_growth
    for _ in range(_ROUNDS_ON_DEMAND - 1):
        interval = _round(batch, house, cloth, None, interval, quiet=True).interval
    return _round(batch, house, cloth, strength, interval, quiet=quiet)


def residual_drop(house: Baghouse, cloth_drag: Array) -> Array:
    """The pressure drop over the cleaned cloth, which turns the drags of `cycle` into Pa."""
    return cloth_drag * house.velocity * house.relative_viscosity


def _trigger_drag(batch: Batch, house: Baghouse, cloth_drag: Array) -> Array:
    return (batch["trigger_pressure_drop"] - house.housing_drop) / residual_drop(house, cloth_drag)


def _by_zone(pulse: dict[str, Array], profile: str) -> Array:
    """A profile's lowest value in each zone, so that no weak spot is averaged away."""
    zones = []
    for end in POSITIONS:
        stations = pulse[f"{profile}_{end}"].T
        edges = [round(k * (len(stations) - 1) / ZONES_PER_BAG) for k in range(ZONES_PER_BAG + 1)]
        zones += [reduce(np.minimum, stations[top : foot + 1]) for top, foot in pairwise(edges)]
    return np.array(zones).T.copy()


def _round(
    batch: Batch,
    house: Baghouse,
    cloth: Cleaned,
    strength: Array | None,
    interval: Array,
    *,
    quiet: bool,
) -> Operation:
    # Cake that earlier pulses left would seal the bag further. It earns no credit, or a filter
    # could gain margin by failing to clean.
    cake_drag = batch["intact_cake_share"] * house.cake_growth * interval
    permeability = TEST_PRESSURE / cloth.drag
    pulse = batch.call("pulse", quiet=quiet, air_permeability=permeability, cake_drag=cake_drag)
    in_bag, rates = _by_zone(pulse, "peak_pressures"), _by_zone(pulse, "rise_rates")
    wall = cloth.drag + cake_drag
    if strength is None:
        strength = ageing.pulse_strength(in_bag.mean(axis=1), wall, batch["reference_pulse"])
    drag = ageing.cleaned_drag(cloth.drag, batch["loose_drag_share"], strength)
    passed = ageing.transmission(cloth.usual, cloth.drag, cake_drag)
    pressures, rates = in_bag * passed[:, None], rates * passed[:, None]
    opposing = residual_drop(house, drag) * passed * (not house.offline)
    staying_off = ((1 - house.redeposited) / (1 + batch["clinging_odds"] / strength))[:, None]
    unit_load, growth_rate = drag / house.dust_resistance, house.cake_growth / drag

    busy = house.rows_per_tank * pulse["air_per_pulse"] / batch["tank_refill_flow"]
    if house.offline:
        busy = house.groups * (busy + batch["offline_time"])

    def detach(rows: steady.Rows, peak: Array, cakes: Array, quiet: bool) -> dict[str, Array]:
        return batch.call(
            "detachment",
            rows=rows,
            quiet=quiet,
            pulse_pressure=pressures[rows],
            pressure_rise_rate=rates[rows],
            back_pressure=peak * opposing[rows],
            cake_load=cakes * unit_load[rows, None],
        )

    def cleaning(rows: steady.Rows, peak: Array, cakes: Array) -> Array:
        return np.clip(detach(rows, peak, cakes, True)["removed_share"], 0, 1) * staying_off[rows]

    ideal = np.broadcast_to(staying_off, pressures.shape)
    if "cleaning_interval" in batch:
        ceiling = pressures.max(axis=1) / opposing
        cycle = steady.timed(cleaning, ideal, growth_rate * interval, house.groups, ceiling)
    else:
        trigger = _trigger_drag(batch, house, drag)
        cycle = steady.triggered(cleaning, ideal, trigger, house.groups, growth_rate * busy)
        interval = np.maximum(cycle.growth / growth_rate, busy)
    last = detach(np.arange(len(batch)), cycle.peak, cycle.cake_drags, quiet)
    needed = (cycle.peak * opposing)[:, None] + last["detachment_threshold"]
    return Operation(pulse, cycle, interval, busy, wall, strength, drag, passed, pressures, needed)
