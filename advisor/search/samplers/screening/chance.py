"""Screening for designs that meet their limits with a required chance."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....rating.risk import allowed_failures, at_required_chance
from ....sdk import Array, Mask, Quantity
from ....study import Goal
from ...evolution.population import Population
from ...evolution.scenarios import BLOCK, ScenarioModel, sample_all, sample_doubtful
from ...points import CHANCE_TIE, Points
from ...priority import by_priority
from ...session import Session
from ...space import Levels
from ...storage.history import History
from .nominal import Screening
from .schedule import Schedule

#: The share of the evaluations that goes into the nominal front.
_NOMINAL_SHARE = 0.15
#: The designs that become anchors: from the nominal front, and from the trials of an earlier run.
_FIRST_ANCHORS, _SAVED_ANCHORS = 20, 8
#: The further designs of the nominal front that become trials, and the trials that start it.
_NOMINAL_TRIALS, _KNOWN = 50, 100
#: Fresh samples may fail the best designs. So safer fronts are kept too, on which these shares of
#: the allowed samples fail. Each gets a share of the last trials.
_SAFER, _SAFER_TRIALS = (0.85, 0.6), 0.06
#: The attribute of a search that holds the root mean square by which it missed the chance of so
#: many of its latest trials.
PREDICTION_MISS, _LATEST = "prediction_miss", 60
_SAFEST_GENERATIONS, _SAFEST_OFFSPRING = 10, 150
_RISK = (Goal(Quantity("risk", "1", ""), 1, 1.0, 0.0),)


class ChanceScreening(Screening):
    """Finds the nominal front, and from there the front at the required chance.

    Designs are screened at their nominal values, with a model of what the samples add to them.
    """

    def __init__(self, session: Session, history: History, rng: np.random.Generator) -> None:
        super().__init__(session, history, rng)
        self._model: ScenarioModel | None = None
        #: How many samples may fail at the required chance.
        self._wanted = allowed_failures(self._study)
        #: Where no design seems to reach the chance: the safest, as evaluated on all samples.
        self._safest = Points.blank(self._study)
        #: The nominal results of the population and of recent designs, with any predicted chance.
        self._nominal = [Points.blank(self._study)]
        self._misses: deque[float] = deque(maxlen=_LATEST)
        self._safer = dict.fromkeys(_SAFER, Points.blank(self._study))

    @property
    def _allowed(self) -> int:
        """How many samples may fail. Short of the chance, the search stays near the safest."""
        if not len(self._safest):
            return self._wanted
        reachable = self._safest.chance.max() - CHANCE_TIE / 2
        return max(self._wanted, math.floor((1 - reachable) * self._study.samples))

    def _planned(self, trials: int) -> tuple[Schedule, int]:
        schedule, done = super()._planned(trials)
        return replace(schedule, designs=round(schedule.designs * (1 - _NOMINAL_SHARE))), done

    def _open(self, schedule: Schedule) -> Iterator[Points]:
        """The best designs of the nominal front are the first anchors, and the first trials."""
        if self._model:
            yield from super()._open(schedule)
            return
        history = self._history
        designs = round(schedule.designs * _NOMINAL_SHARE / (1 - _NOMINAL_SHARE))
        nominal = Screening(self._session, history, self._rng)
        known = by_priority(self._study, history.points).levels[:_KNOWN]
        found, self._failure = nominal.evolved(replace(schedule, designs=designs), known)
        if not len(found.front):  # whether any design meets the limits deserves a whole search
            found, self._failure = nominal.evolved(schedule, found.kept.levels)
        count = max(1, (schedule.trials - schedule.start) // 4)
        best = found.best_first(min(count, _FIRST_ANCHORS), history.points[:0])
        first = self._anchor(best.levels[: min(count, _FIRST_ANCHORS)])
        yield first[history.untried(first.levels)]
        count = min(count - len(first), _NOMINAL_TRIALS, len(found.front))
        if count > 0 and schedule.start < _KNOWN:
            best = found.best_first(count, first[first.nominal_front()])
            yield self._confirmed(best[history.untried(best.levels)][:count])
        self._anchor(known[:_SAVED_ANCHORS])
        saved = history.points.levels[history.points.front()]
        self._restart(self._assessed(found.kept + self._session.evaluate(saved)))

    def _prepare(self, schedule: Schedule, turn: int) -> None:
        """In every second round, screen the population again with what the trials have shown."""
        if turn % 2:
            return
        self._await(0)
        is_late = turn > 2 or 2 * turn >= schedule.rounds
        if self._allowed > self._wanted or (is_late and not len(self.population.front)):
            self._safest += self._anchor(self._seek_safest().levels)
        self._rescreen()

    def _rescreen(self) -> None:
        """Judge the population by the present fit, with the recent designs that came close."""
        known = sum(self._nominal[1:], self._nominal[0])
        unsafe = known.chance < 1 - self._allowed / self._study.samples - CHANCE_TIE / 2
        known = known[self._in_population(known) | (known.nominal & ~unsafe)]
        self.population.replace(self._assessed(known))
        self._nominal = [known[self._in_population(known)]]

    def _in_population(self, points: Points) -> Mask:
        key_array = self._space.key_array
        return np.isin(key_array(points.levels), key_array(self.population.kept.levels))

    def _anchor(self, levels: Levels) -> Points:
        """Evaluate designs on all samples, and fit the model to them."""
        nominal = self._session.evaluate(levels)
        if not len(nominal := nominal[nominal.ok]):
            return nominal
        self._nominal.append(nominal)
        return self._learnt(nominal, self._sample_all(nominal))

    def _learnt(self, nominal: Points, sampled: Array) -> Points:
        """Designs as their samples show them. The model takes them as anchors."""
        if self._model:
            self._model.add(nominal, sampled)
        else:
            self._model = ScenarioModel(self._study, nominal, sampled)
        return nominal.with_chance(*at_required_chance(sampled, self._wanted))

    def _sample_all(self, nominal: Points) -> Array:
        session = self._session
        parts = session.distribute(sample_all, nominal.levels, rows=session.rows_per_trial)
        return np.concatenate(parts())

    def _assessed(self, nominal: Points) -> Points:
        nominal = super()._assessed(nominal)
        screened = self._model.screen(nominal, self._allowed) if self._model else nominal
        self._nominal.append(replace(nominal, chance=screened.chance))
        feasible = screened[screened.excess == 0]
        for share, known in self._safer.items():
            known += feasible[feasible.chance >= 1 - share * self._allowed / self._study.samples]
            self._safer[share] = known[known.front()]
        return screened

    def _reserves(self, leaders: Points) -> Array:
        return leaders.violations - self._session.evaluate(leaders.levels).violations

    def _confirmed(self, screened: Points) -> Points:
        """Evaluate the samples that are in doubt or, where the model lacks some, all of them."""
        session, model = self._session, self._model
        nominal = session.evaluate(screened.levels)
        found, nominal = nominal[~nominal.ok], nominal[nominal.ok]
        step = max(2, 2**18 // self._study.samples)  # designs whose samples fit in memory together
        for part in (nominal[start : start + step] for start in range(0, len(nominal), step)):
            if model and model.complete:
                rows = BLOCK * (1 + len(self._study.cases))
                parts = session.distribute(
                    sample_doubtful, part.levels, *model.predict(part), rows=rows
                )
                sampled = np.concatenate(parts())
            else:
                sampled = self._sample_all(part)
            found += self._learnt(part, sampled)
        self._note_misses(screened, found)
        return found

    def _note_misses(self, screened: Points, found: Points) -> None:
        """Save how far the latest predictions were off, so that the result can say so."""
        predicted = dict(zip(self._space.keys(screened.levels), screened.chance, strict=True))
        misses = found.chance - [predicted[key] for key in self._space.keys(found.levels)]
        self._misses.extend(misses[np.isfinite(misses)])
        if self._session.budget and len(self._misses) == _LATEST:
            miss = float(np.sqrt(np.mean(np.square(self._misses))))
            self._history.optuna.set_user_attr(PREDICTION_MISS, miss)

    def _final(self, count: int, *, front_only: bool) -> Points:
        """The front and the safer fronts or, where no design reaches the chance, the safest."""
        history, population = self._history, self.population
        if front_only:
            count = min(count, self._untried_on_front())
        if self._allowed > self._wanted or not len(population.front):
            safest = self._confirmed(self._safest + self._seek_safest())
            safest = safest[np.argsort(-safest.chance, kind="stable")][:1]
            return safest + self._confirmed(self._best(count - 1, safest))
        each = math.ceil(_SAFER_TRIALS * count)
        count = count if front_only else max(1, count - len(_SAFER) * each)
        best = self._confirmed(self._best(math.ceil(count / 2)))
        self._rescreen()  # the second half fills the gaps of the designs that fell short
        left = count - len(best)
        best += self._confirmed(self._best(min(left, len(population.front)), best))
        found = best[best.excess == 0]
        for safer in self._safer.values():
            ranked = by_priority(self._study, safer)
            found += self._confirmed(ranked[history.untried(ranked.levels)][: max(each, 1)])
        return found or best

    def _seek_safest(self) -> Points:
        """The design with the highest chance among those that meet the limits nominally."""

        def as_risk(screened: Points) -> Points:
            risk = 1 - screened.chance + 1e-3 * screened.excess  # the excess breaks ties
            costs = np.where(screened.ok, risk, np.nan)[:, None]
            violations = np.where(screened.nominal, -1, screened.excess)[:, None]
            return Points.of(screened.levels, costs, violations)

        start = as_risk(self._history.points + self.population.kept)
        population = Population(self._space, _RISK, self._rng, start, 1)
        for _ in range(_SAFEST_GENERATIONS if len(population.front) else 0):
            population.evolve(lambda levels: as_risk(self._screen(levels)), _SAFEST_OFFSPRING)
        return self._session.evaluate(population.front.levels)
