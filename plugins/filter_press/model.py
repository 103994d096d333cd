"""The declaration of the filter press."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from filtration_advisor.sdk import Array, Input, Margin, Model, Needs, OneOf, Slot, built_in, term

from ..kit import air, liquid, sizing
from . import terms
from .cycle import DRIED, FORMED
from .plant import press
from .steps import TIMED

_FORMATION = Slot(
    "formation",
    "Forms the cake until the first of the supplied limits is reached.",
    "cake_filtration",
    supplies=(
        term("filter_area"),
        term("filtration_time"),
        term("target_filtrate"),
        term("target_thickness"),
        term("closed_chamber"),
        term("cloth_cycles"),
        term("filtrate_rate"),
    ),
    returns=(*liquid.FORMATION.returns, term("final_pressure"), term("energy_per_cycle")),
)
_MEMBRANE = "press_type", "membrane"
#: Nm³/(m²·s), and Pa/s. Both are assumed.
_LEAKAGE, _PRESSURE_RAMP = 10 / 3600, 0.5e5
#: The press's own outputs that share an error of the kit, by that error's first name.
_ALSO_OFF = {
    "filtrate_volume": ("solids_per_cloth_wash", "solids_flux"),
    "residual_moisture": ("mean_moisture",),
}
_ERRORS = tuple(
    replace(error, names=error.names + _ALSO_OFF.get(error.names[0], ())) for error in liquid.ERRORS
)


def _inflation_time(given: Mapping[str, Any]) -> Array:
    pressures = (given.get(f"{step}_pressure", 0) for step in ("presqueeze", "squeeze"))
    return np.asarray(np.maximum(30, 2 * np.maximum(*pressures) / _PRESSURE_RAMP))


MODEL = Model(
    "filter_press",
    "A membrane, chamber or plate-and-frame press: fill, filter, wash, squeeze, blow, change over.",
    press,
    inputs=(
        Input(term("filter_area"), optional=True),
        Input(terms.chamber_volume, optional=True),
        Input(
            terms.press_type,
            "membrane",
            "neutral",
            "without a squeeze, it works like a chamber press",
        ),
        Input(terms.chamber_depth, optional=True),
        Input(term("filtrate_rate"), optional=True),
        Input(term("pump_flow"), optional=True),
        Input(terms.pump_flux, optional=True),
        Input(terms.fill_flow, optional=True),
        Input(terms.fill_time, optional=True),
        Input(term("filtration_time"), optional=True),
        Input(term("target_filtrate"), optional=True),
        Input(term("end_flow"), optional=True),
        Input(term("end_flux"), optional=True),
        Input(terms.presqueeze_pressure, optional=True, only_if=_MEMBRANE),
        Input(terms.presqueeze_time, optional=True, only_if=_MEMBRANE),
        *(Input(amount, optional=True) for amount in liquid.WASH_AMOUNTS),
        Input(terms.wash_pressure, optional=True),
        Input(terms.wash_path, optional=True),
        Input(term("squeeze_pressure"), optional=True, only_if=_MEMBRANE),
        Input(term("squeeze_time"), optional=True, only_if=_MEMBRANE),
        Input(term("blow_pressure"), optional=True),
        Input(term("blow_time"), optional=True),
        Input(
            terms.blow_leakage,
            _LEAKAGE,
            "assumed",
            "with it, blowing a mineral cake takes the usual 2 to 5 kWh/t; a test filter of less "
            "than 1 m² is taken as tight",
            spread=0.6,
            derive=lambda given: _LEAKAGE * (given["filter_area"] >= 1),
        ),
        Input(terms.channel_volume, 0.004, "assumed", "drainage grooves, corner ports and pipes"),
        Input(terms.receiver_swing, 2e5, "assumed", "a receiver of the usual size"),
        Input(term("changeover_time"), 900.0, "assumed", "a press with a plate shifter"),
        Input(
            terms.inflation_time,
            30.0,
            "assumed",
            "30 s, or longer where the pressure must rise and fall at 0.5 bar/s",
            derive=_inflation_time,
            only_if=_MEMBRANE,
        ),
        Input(
            terms.shortest_squeeze,
            30.0,
            "assumed",
            "the shortest that plants are known to set",
            only_if=_MEMBRANE,
        ),
        Input(terms.inflation_flow, optional=True, only_if=_MEMBRANE),
        Input(
            terms.membrane_stroke,
            0.5,
            "assumed",
            "travel to the middle of the chamber",
            only_if=_MEMBRANE,
        ),
        Input(terms.cloth_wash_interval, optional=True),
        Input(terms.cloth_wash_time, optional=True),
        Input(term("blinding_cycles"), optional=True),
        Input(term("cloth_cycles"), optional=True),
        Input(terms.plate_rating, optional=True),
        Input(term("thinnest_cake"), optional=True),
        Input(terms.chamber_area, optional=True),
        Input(terms.plate_size, optional=True),
        Input(terms.most_plates, 150.0, "assumed", "the longest press that is commonly built"),
        Input(terms.batch_filtrate, optional=True),
        *liquid.INPUTS,
        *sizing.ALLOWANCES,
        Input(terms.standby_presses, 0.0, "neutral", "no spare press"),
        air.COMPRESSOR_EFFICIENCY,
        built_in("cake_filtration").input("pump_efficiency"),
    ),
    outputs=(
        term("cycle_time"),
        term("filter_area"),
        terms.chamber_volume,
        terms.fill_time,
        terms.mean_cycle_time,
        term("mean_moisture"),
        term("solids_per_cloth_wash"),
        *liquid.OUTPUTS,
        *FORMED,
        terms.chamber_fill,
        terms.slurry_left,
        terms.undrained_moisture,
        terms.drained_moisture,
        *DRIED,
        terms.discharged_thickness,
        terms.solids_flux,
        terms.presses_needed,
        terms.duty_presses,
        term("installed_area"),
        terms.plate_size,
        terms.plates_per_press,
        terms.plates_needed,
        terms.feed_pump_flow,
        terms.squeeze_water,
        terms.squeeze_pump_flow,
        terms.air_per_cycle,
        terms.peak_air_flow,
        terms.compressor_flow,
        terms.compressor_pressure,
        terms.receiver_volume,
        terms.batch_cycles,
        terms.batch_filtration_time,
        terms.batch_time,
        term("discharge_margin"),
        terms.stroke_margin,
        terms.hold_margin,
        terms.core_margin,
        terms.seal_margin,
        terms.membrane_margin,
        terms.rating_margin,
    ),
    rules=(
        *liquid.RULES,
        OneOf(tuple(amount.name for amount in liquid.WASH_AMOUNTS), required=False),
        OneOf(("filter_area", "chamber_volume"), required=False),
        OneOf(("filtrate_rate", "pump_flux"), required=False),
        OneOf(("fill_flow", "fill_time"), required=False),
        OneOf(("chamber_area", "plate_size"), required=False),
        Needs("chamber_volume", ("chamber_depth",)),
        Needs("cloth_wash_interval", ("cloth_wash_time",)),
        OneOf(("end_flow", "end_flux", "batch_filtrate"), required=False),
        Needs("fill_flow", ("chamber_depth",)),
        *(Needs(f"{step}_pressure", (f"{step}_time",)) for step in TIMED),
        *(Needs(f"{step}_time", (f"{step}_pressure",)) for step in TIMED),
        OneOf(("filtration_time", "target_filtrate"), required=False),
    ),
    slots=(_FORMATION, liquid.WASHING, liquid.DELIQUORING),
    margins=(
        Margin("discharge_margin", 0.002, "The cake is too thin to come off the cloth."),
        Margin("stroke_margin", 0.003, "The membrane has to travel further than it is built for."),
        Margin(
            "hold_margin",
            15,
            "The squeeze is too short for all membranes of the plate pack to reach the pressure.",
        ),
        Margin("core_margin", 0.1, "The chambers are not full, so the press opens on slurry."),
        Margin(
            "seal_margin",
            0.1,
            "The chambers are not full enough, so air or wash liquor bypasses the cake.",
        ),
        Margin(
            "membrane_margin",
            1e5,
            "The blow pressure is above the squeeze pressure, so the air pushes the membrane back "
            "and bypasses the cake.",
        ),
        Margin("rating_margin", 1e5, "The pressure is higher than the plates are rated for."),
    ),
    errors=_ERRORS,
    headline=(
        "residual_moisture",
        "cycle_time",
        "feed_time",
        "filtrate_volume",
        "chamber_fill",
        "discharged_thickness",
        "cake_impurity",
        "required_area",
        "presses_needed",
        "plate_size",
        "plates_per_press",
        "daily_cycles",
        "feed_pump_flow",
        "compressor_flow",
        "batch_time",
    ),
    specification=(
        *liquid.SPECIFICATION,
        "press_type",
        "plate_size",
        "plate_rating",
        "chamber_depth",
        "presses_needed",
        "standby_presses",
        "plates_per_press",
        "filtration_pressure",
        "squeeze_pressure",
        "blow_pressure",
        "changeover_time",
        "discharged_thickness",
        "end_flow",
        "end_flux",
        "cloth_wash_interval",
    ),
    controls=(
        "filtration_pressure",
        "filtration_time",
        "end_flow",
        "squeeze_pressure",
        "squeeze_time",
        "blow_pressure",
        "blow_time",
        "cloth_wash_interval",
    ),
    instructions=(
        "feed at {filtration_pressure} for {filtration_time}",
        "feed at {filtration_pressure}",
        "squeeze at {squeeze_pressure} for {squeeze_time}",
        "blow at {blow_pressure} for {blow_time}",
    ),
    titles=(("filtration_pressure", "feed pressure"), ("filtration_time", "feed time")),
    size_inputs=("filter_area", "chamber_volume"),
    duty_inputs=tuple(duty.name for duty in sizing.DUTIES),
    assumptions=(
        "A cake grows on both cloths of a chamber. After the two cakes have met, further "
        "feeding compacts them.",
        "No filtrate leaves while the chambers fill. If no filling flow or time is given, "
        "filling is part of the changeover.",
        "Slurry that is not filtered drops out with the cake, and does not count as throughput.",
        "Where the press is sized for a duty, throughput, power and compressor flow are those of "
        "all presses in operation. Pumps and amounts per cycle are those of one press.",
        "A cloth wash restores the clean cloth. Throughput, energy and cost are averages from one "
        "wash to the next. All other results are those of the last cycle before a wash.",
        "Air crosses both cakes of a chamber. Blowing and through washing need a chamber that "
        "is at least 95 % full.",
        "The wash runs at the lowest of the wash pressure, the final feed pressure and the "
        "pre-squeeze pressure.",
        "Squeezing and blowing after the wash remove solute with the liquid, except from "
        "stagnant liquid.",
    ),
    references=built_in("deliquoring").references,
    version="4",
)
