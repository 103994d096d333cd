"""Pages and downloads show the design, the case, the duty and the fit that they seem to show."""

import io
import re

import openpyxl
import pytest

import filtration_advisor
from browsing import (
    SMALL_PRESS,
    click,
    curves,
    drop,
    enter,
    go,
    marked,
    number,
    row,
    search,
    settle,
    step,
)
from workbench import ruth_sheet, words


def test_a_selection_reaches_every_download_and_outlives_other_work(page, study):
    def download(kind):
        return page.request.get(f"{press.address}/download/{kind}").body()

    def in_workbook():
        book = openpyxl.load_workbook(io.BytesIO(download("workbook")))
        inputs = {own[0]: own for own in book["Inputs"].values}
        return inputs["filtration_time"][1], inputs["filtration_time"][-1]

    press = study()
    search(page, 30)
    listed = row(page, "#alternatives", "Feed time")
    for place in range(int(page.get_attribute("#along", "max")), 0, -1):
        page.fill("#along", str(place))
        settle(page)
        if (label := page.inner_text("#selected")).startswith("Trade-off point"):
            minutes = number(row(page, "#other", "Feed time")[-1])
            if minutes != number(listed[0]):
                break
    step(page, "Export")
    assert f"“{label}”" in page.inner_text("#results")
    assert in_workbook() == (minutes, label)
    for kind in ("settings", "enquiry"):
        assert re.search(rf"time (\d+ min )?{minutes:g} min", words(download(kind).decode()))
    for kind in ("report", "report-file"):
        assert f"<th>{label}</th>" in download(kind).decode().partition("Alternatives")[2]

    click(page, "#units-us")  # it changes how the results are shown, and nothing else
    page.wait_for_selector("#workbook")
    assert in_workbook() == (minutes, label)
    assert "psig" in words(download("settings").decode())
    step(page, "Search")
    assert page.inner_text("#earlier") == ""

    enter(page, "#trials", "60")
    page.wait_for_selector("#verdict")
    assert in_workbook()[0] == minutes

    step(page, "What if")
    enter(page, "#type-filtration_time", "41")
    click(page, "#keep")
    step(page, "Search")
    page.wait_for_selector("#verdict")
    assert "The saved search was ranked again" in page.inner_text("#again")
    assert row(page, "#first-screen", "Feed time")[0] == "41 min"


def test_what_if_shows_each_case_and_a_limit_that_only_a_case_breaks(page, study):
    press = study("what-if", job="tune-press")
    assert "✓ chamber fill" in page.inner_text("#limits")
    thin = filtration_advisor.evaluate(press.path, set={"solids_mass_fraction": "1 %"}).outputs
    step(page, "Inputs")
    enter(page, "#new-case", "thin")
    assert "has no values" in page.inner_text("#faults")
    page.fill("#find-case-1", "solids")
    click(page, "#pick-case-1 [value=solids_mass_fraction]")
    enter(page, "#cases-thin-solids_mass_fraction", "1")
    step(page, "What if")
    limits = page.inner_text("#limits")
    broken = re.search(r"✗ chamber fill[^≥]*≥ 75 %: ([\d.]+) % in the case “thin” only", limits)
    assert float(broken[1]) == pytest.approx(100 * thin["chamber_fill"], rel=5e-3)
    assert not re.search(r"-\d", limits)
    in_case = number(row(page, "#cases", "Throughput")[1])
    assert in_case == pytest.approx(3600 * thin["throughput"], rel=5e-3)


def test_a_case_with_three_times_the_duty_needs_three_times_the_area(page, study):
    study("what-if", job="size-press", more='[cases.peak]\ndaily_solids = "180 t/d"\n')
    usual, peak = map(number, row(page, "#cases", "Required filter area"))
    assert peak == pytest.approx(3 * usual, rel=0.01)
    assert "too small for the operating case “peak”" in page.inner_text("#too-small")


def test_machines_of_different_duties_are_not_ranked_until_they_share_one(page, study):
    fixed = SMALL_PRESS.partition("[vary]")[0] + SMALL_PRESS.partition("[baseline]\n")[2]
    for name, duty in (("small", "0.5 t/h"), ("large", "5 t/h")):
        text = fixed.replace('filter_area = "1250 ft2"', f'solids_duty = "{duty}"')
        aim = '[objectives]\nfilter_area = { direction = "minimize" }\n'
        study("export", text, more=aim, name=name)
    step(page, "Compare studies")
    for name in ("small", "large"):
        click(page, f"[data-name='{name}.toml']")
    assert "not for the same duty" in page.inner_text("#comparison")
    assert "is best" not in page.inner_text("#comparison")
    click(page, "#duties [value=large]")
    assert "not for the same duty" not in page.inner_text("#comparison")
    assert "are equal" in page.inner_text("#comparison")


def test_a_search_that_is_stopped_at_once_is_not_called_infeasible(page, study):
    for name in ("waiting", "stopped"):
        study("search", name=name)
    step(page, "Compare studies")
    click(page, "[data-name='stopped.toml']")
    page.click("#search")
    click(page, "#stop")
    click(page, "[data-name='waiting.toml']")
    page.wait_for_selector("[id='study-stopped.toml'] >> text=stopped early")
    assert "no design that meets" not in page.inner_text("main")
    assert page.inner_text("#search") == "Search and compare"


def test_a_bag_filter_that_runs_away_has_no_steady_curve(page, study):
    study("what-if", job="tune-bag-filter")
    assert "Pressure drop over time" in page.inner_text("#pictures")
    enter(page, "#type-tank_pressure", "0.3")
    assert "keeps rising" in page.inner_text("#limits")
    assert "Pressure drop over time" not in page.inner_text("#pictures")


def test_a_tab_uses_the_fit_that_it_shows(browser, page, study):
    press, other = study("data"), browser.new_page()
    drop(page, first=ruth_sheet())
    settle(page)
    other.goto(page.url)
    drop(other, second=ruth_sheet(area="100 cm2"))
    settle(other)
    click(page, "#take")
    assert press.stored["include"][-1] == "first-filtration.toml"
    click(other, "#take")
    assert "specific cake resistance" in other.inner_text("#said").partition("It replaces")[2]
    assert "from first-filtration.toml" in other.inner_text("#said")


def test_a_change_in_another_tab_is_not_passed_off_as_the_effect_of_a_slider(browser, page, study):
    press, other = study("what-if"), browser.new_page()
    other.goto(f"{press.address}/inputs")
    enter(other, "#given-filter_area", "600")
    assert other.inner_text("#elsewhere") == ""
    enter(page, "#type-filtration_time", "31")
    assert "has changed the filter area" in page.inner_text("#elsewhere")
    enter(page, "#type-filtration_time", "32")
    assert page.inner_text("#elsewhere") == ""


def test_a_field_keeps_its_unit_through_a_mistyped_one(page, study):
    press = study()
    enter(page, "#given-fill_flow", "800 L/min")
    enter(page, "#given-fill_flow", "750 L/mim")
    assert marked(page) == ["given-fill_flow"]
    assert page.inner_text("[for=given-fill_flow] .unit") == "[L/min]"
    enter(page, "#given-fill_flow", "750")
    assert press.stored["given"]["fill_flow"] == "750 L/min"


def test_a_number_alone_takes_the_unit_of_the_sheet(page, study):
    study("data")
    drop(page, test=ruth_sheet())
    for typed in ("45 cn2", "45"):
        enter(page, "#condition-filter_area", typed)
    # The resistance goes with the square of the area: 1e11 × (45 / 50)².
    found = number(row(page, "#constants", "pecific cake resistance")[0])
    assert found == pytest.approx(0.81e11, rel=0.01)
    assert "real values lie" not in page.inner_text("main")
    enter(page, "#condition-filter_area", "45 m²")
    said = page.inner_text("#outcome")
    assert "real values lie" in said
    assert re.search(r"You typed 45 m² as the filter area, but the file says 50 cm", said)
    assert page.inner_text("#take") == "Use it anyway"


def test_a_cloth_that_differs_from_the_intercepts_is_explained(page, study):
    study("data")
    drop(page, **{f"p{bar}": ruth_sheet(bar, 0.3, noise=0.01) for bar in (1, 2, 4)})
    settle(page)
    assert number(row(page, "#constants", "Cloth")[0]) > 2.3e10
    said = page.inner_text("#fit li:has-text('intercepts')")
    assert float(re.search(r"give (\S+) 1/m", said)[1]) == pytest.approx(2e10, rel=0.1)


def test_a_log_can_be_cancelled_replaces_the_example_and_is_drawn(page, study, press_log):
    press = study(job="tune-press")
    enter(page, "#given-changeover_time", "33")
    step(page, "Your data")
    drop(page, log=press_log)
    assert "The fit has run for" in page.inner_text("#fitting")
    click(page, "#cancel")
    assert "was cancelled" in page.inner_text("#outcome")
    click(page, "#retry")
    assert row(page, "#disagreements", "time")[0] == "33 min"
    page.click("#take")
    assert "now has the log's" in page.inner_text("#said .toast")
    assert press.stored["given"]["changeover_time"] == "33 min"
    assert number(press.stored["baseline"]["filtration_time"]) == pytest.approx(18, abs=0.5)
    go(page, "text=Next: what if")
    (traces,) = (own for title, own in curves(page).items() if title.startswith("Filtrate"))
    ends = {trace["name"]: trace["y"][-1] for trace in traces}
    assert ends["Measured"] == pytest.approx(ends["Filter"], rel=0.1)


def test_another_presss_log_is_named_as_such_and_gives_only_its_cake(page, study, press_log):
    press = study("data")
    drop(page, log=press_log)
    settle(page)
    assert "seems to be of another machine" in page.inner_text("#outcome")
    assert row(page, "#disagreements", "Chamber depth") == ["35 mm", "40 mm"]
    before = press.stored
    page.click("#take")
    assert "chamber depth (40 mm, not 35 mm)" in page.inner_text("#said .toast")
    assert press.stored == before | {"include": ["log-press-log.toml"]}
