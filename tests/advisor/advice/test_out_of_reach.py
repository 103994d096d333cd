"""What a result advises where no design meets the limits or the probability."""

import math
import re
from statistics import NormalDist

import pytest

import filtration_advisor
from support import write

#: The loss is 10 Pa over the size, and half as much again when worn. The trim only costs.
SCREEN = """
ADVISOR_API = 1

@hookimpl
def advisor_models():
    size, trim = (Input(Quantity(n, "m", "A size.", possible=POSITIVE)) for n in ("size", "trim"))
    dirt = Input(Quantity("dirt", "1", "Dirt.", possible=POSITIVE), 1.0, "neutral")
    outputs = tuple(Quantity(n, "Pa", "A figure.") for n in ("loss", "worn_loss", "noise", "price"))

    def screen(batch):
        loss = 10 * batch["dirt"] / batch["size"]
        price = batch["size"] + batch["trim"]
        return {"loss": loss, "worn_loss": 1.5 * loss, "noise": 0 * loss + 7, "price": price}

    return [Model("screen", "A screen.", screen, inputs=(size, trim, dirt), outputs=outputs,
                  also_limited=(("loss", "worn_loss"),))]
"""
STUDY = """model = "screen"
[vary]
size = { min = "1 m", max = "2 m" }
trim = { min = "1 m", max = "2 m" }
[objectives]
price = { direction = "minimize" }
[limits]
"""


@pytest.fixture
def screen(plugin, tmp_path):
    def run(limits, out="out"):
        study = write(tmp_path, STUDY + limits)
        return filtration_advisor.run(study, plugins=[plugin(SCREEN)], trials=60, out=out).to_dict()

    return run


def first(verdict, words):
    return next(row for row, sentence in enumerate(verdict) if words in sentence)


@pytest.mark.parametrize("risk", ["", "[risk]\nchance = 0.8\n"])
def test_a_range_that_holds_the_probability_down_is_named_before_any_limit(screen, risk):
    verdict = screen(f'loss = {{ max = "8 Pa" }}\n[spread]\ndirt = "30 %"\n{risk}')["verdict"]
    row = first(verdict, "end of your range for the size.")
    assert row < first(verdict, "If you could accept loss ≤")
    size, chance = map(float, re.search(r"at (\S+) m .* (\d+) %", verdict[row]).groups())
    assert size > 2
    assert chance == pytest.approx(100 * NormalDist().cdf(math.log(8 * size / 15) / 0.3), abs=2)
    assert not [sentence for sentence in verdict if "worn loss ≤" in sentence]


def test_a_design_short_of_the_probability_is_told_what_a_wider_range_would_save(screen):
    best = screen('loss = { max = "8 Pa" }\n[spread]\ndirt = "30 %"')["designs"][0]
    assert best["risk"]["chance"] < 0.7
    (trim,) = (bind for bind in best["binding"] if bind["name"] == "trim")
    assert trim["changes"]["price"] == pytest.approx(trim["relaxed"] - 1, rel=0.05)


def test_a_range_that_keeps_a_limit_out_of_reach_is_named_before_the_limit(screen):
    verdict = screen('loss = { max = "5.5 Pa" }')["verdict"]
    row = first(verdict, "with the size at 3 m and no other change, it would meet all limits.")
    assert row < first(verdict, "accept loss ≤ 7.5 Pa, a design meets all limits")


def test_an_end_is_not_named_where_a_step_beyond_it_does_not_help(screen):
    assert "end of your range" not in " ".join(screen('noise = { max = "6 Pa" }')["verdict"])


def test_each_limit_out_of_reach_is_named_with_one_number_that_works(screen):
    found = screen('loss = { max = "4 Pa" }\nnoise = { max = "6 Pa" }')
    assert found["conflict"]["unreachable"] == ["loss max", "noise max"]
    assert found["conflict"]["relaxations"] == [pytest.approx({"loss max": 7.5, "noise max": 7})]
    assert len(found["nearest"]["advice"]["Limits that are broken"]) == 2
    assert screen('loss = { max = "7.5 Pa" }\nnoise = { max = "7 Pa" }', "again")["designs"]
