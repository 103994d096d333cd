"""Warnings about designs that ask more of a plant than it usually has, or that waste its air."""

import numpy as np
import pytest
from pytest import approx

PRESS = {"filter_area": 100, "filtration_pressure": 2e5, "chamber_depth": 0.03}
PRESSURES = [7e5, 12e5]


def warned(out, code):
    """The fields of this warning in each design, or None."""
    rows = (out.findings(row, "warning") for row in range(len(out.ok)))
    return [next((each.fields for each in row if each.code == code), None) for row in rows]


@pytest.mark.parametrize(
    ("machine", "inputs"),
    [
        ("filter_press", PRESS | {"blow_time": 60, "blow_pressure": PRESSURES}),
        ("filter_press", PRESS | {"blow_time": [0, 60], "blow_pressure": 12e5}),
        ("nutsche", {"filter_area": 2, "batch_solids": 100, "filtration_pressure": PRESSURES}),
        (
            "rotary_filter",
            {"filter_area": 10, "pressure_source": "pressure", "filtration_pressure": PRESSURES},
        ),
    ],
)
def test_gas_above_plant_air_is_named(rate, slurry, machine, inputs):
    usual, high = warned(rate(machine, slurry | inputs), "gas.above_plant_air")
    assert usual is None
    assert high["bar"] == 12


def test_a_given_press_names_its_air_flow_and_receiver(rate, slurry):
    tight = {"blow_pressure": 6e5, "blow_time": 600, "entry_pressure": 20e5, "channel_volume": 0}
    out = rate("filter_press", slurry | PRESS | tight, filter_area=[100, 1200], changeover_time=600)
    # Only the leaks take air, 10 Nm³/(m²·h). The receiver stores 3/4 of it, over 2 bar.
    small, large = warned(out, "press.large_air_flow")
    assert (small, large["flow"]) == (None, approx(12_000))
    small, large = warned(out, "press.large_receiver")
    volume = 2000 * 0.75 * 1.01325 / 2 * 293.15 / 273.15
    assert (small, large["volume"]) == (None, approx(volume))


def test_a_squeeze_pump_is_named_if_it_is_huge_or_a_short_squeeze_needs_it(rate, slurry):
    # The membranes filter 0.75 m³ of slurry per 100 m², of which a twenty-first stays.
    half = {"filtration_time": 318.75, "squeeze_pressure": 10e5, "inflation_time": 60}
    given = slurry | PRESS | half | {"filter_area": [100, 100, 200]}
    given |= {"squeeze_time": [200, 900, 900]}
    short, long, huge = warned(rate("filter_press", given), "press.large_squeeze_pump")
    assert (short["flow"], long, huge["flow"]) == (approx(90 / 1.05), None, approx(180 / 1.05))
    own = rate("filter_press", given, inflation_flow=0.1)
    assert not any(warned(own, "press.large_squeeze_pump"))


def test_a_blow_that_hardly_dries_says_so(rate, slurry):
    blow = {"entry_pressure": 4e5, "remanent_saturation": 0.2, "blow_time": 1e9}
    out = rate("filter_press", slurry | PRESS | blow, blow_pressure=np.array([3, 4.01, 6]) * 1e5)
    below, barely, above = warned(out, "blow.removes_little")
    assert (below, above) == (None, None)
    assert barely["share"] == approx(80 * (1 - (4 / 4.01) ** 5), rel=0.01)
