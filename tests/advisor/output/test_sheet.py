"""The sheets tell what is the user's own from what is borrowed, an example, or without effect."""

import re
from dataclasses import replace
from datetime import date

import pytest

import filtration_advisor
from filtration_advisor.advice.analysis import analysed, outcome
from filtration_advisor.advice.assessment import Assessment
from filtration_advisor.advice.explanation.changes import settings
from filtration_advisor.advice.explanation.details import window
from filtration_advisor.app.editing.jobs import as_start, jobs, text_of
from filtration_advisor.output import tables
from filtration_advisor.output.report.page import render
from filtration_advisor.output.report.sheet import sheet_view
from filtration_advisor.study import Source, load_study
from support import write
from workbench import words


@pytest.fixture
def press(tmp_path):
    """The job as a chamber press, and a design beside its baseline."""
    host = load_study(Source("chalk-exercise")).host
    job = text_of(jobs(host)["tune-press"].document).replace('"membrane"', '"chamber"')

    def start(old="", new="", *, customary=False):
        text = as_start(job.replace(old, new), host, customary=customary)
        study = load_study(Source(write(tmp_path, text, "tune-press.toml")))
        design = outcome(study, {**study.baseline, "filtration_pressure": 6e5})
        baseline = outcome(study, study.baseline)
        return Assessment(study, [replace(design, analysed=True)], [], baseline)

    return start


def sheet(found, *, enquiry=False):
    values = sheet_view(found, "Design 1", found.designs[0], date.min, enquiry=enquiry)
    return words(render("sheet.html", **values))


def test_a_value_from_a_material_names_it(press, tmp_path):
    write(tmp_path, '[given]\nsolid_density = "2600 kg/m³"\nfilter_area = "1 m²"', "clay.toml")
    found = press('"calcium-carbonate"', '"calcium-carbonate", "clay.toml"')
    origins = {row[0]: row[3] for row in tables.inputs(found.study, found.designs[0])}
    assert origins["specific_resistance"].endswith(" (example calcium-carbonate)")
    assert (origins["solid_density"], origins["filter_area"]) == ("given (clay.toml)", "assumed")
    assert re.search("(?i)density 2600 kg/m³ (?!to be confirmed)", sheet(found, enquiry=True))


def test_a_chamber_press_is_not_told_how_to_squeeze(press):
    found = press()
    assert "squeeze" not in str(settings(found, found.designs[0], "")).lower()
    assert "where press_type is chamber, and were left out: squeeze" in str(found.study.warnings[0])


def test_a_squeeze_that_one_design_cannot_do_has_no_effect_and_is_no_extrapolation(press):
    found = press("[baseline]", '[baseline]\npress_type = "chamber"')
    assert "Squeeze pressure not used not used" in sheet(found)
    assert "squeeze" not in str(found.designs[0].extrapolations)


@pytest.mark.parametrize("customary", [False, True])
def test_an_example_baseline_is_not_called_today(press, customary):
    found = press(customary=customary)
    assert "Example settings" in sheet(found)
    assert "Current settings" not in sheet(found)


def test_only_untouched_settings_are_examples(press):
    found = press()
    found = replace(
        found, study=replace(found.study, examples={"baseline": ("filtration_pressure",)})
    )
    assert "still example values: the current feed pressure." in sheet(found)


def test_what_is_known_is_not_varied_and_a_window_says_what_happens_beyond_it(press):
    found = press('plate_rating = "16 bar"', 'plate_rating = "6.2 bar"')
    design = analysed(found.study, found.designs[0], None)
    varied = {effect.name for effect in design.sensitivities}
    assert "porosity" in varied
    assert not varied & {"plate_rating", "solid_density", "filter_area", "reference_pressure"}
    rating = "The pressure is higher than the plates are rated for."
    rows = [[*row[:2], row[3]] for row in window(found.study, design).table]
    assert ["Feed pressure", "up to 6.19 bar", rating] in rows


def test_the_setting_sheet_has_the_controllers_settings_although_the_study_fixes_them():
    panel = {"trigger_pressure_drop": "14 mbar", "stop_pressure_drop": "12 mbar"}
    panel |= {"least_pause": "6 s", "forced_cleaning_interval": "60 min"}
    said = sheet(filtration_advisor.evaluate("bag-filter-tuning", set=panel)._assessment)
    assert "Start pressure drop 14 mbar Stop pressure drop 12 mbar" in said
    assert "between pulses 6 s Forced cleaning interval 60 min" in said
    assert "You should then see Value Cleaning interval" in said


def test_the_enquiry_has_the_duty_and_the_drawing_but_no_price_and_no_constant():
    found = filtration_advisor.evaluate("bag-filter")._assessment
    values = sheet_view(found, "Design", found.designs[0], date.min, enquiry=True)
    said = words(render("sheet.html", **values).partition("<script")[0])
    assert "Actual gas flow 250000 m³/h" in said and "Plan of the bag house" in said
    assert "<td>3300</td>" in render("sheet.html", **values)  # the last hole of the drilling table
    assert not [word for word in ("EUR", "drag", "resistance", "robability") if word in said]
