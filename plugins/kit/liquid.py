"""What any machine for slurries needs: its slots, the cake that passes between them, and totals."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from filtration_advisor.sdk import Array, Batch, Input, OneOf, Quantity, Range, Slot
from filtration_advisor.sdk.findings import Finding, Name

from ..glossary import terms as shared
from . import air, model_errors, properties, water
from .batches import Altered
from .sizing import ALLOWANCES, DUTIES, for_duty

__all__ = [
    "BLOWN",
    "CAKE",
    "DELIQUORING",
    "ERRORS",
    "FORMATION",
    "INPUTS",
    "OUTPUTS",
    "RULES",
    "SPECIFICATION",
    "WASHING",
    "WASH_AMOUNTS",
    "boiling_vacuum",
    "cycle_totals",
    "feed_solids",
    "filtrate",
    "pick",
    "sizing",
    "totals",
    "wash",
    "wash_density",
    "wash_flux",
]

#: Assumed: below this share, solute that the solids themselves hold counts.
_PURE = 1e-3
#: kg/m³, assumed: wash water, and the mother liquors that are so like it that no choice is made.
_WASH_WATER, _PLAIN_WATER = 1000.0, Range(950, 1010)
#: Assumed: from this share of the wet cake on, dissolved matter shows in a measured moisture.
_SALTY = 0.005
#: The means over a cake, and the layers that a step may hand on beside them.
MEANS = (
    shared.cake_thickness,
    shared.cake_porosity,
    shared.cake_resistance,
    shared.cake_pressure,
    shared.cloth_resistance,
)
LAYERS = (shared.layer_porosity, shared.skin_pressure, shared.skin_porosity, shared.skin_resistance)
STEPS = (
    shared.squeeze_pressure,
    shared.squeeze_time,
    shared.blow_pressure,
    shared.blow_time,
)
CONTENT = (
    shared.residual_moisture,
    shared.dry_substance,
    shared.liquid_loading,
    shared.saturation,
)

#: The cake that passes from step to step, as in `batch.call("deliquoring", **pick(formed, CAKE))`.
CAKE = (*MEANS, *LAYERS)
#: The ways to say how much to wash. A machine supplies one, or takes one from the study.
WASH_AMOUNTS = (shared.wash_ratio, shared.wash_per_filtrate, shared.wash_time)
#: What the built-in `deliquoring` tells of the gas, for a machine to pass on.
BLOWN = (
    shared.cake_entry_pressure,
    shared.equilibrium_saturation,
    shared.breakthrough_time,
    shared.blow_filtrate,
    shared.peak_gas_flow,
    shared.gas_per_cycle,
    shared.shrinkage,
)

FORMATION = Slot(
    "formation",
    "Forms the cake at one pressure.",
    "constant_pressure_cake",
    supplies=(
        shared.filter_area,
        shared.filtration_pressure,
        shared.filtration_time,
        shared.target_filtrate,
        shared.target_thickness,
    ),
    returns=(shared.formation_time, shared.filtrate_volume, *MEANS),
)
WASHING = Slot(
    "washing",
    "Washes the saturated cake.",
    "dispersion_washing",
    supplies=(
        shared.filter_area,
        shared.cake_thickness,
        shared.cake_porosity,
        shared.filtrate_volume,
        shared.wash_flux,
        shared.cakes_in_series,
        *WASH_AMOUNTS,
    ),
    returns=(shared.washing_time, shared.wash_liquor, shared.solute_left),
)
DELIQUORING = Slot(
    "deliquoring",
    "Squeezes and blows the formed cake.",
    "deliquoring",
    supplies=(
        *CAKE,
        *STEPS,
        shared.filter_area,
        shared.slurry_layer,
        shared.feed_solids,
        shared.cakes_in_series,
        shared.vacuum,
    ),
    returns=(
        shared.saturation,
        shared.final_thickness,
        shared.final_porosity,
        shared.pressed_slurry,
        shared.gas_per_cycle,
        shared.energy_per_cycle,
    ),
)

#: What a machine declares so that it can call this module's functions, and return `totals`.
INPUTS = (
    *properties.LIQUID_INPUTS,
    properties.SOLID_DENSITY,
    Input(shared.auxiliary_power, 0.0, "assumed", "drives and hydraulics left out"),
    *(Input(duty, optional=True) for duty in DUTIES),
    Input(shared.working_hours, optional=True),
    Input(shared.solute_concentration, optional=True),
    # A machine that never washes takes it too.
    Input(shared.wash_density, optional=True, unused=True),
)
RULES = (
    *properties.LIQUID_RULES,
    OneOf(tuple(duty.name for duty in DUTIES), required=False),
)
OUTPUTS = (
    *CONTENT,
    shared.solids_rate,
    shared.electric_power,
    shared.solids_per_cycle,
    shared.cake_weight,
    shared.energy_per_cycle,
    shared.slurry_volume,
    shared.total_filtrate,
    shared.required_area,
    shared.daily_cycles,
    shared.spare_time,
    shared.hours_needed,
    *WASHING.returns,
    shared.wash_per_solids,
    shared.cake_impurity,
)
#: What a vendor of any wet machine needs to know.
SPECIFICATION = (
    "solids_duty",
    "slurry_duty",
    "daily_solids",
    "daily_slurry",
    "working_hours",
    "availability",
    "design_margin",
    "solids_mass_fraction",
    "solids_volume_fraction",
    "solids_per_slurry",
    "solids_per_liquid",
    "solids_per_filtrate",
    "slurry_density",
    "solid_density",
    "particle_size",
    "water_temperature",
    "viscosity",
    "liquid_density",
    "solute_concentration",
    "flocculant_dose",
    "wash_ratio",
    "filter_area",
    "required_area",
    "cycle_time",
    "residual_moisture",
)
#: The errors of `OUTPUTS`.
ERRORS = (model_errors.YIELD, model_errors.MOISTURE, model_errors.SOLUTE, model_errors.ENERGY)


class Filtrate(NamedTuple):
    """In SI. The last two are water's, at the filtrate's temperature."""

    viscosity: Array
    density: Array
    surface_tension: Array
    vapour_pressure: Array


def filtrate(batch: Batch) -> Filtrate:
    """The properties of the liquid.

    Args:
        batch: The machine's batch.

    Returns:
        Its `viscosity` in Pa·s, `density` in kg/m³, `surface_tension` in N/m and `vapour_pressure`
        in Pa. The last two are those of water at its temperature.

    Example:
        >>> def capillary_pressure(batch, radius):
        ...     return 2 * filtrate(batch).surface_tension / radius
    """
    warmth = properties.temperature(batch)
    given = properties.viscosity(batch), properties.liquid_density(batch)
    return Filtrate(*given, water.surface_tension(warmth), water.vapour_pressure(warmth))


def boiling_vacuum(batch: Batch, matters: bool = True) -> Array:
    """The vacuum at which water boils at the liquid's temperature.

    Args:
        batch: The machine's batch.
        matters: Whether the machine works under vacuum. A liquid that is plainly not water then
            gets a warning.

    Returns:
        The pressure below the atmosphere's, in Pa.

    Example:
        >>> def vacuum_margin(batch):
        ...     return boiling_vacuum(batch) - batch["filtration_pressure"]
    """
    batch.warn(
        matters & ~properties.is_water(batch),
        Finding(
            "liquid.boiling_unknown",
            "The liquid's density or viscosity is not that of water, but the vacuum is checked "
            "against the boiling point of water.",
            "If the liquid boils more easily, allow less vacuum: give a smaller "
            "{@deepest_vacuum}, which counts down from the atmosphere.",
        ),
    )
    return air.ATMOSPHERE - filtrate(batch).vapour_pressure


def pick(values: Mapping[str, Array], quantities: Iterable[Quantity]) -> dict[str, Any]:
    """Take from one slot's results what the next slot needs.

    Args:
        values: What a slot returned.
        quantities: The quantities to pass on, such as `CAKE`.

    Returns:
        Those of the quantities that the slot returned, by name.

    Example:
        >>> pick({"cake_thickness": 0.02, "filtrate_volume": 0.08}, CAKE)
        {'cake_thickness': 0.02}
    """
    return {q.name: values[q.name] for q in quantities if q.name in values}


def feed_solids(formed: Mapping[str, Array], area: Array) -> Array:
    """The slurry's concentration, from the balance over a formed cake.

    Args:
        formed: What the `formation` slot returned.
        area: The area of cloth that one cycle uses, in m².

    Returns:
        The share of the slurry's volume that is solids.

    Example:
        >>> formed = {"cake_thickness": 0.02, "cake_porosity": 0.5, "filtrate_volume": 0.08}
        >>> round(feed_solids(formed, 1.0), 3)
        0.1
    """
    cake_volume = area * formed["cake_thickness"]
    return cake_volume * (1 - formed["cake_porosity"]) / (cake_volume + formed["filtrate_volume"])


def wash_flux(batch: Batch, formed: Mapping[str, Array], pressure: Array) -> Array:
    """Darcy's flux through one finished cake and its cloth.

    Args:
        batch: The machine's batch.
        formed: What the `formation` slot returned.
        pressure: The pressure across cake and cloth, in Pa.

    Returns:
        The flux in m/s. A design may have several cakes, and then has one flux for each.

    Example:
        >>> def time_to_wash(batch, formed, volume_per_area):
        ...     return volume_per_area / wash_flux(batch, formed, batch["wash_pressure"])
    """
    resistance = formed["cake_resistance"] * formed["cake_thickness"] + formed["cloth_resistance"]
    return ((pressure / resistance).T / properties.viscosity(batch)).T


def wash_density(batch: Batch, volume: Array, name: str = "wash_density") -> Array:
    """The density of a wash liquor: the given one, or else an assumed one.

    A mother liquor that is denser than water is taken for a brine, which is washed with water. A
    lighter one is taken for a solvent, which is washed with the same solvent. Either gets a
    warning.

    Args:
        batch: The machine's batch.
        volume: The amount of this liquor, in any unit. Where it is zero, nothing is warned of.
        name: The input that gives the density.

    Returns:
        The density in kg/m³.

    Example:
        >>> def liquor_mass(batch, washed):
        ...     return washed["wash_liquor"] * wash_density(batch, washed["wash_liquor"])
    """
    if name in batch:
        return batch[name]
    mother = properties.liquid_density(batch)
    as_water = (
        "The wash liquor is assumed to be water, with {water:g} kg/m³. It replaces mother liquor "
        "of {mother:.0f} kg/m³, so the washed cake is lighter and its moisture is lower."
    )
    as_solvent = (
        "The wash liquor is assumed to be as dense as the mother liquor, {mother:.0f} kg/m³. "
        "Washing with water would give a heavier cake and a higher moisture."
    )
    batch.warn(
        (volume > 0) & ~_PLAIN_WATER.holds(mother),
        lambda row: Finding(
            "wash.density_assumed",
            as_water if mother[row] > _WASH_WATER else as_solvent,
            "To confirm or change this, give the {name}.",
            water=_WASH_WATER,
            mother=mother[row],
            name=Name(name),
        ),
    )
    return np.minimum(mother, _WASH_WATER)


def wash(
    batch: Batch, formed: Mapping[str, Array], *, quiet: bool = False, **supplied: Array | float
) -> dict[str, Array]:
    """Call the `washing` slot on a cake.

    Args:
        batch: The machine's batch.
        formed: What the `formation` slot returned.
        quiet: Pass on no warnings, as the steps of an iteration should.
        supplied: What else the slot needs, in SI. That is at least `wash_flux`, in m/s.

    Returns:
        What the slot returns, or nothing where the study states no amount of wash.

    Example:
        >>> def rinse(batch, formed):
        ...     flux = wash_flux(batch, formed, batch["wash_pressure"])
        ...     return wash(batch, formed, wash_flux=flux)
    """
    amounts = [amount.name for amount in WASH_AMOUNTS]
    if not (supplied.keys() & amounts or any(name in batch for name in amounts)):
        return {}
    state = pick(formed, (shared.cake_thickness, shared.cake_porosity, shared.filtrate_volume))
    state |= {"cakes_in_series": 1, **supplied}
    washed = batch.call("washing", quiet=quiet, **state)
    return pick(washed, (*WASHING.returns, shared.stagnant_solute))


def totals(
    batch: Batch,
    formed: Mapping[str, Array],
    washed: Mapping[str, Array],
    dried: Mapping[str, Array],
    *,
    area: Array,
    cycle_time: Array,
    energy: Array,
    loadings: tuple[Array, Array] | None = None,
) -> dict[str, Array]:
    """Add up one cycle from what its three slots returned.

    Args:
        batch: The machine's batch.
        formed: What the `formation` slot returned.
        washed: What `wash` returned. It is empty where nothing was washed.
        dried: What the `deliquoring` slot returned.
        area: The area of cloth that one cycle uses, in m².
        cycle_time: In s.
        energy: The electricity of one cycle in J, without that of the auxiliary_power.
        loadings: Liquid per solids by volume during the wash and at the discharge, for a machine
            that holds more than its cake.

    Returns:
        The values of `OUTPUTS` by name, in SI.

    Example:
        >>> def add_up(batch, formed, dried):
        ...     time = batch["filtration_time"] + batch["blow_time"]
        ...     cycle = {"area": batch["filter_area"], "cycle_time": time}
        ...     energy = dried["energy_per_cycle"]
        ...     return totals(batch, formed, {}, dried, **cycle, energy=energy)
    """
    cycle = {"area": area, "cycle_time": cycle_time, "energy": energy}
    out = cycle_totals(batch, formed, washed, dried, **cycle, loadings=loadings)
    mass, slurry = out["solids_per_cycle"], out["slurry_volume"]
    return out | sizing(batch, area, cycle_time, mass, slurry)


def sizing(
    batch: Batch, area: Array, cycle_time: Array, mass: Array, slurry_volume: Array
) -> dict[str, Array]:
    """What a duty needs, with no allowance for stops or for scale-up.

    Args:
        batch: The machine's batch.
        area: The area of cloth that one cycle uses, in m².
        cycle_time: In s.
        mass: The dry solids of one cycle, in kg.
        slurry_volume: The slurry of one cycle, in m³.

    Returns:
        The area and the hours that the duty needs, by name and in SI.

    Example:
        >>> def size(batch, cycle):
        ...     amounts = cycle["solids_per_cycle"], cycle["slurry_volume"]
        ...     return sizing(batch, batch["filter_area"], cycle["cycle_time"], *amounts)
    """
    none = {each.name: np.full(len(batch), each.default) for each in ALLOWANCES}
    cycle = {"solids_per_cycle": mass, "slurry_volume": slurry_volume}
    return for_duty(Altered(batch, none), area, cycle_time, cycle)


def cycle_totals(
    batch: Batch,
    formed: Mapping[str, Array],
    washed: Mapping[str, Array],
    dried: Mapping[str, Array],
    *,
    area: Array,
    cycle_time: Array,
    energy: Array,
    loadings: tuple[Array, Array] | None = None,
) -> dict[str, Array]:
    """The same as `totals` without the duty, for a machine that sizes itself.

    Args:
        batch: The machine's batch.
        formed: What the `formation` slot returned.
        washed: What `wash` returned. It is empty where nothing was washed.
        dried: What the `deliquoring` slot returned.
        area: The area of cloth that one cycle uses, in m².
        cycle_time: In s.
        energy: The electricity of one cycle in J, without that of the auxiliary_power.
        loadings: Liquid per solids by volume during the wash and at the discharge, for a machine
            that holds more than its cake.

    Returns:
        Rates, energy, moisture and purity by name, in SI.

    Example:
        >>> def add_up(batch, formed, dried):
        ...     time = batch["filtration_time"] + batch["blow_time"]
        ...     cycle = {"area": batch["filter_area"], "cycle_time": time}
        ...     energy = dried["energy_per_cycle"]
        ...     return cycle_totals(batch, formed, {}, dried, **cycle, energy=energy)
    """
    cake_volume, porosity = area * dried["final_thickness"], dried["final_porosity"]
    solids, liquid = cake_volume * (1 - porosity), cake_volume * porosity * dried["saturation"]
    filtered = formed["cake_thickness"] + dried.get("pressed_slurry", 0)
    slurry = formed["filtrate_volume"] + area * filtered
    mass, energy = solids * batch["solid_density"], energy + batch["auxiliary_power"] * cycle_time
    as_formed = formed["cake_porosity"] / (1 - formed["cake_porosity"])
    before, after = loadings or (as_formed, liquid / solids)
    # The liquid that leaves after the wash takes its share of the solute that is not stagnant.
    mean, stagnant = washed.get("solute_left", 1), washed.get("stagnant_solute", 0)
    solute = np.minimum(before * stagnant + after * (mean - stagnant), after)
    density = properties.liquid_density(batch)
    if washed:  # The solute marks the mother liquor, and the rest of the liquid is wash liquor.
        liquor = wash_density(batch, washed["wash_liquor"])
        density = liquor + (density - liquor) * solute / np.maximum(after, 1e-300)
    out = pick(washed, WASHING.returns) | {
        "solids_rate": mass / cycle_time,
        "electric_power": energy / cycle_time,
        "solids_per_cycle": mass,
        "cake_weight": mass + solids * after * density,
        "energy_per_cycle": energy,
        "slurry_volume": slurry,
        "total_filtrate": slurry - solids - liquid,
        "saturation": dried["saturation"],
        **properties.liquid_content(batch, after, density),
    }
    if washed:
        out |= {"solute_left": solute / as_formed, "wash_per_solids": washed["wash_liquor"] / mass}
        batch.extrapolated(
            out["solute_left"] < _PURE,
            Finding(
                "wash.very_pure",
                "Less than {share:g} % of the solute is left in the liquid. Solute that the "
                "solids adsorb or enclose then usually matters more, and is not calculated.",
                "Analyse a washed cake.",
                share=100 * _PURE,
            ),
        )
    if "solute_concentration" in batch:
        out["cake_impurity"] = solute * batch["solute_concentration"] / batch["solid_density"]
        _warn_of_salts(batch, out["residual_moisture"], out["cake_impurity"] * out["dry_substance"])
    return out


def _warn_of_salts(batch: Batch, moisture: Array, dissolved: Array) -> None:
    """Both are shares of the wet cake's mass."""
    batch.warn(
        dissolved > _SALTY,
        lambda row: Finding(
            "moisture.counts_solute",
            "The cake moisture of {moisture:.1f} % counts dissolved matter as liquid. A drying "
            "oven leaves that matter in the cake, and would show {oven:.1f} %.",
            "If your moisture limit or your measurements come from an oven, allow for this.",
            moisture=100 * moisture[row],
            oven=100 * max(moisture[row] - dissolved[row], 0),
        ),
    )
