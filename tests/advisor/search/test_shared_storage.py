"""Workers that share one search through a real PostgreSQL, which `.ci/run` starts."""

import os
import socket
import uuid
from functools import cache

import optuna
import pytest

from filtration_advisor.search.storage.database import without_password
from support import (
    TOYS,
    TRADE,
    advisor,
    answer,
    finish,
    finished,
    saved_trials,
    start,
    wait_for,
    write,
)


@pytest.fixture
def url():
    server = os.environ.get("ADVISOR_TEST_POSTGRES")
    if not server:
        pytest.skip("ADVISOR_TEST_POSTGRES names no server, as in postgresql://user:pw@host:port")
    import psycopg

    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(f"{server}/postgres", autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        yield f"{server}/{name}"
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def two_workers(folder, url, *more):
    words = ["run", write(folder, TRADE), "--plugin", TOYS, "--json", "--storage", url, *more]
    return [start(folder, *words, "--out", out) for out in "ab"]


@cache
def database(url):
    return optuna.storages.RDBStorage(url.replace("postgresql://", "postgresql+psycopg://"))


def trials_in(url):
    return saved_trials(database(url))


def assert_all_differ(trials):
    designs = [tuple(sorted(params.items())) for params, _ in finished(trials).values()]
    assert len(set(designs)) == len(designs)


def test_a_killed_worker_loses_no_finished_trial_and_leaves_none_running(tmp_path, url):
    trials_in(url)  # creates the tables, so that watching does not race with the workers
    doomed, survivor = two_workers(tmp_path, url, "--set", "delay=0.5s", "--trials", 24)

    def both_are_busy():
        trials = trials_in(url)
        return len(finished(trials)) >= 8 and len(trials) - len(finished(trials)) == 2

    wait_for(both_are_busy)
    doomed.kill()
    killed, before = finish(doomed), finished(trials_in(url))
    done = finish(survivor)
    assert answer(done)["search"]["trials"] >= 24
    after = trials_in(url)
    assert before.items() <= finished(after).items()
    assert all(trial.state.is_finished() for trial in after)
    assert_all_differ(after)
    password = url.partition("@")[0].rpartition(":")[2]
    assert password not in killed.stdout + killed.stderr + done.stdout + done.stderr
    assert not [file for file in tmp_path.glob("[ab]/*") if password.encode() in file.read_bytes()]


def test_workers_on_a_fast_model_share_the_budget(tmp_path, url):
    found = [answer(finish(worker)) for worker in two_workers(tmp_path, url, "--trials", 200)]
    trials = trials_in(url)
    assert 200 <= len(trials) < 400
    assert all(each["designs"] for each in found)
    assert_all_differ(trials)


def test_a_database_that_cannot_be_opened_shows_no_password(tmp_path):
    with socket.socket() as ours:  # bound but not listening, so the connection is refused
        ours.bind(("127.0.0.1", 0))
        url = f"postgresql://user:s3cret%21@127.0.0.1:{ours.getsockname()[1]}/db"
        done = advisor(tmp_path, "run", "chalk-exercise", "--storage", url)
    assert done.returncode == 2
    assert "user:***@" in done.stderr
    assert "s3cret" not in done.stdout + done.stderr


@pytest.mark.parametrize(
    "url", ["x://me:sesame@host/db", "x://me:open@sesame@host/db", "x://host/db?password=sesame"]
)
def test_a_password_is_blotted_out_wherever_it_stands(url):
    assert "sesame" not in without_password(f"{url} failed near sesame", url)
