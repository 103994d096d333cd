"""What a press needs around it: the feed pump, squeeze water and compressed air."""

import numpy as np

from filtration_advisor.sdk import Array, Batch
from filtration_advisor.sdk.findings import Finding, Name

from ..kit import air
from . import geometry, steps

#: Assumed: a feed pump gives this many times the mean flow of filtrate. By Ruth's law, the feed
#: then takes at most 1.6 % longer than with a pump that has no limit.
_PUMP_RESERVE = 4.0
#: s, assumed: a pump fills the empty chambers in this time, unless the study says otherwise.
_USUAL_FILL = 180.0
#: Pa. The blow pressure at which `blow_leakage` is stated.
_LEAK_PRESSURE = 6e5
#: Assumed: the largest air receiver (m³), screw compressor (Nm³/s) and feed pump (m³/s) that are
#: commonly bought for a press.
_LARGEST_RECEIVER, _LARGEST_COMPRESSOR, _LARGEST_PUMP = 150.0, 10000 / 3600, 1500 / 3600
#: m³/s, assumed: a usual multistage pump for squeeze water, and the largest that is common.
_USUAL_SQUEEZE_PUMP, _LARGEST_SQUEEZE_PUMP = 25 / 3600, 150 / 3600
#: Assumed: a squeeze depends on its pump, where a usual pump would lose this share of its time.
_LOST_SQUEEZE = 1 / 3
_LIMIT = "To keep a search away from such designs, put an upper limit on {output}."
_SMALLER = "For more and smaller presses, give a smaller {@plate_size} or {@most_plates}."
_TO_NORMAL = air.NORMAL_TEMPERATURE / air.ROOM_TEMPERATURE / air.ATMOSPHERE


def has_pump(batch: Batch) -> bool:
    return any(name in batch for name in ("filtrate_rate", "pump_flow", "pump_flux"))


def suitable_pump(batch: Batch, unlimited: dict[str, Array]) -> Array:
    """The flow per filter area of a feed pump that hardly slows the `unlimited` cycle."""
    mean = unlimited["filtrate_volume"] / unlimited["filter_area"] / unlimited["feed_time"]
    if "fill_flow" in batch or "chamber_depth" not in batch:
        return _PUMP_RESERVE * mean
    fill_time = np.where(unlimited["fill_time"] > 0, unlimited["fill_time"], _USUAL_FILL)
    return np.maximum(_PUMP_RESERVE * mean, geometry.room(batch) / fill_time)


def blowing_air(batch: Batch, dried: dict[str, Array]) -> dict[str, Array]:
    """All air of one blow, and as `air_energy` the electricity beyond that for the cake's own air.

    Beside the air that passes the cake, air fills the channels of the plates and leaks. The
    compressor delivers all of it at the top pressure of the air receiver.
    """
    if "blow_time" not in batch:
        return {}
    area, time = geometry.area(batch), batch["blow_time"]
    pressure = batch["blow_pressure"] * (time > 0)
    outside = np.full(len(batch), air.ATMOSPHERE)
    leak, stated = (air.orifice_flow(outside + p, outside) for p in (pressure, _LEAK_PRESSURE))
    leak = area * batch["blow_leakage"] * leak / stated
    through = dried["gas_per_cycle"]
    total = through + leak * time + area * batch["channel_volume"] * pressure * _TO_NORMAL
    delivered = (pressure + batch["receiver_swing"]) * (pressure > 0)
    work = total * air.compression_work(1 + delivered / air.ATMOSPHERE)
    counted = through * air.compression_work(1 + pressure / air.ATMOSPHERE)
    return {
        "air_per_cycle": total,
        "peak_air_flow": dried.get("peak_gas_flow", 0) + leak,
        "compressor_pressure": delivered,
        "air_energy": (work - counted) / batch["compressor_efficiency"],
    }


def air_supply(batch: Batch, out: dict[str, Array], presses: Array | float) -> dict[str, Array]:
    """A compressor that runs evenly, and a receiver that covers the blow of one press at a time."""
    if "air_per_cycle" not in out:
        return {}
    blown, cycle_time = out["air_per_cycle"], out["cycle_time"]
    stored = blown * (1 - batch["blow_time"] / cycle_time)
    return {
        "compressor_flow": presses * blown / cycle_time,
        "receiver_volume": stored / (batch["receiver_swing"] * _TO_NORMAL),
    }


def pumps(batch: Batch, out: dict[str, Array]) -> dict[str, Array]:
    """The largest flows of one press's feed pump and squeeze pump."""
    found = {}
    if has_pump(batch):
        curve = batch.table("pump_flow").max() if "pump_flow" in batch else np.inf
        found["feed_pump_flow"] = np.minimum(steps.pump_limit(batch), curve)
    if "squeeze_water" in out:
        needed = out["squeeze_water"] / _filling_time(batch)
        found["squeeze_pump_flow"] = batch.get("inflation_flow", needed)
    return found


def _filling_time(batch: Batch) -> Array:
    """Half of the inflation time is for filling the membranes, and half for emptying them."""
    return np.maximum(batch["inflation_time"] / 2, 1)


def warn_of_unusual_supplies(batch: Batch, out: dict[str, Array], *, is_sized: bool) -> None:
    """Say where a press needs more air or squeeze water than a plant usually has."""
    if "air_per_cycle" in out:
        blowing = batch["blow_pressure"] * (batch["blow_time"] > 0)
        air.check_gas_pressure(batch, blowing, "blow_pressure")
        _warn_of_air(batch, out, is_sized)
    if "squeeze_water" in out and "inflation_flow" not in batch:
        _warn_of_squeeze_pump(batch, out)


def _warn_of_air(batch: Batch, out: dict[str, Array], is_sized: bool) -> None:
    receiver, mean, peak = out["receiver_volume"], out["compressor_flow"], out["peak_air_flow"]
    batch.warn(
        receiver > _LARGEST_RECEIVER,
        lambda row: Finding(
            "press.large_receiver",
            "The blow of one press needs an air receiver of {volume:,.0f} m³, but usual receivers "
            "hold at most {usual:g} m³.",
            _LIMIT,
            "Smaller presses that blow in turn need a smaller receiver. " + _SMALLER
            if is_sized
            else "",
            volume=receiver[row],
            usual=_LARGEST_RECEIVER,
            output=Name("receiver_volume"),
        ),
    )
    batch.warn(
        mean > _LARGEST_COMPRESSOR,
        lambda row: Finding(
            "press.large_compressor",
            "The plant needs {flow:,.0f} Nm³/h of compressed air, but a usual compressor gives at "
            "most {usual:,.0f} Nm³/h.",
            "Plan for several compressors, and confirm the air flow with the vendor.",
            _LIMIT,
            flow=3600 * mean[row],
            usual=3600 * _LARGEST_COMPRESSOR,
            output=Name("compressor_flow"),
        ),
    )
    batch.warn(
        peak > _LARGEST_COMPRESSOR,
        lambda row: Finding(
            "press.large_air_flow",
            "One press takes {flow:,.0f} Nm³/h of air at the end of its blow, but a usual air "
            "supply gives at most {usual:,.0f} Nm³/h.",
            _LIMIT,
            flow=3600 * peak[row],
            usual=3600 * _LARGEST_COMPRESSOR,
            output=Name("peak_air_flow"),
        ),
    )


def _warn_of_squeeze_pump(batch: Batch, out: dict[str, Array]) -> None:
    """A pump above the usual size matters where the squeeze is short."""
    flow, filling = out["squeeze_pump_flow"], _filling_time(batch)
    slower = out["squeeze_water"] / _USUAL_SQUEEZE_PUMP
    squeezing = steps.step_time(batch, "presqueeze") + steps.step_time(batch, "squeeze")
    batch.warn(
        (flow > _LARGEST_SQUEEZE_PUMP) | (slower - filling > _LOST_SQUEEZE * squeezing),
        lambda row: Finding(
            "press.large_squeeze_pump",
            "The squeeze needs a pump of {flow:,.0f} m³/h, to fill the membranes in "
            "{filling:.0f} s. A usual pump of {usual:g} m³/h would take {slower:.0f} s.",
            _LIMIT,
            "Or give the {@inflation_flow}, so that the cycle allows for your own pump.",
            flow=3600 * flow[row],
            filling=filling[row],
            usual=3600 * _USUAL_SQUEEZE_PUMP,
            slower=slower[row],
            output=Name("squeeze_pump_flow"),
        ),
    )


def warn_of_unusual_feed_pump(batch: Batch, out: dict[str, Array]) -> None:
    """Say where a sized plant needs a feed pump that is larger than is commonly built."""
    pump = out["feed_pump_flow"]
    batch.warn(
        pump > _LARGEST_PUMP,
        lambda row: Finding(
            "press.large_pump",
            "Each press is fed with up to {flow:,.0f} m³/h, but a usual feed pump gives at most "
            "{usual:,.0f} m³/h.",
            "Plan for several pumps, or give the {@filtrate_rate} of the pump that you would buy.",
            _SMALLER,
            flow=3600 * pump[row],
            usual=3600 * _LARGEST_PUMP,
        ),
    )
