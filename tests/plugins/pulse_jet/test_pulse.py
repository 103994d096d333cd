"""The whole pulse: the thesis's verdicts, similarity, and the force that opposes each setting."""

import numpy as np
import pytest

from filtration_advisor import load_model

TEN = 10 / 600


@pytest.fixture(scope="module")
def pulse():
    return load_model("pulse_jet").evaluate


def rises(values):
    return (np.diff(values) > 0).all()


@pytest.mark.parametrize(
    ("length", "permeability", "bar", "first_cleans", "last_cleans"),
    [
        (8, 10, 4.5, True, True),
        (8, 10, 4.0, False, True),
        (10, 10, 5, False, True),
        (12, 10, 5, False, False),
    ],
)
def test_the_verdicts_of_the_thesis(pulse, length, permeability, bar, first_cleans, last_cleans):
    rated = pulse(bag_length=length, air_permeability=permeability / 600, tank_pressure=bar * 1e5)
    assert (rated["weakest_pressure_first"][0] >= 1100) == first_cleans
    assert (rated["weakest_pressure_last"][0] >= 1100) == last_cleans


def test_short_valve_times_lose_pressure_and_more_so_on_open_cloth(pulse):
    times = [0.04, 0.06, 0.08, 0.18]
    tight, loose = (
        pulse(bag_length=8, air_permeability=open_, tank_pressure=5e5, valve_time=times)
        for open_ in (TEN, 2 * TEN)
    )
    losses = [1 - r["weakest_pressure"][:3] / r["weakest_pressure"][3] for r in (tight, loose)]
    assert losses[0][0] > losses[0][1] > 0.1 > losses[0][2] > 0.01
    assert (losses[1] > losses[0]).all()
    assert rises(tight["air_per_pulse"])


def test_scaling_everything_by_binnigs_rule_changes_no_pressure(pulse):
    scale = np.array([1, 0.6, 1.25, 1.5])
    sizes = {"bag_length": 8, "bag_diameter": 0.15, "nozzle_diameter": 0.015, "valve_size": 0.07}
    sizes |= {
        "nozzle_distance": 0.16,
        "bag_gap": 0.07,
        "valve_time": 0.1,
        "valve_opening_lag": 0.015,
    }
    rated = pulse({name: size * scale for name, size in sizes.items()}, tank_volume=2 * scale**3)
    for name in ("inlet_pressure_first", "inlet_pressure_last"):
        np.testing.assert_allclose(rated[name], rated[name][0], rtol=1e-9)
    np.testing.assert_allclose(rated["weakest_pressure"], rated["weakest_pressure"][0], rtol=0.005)


def test_equal_nozzles_remove_only_the_nozzles_share_of_the_spread(pulse):
    graded = pulse()["row_evenness"][0]
    same_area = np.sqrt((7 * 0.013**2 + 9 * 0.015**2) / 16)
    equal = pulse(nozzle_diameter=same_area)
    assert equal["row_evenness"][0] == pytest.approx(graded / (13 / 15) ** 2, rel=0.01)
    assert equal["weakest_pressure_first"] < equal["weakest_pressure_last"]


def test_a_large_nozzle_starves_the_pipe_and_wastes_air(pulse):
    rated = pulse(nozzle_diameter=np.arange(8, 36, 2) / 1e3)
    assert rises(-rated["blow_pipe_pressure"][:9])  # beyond that, the pipe itself chokes
    assert rises(rated["air_per_pulse"][:9])
    weakest = rated["weakest_pressure"]
    assert weakest.max() > 1.5 * weakest[0] and rises(-weakest[4:])


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("bag_length", [4, 6, 8, 10, 12]),
        ("bags_per_row", [8, 16, 24, 32]),
        ("air_permeability", [3 / 600, TEN, 2 * TEN]),
        ("tank_volume", [1, 0.3, 0.1]),
        ("valve_size", [0.0762, 0.0635, 0.0508]),
        ("nozzle_distance", [0.35, 0.6, 1.0]),
        ("tank_pressure", [7e5, 5e5, 2e5, 1e5, 2e4]),
    ],
)
def test_what_weakens_the_pulse(pulse, name, values):
    assert rises(-pulse({name: values})["weakest_pressure"])


def test_a_wide_bag_dilutes_the_jet_and_a_narrow_one_throttles_it(pulse):
    diameters = np.array([0.07, 0.1, 0.15, 0.2, 0.3])
    rated = pulse(bag_diameter=diameters, bag_gap=0.35 - diameters, bag_length=10)
    force = rated["inlet_pressure_last"] * diameters**2
    np.testing.assert_allclose(force, force[2], rtol=0.003)
    assert 0 < rated["weakest_pressure"].argmax() < 4


def test_an_almost_empty_tank_gives_almost_no_pulse(pulse):
    assert pulse(tank_pressure=1e3)["inlet_pressure_last"][0] < 20


def test_a_high_pressure_behind_a_tiny_nozzle_buys_no_low_friction(pulse):
    nozzles = np.linspace(0.006, 0.014, 33)
    high = pulse(tank_pressure=5e5, nozzle_diameter=nozzles, bag_length=10)
    low = pulse(tank_pressure=2e5, nozzle_diameter=0.014, bag_length=10)
    alike = np.interp(
        low["inlet_pressure_last"], high["inlet_pressure_last"], high["weakest_pressure_last"]
    )
    assert alike == pytest.approx(low["weakest_pressure_last"], rel=0.08)


def test_hot_gas_acts_as_a_tighter_cloth_and_a_lighter_gas(pulse):
    rated = pulse(gas_temperature=[293.15, 450], bag_length=10)
    assert rises(rated["weakest_pressure"] / rated["inlet_pressure_first"])


def test_each_design_says_how_far_it_lies_from_the_stand(pulse):
    rated = pulse(bag_diameter=[0.15, 0.3], bag_length=[6, 12], air_permeability=TEN)
    assert rated["distance_from_stand"] == pytest.approx([1, 4], rel=0.02)  # and a longer pipe
    assert rated.warnings(0) == []
    assert ["air jets up to 75 % weaker" in text for text in rated.warnings(1)] == [True]


def test_the_constants_of_a_users_own_stand_replace_the_published_ones(pulse):
    ours, theirs = pulse(), pulse(binnig_d_first=2 * 0.00084, friction_factor=1.2)
    assert theirs["inlet_pressure_first"] == pytest.approx(2 * ours["inlet_pressure_first"])
    assert theirs["inlet_pressure_last"] == ours["inlet_pressure_last"]
    assert theirs["weakest_pressure_last"] < ours["weakest_pressure_last"]


def test_the_friction_of_very_open_cloth_is_flagged(pulse):
    rated = pulse(air_permeability=[2 * TEN, 3 * TEN])
    assert rated.warnings(0) == []
    assert "friction" in rated.warnings(1)[0]
    assert pulse(air_permeability=3 * TEN, friction_factor=0.3).warnings(0) == []


def test_a_nozzle_as_wide_as_the_bag_is_refused(pulse):
    assert "as wide as the bag" in pulse(nozzle_diameter=0.15).reason(0)
