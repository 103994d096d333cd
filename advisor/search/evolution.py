"""Evolution in large batches, which finds the designs worth a trial."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..host.diagnostics import Rows
from ..rating.ranking import Scale
from ..sdk import Array
from ..study import Goal
from .breeding import Breeder, Stock
from .points import Points
from .preselection import Preselector
from .selection import enough, in_order, lowest, next_best, placing, scouts_of, thinned
from .space import Levels, Space

_ELITE = 20  # designs kept for each objective and for the first rank
_BROAD = 400  # designs on a front
_SMALLEST = 160  # a front with fewer designs is filled up with the next best
#: Children bred per child evaluated, the designs that each is held against, and the doubt in that.
_SURPLUS, _RIVALS, _DOUBT = 10, 6, 0.005
#: On a broad front half the children would find a place, so it pays to be choosier.
_BROAD_DOUBT, _BROAD_ELITE_SHARE = 0.001, 0.12
#: What a broken limit weighs against a lag behind the front, and the weight that rules a child out.
_STRAIN, _HOPELESS = 6, 0.15
#: Little has been tried near a new design: it breeds this much more, which fades by the generation.
_YOUTH, _FADING = 8, 0.75
#: The shares of a brood that come from the elites, from the scouts and from nowhere.
_ELITE_SHARE, _SCOUT_SHARE, _RANDOM_SHARE = 0.2, 0.12, 0.01
#: The elites and scouts keep this much of their shares once a broad front has filled its room.
_FULL_ASIDE = 0.3


class Brood(NamedTuple):
    """New designs, and what takes in their results."""

    levels: Levels
    take: Callable[[Points], None]

    def rear(self, evaluate: Callable[[Levels], Points]) -> None:
        if len(self.levels):
            self.take(evaluate(self.levels))


class Evolution:
    """Keeps and breeds three kinds of design.

    The front found so far. An elite for each design that settles the ranking. And scouts, which
    break a limit but would otherwise be on the front, and so lead to its other pieces.
    """

    def __init__(
        self,
        space: Space,
        goals: Sequence[Goal],
        rng: np.random.Generator,
        start: Points,
        room: int,
    ) -> None:
        self._space, self._goals, self._rng, self._room = space, goals, rng, room
        self._breeder = Breeder(space, rng)
        self._preselector = Preselector(len(space))
        self._place: Callable[[Array], Array] = np.asarray
        self._seen: set[int] = set()
        #: The front comes first in `kept`, the worthiest at its head.
        self.kept = start[:0]
        self._worth = self._youth = np.empty(0)
        self._places = np.empty((0, len(goals)))
        self._parents = self._scouts = np.empty(0, dtype=np.intp)
        self._elites: list[Rows] = []
        self.absorb(start)

    def evolve(self, evaluate: Callable[[Levels], Points], count: int) -> None:
        """Breed and evaluate one generation."""
        self.breed(count).rear(evaluate)

    def breed(self, count: int) -> Brood:
        """A generation. More may be bred before its results are in."""
        rng, space, breeder = self._rng, self._space, self._breeder
        if len(self.kept) < 4:
            return self._new(space.snap(rng.random((count, len(space)))), self.absorb)
        points = space.points(self.kept.levels)
        aside = _FULL_ASIDE if len(self._worth) >= max(self._room, _BROAD) else 1
        share = aside * (_BROAD_ELITE_SHARE if self.broad else _ELITE_SHARE)
        share = 0.5 if len(self._goals) == 1 else share
        each = max(1, round(count * share / len(self._elites)))
        others = [breeder.from_elite(points[elite], each) for elite in self._elites]
        others.append(rng.random((max(1, round(count * _RANDOM_SHARE)), len(space))))
        if len(self._scouts) > 3:
            scouts = Stock(
                points[self._scouts], self._places[self._scouts], np.ones(len(self._scouts))
            )
            others.append(breeder.brood(scouts, max(1, round(count * aside * _SCOUT_SHARE)))[1])
        strangers = space.snap(np.concatenate(others))
        return self._along_front(max(1, count - len(strangers)), strangers)

    def _along_front(self, count: int, others: Levels) -> Brood:
        """The front's most promising children, to be learnt from, and then `others`."""
        space, place, kept = self._space, self._place, self.kept[self._parents]
        worth = np.pad(self._worth, (0, len(kept) - len(self._worth)))
        worth += (worth.mean() or 1) * (0.05 if len(self._worth) >= _SMALLEST else 1)
        worth *= 1 + self._youth[self._parents]
        stock = Stock(space.points(kept.levels), self._places[self._parents], worth)
        rows, children, kinds = self._breeder.brood(stock, _SURPLUS * count)
        levels = space.snap(children)
        if self._preselector.ready:
            known = np.hstack([stock.places, np.arcsinh(kept.violations)])
            guesses = self._preselector.guesses(stock.points, known, rows, space.points(levels))
            order = np.argsort(self._outlook(guesses))
        else:
            order = self._rng.permutation(len(levels))
        fresh = order[self._unseen(levels[order], count)]
        parents, starts = kept[rows[fresh]], stock.points[rows[fresh]]
        ends = space.points(levels[fresh])

        def take(results: Points) -> None:
            self.absorb(results)
            born = results[: len(fresh)]
            strains = np.arcsinh(born.violations) - np.arcsinh(parents.violations)
            changes = np.clip(np.hstack([place(born.costs) - place(parents.costs), strains]), -3, 3)
            self._preselector.learn(starts[born.ok], ends[born.ok], changes[born.ok])
            front = dict(zip(space.keys(self.front.levels), self._worth.tolist(), strict=True))
            gains = np.array([front.get(key, 0.0) for key in space.keys(born.levels)]) ** 2
            self._breeder.learn(kinds[fresh], ends - starts, gains)

        return self._new(np.concatenate([levels[fresh], others]), take)

    def _outlook(self, guesses: Array) -> Array:
        """How far children are expected to lie behind the front, or beyond the limits."""
        from scipy.spatial import KDTree

        expected, strains = np.split(guesses, [len(self._goals)], axis=1)
        excess, front = (
            _STRAIN * np.maximum(strains, 0).sum(axis=1),
            self._places[: len(self._worth)],
        )
        if len(front) < 2 * _RIVALS:
            return np.asarray(excess + 1e-3 * self._rng.random(len(excess)))
        hopeful = np.flatnonzero(excess < _HOPELESS)
        tree = KDTree(front, compact_nodes=False, balanced_tree=False)
        rivals = np.transpose(tree.query(expected[hopeful], _RIVALS, eps=1)[1])
        pairs = zip(expected[hopeful].T, front.T, strict=True)
        outlook = excess + 1
        behind = np.min([ours - theirs[rivals] for ours, theirs in pairs], axis=0).max(axis=0)
        doubt = (_BROAD_DOUBT if self.broad else _DOUBT) * self._rng.standard_normal(len(hopeful))
        outlook[hopeful] = behind + excess[hopeful] + doubt
        return np.asarray(outlook)

    def _unseen(self, levels: Levels, most: int | None = None) -> Rows:
        """The first rows, each of another design, that have not been evaluated."""
        rows: dict[int, int] = {}
        for row, key in enumerate(self._space.keys(levels)):
            if len(rows) == most:
                break
            if key not in self._seen:
                rows.setdefault(key, row)
        return np.array(list(rows.values()), dtype=np.intp)

    def _new(self, levels: Levels, take: Callable[[Points], None]) -> Brood:
        fresh = levels[self._unseen(levels)]
        self._seen.update(self._space.keys(fresh))
        return Brood(fresh, take)

    def meet(self, evaluate: Callable[[Levels], Points], levels: Levels) -> None:
        """Evaluate and take in those of some designs that are new."""
        self._new(levels, self.absorb).rear(evaluate)

    def absorb(self, points: Points) -> None:
        """Take in evaluated designs, and keep the best."""
        self._seen.update(self._space.keys(points.levels))
        pool = self.kept + points[points.ok]
        if not len(pool):
            return
        youth = np.append(_FADING * self._youth, np.full(len(pool) - len(self.kept), _YOUTH))
        distinct = np.sort(np.unique(self._space.key_array(pool.levels), return_index=True)[1])
        pool, youth = pool[distinct], youth[distinct]
        whole, excess = pool.front(), pool.excess
        # NumPy sums down a few long columns far sooner where each lies in one piece.
        every = np.asfortranarray(pool.costs)
        costs = np.asfortranarray(every[whole]) if whole.size else every
        scale = Scale.of(self._goals, costs, rough=True)
        elites = [lowest(target, excess, _ELITE) for target in scale.targets(every).T]
        self._place = placing(scale, costs)
        places = self._place(every)
        left, worth = thinned(places[whole], self._room)
        front, worth = whole[left][np.argsort(-worth, kind="stable")], -np.sort(-worth)
        parents = in_order(front, next_best(places, excess, _SMALLEST - len(front), front))
        scouts = scouts_of(places, excess, front)
        rows = in_order(parents, scouts, *elites)
        where = np.empty(len(pool), dtype=np.intp)
        where[rows] = np.arange(len(rows))
        self.kept, self._places, self._worth = pool[rows], places[rows], worth
        self._youth = youth[rows]
        self._parents, self._scouts = where[parents], where[scouts]
        self._elites = [where[elite] for elite in elites]

    @property
    def broad(self) -> bool:
        return len(self._worth) >= _BROAD

    @property
    def front(self) -> Points:
        return self.kept[: len(self._worth)]

    def needed(self) -> int:
        """How many designs of the front are worth keeping."""
        return enough(self._places[: len(self._worth)], _BROAD)

    def leaders(self) -> Points:
        """The best design for each objective and, last, for the first rank."""
        return self.kept[np.array([elite[0] for elite in self._elites], dtype=np.intp)]

    def best_first(self, count: int, filed: Points) -> Points:
        """The leaders, then the `count` designs that add most to a `filed` front, then the rest."""
        leaders = np.array([elite[0] for elite in reversed(self._elites)], dtype=np.intp)
        keys, held = self._space.keys, len(filed)
        open_ = np.flatnonzero(~np.isin(keys(self.front.levels), keys(filed.levels)))
        places = np.vstack([self._place(filed.costs), self._places[open_]])
        rows, _ = thinned(places, held + max(count, 0), held)
        cover = open_[rows[rows >= held] - held]
        return self.kept[in_order(leaders, cover, np.arange(len(self.kept)))]
