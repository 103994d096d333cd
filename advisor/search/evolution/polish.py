"""Polishing the designs that settle the ranking."""

from __future__ import annotations

from functools import partial

import numpy as np

from ...rating.designs import Rated
from ...rating.ranking import Scale
from ...sdk import Array
from ...study import Study
from ..local_search import LocalSearch, continuous_ranges, run_together
from ..points import Tally
from ..space import Levels, Space

_STEPS = 14
#: Rounding may break a limit that the optimum lies on, so this many designs around it are tried.
_AROUND = 80


def polish(
    study: Study, leaders: Levels, offsets: Array, front: Array, seed: int
) -> tuple[Levels, Tally]:
    """Buildable designs around the local optimum of each leader's own target."""
    space, scale, rng = (
        Space(study.variables),
        Scale.of(study.goals, front),
        np.random.default_rng(seed),
    )
    continuous = np.array([variable.continuous for variable in study.variables])

    def measure(target: int, rated: Rated) -> Array:
        aim = scale.targets(rated.costs)[:, target]
        return np.column_stack([aim, rated.violations + offsets[target]])

    searches = [
        LocalSearch(space.settings(leader), continuous_ranges(study), partial(measure, target))
        for target, leader in enumerate(leaders if continuous.any() else ())
    ]
    found, tally = [leaders[:0]], Tally(run_together(study, searches, _STEPS))
    for search in searches:
        if search.settings:
            shifts = rng.choice([-1, 0, 0, 1], (_AROUND, len(space))) * continuous
            shifts[0] = 0
            found.append(np.clip(space.locate([search.settings]) + shifts, 0, space.counts - 1))
    return np.concatenate(found), tally
