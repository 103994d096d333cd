"""What a washed cake weighs in every machine, against a mass balance by hand."""

import numpy as np
import pytest
from pytest import approx

BRINE = {"liquid_density": 1350, "solute_concentration": 370}
PLUG = {"wash_peclet": 1e6}
VACUUM = {"filtration_pressure": 0.5e5}
BASKET = {"basket_diameter": 1, "basket_height": 0.5, "pool_depth": 0.1, "rotational_speed": 100}
MACHINES = {
    "filter_press": {"filter_area": 100, "filtration_pressure": 2e5, "chamber_depth": 0.03},
    "belt_filter": VACUUM
    | {"belt_width": 1, "belt_length": 10, "belt_speed": 1e-3, "target_thickness": 0.01},
    "centrifuge": BASKET | {"target_thickness": 0.02},
    "nutsche": {"filter_area": 2, "batch_solids": 100, "filtration_pressure": 2e5},
}


def warned(out, code, row=0):
    return [finding for finding in out.findings(row, "warning") if finding.code == code]


@pytest.mark.parametrize("machine", MACHINES)
@pytest.mark.parametrize(
    ("mother", "given", "liquor"),
    [(1350, None, 1000), (1350, 1200, 1200), (790, None, 790), (790, 1000, 1000)],
)
def test_wash_liquor_takes_the_place_of_mother_liquor(rate, slurry, machine, mother, given, liquor):
    liquids = {"liquid_density": mother, "wash_density": given}
    out = rate(machine, slurry | MACHINES[machine] | PLUG | liquids, wash_ratio=[0, 0.4, 3])
    # One m³ of the full cake has 1000 kg of solids, and 0.6 m³ of pores that the liquor fills.
    liquid = 0.6 * np.array([mother, 0.6 * mother + 0.4 * liquor, liquor])
    assert out["residual_moisture"] == approx(liquid / (1000 + liquid))
    assert out["dry_substance"] == approx(1000 / (1000 + liquid))
    assert out["cake_weight"] == approx(out["solids_per_cycle"] * (1 + liquid / 1000))
    if machine == "filter_press":
        assert out["drained_moisture"] == approx(liquid / (1000 + liquid))
    told = [len(warned(out, "wash.density_assumed", row)) for row in range(3)]
    assert told == ([0, 0, 0] if given else [0, 1, 1])


def test_a_drum_is_weighed_with_the_liquor_that_it_took(rate, slurry):
    drum = VACUUM | {"filter_area": 10, "formation_fraction": 0.3, "washing_fraction": 0.005}
    out = rate("rotary_filter", slurry | BRINE | PLUG | drum)
    pores, liquor = 0.6 * out["solids_per_cycle"] / 1000, out["wash_liquor"]
    assert 0.1 < liquor / pores < 0.9
    liquid = 1000 * liquor + 1350 * (pores - liquor)
    assert out["cake_weight"] == approx(out["solids_per_cycle"] + liquid)


@pytest.mark.parametrize("machine", ["filter_press", "nutsche"])
def test_a_blow_leaves_the_stagnant_mother_liquor(rate, slurry, machine):
    wash = {"wash_ratio": 4, "wash_peclet": 200, "stagnant_share": 0.1, "stagnant_transfer": 1e-9}
    blow = {"blow_pressure": 6e5, "blow_time": 600}
    out = rate(machine, slurry | BRINE | MACHINES[machine] | wash | blow)
    assert 0.1 < out["saturation"] < 0.7
    liquid = 0.6 * (0.1 * 1350 + (out["saturation"] - 0.1) * 1000)
    assert out["residual_moisture"] == approx(liquid / (1000 + liquid), rel=1e-4)


def test_a_washed_cake_is_spun_with_the_weight_of_its_wash_liquor(rate, slurry):
    spun = slurry | MACHINES["centrifuge"] | {"spin_time": 300, "specific_resistance": 1e9}
    washed = rate("centrifuge", spun | BRINE | PLUG, wash_ratio=3)
    assert washed["residual_moisture"] == approx(rate("centrifuge", spun)["residual_moisture"])


def test_the_moisture_of_an_oven_is_stated_where_salts_make_it_differ(rate, slurry):
    out = rate("filter_press", slurry | BRINE | PLUG | MACHINES["filter_press"], wash_ratio=[0, 3])
    # 1000 kg of solids hold 810 kg of brine, of which 222 kg are salt.
    (finding,) = warned(out, "moisture.counts_solute")
    assert finding.fields["oven"] == approx(100 * (810 - 222) / 1810)
    assert not warned(out, "moisture.counts_solute", 1)
