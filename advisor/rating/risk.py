"""How designs fare when the inputs scatter and the models err."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from statistics import NormalDist
from typing import Any

import numpy as np

from ..findings import Finding
from ..host.model_errors import ErrorDraws
from ..sdk import Array, Range
from ..sdk.quantities import Value
from ..study import Spread, Study
from ..study.evidence import ERROR
from .designs import Rated, rate_each
from .sequences import halton, sobol

#: The seeds of the samples that a search judges by, and of those that confirm its result.
_SEARCH, _FRESH = 1, 2
_FRESH_SAMPLES = 1024
_REASONS_READ = 32
#: The quantiles at the ends of every range.
RANGE = (0.05, 0.95)
#: Assumed: the probability of meeting all limits that a search asks for, unless a study sets one.
DEFAULT_CHANCE = 0.8


@dataclass(frozen=True)
class Risk:
    """A design's chance of meeting all limits in all cases, and its 5 to 95 % ranges."""

    chance: float
    samples: int
    ranges: dict[str, tuple[float, float]]
    #: The uncertain things that move its objectives or limits, the weightiest first.
    counted: tuple[str, ...]
    #: One row for each sample, which all designs share: the standard deviations of each
    #: `uncertain`, the violations as in `Rated`, and each figure that has a range.
    normals: Array = field(repr=False, compare=False)
    violations: Array = field(repr=False, compare=False)
    figures: dict[str, Array] = field(repr=False, compare=False)
    #: The share of the samples that lack a figure, and that the ranges leave out.
    void: float = 0.0
    #: The samples give a higher chance, which the evidence behind the design cannot back.
    capped: bool = False
    #: The commonest reason for which samples have no result, as one of them gives it.
    why_void: Finding | None = field(default=None, repr=False, compare=False)


def uncertain(study: Study) -> list[str]:
    """The inputs that have a spread, and then the models' errors."""
    return [*study.spreads, *(ERROR + key for key in study.errors)]


def with_default_chance(study: Study) -> Study:
    """The study as `run` searches it. An optimum lies on its limits, so it needs a reserve."""
    if study.chance or not (study.limits and uncertain(study)):
        return study
    return replace(study, chance=DEFAULT_CHANCE, chance_by_default=True)


def as_written(study: Study) -> Study:
    """The study without a default chance."""
    if not study.chance_by_default:
        return study
    return replace(study, chance=None, chance_by_default=False)


def fresh_samples(study: Study) -> int:
    """The same for a search and for one design, so that a design has one probability."""
    return max(_FRESH_SAMPLES, 8 * study.samples)


def assess(study: Study, settings: Mapping[str, Value]) -> Risk | None:
    """The risk of one design, on samples that no search has seen. None where nothing scatters."""
    names = [goal.name for goal in study.goals] + [limit.quantity.name for limit in study.limits]
    names = list(
        dict.fromkeys(
            [
                *names,
                *study.plant.machine.model.headline,
                *study.plant.objectives,
                *study.plant.rated_headline,
            ]
        )
    )
    goals = {goal.name for goal in study.goals}
    names = [name for name in names if name in goals or not study.quantity(name).remainder]
    counted = _moving(study, settings, names or list(study.plant.outputs))
    if not counted:
        return None
    count = fresh_samples(study)
    normals = _draw(study, count, _FRESH)
    rated = rate_at(study, settings, normals)
    violations = rated.violations
    figures = {name: rated.shown(name) for name in names or study.plant.outputs if name in rated}
    ranges = {}
    for name, values in figures.items():
        if np.isfinite(values).any():
            low, high = np.nanquantile(values, RANGE)
            ranges[name] = float(low), float(high)
    leading = {*(goal.name for goal in study.goals), *study.plant.machine.model.headline}
    void = max((np.isnan(figures[name]).mean() for name in leading & figures.keys()), default=0)
    chance = float((violations <= 0).all(axis=1).mean())
    risk = Risk(chance, count, ranges, counted, normals, violations, figures, float(void))
    return replace(risk, why_void=_commonest_reason(rated, void))


def _commonest_reason(rated: Rated, void: float) -> Finding | None:
    """None where most samples that lack a figure were not refused, but broke a margin."""
    refused = ~rated.evaluation.ok
    if refused.mean() <= void / 2:
        return None
    rows = np.flatnonzero(refused)[:_REASONS_READ].tolist()
    reasons = [why for row in rows if (why := rated.reason(row))]
    codes = Counter(why.code for why in reasons)
    return max(reasons, key=lambda why: codes[why.code], default=None)


def _moving(study: Study, settings: Mapping[str, Value], names: list[str]) -> tuple[str, ...]:
    """The uncertain things that change a figure or a limit. Those of a skipped step do not."""
    count = len(things := uncertain(study))
    normals = np.vstack([2 * np.eye(count), -2 * np.eye(count), np.zeros(count)])
    rated = rate_at(study, settings, normals)
    figures = [rated.values(name) for name in names if name in rated]
    relative = [values / (abs(values[-1]) or 1) for values in figures]
    # A limit that is far from breaking weighs little.
    figures = [*relative, *(rated.violations / np.maximum(np.abs(rated.violations[-1]), 1)).T]
    moves = np.nan_to_num(np.abs(np.array(figures)[:, :-1].T - np.array(figures)[:, -1]), nan=1)
    sizes = np.minimum(moves, 1).sum(axis=1).reshape(2, count).max(axis=0)
    return tuple(things[k] for k in np.argsort(-sizes, kind="stable") if sizes[k] > 1e-9)


def chance_violations(study: Study, columns: Mapping[str, Any], size: int) -> tuple[Array, Array]:
    """Each limit's violation at the required chance, and the chance itself, for a search."""
    return at_required_chance(search_samples(study, columns, size), allowed_failures(study))


def search_samples(study: Study, columns: Mapping[str, Any], size: int) -> Array:
    """The violations on the samples of a search, by design, sample and limit."""
    rated = scattered(study, columns, size, study.samples, _SEARCH)
    return rated.violations.reshape(size, study.samples, -1)


def search_normals(study: Study) -> Array:
    """The samples of a search, as the rows that `rate_at` takes."""
    return _draw(study, study.samples, _SEARCH)


def allowed_failures(study: Study) -> int:
    """How many of a search's samples may break a limit.

    The search asks for half a standard error more than the study, so that its designs pass on
    fresh samples too.
    """
    required, count = study.chance or 0.0, study.samples
    sought = required + 0.5 * math.sqrt(required * (1 - required) / count)
    return max(count - math.ceil(sought * count), 0)


def at_required_chance(sampled: Array, allowed: int) -> tuple[Array, Array]:
    """One violation per design and limit, and each design's share of samples that meet all limits.

    The largest violation of a design is above 0 exactly where more than `allowed` of its samples
    break a limit.
    """
    worst = sampled.max(axis=2)
    each = np.sort(sampled, axis=1)[:, -1 - allowed]
    together = np.sort(worst, axis=1)[:, -1 - allowed] - each.max(axis=1)
    return each + together[:, None], (worst <= 0).mean(axis=1)


def confirming_samples(study: Study, columns: Mapping[str, Any], size: int) -> Array:
    """The violations on the samples of `assess`, by design, sample and limit."""
    count = fresh_samples(study)
    return scattered(study, columns, size, count, _FRESH).violations.reshape(size, count, -1)


def scattered(study: Study, changes: Mapping[str, Any], size: int, count: int, seed: int) -> Rated:
    """`count` samples of each of `size` designs. All designs see the same samples."""
    repeated = {
        name: np.repeat(value, count) if isinstance(value, np.ndarray) else value
        for name, value in changes.items()
    }
    return rate_at(study, repeated, np.tile(_draw(study, count, seed), (size, 1)))


def _draw(study: Study, count: int, seed: int) -> Array:
    names, pairs = uncertain(study), study.correlations
    matrix = tuple(tuple(1.0 if a == b else pairs.get((a, b), 0.0) for b in names) for a in names)
    normals = _normals(matrix, count, seed).copy()
    for column, name in enumerate(names):
        if name in study.draws:
            normals[:, column] = np.resize(study.draws[name], count)
    return normals


def rate_at(study: Study, changes: Mapping[str, Any], normals: Array) -> Rated:
    """One row per row of `normals`, which holds the standard deviations of each `uncertain`."""
    of_inputs, of_errors = np.split(normals.T, [len(study.spreads)])

    def inputs_for(case: Mapping[str, Value]) -> dict[str, Any]:
        inputs = study.inputs({**changes, **case})
        for name, z in zip(study.spreads, of_inputs, strict=True):
            spread = study.spreads[name]
            if name in inputs and not (spread.kind == "uniform" and name in {*case, *changes}):
                inputs[name] = scatter(inputs[name], spread, z, study.quantity(name).possible)
        return inputs

    by_error = dict(zip(study.errors, of_errors, strict=True))
    draws = ErrorDraws(study.errors, by_error, study.tested_ranges)
    rated = rate_each(study, len(normals), inputs_for, draws)
    if remainders := [limit.quantity.name for limit in study.limits if limit.quantity.remainder]:
        stated = rate_each(study, len(normals), lambda case: study.inputs({**changes, **case}))
        _take_over(rated, stated, remainders)
    return rated


def _take_over(rated: Rated, other: Rated, names: list[str]) -> None:
    """Replace some outputs with those of `other`, in every case."""
    rated.evaluation.outputs.update({name: other.values(name) for name in names if name in other})
    for case, each in rated.cases.items():
        _take_over(each, other.cases[case], names)


def scatter(value: Array | float, spread: Spread, z: Array, possible: Range) -> Array:
    """The value at `z` standard deviations, held inside what is possible."""
    if spread.kind == "relative":
        return inside(value * np.exp(spread.size * z), possible)
    if spread.kind == "normal":
        return inside(value + spread.size * z, possible)
    distinct, rows = np.unique(z, return_inverse=True)
    shares = np.vectorize(NormalDist().cdf, otypes=[float])(distinct)[rows]
    return inside(spread.low + spread.size * shares, possible)


def inside(values: Array, possible: Range) -> Array:
    """Values moved into a range, and a little way off its open ends."""
    gap = 1e-6 * float(np.abs(values).max() or 1)
    low, high = possible.low + gap * possible.open_low, possible.high - gap * possible.open_high
    return np.clip(values, low, high)


@lru_cache(maxsize=4)
def _normals(correlations: tuple[tuple[float, ...], ...], count: int, seed: int) -> Array:
    sequence = sobol if seed == _SEARCH else halton  # saved searches were judged by Sobol's
    shares = np.clip(
        sequence(len(correlations), count, np.random.default_rng(seed)), 1e-9, 1 - 1e-9
    )
    values, vectors = np.linalg.eigh(np.array(correlations))
    root = (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T
    root /= np.linalg.norm(root, axis=0)
    return np.asarray(np.vectorize(NormalDist().inv_cdf)(shares) @ root)
