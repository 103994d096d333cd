"""Running a search: choosing the sampler that suits the model, and the number of trials."""

from __future__ import annotations

import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Literal

import numpy as np
from optuna.samplers import BaseSampler

from ..findings import Finding, SetOption
from ..study import Study
from .identity import known_fast
from .loop import TrialLoop
from .points import SearchSummary, Tally, judge
from .problem import Problem
from .resume import recheck, retry_failures
from .samplers.base import opening
from .samplers.named import named_sampler, sampler_name, sampler_trials
from .samplers.screening import ScreeningSampler
from .samplers.screening.chance import PREDICTION_MISS
from .samplers.surrogate import SurrogateSampler
from .session import Budget, Session
from .storage.parameters import suited
from .storage.record import Record
from .workers.pool import Pool, gather, timed
from .workers.worker import StalledError

#: Told the trials done and the trials wanted.
Progress = Callable[[int, int], None]
#: Whether a model is fast enough to be screened. Saved searches and the JSON hold these words.
Pace = Literal["screened", "sparing"]

#: Optuna holds every trial in memory.
MOST_TRIALS = 50_000
_SLOW_TRIALS = 200
_PROBE_TRIALS, _PROBE_BATCH = 4, 32
#: A model is screened where one design alone, and each of a batch, takes less than this, in s.
_ALONE, _IN_BATCH = 0.1, 2e-3
#: After a stop, the best screened designs still become trials: so many, for at most so long in s.
_TRIALS_AFTER_STOP, _TIME_AFTER_STOP = 300, 2.0
#: The trials that a search without screening gets back for each failure that has passed.
_TRIALS_PER_RECOVERY = 2
#: Assumed: a search that misses its designs' probabilities by more than this may well be misled.
_POOR_PREDICTION = 0.04


class Search:
    """Brings a search up to `trials`: by default, what was last asked of it or what suits it."""

    def __init__(
        self,
        record: Record,
        pool: Pool,
        *,
        seed: int,
        trials: int | None,
        progress: Progress,
        stop: Callable[[], bool],
        sampler: str | BaseSampler | None = None,
    ) -> None:
        self.record, self._seed, self._trials = record, seed, trials
        self.pool, self._progress, self._done = pool, progress, 0
        self._session = Session(pool, stop, self._report, record.shared)
        self._name = None if sampler is None else sampler_name(sampler)
        if isinstance(sampler, str):
            # Neither a resumed search nor another worker may draw the same numbers again.
            own = secrets.randbits(32) if record.shared else 0
            rng = np.random.default_rng([seed, own, len(record.points)])
            sampler = named_sampler(sampler_name(sampler), int(rng.integers(2**32)))
        self._chosen = sampler
        record.format.distributions = suited(record.format.distributions, sampler)
        # The advisor's own search goes by the name of its pace.
        self._pace_key = "pace" if self._name else "sampler"
        asked = trials or record.recall("trials")
        #: The first release remembered any number.
        self._asked: int | None = asked if asked and asked <= MOST_TRIALS else None
        self._before, self._failed_before = len(record.points), len(record.failed())
        self._problem = Problem(self._session)
        chooser = sampler or SurrogateSampler(self._problem, seed)
        self._singly = TrialLoop(self._session, record, chooser)

    @property
    def notes(self) -> list[Finding]:
        return self._session.notes

    @property
    def slow(self) -> bool:
        """Whether the model must be spared. It is known after `prepare`."""
        return self.pace != "screened"

    def prepare(self, pace: Pace | None = None) -> None:
        """Check what was saved, and time the model unless its `pace` is known."""
        record = self.record
        with record.buffered(), self._surviving():
            record.fail_stale_trials([])
            if pace and not self.pace:
                record.remember(self._pace_key, pace)
            recheck(self._session, record.points, slow=self.slow)
            for key, value in (("trials", self._trials), ("sampler", self._name)):
                if value and value != record.recall(key):
                    record.remember(key, value)
            self._recover(self._singly)
            self._find_pace(self._singly)

    def run(self) -> SearchSummary:
        """Spend the budget of a search that has been prepared."""
        record, session = self.record, self._session
        with record.buffered():
            if self._screens:
                sampler = ScreeningSampler(self._problem, self._seed)
                with self._surviving():
                    self._screen(TrialLoop(session, record, sampler))
            self._singly.run(0 if self._screens else self._budget())
            if self._singly.stalled and self._name:  # the batches of the advice would hang too
                record.remember(self._pace_key, "sparing")
        # The result's study outlives the pool, so its sampler evaluates in the user's process.
        ours = ScreeningSampler if self._screens else SurrogateSampler
        record.optuna.sampler = self._chosen or ours(
            Problem(Session(Pool(session.study))), self._seed
        )
        if (record.recall(PREDICTION_MISS) or 0) > _POOR_PREDICTION:
            self.notes.append(
                Finding(
                    "search.hard_to_predict",
                    "The search may have missed a better design, because it found the "
                    "probabilities in this study hard to predict. The numbers that are shown "
                    "remain valid.",
                    "For a longer search, {fix}.",
                    fix=SetOption("trials", min(round(4 * len(record.points), -2), MOST_TRIALS)),
                )
            )
        tally, recovered = self.tally(), max(self._failed_before - len(record.failed()), 0)
        return SearchSummary(
            seed=self._seed,
            trials=len(record.points),
            new_trials=len(record.points) - self._before + recovered,
            evaluations=tally.evaluations,
            failures=tally.failures,
            first_failure=tally.first_failure,
            sampler=self._name or self.pace or "sparing",
            interrupted=session.stop(),
            slow=self.slow,
            asked_trials=self._asked,
        )

    def tally(self) -> Tally:
        """The counts of all workers, past and present."""
        return self.record.tally_of_others() + self._session.tally

    @contextmanager
    def _surviving(self) -> Iterator[None]:
        """Neither a batch that hangs nor a request to stop is an error."""
        try:
            yield
        except StalledError:
            # One design of a batch hung. Only by taking them singly can the others be saved.
            self.record.remember(self._pace_key, "sparing")
        except KeyboardInterrupt:
            if not self._session.stop():
                raise

    @property
    def pace(self) -> Pace | None:
        pace: Pace | None = self.record.recall(self._pace_key)
        return pace

    @property
    def _screens(self) -> bool:
        return self.pace == "screened" and not self._name

    def _budget(self) -> int:
        record = self.record
        if not self._asked and (ended_at := record.recall("ended_at")):
            return int(ended_at)
        wanted = self._asked or usual_trials(self._session.study, self.pace, self._name)
        wanted = max(wanted, record.recall("extended_to") or 0)
        return wanted if self._name else min(wanted, record.space.size)  # Optuna's may repeat

    def _report(self, done: int) -> None:
        self._done = max(self._done, done)
        self._progress(self._done, self._budget())

    def _screen(self, loop: TrialLoop) -> None:
        record, session, trials = self.record, self._session, self._budget()
        at_most = not (self._asked or record.recall("ended_at") or record.shared)
        session.budget = Budget(trials, at_most)
        loop.run(trials)
        if session.stop():
            if session.tally.evaluations:
                self._save_best(loop, min(trials - 1, len(record.points) + _TRIALS_AFTER_STOP))
        elif at_most:
            record.remember("ended_at", len(record.points))

    def _save_best(self, loop: TrialLoop, trials: int) -> None:
        """A database may take a second for each trial, and the user is waiting.

        The clock starts after the first trial, for which the sampler picks them all.
        """
        loop.run(min(trials, len(self.record.points) + 1), stop=bool)
        deadline = time.monotonic() + _TIME_AFTER_STOP
        loop.run(trials, stop=lambda: time.monotonic() > deadline)

    def _recover(self, loop: TrialLoop) -> None:
        """A search has kept away from designs that failed. If they work now, it must go on."""
        record, timed_on_failures = self.record, not self.record.points.ok.any()
        if (recovered := retry_failures(loop, record)) is None:
            return
        if timed_on_failures:
            record.remember(self._pace_key, None)
        usual = self._asked or usual_trials(self._session.study, self.pace, self._name)
        more = usual if self._screens or timed_on_failures else _TRIALS_PER_RECOVERY * recovered
        record.remember("extended_to", min(len(record.points) + min(more, usual), MOST_TRIALS))
        record.remember("ended_at", None)
        self.notes.append(
            Finding(
                "search.recovered",
                "The model failed on some designs in an earlier run, and the search had kept away "
                "from those designs. The search was therefore continued, until at most {trials} "
                "designs were saved.",
                trials=self._budget(),
            )
        )

    def _find_pace(self, loop: TrialLoop) -> None:
        if self.pace is None:
            pace = "screened" if known_fast(self._session.study) else self._timed_pace(loop)
            if not self._session.stop():
                self.record.remember(self._pace_key, pace)

    def _timed_pace(self, loop: TrialLoop) -> Pace:
        """Time a model on its first trials. A failure may be far quicker than a result."""
        session, pool = self._session, self._session.pool
        loop.run(min(self._budget(), len(self.record.points) + _PROBE_TRIALS))
        seconds = min(loop.durations[True] or loop.durations[False], default=float("inf"))
        alone = seconds / session.rows_per_trial
        if alone > _ALONE or session.stop():
            return "sparing"
        if alone < _IN_BATCH:
            return "screened"
        # A vectorised model may be slow to call, yet fast per design.
        batch = opening(session.study, _PROBE_BATCH, np.random.default_rng(self._seed))
        task = pool.submit(pool.timeout + len(batch) * _ALONE, timed, judge, batch, False)
        (_, tally), seconds = gather([task], session.stop)[0]
        session.tally += tally
        rows = len(batch) * (1 + len(session.study.cases))
        return "screened" if seconds - alone < _IN_BATCH * rows else "sparing"


def usual_trials(study: Study, pace: Pace | None, sampler: str | None) -> int:
    """The trials of a search for which the user names no number."""
    if sampler:
        return min(sampler_trials(sampler), MOST_TRIALS if pace == "screened" else _SLOW_TRIALS)
    if pace != "screened":
        return _SLOW_TRIALS
    if study.chance:
        return 400 if len(study.goals) < 3 else 600
    # The best 2000 designs of a surface lack half a per cent of its hypervolume.
    return {1: 1600, 2: 2000}.get(len(study.goals), 3000)
