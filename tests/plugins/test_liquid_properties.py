"""What holds for every liquid model, on seeded random designs."""

import numpy as np
import pytest
from pytest import approx

ROWS = 200
_random = np.random.default_rng(3)


def between(low, high):
    return np.exp(_random.uniform(np.log(low), np.log(high), ROWS))


CAKE = {
    "viscosity": between(3e-4, 2e-2),
    "liquid_density": between(800, 1300),
    "solid_density": between(1500, 5000),
    "specific_resistance": between(1e8, 1e13),
    "reference_pressure": 1e5,
    "compressibility": between(0.01, 1.5),
    "porosity": between(0.55, 0.8),
    "porosity_exponent": between(0.001, 0.06),
    "low_pressure_limit": between(700, 7000),
    "medium_resistance": between(1e8, 1e12),
}
PLAIN = {"low_pressure_limit": None, "porosity_exponent": None}
SLURRY = CAKE | {"solids_volume_fraction": between(0.001, 0.12)}
AREA = {"filter_area": between(0.5, 50)}
FEED = AREA | {"filtration_pressure": between(2e4, 1.5e6), "filtration_time": between(5, 2e4)}
DRYING = {
    "squeeze_pressure": between(1e5, 16e5),
    "squeeze_time": between(1, 2000),
    "blow_pressure": between(3e4, 1e6),
    "blow_time": between(1, 2000),
    "creep_share": between(0.01, 0.5),
    "creep_rate": between(1e-4, 0.1),
}
PUMP = {"pump_flow": [0, 0.005, 0.01, 0.02], "pump_pressure": [6e5, 5.8e5, 5e5, 0]}
STEPS = {"step_pressures": [5e4, 2e5], "step_durations": [30, 200]}
STAHL = {
    "use": {"kinetics": "stahl"},
    "piston_share": between(0.05, 0.8),
    "kinetic_factor": between(0.1, 10),
    "kinetic_exponent": between(0.2, 2),
    "mean_capillary_pressure": between(1e4, 3e5),
    "pore_size_index": between(0.1, 0.8),
}
PRESS = SLURRY | FEED | DRYING | {"chamber_depth": between(0.015, 0.05), "wash_ratio": 2}
PRESQUEEZE = {"presqueeze_pressure": FEED["filtration_pressure"][::-1], "presqueeze_time": 200}
FORMED = CAKE | AREA | DRYING | {"cake_thickness": between(0.002, 0.05)}
ROTARY = SLURRY | AREA
ROTARY |= {
    "filtration_pressure": between(2e4, 4e5),
    "cycle_time": between(10, 600),
    "formation_fraction": between(0.1, 0.4),
    "washing_fraction": 0.1,
    "drying_fraction": between(0.05, 0.4),
}
BASKET = SLURRY | {
    "basket_diameter": between(0.6, 1.8),
    "basket_height": 0.5,
    "pool_depth": between(0.05, 0.2),
    "target_thickness": between(0.002, 0.2),
    "rotational_speed": between(20, 120),
    "spin_time": between(1, 1000),
    "wash_ratio": 1,
}
CASES = {
    "pressure": ("cake_filtration", SLURRY | FEED),
    "plain law": ("cake_filtration", SLURRY | FEED | PLAIN),
    "rate": ("cake_filtration", SLURRY | FEED | {"filtrate_rate": between(1e-4, 0.02)}),
    "pump in steps": ("cake_filtration", SLURRY | FEED | PUMP | STEPS),
    "wakeman": ("deliquoring", FORMED),
    "stahl": ("deliquoring", FORMED | STAHL),
    "press": ("filter_press", PRESS),
    "press with a pump": ("filter_press", PRESS | PUMP | PLAIN | STAHL),
    "press with a presqueeze": ("filter_press", PRESS | PRESQUEEZE),
    "press with a plan": ("filter_press", PRESS | {"batch_filtrate": between(0.1, 100)}),
    "rotary": ("rotary_filter", ROTARY),
    "centrifuge": ("centrifuge", BASKET),
    "centrifuge by stahl": ("centrifuge", BASKET | STAHL),
}


@pytest.fixture
def run(rate):
    def evaluate(case, rows=slice(None), **changes):
        model, inputs = CASES[case]
        picked = {k: v[rows] if isinstance(v, np.ndarray) else v for k, v in inputs.items()}
        return rate(model, {}, **(picked | changes))

    return evaluate


@pytest.mark.parametrize("case", CASES)
def test_a_batch_equals_its_rows(run, case):
    together = run(case)
    for row in range(0, ROWS, 25):
        for name, alone in run(case, slice(row, row + 1)).outputs.items():
            assert alone[0] == approx(together[name][row], rel=1e-9, abs=1e-15), name


@pytest.mark.parametrize("case", CASES)
def test_solids_and_liquid_balance(run, case):
    inputs = CASES[case][1]
    washes = "wash_ratio" in inputs or "washing_fraction" in inputs
    out = run(case, wash_density=inputs["liquid_density"] if washes else None).outputs
    solids = out["solids_per_cycle"] / inputs["solid_density"]
    moisture = out.get("drained_moisture", out["residual_moisture"])
    kept = out["solids_per_cycle"] * moisture / (1 - moisture) / inputs["liquid_density"]
    gone = [out.get(name, 0) for name in ("filtrate_volume", "squeeze_filtrate", "blow_filtrate")]
    if "slurry_volume" in out:
        fed = out["slurry_volume"]
        assert solids == approx(fed * inputs["solids_volume_fraction"], rel=1e-9)
    else:
        fed = inputs["filter_area"] * inputs["cake_thickness"]
        assert solids == approx(fed * (1 - inputs["porosity"]), rel=1e-9)
    assert solids + kept + sum(gone) == approx(fed, rel=1e-9)
    if "chamber_fill" in out:
        assert (out["chamber_fill"] <= 1).all()


@pytest.mark.parametrize(
    ("case", "time", "without"),
    [
        ("pressure", "filtration_time", ()),
        ("pump in steps", "filtration_time", ()),
        ("wakeman", "squeeze_time", ("blow_time", "blow_pressure")),
        ("press", "squeeze_time", ("blow_time", "blow_pressure")),
        ("wakeman", "blow_time", ()),
        ("stahl", "blow_time", ()),
        ("press", "blow_time", ()),
        ("rotary", "drying_fraction", ()),
        ("centrifuge", "spin_time", ()),
        ("centrifuge by stahl", "spin_time", ()),
    ],
)
def test_moisture_never_rises_with_time(run, case, time, without):
    values = np.geomspace(1e-5, 0.5, 20) * (1 if time == "drying_fraction" else 2e4)
    outs = [run(case, **dict.fromkeys(without), **{time: value}) for value in values]
    moisture = np.array([out["residual_moisture"] for out in outs])
    assert (np.diff(moisture, axis=0) <= 1e-6).all()
    assert (moisture[-1] < moisture[0]).any()


@pytest.mark.parametrize("case", ["pressure", "plain law", "rate", "pump in steps"])
def test_filtrate_grows_with_time_and_a_target_takes_that_time(run, case):
    time = FEED["filtration_time"]
    volume = run(case)["filtrate_volume"]
    assert (run(case, filtration_time=1.01 * time)["filtrate_volume"] > volume).all()
    aimed = run(case, filtration_time=None, target_filtrate=volume)
    assert aimed["formation_time"] == approx(time, rel=1e-9)


SQUEEZED = {"blow_time": None, "blow_pressure": None}
BARE = SQUEEZED | dict.fromkeys(("squeeze_time", "squeeze_pressure", "wash_ratio"))


@pytest.mark.parametrize("law", [{}, PLAIN | {"compressibility": CAKE["compressibility"] / 1.6}])
@pytest.mark.parametrize(
    ("setting", "others"),
    [
        ("filtration_time", BARE),
        ("filtration_pressure", BARE),
        ("filtration_time", BARE | PUMP | STEPS),
        ("filtration_pressure", BARE | PUMP | STEPS),
        ("squeeze_time", SQUEEZED),
        ("squeeze_pressure", SQUEEZED),
        ("presqueeze_time", BARE | PRESQUEEZE),
        ("presqueeze_pressure", BARE | PRESQUEEZE),
    ],
)
def test_more_time_or_pressure_never_leaves_a_press_cake_wetter(run, setting, others, law):
    """Of a cycle's last step. More feed before a fixed squeeze may: its cake is thicker."""
    usual, factors = (PRESS | others)[setting], [0.1, 0.3, 0.9, 1, 1.01, 1.5, 2]
    outs = [run("press", **(others | law | {setting: usual * factor})) for factor in factors]
    liquid = np.array([out["liquid_loading"] for out in outs])
    assert (liquid[1:] <= liquid[:-1] * (1 + 2e-4)).all()
    assert (liquid[-1] < 0.99 * liquid[0]).mean() > 0.2


@pytest.mark.parametrize("path", ["simple", "through"])
@pytest.mark.parametrize("before", [{}, PRESQUEEZE], ids=["wash first", "presqueeze first"])
@pytest.mark.parametrize("after", [BARE, SQUEEZED, {}], ids=["open", "squeeze", "blow"])
def test_no_order_of_steps_removes_solute_that_no_liquid_carried(run, path, before, after):
    wash = {"wash_path": path, "solute_concentration": 1, "stagnant_share": CAKE["porosity"] / 3}

    wash |= {"stagnant_transfer": DRYING["creep_rate"] * 10, "wash_peclet": 30}

    def held(**changes):
        """Solute, as m³ of the slurry's liquid, and liquid in all that falls out of the press."""
        out = run("press", **(wash | before | changes))
        in_core = out["slurry_left"] * SLURRY["solids_volume_fraction"]
        solids = out["solids_per_cycle"] / CAKE["solid_density"] + in_core
        solute = out["cake_impurity"] * solids * CAKE["solid_density"]
        return solute, solids * out["liquid_loading"], out.outputs.get("wash_liquor", 0)

    unwashed, liquid, _ = held(**(after | {"wash_ratio": 0}))
    assert unwashed == approx(liquid)
    start, previous = held(**BARE)[1], unwashed
    for ratio in (0.1, 1, 1.5, 2, 3):
        rinsed, _, liquor = held(**(BARE | {"wash_ratio": ratio}))
        assert (start - rinsed <= liquor * (1 + 1e-6)).all()
        solute, liquid, _ = held(**(after | {"wash_ratio": ratio}))
        assert (rinsed - solute <= (start - liquid) * rinsed / start + 1e-9 * start).all()
        assert (solute <= previous * (1 + 1e-6)).all()
        previous = solute
