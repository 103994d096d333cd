"""One revolution of a drum or disc filter: form, wash, dry, discharge."""

import numpy as np

from filtration_advisor.sdk import Array, Batch, Input, Margin, Model, OneOf, built_in, term
from filtration_advisor.sdk.findings import Finding

from ..kit import air, liquid, sizing
from ..kit.batches import Altered
from . import sizes, terms

TURN = 2 * np.pi
_DRUM, _DISC = ("rotary_type", "drum"), ("rotary_type", "disc")
ZONES = ("formation", "washing", "drying")
#: m. Assumed: a drum with belt discharge, and a disc with blow-back.
_THINNEST = {"drum": 0.003, "disc": 0.010}
#: m. Assumed: a thicker cake slides off a drum, and fouls the scrapers between discs.
_THICKEST = {"drum": 0.1, "disc": 0.04}
#: Pa. A design that asks for more vacuum than this breaks its margin, and is computed at this.
_DEEPEST = 0.95 * air.ATMOSPHERE
#: Assumed: the largest submerged share and the shortest revolution, in s, of usual machines.
_DEEPEST_TROUGH, _FASTEST = 0.45, 12.0
#: Assumed: the share of a revolution over which a usual drum or disc forms cake.
_USUAL_TROUGH = 1 / 3


def share(batch: Batch, zone: str) -> Array:
    """A zone's share of the revolution, from its angle or its fraction."""
    return batch.get(f"{zone}_fraction", batch.get(f"{zone}_angle", 0) / TURN)


def has(batch: Batch, zone: str) -> bool:
    return f"{zone}_fraction" in batch or f"{zone}_angle" in batch


def _turn(batch: Batch) -> Array:
    return batch.get("cycle_time", TURN / batch.get("rotational_speed", np.nan))


def usual_zones(batch: Batch) -> dict[str, Array]:
    """The angles that are assumed where the study does not say how far the trough reaches."""
    if has(batch, "formation"):
        return {}
    forming = np.full(len(batch), _USUAL_TROUGH * TURN)
    rest = TURN * (1 - share(batch, "washing")) - forming - batch["discharge_angle"]
    drying = {} if has(batch, "drying") else {"drying_angle": np.maximum(rest, 0)}
    return {"formation_angle": forming, **drying}


def _plant(batch: Batch) -> dict[str, Array]:
    """Without a given area, one m² shows what the duty needs. All else is proportional to it."""
    if zones := usual_zones(batch):
        rest = " It dries in the part of the turn that is left." if "drying_angle" in zones else ""
        batch.warn(
            np.full(len(batch), True),
            lambda row: Finding(
                "rotary.usual_zones",
                "The cake is assumed to form over {degrees:g}° of a turn that takes {seconds:.3g} "
                "s, at {bar:.2g} bar." + rest,
                "For your own machine, give the {@formation_angle} and the {@drying_angle}, and "
                "check the {@rotational_speed} and the {@filtration_pressure}.",
                degrees=360 * _USUAL_TROUGH,
                seconds=_turn(batch)[row],
                bar=batch["filtration_pressure"][row] / 1e5,
            ),
        )
        batch = Altered(batch, zones)
    if "filter_area" in batch:
        out = _revolve(batch)
        if "required_area" not in out:
            return out
        sizing.warn_if_too_small(batch, out)
        machines, parts = sizes.machines_for(batch, out["required_area"])
        return out | parts | sizing.to_buy(batch, machines)
    sizing.refuse_without_duty(batch, "filter_area")
    trial = _revolve(Altered(batch, {"filter_area": np.ones(len(batch))}, quiet=True))
    required = np.nan_to_num(trial.get("required_area", trial["filter_area"]), nan=1, posinf=1)
    machines, parts = sizes.machines_for(batch, required)
    out = _revolve(Altered(batch, {"filter_area": machines.area}))
    return out | parts | sizing.to_buy(batch, machines) | sizing.whole_plant(out, machines.number)


def _revolve(batch: Batch) -> dict[str, Array]:
    area, pressure = batch["filter_area"], batch["filtration_pressure"]
    turn = _turn(batch)
    sucks = batch.choice("pressure_source") == "vacuum"
    vacuum = np.minimum(pressure, _DEEPEST) * sucks
    air.check_gas_pressure(batch, pressure * (not sucks), "filtration_pressure")

    batch.extrapolated(
        (share(batch, "formation") > _DEEPEST_TROUGH) | (turn < _FASTEST),
        Finding(
            "rotary.unusual",
            "Usual machines form cake over at most {share:g} % of a revolution, and take at "
            "least {seconds:g} s for a revolution. Outside these limits the trough overflows "
            "or the cells cannot drain, which is not calculated.",
            share=100 * _DEEPEST_TROUGH,
            seconds=_FASTEST,
        ),
    )
    formed = batch.call(
        "formation", filter_area=area, filtration_time=turn * share(batch, "formation")
    )
    out, washed = liquid.pick(formed, liquid.FORMATION.returns), _wash(batch, formed, turn)
    state = liquid.pick(formed, liquid.CAKE)
    state["filter_area"] = area
    if has(batch, "drying"):
        state |= {"blow_pressure": pressure, "blow_time": turn * share(batch, "drying")}
    dried = batch.call(
        "deliquoring", **state, vacuum=vacuum, cakes_in_series=1, slurry_layer=0, feed_solids=0
    )
    out |= liquid.pick(dried, liquid.BLOWN)

    to_normal = air.NORMAL_TEMPERATURE / air.ROOM_TEMPERATURE / air.ATMOSPHERE
    gas = dried.get("gas_per_cycle", 0) + area * batch["cell_depth"] * pressure * to_normal
    intake = air.ATMOSPHERE - vacuum
    leak = area * batch["air_leakage"] * air.orifice_flow(intake + pressure, intake)
    gas = gas + leak * turn
    efficiency = batch["vacuum_pump_efficiency" if sucks else "compressor_efficiency"]
    slurry = formed["filtrate_volume"] + area * formed["cake_thickness"]
    # Under vacuum a pump lifts the filtrate out. Under pressure it forces the slurry in.
    pumped = (formed["filtrate_volume"] if sucks else slurry) + washed.get("wash_liquor", 0)
    energy = gas * air.compression_work(1 + pressure / intake) / efficiency
    energy = energy + pumped * pressure / batch["pump_efficiency"]
    out |= liquid.cycle_totals(
        batch, formed, washed, dried, area=area, cycle_time=turn, energy=energy
    )
    out |= sizing.for_duty(batch, area, turn, out)
    thinnest = batch.get("thinnest_cake", _THINNEST[batch.choice("rotary_type")])
    thickest = batch.get("thickest_cake", _THICKEST[batch.choice("rotary_type")])
    batch.warn(
        dried["final_thickness"] < thinnest,
        Finding(
            "rotary.thin_cake",
            "For a cake that is thick enough to come off, turn the filter more slowly or thicken "
            "the feed. A cake of twice the thickness takes up to four times as long to form.",
        ),
    )
    used = TURN * np.sum([share(batch, zone) for zone in ZONES], axis=0)
    boiling = liquid.boiling_vacuum(batch, sucks)
    return out | {
        "filter_area": area,
        "revolution_time": turn,
        "gas_load": gas / turn,
        "leak_flow": leak,
        "suction_flow": gas / turn / (intake * to_normal),
        "discharge_margin": dried["final_thickness"] - thinnest,
        "clearance_margin": thickest - formed["cake_thickness"],
        # Zones that fill the revolution exactly must not fail by a rounding error.
        "angle_margin": np.round(TURN - used - batch["discharge_angle"], 12),
        "vacuum_margin": np.minimum(batch["deepest_vacuum"], boiling) - pressure * sucks,
    }


def _wash(batch: Batch, formed: dict[str, Array], turn: Array) -> dict[str, Array]:
    if not has(batch, "washing"):
        return {}
    able = batch.choice("rotary_type") == "drum"
    time = turn * share(batch, "washing")
    batch.warn(
        (time > 0) & (not able),
        Finding(
            "rotary.cannot_wash",
            "A disc filter cannot wash, so the washing zone is idle.",
        ),
    )
    flux = liquid.wash_flux(batch, formed, batch["filtration_pressure"])
    return liquid.wash(
        batch, formed, filter_area=batch["filter_area"], wash_flux=flux, wash_time=time * able
    )


MODEL = Model(
    "rotary_filter",
    "A drum or disc filter under vacuum or pressure: form, wash, dry and discharge in one turn.",
    _plant,
    inputs=(
        Input(term("filter_area"), optional=True),
        Input(terms.rotary_type, "drum", "assumed", "the commoner type"),
        Input(terms.pressure_source, "vacuum", "assumed", "the commoner type"),
        Input(term("filtration_pressure"), 60e3, "assumed", "a usual vacuum"),
        Input(term("cycle_time"), optional=True),
        Input(term("rotational_speed"), TURN / 120, "assumed", "a usual speed of 0.5 rpm"),
        *(
            Input(getattr(terms, f"{zone}_{measure}"), optional=True)
            for zone in ZONES
            for measure in ("fraction", "angle")
        ),
        Input(terms.discharge_angle, TURN / 8, "assumed", "a usual control valve"),
        Input(term("thinnest_cake"), optional=True),
        Input(terms.thickest_cake, optional=True),
        Input(
            term("air_leakage"),
            5 / 3600,
            "calibrated",
            "the middle of the 14 to 56 m³/(m²·h) that the pumps of one disc plant on copper "
            "tailings draw, as estimated from a trade article",
            spread=0.45,
        ),
        Input(term("deepest_vacuum"), 85e3, "assumed", "a liquid-ring pump at sea level"),
        Input(terms.cell_depth, 0.02, "assumed", "shallow cells with their pipes"),
        *liquid.INPUTS,
        *sizing.ALLOWANCES,
        sizing.STANDBY,
        Input(terms.largest_drum, 100.0, "assumed", "about 4 m by 8 m", only_if=_DRUM),
        Input(terms.disc_diameter, optional=True, only_if=_DISC),
        Input(terms.most_discs, 12.0, "assumed", "a usual shaft", only_if=_DISC),
        Input(term("vacuum_pump_efficiency"), 0.4, "assumed", "a liquid-ring pump with its motor"),
        air.COMPRESSOR_EFFICIENCY,
        built_in("cake_filtration").input("pump_efficiency"),
    ),
    outputs=(
        terms.revolution_time,
        term("filter_area"),
        *liquid.OUTPUTS,
        *sizing.OUTPUTS,
        terms.disc_diameter,
        terms.discs_per_machine,
        *liquid.FORMATION.returns,
        *liquid.BLOWN,
        terms.gas_load,
        terms.leak_flow,
        term("suction_flow"),
        term("discharge_margin"),
        terms.clearance_margin,
        terms.angle_margin,
        term("vacuum_margin"),
    ),
    rules=(
        *liquid.RULES,
        OneOf(("cycle_time", "rotational_speed")),
        *(OneOf((f"{z}_fraction", f"{z}_angle"), required=False) for z in ZONES),
    ),
    slots=(liquid.FORMATION, liquid.WASHING, liquid.DELIQUORING),
    margins=(
        Margin("discharge_margin", 0.002, "The cake is too thin to come off the cloth."),
        Margin("clearance_margin", 0.01, "The cake is thicker than the filter can carry."),
        Margin("angle_margin", 0.3, "The zones and the discharge need more than one revolution."),
        Margin(
            "vacuum_margin",
            1e4,
            "The vacuum is deeper than the vacuum pump can reach.",
        ),
    ),
    errors=liquid.ERRORS,
    headline=(
        "residual_moisture",
        "cake_thickness",
        "suction_flow",
        "required_area",
        "machines_needed",
        "discs_per_machine",
        "disc_diameter",
    ),
    specification=(
        *liquid.SPECIFICATION,
        "rotary_type",
        "pressure_source",
        "filtration_pressure",
        "cake_thickness",
        "suction_flow",
        "machines_needed",
        "standby_machines",
        "discs_per_machine",
        "disc_diameter",
    ),
    size_inputs=("filter_area",),
    duty_inputs=tuple(duty.name for duty in sizing.DUTIES),
    assumptions=(
        "One pressure difference acts in all zones, and the whole cake comes off in every turn.",
        "Unless it is given, the thinnest cake that discharges is 3 mm on a drum and 10 mm on "
        "a disc.",
        "Unless it is given, the thickest cake is 100 mm on a drum and 40 mm on a disc.",
        "Where the filter is sized for a duty, throughput and power are those of all machines in "
        "operation. Flows and amounts per turn are those of one machine.",
        "Air leaks in as it would through an orifice. Water vapour is not counted in the air load.",
    ),
    references=built_in("deliquoring").references,
    version="4",
)
