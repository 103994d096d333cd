"""The declaration of the Nutsche filter."""

from collections.abc import Iterator
from dataclasses import replace

from filtration_advisor.sdk import Input, Margin, Model, ModelError, Needs, OneOf, built_in, term

from ..kit import air, liquid, sizing
from . import terms
from .cycle import nutsche

_VACUUM, _PRESSURE = ("pressure_source", "vacuum"), ("pressure_source", "pressure")
#: The cake is blown with the liquid of its last wash in the pores.
_DELIQUORING = replace(
    liquid.DELIQUORING,
    supplies=(
        *liquid.DELIQUORING.supplies,
        *map(term, ("viscosity", "liquid_density", "surface_tension")),
    ),
)
#: The batch fixes the amounts, so the error of filtration is in the time.
_TIME = ModelError(
    (
        "batch_time",
        "cycle_time",
        "formation_time",
        "washing_time",
        "required_area",
        "hours_needed",
    ),
    0.16,
    "assumed",
    "twice the error of the filtrate in a given time, by Ruth's law",
    inverse=("solids_rate",),
    scale="filter_area",
)


def _wash_inputs(wash: terms.Wash) -> Iterator[Input]:
    yield from (Input(amount, optional=True) for amount in (wash.ratio, wash.volume))
    yield Input(wash.method, "displacement", "neutral", "the cake is not stirred")
    yield Input(wash.repeats, 1.0, "neutral", "the wash is done once")
    for quantity in (wash.viscosity, wash.density, wash.surface_tension, wash.solute):
        yield Input(quantity, optional=True)


MODEL = Model(
    "nutsche",
    "A Nutsche filter under gas pressure or vacuum, for one batch with up to three washes "
    "and a blow.",
    nutsche,
    inputs=(
        Input(terms.batch_solids),
        Input(term("filter_area"), optional=True),
        Input(terms.vessel_diameter, optional=True),
        Input(term("pressure_source"), "pressure", "assumed", "a closed vessel"),
        Input(term("filtration_pressure")),
        Input(term("fill_time"), 0.0, "neutral", "filling is part of the changeover"),
        *(declared for wash in terms.WASHES for declared in _wash_inputs(wash)),
        Input(term("wash_pressure"), optional=True),
        Input(terms.reslurry_time, 1200.0, "assumed", "charging the liquor, and a short stir"),
        Input(
            term("blow_pressure"),
            1e5,
            "neutral",
            "the filtration pressure",
            derive=lambda given: given["filtration_pressure"],
        ),
        Input(term("blow_time"), optional=True),
        Input(term("changeover_time"), 3600.0, "assumed", "discharge by the agitator"),
        Input(term("thickest_cake"), 0.5, "assumed", "the stroke of a large filter's agitator"),
        Input(term("thinnest_cake"), optional=True),
        Input(terms.vessel_rating, optional=True, only_if=_PRESSURE),
        Input(term("deepest_vacuum"), 85e3, "assumed", "a liquid-ring pump", only_if=_VACUUM),
        Input(terms.vapour_pressure, optional=True, only_if=_VACUUM),
        Input(term("vacuum_pump_efficiency"), 0.4, "assumed", "a liquid-ring pump with its motor"),
        air.COMPRESSOR_EFFICIENCY,
        *(declared for declared in liquid.INPUTS if declared.name != "wash_density"),
        Input(term("surface_tension"), optional=True),
        *sizing.ALLOWANCES,
        sizing.STANDBY,
    ),
    outputs=(
        *map(term, ("batch_time", "cycle_time", "filter_area")),
        terms.vessel_diameter,
        *liquid.OUTPUTS,
        *sizing.OUTPUTS,
        *liquid.FORMATION.returns,
        terms.mother_liquor_left,
        terms.wash_volumes,
        terms.washing_times,
        *liquid.BLOWN,
        terms.gas_per_batch,
        *map(term, ("clearance_margin", "discharge_margin", "vacuum_margin")),
        terms.vessel_margin,
    ),
    rules=(
        *liquid.RULES,
        OneOf(("filter_area", "vessel_diameter"), required=False),
        *(OneOf((wash.ratio.name, wash.volume.name), required=False) for wash in terms.WASHES),
        *(Needs(wash.solute.name, ("solute_concentration",)) for wash in terms.WASHES),
    ),
    slots=(liquid.FORMATION, liquid.WASHING, _DELIQUORING),
    margins=(
        Margin("clearance_margin", 0.05, "The cake is deeper than the filter can take."),
        Margin("discharge_margin", 0.01, "The cake is too thin to be washed and discharged."),
        Margin(
            "vacuum_margin", 1e4, "The vacuum is deeper than the pump reaches, or the liquid boils."
        ),
        Margin("vessel_margin", 1e5, "The pressure is higher than the vessel is rated for."),
    ),
    errors=(_TIME, *(error for error in liquid.ERRORS if "solids_per_cycle" not in error.names)),
    headline=(
        "batch_time",
        "formation_time",
        "cake_thickness",
        "cake_impurity",
        "solute_left",
        "wash_liquor",
        "residual_moisture",
        "filter_area",
        "machines_needed",
    ),
    specification=(
        *liquid.SPECIFICATION,
        "batch_solids",
        "pressure_source",
        "filtration_pressure",
        "vessel_rating",
        "vessel_diameter",
        "cake_thickness",
        "slurry_volume",
        "wash_liquor",
        "machines_needed",
        "standby_machines",
    ),
    controls=("filtration_pressure", "wash_pressure", "blow_pressure", "blow_time", "wash_volumes"),
    size_inputs=("filter_area", "vessel_diameter"),
    duty_inputs=tuple(duty.name for duty in sizing.DUTIES),
    assumptions=(
        "The solids do not settle, dissolve or break. A reslurried cake forms as the first did.",
        "Each wash starts when the liquid before it has just sunk to the top of the cake.",
        "A reslurry wash mixes all liquid in the cake with the wash liquor.",
        "The liquids mix with each other, and their properties mix in proportion to volume.",
        "Unless they are given, the wash and blow pressures equal the filtration pressure.",
        "Blowing evaporates nothing. Drying by heat is not calculated, so add its time to the "
        "changeover.",
        "The model has not been compared with a measured Nutsche batch.",
    ),
    references=built_in("deliquoring").references,
    version="2",
)
