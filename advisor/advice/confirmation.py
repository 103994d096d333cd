"""Ranking trials, less those that evaluating them again does not confirm."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..errors import RunError
from ..findings import Argument, Finding
from ..host.diagnostics import Rows
from ..rating.ranking import Scale, distinct_top
from ..sdk import Array
from ..sdk.quantities import Value
from ..search.points import Points
from ..search.resume import same_costs
from ..search.space import Levels, Space
from ..study import Study
from .assessment import Front, Outcome

#: How often designs that fail on fresh samples are struck out, and the rest ranked again.
_ATTEMPTS = 12
#: With this many designs that no longer match their trials, the search is not ranked at all.
_MOST_STALE = 10
#: So many trials are sampled afresh to find the highest probability.
_SAFEST = 3


def costs_of(study: Study, *designs: Outcome) -> Array:
    """A row of objectives for each design, signed so that less is better."""
    return np.array([[x.sign * design.number(x.name) for x in study.goals] for design in designs])


class Confirmation:
    """Chooses the first design, and later the alternatives to whichever design then leads."""

    def __init__(
        self, study: Study, evaluate: Callable[[list[dict[str, Value]]], list[Outcome]]
    ) -> None:
        self._study, self._space, self._evaluate = study, Space(study.variables), evaluate
        self._points = Points.blank(study)
        self._accepts: Callable[[Outcome], bool] = bool
        #: By their keys: the trials that were evaluated again, and those that then differed.
        self._seen: dict[int, Outcome] = {}
        self._stale: set[int] = set()

    @property
    def warnings(self) -> list[Finding]:
        return [_stale(f"{len(self._stale)} were left out.")] if self._stale else []

    def safest(self, points: Points) -> list[Outcome]:
        """The few trials that seem safest, since fresh samples may put them in another order."""
        points = points[points.nominal]
        return self._again(points.levels[np.argsort(-points.chance, kind="stable")[:_SAFEST]])

    def first(self, points: Points, accepts: Callable[[Outcome], bool]) -> Outcome | None:
        """The design with the best score among those that are accepted."""
        self._points, self._accepts = points, accepts

        def best(front: Points) -> Rows:
            return np.array([Scale.of(self._study.goals, front.costs).scores(front.costs).argmax()])

        if not (found := self._confirmed(best)) and self._stale:
            raise self._none_ranked()
        return found[0] if found else None

    def alternatives(self, leader: Outcome, scale: Scale, *, useful: bool) -> list[Outcome]:
        """The best designs behind a leader that differ from it and from each other.

        A `useful` one beats the leader in some objective by more than its least difference.
        """
        own = costs_of(self._study, leader), self._space.locate([leader.settings])
        least = [goal.least_difference(leader.number(goal.name)) for goal in self._study.goals]

        def following(front: Points) -> Rows:
            offers = (own[0] - front.costs > least).any(axis=1) | (not useful)
            behind = np.flatnonzero(offers & (scale.scores(front.costs) <= scale.scores(own[0])))
            costs = np.vstack([own[0], front.costs[behind]])
            places = self._space.places(np.vstack([own[1], front.levels[behind]]))
            scores = np.append(np.inf, scale.scores(costs[1:]))
            return behind[distinct_top(scores, scale.shortfalls(costs), places)[1:] - 1]

        return self._confirmed(following)

    def front(self, scale: Scale | None = None) -> Front:
        """The front of the trials that have not been struck out, with no design ranked yet."""
        front = self._points[self._points.front()]
        scale = scale or Scale.of(self._study.goals, front.costs)
        front = front[np.argsort(-scale.scores(front.costs), kind="stable")]
        columns = {n: column.tolist() for n, column in self._study.columns(front.levels).items()}
        return Front(columns, self._space.places(front.levels), front.costs, scale, [])

    def _confirmed(self, choose: Callable[[Points], Rows]) -> list[Outcome]:
        """Choose from the front until all that are chosen pass, and strike out the others."""
        space, sound = self._space, []
        for attempt in range(_ATTEMPTS):
            points = self._points
            if not len(front := points[points.front()]):
                return []
            chosen = front[choose(front)]
            keys, designs = space.keys(chosen.levels), self._again(chosen.levels)
            for key, design, saved in zip(keys, designs, chosen.costs, strict=True):
                if not self._matches(design, saved, front):
                    self._stale.add(key)
            if len(self._stale) >= _MOST_STALE:
                raise self._none_ranked()
            passes = np.array([*map(self._accepts, designs)], bool) & ~np.isin(keys, [*self._stale])
            sound = [design for design, ok in zip(designs, passes, strict=True) if ok]
            if passes.all():
                break
            every = space.key_array(points.levels)
            struck = np.isin(every, np.array(keys)[~passes])
            if attempt:  # the search's samples flatter these designs, so ask for more of them
                unchecked = ~np.isin(every, [*self._seen])
                struck |= unchecked & (points.chance <= chosen.chance[~passes].min())
            self._points = points[~struck]
        return sound

    def _again(self, levels: Levels) -> list[Outcome]:
        space, seen = self._space, self._seen
        keys = space.keys(levels)
        new = {key: design for key, design in zip(keys, levels, strict=True) if key not in seen}
        seen |= zip(new, self._evaluate([*map(space.settings, new.values())]), strict=True)
        return [seen[key] for key in keys]

    def _matches(self, design: Outcome, saved: Array, front: Points) -> bool:
        """Whether a design gives what its trial holds. Under a chance, fresh samples may differ."""
        within = bool(self._study.chance) or not design.breaches
        costs = costs_of(self._study, design)
        return within and bool(same_costs(costs, saved[None], front.costs)[0])

    def _none_ranked(self) -> RunError:
        return RunError(_stale("None is ranked.").located(self._study.file))


def _stale(consequence: str) -> Finding:
    return Finding(
        "search.stale",
        "Some of the best designs no longer give the results that were saved. {consequence} A "
        "model has changed, or draws random numbers with no seed, so other saved results may be "
        "wrong too.",
        "Start a new search, with {out} naming an empty folder.",
        consequence=consequence,
        out=Argument("out"),
    )
