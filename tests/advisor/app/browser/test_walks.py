"""Whole jobs from the first click to an exported sheet, and whom the workbench lets in."""

import io
import json
import re
import zipfile

import openpyxl
import pytest

import filtration_advisor
from browsing import click, enter, go, search, settle
from installing import ROOT
from references.hidden_plants import BAGS, Plant
from workbench import words

TITLE = "=1+1 </title></textarea></script><script>alert(1)</script> {{ 7*7 }}"


class Keyboard:
    """Uses a page by its keys alone, and fails wherever the focus is lost or cannot be seen."""

    _BEFORE = """(target) => {
      const stops = [...document.querySelectorAll(STOPS)].filter((each) => each.checkVisibility());
      stops[stops.indexOf(target) - 1].focus();
    }"""
    _FOCUS = """() => {
      const own = document.activeElement, { top, bottom } = own.getBoundingClientRect();
      const isMarked = getComputedStyle(own).outlineStyle !== "none";
      return isMarked && top >= 0 && bottom <= innerHeight && (own.id || own.textContent);
    }"""

    def __init__(self, page):
        self.page = page

    def reach(self, selector):
        """By Tab from the control before it. The whole way would take a paint for each step."""
        self.page.eval_on_selector(selector, self._BEFORE)
        self.page.keyboard.press("Tab")
        assert self.page.eval_on_selector(selector, "(own) => own === document.activeElement")

    def focus(self):
        seen = self.page.evaluate(self._FOCUS)
        assert seen
        return seen

    def press(self, selector, key="Enter", text=""):
        """Returns where the focus is afterwards."""
        self.reach(selector)
        if text:
            self.page.keyboard.press("ControlOrMeta+a")
            self.page.keyboard.insert_text(text)
        self.page.keyboard.press(key)
        settle(self.page)
        return self.focus()

    def go(self, selector):
        self.reach(selector)
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")


def ranked(page):
    rows = page.locator("#ranked tbody tr").all()
    return [[float(cell) for cell in row.locator("td").all_text_contents()[1:]] for row in rows]


@pytest.fixture
def confirm(bench, page, advisor, tmp_path, monkeypatch, no_advice):
    """Holds the page's ranking and the saved one against a fresh `advisor run` of the study."""

    def run(name, trials):
        monkeypatch.chdir(bench.folder)
        out = tmp_path / "fresh"
        assert advisor("run", f"{name}.toml", "--trials", trials, "--out", out)[0] == 0
        saved, fresh = (
            json.loads((folder / "results.json").read_text("utf-8"))
            for folder in (bench.folder / f"{name}-results", out)
        )
        for key in ("inputs", "outputs"):
            assert [d[key] for d in saved["designs"]] == [d[key] for d in fresh["designs"]]
        lines = (out / "designs.csv").read_text("utf-8").splitlines()[1:]
        assert lines
        for shown, line in zip(ranked(page), lines, strict=True):
            cells = line.split(",")[1 : 1 + len(shown)]
            assert shown == pytest.approx([float(cell) for cell in cells], rel=5e-3)
        return fresh

    return run


def test_a_lab_sheet_leads_to_ranked_press_cycles_by_keyboard(bench, page, confirm):
    keys = Keyboard(page)
    keys.go("button:has-text('Tune my press')")
    assert keys.press("#given-filter_area", text="60 kg") == "given-filter_area"
    assert "wrong kind of unit" in page.inner_text("#error-given-filter_area")
    keys.press("#given-filter_area", text="60")
    assert keys.press("#keep-given-chamber_depth") != "keep-given-chamber_depth"  # it has gone
    keys.reach("#given-press_type")
    page.keyboard.type("c")  # a chamber press
    page.wait_for_selector("#row-vary-squeeze_time", state="detached")
    assert keys.focus() == "given-press_type"
    assert keys.press("#remove-vary-blow_pressure") == "Add a setting to optimize…"
    assert not page.is_visible("#row-vary-blow_time")  # the whole step has gone
    page.fill("#given-changeover_time", "25")  # it is not left before the reload
    with page.expect_request(lambda request: request.method == "POST"):
        page.reload()

    keys.go("text=Next: your data")
    with page.expect_file_chooser() as chooser:
        keys.press("#upload", "Space")
    with page.expect_navigation():
        chooser.value.set_files(ROOT / "studies" / "lab" / "bench-test.xlsx")
    settle(page)
    keys.press("#unit-1-1", text="kg")
    assert page.inner_text("#column-1-1 :checked") == "filtrate mass"
    keys.press("#unit-1-1", text=" ")
    assert keys.press("#window-to", text="100") == "window-to"
    assert "outside the window" in page.inner_text("#fit")
    page.locator("#readings").scroll_into_view_if_needed()
    area = page.locator("#readings .nsewdrag").bounding_box()  # the pointer does the same
    page.mouse.move(area["x"] + 0.02 * area["width"], area["y"] + 50)
    page.mouse.down()
    page.mouse.move(area["x"] + 0.4 * area["width"], area["y"] + 50, steps=2)
    page.mouse.up()
    page.wait_for_selector("#window-from:not([value=''])")
    settle(page)
    window = "..".join(page.input_value(f"#window-{end}") for end in ("from", "to"))
    keys.press("#take")
    assert "calcium-carbonate is no longer used" in page.inner_text("#said")

    keys.go("text=Next: what if")
    assert keys.press("#slide-filtration_pressure", "ArrowRight") == "slide-filtration_pressure"
    assert page.input_value("#type-filtration_pressure") == "3.1 bar"
    page.wait_for_selector("#pictures .legendtext:has-text('Example settings')")
    page.wait_for_selector("#pictures .xtitle:has-text('Time [min]')")
    shown = page.inner_text(".tile .value").split()[0]
    assert page.inner_text("#rests tr:has-text('throughput')").split()[-1] == shown
    study = bench.folder / "tune-press.toml"
    moved = filtration_advisor.evaluate(study, set={"filtration_pressure": "3.1 bar"})
    assert float(shown) == pytest.approx(3600 * moved.outputs["throughput"], rel=5e-3)

    keys.go("text=Next: search")
    keys.press("#trials", text="60")
    page.wait_for_selector("#verdict")
    assert keys.focus() == "verdict"
    inputs = confirm("tune-press", 60)["designs"][0]["inputs"]
    fitted = filtration_advisor.fit("filtration", bench.folder / "bench-test.xlsx", window=window)
    resistance = fitted.parameters.loc["specific_resistance", "value"]
    assert inputs["specific_resistance"] == pytest.approx(resistance, rel=1e-5)
    assert (inputs["filter_area"], inputs["changeover_time"]) == (60, 1500)
    before = ranked(page)
    assert keys.press("#weight-throughput", "End") == "weight-throughput"
    assert ranked(page)[0][2] > before[0][2]
    keys.press("#limit-residual_moisture-max", "Home")
    assert len(ranked(page)) < len(before)
    keys.press("#reset")
    assert keys.press("#along", "Home") == "along"
    selected = page.inner_text("#selected")
    assert selected != "Recommended"

    keys.go("text=Next: export")
    with page.expect_download() as download:
        keys.press("#workbook")
    book = openpyxl.load_workbook(io.BytesIO(download.value.path().read_bytes()))
    assert book["Ranking"]["B2"].value == pytest.approx(inputs["filtration_pressure"] / 1e5)
    keys.go("text=Compare studies")
    assert keys.press("[data-name='tune-press.toml']", "Space") == "tick-tune-press.toml"
    downloads = "/study/tune-press.toml/download"
    bundle = zipfile.ZipFile(io.BytesIO(bench.request(f"{downloads}/bundle")[1]))
    assert set(bundle.namelist()) == {"tune-press.toml", "bench-test-filtration.toml"}
    report = bench.request(f"{downloads}/report")[1].decode()
    assert f'<article data-label="{selected}">' in report
    assert "plotly.js v" in report
    assert f"“{selected}”, not the recommended design" in words(report.partition("<script")[0])
    for kind in ("settings", "enquiry"):
        page.goto(f"http://{bench.host}{downloads}/{kind}")
        assert (selected in page.inner_text("main")) == (kind == "settings")
        assert "still example values" in page.inner_text("main")
        assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="Letter"))) == 1


def test_a_shift_log_leads_to_better_bag_filter_settings(bench, page, confirm, tmp_path):
    log = Plant(BAGS, 1, dust_resistance=0.7).log(tmp_path / "shifts.csv", 6)
    page.select_option("#units", "us")
    go(page, "text=Tune my bag filter")
    assert page.input_value("#given-gas_temperature") == "284 °F"
    for name in ("bag_life", "cleaning_margin"):
        click(page, f"#row-objectives-{name} button")
    go(page, "text=Next: your data")
    with page.expect_navigation():
        page.set_input_files("#upload", log)
    settle(page)
    assert page.input_value("#kind") == "shift table"
    click(page, "#take")
    search(page, 40)
    found = confirm("tune-bag-filter", 40)
    best, baseline = found["designs"][0], found["baseline"]
    assert best["outputs"]["energy"] < baseline["outputs"]["energy"]
    assert best["inputs"]["dust_resistance"] < 0.95e5  # the study's own was 1e5
    assert "probability of meeting all limits" in page.inner_text("#first-screen")


def test_an_outside_plugin_gets_its_form_and_its_ranked_designs(bench, page, confirm, on_path):
    on_path(bench.folder.parent / "plugin")
    page.select_option("#model", "deep_bed")
    go(page, "#start-model")
    enter(page, "#given-inlet_solids", "10")
    enter(page, "#title", TITLE)
    search(page, 30)
    found = confirm("deep-bed", 30)
    assert found["title"] == TITLE
    assert found["designs"][0]["inputs"]["inlet_solids"] == pytest.approx(0.01)

    dot = page.locator("#front-chart .scatterlayer .trace").nth(0).locator(".point").last
    page.locator("#front-chart").scroll_into_view_if_needed()
    page.wait_for_selector("#front-chart .point")
    dot.click(force=True)
    page.wait_for_selector("#selected >> text=Trade-off point")
    assert "Operating window" in page.inner_text("#selection")
    click(page, "#pin")
    click(page, "#select-1")
    click(page, "#pin")
    assert "Pin 1 (Trade-off point" in page.inner_text("#pins")
    assert "Pin 2 (Recommended)" in page.inner_text("#pins")

    before = ranked(page)
    page.fill("#weight-net_production", "0.2")
    settle(page)
    assert ranked(page)[0][-1] < before[0][-1]
    page.fill("#limit-bed_pressure_drop-max", "100")
    settle(page)
    assert all(row[-1] <= 100 for row in ranked(page))
    page.goto(f"http://{bench.host}/study/deep-bed.toml/download/settings")
    assert page.inner_text("h1") == f"Setting sheet: {TITLE}"


def test_only_its_own_browser_is_let_in(bench):
    port = bench.host.partition(":")[2]
    assert bench.host.startswith("127.0.0.1:")
    for path in ("/", "/static/plotly.js", "/study/x.toml/download/study", "/?token=wröng"):
        assert bench.request(path.replace("ö", "%C3%B6"), token=False)[0] == 401
    assert bench.request(f"/?token={bench.token}", token=False)[0] == 200
    assert bench.request("/", headers={"Host": f"example.invalid:{port}"})[0] == 403
    assert bench.request("/", headers={"Sec-Fetch-Site": "same-site"})[0] == 401
    before = set(bench.folder.iterdir())
    for origin in ("http://example.invalid", "http://127.0.0.1:1", "null"):
        sent = json.dumps({"do": "job", "value": "tune-press"})
        assert bench.request("/", sent, {"Origin": origin})[0] == 403
    assert set(bench.folder.iterdir()) == before
