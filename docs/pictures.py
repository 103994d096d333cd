"""Makes the manual's screenshots by following its tutorials: python docs/pictures.py [TUTORIAL ...]

It needs the `test` extra, and chromium on PATH. The name `workbench` makes the workbench's picture.
"""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Page, sync_playwright

DOCS = Path(__file__).parent
ADVISOR = [sys.executable, "-P", "-m", "filtration_advisor"]
WIDTH, MARGIN = 1180, 8  # pixels


class Part(NamedTuple):
    """A part of a page: an element, in which only the charts with these titles remain."""

    file: str
    charts: tuple[str, ...] = ()
    element: str = ".charts"


def first_screen(file: str) -> Part:
    return Part(file, element="header")


PICTURES = {
    "tune-a-press": {
        "press-sweep": Part("my-press-sweep/sweep.html", ("Throughput", "Chamber fill")),
        "press-result": first_screen("my-press-results/report.html"),
        "press-trade-off": Part("my-press-results/report.html", element="section:has(#front)"),
    },
    "size-a-press": {
        "sizing-tests": Part(
            "vendor-tests-plant/calibration.html", ("measured cake moisture", "measured wet cake")
        ),
        "sizing-result": first_screen("vendor-tests-plant/results/report.html"),
        "sizing-press": Part("vendor-tests-plant/results/report.html", ("Plate pack", "Section")),
    },
    "lay-out-a-bag-filter": {
        "bags-pulse": Part("my-bags-evaluation/report.html", ("along the bag", "over time")),
        "bags-sweep": Part("my-bags-sweep/sweep.html", element="figure"),
        "bags-result": first_screen("my-bags-results/report.html"),
        "bags-house": Part("my-bags-results/report.html", ("Plan", "Elevation")),
    },
    "drill-a-blow-pipe": {
        "pipe-equal": Part("our-equal-holes/report.html", ("in each bag",), "figure"),
        "pipe-even": Part("our-even-pipe/report.html", ("Blow pipe",), "figure"),
        "pipe-table": Part("our-even-pipe/report.html", element="h3:text('Drilling') + *"),
    },
    "bag-filter-log": {
        "bag-filter-log": Part("our-bag-filter-log-calibration.html", element="figure")
    },
    "press-log": {"press-log": Part("our-press-log-calibration.html", element="figure")},
    "write-a-plugin": {
        "strainer-sweep": Part("strainer-sweep/sweep.html", element="figure"),
        "strainer-fit": Part("our-screen.html"),
        "strainer-result": first_screen("strainer-results/report.html"),
    },
}


def advisor(folder: Path, command: str) -> str:
    words = [*ADVISOR, *shlex.split(command.removeprefix("advisor "))]
    return subprocess.check_output(words, cwd=folder, encoding="utf-8")


def photograph(page: Page, folder: Path, name: str, part: Part) -> None:
    page.goto((folder / part.file).as_uri())
    if part.charts:
        wanted = page.locator("h4", has_text=re.compile("|".join(map(re.escape, part.charts))))
        page.locator("figure", has_not=wanted).evaluate_all("all => all.forEach(f => f.remove())")
        assert page.locator("figure:visible").count() == len(part.charts), name
    element = page.locator(part.element).first
    element.scroll_into_view_if_needed()
    for chart in element.locator(".chart, #front").all():
        chart.locator("svg").first.wait_for()
    box = element.bounding_box()
    assert box
    page.screenshot(
        path=DOCS / "pictures" / f"{name}.png",
        clip={
            "x": box["x"] - MARGIN,
            "y": box["y"] - MARGIN,
            "width": box["width"] + 2 * MARGIN,
            "height": box["height"] + 2 * MARGIN,
        },
    )


def tutorial(name: str, page: Page, folder: Path) -> None:
    follow = runpy.run_path(str(DOCS / "walks.py"))["follow"]
    follow(DOCS / "tutorials" / f"{name}.md", folder, partial(advisor, folder))
    for picture, part in PICTURES[name].items():
        photograph(page, folder, picture, part)


def workbench(page: Page, folder: Path) -> None:
    """The result of the job that tunes a press."""
    command = [*ADVISOR, "app", "--no-browser"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            page.goto(re.findall(r"http://\S+", server.stdout.readline())[0])
            with page.expect_navigation():
                page.click(".card[value=tune-press]")
            page.goto(page.url.rpartition("/")[0] + "/search")
            page.press("#trials", "Enter")
            page.wait_for_selector("#verdict")
            page.wait_for_selector("main:not([aria-busy], :has([data-poll]))")
            page.evaluate("document.activeElement.blur()")
            top = page.locator("h2:text('Alternatives')").bounding_box()
            assert top
            page.set_viewport_size({"width": WIDTH, "height": round(top["y"]) - 20})
            page.screenshot(path=DOCS / "pictures" / "workbench.png")
        finally:
            server.terminate()


def main(names: list[str]) -> None:
    makers: dict[str, Callable[[Page, Path], None]] = {n: partial(tutorial, n) for n in PICTURES}
    makers["workbench"] = workbench
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name in names or makers:
            page = browser.new_page(viewport={"width": WIDTH, "height": 1400})
            page.set_default_timeout(180_000)
            with tempfile.TemporaryDirectory() as folder:
                makers[name](page, Path(folder))
            page.close()


if __name__ == "__main__":
    main(sys.argv[1:])
