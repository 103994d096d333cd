"""The inputs that describe a liquid, and how every liquid model reads them."""

from dataclasses import replace

from filtration_advisor.sdk import Array, Batch, Input, Mask, OneOf, Range
from filtration_advisor.sdk.findings import Finding

from ..glossary import terms as shared
from . import air, water

LIQUID_INPUTS = (
    Input(shared.viscosity, optional=True),
    Input(shared.liquid_density, 998.2, "assumed", "water at 20 °C"),
    Input(shared.water_temperature, optional=True),
)
#: For a model that needs only the viscosity.
VISCOSITY_INPUTS = tuple(replace(i, unused=i.name == "liquid_density") for i in LIQUID_INPUTS)
LIQUID_RULES = (
    OneOf(("water_temperature", "viscosity")),
    OneOf(("liquid_density", "water_temperature"), required=False),
)
SOLID_DENSITY = Input(shared.solid_density)
#: Assumed: water from 0 to 100 °C and dilute solutions lie inside these, in kg/m³ and in Pa·s.
_WATER_DENSITY, _WATER_VISCOSITY = Range(950, 1100), Range(0.25e-3, 2e-3)


def viscosity(batch: Batch) -> Array:
    if "viscosity" in batch:
        return batch["viscosity"]
    return water.viscosity(batch["water_temperature"])


def liquid_density(batch: Batch) -> Array:
    if "liquid_density" in batch:
        return batch["liquid_density"]
    return water.density(batch["water_temperature"])


def temperature(batch: Batch) -> Array:
    return batch.get("water_temperature", air.ROOM_TEMPERATURE)


def is_water(batch: Batch) -> Mask:
    """Whether the liquid's density and viscosity, as far as they are given, could be water's."""
    dense, viscous = batch.get("liquid_density", 1e3), batch.get("viscosity", 1e-3)
    return _WATER_DENSITY.holds(dense) & _WATER_VISCOSITY.holds(viscous)


def surface_tension(batch: Batch, matters: Mask | bool = True) -> Array:
    """The given one, or else water's. Where that `matters` for another liquid, it warns."""
    if "surface_tension" in batch:
        return batch["surface_tension"]
    tension = water.surface_tension(temperature(batch))
    batch.warn(
        matters & ~is_water(batch),
        lambda row: Finding(
            "liquid.not_water",
            "The liquid's density or viscosity is not that of water, but the moisture is "
            "calculated with the surface tension of water, {tension:.0f} mN/m.",
            "Give the {@surface_tension}. Solvents and oils mostly have 20 to 35 mN/m.",
            tension=1e3 * tension[row],
        ),
    )
    return tension


def liquid_content(
    batch: Batch, liquid_loading: Array, density: Array | None = None
) -> dict[str, Array]:
    """The measures of what stays in a cake (Anlauf, eq. 5 to 7), by default of mother liquor."""
    density = liquid_density(batch) if density is None else density
    by_mass = liquid_loading * density / batch["solid_density"]
    return {
        "residual_moisture": by_mass / (1 + by_mass),
        "dry_substance": 1 / (1 + by_mass),
        "liquid_loading": liquid_loading,
    }
