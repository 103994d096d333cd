"""Running a search: noticing how slow the model is, and spending the trials to match."""

from __future__ import annotations

import secrets
from collections.abc import Callable

from optuna.samplers import BaseSampler
from threadpoolctl import threadpool_limits

from ..study import Study
from .batch_search import BatchSearch
from .identity import only_built_in
from .optuna_samplers import OptunaSearch, sampler_name, usual_trials
from .points import SearchSummary, judge
from .pool import Pool, StalledError, gather, timed
from .recheck import recheck
from .record import Record
from .session import Session
from .surrogate_search import SurrogateSearch
from .trial_loop import TrialLoop

#: Told the trials done and the trials wanted.
Progress = Callable[[int, int], None]

#: Optuna holds every trial in memory.
MOST_TRIALS = 50_000
_SLOW_TRIALS = 200
_PROBE_TRIALS, _PROBE_BATCH = 4, 32
#: A model is screened where one design alone, and each of a batch, takes less than this, in s.
_ALONE, _IN_BATCH = 0.1, 2e-3


def search(
    study: Study,
    record: Record,
    pool: Pool,
    *,
    seed: int,
    trials: int | None,
    progress: Progress,
    stop: Callable[[], bool],
    sampler: str | BaseSampler | None = None,
) -> SearchSummary:
    """Bring a search up to `trials`: by default, what was last asked of it or what suits it.

    Close the record afterwards.
    """
    before, asked = len(record.points), trials or record.recall("trials")
    if asked and asked > MOST_TRIALS:  # the first release remembered any number
        asked = None
    wanted = asked or record.recall("ended_at")
    name = None if sampler is None else sampler_name(sampler)
    # The pace is "screened" or "sparing". The advisor's own search goes by that name.
    pace = "pace" if name else "sampler"

    def budget() -> int:
        usual = wanted or _usual_trials(study, record.recall(pace), name)
        return usual if name else min(usual, record.space.size)  # a sampler may repeat itself

    own = secrets.randbits(32) if record.shared else 0
    session = Session(study, record, pool, (seed, own), lambda done: progress(done, budget()), stop)
    loop = TrialLoop(
        SurrogateSearch(session) if sampler is None else OptunaSearch(session, sampler)
    )
    record.bury_the_silent([])
    try:
        recheck(session, slow=record.recall(pace) != "screened")
        for key, value in (("trials", trials), ("sampler", name)):
            if value and value != record.recall(key):
                record.remember(key, value)
        if record.recall(pace) is None and (found := _probe(session, loop, budget())):
            record.remember(pace, found)
        if record.recall(pace) == "screened" and not name:
            loop.run(0)
            # Threads change the order of a sum, and its last digit changes what a seed breeds.
            with threadpool_limits(1, "blas"):
                BatchSearch(session).run(budget(), at_most=not wanted and not record.shared)
    except StalledError:
        # One design of a batch hung. Only by taking them singly can the others be saved.
        record.remember(pace, "sparing")
    except KeyboardInterrupt:
        if not stop():
            raise
        pool.abort()
    loop.run(budget() if name or record.recall(pace) != "screened" or record.running else 0)
    if loop.stalled and name:  # the batches of the advice would hang too
        record.remember(pace, "sparing")
    tally = record.tally()
    return SearchSummary(
        seed=seed,
        trials=len(record.points),
        new_trials=len(record.points) - before,
        evaluations=tally.evaluations,
        failures=tally.failures,
        first_failure=tally.first_failure,
        sampler=name or record.recall(pace) or "sparing",
        interrupted=stop(),
        slow=record.recall(pace) != "screened",
        asked_trials=asked,
    )


def _usual_trials(study: Study, pace: str | None, sampler: str | None) -> int:
    if sampler:
        return min(usual_trials(sampler), MOST_TRIALS if pace == "screened" else _SLOW_TRIALS)
    if pace != "screened":
        return _SLOW_TRIALS
    if study.chance:
        return 400
    # The best 2000 designs of a surface lack half a per cent of its hypervolume.
    return {1: 1600, 2: 2000}.get(len(study.goals), 3000)


def _probe(session: Session, first: TrialLoop, trials: int) -> str | None:
    """Time an unknown model on the first trials. Built-in models are known to be fast."""
    if only_built_in(session.study):
        return "screened"
    pool = session.pool
    first.run(min(trials, len(session.record.points) + _PROBE_TRIALS))
    if session.stop():
        return None
    alone = min(first.durations, default=float("inf"))
    if alone > _ALONE * session.rows_per_trial:
        return "sparing"
    alone /= session.rows_per_trial
    if alone < _IN_BATCH:
        return "screened"
    # A vectorised model may be slow to call, yet fast per design.
    batch = session.opening(_PROBE_BATCH)
    task = pool.submit(pool.timeout + len(batch) * _ALONE, timed, judge, batch)
    (_, tally), seconds = gather([task], session.stop)[0]
    session.record.count(tally)
    rows = len(batch) * (1 + len(session.study.cases))
    return "screened" if seconds - alone < _IN_BATCH * rows else "sparing"
