"""Screening designs at their nominal values, in rounds that each end with a few trials."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator

import numpy as np

from ....sdk import Array
from ...evolution.polish import polish
from ...evolution.population import Offspring, Population
from ...points import Points
from ...session import Budget, Session
from ...space import Levels
from ...storage.history import History
from ..base import opening
from .convergence import Convergence
from .schedule import Schedule

#: A resumed search repeats so many rounds, to win back what was screened but not yet a trial.
_REPEATED_ROUNDS = 2
_LEAST_CAPACITY = 300  # designs on the front
#: The share of its hypervolume that a default search's front may lose for being shorter.
_LOSS = 0.003


class Screening:
    """Evolves a population, and says which of its designs are worth a trial."""

    def __init__(self, session: Session, history: History, rng: np.random.Generator) -> None:
        self._session, self._history, self._rng = session, history, rng
        self._study, self._space = session.study, history.space
        self._capacity = _LEAST_CAPACITY
        self._restart(history.points)
        self._convergence = Convergence(self._study)
        #: The designs that were bred, and those of them that were bred from a broad front.
        self._bred = self._filled = 0
        self._awaited: deque[tuple[Offspring, Callable[[], Points]]] = deque()
        #: A design on which the model failed. As a trial, it is tried again on resuming.
        self._failure = Points.blank(self._study)
        #: Whether the search needs no trials beyond those that it has given.
        self.finished = False

    def stage(self, budget: Budget) -> Iterator[Points]:
        """The designs that bring the study up to a budget, a generation at a time."""
        history, session = self._history, self._session
        schedule, done = self._planned(budget.trials)
        self._capacity = max(budget.trials, _LEAST_CAPACITY)
        if schedule.long:
            session.pool.expect_much()
        yield from self._open(schedule)
        for turn in self._rounds(schedule, done):
            if session.budget:
                plan = {"trials": schedule.trials, "start": schedule.start, "turn": turn}
                history.optuna.set_user_attr("plan", plan)
            session.report(schedule.progress(turn))
            if turn < schedule.rounds:
                yield self._with_failure(self._confirmed(self._best(schedule.trials_per_round)))
                if session.shared:
                    self.population.absorb(history.points)
        left = budget.trials - len(history.points)
        if budget.at_most and len(self.population.front):
            left = min(left, self.population.needed(_LOSS))
        nothing_computed = not len(self.population.kept) and session.budget is not None
        self.finished = budget.at_most or nothing_computed or session.stop()
        yield self._with_failure(self._final(left, front_only=budget.at_most))
        while (left := budget.trials - len(history.points)) > 0 and len(more := self._fill(left)):
            yield more

    def evolved(self, schedule: Schedule, start: Levels) -> tuple[Population, Points]:
        """The population after a search that makes no trials, and a design that failed."""
        self._capacity = max(schedule.trials, _LEAST_CAPACITY)
        self._restart(self._screen(start))
        self.population.meet(self._screen, opening(self._study, schedule.opening, self._rng))
        for _ in self._rounds(schedule, 0):
            self._session.report(schedule.start)
        return self.population, self._failure

    def _planned(self, trials: int) -> tuple[Schedule, int]:
        """The schedule, and the rounds of it that an earlier run has done."""
        plan = self._history.optuna.user_attrs.get("plan") if self._session.budget else None
        if not (plan and plan["trials"] == trials):
            return Schedule.of(self._study, len(self._history.points), trials), 0
        schedule = Schedule.of(self._study, plan["start"], trials)
        return schedule, max(min(plan["turn"], schedule.rounds) - _REPEATED_ROUNDS, 0)

    def _open(self, schedule: Schedule) -> Iterator[Points]:
        """Give the population its first designs. Any that are worth a trial are yielded."""
        self._restart(self._history.points + self.population.kept)
        self.population.meet(self._screen, opening(self._study, schedule.opening, self._rng))
        yield from ()

    def _restart(self, start: Points) -> None:
        goals = self._study.goals
        self.population = Population(self._space, goals, self._rng, start, self._capacity)

    def _rounds(self, schedule: Schedule, done: int) -> Iterator[int]:
        """Evolve the population, and yield the number of each round as it ends.

        A search that has converged skips to its last round.
        """
        turn, quota, stop = done, float(self._bred), self._session.stop
        while turn < schedule.rounds and not stop():
            turn = schedule.rounds if self._convergence.converged else turn + 1
            quota += schedule.designs / schedule.rounds
            self._prepare(schedule, turn)
            polished = self._polish() if turn == schedule.rounds else None
            while self._bred < quota and not stop():
                self._bred += (count := schedule.generation(self._filled))
                self._filled += count if self.population.broad else 0
                offspring = self.population.breed(count, stagnant=self._convergence.stagnant)
                if len(offspring.levels):
                    self._awaited.append((offspring, self._session.begin(offspring.levels)))
                self._await(schedule.ahead(self._filled))
            if polished:
                self.population.meet(self._screen, polished())
            self._convergence.update(self.population, self._bred)
            if not stop():
                yield turn
        self._await(0)

    def _prepare(self, schedule: Schedule, turn: int) -> None:
        """Get ready for a round."""

    def _await(self, left: int) -> None:
        """Take in the oldest generations, always in the order of their breeding."""
        while len(self._awaited) > left:
            offspring, results = self._awaited.popleft()
            offspring.take(self._assessed(results()))

    def _screen(self, levels: Levels) -> Points:
        return self._assessed(self._session.evaluate(levels))

    def _assessed(self, nominal: Points) -> Points:
        """Evaluated designs as the population is to see them."""
        if nominal.failed.any():
            self._failure = nominal[nominal.failed][:1]
        return nominal

    def _polish(self) -> Callable[[], Levels] | None:
        """Have the gradient followed from each leader. Returns what waits for the designs there."""
        session, front = self._session, self.population.front
        if not len(front):
            return None
        leaders, seed = self.population.leaders(), int(self._rng.integers(2**32))
        start = leaders.levels, self._reserves(leaders), front.costs, seed
        task = session.pool.put_off(session.pool.timeout + 30, polish, *start)

        def designs() -> Levels:
            around, tally = task(session.stop)
            session.tally += tally
            return around

        return designs

    def _reserves(self, leaders: Points) -> Array:
        """How far each leader must stay from each limit at nominal values."""
        return np.zeros_like(leaders.violations)

    def _best(self, count: int, chosen: Points | None = None) -> Points:
        """The untried designs that add most to the trials, and to those already `chosen`."""
        history = self._history
        history.refresh()
        saved = history.points + chosen if chosen else history.points
        best = self.population.best_first(count, saved[saved.front()])
        new = ~np.isin(self._space.key_array(best.levels), self._space.key_array(saved.levels))
        return best[history.untried(best.levels) & new][: max(count, 0)]

    def _confirmed(self, screened: Points) -> Points:
        """Screened designs with the results that their trials are to hold."""
        return screened

    def _final(self, count: int, *, front_only: bool) -> Points:
        """The trials that end the search."""
        return self._best(min(count, self._untried_on_front()) if front_only else count)

    def _untried_on_front(self) -> int:
        """Where nothing meets the limits, the advice needs the designs that come nearest."""
        population = self.population
        return int(self._history.untried((population.front or population.kept).levels).sum())

    def _with_failure(self, generation: Points) -> Points:
        failure, self._failure = self._failure, self._failure[:0]
        return failure + generation

    def _fill(self, count: int) -> Points:
        """Untried designs for the trials that the front has no use for."""
        if not len(best := self._best(count)):
            spread = np.unique(
                self._space.spread(2 * (count + len(self._history.proposed)), self._rng), axis=0
            )
            best = self._screen(
                self._rng.permutation(spread[self._history.untried(spread)])[:count]
            )
        return self._confirmed(best)
