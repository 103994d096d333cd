"""How a screened search spends its designs and its trials over its rounds."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .points import LONG

#: Designs screened per trial. A trial under a required chance costs hundreds of rows itself.
_SCREENED, _SCREENED_FOR_CHANCE = 16, 80
#: Small generations lead to the front soonest, and large ones fill it in at the least cost.
_BROOD, _GROWTH = 300, 1 / 40
#: A long search breeds a generation ahead of its results, so that two cores have work. After so
#: many designs the front moves slowly, and it breeds two ahead.
_STEADY = 8000
#: The fewest trials in a round under a required chance, where each round starts evolution anew.
_LESSON = 8
#: The fewest generations and the most designs in a round, which is what a kill can lose.
_GENERATIONS, _ROUND = 2, 4000
#: The last part of the screening, and the share of the trials that are kept for it.
_LATE, _LATE_TRIALS = 0.1, 0.96


@dataclass(frozen=True)
class Schedule:
    """From `start` trials to `trials`. Early finds are soon beaten, so most are spent late."""

    start: int
    trials: int
    chance: bool

    @property
    def budget(self) -> int:
        """The designs to screen."""
        return (self.trials - self.start) * (_SCREENED_FOR_CHANCE if self.chance else _SCREENED)

    @property
    def long(self) -> bool:
        return self.budget >= LONG

    @property
    def opening(self) -> int:
        return int(np.clip(self.budget // 16, 64, 1024))

    @property
    def rounds(self) -> int:
        most = max(20, self.budget // _ROUND)
        if self.chance:
            most = min(most, max(4, (self.trials - self.start) // _LESSON))
        return int(np.clip(self.budget // (_GENERATIONS * self.brood(0)), 1, most))

    def brood(self, bred: int) -> int:
        """Each generation sorts the whole front, so a long search has larger ones."""
        first = int(np.clip(self.budget // 60, 60, max(_BROOD, self.budget // 200)))
        return first + int(_GROWTH * bred * self.long)

    def ahead(self, bred: int) -> int:
        """The generations that are bred ahead of their results."""
        return self.long * (1 + (bred > _STEADY))

    def polishes(self, turn: int) -> bool:
        return turn in (self.rounds // 2, self.rounds - 1)

    def skip(self, turn: int) -> int:
        """The next round in which a settled search has work: to polish, if it has not, or end."""
        half, last = self.rounds // 2, self.rounds
        if turn < half:
            return half
        return last - 1 if half + 1 < turn < last - 1 else last

    def due(self, turn: int) -> int:
        """The trials that there should be after a round."""
        progress = turn / self.rounds
        if self.chance:  # the early trials teach the offsets
            share = 0.5 * progress + 0.5 * progress**6
        else:
            late = max(0.0, progress - (1 - _LATE)) / _LATE
            share = (1 - _LATE_TRIALS) * progress + _LATE_TRIALS * late**3
        return self.start + round((self.trials - self.start) * share)
