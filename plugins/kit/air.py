"""Dry air as an ideal gas, for every plugin that blows, pulses or draws it."""

import numpy as np

from filtration_advisor.sdk import Array, Batch, Input
from filtration_advisor.sdk.findings import Finding, Name

from ..glossary import terms as shared

__all__ = [
    "ATMOSPHERE",
    "COMPRESSOR_EFFICIENCY",
    "NORMAL_TEMPERATURE",
    "ROOM_TEMPERATURE",
    "check_gas_pressure",
    "check_tank_pressure",
    "compression_work",
    "orifice_flow",
    "viscosity",
]

ATMOSPHERE = 101_325.0  # Pa, by definition
NORMAL_TEMPERATURE = 273.15  # K, DIN 1343
ROOM_TEMPERATURE = 293.15  # K, assumed for intakes and tanks
GAS_CONSTANT = 287.05  # J/(kg·K), US Standard Atmosphere 1976
HEAT_CAPACITY_RATIO = 1.4  # US Standard Atmosphere 1976
#: Assumed: what is left of a usual 7 bar compressor after its dryer, pipes and regulator, in Pa.
_USUAL_MAIN = 6e5
#: Assumed: that compressor's own pressure, in Pa. No cake is blown harder with usual plant air.
_USUAL_COMPRESSOR = 7e5

COMPRESSOR_EFFICIENCY = Input(
    shared.compressor_efficiency, 0.7, "assumed", "a packaged screw compressor with its motor"
)


def viscosity(temperature: Array | float) -> Array | float:
    """Dynamic viscosity of air, by Sutherland's law as in the US Standard Atmosphere 1976.

    Args:
        temperature: In K.

    Returns:
        The viscosity in Pa·s.

    Example:
        >>> print(f"{viscosity(288.15):.3e}")  # the standard's value at sea level
        1.789e-05
    """
    result: Array | float = 1.458e-6 * temperature**1.5 / (temperature + 110.4)
    return result


def compression_work(pressure_ratio: Array) -> Array:
    """Isentropic work to compress air from room temperature in one stage.

    Args:
        pressure_ratio: The absolute pressure at the outlet over that at the inlet.

    Returns:
        The work in J for one normal m³.

    Example:
        >>> round(compression_work(2.0) / 1e3)  # in kJ
        83
    """
    exponent = (HEAT_CAPACITY_RATIO - 1) / HEAT_CAPACITY_RATIO
    intake = ATMOSPHERE * ROOM_TEMPERATURE / NORMAL_TEMPERATURE
    return intake / exponent * (pressure_ratio**exponent - 1)


def orifice_flow(upstream: Array, downstream: Array) -> Array:
    """Isentropic flow of air through a nozzle.

    Args:
        upstream: The absolute pressure before the nozzle, in Pa.
        downstream: The absolute pressure behind it, in Pa.

    Returns:
        The mass flow, as a multiple of the same nozzle's choked flow from the atmosphere.

    Example:
        >>> float(orifice_flow(5 * ATMOSPHERE, ATMOSPHERE))  # choked, so it follows the pressure
        5.0
    """
    k = HEAT_CAPACITY_RATIO
    critical = (2 / (k + 1)) ** (k / (k - 1))

    def flux(ratio: Array | float) -> Array:
        return np.asarray(np.sqrt(np.maximum(ratio ** (2 / k) - ratio ** (1 + 1 / k), 0)))

    return (
        upstream / ATMOSPHERE * flux(np.maximum(downstream / upstream, critical)) / flux(critical)
    )


def check_gas_pressure(batch: Batch, pressure: Array, *names: str) -> None:
    """Warn where gas is applied to a cake at a higher pressure than usual plant air has.

    Args:
        batch: The machine's batch.
        pressure: The highest gauge pressure of the gas, in Pa.
        names: The inputs that set this pressure, and that the user can limit.

    Example:
        >>> def blow(batch):
        ...     check_gas_pressure(batch, batch["blow_pressure"], "blow_pressure")
    """
    batch.warn(
        pressure > _USUAL_COMPRESSOR + 1,
        lambda row: Finding(
            "gas.above_plant_air",
            "This design needs gas at {bar:.3g} bar, but usual plant air is assumed to have at "
            "most {usual:g} bar. It may need its own compressor, whose price is not counted.",
            "To keep a search away from such designs, put an upper limit on {names:and}.",
            bar=pressure[row] / 1e5,
            usual=_USUAL_COMPRESSOR / 1e5,
            names=[Name(name) for name in names],
        ),
    )


def check_tank_pressure(batch: Batch) -> None:
    """Refuse a `tank_pressure` above the `air_main_pressure` or, with none, warn of a high one.

    Args:
        batch: Of a model that declares both inputs.

    Example:
        >>> def pulse(batch):
        ...     check_tank_pressure(batch)
    """
    tank = batch["tank_pressure"] * (1 - 1e-9)
    if "air_main_pressure" in batch:
        cause = "{@tank_pressure} is above {@air_main_pressure}, so the tanks cannot be filled."
        too_high = Finding("tank.above_main", cause, "Lower {@tank_pressure}.")
        batch.refuse(tank > batch["air_main_pressure"], too_high)
        return
    batch.warn(
        tank > _USUAL_MAIN,
        Finding(
            "tank.above_usual_main",
            "The tank pressure is above the {usual:g} bar that a plant's compressed-air main is "
            "assumed to deliver.",
            "Check the main, and the rating of the tanks and valves. Give {@air_main_pressure} to "
            "keep the tank pressure within what your plant has.",
            usual=_USUAL_MAIN / 1e5,
        ),
    )
