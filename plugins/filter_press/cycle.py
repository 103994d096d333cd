"""One cycle of a press: fill, filter, presqueeze, wash, squeeze, blow, change over."""

from typing import Any

import numpy as np

from filtration_advisor.sdk import Array, Batch, term
from filtration_advisor.sdk.findings import Finding

from ..kit import liquid
from . import geometry, steps, utilities
from .geometry import ENDLESS
from .planning import best_plan
from .steps import SEALED, Contents, step_time

#: Assumed: below this fill, a membrane moves more slurry than it squeezes cake.
_UNDERFILLED = 0.7
#: Assumed: from this fill on, no slurry runs out when the press opens.
_FULL = 0.99
#: Pa, assumed: what pipes and height take of the pump while the chambers fill.
_FILLING_PRESSURE = 1e5
#: Assumed: the rating of usual polypropylene plates, in Pa, and their deepest chambers, in m.
_USUAL_RATING, _DEEPEST = 16e5, 0.06

FORMED = (
    *liquid.FORMATION.returns,
    term("packing_time"),
    term("feed_time"),
    term("final_flow"),
    term("final_pressure"),
    term("filtrate_flux"),
    term("average_resistance"),
)
DRIED = (
    term("final_thickness"),
    term("final_porosity"),
    term("squeeze_filtrate"),
    term("consolidation"),
    *liquid.BLOWN,
)


def cycle(batch: Batch) -> dict[str, Array]:
    area, overhead = geometry.area(batch), _overhead(batch)
    out = _plan(batch, overhead) if "batch_filtrate" in batch else {}
    stop: dict[str, Any] = {}
    if not ("filtration_time" in batch or "target_filtrate" in batch or steps.stops_on_flow(batch)):
        batch.refuse(
            not out and "chamber_depth" not in batch,
            Finding(
                "filtration.no_end",
                "Nothing ends the filtration.",
                "Give {@filtration_time}, an {@end_flow}, or a {@chamber_depth} to fill.",
            ),
        )
        if out:
            stop["target_filtrate"] = batch["batch_filtrate"] / out["batch_cycles"]
    formed = steps.feed(batch, **stop)
    fed = steps.contents(batch, formed)
    closed, presqueezed = steps.presqueeze(batch, fed)
    pressure = steps.wash_pressure(batch, formed["final_pressure"])
    washed = steps.wash(batch, closed, formed["filtrate_volume"], pressure)
    batch.warn(
        batch.get("wash_pressure", 0) > 1.01 * pressure,
        lambda row: Finding(
            "press.wash_held",
            "The wash runs at only {bar:.3g} bar. A higher {@wash_pressure} would compress "
            "the cake more than the feed did, or push the membrane back.",
            bar=pressure[row] / 1e5,
        ),
    )
    final, dried = steps.deliquor(batch, closed, squeeze_time=step_time(batch, "squeeze"))

    out |= liquid.pick(formed, FORMED) | liquid.pick(dried, DRIED)
    travel = fed.cake["cake_thickness"] + fed.core - dried["final_thickness"] - final.core
    if "squeeze_filtrate" in presqueezed:
        out["squeeze_filtrate"] = out.get("squeeze_filtrate", 0) + presqueezed["squeeze_filtrate"]
    out["feed_time"] = _feed_time(batch, formed)
    cycle_time = overhead + out["feed_time"] + washed.get("washing_time", 0)
    cycle_time = cycle_time + area * np.maximum(travel, 0) / batch.get("inflation_flow", np.inf)
    filling = (formed["cake_thickness"] + fed.core) * area
    pumped = filling * np.minimum(formed["final_pressure"], _FILLING_PRESSURE)
    pumped = pumped + washed.get("wash_liquor", 0) * pressure
    out |= utilities.blowing_air(batch, dried)
    energy = sum(step.get("energy_per_cycle", 0) for step in (formed, presqueezed, dried))
    out |= liquid.cycle_totals(
        batch,
        formed,
        washed,
        dried | {"pressed_slurry": fed.core - final.core},
        area=area,
        cycle_time=cycle_time,
        loadings=(closed.loading(), final.loading(dried["saturation"])),
        energy=energy + out.pop("air_energy", 0) + pumped / batch["pump_efficiency"],
    )
    out |= {"cycle_time": cycle_time, "filter_area": area, "fill_time": _fill_time(batch)}
    out["discharged_thickness"] = 2 * out["final_thickness"]
    if _squeezes(batch):
        out |= {"squeeze_water": area * np.maximum(travel, 0), "hold_margin": _hold_margin(batch)}
    if "chamber_depth" in batch:
        out |= _chamber(batch, out, closed, final) | _room_to_travel(batch, travel)
    if "thinnest_cake" in batch:
        out["discharge_margin"] = out["final_thickness"] - batch["thinnest_cake"]
    return out | _held_against_gas(batch) | _rating(batch, formed["final_pressure"])


def _feed_time(batch: Batch, formed: dict[str, Array]) -> Array:
    """A timer runs out even where the chambers take no more slurry."""
    fed = formed["formation_time"] + formed.get("packing_time", 0)
    if not steps.stops_on_flow(batch):
        return batch.get("filtration_time", fed)
    batch.refuse(
        "final_flow" not in formed,
        Finding(
            "feed.no_end_flow",
            "The chosen model of cake formation cannot stop at an end flow.",
            "Give {@filtration_time} in place of {@end_flow}.",
        ),
    )
    return fed


def _squeezes(batch: Batch) -> bool:
    return "squeeze_time" in batch or "presqueeze_time" in batch


def _hold_margin(batch: Batch) -> Array:
    """A squeeze is either left out or long enough."""
    times = [step_time(batch, step) for step in ("presqueeze", "squeeze")]
    shortest = batch["shortest_squeeze"]
    margins = [np.where(time > 0, time - shortest, np.inf) for time in times]
    margin = np.minimum(*margins)
    return np.where(np.isfinite(margin), margin, shortest)


def _fill_time(batch: Batch) -> Array:
    if "fill_flow" in batch:
        return geometry.area(batch) * geometry.room(batch) / batch["fill_flow"]
    return batch.get("fill_time", 0)


def _overhead(batch: Batch) -> Array:
    """The part of the cycle that does not depend on the cake."""
    squeezing = step_time(batch, "presqueeze") + step_time(batch, "squeeze")
    batch.warn(
        batch.get("presqueeze_time", 0) + batch.get("squeeze_time", 0) > squeezing,
        Finding(
            "press.cannot_squeeze",
            "The squeeze was skipped, because only a membrane press can squeeze.",
            "To use it, change the {@press_type}.",
        ),
    )
    squeezing = squeezing + batch["inflation_time"] * (squeezing > 0)
    return _fill_time(batch) + squeezing + step_time(batch, "blow") + batch["changeover_time"]


def _chamber(
    batch: Batch, out: dict[str, Array], washed: Contents, final: Contents
) -> dict[str, Array]:
    """How the cake fits the chamber, and all that falls out of it."""
    area, half, filling = out["filter_area"], geometry.room(batch), out["formation_time"]
    fill, left = out["cake_thickness"] / half, final.core
    batch.warn(
        (out["feed_time"] > 1.01 * filling) & (out.get("filtrate_flux", 0) == 0),
        lambda row: Finding(
            "press.waits",
            "The chambers are full after {seconds:.0f} s, and the flow stops before the "
            "{@filtration_time} ends. The press is idle for the rest of that time.",
            seconds=filling[row],
        ),
    )
    batch.extrapolated(
        batch["chamber_depth"] > _DEEPEST * 1.001,
        Finding(
            "press.deep_chambers",
            "Usual chambers are at most {depth:g} mm deep. In deeper chambers the solids "
            "settle and the cake is uneven, which is not calculated.",
            depth=1e3 * _DEEPEST,
        ),
    )
    batch.warn(
        (out.get("wash_liquor", 0) > 0)
        & (out.get("packing_time", 0) > 0)
        & (not steps.washes_through(batch)),
        Finding(
            "press.wash_blocked",
            "A simple wash enters by the feed port, and cannot spread over the cake in a chamber "
            "that is packed full.",
            "Stop the feed before the cakes meet, or use wash plates and set {@wash_path} to "
            '"through".',
        ),
    )
    slurry_stays = left > (1 - SEALED) * half
    batch.warn(
        (fill < _UNDERFILLED) & ~slurry_stays,
        lambda row: Finding(
            "press.underfilled",
            "The cake fills only {fill:.0f} % of the chambers when the feed stops, and the "
            "membranes filter the rest. Such a cake is usually uneven, which is not "
            "calculated.",
            "Feed for longer, or use shallower chambers.",
            fill=100 * fill[row],
        ),
    )
    batch.warn(
        slurry_stays,
        lambda row: Finding(
            "press.liquid_core",
            "The cake fills only {fill:.0f} % of the chambers when the press opens. The rest "
            "is a liquid core of {litres:,g} L of slurry, which is counted in the cake "
            "moisture, but not in the throughput.",
            "Feed for longer or to a lower end flow, or use shallower chambers.",
            fill=100 * (1 - left[row] / half[row]),
            litres=float(f"{1e3 * area[row] * left[row]:.3g}"),
        ),
    )
    # Without the slurry, the cake holds less of the same liquid.
    in_cake = out["saturation"] * out["final_porosity"] / (1 - out["final_porosity"])
    drained = out["residual_moisture"] * in_cake / np.maximum(out["liquid_loading"], 1e-300)
    found = {
        "chamber_volume": area * half,
        "chamber_fill": fill,
        "slurry_left": area * left,
        "undrained_moisture": out["residual_moisture"],
        "drained_moisture": drained / (drained + out["dry_substance"]),
    }
    press_type = batch.choice("press_type")
    if press_type == "chamber" or (press_type == "membrane" and _squeezes(batch)):
        found["core_margin"] = 1 - _FULL - left / half
    if "wash_liquor" in out and steps.washes_through(batch):
        found["seal_margin"] = 1 - SEALED - washed.core / half
    elif "blow_time" in batch:
        found["seal_margin"] = 1 - SEALED - left / half * (batch["blow_time"] > 0)
    return found


def _room_to_travel(batch: Batch, travel: Array) -> dict[str, Array]:
    stroke = batch["membrane_stroke"] * geometry.room(batch)
    return {"stroke_margin": 2 * (stroke - travel)} if _squeezes(batch) else {}


def _held_against_gas(batch: Batch) -> dict[str, Array]:
    """A membrane that is not inflated lies on its plate, and takes any gas pressure."""
    if not (_squeezes(batch) and "blow_time" in batch):
        return {}
    gas = batch["blow_pressure"] * (batch["blow_time"] > 0)
    inflated = [step_time(batch, step) > 0 for step in ("squeeze", "presqueeze")]
    behind = [batch.get(f"{step}_pressure", 0) for step in ("squeeze", "presqueeze")]
    return {"membrane_margin": np.select(inflated, behind, gas) - gas}


def _rating(batch: Batch, highest: Array) -> dict[str, Array]:
    for step in steps.TIMED:
        applied = batch.get(f"{step}_pressure", 0) * (step_time(batch, step) > 0)
        highest = np.maximum(highest, applied)
    if "plate_rating" in batch:
        # A pressure that stands at the rating must not fail by a rounding error.
        return {"rating_margin": np.round(batch["plate_rating"] - highest)}
    batch.warn(
        highest > _USUAL_RATING + 1,
        Finding(
            "press.plate_rating",
            "Usual plates are rated for {rating:g} bar at most, and this cycle has a higher "
            "pressure.",
            "Give the {@plate_rating} from the data sheet of your press.",
            rating=_USUAL_RATING / 1e5,
        ),
    )
    return {}


def _plan(batch: Batch, overhead: Array) -> dict[str, Array]:
    def forming(volume: Array) -> dict[str, Array]:
        return steps.feed(batch, quiet=True, filtration_time=ENDLESS, target_filtrate=volume)

    def busy_time(volumes: Array) -> Array:
        formed = forming(volumes)
        washed = steps.wash_cake(
            batch,
            formed,
            np.minimum(formed["final_pressure"], batch.get("wash_pressure", np.inf)[:, None]),
            quiet=True,
        )
        return formed["formation_time"] + washed.get("washing_time", 0)

    total = batch["batch_filtrate"]
    batch.refuse(
        overhead <= 0,
        Finding(
            "batch.no_changeover",
            "A batch can be planned only with a {@changeover_time} above zero.",
        ),
    )
    filled = steps.feed(batch, quiet=True, filtration_time=ENDLESS, target_filtrate=ENDLESS)
    fewest = np.ceil(total / np.minimum(filled["filtrate_volume"], total) - 1e-9)
    cycles, busy = best_plan(busy_time, total, fewest, overhead)
    return {
        "batch_cycles": cycles,
        "batch_filtration_time": forming(total / cycles)["formation_time"],
        "batch_time": cycles * (busy + overhead),
    }
