"""The Nutsche against Ruth's and Darcy's laws, balances, and the steps run alone."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import filtration_advisor

AREA, PRESSURE, CLOTH = 2.0, 2e5, 5e10
#: 100 kg of the `slurry` make this cake, in m, with this resistance, in 1/m, and pores, in m³.
THICKNESS, CAKE, PORES = 0.05, 5e12, 0.06
PLUG = {"wash_peclet": 1e6}


@pytest.fixture
def batch(slurry):
    return slurry | {"filter_area": AREA, "batch_solids": 100, "filtration_pressure": PRESSURE}


def codes(result, kind):
    return [finding.code for finding in result.findings(0, kind)]


def test_a_batch_filters_by_ruths_law(rate, batch):
    out = rate("nutsche", batch, changeover_time=600, fill_time=60)
    time = 1e-3 * (2 / AREA) * (CAKE / 2 + CLOTH) / PRESSURE
    assert out["filtrate_volume"] == approx(2)
    assert out["cake_thickness"] == approx(THICKNESS)
    assert out["batch_time"] == approx(time + 660)
    assert out["gas_per_batch"] == approx(2 * 301325 / 101325 * 273.15 / 293.15)


def test_a_compressible_cake_holds_all_of_the_batch(rate, batch):
    soft = {"compressibility": 0.6, "porosity_exponent": 0.12, "medium_resistance": 2e12}
    out = rate("nutsche", batch | soft, batch_solids=[1, 100, 900])
    assert out["solids_per_cycle"] == approx([1, 100, 900], rel=1e-3)


@pytest.mark.parametrize("ratio", [0.4, 3])
def test_a_thinner_liquor_speeds_up_as_it_displaces_the_mother_liquor(rate, batch, ratio):
    def drag(passed):
        front = min(passed, 1)
        return CAKE * (1e-3 - 0.7e-3 * front) + CLOTH * (1e-3 if passed < 1 else 0.3e-3)

    out = rate("nutsche", batch, wash_liquor_volume=ratio * PORES, wash_viscosity=0.3e-3)
    assert out["washing_time"] == approx(
        quad(drag, 0, ratio, points=[1])[0] * PORES / AREA / PRESSURE
    )
    assert "wash.fingering" in codes(out, "extrapolated")


def test_each_reslurry_dilutes_and_forms_a_new_cake(rate, batch):
    wash = {"wash_method": "reslurry", "wash_ratio": 2, "wash_viscosity": 4e-3, "wash_repeats": 3}
    out = rate("nutsche", batch | wash, reslurry_time=100)
    viscosities = [4e-3 - 3e-3 / 3**done for done in (1, 2, 3)]
    filtering = sum(viscosities) * 2 * PORES / AREA * (CAKE / 2 + CLOTH) / PRESSURE
    assert out["solute_left"] == approx(1 / 27)
    assert out["wash_liquor"] == approx(6 * PORES)
    assert out["washing_time"] == approx(filtering + 300)


def test_splitting_a_displacement_wash_changes_nothing(rate, batch):
    batch |= {"stagnant_share": 0.2, "stagnant_time": 900, "blow_time": 600}
    whole = rate("nutsche", batch, wash_ratio=3)
    split = rate("nutsche", batch, wash_ratio=0.5, second_wash_ratio=1.5, third_wash_ratio=1)
    for name in ("solute_left", "washing_time", "wash_liquor"):
        assert split[name] == approx(whole[name], rel=1e-5)
    assert split["wash_volumes"][0] == approx(np.array([0.5, 1.5, 1]) * PORES)


def test_each_wash_leaves_its_own_liquor_and_impurity(rate, batch):
    washes = {"wash_ratio": 2, "wash_solute": 4, "second_wash_ratio": 0.25}
    out = rate("nutsche", batch | washes | PLUG, second_wash_density=600, solute_concentration=40)
    assert out["mother_liquor_left"] == approx(0, abs=1e-6)
    assert out["cake_impurity"] == approx(0.75 * PORES * 4 / 100, rel=1e-3)
    assert out["cake_weight"] == approx(100 + PORES * (750 + 150), rel=1e-4)


def test_a_reslurry_mixes_what_a_displacement_left(rate, batch):
    out = rate(
        "nutsche", batch | PLUG, wash_ratio=0.5, second_wash_ratio=4, second_wash_method="reslurry"
    )
    assert out["solute_left"] == approx(0.1, rel=1e-3)


def test_the_cake_is_blown_with_its_last_liquor(rate, batch):
    blow = {"blow_pressure": 3e5, "blow_time": 300}
    solvent = {"viscosity": 0.4e-3, "liquid_density": 680, "surface_tension": 0.02}
    liquor = {"wash_viscosity": 0.4e-3, "wash_density": 680, "wash_surface_tension": 0.02}
    swapped = rate("nutsche", batch | blow | liquor | PLUG, wash_ratio=3)
    cake = {
        name: batch[name]
        for name in batch
        if name not in ("batch_solids", "filtration_pressure", "solids_per_filtrate")
    }
    alone = rate("deliquoring", cake | blow | solvent, cake_thickness=THICKNESS)
    assert swapped["residual_moisture"] == approx(alone["residual_moisture"], rel=1e-4)
    assert swapped["saturation"] < rate("nutsche", batch | blow)["saturation"] - 0.1


def test_the_vessel_and_the_vacuum_set_limits(rate, batch):
    out = rate("nutsche", batch, vessel_rating=3e5, blow_pressure=4e5, blow_time=[0, 60])
    assert out["vessel_margin"] == approx([1e5, -1e5])
    assert out["clearance_margin"] == approx(0.45)
    vacuum = {"pressure_source": "vacuum", "filtration_pressure": 0.8e5}
    assert rate("nutsche", batch | vacuum, vapour_pressure=[0, 24_000])["vacuum_margin"] == approx(
        [5000, 101_325 - 24_000 - 80_000]
    )


def test_a_duty_gets_the_smallest_usual_vessel_that_meets_it(rate, batch):
    # Ruth's law: a batch takes 17,000 s on 2 m², 9300 s on 3 m² and 6900 s on 4 m².
    out = rate("nutsche", batch, filter_area=None, solids_duty=100 / np.array([10_000, 8000, 2000]))
    assert out["filter_area"][:2] == approx([3, 4])
    assert out["machines_needed"] == approx([1, 1, 2])
    shallow = rate("nutsche", batch, filter_area=None, solids_duty=1e-5, thickest_cake=0.11)
    assert shallow["filter_area"] == 1


def test_a_wash_without_an_amount_is_refused(attempt, batch):
    refused = attempt("nutsche", batch, second_wash_viscosity=1e-3)
    assert codes(refused, "refused") == ["wash.no_amount"]


def test_the_uncertainty_is_in_the_time_and_not_in_the_batch():
    result = filtration_advisor.evaluate("nutsche")
    low, high = (result.to_dict()["risk"]["ranges"]["batch_time"][end] for end in (0, 1))
    assert low < 0.85 * result.outputs["batch_time"] < high / 1.3
    drawn = {picture.title: picture for picture in result._design.pictures}
    assert drawn["Cake moisture over the cycle"].series[-1].y[-1] == approx(
        result.outputs["residual_moisture"]
    )
    assert (np.diff(drawn["Purity against wash liquor"].series[0].y) < 0).all()


def test_a_solvent_that_is_taken_for_water_is_warned_of(rate, batch):
    solvent = batch | {"liquid_density": 786, "blow_time": 6000, "pressure_source": "vacuum"}
    solvent |= {"filtration_pressure": 0.6e5}
    assert {"liquid.not_water", "liquid.boiling_unknown"} <= {
        *codes(rate("nutsche", solvent), "warning")
    }
    assert not codes(rate("nutsche", solvent, surface_tension=0.02, vapour_pressure=6e3), "warning")
