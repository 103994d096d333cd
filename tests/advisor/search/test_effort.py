"""What saves time changes no answer."""

import html
import re
import shlex
import sys
import textwrap
from functools import partial

import moocore
import numpy as np
import pytest
from optuna.storages import JournalStorage
from threadpoolctl import threadpool_info, threadpool_limits

import filtration_advisor
from filtration_advisor.rating.designs import rate
from filtration_advisor.rating.in_step import together
from filtration_advisor.search import sharing
from filtration_advisor.search.journal import Journal
from filtration_advisor.search.points import judge
from filtration_advisor.search.preselection import Preselector
from filtration_advisor.search.record import Record
from filtration_advisor.search.selection import enough, thinned
from filtration_advisor.study import Source, load_study
from installing import call
from support import LARGEST, TOYS, TRADE, saved_trials, wait_for, write

COARSE = LARGEST.replace('max = "9 m"', 'max = "9 m", step = "10 cm"')


def test_a_search_sums_on_one_thread_and_gives_the_callers_threads_back(bench, monkeypatch):
    def threads():
        return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}

    seen, learn = set(), Preselector.learn
    monkeypatch.setattr(Preselector, "learn", lambda *args: (seen.update(threads()), learn(*args)))
    with threadpool_limits(2, "blas"):
        if not threads():
            pytest.skip("the threads of this NumPy's BLAS cannot be set")
        bench(TRADE).search(50)
        assert seen == {1}
        assert 2 in threads()


def test_a_settled_search_ends_early_and_is_neither_resumed_nor_barred_from_more(bench):
    toy = bench(COARSE)
    study = toy.search(None)
    first = toy.summary
    assert study.best_value == pytest.approx(25)
    assert first.trials < 1600 / 4
    toy.search(None)
    assert toy.summary.new_trials == 0
    toy.search(first.trials + 50)
    assert toy.summary.new_trials == 50


def test_a_broad_front_is_thinned_though_its_search_never_settled(bench, monkeypatch):
    monkeypatch.setattr("filtration_advisor.search.headway.Headway.settled", lambda *_: False)
    toy = bench(TRADE)
    toy.search(None)
    assert toy.summary.trials < 2000


@pytest.mark.usefixtures("no_advice")
@pytest.mark.parametrize("options", [(), ("--trials", 12, "--sampler", "nsga2", "--seed", 3)])
def test_the_reports_command_repeats_its_search(advisor, tmp_path, options):
    study = write(tmp_path, TRADE)
    assert advisor("run", study.name, "--plugin", TOYS, "--out", "first", *options)[0] == 0
    page = (tmp_path / "first/report.html").read_text("utf-8")
    command = html.unescape(re.search("<pre>advisor (run .*)</pre>", page)[1])
    assert advisor(*shlex.split(command), "--out", "second")[0] == 0
    first, second = ((tmp_path / name / "front.csv").read_bytes() for name in ("first", "second"))
    assert first == second


def test_joined_calls_give_each_job_its_own_rows_and_reasons(bench, monkeypatch):
    study = bench(LARGEST).study

    def job(study, widths, **more):
        rated = [rate(study, {"width": width, "depth": 2.0, **more}) for width in widths]
        return [(r.values("area").tolist(), r.reason(0)) for r in rated]

    jobs = [
        partial(job, widths=[1.0, np.array([2.0, 3.0])]),
        partial(job, widths=[np.array([4.0, 5.0]), 6.0, 7.0]),
        partial(job, widths=[8.0], shape="oval"),
        partial(job, widths=[np.nan]),
        partial(job, widths=[]),
    ]
    expected, calls, evaluate = [each(study) for each in jobs], [], type(study.plant).evaluate
    monkeypatch.setattr(type(study.plant), "evaluate", lambda *a: calls.append(a) or evaluate(*a))
    assert repr(together(study, jobs)) == repr(expected)
    assert len(calls) == 4
    with pytest.raises(ZeroDivisionError):
        together(study, [*jobs, lambda _: 1 / 0])


@pytest.mark.usefixtures("no_advice")
def test_a_second_core_changes_nothing_in_a_long_search(tmp_path, monkeypatch):
    def front(cores):
        def wait_for_the_helper(pool):
            start(pool)
            if pool._helper:
                pool._helper.submit(60, judge, np.zeros((1, size), int)).result()
                helped.append(cores)

        with monkeypatch.context() as patch:
            patch.setattr(sharing, "_cores", lambda: cores)
            patch.setattr(sharing.SharingPool, "expect_much", wait_for_the_helper)
            return filtration_advisor.run("centrifuge", out=tmp_path / str(cores), trials=60).front

    start, helped = sharing.SharingPool.expect_much, []
    size = len(load_study(Source("centrifuge")).variables)
    monkeypatch.setattr("filtration_advisor.search.schedule.LONG", 0)
    assert front(1).equals(front(2))
    assert helped == [2]


def test_what_a_dying_helper_had_begun_is_done_here(bench, monkeypatch):
    monkeypatch.setattr(sharing, "_cores", lambda: 2)
    pool = sharing.SharingPool(bench(LARGEST, delay="0.3 s").study, 60)
    pool.expect_much()
    try:
        answer = pool.put_off(60, judge, np.array([[0, 0]]))
        wait_for(pool._offered[0].offer.running)
        pool._helper.abort()
        assert answer(bool)[0].ok.all()
    finally:
        pool.close()


@pytest.mark.skipif(sys.platform != "linux", reason="it forks on Linux alone")
def test_a_forked_helper_answers_alike_and_holds_none_of_the_drivers_files(tmp_path):
    script = """
        import os, numpy as np
        from filtration_advisor.search import sharing
        from filtration_advisor.search.points import judge
        from filtration_advisor.search.processes import Copy
        from filtration_advisor.study import Source, load_study
        study, held = load_study(Source("centrifuge")), open("held", "w")
        sharing._cores = lambda: 2
        pool = sharing.SharingPool(study, 60)
        pool.expect_much()
        helper, designs = pool._helper._workers[0]._process, np.eye(len(study.variables), dtype=int)
        theirs = pool._helper.submit(60, judge, designs).result()[0]
        assert isinstance(helper, Copy)
        assert np.array_equal(theirs.violations, judge(study, designs)[0].violations)
        files = [os.readlink(each) for each in os.scandir(f"/proc/{helper.pid}/fd")]
        assert os.path.abspath("held") not in files
        pool.close()
        assert not os.path.exists(f"/proc/{helper.pid}")
    """
    call(sys.executable, "-P", "-c", textwrap.dedent(script), cwd=tmp_path)


def test_trials_that_are_filed_in_bulk_read_as_those_that_optuna_adds(tmp_path, bench):
    def read(bulk):
        journal = Journal(path := tmp_path / f"{bulk}.log")
        Record(study, "pen", JournalStorage(journal), journal=journal if bulk else None).add(points)
        return [
            (t.state, t.params, t.values, t.distributions, t.constraints, t.user_attrs)
            for t in saved_trials(path)
        ]

    for text in (LARGEST, TRADE):
        study = bench(text, trouble="raise", trouble_width="4 m").study
        points = judge(study, np.array([[0, 3], [-1, 0]]))[0]
        assert points.ok.tolist() == [True, False]
        bulk = read(True)
        assert len(bulk) == 2
        assert bulk == read(False)
        for file in tmp_path.glob("*.log"):
            file.unlink()


def test_a_front_is_shortened_only_by_what_adds_next_to_nothing():
    angles = np.linspace(0, np.pi / 2, 4000)
    arc = 1 - np.column_stack([np.cos(angles), np.sin(angles)])
    count = enough(arc, 10)
    kept = moocore.hypervolume(arc[thinned(arc, count)[0]], ref=1.1)
    assert count < 1500
    assert kept > 0.999 * (np.pi / 4 + 0.21)  # a quarter disc, and the strips up to the corner
