"""How far a pulse lies from those that were measured, as a figure and in words."""

from collections.abc import Callable

import numpy as np

from filtration_advisor.sdk import Array, Batch
from filtration_advisor.sdk.findings import Finding

from . import binnig


def _jets(ratio: float) -> str:
    way = "weaker" if ratio < 1 else "stronger"
    return f"air jets up to {abs(ratio - 1) * 100:.0f} % {way} at the same tank pressure"


#: What was measured: its range, the factor beyond it that passes unremarked, and the words for it.
_MEASURED: tuple[tuple[float, float, float, Callable[[float], str]], ...] = (
    (1.0, 1.0, 1.1, _jets),
    (2.0, 5.0, 1.001, lambda x: f"tank pressure {x:.4g} bar (tested: 2 to 5 bar)"),
    (3.0, 34.0, 1.001, lambda x: f"bags of {x:.3g} L/(dm²·min) (tested: 3 to 34 L/(dm²·min))"),
    (40.0, 40.0, 1.1, lambda x: f"bags {x:.0f} times as long as wide (tested: 40)"),
    (273.15, 313.15, 1.001, lambda x: f"gas at {x - 273.15:.4g} °C (tested: room air)"),
)
#: Assumed: with more nozzle area than this share of its own, a blow pipe is close to choking.
_CHOKING = 0.8


def distance_from_stand(
    batch: Batch, ratios: dict[str, Array], wall_drag: Array, area_ratio: Array
) -> Array:
    """The largest factor by which a design leaves the measured ranges, which it is told of."""
    jets = np.column_stack(list(ratios.values()))
    furthest = np.abs(np.log(jets)).argmax(axis=1)
    permeability = binnig.TEST_PRESSURE / wall_drag / binnig.LITRE_PER_DM2_MIN
    values = (
        jets[np.arange(len(jets)), furthest],
        batch["tank_pressure"] / 1e5,
        permeability,
        batch["bag_length"] / batch["bag_diameter"],
        batch["gas_temperature"],
    )
    factors = [
        np.maximum(np.maximum(low / value, value / high), 1)
        for value, (low, high, _, _) in zip(values, _MEASURED, strict=True)
    ]
    far = [factor > measured[2] for factor, measured in zip(factors, _MEASURED, strict=True)]

    def differences(row: int) -> Finding:
        return Finding(
            "pulse.extrapolated",
            "The pulse pressure is extrapolated from one test stand (Steininger 2015). This design "
            "differs from the stand: {differences}. The calculation allows for that, but is less "
            "certain.",
            differences=[
                words(float(value[row]))
                for value, outside, (*_, words) in zip(values, far, _MEASURED, strict=True)
                if outside[row]
            ],
        )

    batch.extrapolated(np.any(far, axis=0), differences)
    batch.extrapolated(
        batch["valve_time"] < 0.0799,
        lambda row: (
            f"The valve time is {batch['valve_time'][row] * 1e3:.3g} ms, and no pulse shorter than "
            "80 ms was tested. A large valve may not open fully in that time."
        ),
    )
    batch.extrapolated(
        (permeability > 20.01) & ("friction_factor" not in batch),
        "For bags more open than 20 L/(dm²·min), the wall friction comes from a single test at 1 "
        "bar. Such bags may be harder to clean than calculated.",
    )
    batch.extrapolated(
        batch["venturi_throat"] > 0,
        "The test stand had no venturis. Their effect is calculated as that of a jet pump, with an "
        "assumed loss.",
    )
    batch.extrapolated(
        area_ratio > _CHOKING,
        lambda row: (
            f"The nozzles together have {area_ratio[row] * 100:.0f} % of the area of the valve or "
            "blow pipe, where vendors use 50 to 65 %. The air in the pipe comes close to the speed "
            "of sound, so the pulse in the first bags is very uncertain."
        ),
    )
    return np.asarray(np.max(factors, axis=0))
