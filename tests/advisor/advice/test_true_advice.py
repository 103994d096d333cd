"""Gains, near-ties and relaxations under uncertainty, against closed forms."""

import math
import re
from dataclasses import replace
from statistics import NormalDist

import pytest

import filtration_advisor
from filtration_advisor.advice.analysis import analysed, outcome
from filtration_advisor.advice.gains import Gain
from filtration_advisor.advice.wording import span
from filtration_advisor.sdk import Quantity
from filtration_advisor.study import Goal
from support import LARGEST, LARGEST_EXACTLY, write

NORMAL = NormalDist()
SLACK = '[spread]\nslack = "10 %"\n'
#: The area is largest at a width of 5.2 m, and 1 % less at 0.5 m from there.
FLAT = """
import numpy as np
from filtration_advisor.sdk import Input, Model, Quantity, Range, hookimpl

ADVISOR_API = 1

@hookimpl
def advisor_models():
    width = Input(Quantity("width", "m", "Width.", usual={usual}), tested={tested})
    soil = Input(Quantity("soil", "1", "Quality."), 1.0, "assumed", "a guess", spread=0.1)
    crop = lambda b: {{"crop": b["soil"] * (100 - 4 * (b["width"] - 5.2) ** 2)}}
    outputs = (Quantity("crop", "kg", "Harvest."),)
    return [Model("bed", "A bed.", crop, inputs=(width, soil), outputs=outputs)]
"""
BED = """model = "bed"
[vary]
width = { min = "1 m", max = "9 m", step = "0.1 m" }
[objectives]
crop = { direction = "maximize" }
[limits]
crop = { min = "10 kg" }
"""


def chance_of(fence, limit):
    return NORMAL.cdf(math.log(limit / fence) / 0.1)


@pytest.mark.parametrize(
    ("usual", "tested", "nominal", "width", "reason"),
    [
        ("()", "None", False, 5.2, None),
        ("(4.0, 5.5)", "None", False, 5.5, "vendors do not usually build"),
        ("(4.0, 6.0)", "None", False, 5.2, None),
        ("(5.5,)", "Range(1, 4.9)", False, 4.9, "closest to the test data"),
        ("(5.5,)", "Range(1, 4.9)", True, 5.2, None),
    ],
)
def test_a_near_tie_goes_to_the_tested_and_then_to_the_usual(
    tmp_path, usual, tested, nominal, width, reason
):
    plugin = write(tmp_path, FLAT.format(usual=usual, tested=tested), "bed.py")
    study = write(tmp_path, BED)
    result = filtration_advisor.run(study, plugins=[plugin], out=tmp_path / "out", nominal=nominal)
    found = result.to_dict()
    assert found["designs"][0]["inputs"]["width"] == pytest.approx(width)
    assert result.front["width"].eq(found["designs"][0]["inputs"]["width"]).any()
    ties = [line for line in found["verdict"] if "equally good" in line]
    assert [reason in line for line in ties] == ([True] if reason else [])


@pytest.mark.parametrize(("usual", "width"), [(5.4, 5.4), (6.0, 5.0)])
def test_a_usual_size_that_ties_in_score_wins_though_one_objective_is_worse(tmp_path, usual, width):
    """Both objectives are proportional to the width, so 5 m of 1 to 9 m has shortfalls of a half.

    A tie is 0.05 m / 8 m = 0.006 of the score. 5.4 m loses 0.0025, and 6 m loses 0.015.
    """
    source = FLAT.format(usual=f"({usual},)", tested="None")
    source = source.replace('(100 - 4 * (b["width"] - 5.2) ** 2)', '100 * b["width"]')
    study = write(tmp_path, BED.replace("[limits]", 'width = { direction = "minimize" }\n[limits]'))
    plugins = [write(tmp_path, source, "bed.py")]
    designs = filtration_advisor.run(study, plugins=plugins, out=tmp_path).to_dict()["designs"]
    assert designs[0]["inputs"]["width"] == pytest.approx(width)
    scores = [design["score"] for design in designs]
    assert scores == sorted(scores, reverse=True)
    assert len(designs) == 5


def test_a_setting_that_hardly_matters_keeps_its_current_value(search):
    found = search(LARGEST_EXACTLY + SLACK + '[baseline]\nwidth = "4.4 m"\ndepth = "2 m"').to_dict()
    best = found["designs"][0]
    assert best["inputs"]["width"] == pytest.approx(4.4)
    assert chance_of(best["outputs"]["fence"], 20) >= 0.8
    assert best["outputs"]["area"] >= 0.98 * (5 * math.exp(-0.1 * NORMAL.inv_cdf(0.8))) ** 2
    assert found["verdict"][0].startswith("Recommended: change the depth to ")


def test_a_gain_has_the_range_of_the_difference_and_not_of_its_ends(search):
    text = LARGEST.replace("[limits]", "outlay = { weight = 0 }\n[limits]") + SLACK
    found = search(text + '[baseline]\nwidth = "3 m"\ndepth = "3 m"').to_dict()
    gain = found["designs"][0]["gains"]["outlay"]
    ends = [gain["value"] * math.exp(0.1645 * side) for side in (-1, 1)]
    assert [gain["low"], gain["high"]] == pytest.approx(ends, rel=3e-3)
    assert found["best_on_paper"]["outputs"]["area"] == pytest.approx(25, rel=0.01)


def test_a_relaxation_keeps_the_probability(search):
    best = search(LARGEST + SLACK).to_dict()["designs"][0]
    (relief,) = best["binding"]
    sides = best["inputs"] | relief["moves"]
    assert chance_of(2 * (sides["width"] + sides["depth"]), relief["relaxed"]) >= 0.799
    assert relief["changes"]["area"] == pytest.approx(0.21 * best["outputs"]["area"], rel=0.08)


def test_a_relaxation_is_not_credited_with_what_could_be_had_without_it(search):
    found = search(LARGEST)._assessment
    poor = outcome(found.study, {"width": 3.0, "depth": 7.0})
    (relief,) = analysed(found.study, poor, found.front.scale).binding_limits
    assert relief.changes["area"] == pytest.approx(5.5**2 - 5**2, rel=0.02)


def test_a_window_ends_where_a_required_probability_is_missed(rate):
    text = f'{LARGEST}{SLACK}[risk]\nchance = "90 %"\n[baseline]\nwidth = "4 m"\ndepth = "4 m"'
    width = rate(text).to_dict()["drift"][0]
    assert width["high_limit"] == "fence max"
    assert 0.895 <= chance_of(2 * (width["high"] + 4), 20) <= 0.92


def test_a_change_for_reserve_names_the_risk_that_it_lowers(search):
    found = search(LARGEST + SLACK + '[baseline]\nwidth = "5 m"\ndepth = "5 m"').to_dict()
    assert "The reason to change is a higher probability" in " ".join(found["verdict"])
    (said,) = [line for line in found["verdict"] if line.startswith("The change mainly lowers")]
    assert re.search(r"from (49|50) % to 1[789] %, the risk that the fence is above", said)


def test_each_end_of_a_window_has_its_probability(rate):
    found = rate(f'{LARGEST}{SLACK}[baseline]\nwidth = "4.5 m"\ndepth = "4 m"').to_dict()
    width = found["drift"][0]
    assert width["high"] == pytest.approx(6, rel=1e-3)
    assert width["high_chance"] == pytest.approx(0.5, abs=0.03)
    assert width["low_chance"] == pytest.approx(chance_of(2 * (2.25 + 4), 20), abs=0.01)
    assert "about 50 %" in found["advice"]["Operating window"][0]


def test_a_design_has_one_probability_in_a_search_and_alone(search, rate):
    text = f'{LARGEST}{SLACK}[baseline]\nwidth = "4.9 m"\ndepth = "4.9 m"'
    assert search(text, trials=20).to_dict()["baseline"]["risk"] == rate(text).to_dict()["risk"]


@pytest.mark.parametrize(
    ("ends", "verdict"), [((-0.5, 0.5), "same"), ((-0.5, 9), "unclear"), (None, "same")]
)
def test_a_small_change_that_may_be_large_is_unclear(ends, verdict):
    goal = Goal(Quantity("moisture", "1", ""), 1, 1.0, least=1.0)
    assert Gain(goal, 50, 49.9, ends).verdict == verdict


@pytest.mark.parametrize(
    ("value", "ends", "shown"), [(29, (30, 82), "29 to 82 m"), (342, (180, 343), "180 to 342 m")]
)
def test_a_range_that_is_shown_includes_its_value(rate, value, ends, shown):
    found = rate(f'{LARGEST}{SLACK}[baseline]\nwidth = "4 m"\ndepth = "4 m"')._assessment
    design = found.designs[0]
    risk = replace(design.risk, ranges={"fence": ends})
    assert span(found.study, replace(design, outputs={"fence": value}, risk=risk), "fence") == shown


TANK = """
ADVISOR_API = 1

@hookimpl
def advisor_models():
    size = Input(Quantity("size", "m", "Size.", possible=POSITIVE))
    inflow = Input(Quantity("inflow", "m", "Inflow.", possible=POSITIVE, role="condition"))
    gust = Input(Quantity("gust", "1", "Wind.", possible=POSITIVE), 1.0, "assumed", "a", spread=0.1)
    outputs = tuple(Quantity(n, "1", "A figure.") for n in ("fill", "sway", "rust"))

    def tank(b):
        sway, rust = b["size"] / b["gust"], b["gust"] + 0 * b["size"]
        return {"fill": b["inflow"] / b["size"], "sway": sway, "rust": rust}

    return [Model("tank", "A tank.", tank, inputs=(size, inflow, gust), outputs=outputs)]
"""


def tank(tmp_path, plugin, inflow, more=""):
    text = f'model = "tank"\n[given]\ninflow = "{inflow} m"\n[baseline]\nsize = "10 m"\n'
    text += '[vary]\nsize = { min = "5 m", max = "15 m" }\n'
    text += "[limits]\nfill = { max = 1 }\nsway = { max = 13 }\nrust = { max = 1.13 }\n"
    return filtration_advisor.evaluate(write(tmp_path, text + more), plugins=[plugin(TANK)])


@pytest.mark.parametrize(("inflow", "is_said"), [(9.7, True), (9, False)])
def test_a_fixed_condition_that_nearly_breaks_a_limit_stands_beside_the_probability(
    tmp_path, plugin, inflow, is_said
):
    verdict = " ".join(tank(tmp_path, plugin, inflow).to_dict()["verdict"])
    assert (f"inflow to be exactly {inflow} m. Above about 10 m" in verdict) == is_said


def test_a_window_names_the_risk_that_grows_and_not_the_largest(tmp_path, plugin):
    """The rust breaks its limit in 11 % of the samples at any size, and the sway may take 4 %."""
    (size,) = tank(tmp_path, plugin, 5, '[risk]\nchance = "85 %"').to_dict()["drift"]
    assert size["high_limit"] == "sway max"
    assert size["high"] == pytest.approx(13 * math.exp(0.1 * NORMAL.inv_cdf(0.039)), rel=0.02)


def test_an_alternative_is_noticeably_better_in_some_objective(search):
    text = LARGEST.replace("[limits]", 'fence = { direction = "minimize" }\n[limits]') + SLACK
    assert len(search(text).to_dict()["designs"]) == 5
    coarse = text.replace('"minimize"', '"minimize", least_difference = "20 m"')
    assert len(search(coarse).to_dict()["designs"]) == 1
