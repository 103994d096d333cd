"""The rule that orders the designs of a front. The report's script follows the same rule."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ..sdk import Array, Mask
from ..study import Goal

TOP = 5
#: Two designs differ where some objective's shortfall does by the first of these, and some
#: setting's place in its range by the second.
APART = (0.15, 0.1)
#: The weights that stand for "hardly counts", and how many mixes of the others go with each.
_SLIGHT, _MIXES, _FEW_MIXES = (0.005, 0.01, 0.02), 60, 12
_FEW_DESIGNS = 800
#: Breaks ties between designs that are equally good at one objective.
_TIE = 1e-3
#: Assumed: a shortfall of 1 is at least so many of an objective's least differences.
_NARROWEST = 10


@dataclass(frozen=True)
class Scale:
    """Turns objectives into shortfalls: 0 at the best of the front, 1 where one is neglected.

    An objective is neglected in the designs that win when it has almost no weight. Their average
    sets the scale, since the front's very worst value is a matter of luck. But a range that is too
    small to matter is not stretched. An objective that cannot be negative is compared by ratio, so
    that halving it counts the same everywhere.
    """

    by_ratio: Mask
    signs: Array
    best: Array
    span: Array
    weights: Array

    @classmethod
    def of(cls, goals: Sequence[Goal], costs: Array, *, rough: bool = False) -> Scale:
        """The scale of a front. `costs` are its objectives, signed so that less is better.

        A `rough` scale is quicker, and good enough to steer a search.
        """
        signs = np.array([goal.sign for goal in goals], dtype=float)
        weights = np.array([goal.weight for goal in goals])
        unsigned = np.array([goal.quantity.possible.low >= 0 for goal in goals])
        by_ratio = unsigned & (costs * signs > 0).all(axis=0)
        plain = _transformed(costs, signs, by_ratio)
        best = plain.min(axis=0)
        whole = plain.max(axis=0) - best
        # Where the front has no breadth, one unit is the value itself, or a factor of e.
        flat = np.where(by_ratio | (best == 0), 1, np.abs(best))
        whole = np.where(whole > 1e-9 * flat, whole, flat)
        values = np.abs(costs.min(axis=0))
        least = np.array([goal.least_difference(v) for goal, v in zip(goals, values, strict=True)])
        floor = _NARROWEST * np.log1p(least / np.where(by_ratio, values, np.inf))
        floor = np.where(by_ratio, floor, _NARROWEST * least)
        span, behind = np.maximum(whole, floor), plain - best
        weightings = _neglecting(len(goals), _FEW_MIXES if rough else _MIXES)
        if rough:
            behind = behind[:: 1 + len(behind) // _FEW_DESIGNS]
        for _ in range(3):  # the winners depend a little on the scale that they set
            winners = (weightings @ (behind.T / span[:, None]) ** 2).argmin(axis=1)
            neglected = behind[winners].reshape(len(goals), -1, len(goals)).mean(axis=1)
            span = np.max([neglected.diagonal(), 0.1 * whole, floor], axis=0)
        return cls(by_ratio, signs, best, span, weights / weights.sum())

    def shortfalls(self, costs: Array) -> Array:
        return (_transformed(costs, self.signs, self.by_ratio) - self.best) / self.span

    def distances(self, costs: Array) -> Array:
        """The weighted root mean square of the shortfalls: how far a design is from the ideal.

        A design beyond the front's best in every objective gets a negative distance.
        """
        shortfalls = self.shortfalls(costs)
        behind = np.sqrt(np.maximum(shortfalls, 0) ** 2 @ self.weights)
        return np.asarray(behind + np.minimum(shortfalls, 0) @ self.weights)

    def scores(self, costs: Array) -> Array:
        """1 for a design that is best at everything. Near 0 for one that is worst at everything."""
        return 1 - self.distances(costs)

    def targets(self, costs: Array) -> Array:
        """What a search minimises to settle the ranking: each objective, then the distance."""
        shortfalls = self.shortfalls(costs)
        if shortfalls.shape[1] == 1:
            return shortfalls
        each = shortfalls + _TIE * shortfalls.sum(axis=1, keepdims=True)
        return np.column_stack([each, self.distances(costs)])


def _transformed(costs: Array, signs: Array, by_ratio: Mask) -> Array:
    return np.where(by_ratio, signs * np.log(np.maximum(costs * signs, 1e-300)), costs)


@cache
def _neglecting(objectives: int, mixes: int) -> Array:
    """For each objective in turn, weightings in which it hardly counts."""
    others = np.random.default_rng(0).dirichlet(np.ones(objectives), mixes * len(_SLIGHT))
    weightings = np.tile(others, (objectives, 1, 1))
    for index, block in enumerate(weightings):
        block[:, index] = 0
        block /= np.maximum(block.sum(axis=1, keepdims=True), 1e-300)
        block[:, index] = np.repeat(_SLIGHT, mixes)
    return weightings.reshape(-1, objectives)


def distinct_top(scores: Array, shortfalls: Array, places: Array) -> NDArray[np.intp]:
    """The best designs, each different from all better ones in what it gives and how it is set.

    `places` are the settings, each from 0 to 1 over its range.
    """
    chosen: list[int] = []
    left = np.argsort(-scores, kind="stable")
    while left.size and len(chosen) < TOP:
        chosen.append(first := int(left[0]))
        gives = np.abs(shortfalls[left] - shortfalls[first]).max(axis=1) >= APART[0]
        is_set = np.abs(places[left] - places[first]).max(axis=1) >= APART[1]
        left = left[gives & is_set]
    return np.array(chosen, dtype=np.intp)
