"""The search for fast models: each trial is the pick of many screened designs."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..rating.designs import NO_RESULT
from .evolution import Brood, Evolution
from .headway import Headway
from .points import Points, judge
from .polish import polish
from .pool import answers
from .schedule import Schedule
from .session import Session
from .space import Levels
from .surrogate import interpolant

_BACK = 2  # rounds


class BatchSearch:
    """Rounds of screening, each of which ends by making trials of its best designs."""

    def __init__(self, session: Session) -> None:
        self._session, self._record, self._study = session, session.record, session.study
        self._space = self._record.space
        self._rng = session.rng(len(self._record.points))
        #: Under a required chance: how much worse trials were than their nominal violations.
        self._learnt = Points.blank(self._study)
        self._offsets: Callable[[Levels], np.ndarray] | None = None
        self._caution = 0.0
        self._long = False
        self._awaited: deque[tuple[Brood, Callable[[], Points]]] = deque()

    def run(self, trials: int, *, at_most: bool = False) -> None:
        """Search until the study has this many finished trials, from any worker.

        With `at_most`, a search that has settled, or ends on a broad front, makes no more trials
        than that front needs.
        """
        session, record = self._session, self._record
        if len(record.points) >= trials:
            return
        chance, plan = self._study.chance is not None, record.recall("plan")
        # A resumed search goes back a little, to win back what was screened but not yet a trial.
        resumed = plan and plan["trials"] == trials
        start, done = (
            (plan["start"], max(plan["turn"] - _BACK, 0)) if resumed else (len(record.points), 0)
        )
        schedule, room = Schedule(start, trials, chance), max(trials, 300)
        budget, rounds, self._long = schedule.budget, schedule.rounds, schedule.long
        headway = Headway(self._study, max(2 * budget // 5, 1000))
        if self._long:
            session.pool.expect_much()
        if chance and len(record.points):
            self._learn(record.points)
        evolution = Evolution(self._space, self._study.goals, self._rng, record.points, room)
        evolution.meet(self._screen, session.opening(schedule.opening))
        settled, polished, turn, quota = headway.settled(evolution), None, done, 0.0
        while turn < rounds:
            turn = schedule.skip(turn) if settled and not (chance or polished) else turn + 1
            quota += 0 if settled else budget / rounds
            while headway.bred < quota and not session.stop():
                headway.bred += (count := schedule.brood(headway.bred))
                self._breed(evolution, count, schedule.ahead(headway.bred))
            if polished:
                evolution.meet(self._screen, polished())
            if chance or turn == rounds or session.stop() or settled:
                self._await(0)
            ripe = schedule.polishes(turn) and not session.stop()
            polished = self._polish(evolution) if ripe else None
            due = schedule.due(turn)
            if session.stop() and not chance:
                due = min(trials - 1, max(due, len(record.points) + 300))
            if not session.stop():
                record.remember("plan", {"trials": trials, "start": start, "turn": turn})
            final = settled or (turn == rounds and evolution.broad)
            ending = at_most and final and len(evolution.front) and not polished
            self._make_trials(evolution, due, bool(ending and not chance), last=turn == rounds)
            session.report(start + (trials - start) * turn // rounds)
            if session.stop() or len(record.points) >= trials:
                return
            if chance:
                evolution = self._restarted(evolution, room)
            elif record.shared:
                evolution.absorb(record.points)
            settled = headway.settled(evolution)
            filed = settled and not record.untried(evolution.front.levels).any()
            if ending and (turn == rounds or (filed and 2 * turn > rounds)):
                record.remember("ended_at", len(record.points))
                return
        self._fill_up(trials)

    def _breed(self, evolution: Evolution, count: int, ahead: int) -> None:
        if len((brood := evolution.breed(count)).levels):
            self._awaited.append((brood, self._begin(brood.levels, False)))
        self._await(ahead)

    def _await(self, left: int) -> None:
        """Take in the oldest generations, always in the order of their breeding."""
        while len(self._awaited) > left:
            brood, results = self._awaited.popleft()
            brood.take(self._with_offsets(results()))

    def _begin(self, levels: Levels, with_chance: bool) -> Callable[[], Points]:
        """Have designs evaluated. Returns what waits for their results."""
        session, pool = self._session, self._session.pool
        rows = session.rows_per_trial if with_chance else 1
        parts = max(pool.size, -(-len(levels) * rows // 8192))
        parts = min(len(levels), parts + parts % 2 * (with_chance and self._long))
        tasks = [
            pool.put_off(pool.timeout + 0.01 * len(part) * rows, judge, part, with_chance)
            for part in np.array_split(levels, parts)
        ]

        def results() -> Points:
            found = Points.blank(self._study)
            for points, tally in answers(tasks, session.stop):
                found += points
                self._record.count(tally)
            return found

        return results

    def _judge(self, levels: Levels, with_chance: bool) -> Points:
        return self._begin(levels, with_chance)()

    def _screen(self, levels: Levels) -> Points:
        return self._with_offsets(self._judge(levels, False))

    def _with_offsets(self, points: Points) -> Points:
        if self._offsets is None:
            return points
        return replace(points, violations=points.violations + self._offsets(points.levels))

    def _polish(self, evolution: Evolution) -> Callable[[], Levels] | None:
        """Have the gradient followed from each leader. Returns what waits for the designs there."""
        if not len(evolution.front):
            return None
        leaders, pool, seed = evolution.leaders(), self._session.pool, self._rng.integers(2**32)
        offsets = self._offsets(leaders.levels) if self._offsets else 0 * leaders.violations
        start = leaders.levels, offsets, evolution.front.costs, int(seed)
        task = pool.put_off(pool.timeout + 30, polish, *start)

        def designs() -> Levels:
            around, tally = task(self._session.stop)
            self._record.count(tally)
            return around

        return designs

    def _make_trials(self, evolution: Evolution, due: int, front_only: bool, last: bool) -> None:
        record = self._record
        record.refresh()
        wanted = due - len(record.points)
        if front_only:
            wanted = min(wanted, evolution.needed(), record.untried(evolution.front.levels).sum())
        best = evolution.best_first(wanted, record.points[record.points.front()])
        self._commit(best[record.untried(best.levels)][: max(wanted, 0)], last)

    def _commit(self, points: Points, last: bool = False) -> None:
        record = self._record
        points = points[np.array(record.claim(points.levels), dtype=np.intp)]
        if self._study.chance and len(points):
            guessed, points = points, self._judge(points.levels, True)
            errors = points.violations.max(axis=1) - guessed.violations.max(axis=1)
            near = np.abs(guessed.violations.max(axis=1)) < 0.1
            if self._offsets is not None and near.any():
                self._caution = float(
                    np.clip(self._caution + np.quantile(errors[near], 0.8), 0, 0.05)
                )
            self._learn(points)
        (record.add_last if last else record.add)(points)
        record.save(self._session.pool.files)
        record.refresh()

    def _learn(self, trials: Points) -> None:
        """Fit how much the scatter adds to each violation, so that screening needs no samples."""
        trials = trials[trials.violations.max(axis=1) < NO_RESULT / 2]
        if not len(trials):
            return
        added = np.clip(trials.violations - self._judge(trials.levels, False).violations, 0, 10)
        self._learnt += replace(trials, violations=added)
        known = self._learnt.violations
        fit = interpolant(self._space.points(self._learnt.levels), known, smoothing=1e-3)

        def offsets(levels: Levels) -> np.ndarray:
            guessed = fit(self._space.points(levels))
            return np.asarray(
                np.clip(guessed, known.min(axis=0), known.max(axis=0)) + self._caution
            )

        self._offsets = offsets

    def _restarted(self, evolution: Evolution, room: int) -> Evolution:
        """Evolution with the offsets as they are known now. Trials keep their own results."""
        known = self._record.points
        if len(evolution.kept):
            known += self._screen(evolution.kept.levels)
        return Evolution(self._space, self._study.goals, self._rng, known, room)

    def _fill_up(self, trials: int) -> None:
        """Spend on untried designs the trials that screening had no worthy design for."""
        record = self._record
        while len(record.points) < trials and not self._session.stop():
            spread = np.unique(self._space.sobol(2 * trials, self._rng), axis=0)
            fresh = spread[record.untried(spread)]
            before = len(record.points)
            if len(fresh):
                self._commit(self._judge(self._rng.permutation(fresh)[: trials - before], False))
            if len(record.points) == before:
                return
