"""A result says which machine a case was checked on, and shows no length below zero."""

import re
from datetime import date
from pathlib import Path

import pytest

import filtration_advisor
from filtration_advisor.advice.explanation.changes import setting_text
from filtration_advisor.advice.wording import span, value_text
from filtration_advisor.findings import texts
from filtration_advisor.output.report.sheet import sheet_view
from support import ROOT, write

SIZED = (ROOT / "studies/jobs/size-press.toml").read_text("utf-8").partition("[job]")[0]


def evaluated(text, **options):
    return filtration_advisor.evaluate(write(Path(), text), **options)


def test_a_case_that_needs_a_larger_machine_is_named_in_the_headline_and_the_enquiry():
    result = evaluated(SIZED + '[cases.peak]\ndaily_solids = "66 t/d"\n')
    said = result.to_dict()["verdict"][0]
    assert "too small for the operating case “peak”" in said
    peak, usual = map(float, re.findall(r"([\d.]+) m²", said))
    assert peak == pytest.approx(usual * 66 / 60, rel=0.02)
    found = result._assessment
    enquiry = sheet_view(found, "", found.designs[0], date.today(), enquiry=True)
    assert said in texts(enquiry["doubts"])


def test_a_smaller_duty_is_a_warning_and_a_given_size_is_held():
    text = SIZED + '[cases.night]\ndaily_solids = "20 t/d"\n'
    result = evaluated(text)
    assert "night" not in " ".join(result.to_dict()["verdict"])
    assert "case.needs_smaller" in [each.code for each in result._assessment.designs[0].warnings]
    held = evaluated(text, set={"filter_area": "400 m2"})._assessment.designs[0]
    assert not [each for each in held.warnings if each.code.startswith("case.needs")]


def test_a_case_with_no_values_does_not_count_as_checked():
    study = evaluated(SIZED + "[cases.winter]\n")._assessment.study
    assert not study.cases
    assert "case.empty" in [each.code for each in study.warnings]


def test_a_spare_length_that_may_be_used_up_has_no_negative_end():
    usual = filtration_advisor.evaluate("belt-filter")._assessment.designs[0]
    barely = usual["belt_length"] - usual["drying_length"] + 0.1
    found = filtration_advisor.evaluate(
        "belt-filter", set={"belt_length": f"{barely} m"}
    )._assessment
    low, high = found.designs[0].risk.ranges["drying_length"]
    assert low < 0 < high
    assert re.fullmatch(r"0 to [\d.]+ m", span(found.study, found.designs[0], "drying_length"))


def test_pressure_steps_that_a_design_does_without_are_said_to_be_unused():
    found = filtration_advisor.evaluate("filter-press")._assessment
    assert setting_text(found.study, found.designs[0], "step_pressures") == "not used"


@pytest.mark.parametrize(("leakage", "is_warned"), [(0, False), (100, True)])
def test_leaks_beyond_a_limit_on_the_gas_through_the_cake_are_warned_of(leakage, is_warned):
    leak = {"blow_leakage": f"{leakage} Nm3/(m2*h)"}
    found = filtration_advisor.evaluate("filter-press", set=leak)._assessment.designs[0]
    assert found["peak_gas_flow"] < 1800 / 3600
    assert (found["peak_air_flow"] > 1800 / 3600) == is_warned
    assert ("limit.on_part" in [each.code for each in found.warnings]) == is_warned


def test_a_time_below_a_minute_is_set_in_seconds():
    study = filtration_advisor.evaluate("sludge-press")._assessment.study
    assert [value_text(study, "squeeze_time", time) for time in (33.0, 90.0)] == ["33 s", "1.5 min"]
