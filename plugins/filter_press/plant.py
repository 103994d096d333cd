"""A press over many cycles: its cloth washes, and the plant that a duty needs."""

from collections.abc import Mapping

import numpy as np

from filtration_advisor.sdk import Array, Batch

from ..kit import sizing
from ..kit.batches import Altered
from . import cloths, geometry, utilities
from .cycle import cycle

#: The inputs that belong to one press of any size. With them, a larger press has another cycle.
_PER_PRESS = (
    "filtrate_rate",
    "pump_flow",
    "fill_flow",
    "inflation_flow",
    "end_flow",
    "target_filtrate",
    "batch_filtrate",
)


def press(batch: Batch) -> dict[str, Array]:
    if geometry.is_given(batch):
        return _given_press(batch)
    sizing.refuse_without_duty(batch, "filter_area")
    return _sized_plant(batch) if sizing.has_duty(batch) else {}


def as_built(batch: Batch, outputs: Mapping[str, Array]) -> dict[str, Array]:
    """The inputs that the sizing has chosen, with which the batch describes one of its presses."""
    if geometry.is_given(batch):
        return {}
    pump = {} if utilities.has_pump(batch) else {"filtrate_rate": outputs["feed_pump_flow"]}
    return {"filter_area": outputs["filter_area"], **pump}


def _one_press(batch: Batch) -> dict[str, Array]:
    out = cycle(cloths.most_blinded(batch))
    mean = cloths.mean_cycle(batch, cycle, out)
    duty = sizing.for_duty(batch, out["filter_area"], mean["cycle_time"], mean)
    out["solids_flux"] = mean["solids_per_cycle"] / mean["cycle_time"] / out["filter_area"]
    return out | cloths.averages(batch, mean) | duty | utilities.pumps(batch, out)


def _given_press(batch: Batch) -> dict[str, Array]:
    out = _one_press(batch)
    if "required_area" in out:
        needed = geometry.presses_for(batch, out["required_area"])
        sizing.warn_if_too_small(batch, out)
        geometry.warn_of_other_press(batch, out["required_area"])
        out |= geometry.plates(batch, needed)
    out |= utilities.air_supply(batch, out, 1)
    utilities.warn_of_unusual_supplies(batch, out, is_sized=False)
    return out


def _sized_plant(batch: Batch) -> dict[str, Array]:
    largest = geometry.largest(batch)
    if not utilities.has_pump(batch):
        trial = cloths.most_blinded(_trial(batch, geometry.round_up(batch, largest / 4)))
        batch = Altered(batch, {"pump_flux": utilities.suitable_pump(batch, cycle(trial))})

    def required(area: Array) -> Array:
        return _one_press(_trial(batch, area))["required_area"]

    if any(name in batch for name in _PER_PRESS):
        presses = sizing.smallest(required, lambda area: geometry.round_up(batch, area), largest)
    else:
        needed = required(largest)
        presses = geometry.presses_for(batch, np.where(np.isfinite(needed), needed, largest))
    built = Altered(batch, {"filter_area": presses.area})
    out = _one_press(built)
    out |= geometry.plates(batch, presses) | utilities.air_supply(built, out, presses.number)
    utilities.warn_of_unusual_supplies(batch, out, is_sized=True)
    utilities.warn_of_unusual_feed_pump(batch, out)
    return out | sizing.whole_plant(out, presses.number)


def _trial(batch: Batch, area: Array) -> Batch:
    return Altered(batch, {"filter_area": area}, quiet=True)
