"""Designs that an engineer prefers for other reasons than their objectives."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..findings import Finding
from ..rating.designs import Rated, rate
from ..rating.ranking import Scale
from ..rating.risk import uncertain
from ..sdk import Array, Mask
from ..sdk.quantities import Value
from ..search.space import Levels, Space
from ..study import Goal, Study, Variable
from .assessment import Outcome, Preference
from .side_search import SideSearch

#: Assumed: under uncertainty, a difference of this share in an objective is a tie.
TIE = 0.01
#: Assumed: probabilities this close are equal. It is two standard errors of 2048 samples.
SAFETY_TIE = 0.02
NONE_WITHIN_TESTS = Finding(
    "advice.none_within_tests",
    "No design was found that is closer to the test data and still likely to meet the limits.",
)
_START = 300
#: What each count of a `Preference` weighs against the score, which spans about 1.
_EXTRAPOLATION, _UNUSUAL, _CHANGE = 1e5, 1e3, 10.0
#: What the distance from the tested ranges weighs against the score.
_FAR = 5.0
#: Assumed: a compromise must win back this share of what the safer design gives up.
_WORTHWHILE = 0.2
_REASONS: tuple[Preference, ...] = ("tested", "usual", "unchanged")


class Preferred(NamedTuple):
    """A design that ties with the winner. Of two such designs, the lower `demerit` decides."""

    settings: dict[str, Value]
    reason: Preference | None
    demerit: float


def break_tie(
    study: Study, winner: Outcome, scale: Scale, known: Levels, seed: int
) -> Preferred | None:
    """The preferred design among those that are as good as the winner.

    They score at least as high as the winner would with every objective worse by a tie. The
    preferred one has the fewest extrapolations, then the fewest unusual sizes, and then the fewest
    changes from the baseline. Several objectives can be traded far within a tie, so there a change
    is avoided only at the cost of one objective's least difference.
    """
    first = rate(study, winner.settings)
    if not (own := _counts(first)[0]).any():
        return None
    values = [(goal, winner.number(goal.name)) for goal in study.goals]
    steps = [[0.0, goal.least_difference(x), tolerance(study, goal, x)] for goal, x in values]
    distance, noticed, tied = scale.distances(first.costs + np.transpose(steps))
    change = _CHANGE if len(values) == 1 else (noticed - distance) / len(values)
    weights = np.array([_EXTRAPOLATION, _UNUSUAL, change])

    def measure(rated: Rated) -> Array:
        distances = scale.distances(rated.costs)
        return np.column_stack([_counts(rated) @ weights + distances, distances - tied])

    centre = Space(study.variables).locate([winner.settings])
    start = np.vstack([_around(study, each, seed) for each in (centre, known)])
    ceiling = own @ weights + distance - change / 10
    found = SideSearch(study, measure, winner, ceiling, seed).best(start)
    if found is None or found == study.baseline:
        return None
    rated = rate(study, found)
    fewer = np.flatnonzero(_counts(rated)[0] < own)
    return Preferred(found, _REASONS[int(fewer[0])] if fewer.size else None, measure(rated)[0, 0])


def within_tests(
    study: Study, winner: Outcome, scale: Scale, known: Levels
) -> tuple[bool, dict[str, Value] | None]:
    """Whether any design extrapolates less, and the best of those that meets the limits."""
    space, rng = Space(study.variables), np.random.default_rng(0)
    own = extrapolations(rate(study, winner.settings))[0].item()
    spread = np.vstack([known[: _START // 2], space.snap(rng.random((_START // 2, len(space))))])
    start = np.vstack([spread[::2], _into_tests(study, spread)])
    rated = rate(study, study.columns(start))
    if not (extrapolations(rated)[0][rated.ok] < own).any():
        return False, None

    def measure(rated: Rated) -> Array:
        count, far = extrapolations(rated)
        return np.asarray(scale.distances(rated.costs) + _EXTRAPOLATION * count + _FAR * far)[
            :, None
        ]

    ceiling = _EXTRAPOLATION * (own - 0.5)
    return True, SideSearch(study, measure, winner, ceiling).best(start)


def improved(study: Study, design: Outcome, other: Outcome | None) -> dict[str, Value] | None:
    """For a study with one objective: a design that beats one by more than a tie, if any is found.

    Sampling is dear, so a search under a probability can end some per cent short of its optimum.
    """
    space, (goal,) = Space(study.variables), study.goals
    starts = [_around(study, space.locate([each.settings])) for each in (design, other) if each]
    start = np.vstack([*starts, space.spread(2 * _START, np.random.default_rng(0))])
    value = design.number(goal.name)
    ceiling = goal.sign * value - tolerance(study, goal, value)
    return SideSearch(study, lambda x: x.costs, design, ceiling).best(start)


def compromise(
    study: Study, paper: Outcome, safer: Outcome, scale: Scale
) -> dict[str, Value] | None:
    """The best design at the study's probability, which lies between those of two designs."""
    space, rng = Space(study.variables), np.random.default_rng(0)
    ends = space.points(space.locate([paper.settings, safer.settings]))
    shares = rng.random((_START, 1)) + rng.normal(0, 0.2, (_START, len(space)))
    start = np.unique(space.snap(ends[0] + shares.clip(0, 1) * (ends[1] - ends[0])), axis=0)

    def measure(rated: Rated) -> Array:
        return scale.distances(rated.costs)[:, None]

    best, worst = (measure(rate(study, each.settings)).item() for each in (paper, safer))
    ceiling = worst - _WORTHWHILE * (worst - best)
    return SideSearch(study, measure, safer, ceiling).best(start)


def tolerance(study: Study, goal: Goal, value: float) -> float:
    """The difference in an objective that counts as a tie."""
    if not uncertain(study):
        return 1e-9 * abs(value)
    least = goal.least_difference(value)
    return least if goal.least is not None else max(least, TIE * abs(value))


def _counts(rated: Rated) -> Array:
    """For each design, what speaks against it under each `Preference`."""
    study, (unusual, changed) = rated.study, np.zeros((2, rated.evaluation.size))
    for variable in study.variables:
        values = rated.inputs[variable.name]
        if (usual := _usual(variable)).any():
            unusual += ~np.isin(values, variable.levels[usual])
        if (current := _current(study, variable)).any():
            changed += ~np.isin(values, variable.levels[current])
    return np.column_stack([extrapolations(rated)[0], unusual, changed])


def extrapolations(rated: Rated) -> tuple[Array, Array]:
    """How many each design has, and how far it lies outside the materials' ranges."""
    count, far = np.zeros((2, rated.evaluation.size))
    for note in rated.evaluation.notes:
        count[note.rows] += note.kind == "extrapolated"
    for distance in rated.untested().values():
        count, far = count + (distance > 0), far + distance
    return count, far


def _usual(variable: Variable) -> Mask:
    return among(variable, variable.quantity.usual)


def _current(study: Study, variable: Variable) -> Mask:
    value = (study.baseline or {}).get(variable.name)
    return among(variable, () if value is None else (value,))


def among(variable: Variable, values: tuple[Value, ...]) -> Mask:
    """Which levels are one of some values, apart from the rounding of another unit."""
    if variable.quantity.kind == "choice":
        return np.isin(variable.levels, np.array(values))
    gaps = np.abs(variable.levels[:, None] - np.array(values, float))
    same = (gaps == gaps.min(axis=0)) & (gaps <= 1e-4 * np.abs(np.array(values, float)))
    return np.asarray(same.any(axis=1))


def _around(study: Study, centres: Levels, seed: int = 0) -> Levels:
    """Designs near some others, in which a few settings have a preferred value."""
    space, rng, count = Space(study.variables), np.random.default_rng(seed), 2 * _START
    own = np.resize(centres, (count, len(space)))
    shape = count, len(space)
    moves = 10 ** rng.uniform(-2.3, -1, (count, 1)) * rng.standard_normal(shape)
    levels = space.snap(space.points(own) + moves * (rng.random(shape) < rng.random((count, 1))))
    for column, variable in enumerate(study.variables):
        if (usual := np.flatnonzero(_usual(variable))).size:
            rows = rng.random(count) < 0.8
            nearest = np.argsort(np.abs(usual - own[rows, column, None]), kind="stable")[:, :2]
            levels[rows, column] = usual[rng.permuted(nearest, axis=1)[:, 0]]
        if (current := np.flatnonzero(_current(study, variable))).size:
            levels[rng.random(count) < 1.5 / (len(space) + 1), column] = current[0]
    return np.vstack([centres, levels, _into_tests(study, levels[::4])])


def _into_tests(study: Study, levels: Levels) -> Levels:
    """Designs with each setting moved to the nearest of its tested values."""
    moved = levels.copy()
    for column, variable in enumerate(study.variables):
        if variable.name in study.tested and variable.quantity.kind != "choice":
            inside = np.flatnonzero(study.tested[variable.name][0].holds(variable.levels))
            if inside.size:
                moved[:, column] = np.clip(moved[:, column], inside[0], inside[-1])
    return moved
