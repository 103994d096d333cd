"""The report in a real browser, and users' text in every output."""

import csv
import shutil

import openpyxl
import pytest

import filtration_advisor
from filtration_advisor.output.tables import as_csv
from support import TOYS, TRADE, advisor, write

TITLE = "=1+1 </title></script><script>alert(1)</script> [red] :smile:"


@pytest.fixture
def visit():
    """Opens a file in Chromium with no network, and fails on any error, dialog or request."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("there is no chromium on PATH")
    from playwright.sync_api import sync_playwright

    problems = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_context(offline=True, viewport={"width": 1366, "height": 768}).new_page()
        page.on(
            "console", lambda message: message.type == "error" and problems.append(message.text)
        )
        page.on("pageerror", lambda error: problems.append(error))
        page.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
        page.on(
            "request",
            lambda r: r.url.startswith(("file:", "data:", "blob:")) or problems.append(r.url),
        )

        def open_file(path):
            page.goto(path.as_uri())
            return page

        yield open_file
        browser.close()
    assert problems == []


def test_a_click_selects_and_a_weight_ranks_as_the_command_line_does(tmp_path, visit):
    text = filtration_advisor.describe("filter-press").text
    study = write(tmp_path, text)
    result = filtration_advisor.run(study, out=tmp_path / "out", trials=300)
    page = visit(result.report)
    assert page.locator(".verdict").bounding_box()["y"] < 200
    assert page.locator("article:visible .chart .main-svg").count() > 0

    marker = page.locator("#front .textpoint", has_text="2")
    marker.scroll_into_view_if_needed()
    box = marker.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.wait_for_selector("#front .hovertext")
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.wait_for_function("() => document.querySelector('#selected').textContent != 'Recommended'")
    assert page.locator("#selected").inner_text() == "Design 2"
    assert page.locator("article:visible .chart .main-svg").count() > 0

    def ranking():
        rows = page.locator("#ranking tbody tr").all()
        return [row.locator("td").all_text_contents()[-1] for row in rows]

    def scores(result):
        return [f"{score:.3f}" for score in result.designs["score"]]

    assert ranking() == scores(result)
    # The sliders rank by score alone, as a run does that neither rounds nor breaks ties.
    result = filtration_advisor.run(study, out=tmp_path / "nominal", trials=300, nominal=True)
    page = visit(result.report)
    page.locator(".weight input").first.fill("4")
    heavier = text.replace(
        text[text.index("throughput = {") :].partition("}")[0], "throughput = { weight = 4 "
    )
    again = filtration_advisor.run(write(tmp_path, heavier), out=tmp_path / "nominal", nominal=True)
    assert ranking() == scores(again) != scores(result)


def test_users_text_stays_text(tmp_path, visit):
    cases = '[cases."<b>x</b>"]\nslack = 1.1\n[baseline]\nwidth = "2 m"\ndepth = "3 m"'
    write(tmp_path, f'title = "{TITLE}\\u001b[2J"\n{TRADE}{cases}')
    done = advisor(tmp_path, "run", "study.toml", "--plugin", TOYS, "--trials", 50)
    assert f"{TITLE}\\x1b[2J" in done.stdout
    book = openpyxl.load_workbook(tmp_path / "study-results/designs.xlsx")
    assert book["About"]["B1"].value.startswith(TITLE)
    assert not [c for sheet in book for row in sheet.rows for c in row if c.data_type == "f"]
    advisor(tmp_path, "evaluate", "study.toml", "--plugin", TOYS)
    advisor(tmp_path, "sweep", "study.toml", "width", "depth", "--plugin", TOYS)
    for file in ("results/report.html", "evaluation/report.html", "sweep/sweep.html"):
        page = visit(tmp_path / f"study-{file}")
        assert page.locator("h1").inner_text().startswith(TITLE)
        assert page.locator("main b").count() == 0


@pytest.mark.usefixtures("no_advice")
def test_a_title_is_not_taken_for_the_workbooks_own_markup(search):
    result = search(f'title = "<r><t>a & b</r>"\n{TRADE}', trials=10)
    book = openpyxl.load_workbook(result.report.with_name("designs.xlsx"))
    assert book["About"]["B1"].value.strip() == "<r><t>a & b</r>"


def test_no_text_in_a_csv_becomes_a_formula():
    assert as_csv([["=1+1", "@x", -2.5, "a"]]).decode().strip() == "'=1+1,'@x,-2.5,a"


def test_tables_hold_numbers_in_the_users_units(search):
    result = search(TRADE.replace('"1 m"', '"100 cm"', 1).replace('"9 m"', '"900 cm"', 1))
    folder, width = result.report.parent, result.designs.loc[1, "width"]
    book = openpyxl.load_workbook(folder / "designs.xlsx")
    assert book.sheetnames[:3] == ["Ranking", "Front", "Inputs"]
    assert (book["Ranking"]["B1"].value, book["Ranking"]["B2"].value) == (
        "width [cm]",
        pytest.approx(100 * width),
    )
    assert (book["Ranked designs"]["B1"].value, book["Trade-off curve"]["A1"].value) == (
        "Width [cm]",
    ) * 2
    assert (book["Ranking"].sheet_state, book["Front"].sheet_state) == ("hidden", "hidden")
    assert book["Front"].max_row == len(result.front) + 1
    with (folder / "designs.csv").open(encoding="utf-8-sig") as file:
        assert float(next(csv.DictReader(file))["width [cm]"]) == pytest.approx(100 * width)
    assert "Width [cm]" in result._repr_html_()
    assert "Width [cm]" in repr(result)
