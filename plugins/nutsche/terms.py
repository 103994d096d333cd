"""The names of a Nutsche's batch and of its washes."""

from typing import NamedTuple

from filtration_advisor.sdk import FRACTION, NON_NEGATIVE, POSITIVE, Quantity, Range, term

batch_solids = Quantity(
    "batch_solids",
    "kg",
    "Dry solids in one batch.",
    possible=POSITIVE,
    qualifiers=("dry",),
    title="dry solids per batch",
)
vessel_diameter = Quantity(
    "vessel_diameter",
    "m",
    "Diameter of the filter plate.",
    display="mm",
    possible=POSITIVE,
    topic="hardware",
)
vessel_rating = Quantity(
    "vessel_rating",
    "Pa",
    "The highest gas pressure that the vessel may take.",
    display="bar",
    possible=POSITIVE,
    basis="gauge",
    role="property",
    title="pressure rating of the vessel",
)
vessel_margin = Quantity(
    "vessel_margin",
    "Pa",
    "How far the highest pressure of the batch lies below the rating of the vessel.",
    display="bar",
    title="reserve to the vessel's rating",
)
vapour_pressure = Quantity(
    "vapour_pressure",
    "Pa",
    "Vapour pressure of the most volatile liquid in the batch. It limits the vacuum. Without it, "
    "that of water is used.",
    display="mbar",
    possible=NON_NEGATIVE,
    role="property",
)
reslurry_time = Quantity(
    "reslurry_time",
    "s",
    "Time to add the liquor and stir the cake into it, for each reslurry wash.",
    display="min",
    possible=NON_NEGATIVE,
    measured_by="timing the machine",
)
mother_liquor_left = Quantity(
    "mother_liquor_left",
    "1",
    "Share of the liquid in the washed cake that is still mother liquor.",
    display="%",
    possible=FRACTION,
)
gas_per_batch = Quantity(
    "gas_per_batch",
    "Nm3",
    "Air or nitrogen that one batch takes, to push the liquids through the cake and to blow it.",
    display="Nm3",
    possible=NON_NEGATIVE,
)
wash_volumes = Quantity(
    "wash_volumes",
    "m3",
    "Liquor that each wash uses in one batch, with all its repeats.",
    display="L",
    possible=NON_NEGATIVE,
    kind="table",
    title="liquor of each wash",
)
washing_times = Quantity(
    "washing_times",
    "s",
    "Time that each wash takes, with all its repeats.",
    display="min",
    possible=NON_NEGATIVE,
    kind="table",
    title="time of each wash",
)


class Wash(NamedTuple):
    """The inputs of one wash."""

    ratio: Quantity
    volume: Quantity
    method: Quantity
    repeats: Quantity
    viscosity: Quantity
    density: Quantity
    surface_tension: Quantity
    solute: Quantity


def _wash(prefix: str, which: str) -> Wash:
    def liquor(name: str, unit: str, display: str, otherwise: str = "") -> Quantity:
        label = name.replace("_", " ")
        return Quantity(
            f"{prefix}_{name}",
            unit,
            f"{label.capitalize()} of the liquor of the {which} wash. Without it, "
            + (otherwise or "that of the mother liquor is used."),
            display=display,
            possible=POSITIVE,
            role="property",
            title=f"liquor {label} of the {which} wash",
        )

    ratio = Quantity(
        f"{prefix}_ratio",
        "1",
        f"Liquor of the {which} wash, divided by the volume of the cake's pores.",
        possible=NON_NEGATIVE,
        step=0.1,
    )
    lighter = "that of water is used, or that of the mother liquor if it is lighter."
    density = liquor("density", "kg/m3", "kg/m³", lighter)
    return Wash(
        term("wash_ratio") if ratio.name == "wash_ratio" else ratio,
        Quantity(
            f"{prefix}_liquor_volume",
            "m3",
            f"Volume of liquor for the {which} wash.",
            display="L",
            possible=NON_NEGATIVE,
            title=f"liquor volume of the {which} wash",
        ),
        Quantity(
            f"{prefix}_method",
            "1",
            "A displacement wash is pushed through the cake. In a reslurry wash, the cake is "
            "stirred into the liquor and filtered again.",
            kind="choice",
            choices=("displacement", "reslurry"),
            title=f"method of the {which} wash",
        ),
        Quantity(
            f"{prefix}_repeats",
            "1",
            f"How many times the {which} wash is done, each time with the stated liquor.",
            possible=Range(1),
            kind="integer",
            title=f"number of times for the {which} wash",
        ),
        liquor("viscosity", "Pa*s", "mPa*s"),
        term("wash_density") if density.name == "wash_density" else density,
        liquor("surface_tension", "N/m", "mN/m"),
        Quantity(
            f"{prefix}_solute",
            "kg/m3",
            f"Impurity that the liquor of the {which} wash already holds, as a recycled solvent "
            "does.",
            display="g/L",
            possible=NON_NEGATIVE,
            role="condition",
            title=f"impurity in the liquor of the {which} wash",
        ),
    )


WASHES = (_wash("wash", "first"), _wash("second_wash", "second"), _wash("third_wash", "third"))
