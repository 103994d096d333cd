"""A folder that the workbench of d34423a wrote, less its pages and its cached fits."""

import hashlib
import json
import shutil
import tomllib

import pytest
from compatibility.record import HERE

import filtration_advisor as advisor
from filtration_advisor.host.registry import Host
from filtration_advisor.study import Source, load_study
from support import finished, saved_trials
from workbench import Pages, words

STUDIES = ["tune-press", "tune-bag-filter"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(copy := shutil.copytree(HERE / "d34423a", tmp_path / "copy"))
    return copy


@pytest.fixture
def pages(folder):
    yield (served := Pages(Host()))
    served.close()


@pytest.mark.parametrize("study", STUDIES)
def test_every_page_opens_with_the_users_choices_and_changes_no_study(folder, pages, study):
    before = {path: path.read_bytes() for path in folder.glob("*.toml")}
    stored = json.loads((folder / ".workbench" / f"{study}.json").read_text("utf-8"))
    shown = {
        screen: pages(f"/study/{study}.toml/{screen}")
        for screen in ("inputs", "data", "what-if", "search")
    }
    assert stored["data"]["file"] in shown["data"]
    assert "Read as" in words(shown["data"])
    now = json.loads((folder / ".workbench" / f"{study}.json").read_text("utf-8"))
    assert len(now.get("pins", [])) == len(stored.get("pins", []))
    assert {path: path.read_bytes() for path in before} == before


def test_a_selection_that_was_stamped_with_the_files_bytes_holds_until_they_change(folder, pages):
    files = [folder / "tune-press.toml", folder / "bench-test-filtration.toml"]
    digests = b"".join(hashlib.sha256(file.read_bytes()).digest() for file in files)
    stamp = hashlib.sha256(digests).hexdigest()
    with pages.workspace.open(files[0].name).noting() as notes:
        selected = notes.pop("pins")[0] | {"filtration_time": 1860.0}
        notes |= {"selected": selected, "selected_in": stamp}
    pages(screen := "/study/tune-press.toml/search", do="start", trials="20")
    assert "Your earlier selection" in pages.until(screen, 'id="verdict"')
    files[1].write_bytes(files[1].read_bytes() + b"# changed\n")
    assert not pages.workspace.open(files[0].name).is_unchanged_since(stamp)


@pytest.mark.parametrize(
    ("study", "material", "name"),
    [
        ("tune-press", "bench-test-filtration", "specific_resistance"),
        ("tune-bag-filter", "shift-log-calibration", "dust_resistance"),
    ],
)
def test_the_fitted_constants_reach_the_model(folder, study, material, name):
    stored = tomllib.loads((folder / f"{material}.toml").read_text("utf-8"))["given"][name]
    assert advisor.evaluate(f"{study}.toml").inputs[name] == pytest.approx(float(stored.split()[0]))


@pytest.mark.parametrize("study", STUDIES)
def test_a_search_by_a_model_since_corrected_is_kept_whole(folder, study):
    results = folder / f"{study}-results"
    written = {name: (results / name).read_bytes() for name in ("search.log", "results.json")}
    saved = finished(saved_trials(results / "search.log"))
    result = advisor.run(f"{study}.toml", trials=40)
    kept = results / "earlier" / "1"
    assert {name: (kept / name).read_bytes() for name in written} == written
    assert len(saved) == 20
    assert finished(saved_trials(kept / "search.log")) == saved
    assert any("corrected" in text and "earlier" in text for text in result.warnings)
    assert result.study.trials[0].params in [params for params, _ in saved.values()]


def test_a_stored_calibration_keeps_its_errors_on_its_own_machine(folder):
    study = load_study(Source("tune-bag-filter.toml"))
    assert study.draws
    assert "calibration.other_machine" not in [warning.code for warning in study.warnings]
