"""A small search with an aim of its own, among the designs that keep the required probability."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import combinations_with_replacement

import numpy as np

from ..host.diagnostics import Rows
from ..rating.designs import Rated, rate
from ..rating.risk import allowed_failures, at_required_chance, confirming_samples
from ..sdk import Array, Mask, Quantity
from ..sdk.quantities import Value
from ..search.evolution.population import Population
from ..search.evolution.scenarios import ScenarioModel, sample_all, sample_doubtful
from ..search.points import Points
from ..search.space import Levels, Space
from ..study import Goal, Study
from .assessment import Outcome

#: Between two rounds of generations, the best designs are sampled.
_ROUNDS, _GENERATIONS, _OFFSPRING = 4, 3, 200
#: The most neighbours of the best design that are tried after the last round.
_NEIGHBOURS = 1000
#: So many of the best designs are sampled, and so many better ones that seem to fail narrowly.
_SAMPLED = 6
#: The share of the samples by which a prediction may well be wrong.
_NARROWLY = 0.01
#: So many designs are checked on fresh samples before the search gives up.
_CHECKS = 5
_AIM = (Goal(Quantity("demerit", "1", ""), 1, 1.0, 0.0),)


class SideSearch:
    """Like the main search, it predicts the samples of most designs from those of a few.

    In its points, the first of the `costs` is the demerit, and the others must not be positive.

    Args:
        measure: Gives those costs.
        near: The design whose samples make the first prediction.
        ceiling: A design with a higher demerit is of no use.
        seed: Searches with other seeds take other paths.
    """

    def __init__(
        self,
        study: Study,
        measure: Callable[[Rated], Array],
        near: Outcome,
        ceiling: float,
        seed: int = 0,
    ) -> None:
        self._study, self._measure, self._ceiling = study, measure, ceiling
        self._space, self._rng = Space(study.variables), np.random.default_rng(seed)
        #: The designs that were evaluated nominally, and those that were sampled.
        self._seen = self._nominal(self._space.locate([near.settings]))
        self._sampled = self._seen[:0]
        self._model: ScenarioModel | None = None
        self._allowed = allowed_failures(study)
        if study.chance and near.risk and self._seen.ok.all():
            samples = sample_all(study, self._seen.levels)
            self._model = ScenarioModel(study, self._seen, samples)
            # The search's samples may be harsher on this design than the fresh ones were.
            spare = math.floor((near.risk.chance - study.chance) * study.samples)
            own = int((samples > 0).any(axis=2).sum())
            self._allowed = max(self._allowed, own + min(spare, 0))

    def best(self, start: Levels) -> dict[str, Value] | None:
        """The design with the least demerit. Its probability is that which a result shows."""
        population = Population(self._space, _AIM, self._rng, self._screen(start), capacity=1)
        for _ in range(_ROUNDS):
            for _ in range(_GENERATIONS):
                population.evolve(self._screen, _OFFSPRING)
            self._sample(population)
        if len(best := self._passed() if self._model else population.front):
            population.meet(self._screen, self._neighbours(best.levels[0]))
            self._sample(population)
        if not self._model:
            return self._checked(population.front[population.front.costs[:, 0] < self._ceiling])
        for _ in range(_CHECKS):
            if not len(best := self._passed()[:1]):
                return None
            if settings := self._checked(best):
                return settings
            self._sample(population)
        return None

    def _neighbours(self, design: Levels) -> Levels:
        """The designs one level away in up to three settings. Limits often tie those together."""
        unit = np.eye(len(design), dtype=np.intp)
        steps = np.vstack([0 * design, unit, -unit])
        moves = np.array([*combinations_with_replacement(steps, 3)]).sum(axis=1)
        moves = self._rng.permutation(np.unique(moves.clip(-1, 1), axis=0))[:_NEIGHBOURS]
        return np.asarray(np.clip(design + moves, 0, self._space.counts - 1))

    def _checked(self, best: Points) -> dict[str, Value] | None:
        """A design that fails on fresh samples shows how many of the search's may fail."""
        if not len(best):
            return None
        study, settings = self._study, self._space.settings(best.levels[0])
        if not study.chance:
            return settings
        lack = study.chance - (confirming_samples(study, settings, 1) <= 0).all(axis=2).mean()
        if lack <= 0:
            return settings
        if self._model:
            failures = round((1 - best.chance[0]) * study.samples)
            self._allowed = max(failures - math.ceil(lack * study.samples), 0)
        return None

    def _nominal(self, levels: Levels) -> Points:
        rated = rate(self._study, self._study.columns(levels))
        measures = np.where(rated.ok[:, None], self._measure(rated), np.nan)
        return Points.of(levels, measures, rated.violations)

    def _screen(self, levels: Levels) -> Points:
        self._seen += (nominal := self._nominal(levels))
        screened = self._model.screen(nominal, self._allowed) if self._model else nominal
        return _aimed(screened)

    def _passed(self) -> Points:
        """The sampled designs that reach the probability, the best first."""
        sampled = self._sampled
        passed = sampled[sampled.chance >= 1 - (self._allowed + 0.5) / self._study.samples]
        passed = passed[_is_useful(passed, self._ceiling)]
        return passed[np.argsort(passed.costs[:, 0], kind="stable")]

    def _sample(self, population: Population) -> None:
        """Sample the designs that may beat the best so far, and predict the others anew."""
        if not (model := self._model):
            return
        study, seen, keys = self._study, self._seen, self._space.key_array
        ceiling = self._passed().costs[:, 0].min(initial=self._ceiling)
        is_sampled = np.isin(keys(seen.levels), keys(self._sampled.levels))
        if len(useful := seen[_is_useful(seen, ceiling) & ~is_sampled]):
            chosen = useful[self._promising(model.screen(useful, self._allowed))]
            samples = (
                sample_doubtful(study, chosen.levels, *model.predict(chosen))
                if model.complete
                else sample_all(study, chosen.levels)
            )
            model.add(chosen, samples)
            self._sampled += chosen.with_chance(*at_required_chance(samples, self._allowed))
        kept = seen[np.isin(keys(seen.levels), keys(population.kept.levels))]
        screened = model.screen(kept + useful, self._allowed)
        population.replace(_aimed(screened[_distinct(screened)]))

    def _promising(self, screened: Points) -> Rows:
        """The best designs that seem to reach the probability, or come nearest, or just miss it."""
        rows = _distinct(screened)
        excess, failing = screened.excess[rows], 1 - screened.chance[rows]
        narrow = (excess > 0) & (failing <= self._allowed / self._study.samples + _NARROWLY)
        likeliest = rows[np.argsort(excess, kind="stable")]
        return np.union1d(likeliest[:_SAMPLED], rows[narrow][:_SAMPLED])


def _distinct(screened: Points) -> Rows:
    """In order of demerit. Of designs that differ only in an idle setting, the safest stays."""
    order = np.lexsort((screened.excess, screened.costs[:, 0]))
    return order[np.unique(screened.costs[order, 0], return_index=True)[1]]


def _is_useful(points: Points, ceiling: float) -> Mask:
    costs = points.costs
    return points.nominal & (costs[:, 0] < ceiling) & (costs[:, 1:] <= 0).all(axis=1)


def _aimed(points: Points) -> Points:
    """As a population takes them, with one objective."""
    bounds = np.nan_to_num(points.costs[:, 1:])
    return replace(
        points, costs=points.costs[:, :1], violations=np.hstack([bounds, points.violations])
    )
