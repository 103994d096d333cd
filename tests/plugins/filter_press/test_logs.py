"""Cycle records of presses that were simulated with other laws."""

from datetime import datetime

import numpy as np
import pytest

from filtration_advisor import calibrate
from filtration_advisor.plugins.filter_press.logs.washes import remarked
from filtration_advisor.study import Source, load_study
from references.cycle_logs import FAULTS, cycle_log
from references.diagnosed import account_of, events_in


@pytest.mark.parametrize("on_flow", [True, False])
def test_the_log_shows_what_stops_the_feed(tmp_path, on_flow):
    log = cycle_log(1, on_flow=on_flow, washed=False)
    # The study states the other way to stop.
    log.study = cycle_log(1, on_flow=not on_flow, washed=False).study
    history = account_of(*log.write(tmp_path)).history
    operation = history.seen.operation
    assert history.events == []
    assert ("feed_time" in operation.results) == ("end_flow" in operation.settings) == on_flow
    assert ("final_flow" in operation.results) != on_flow


@pytest.mark.parametrize("on_flow", [True, False])
@pytest.mark.parametrize("fault", ["finer slurry", "thinner slurry", "pump", "sensor"])
def test_a_sudden_fault_is_dated_and_named(tmp_path, fault, on_flow):
    log = cycle_log(1, fault, on_flow=on_flow)
    (event,) = events_in(*log.write(tmp_path))
    assert event["cause"] == FAULTS[fault]
    row = log.times.index(datetime.fromisoformat(event["since"]))
    assert abs(row - log.times.index(log.since)) <= 3


@pytest.mark.parametrize("without", [(), ("remarks",)])
def test_washes_come_from_the_remarks_or_from_the_sawtooth(tmp_path, without):
    log = cycle_log(20, "sawtooth", on_flow=True, cycles=70)
    history = account_of(*log.write(tmp_path, without)).history
    assert [(event.name, event.change.shape) for event in history.events] == [("cloth", "sawtooth")]
    assert history.present_settings["cloth_wash_interval"] == log.wash_interval


def test_two_slips_of_the_pen_are_no_wash(tmp_path):
    log = cycle_log(1, on_flow=True, washed=False)
    log.columns["time"][30:32] *= 1.5
    history = account_of(*log.write(tmp_path)).history
    assert history.events == [] and "cloth_wash_interval" not in history.present_settings


def test_a_remark_counts_only_if_the_cloths_were_washed():
    remarks = ["Cloths washed", "cloth wash postponed", "floor washed", "Tücher gewaschen", ""]
    assert remarked(remarks) == [0, 3]
    remarks = ["HP wash done", "cake wash done", "Acid wash, shift B", "HP wash due"]
    assert remarked(remarks) == [0, 2]


def test_a_drift_that_the_cloth_and_the_slurry_explain_alike_is_unexplained(tmp_path):
    (event,) = events_in(*cycle_log(105, "slurry drift").write(tmp_path))
    assert event["cause"] == "unexplained"
    assert {each["cause"] for each in event["candidates"]} >= {"cloth", "slurry"}


def test_settings_are_sought_where_every_candidate_is_a_new_state(tmp_path):
    found = calibrate(*cycle_log(2023, "blinding").write(tmp_path))._calibration
    assert [event.name for event in found.account.history.events] == ["unexplained"]
    assert "with the cause still unknown" in found.account.steps[-1]
    roles = {name: role for name, role, _ in found.tables["Read as"]}
    assert roles["remarks"] == "to date maintenance"
    # Without the feed pressure, the pump may need a repair.
    assert not account_of(*cycle_log(2038, "slurry drift").write(tmp_path)).history.allows_advice


def test_settings_for_a_changed_slurry_say_that_they_hold_only_for_it(tmp_path):
    def advice(*fault, **options):
        return calibrate(*cycle_log(*fault, **options).write(tmp_path)).to_dict()["advice"][-1]

    changed = advice(1, "finer slurry", on_flow=True)
    assert "as it runs now, with a change in the slurry. If that changes again" in changed
    assert "as it runs now" not in advice(20, "sawtooth", on_flow=True, cycles=70)


def test_a_weak_pump_is_not_ruled_out_by_a_model_that_cannot_follow_the_change(tmp_path):
    (event,) = events_in(*cycle_log(2008, "pump").write(tmp_path))
    assert {each["cause"] for each in event["candidates"]} == {"pump", "slurry"}


def test_the_advice_has_an_end_flow_and_washes_more_often_if_a_wash_is_quick(tmp_path):
    log = cycle_log(20, "sawtooth", on_flow=True, cycles=70)
    log.study += 'cloth_wash_time = "5 min"\n'
    (trial,) = calibrate(*log.write(tmp_path)).to_dict()["trials"]
    assert trial["settings"].keys() == {"end_flow", "cloth_wash_interval"}
    assert trial["settings"]["cloth_wash_interval"] < 15


@pytest.mark.parametrize("title", ["Pressure", "Final pressure", "Final feed pressure"])
def test_the_pressure_is_known_by_its_usual_titles(tmp_path, title):
    study, log = cycle_log(1, "pump").write(tmp_path)
    log.write_text(log.read_text("utf-8").replace("Feed pressure", title), "utf-8")
    assert [event["cause"] for event in events_in(study, log)] == ["pump"]


def test_a_few_cycles_are_a_short_log_for_which_no_cause_is_named(tmp_path):
    account = account_of(*cycle_log(20, "sawtooth", on_flow=True, cycles=12).write(tmp_path))
    assert [finding.code for finding in account.summary] == ["log.too_short"]
    assert account.history.events == []


def test_the_probability_of_the_advice_counts_the_limit_on_a_wetter_cake(tmp_path):
    log = cycle_log(20, "sawtooth", on_flow=True, cycles=70)
    account = calibrate(*log.write(tmp_path))._calibration.account
    moisture = account.recommendation.effects["residual_moisture"]
    # The end of the 90 % range is passed with a probability of 5 %.
    assert (moisture.high <= 0.01) == (account.recommendation.trial.chance >= 0.95)
    assert moisture.new - moisture.now < 0.008
    assert "Expect the cake moisture to rise" in account.steps[-1]
    assert "allowed to rise by 1 percentage point" in account.steps[-1]


def test_the_calibrated_study_has_the_search_behind_the_advice(tmp_path):
    log = cycle_log(20, "sawtooth", on_flow=True, cycles=70)
    copy = load_study(Source(calibrate(*log.write(tmp_path), out=tmp_path).study))
    assert {variable.name for variable in copy.variables} == {"end_flow", "cloth_wash_interval"}
    assert [goal.name for goal in copy.goals] == ["throughput"]
    assert "residual_moisture max" in {limit.key for limit in copy.limits}


def test_an_upset_that_has_ended_gets_advice_with_its_cost(tmp_path):
    log = cycle_log(1, on_flow=True, washed=False)
    log.columns["time"][25:45] *= 1.5
    (step,) = [s for s in account_of(*log.write(tmp_path)).steps if s.startswith("Find out what")]
    assert "a change in the slurry" in step and "% of the throughput" in step


def test_no_cycle_of_a_slowly_weakening_pump_is_calibrated_on(tmp_path):
    log = cycle_log(1, on_flow=True, washed=False, cycles=90)
    noise = np.random.default_rng(0).normal(1, 0.005, 90)
    log.columns["pressure"] = 10 * noise * np.r_[np.ones(50), np.linspace(1, 0.7, 40)]
    history = account_of(*log.write(tmp_path)).history
    assert [event.name for event in history.events] == ["pump"]
    assert abs(int((history.events[0].progress > 0).argmax()) - 50) <= 2
    assert history.used[:30].all() and not history.used[51:].any()
