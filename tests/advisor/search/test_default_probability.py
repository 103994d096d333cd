"""A search keeps a reserve for uncertainty unless it is told not to.

The fence's slack is lognormal, so a pen's probability of keeping its limit has a closed form.
"""

import math
import signal
import time
from statistics import NormalDist

import optuna
import pytest

from browsing import SMALL_PRESS
from filtration_advisor import ScreeningSampler, load_problem, run
from support import LARGEST_EXACTLY, TOYS, advisor, answer, saved_trials, write

pytestmark = pytest.mark.usefixtures("no_advice")
UNCERTAIN = f'{LARGEST_EXACTLY}[spread]\nslack = "10 %"\n'
#: The shortest fence is 19.2 m, which keeps the limit with a probability of 66 %.
TIGHT = UNCERTAIN.replace('min = "1 m"', 'min = "4.8 m"')
SLOW = {"set": {"delay": "0.11 s"}, "trials": 8}


def probability(design):
    return NormalDist().cdf(math.log(20 / design["outputs"]["fence"]) / 0.1)


def test_the_first_design_has_80_per_cent_and_the_optimum_stands_beside_it(search, tmp_path):
    found = search(UNCERTAIN, "out").to_dict()
    assert all(probability(design) >= 0.8 for design in found["designs"])
    assert probability(found["designs"][0]) < 0.825
    assert found["best_on_paper"]["objectives"]["area"] == pytest.approx(25, rel=2e-3)
    assert found["search"]["nominal_because"] == ""
    assert not (tmp_path / "out/earlier").exists()
    assert search(UNCERTAIN, "out").to_dict()["search"]["new_trials"] == 0


def test_the_option_gives_the_optimum(tmp_path):
    words = "run", write(tmp_path, UNCERTAIN), "--plugin", TOYS, "--trials", 100, "--json"
    found = answer(advisor(tmp_path, *words, "--nominal"))
    assert found["designs"][0]["objectives"]["area"] == pytest.approx(25, rel=2e-3)
    assert (found["best_on_paper"], found["search"]["nominal_because"]) == (None, "asked")


def test_the_studys_own_probability_outweighs_the_option_and_the_run_says_so(search):
    found = search(f'{UNCERTAIN}[risk]\nchance = "90 %"', nominal=True, trials=60).to_dict()
    assert probability(found["designs"][0]) >= 0.9
    assert any("nominal had no effect" in text.replace("`", "") for text in found["warnings"])


def test_out_of_reach_the_safest_design_is_ranked_and_is_still_feasible(search):
    result = search(TIGHT, trials=60)
    best = result.to_dict()["designs"][0]
    assert result.feasible
    assert probability(best) == pytest.approx(0.658, abs=0.03)  # so close, designs count as tied
    assert best["risk"]["chance"] == pytest.approx(probability(best), abs=0.005)
    assert not search(f'{TIGHT}[risk]\nchance = "80 %"', trials=60).feasible


ERRATIC = """
import numpy as np
from filtration_advisor.sdk import Input, Model, Quantity, hookimpl

ADVISOR_API = 1
ADVISOR_FAST = True

@hookimpl
def advisor_models():
    width = Input(Quantity("width", "m", "Width."))
    soil = Input(Quantity("soil", "1", "Quality."), 1.0, "assumed", "a guess", spread=0.3)
    def load(b):
        return {{"load": b["width"] * b["soil"] ** (1 + {swing} * np.sin(1e5 * b["width"]))}}
    outputs = (Quantity("load", "kg", "Load."),)
    return [Model("bed", "A bed.", load, inputs=(width, soil), outputs=outputs)]
"""


@pytest.mark.parametrize("swing", [0, 0.9])
def test_a_search_that_cannot_predict_its_probabilities_says_so_on_every_run(tmp_path, swing):
    text = 'model = "bed"\n[vary]\nwidth = { min = "1 m", max = "9 m", step = "0.1 mm" }\n'
    text += '[objectives]\nwidth = { direction = "maximize" }\n[limits]\nload = { max = "5 kg" }'
    plugins = [write(tmp_path, ERRATIC.format(swing=swing), "bed.py")]
    for _ in range(2):
        result = run(write(tmp_path, text), plugins=plugins, out=tmp_path / "out")
        assert any("may have missed a better design" in x for x in result.warnings) == bool(swing)


def test_limits_that_conflict_are_reported_as_written(search):
    result = search(UNCERTAIN.replace('"20 m"', '"3 m"'), trials=40)
    assert not result.feasible
    assert result.to_dict()["nearest"]["outputs"]["fence"] == pytest.approx(4)


@pytest.mark.parametrize("storage", [None, "sqlite:///search.db"])
def test_a_slow_model_stays_nominal_and_its_search_resumes_either_way(search, storage):
    found = search(UNCERTAIN, "out", storage=storage, **SLOW).to_dict()["search"]
    assert (found["nominal_because"], found["evaluations"], found["new_trials"]) == ("slow", 8, 8)
    for nominal in (False, True):
        again = search(UNCERTAIN, "out", storage=storage, nominal=nominal, **SLOW)
        assert again.to_dict()["search"]["new_trials"] == 0


def test_timing_a_fast_model_leaves_no_search_in_a_database(search):
    found = search(UNCERTAIN, storage="sqlite:///search.db", trials=20).to_dict()
    assert probability(found["designs"][0]) >= 0.8
    assert len(optuna.get_all_study_names("sqlite:///search.db")) == 1
    assert not any("new search" in text for text in found["warnings"])


def test_a_nominal_search_is_kept_whole_and_can_still_be_ranked(search, tmp_path):
    search(UNCERTAIN, "out", nominal=True, trials=40)
    found = search(UNCERTAIN, "out", trials=40).to_dict()
    (notice,) = [text for text in found["warnings"] if "new search" in text]
    assert "ignored uncertainty" in notice and str(tmp_path / "out/earlier/1") in notice
    assert len(saved_trials(tmp_path / "out/earlier/1/search.log")) == 40
    older = search(UNCERTAIN, "out/earlier/1", nominal=True, trials=None).to_dict()["search"]
    assert (older["trials"], older["new_trials"]) == (40, 0)


def test_a_search_that_is_stopped_early_is_marked(search, tmp_path):
    def stop(done, wanted):
        if 20 < done < wanted and not stopped:
            stopped.append(done)
            signal.raise_signal(signal.SIGINT)

    stopped = []
    found = search(UNCERTAIN, "out", progress=stop).to_dict()
    assert found["search"]["interrupted"]
    assert found["search"]["trials"] < 150
    for table in ("designs.csv", "front.csv"):
        assert "stopped early" in (tmp_path / "out" / table).read_text("utf-8").splitlines()[0]
    resumed = search(UNCERTAIN, "out").to_dict()
    assert (resumed["search"]["interrupted"], resumed["search"]["trials"]) == (False, 150)
    assert 0.8 <= probability(resumed["designs"][0]) < 0.825


def test_a_recommendation_that_is_riskier_than_today_says_so(search):
    found = search(f'{UNCERTAIN}[baseline]\nwidth = "2 m"\ndepth = "2 m"', trials=60).to_dict()
    assert any("meeting all limits falls from" in text for text in found["verdict"])


def test_switching_the_option_names_it_as_the_reason_for_a_new_search(search):
    search(UNCERTAIN, "out", trials=20)
    for nominal, before in ((True, "required a probability of 80 %"), (False, "ignored uncert")):
        said = " ".join(search(UNCERTAIN, "out", trials=20, nominal=nominal).warnings)
        assert f"The last search {before}" in said
        assert "corrected" not in said


@pytest.mark.parametrize(("nominal", "reached"), [(None, 0.5), (True, 0.5), (False, 0.81)])
def test_a_problem_is_nominal_in_silence_only_on_request(tmp_path, recwarn, nominal, reached):
    problem = load_problem(write(tmp_path, UNCERTAIN), plugins=[TOYS], nominal=nominal)
    study = optuna.create_study(directions=problem.directions, sampler=ScreeningSampler(problem, 0))
    study.optimize(problem, n_trials=100)
    fence = 2 * sum(study.best_params.values())
    assert probability({"outputs": {"fence": fence}}) == pytest.approx(reached, abs=0.02)
    assert sum("ignores uncertainty" in str(each.message) for each in recwarn) == (nominal is None)


def test_a_stop_does_not_wait_for_a_slow_storage(search):
    """Each finished trial takes this storage a tenth of a second, so all would take 20 s."""

    class Slow(optuna.storages.InMemoryStorage):
        def set_trial_state_values(self, *arguments, **keywords):
            time.sleep(0.1)
            return super().set_trial_state_values(*arguments, **keywords)

    stops = [signal.SIGINT]

    def interrupt(done, wanted):
        if done > wanted / 2 and stops:
            signal.raise_signal(stops.pop())

    found = search(UNCERTAIN, storage=Slow(), trials=200, progress=interrupt, nominal=True)
    assert found.to_dict()["search"]["interrupted"]
    assert len(found.study.trials) < 40
    assert found.to_dict()["designs"][0]["objectives"]["area"] == pytest.approx(25, rel=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_a_search_with_predicted_samples_resumes(tmp_path, seed):
    study, options = write(tmp_path, SMALL_PRESS), {"seed": seed, "out": tmp_path / "out"}
    run(study, trials=12, **options)
    assert run(study, trials=16, **options).to_dict()["search"]["new_trials"] == 4
