"""Deliquoring of a formed cake: squeeze, then blow."""

from typing import Any

import numpy as np

from filtration_advisor.sdk import Array, Batch, Input, Model, Needs
from filtration_advisor.sdk.findings import Finding

from ..cake_filtration import formation, material
from ..glossary import terms as shared
from ..kit import air, liquid, model_errors, properties
from . import curve, draining, expression, terms, washing
from .capillarity import GRAVITY
from .sources import ANLAUF

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
#: Shares of the blowing time and their weights, crowded towards the start, where gas flow rises.
_SHARES, _SHARE_WEIGHTS = ((_NODES + 1) / 2) ** 3, _WEIGHTS * 1.5 * ((_NODES + 1) / 2) ** 2
#: Assumed: a blow that removes less than this share of the cake's liquid is hardly worth its air.
_USELESS = 0.02


def _state(batch: Batch) -> dict[str, Any]:
    """The formed cake, from the material's laws where it is not given outright."""
    state = {q.name: batch[q.name] for q in liquid.MEANS if q.name in batch}
    if len(state) == len(liquid.MEANS):
        return state
    reference = material.reference_pressure(batch)
    pressure = batch.get("cake_pressure", reference)
    porosity = batch.get("porosity", batch.get("cake_porosity", np.nan))
    law = (
        material.cell_law(batch)
        if "cell_resistance" in batch
        else material.power_law(
            batch, batch.get("specific_resistance", np.nan), porosity, reference
        )
    )
    resistance, packing = (a[:, 0] for a in law.average(pressure[:, None]))
    packing = 1 - batch.get("cake_porosity", 1 - packing)
    state = {
        "cake_porosity": 1 - packing,
        "cake_resistance": resistance * batch["solid_density"] * packing,
        "cake_pressure": pressure,
        "cloth_resistance": batch["medium_resistance"],
    } | state
    batch.refuse(
        np.isnan(state["cake_resistance"] + packing),
        Finding(
            "cake.not_described",
            "The cake is not described.",
            "Give {@porosity}, and {@specific_resistance} or {@cake_resistance}.",
        ),
    )
    batch.refuse(
        packing >= 1,
        Finding(
            "cake.no_pores",
            "The porosity law leaves no pores at this {@cake_pressure}.",
            "Check {@porosity_exponent}.",
        ),
    )
    return state


def _deliquor(batch: Batch) -> dict[str, Array]:
    area, state = batch["filter_area"], _state(batch)
    thickness, porosity = state["cake_thickness"], state["cake_porosity"]
    resistance, zero = state["cake_resistance"], np.zeros(len(batch))
    out = {"saturation": zero + 1, "energy_per_cycle": zero, "pressed_slurry": zero}
    if "squeeze_pressure" in batch:
        squeezed = batch.call("expression", **state)
        height = thickness + squeezed["pressed_slurry"]
        thickness, porosity = squeezed["final_thickness"], squeezed["final_porosity"]
        resistance = squeezed["final_resistance"]
        filtrate = area * np.maximum(height - thickness, 0)
        passed_on = ("pressed_slurry", "consolidation", *(q.name for q in liquid.LAYERS))
        out |= {name: squeezed[name] for name in passed_on if name in squeezed}
        out["squeeze_filtrate"] = filtrate
        out["energy_per_cycle"] = batch["squeeze_pressure"] * filtrate / batch["pump_efficiency"]
    if "blow_pressure" in batch:
        out |= _blow(batch, thickness, porosity, resistance, state["cloth_resistance"])
        out["shrinkage"] = _shrinkage(batch, state, porosity, out["saturation"])
        outlet = air.ATMOSPHERE - batch["vacuum"]
        work = out["gas_per_cycle"] * air.compression_work(1 + batch["blow_pressure"] / outlet)
        out["energy_per_cycle"] = out["energy_per_cycle"] + work / batch["compressor_efficiency"]
    return out | {
        "final_thickness": thickness,
        "final_porosity": porosity,
        "final_resistance": resistance,
        "solids_per_cycle": area * thickness * (1 - porosity) * batch["solid_density"],
        **properties.liquid_content(batch, out["saturation"] * porosity / (1 - porosity)),
    }


def _blow(
    batch: Batch, thickness: Array, porosity: Array, resistance: Array, cloth: Array
) -> dict[str, Array]:
    pressure, time, cakes = batch["blow_pressure"], batch["blow_time"], batch["cakes_in_series"]
    path, face = thickness * cakes, batch["filter_area"] / cakes
    held = batch.call(
        "capillarity",
        cake_porosity=porosity,
        cake_resistance=resistance,
        capillary_pressure=pressure,
        driving_gradient=pressure / path + properties.liquid_density(batch) * GRAVITY,
    )
    entry = held["cake_entry_pressure"]
    batch.warn(
        (pressure <= entry) & (pressure > 0) & (time > 0),
        lambda row: Finding(
            "blow.below_entry",
            "Blowing at {bar:.3g} bar does not dry the cake, because gas needs more than "
            "{entry:.3g} bar to enter its pores.",
            bar=pressure[row] / 1e5,
            entry=entry[row] / 1e5,
        ),
    )
    state: dict[str, Any] = {
        quantity.name: held[quantity.name] for quantity in curve.SLOT.returns
    } | {
        "cake_thickness": path,
        "cake_porosity": porosity,
        "cake_resistance": resistance,
        "cloth_resistance": cloth * cakes,
    }
    end = batch.call("kinetics", **state)
    removed = 1 - end["saturation"]
    batch.warn(
        (removed < _USELESS) & (pressure > entry) & (time > 0),
        lambda row: Finding(
            "blow.removes_little",
            "Blowing at {bar:.3g} bar hardly dries the cake. It removes only {share:.2g} % of the "
            "cake's liquid, and gas needs {entry:.3g} bar to enter the pores at all.",
            "It helps only if your cake drains more easily than calculated, so test that first.",
            bar=pressure[row] / 1e5,
            share=100 * removed[row],
            entry=entry[row] / 1e5,
        ),
    )
    start = np.minimum(end.get("breakthrough_time", 0), time)
    times = start[:, None] + (time - start)[:, None] * _SHARES
    fluxes = batch.call("kinetics", quiet=True, blow_time=times, **state)["gas_flux"]
    drained = face * path * porosity * removed
    inlet = (air.ATMOSPHERE - batch["vacuum"] + pressure) / air.ATMOSPHERE
    held_gas = drained * inlet * air.NORMAL_TEMPERATURE / air.ROOM_TEMPERATURE
    return {
        **{name: end[name] for name in ("saturation", "breakthrough_time") if name in end},
        "cake_entry_pressure": entry,
        "equilibrium_saturation": held["equilibrium_saturation"],
        "blow_filtrate": drained,
        "peak_gas_flow": face * end["gas_flux"],
        "gas_per_cycle": held_gas + face * (time - start) * (fluxes * _SHARE_WEIGHTS).sum(axis=1),
    }


def _shrinkage(batch: Batch, state: dict[str, Any], porosity: Array, saturation: Array) -> Array:
    """The gas presses on the cake like a membrane (Anlauf, §4): what would that still do?"""
    pressure = batch["blow_pressure"]
    end = batch.call("expression", quiet=True, squeeze_pressure=pressure, squeeze_time=0, **state)
    shrinkage = np.maximum(1 - (1 - porosity) / (1 - end["equilibrium_porosity"]), 0)
    batch.warn(
        (shrinkage > batch["crack_shrinkage"]) & (saturation < 1),
        lambda row: Finding(
            "blow.cracks",
            "The cake shrinks by {share:.1f} % under the blow pressure, so it may crack. It "
            "would then pass far more gas and stay wetter.",
            "Compact the cake first, or use a lower pressure.",
            share=100 * shrinkage[row],
        ),
    )
    return shrinkage


MODEL = Model(
    "deliquoring",
    "A formed cake squeezed by a membrane and then blown with gas.",
    _deliquor,
    inputs=(
        Input(shared.filter_area),
        *(Input(quantity, optional=True) for quantity in liquid.STEPS),
        *(
            Input(quantity, optional=quantity is not shared.cake_thickness)
            for quantity in liquid.MEANS
        ),
        *expression.SLURRY_INPUTS,
        washing.IN_SERIES,
        draining.VACUUM,
        *properties.LIQUID_INPUTS,
        properties.SOLID_DENSITY,
        *material.LEVEL_INPUTS,
        *material.SHAPE_INPUTS,
        Input(terms.crack_shrinkage, 0.02, "assumed", "an estimate; Anlauf gives no value"),
        formation.PUMP_EFFICIENCY,
        air.COMPRESSOR_EFFICIENCY,
    ),
    outputs=(
        *liquid.CONTENT,
        shared.final_thickness,
        shared.final_porosity,
        terms.final_resistance,
        shared.pressed_slurry,
        *liquid.LAYERS,
        terms.squeeze_filtrate,
        terms.consolidation,
        *liquid.BLOWN,
        shared.solids_per_cycle,
        shared.energy_per_cycle,
    ),
    rules=(
        Needs("squeeze_pressure", ("squeeze_time",)),
        Needs("squeeze_time", ("squeeze_pressure",)),
        Needs("blow_pressure", ("blow_time",)),
        Needs("blow_time", ("blow_pressure",)),
        *properties.LIQUID_RULES,
        *material.SHAPE_RULES,
    ),
    slots=(expression.SLOT, curve.SLOT, draining.SLOT),
    fills="deliquoring",
    errors=(model_errors.DRYING,),
    headline=("residual_moisture", "saturation", "final_thickness", "gas_per_cycle"),
    assumptions=(
        "A pump drives the membrane with water.",
        "Blowing does not compress the cake. The volume that the cake would lose is reported "
        "as shrinkage.",
    ),
    references=(ANLAUF, material.STAHL),
    version="2",
)
