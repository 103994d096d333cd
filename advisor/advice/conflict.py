"""When nothing meets the limits: which of them conflict, and the least that must give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..rating.risk import as_written
from ..sdk import Array, Quantity
from ..search.evolution.population import Population
from ..search.points import Points, judge
from ..search.space import Levels, Space
from ..study import Goal, Study
from .assessment import Conflict
from .risks import as_stated, relaxed_bound, stated_limits

_GENERATIONS, _OFFSPRING = 14, 120
_AIM = (Goal(Quantity("violation", "1", ""), 1, 1.0),)


def diagnose(study: Study, known: Points, may_search: bool) -> tuple[Conflict, Levels]:
    """The conflict and the nearest design. Every relaxation is met by a design that was seen."""
    if study.chance_by_default:  # the conflict is among the limits that the user has set
        study = as_written(study)
        known = judge(study, known.levels[known.ok])[0]
    probe = _Probe(study, known[known.ok], may_search)
    every = list(range(len(study.limits)))
    own = [k for k in every if not study.limits[k].broken]
    standing = [k for k in every if k not in own]
    relaxations = []
    for group in stated_limits(study).values():
        witness = probe.least(group, [other for other in every if other not in group])
        if witness is not None and witness.violations[0, group].max() > 0:
            relaxations.append(_bounds(study, witness.violations[0]))
    unreachable = [x.key for x, group in stated_limits(study).items() if not probe.met(group)]
    conflicting = every
    for k in reversed(every):  # drop each limit that the conflict can do without
        rest = [other for other in conflicting if other != k]
        if rest and not probe.met(rest):
            conflicting = rest
    nearest = (probe.least(own, standing) if own else None) or probe.least(every, [])
    assert nearest is not None
    if not relaxations and (nearest.violations[0, standing] <= 0).all():
        relaxations.append(_bounds(study, nearest.violations[0]))
    limits = {limit.key: limit for limit in study.limits}
    relaxations.sort(
        key=lambda new: max(
            (abs(b - limits[k].bound) / limits[k].scale for k, b in new.items()), default=0
        )
    )
    keys = dict.fromkeys(as_stated(study, study.limits[k]).key for k in conflicting)
    conflict = Conflict(list(keys), [bounds for bounds in relaxations if bounds], unreachable)
    return conflict, nearest.levels[0]


class _Probe:
    """Small searches for the design that breaks some limits least while it keeps others."""

    def __init__(self, study: Study, known: Points, may_search: bool) -> None:
        self._study, self._known = study, known
        # Under a required chance only the trials have been sampled, so only they are evidence.
        self._may_search = may_search and not study.chance
        self._rng = np.random.default_rng(0)

    def met(self, limits: Sequence[int]) -> bool:
        def any_meets() -> bool:
            return bool((self._known.violations[:, limits] <= 0).all(axis=1).any())

        return any_meets() or (self.least(limits, []) is not None and any_meets())

    def least(self, broken: Sequence[int], kept: Sequence[int]) -> Points | None:
        def recast(points: Points) -> Points:
            aim = points.violations[:, broken].max(axis=1, keepdims=True)
            costs = np.where(points.ok[:, None], aim, np.nan)
            return replace(points, costs=costs, violations=points.violations[:, [*kept, -1]])

        def evaluate(levels: Levels) -> Points:
            points = judge(self._study, levels)[0]
            self._known += points[points.ok]
            return recast(points)

        if self._may_search:
            space = Space(self._study.variables)
            population = Population(space, _AIM, self._rng, recast(self._known), capacity=1)
            for _ in range(_GENERATIONS):
                population.evolve(evaluate, _OFFSPRING)
        best = recast(self._known).front()
        return self._known[best] if best.size else None


def _bounds(study: Study, violations: Array) -> dict[str, float]:
    broken = ((x, float(violations[group].max())) for x, group in stated_limits(study).items())
    return {
        limit.key: relaxed_bound(study, limit, excess) for limit, excess in broken if excess > 0
    }
