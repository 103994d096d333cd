"""One batch on a Nutsche: fill, filter, wash, blow, discharge."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from filtration_advisor.sdk import Array, Batch
from filtration_advisor.sdk.findings import Finding

from ..kit import air, liquid, sizing
from ..kit.batches import Altered
from . import washing

#: m². Assumed: the filter areas that most makers offer.
USUAL_AREAS = np.array([0.03, 0.07, 0.12, 0.2, 0.3, 0.5, 0.8, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 15])
#: Pa. A design that asks for more vacuum than this breaks its margin, and is computed at this.
_DEEPEST = 0.95 * air.ATMOSPHERE
#: A cake's porosity hardly depends on its thickness, so this many rounds find both.
_ROUNDS = 3
_TO_NORMAL = air.NORMAL_TEMPERATURE / air.ROOM_TEMPERATURE / air.ATMOSPHERE


def nutsche(batch: Batch) -> dict[str, Array]:
    if "filter_area" in batch or "vessel_diameter" in batch:
        area = batch.get("filter_area", np.pi / 4 * batch.get("vessel_diameter", 0) ** 2)
        out = _one_batch(batch, area)
        if "required_area" not in out:
            return out
        sizing.warn_if_too_small(batch, out)
        number = np.ceil(out["required_area"] / area - 1e-9)
        return out | sizing.to_buy(batch, sizing.Machines(area, number))
    sizing.refuse_without_duty(batch, "filter_area")
    return _sized(batch) if sizing.has_duty(batch) else {}


def _round_up(area: Array) -> Array:
    index = np.searchsorted(USUAL_AREAS, area * (1 - 1e-9))
    return np.asarray(USUAL_AREAS[np.minimum(index, len(USUAL_AREAS) - 1)])


def _sized(batch: Batch) -> dict[str, Array]:
    """The fewest vessels of a usual size that meet the duty, each large enough for a batch."""
    trial, largest = Altered(batch, {}, quiet=True), np.full(len(batch), USUAL_AREAS[-1])
    area, number = sizing.smallest(
        lambda area: _one_batch(trial, area)["required_area"], _round_up, largest
    )
    volume = area * _form(trial, area)["cake_thickness"]
    area = np.maximum(area, _round_up(volume / batch["thickest_cake"]))
    out = _one_batch(batch, area)
    bought = sizing.to_buy(batch, sizing.Machines(area, number))
    return out | bought | sizing.whole_plant(out, number)


def _form(batch: Batch, area: Array) -> dict[str, Array]:
    """The cake that holds all solids of the batch."""
    solids, porosity = batch["batch_solids"] / batch["solid_density"] / area, np.array(0.5)
    for left in reversed(range(_ROUNDS + 1)):
        formed = batch.call(
            "formation", quiet=left > 0, filter_area=area, target_thickness=solids / (1 - porosity)
        )
        porosity = formed["cake_porosity"]
    return formed


def pressures(batch: Batch) -> tuple[Array, Array, Array]:
    """Those of filtration, washing and blowing."""
    first = batch["filtration_pressure"]
    return first, batch.get("wash_pressure", first), batch["blow_pressure"]


def _one_batch(batch: Batch, area: Array) -> dict[str, Array]:
    filtering, rinsing, blowing = pressures(batch)
    formed = _form(batch, area)
    washes = washing.wash(batch, formed, area, rinsing)
    washed = washes.outputs
    liquor, blow_time = washed.get("wash_liquor", 0 * area), batch.get("blow_time", 0)
    batch.extrapolated(
        (liquor > 0) & (rinsing > 1.01 * filtering),
        Finding(
            "wash.above_filtration",
            "The {@wash_pressure} is above the {@filtration_pressure}. A compressible cake then "
            "gets denser and washes more slowly than calculated.",
        ),
    )
    state: dict[str, Any] = liquid.pick(formed, liquid.CAKE) | washes.pore_liquid
    dried = batch.call(
        "deliquoring",
        **state,
        blow_pressure=blowing * (blow_time > 0),
        blow_time=blow_time,
        filter_area=area,
        vacuum=_vacuum(batch, blowing),
        cakes_in_series=1,
        slurry_layer=0,
        feed_solids=0,
    )
    uses = (
        (_displaced_gas(batch, formed["filtrate_volume"], filtering), filtering),
        (_displaced_gas(batch, liquor, rinsing), rinsing),
        (dried["gas_per_cycle"], blowing),
    )
    time = batch["fill_time"] + formed["formation_time"] + washed.get("washing_time", 0)
    time = time + blow_time + batch["changeover_time"]
    density = washes.density_at(dried["saturation"])  # The liquids are already mixed in it.
    out = liquid.cycle_totals(
        Altered(batch, {"liquid_density": density, "wash_density": density}),
        formed,
        washed,
        dried,
        area=area,
        cycle_time=time,
        energy=np.sum([gas * _work(batch, pressure) for gas, pressure in uses], axis=0),
    )
    highest = np.max([filtering, rinsing * (liquor > 0), blowing * (blow_time > 0)], axis=0)
    settings = ("filtration_pressure", "wash_pressure", "blow_pressure")
    given = [name for name in settings if name in batch]
    air.check_gas_pressure(batch, highest * (not _sucks(batch)), *given)
    return {
        **{name: values for name, values in washed.items() if name != "stagnant_solute"},
        **out,
        **liquid.pick(formed, liquid.FORMATION.returns),
        **liquid.pick(dried, liquid.BLOWN if "blow_time" in batch else ()),
        **sizing.for_duty(batch, area, time, out),
        **_margins(batch, formed, highest),
        "filter_area": area,
        "vessel_diameter": np.sqrt(4 / np.pi * area),
        "batch_time": time,
        "cycle_time": time,
        "gas_per_batch": np.sum([gas for gas, _ in uses], axis=0),
    }


def _sucks(batch: Batch) -> bool:
    return batch.choice("pressure_source") == "vacuum"


def _vacuum(batch: Batch, pressure: Array) -> Array:
    return np.minimum(pressure, _DEEPEST) * _sucks(batch)


def _displaced_gas(batch: Batch, volume: Array, pressure: Array) -> Array:
    """The gas that takes the place of a liquid in the vessel, in Nm³."""
    return volume * (air.ATMOSPHERE + pressure * (not _sucks(batch))) * _TO_NORMAL


def _work(batch: Batch, pressure: Array) -> Array:
    """The electricity for one Nm³ of gas, in J."""
    efficiency = batch["vacuum_pump_efficiency" if _sucks(batch) else "compressor_efficiency"]
    outlet = air.ATMOSPHERE - _vacuum(batch, pressure)
    return air.compression_work(1 + pressure / outlet) / efficiency


def _margins(batch: Batch, formed: Mapping[str, Array], highest: Array) -> dict[str, Array]:
    found = {"clearance_margin": batch["thickest_cake"] - formed["cake_thickness"]}
    if "thinnest_cake" in batch:
        found["discharge_margin"] = formed["cake_thickness"] - batch["thinnest_cake"]
    if _sucks(batch):
        known = "vapour_pressure" in batch
        boiling = liquid.boiling_vacuum(batch, matters=not known)
        boiling = air.ATMOSPHERE - batch["vapour_pressure"] if known else boiling
        deepest = np.minimum(batch["deepest_vacuum"], boiling)
        found["vacuum_margin"] = deepest - highest
    elif "vessel_rating" in batch:
        # A pressure that stands at the rating must not fail by a rounding error.
        found["vessel_margin"] = np.round(batch["vessel_rating"] - highest)
    return found
