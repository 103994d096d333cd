"""The closed-form steady cycle, against a plain simulation of every pulse on every patch."""

import numpy as np
import pytest

from filtration_advisor import load_model
from filtration_advisor.plugins.bag_filter.cycle import moment, settle
from filtration_advisor.plugins.kit import air

PLANT = {
    "gas_flow": 4.0,
    "bag_rows": 4,
    "compartments": 2,
    "bag_length": 8.0,
    "gas_temperature": 413.15,
    "dust_concentration": 0.015,
    "dust_resistance": 1e5,
    "residual_drag": 1e4,
    "loose_drag_share": 0.3,
    "clinging_odds": 0.2,
    "housing_pressure_drop": 600.0,
}


def simulate(rated, detachment, *, interval=None, trigger=None, cycles=60, ages=80):
    """March the cake on each row, zone and patch from clean cloth, and report the last cycle.

    Only the pulse's pressures and strength, and the redeposited share, come from the design.
    """
    rows, steps = PLANT["bag_rows"], 12
    pulses = np.array(
        [
            rated[f"peak_pressures_{end}"][0][2 * zone : 2 * zone + 3].min()
            for end in ("first", "last")
            for zone in range(4)
        ]
    )
    velocity, dust = rated["filtration_velocity"][0], PLANT["dust_concentration"]
    hot = air.viscosity(PLANT["gas_temperature"]) / air.viscosity(293.15)
    area, load = np.zeros((2, rows, 8, ages))
    area[..., 0] = 1 / (8 * rows)
    detach, strength = load_model(detachment), rated["pulse_strength"][0]
    cloth = PLANT["residual_drag"] * (0.7 + 0.3 / strength)
    staying_off = (1 - rated["redeposited_share"][0]) * strength / (strength + 0.2)

    def flow(load):
        conductance = 1 / (hot * (cloth + PLANT["dust_resistance"] * load))
        drop = velocity / (area * conductance).sum()
        return drop, dust * drop * conductance

    pause = (interval or 100.0) / rows
    for _ in range(cycles):
        elapsed = integral = hopper = 0.0
        for row in range(rows):
            start = flow(load)[0]
            for _ in range(steps):
                middle, settling = flow(load + flow(load)[1] * pause / steps / 2)
                load += settling * pause / steps
                integral += middle * pause / steps
            elapsed, peak = elapsed + pause, flow(load)[0]
            if trigger:  # steer the pause until it ends at the trigger
                pause *= np.clip(1 + 0.3 * (trigger - 600 - peak) / (peak - start), 0.7, 1.3)
            spot = {"pulse_pressure": pulses, "back_pressure": peak}
            if "cake_load" in detach.inputs:
                spot["cake_load"] = (area[row] * load[row]).sum(axis=1) * 8 * rows
            off = detach.evaluate(spot)["removed_share"] * staying_off
            shed = area[row] * off[:, None]
            hopper += (shed * load[row]).sum()
            area[row] -= shed
            area[row, :, -2] += area[row, :, -1]
            area[row], load[row] = np.roll(area[row], 1, axis=1), np.roll(load[row], 1, axis=1)
            area[row, :, 0], load[row, :, 0] = shed.sum(axis=1), 0
    return {
        "pressure_drop": 600 + integral / elapsed,
        "peak_pressure_drop": 600 + peak,
        "pressure_drop_swing": peak - flow(load)[0],
        "cleaning_interval": elapsed,
        "hopper_over_inflow": hopper / (dust * velocity * elapsed),
    }


@pytest.mark.parametrize(
    ("detachment", "tank_pressure"),
    [
        ("cake_detachment", 5e5),
        ("cake_detachment", 3.9e5),
        ("ferer_smith", 4.2e5),
        ("allen", 3e5),
    ],
)
def test_the_timed_cycle_matches_the_simulation(detachment, tank_pressure):
    model = load_model("bag_filter", use={"detachment": detachment})
    rated = model.evaluate(PLANT, tank_pressure=tank_pressure, cleaning_interval=600)
    simulated = simulate(rated, detachment, interval=600)
    assert rated["stability_margin"][0] > 0
    assert simulated["hopper_over_inflow"] == pytest.approx(1, abs=0.005)
    for name in ("pressure_drop", "peak_pressure_drop", "pressure_drop_swing"):
        assert rated[name][0] == pytest.approx(simulated[name], rel=0.003), name


def test_cleaning_on_demand_matches_the_simulation():
    rated = load_model("bag_filter").evaluate(PLANT, tank_pressure=4e5, trigger_pressure_drop=1300)
    simulated = simulate(rated, "cake_detachment", trigger=1300)
    for name in ("pressure_drop", "peak_pressure_drop", "cleaning_interval"):
        assert rated[name][0] == pytest.approx(simulated[name], rel=0.005), name


def test_the_filter_runs_away_where_the_simulation_does():
    model, pressures = load_model("bag_filter"), np.linspace(1e5, 4e5, 301)
    margins = model.evaluate(PLANT, tank_pressure=pressures)["stability_margin"]
    edge = pressures[margins < 0].max()
    assert (margins[pressures <= edge] < 0).all()
    assert np.abs(margins[pressures == edge]) < 0.02
    for share, runs_away in ((0.95, True), (1.05, False)):
        rated = model.evaluate(PLANT, tank_pressure=edge * share)
        early, late = (
            simulate(rated, "cake_detachment", interval=600, cycles=cycles, ages=200)
            for cycles in (60, 120)
        )
        assert (late["pressure_drop"] > 1.1 * early["pressure_drop"]) == runs_away
        assert any("runs away" in text for text in rated.warnings(0)) == runs_away


def test_one_fully_cleaned_row_grows_its_drag_in_a_line():
    shares, growth, one = np.ones((4, 1)), np.array([1e-3, 0.1, 3, 100]), np.ones(4)
    after, before = (settle(shares, growth, moment(one, phase)) for phase in (0.0, 1.0))
    np.testing.assert_allclose(after.drag, 1, rtol=1e-3)
    np.testing.assert_allclose(before.drag, 1 + growth, rtol=3e-3)
    np.testing.assert_allclose(before.gain / (2 * growth), 1 + growth / 2, rtol=3e-3)


def test_the_integrals_equal_the_sums_that_they_stand_for():
    random = np.random.default_rng(1)
    shares, gain = 10 ** random.uniform(-2, 0, (40, 3)), 10 ** random.uniform(-1.5, 2.5, 40)
    age = np.arange(3000)
    areas = shares[..., None] * (1 - shares[..., None]) ** age
    squared = 1 + gain[:, None, None] * age
    cakes = (areas * (np.sqrt(squared + gain[:, None, None]) - 1)).sum(axis=2)
    rows = [areas / np.sqrt(squared + gain[:, None, None] * turn / 5) for turn in range(1, 6)]
    peak = 1 / np.mean(rows, axis=(0, 2)).sum(axis=1)
    before_pulse = moment(np.full(40, 5.0), 1.0)
    timed = settle(shares, (cakes * shares).mean(axis=1), before_pulse)
    np.testing.assert_allclose(timed.cakes, cakes, rtol=2e-3)
    np.testing.assert_allclose(timed.gain, gain, rtol=2e-3)
    np.testing.assert_allclose(settle(shares, 0 * gain, before_pulse, peak).gain, gain, rtol=0.02)
