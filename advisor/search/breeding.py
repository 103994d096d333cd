"""Making new designs from good ones, by whichever moves have lately paid."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..host.diagnostics import Rows
from ..sdk import Array
from .space import Space

#: Mates are among about so many nearest designs, of which at least so many are looked up.
_REACH, _MATES = 30, 8
_SIBLINGS = 4  # children for which a parent's neighbours are looked up once
_MEMORY = 300  # moves that paid
#: Each kind of move keeps at least about this share, in case it pays again.
_FLOOR = 0.04
_KINDS = ("along the front", "along the settings", "away", "crossover", "far", "again", "mutation")


@dataclass(frozen=True)
class Stock:
    """Designs to breed from: their settings and what they give, both as points, and their worth."""

    points: Array
    places: Array
    worth: Array


class Breeder:
    """Differential evolution with several kinds of move, each used as often as it succeeds.

    Neighbours on a front tend to be neighbours in their settings, so the differences between them
    point along the front and along the limits that bound it.
    """

    def __init__(self, space: Space, rng: np.random.Generator) -> None:
        self._space, self._rng = space, rng
        self._paid = np.zeros((1, len(space)))
        self._tried, self._won = np.ones(len(_KINDS)), np.full(len(_KINDS), 1e-12)

    def learn(self, kinds: Rows, moves: Array, gains: Array) -> None:
        """Note what each child of the last brood was worth."""
        gains = gains / (gains.sum() or 1)
        self._tried = 0.8 * self._tried + np.bincount(kinds, minlength=len(_KINDS))
        self._won = 0.8 * self._won + np.bincount(kinds, gains, len(_KINDS))
        best = np.argsort(-gains, kind="stable")[: min(_MEMORY // 10, np.count_nonzero(gains))]
        self._paid = np.vstack([moves[best], self._paid])[:_MEMORY]

    def brood(self, stock: Stock, count: int) -> tuple[Rows, Array, Rows]:
        """The parents' rows, their children and the kind of move that made each."""
        rng, points, parents = self._rng, stock.points, -(-count // _SIBLINGS)
        drawn = rng.choice(len(points), parents, p=stock.worth / stock.worth.sum())
        distinct, family = np.unique(drawn, return_inverse=True)
        alike, near = (self._neighbours(axes, distinct) for axes in (stock.places, points))
        rates = self._won / self._tried
        shares = rates / rates.sum() + _FLOOR
        sizes = rng.multinomial(count, shares / shares.sum())
        family = np.resize(family, count)

        def move(kind: str, families: Rows) -> Array:
            size, own = len(families), points[distinct[families]]
            stride = rng.uniform(0.3, 1.1, (size, 1))

            def mate(mates: Rows) -> Array:
                return points[mates[families, rng.integers(mates.shape[1], size=size)]]

            def any_of(table: Array) -> Array:
                return table[rng.integers(len(table), size=size)]

            match kind:
                case "along the front":
                    return stride * (mate(alike) - mate(alike))
                case "along the settings":
                    return stride * (mate(near) - mate(near))
                case "away":
                    return stride * (own - mate(near))
                case "crossover":
                    return (rng.random(own.shape) < 0.4) * (mate(alike) - own)
                case "far":
                    some = rng.random(own.shape) < np.where(rng.random((size, 1)) < 0.5, 0.4, 1)
                    return 0.6 * stride * (any_of(points) - any_of(points)) * some
                case "again":
                    return any_of(self._paid)
            return self._mutations(size, 1.5)

        moves = np.vstack([*map(move, _KINDS, np.split(family, sizes.cumsum()[:-1]))])
        rows, kinds = distinct[family], np.repeat(np.arange(len(_KINDS)), sizes)
        return rows, points[rows] + moves + self._mutations(count, 0.3), kinds

    def from_elite(self, elite: Array, count: int) -> Array:
        """Children that close in on the best of some designs, which are sorted best first."""
        rng = self._rng
        leader = elite[(len(elite) * rng.random(count) ** 3).astype(int)]
        first, second = elite[rng.integers(len(elite), size=(2, count))]
        stride = rng.uniform(0.3, 1.4, (count, 1))
        return np.asarray(leader + stride * (first - second) + self._mutations(count, 0.8))

    def _neighbours(self, axes: Array, rows: Rows) -> Rows:
        """The few nearest in a sample reach as far as many in the whole, and are found sooner."""
        from scipy.spatial import KDTree

        sample = self._rng.permutation(len(axes))[: max(len(axes) * _MATES // _REACH, 10 * _MATES)]
        count = min(len(sample), max(_MATES, _REACH * len(sample) // len(axes)), len(axes) // 5 + 4)
        tree = KDTree(axes[sample], compact_nodes=False, balanced_tree=False)
        return sample[np.reshape(tree.query(axes[rows], count, eps=1)[1], (len(rows), -1))]

    def _mutations(self, count: int, settings: float) -> Array:
        """Random moves of any size from one level up, in so many settings on average."""
        rng, space = self._rng, self._space
        shape = count, len(space)
        # Part of a level, so that small moves are not always rounded away.
        moves = rng.uniform(-0.245, 0.245, shape) / space.counts
        moved = rng.poisson(count * settings)
        rows, axes = rng.integers(count, size=moved), rng.integers(len(space), size=moved)
        sizes = np.maximum(10 ** rng.uniform(-2.7, -0.5, len(rows)), 1 / space.counts[axes])
        steps = sizes * rng.standard_normal(len(rows))
        moves[rows, axes] = np.where(space.unordered[axes], rng.uniform(-1, 1, len(rows)), steps)
        return np.asarray(moves)
