"""The manual's commands and examples run, and its generated pages are current."""

import re
import runpy
import tomllib

import pytest
import typer

import filtration_advisor
from filtration_advisor.cli import app
from filtration_advisor.host.registry import Host
from support import ROOT, as_in_manual, write

DOCS = ROOT / "docs"


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"))


def commands_in_sentences(text):
    """Those that a reader can type as they stand. `advisor fit KIND` alone only names a fit."""
    found = (" ".join(each.split()) for each in re.findall(r"`advisor\s([^`]+)`", text))
    incomplete = r"\S+$|fit \S+$|app\b|.*\b[A-Z]{3,}\b"
    return [command for command in found if not re.match(incomplete, command)]


def walk(page, folder):
    def advisor(command):
        done = as_in_manual(folder, command.removeprefix("advisor "))
        assert done.returncode == 0, f"{command}\n{done.stderr}"
        return done.stdout

    return runpy.run_path(str(DOCS / "walks.py"))["follow"](page, folder, advisor)


@pytest.mark.parametrize(
    "page",
    [
        ROOT / "README.md",
        *sorted(DOCS.glob("tutorials/*.md")),
        *(DOCS / "reference" / f"{name}.md" for name in ("commands", "fits")),
        *(
            DOCS / "how-to" / f"{name}.md"
            for name in ("sizing", "nutsche", "calibration", "blow-pipe")
        ),
    ],
    ids=lambda page: page.stem,
)
def test_a_page_works_as_written(tmp_path, page):
    text = page.read_text(encoding="utf-8")
    assert walk(page, tmp_path) == text.count("\n$ ") > 0
    for written in re.findall(r"`((?:my|our|vendor)-\S+\.html)`", text):
        assert (tmp_path / written).is_file()
    assert "```bash\nadvisor" not in text, "Only console blocks are run."
    for command in commands_in_sentences(text):
        done = as_in_manual(tmp_path, command + " --trials 20" * command.startswith("run "))
        assert done.returncode == 0, f"{command}\n{done.stderr}"


def test_the_plugin_tutorial_fits_the_coefficient_of_its_readings(tmp_path):
    walk(DOCS / "tutorials" / "write-a-plugin.md", tmp_path)
    given = tomllib.loads((tmp_path / "our-screen.toml").read_text("utf-8"))["given"]
    # The last reading by hand: 7510 Pa at 1 m/s, over 998 / 2.
    assert float(given["loss_coefficient"]) == pytest.approx(15.05, rel=0.01)


def test_a_page_that_misquotes_its_command_is_noticed(tmp_path):
    page = "Run:\n\n```console\n$ advisor list\n```\n\nIt says:\n\n```text\n{}\n```\n"
    assert walk(write(tmp_path, page.format("bag_filter … talc"), "right.md"), tmp_path) == 1
    with pytest.raises(ValueError, match="quotes"):
        walk(write(tmp_path, page.format("bag_filter … cheese"), "wrong.md"), tmp_path)


def test_the_reference_examples_work(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    study, material = blocks("docs/reference/study-file.md", "toml")
    assert filtration_advisor.run(write(tmp_path, study), trials=40).feasible
    write(tmp_path, material, "ours.toml")
    press = filtration_advisor.describe("filter-press").text
    press = press.replace('"calcium-carbonate"]', '"calcium-carbonate", "ours.toml"]')
    assert filtration_advisor.evaluate(write(tmp_path, press)).inputs["medium_resistance"] == 5e10
    names = {}
    exec(blocks("docs/reference/commands.md", "python")[0], names)
    assert names["pulses"].ok.tolist() == [True, True, False]


def test_the_optuna_examples_work(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved, own = names = {}, {}
    for block, scope in zip(blocks("docs/how-to/optuna.md", "python"), names, strict=True):
        exec(block, scope)
    assert saved["result"].study.trials[30].params["filtration_time"] == 900
    assert len(own["study"].trials) == 100


def test_every_option_is_in_the_manual():
    manual = (DOCS / "reference" / "commands.md").read_text("utf-8")
    commands = [typer.main.get_command(app)]
    for command in commands:
        commands += getattr(command, "commands", {}).values()
    flags = {flag for c in commands for p in c.params for flag in p.opts if flag.startswith("--")}
    assert [flag for flag in flags if flag not in manual] == []


def test_the_generated_pages_are_current():
    pages = runpy.run_path(str(DOCS / "generate.py"))["pages"]()
    stored = {f"reference/models/{page.name}" for page in (DOCS / "reference/models").iterdir()}
    stored |= {"physics/validation.md", "reference/python.md"}
    assert stored == pages.keys()
    assert_current(pages)


def test_the_calculated_tables_are_current():
    pages = runpy.run_path(str(DOCS / "generate.py"))["filled_pages"]()
    assert pages
    assert_current(pages)


def test_every_source_of_a_model_is_in_the_references():
    entries = re.split(r"\n(?! )", (DOCS / "physics/references.md").read_text("utf-8"))
    for model in Host().models.values():
        for source in model.references:
            if cited := re.match(r"(\w+)[^(]*\((\d{4})\)", source):
                assert any(cited[1] in e and cited[2] in e for e in entries), source


def assert_current(pages):
    for name, text in pages.items():
        new, old = (
            re.split(r"([-+]?\d[\d.]*)", t) for t in (text, (DOCS / name).read_text("utf-8"))
        )
        assert new[::2] == old[::2], f"{name} is stale: run docs/generate.py"
        # A computed figure's last digit may differ from machine to machine.
        for ours, kept in zip(new[1::2], old[1::2], strict=True):
            assert ours == kept or (
                name.startswith("physics/")
                and float(ours)
                == pytest.approx(float(kept), rel=2e-3, abs=0.11 * (ours[0] in "+-"))
            )


def test_no_link_is_broken():
    for page in [*ROOT.glob("*.md"), *DOCS.rglob("*.md")]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
