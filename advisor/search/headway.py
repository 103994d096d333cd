"""Noticing that a search no longer improves."""

from __future__ import annotations

from collections import deque
from typing import NamedTuple

import moocore
import numpy as np

from ..rating.ranking import Scale
from ..sdk import Array
from ..study import Study
from .evolution import Evolution
from .selection import CORNER

#: What counts as no gain: this share of the hypervolume, and these shortfalls of the first design
#: and of the best one in any objective.
_VOLUME, _FIRST, _ENDS = 3e-3, 2e-3, 0.02


class _Stage(NamedTuple):
    bred: int
    front: Array
    #: How far the best design is from meeting the limits.
    excess: float


class Headway:
    """A search has settled once the later half of it, and `least` designs, have gained nothing.

    The gains of a broad front come steadily, so there the last third tells, and a fifth of `least`.
    All is counted in designs bred, never in time.
    """

    def __init__(self, study: Study, least: int) -> None:
        self._study, self._least = study, least
        self._stages: deque[_Stage] = deque()
        self.bred = 0

    def settled(self, evolution: Evolution) -> bool:
        """Note how a search stands, and hold that against how it stood."""
        stages, excess = self._stages, evolution.kept.excess.min(initial=np.inf)
        stages.append(now := _Stage(self.bred, evolution.front.costs, excess))
        if evolution.broad:
            since = min(2 * self.bred // 3, self.bred - self._least // 5)
        else:
            since = min(self.bred // 2, self.bred - self._least)
        while len(stages) > 1 and stages[1].bred <= since:
            stages.popleft()
        then = stages[0]
        if then.bred > since or not np.isfinite(excess) or excess != then.excess:
            return False
        same = np.array_equal(np.sort(then.front, axis=0), np.sort(now.front, axis=0))
        return same or self._hardly_better(now.front, then.front)

    def _hardly_better(self, now: Array, then: Array) -> bool:
        """Some designs always squeeze onto a broad front, so there it is their worth that counts.

        Under a required chance the screened front is only a guess, and moves both ways.
        """
        if self._study.chance or len(self._study.goals) not in (2, 3):
            return False
        scale, low, span = Scale.of(self._study.goals, now), now.min(axis=0), np.ptp(now, axis=0)
        if not span.all():
            return False
        new, old = (moocore.hypervolume((front - low) / span, ref=CORNER) for front in (now, then))
        lead = scale.targets(then).min(axis=0) - scale.targets(now).min(axis=0)
        return bool(new - old < _VOLUME * new and lead[-1] < _FIRST and lead.max() < _ENDS)
