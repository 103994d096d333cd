"""One batch of a basket centrifuge: feed, drain, wash, spin, unload."""

import numpy as np

from filtration_advisor.sdk import Array, Batch, Input, Margin, Model, OneOf, built_in, term
from filtration_advisor.sdk.findings import Finding

from ..kit import liquid, sizing
from ..kit.batches import Altered
from . import basket, terms

_CAPILLARITY, _KINETICS = map(built_in("deliquoring").slot, ("capillarity", "kinetics"))
#: Layers as shares of the cake's volume from the cloth inwards, thinnest where it stays wettest.
_EDGES = np.linspace(0, 1, 41) ** 1.7
_LAYERS, _VOLUMES = (_EDGES[1:] + _EDGES[:-1]) / 2, np.diff(_EDGES)


def _batch(batch: Batch) -> dict[str, Array]:
    radius, speed = batch["basket_diameter"] / 2, batch["rotational_speed"]
    thickness, density = batch["target_thickness"], liquid.filtrate(batch).density
    batch.refuse(
        np.maximum(thickness, batch["pool_depth"]) >= radius,
        Finding(
            "basket.overfull",
            "{@target_thickness} and {@pool_depth} must be less than half of {@basket_diameter}.",
        ),
    )
    per_ring = np.pi * batch["basket_height"]
    area, ring = 2 * radius * per_ring, basket.ring(radius, thickness)
    pool = np.maximum(basket.ring(radius, batch["pool_depth"]), ring)
    head = basket.pressure(density, speed, pool)

    # The slot says what kind of cake this pressure forms. Its flat-cake time is not used.
    formed = batch.call("formation", filter_area=area, filtration_pressure=head)
    porosity = formed["cake_porosity"]
    slurry_per_cake = (1 - porosity) / liquid.feed_solids(formed, area)
    resistances = formed["cake_resistance"], formed["cloth_resistance"]
    viscosity = liquid.filtrate(batch).viscosity
    pool = np.minimum(pool, ring * slurry_per_cake)
    grown = basket.resistance_integral(radius, ring, *resistances)
    settled = basket.resistance_integral(radius, pool / slurry_per_cake, *resistances)
    feeding = slurry_per_cake * viscosity * (grown - settled) / (2 * radius * head)
    drag = viscosity * basket.radial_resistance(radius, ring, *resistances)
    draining_time = drag / (density * speed**2 * radius) * np.log(pool / ring)

    cake_volume, slurry = per_ring * ring, per_ring * ring * slurry_per_cake
    out = liquid.pick(formed, liquid.FORMATION.returns) | {
        "formation_time": feeding,
        "draining_time": draining_time,
        "filtrate_volume": slurry - cake_volume,
    }
    flat = out | {"cake_thickness": cake_volume / area}
    flux = basket.pressure(density, speed, ring) / drag
    washed = liquid.wash(batch, flat, wash_flux=flux, filter_area=area)
    liquor = washed.get("wash_liquor", 0 * area)
    rinse = liquid.wash_density(Altered(batch, {}, quiet=True), liquor)
    if "spin_time" in batch:
        in_pores = rinse + (density - rinse) * washed.get("solute_left", 1)
        out |= _spin(batch, formed, ring, in_pores)
        out["blow_filtrate"] = cake_volume * porosity * (1 - out["saturation"])

    cycle_time = feeding + draining_time + washed.get("washing_time", 0)
    cycle_time = cycle_time + batch.get("spin_time", 0) + batch["changeover_time"]
    solids = cake_volume * (1 - porosity)
    fed = solids * batch["solid_density"] + (slurry - solids) * density + liquor * rinse
    work = (fed * radius**2 + batch["basket_inertia"] / 2) * speed**2
    g_force = radius * speed**2 / basket.GRAVITY
    dried = {
        "final_thickness": flat["cake_thickness"],
        "final_porosity": porosity,
        "saturation": out.get("saturation", np.ones(len(batch))),
    }
    energy = work / batch["drive_efficiency"]
    out |= liquid.cycle_totals(
        batch, flat, washed, dried, area=area, cycle_time=cycle_time, energy=energy
    )
    out |= sizing.for_duty(batch, area, cycle_time, out)
    if "required_area" in out:
        number = np.ceil(out["required_area"] / area - 1e-9)
        sizing.warn_if_too_small(batch, out | {"filter_area": area})
        out |= sizing.to_buy(batch, sizing.Machines(area, number))
    return out | {
        "cycle_time": cycle_time,
        "filter_area": area,
        "g_force": g_force,
        "rim_margin": batch["pool_depth"] - thickness,
        "g_force_margin": batch["rated_g_force"] - g_force,
    }


def _spin(batch: Batch, formed: dict[str, Array], ring: Array, density: Array) -> dict[str, Array]:
    """Each layer drains against the column of liquid between it and the cloth (Anlauf, §2.3)."""
    radius, speed = batch["basket_diameter"] / 2, batch["rotational_speed"]
    thickness = batch["target_thickness"]
    porosity, resistance = formed["cake_porosity"], formed["cake_resistance"]
    pressure = basket.pressure(density, speed, ring)
    layers = batch.call(
        "capillarity",
        cake_porosity=porosity,
        cake_resistance=resistance,
        capillary_pressure=pressure[:, None] * _LAYERS,
        driving_gradient=pressure / thickness,
    )
    held = {q.name: np.average(layers[q.name], 1, _VOLUMES) for q in _CAPILLARITY.returns}
    entry = held["cake_entry_pressure"]
    batch.warn(
        pressure <= entry,
        Finding(
            "basket.no_drainage",
            "Spinning does not dry this cake, because the capillary height exceeds its thickness.",
            "Use a thicker cake or a higher speed.",
        ),
    )
    state = liquid.pick(formed | held, _KINETICS.supplies)
    spun = batch.call(
        "kinetics", **state, blow_pressure=pressure, blow_time=batch["spin_time"], vacuum=0
    )
    wetting = batch.get("surface_tension", liquid.filtrate(batch).surface_tension) * np.cos(
        batch["contact_angle"]
    )
    acceleration = pressure / (density * thickness)
    wet = basket.capillary_height(entry, density, acceleration) / thickness
    return {
        "saturation": spun["saturation"],
        "cake_entry_pressure": entry,
        "equilibrium_saturation": held["equilibrium_saturation"],
        "capillary_height": basket.depth(radius, ring * np.minimum(wet, 1)),
        "bond_number": basket.bond_number(
            density, acceleration, thickness, porosity, resistance, wetting
        ),
        "cake_position": basket.depth(radius[:, None], ring[:, None] * _LAYERS),
        "local_saturation": layers["equilibrium_saturation"],
    }


MODEL = Model(
    "centrifuge",
    "A batch basket centrifuge: feed, drain, wash, spin dry and unload.",
    _batch,
    inputs=(
        Input(terms.basket_diameter),
        Input(terms.basket_height),
        Input(terms.pool_depth),
        Input(term("rotational_speed")),
        Input(term("target_thickness")),
        *(Input(amount, optional=True) for amount in liquid.WASH_AMOUNTS),
        Input(terms.spin_time, optional=True),
        Input(term("changeover_time"), 180.0, "assumed", "braking, peeling and running up again"),
        Input(terms.rated_g_force, 1200.0, "assumed", "a basket of about a metre"),
        Input(terms.basket_inertia, 0.0, "assumed", "a basket that is peeled at full speed"),
        Input(terms.drive_efficiency, 0.85, "assumed", "a motor with inverter and belt"),
        *liquid.INPUTS,
        *sizing.ALLOWANCES,
        sizing.STANDBY,
        Input(term("surface_tension"), optional=True),
        built_in("capillary_curve").input("contact_angle"),
    ),
    outputs=(
        term("cycle_time"),
        term("filter_area"),
        *liquid.OUTPUTS,
        *sizing.OUTPUTS,
        *liquid.FORMATION.returns,
        terms.draining_time,
        terms.g_force,
        terms.bond_number,
        terms.capillary_height,
        term("cake_entry_pressure"),
        term("equilibrium_saturation"),
        term("blow_filtrate"),
        term("cake_position"),
        terms.local_saturation,
        terms.rim_margin,
        terms.g_force_margin,
    ),
    rules=(
        *liquid.RULES,
        OneOf(tuple(amount.name for amount in liquid.WASH_AMOUNTS), required=False),
    ),
    slots=(liquid.FORMATION, liquid.WASHING, _CAPILLARITY, _KINETICS),
    margins=(
        Margin("rim_margin", 0.01, "The cake is thicker than the pool is deep."),
        Margin("g_force_margin", 100, "The basket turns faster than it is built for."),
    ),
    errors=liquid.ERRORS,
    headline=(
        "residual_moisture",
        "cycle_time",
        "g_force",
        "capillary_height",
        "required_area",
        "machines_needed",
    ),
    specification=(
        *liquid.SPECIFICATION,
        "basket_diameter",
        "basket_height",
        "rotational_speed",
        "g_force",
        "cake_thickness",
        "machines_needed",
        "standby_machines",
    ),
    duty_inputs=tuple(duty.name for duty in sizing.DUTIES),
    assumptions=(
        "Solids settle at once, and the feed holds the pool at its depth until all have come in.",
        "One speed holds throughout. The first filling of the pool is part of the changeover.",
        "The cake is compressed by the pressure of the pool. The cake's own weight is not counted.",
        "Spinning drains the cake as fast as gas would at the pressure of the cake's liquid "
        "column.",
        "The drive accelerates all feed to the cloth's speed, and braking recovers nothing.",
    ),
    references=(*built_in("deliquoring").references,),
    version="3",
)
