"""One pass along a horizontal vacuum belt: form, wash in stages, and dry on what is left."""

import numpy as np

from filtration_advisor.sdk import Array, Batch, Input, Margin, Model, built_in, term

from ..kit import air, liquid, sizing
from ..kit.batches import Altered
from . import stages, terms

#: Pa. A design that asks for more vacuum than this breaks its margin, and is computed at this.
_DEEPEST = 0.95 * air.ATMOSPHERE


def _plant(batch: Batch) -> dict[str, Array]:
    """Without a given width, a belt of 1 m shows what the duty needs."""
    if "belt_width" in batch:
        out = _pass(batch)
        if "required_area" not in out:
            return out
        sizing.warn_if_too_small(batch, out)
        return out | sizing.to_buy(batch, _belts_for(batch, out["required_area"]))
    sizing.refuse_without_duty(batch, "belt_width")
    trial = _pass(Altered(batch, {"belt_width": np.ones(len(batch))}, quiet=True))
    required = np.nan_to_num(trial.get("required_area", trial["filter_area"]), nan=1, posinf=1)
    belts = _belts_for(batch, required)
    out = _pass(Altered(batch, {"belt_width": belts.area / batch["belt_length"]}))
    return out | sizing.to_buy(batch, belts) | sizing.whole_plant(out, belts.number)


def _belts_for(batch: Batch, required: Array) -> sizing.Machines:
    """The fewest belts of the given length, and of the given width or one in steps of 0.1 m."""
    width = required / batch["belt_length"]
    number = np.ceil(width / batch.get("belt_width", batch["widest_belt"]) - 1e-9)
    width = batch.get("belt_width", np.ceil(10 * width / number - 1e-9) / 10)
    return sizing.Machines(width * batch["belt_length"], number)


def _pass(batch: Batch) -> dict[str, Array]:
    length, speed, pressure = (
        batch["belt_length"],
        batch["belt_speed"],
        batch["filtration_pressure"],
    )
    area, time, vacuum = (
        length * batch["belt_width"],
        length / speed,
        np.minimum(pressure, _DEEPEST),
    )
    formed = batch.call("formation", filter_area=area)
    washed = _wash(batch, formed, area)
    # Each wash stage follows a gap, in which the pool before it must have drained.
    wash_length = speed * washed.get("washing_time", 0)
    wash_length = wash_length + batch["stage_gap"] * batch["wash_stages"] * (wash_length > 0)
    left = length - speed * formed["formation_time"] - wash_length
    dried = batch.call(
        "deliquoring",
        **liquid.pick(formed, liquid.CAKE),
        filter_area=area,
        blow_pressure=pressure,
        blow_time=np.maximum(left, 0) / speed,
        vacuum=vacuum,
        cakes_in_series=1,
        slurry_layer=0,
        feed_solids=0,
    )
    intake = air.ATMOSPHERE - vacuum
    leak = area * batch["air_leakage"] * air.orifice_flow(intake + vacuum, intake)
    gas = dried["gas_per_cycle"] / time + leak
    power = gas * air.compression_work(air.ATMOSPHERE / intake) / batch["vacuum_pump_efficiency"]
    lifted = formed["filtrate_volume"] + washed.get("passed", 0)
    energy = power * time + lifted * pressure / batch["pump_efficiency"]
    boiling = liquid.boiling_vacuum(batch)
    out = liquid.cycle_totals(
        batch, formed, washed, dried, area=area, cycle_time=time, energy=energy
    )
    return out | {
        **liquid.pick(formed, liquid.FORMATION.returns),
        **liquid.pick(dried, liquid.BLOWN),
        **sizing.for_duty(batch, area, time, out),
        "belt_width": batch["belt_width"],
        "filter_area": area,
        "cycle_time": time,
        "formation_length": speed * formed["formation_time"],
        "washing_length": wash_length,
        "drying_length": left,
        "suction_flow": gas
        * air.ATMOSPHERE
        / intake
        * air.ROOM_TEMPERATURE
        / air.NORMAL_TEMPERATURE,
        "discharge_margin": dried["final_thickness"] - batch["thinnest_cake"],
        "speed_margin": batch["top_speed"] - speed,
        "vacuum_margin": np.minimum(batch["deepest_vacuum"], boiling) - pressure,
    }


def _wash(batch: Batch, formed: dict[str, Array], area: Array) -> dict[str, Array]:
    """All stages as one wash. `passed` is the liquor that the cloth passes in them together."""
    if "wash_ratio" not in batch:
        return {}
    count, counter = batch["wash_stages"], batch.choice("wash_routing") == "counter_current"
    ratio = batch["wash_ratio"] / (1 if counter else count)
    flux = liquid.wash_flux(batch, formed, batch["filtration_pressure"])
    one = liquid.wash(batch, formed, filter_area=area, wash_flux=flux, wash_ratio=ratio)
    share = one["solute_left"]
    left = stages.counter_current(share, ratio, count) if counter else share**count
    stagnant = left * one.get("stagnant_solute", 0) / np.maximum(share, 1e-300)
    # Stages free no more stagnant solute than clean liquor would in the same time.
    unbroken = liquid.wash(
        batch, formed, quiet=True, filter_area=area, wash_flux=flux, wash_ratio=ratio * count
    )
    trapped = np.maximum(unbroken.get("stagnant_solute", 0) - stagnant, 0)
    return {
        "washing_time": one["washing_time"] * count,
        "wash_liquor": one["wash_liquor"] * (1 if counter else count),
        "passed": one["wash_liquor"] * count,
        "solute_left": np.minimum(left + trapped, 1),
        "stagnant_solute": stagnant + trapped,
    }


MODEL = Model(
    "belt_filter",
    "A horizontal vacuum belt: form, wash co- or counter-currently in stages, and dry.",
    _plant,
    inputs=(
        Input(terms.belt_width, optional=True),
        Input(terms.widest_belt, 4.2, "assumed", "the widest rubber belt that is commonly built"),
        Input(terms.belt_length),
        Input(terms.belt_speed),
        Input(term("filtration_pressure")),
        Input(term("target_thickness")),
        Input(term("wash_ratio"), optional=True),
        Input(terms.wash_stages, 1.0, "neutral", "a single wash"),
        Input(terms.wash_routing, "counter_current", "assumed", "the usual way to save liquor"),
        Input(terms.stage_gap, 0.5, "assumed", "room for a weir and a spray bar"),
        Input(terms.top_speed, 0.5, "assumed", "30 m/min, for a rubber belt"),
        Input(term("thinnest_cake"), 0.005, "assumed", "a cake that breaks off over the roller"),
        Input(
            term("air_leakage"),
            10 / 3600,
            "assumed",
            "twice a disc's, for the belt's seals",
            spread=0.5,
        ),
        Input(term("deepest_vacuum"), 70e3, "assumed", "a liquid-ring pump against a belt's leaks"),
        Input(term("vacuum_pump_efficiency"), 0.4, "assumed", "a liquid-ring pump with its motor"),
        built_in("cake_filtration").input("pump_efficiency"),
        *liquid.INPUTS,
        *sizing.ALLOWANCES,
        sizing.STANDBY,
    ),
    outputs=(
        *liquid.OUTPUTS,
        *sizing.OUTPUTS,
        terms.belt_width,
        *liquid.FORMATION.returns,
        *liquid.BLOWN,
        *map(
            term, ("filter_area", "cycle_time", "suction_flow", "discharge_margin", "vacuum_margin")
        ),
        terms.formation_length,
        terms.washing_length,
        terms.drying_length,
        terms.speed_margin,
    ),
    rules=liquid.RULES,
    slots=(liquid.FORMATION, liquid.WASHING, liquid.DELIQUORING),
    margins=(
        Margin("drying_length", 1, "The belt ends before the cake is formed and washed."),
        Margin("discharge_margin", 0.002, "The cake is too thin to come off the cloth."),
        Margin("speed_margin", 0.1, "The belt runs faster than it is built for."),
        Margin("vacuum_margin", 1e4, "The vacuum is deeper than the vacuum pump can reach."),
    ),
    errors=liquid.ERRORS,
    headline=(
        "residual_moisture",
        "solute_left",
        "drying_length",
        "suction_flow",
        "required_area",
        "machines_needed",
    ),
    specification=(
        *liquid.SPECIFICATION,
        "belt_width",
        "belt_length",
        "belt_speed",
        "wash_stages",
        "wash_routing",
        "filtration_pressure",
        "cake_thickness",
        "suction_flow",
        "machines_needed",
        "standby_machines",
    ),
    size_inputs=("belt_width",),
    duty_inputs=tuple(duty.name for duty in sizing.DUTIES),
    assumptions=(
        "The feed is set to give the stated cake thickness, and one vacuum acts along the "
        "whole belt.",
        "The cake stays saturated until the last wash. Its solute spreads evenly between two "
        "stages.",
        "Air leaks in as it would through an orifice. The belt's drive is counted only as "
        "auxiliary power.",
    ),
    references=("The stage balance of repeated washing, which for ideal stages is Kremser's",),
    version="3",
)
