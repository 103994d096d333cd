"""No action loses the user's work, and each change to a study can be undone."""

import re

import pytest

from browsing import choose, click, drop, enter, go, marked, number, row, settle, step
from support import ROOT, TOYS, TRADE
from workbench import Workbench, ruth_sheet


def test_files_that_are_dropped_together_are_one_test(bench, page, study):
    press, pump = (
        study("data", job="tune-press"),
        (ROOT / "studies/lab/pump.csv").read_text("utf-8"),
    )
    drop(page, **{f"leaf {bar} bar": ruth_sheet(bar, 0.3) for bar in (1, 2, 4)}, pump=pump)
    settle(page)
    assert number(row(page, "#constants", "Compressibility")[0]) == pytest.approx(0.3, abs=0.005)
    assert number(row(page, "#constants", "Cloth")[0]) == pytest.approx(2e10, rel=0.01)
    assert (bench.folder / "pump.csv").is_file()
    with page.expect_download() as report:
        page.click("#fit-report")
    assert "leaf 1 bar.csv, leaf 2 bar.csv, leaf 4 bar.csv" in report.value.path().read_text(
        "utf-8"
    )
    click(page, "#take")
    assert "leaf-filtration.toml" in press.stored["include"]
    assert re.search(r"Your test does not give the .*porosity", page.inner_text("#banner"))
    assert "20 g/L" in page.inner_text("#banner")  # the test's, and not the example's 5 %
    click(page, "[data-name='leaf 4 bar.csv']")
    assert "Two runs" in page.inner_text("#fit")


def test_corrections_outlive_a_switch_of_files_and_a_new_drop(page, study):
    def corrections():
        return page.input_value("#unit-1-2"), page.input_value("#column-1-2")

    study("data")
    drop(page, test=ruth_sheet())
    enter(page, "#unit-1-2", "L")
    page.select_option("#column-1-2", "?")
    page.keyboard.type("filtrate volume")
    click(page, "#pick-role [value=filtrate_volume]")
    drop(page, other=ruth_sheet(2))
    assert corrections() == ("", "")
    choose(page, "#file", "test.csv")
    assert corrections() == ("L", "filtrate_volume")
    for rows in (12, 14):
        drop(page, test=ruth_sheet(rows=rows))
        assert corrections() == ("L", "filtrate_volume")


def test_pins_show_before_a_search_reopen_and_are_never_pushed_out(page, study):
    study("what-if")
    for minutes in range(21, 28):
        enter(page, "#type-filtration_time", str(minutes))
        click(page, "#pin")
    assert "was not pinned" in page.inner_text("#said")
    expected = ["30", "21", "22", "23", "24", "25", "26"]
    assert row(page, "#pins", "Feed time") == expected
    step(page, "Search")
    assert row(page, "#pins", "Feed time") == expected
    go(page, "#reopen-1")
    assert page.input_value("#type-filtration_time") == "21 min"


def test_a_search_shows_one_bar_and_keeps_its_ranking_through_a_change_and_a_restart(
    browser, bench, page, study
):
    pen = study("search", TRADE, more='[given]\npens = 1\ndelay = "0.1 s"\n')
    enter(page, "#trials", "5000")
    page.wait_for_selector("#growing")
    assert page.locator("progress").count() == 1
    assert re.search(
        r"(About [1-9]\d*|Under 1) % done|The first designs", page.inner_text("#progress")
    )
    assert "5000" not in page.inner_text("main")
    page.click("#stop")
    assert "stopped early" in page.inner_text("#verdict")
    ranking = row(page, "#alternatives", "Width [m]")

    step(page, "Inputs")
    enter(page, "#given-pens", "2")
    step(page, "Search")
    assert "Changed since this search: the pens." in page.inner_text("#earlier")
    assert row(page, "#earlier", "Width [m]") == ranking
    step(page, "Export")
    assert not page.is_visible("#workbook")
    click(page, "#undo")
    assert page.is_visible("#workbook")

    restarted, tab = Workbench(bench.folder, "--plugin", TOYS), browser.new_page()
    try:
        tab.goto(restarted.url.replace("/?", f"/study/{pen.path.name}/search?"))
        assert "stopped early" in tab.inner_text("#verdict")
        assert row(tab, "#alternatives", "Width [m]") == ranking
    finally:
        restarted.kill()


def test_saving_the_current_settings_leaves_the_plant_alone(page, study):
    press = study("what-if")
    plant = press.stored["given"]
    click(page, "#units-us")
    enter(page, "#type-filtration_time", "41")
    page.press("#slide-filtration_pressure", "ArrowRight")
    page.click("#pick-input summary")
    click(page, "#pick-input [value=filter_area]")
    enter(page, "#type-filter_area", "2500")
    click(page, "#keep")
    assert "filter area was not saved" in page.inner_text("#said")
    assert press.stored["given"] == plant
    expected = {"filtration_pressure": "3.1 bar", "filtration_time": "41 min"}
    assert press.stored["baseline"] == expected


def test_a_faulty_entry_or_an_empty_field_deletes_no_good_value(page, study):
    press = study()
    page.click("#field-water_temperature summary")
    enter(page, "#given-viscosity", "5 kg")
    assert press.stored["given"]["water_temperature"] == "25 °C"
    page.reload()
    assert marked(page) == ["given-viscosity"]  # its fold has opened
    enter(page, "#given-viscosity", "5 cP")
    assert "water_temperature" not in press.stored["given"]

    enter(page, "#baseline-filtration_time", "")
    click(page, "#fix-filtration_time")
    assert "its range was kept" in page.inner_text("#said")
    assert press.stored["vary"]["filtration_time"]["max"] == "120 min"


def test_an_input_is_varied_in_a_study_of_inline_tables(page, study):
    text = 'model = "filter_press"\nvary = { filtration_time = ["9 min", "20 min"] }  # ours\n'
    press = study(text=text + '[given]\nchamber_depth = "35 mm"  # measured\n')
    page.click("#pick-vary summary")
    click(page, "#pick-vary [value=chamber_depth]")
    assert list(press.stored["vary"]) == ["filtration_time", "chamber_depth"]
    assert re.findall("# (.*)", press.text) == ["ours", "measured"]


def test_a_switch_of_units_converts_mixed_entries_and_changes_no_value(page, study):
    press = study()
    enter(page, "#baseline-filtration_pressure", "75 psi")
    before = press.stored
    click(page, "#units-metric")
    assert page.input_value("#given-filter_area") == "116.1 m²"  # 1250 × 0.3048²
    assert page.input_value("#baseline-filtration_pressure") == "5.171 bar"  # 75 × 0.068948
    click(page, "#units-us")
    assert press.stored == before | {"units": "us"}
    assert page.input_value("#given-water_temperature") == "77 °F"
    assert number(page.input_value("#vary-filtration_pressure-step")) == 1.45
    enter(page, "#vary-filtration_pressure-max", "90")
    expected = {"min": "1 bar", "max": "90 psig", "step": "0.1 bar"}
    assert press.stored["vary"]["filtration_pressure"] == expected
    for system in ("us", "metric"):
        click(page, f"#units-{system}")
        step(page, "What if")
        shown = page.inner_text("main") + page.input_value("#type-filtration_pressure")
        assert not re.search(r"\d\.\d{4,} (bar|psi)", shown)


def test_each_action_is_one_step_that_can_be_undone_and_redone(page, study):
    press = study(job="tune-press")
    texts = [press.text]
    click(page, "#remove-vary-blow_time")
    texts.append(press.text)
    page.select_option("#pick-material", "hydroxide-sludge")
    click(page, "#add-material")
    texts.append(press.text)
    click(page, "#units-us")
    for text in reversed(texts):
        page.keyboard.press("ControlOrMeta+z")
        settle(page)
        assert press.text == text
    assert re.search("the range of the blow time.* was undone", page.inner_text("#said"))
    assert page.is_disabled("#undo")
    click(page, "#redo")
    assert press.text == texts[1]
    enter(page, "#title", "Ours")
    assert page.is_disabled("#redo")
