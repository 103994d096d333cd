"""The limits and ranges that hold a design back, and what relaxing each would gain."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..rating.designs import Rated, rate
from ..rating.ranking import Scale
from ..sdk import Array, Mask
from ..search.local_search import LocalSearch, continuous_ranges, run_together
from ..study import Limit, Study, Variable
from ..units.conversion import tidy
from .assessment import BindingLimit, Outcome
from .operating_window import magnitude
from .preference import SAFETY_TIE
from .reserve import Reserve

#: A limit binds where the design is this close to it, in the limit's scale.
_CLOSE = 0.03
#: Limits are relaxed by this share of their bound, and ranges widened by this share of their width.
_EASING = 0.1
_STEPS, _CLOUD, _ROUNDINGS = 10, 400, 60
#: Of the designs that gain this share of the most, the one with the fewest moves is named.
_NEARLY = 0.97
#: So many searches are made, each with the reserve that the one before was found to need.
_ATTEMPTS = 3
_NOTHING = BindingLimit("", "machine", "max", 0.0, 0.0)


def binding_limits(study: Study, design: Outcome, scale: Scale) -> list[BindingLimit]:
    """For each binding limit and range edge, what a search near the design gains with it relaxed.

    A relaxation is credited only with its own effect. No objective may get worse, apart from the
    one whose limit is relaxed, and what the same search gains with nothing relaxed is deducted.
    The settings can be dialled, were evaluated, and keep the required probability. A design that
    falls short of that probability is held to its own.
    """
    if study.chance and design.risk and design.risk.chance < study.chance:
        study = replace(study, chance=design.risk.chance - SAFETY_TIE)
    offsets = Reserve.of(study, design).offsets
    violations = rate(study, design.settings).violations[0] + offsets
    found = [
        _of_limit(study, limit)
        for limit, violation in zip(study.limits, violations, strict=False)
        if violation > -_CLOSE and limit.quantity.name in design
    ]
    found += [edge for variable in study.variables if (edge := _of_edge(design, variable))]
    open_ = [bind for bind in found if bind.relaxed != bind.bound]
    if not open_:
        return found
    gained = _Nearby(study, design, scale, found).best(open_, offsets)
    return [gained.get(_key(bind), bind) for bind in found]


def _key(bind: BindingLimit) -> tuple[str, ...]:
    return bind.kind, bind.name, bind.side


def _of_limit(study: Study, limit: Limit) -> BindingLimit:
    name = limit.quantity.name
    if limit.broken:
        return BindingLimit(name, "machine", limit.side, limit.bound, limit.bound)
    step = _EASING * (magnitude(study, name, limit.bound) or limit.scale)
    return BindingLimit(
        name, "limit", limit.side, limit.bound, tidy(limit.bound + limit.sign * step)
    )


def _of_edge(design: Outcome, variable: Variable) -> BindingLimit | None:
    name, levels, quantity = variable.name, variable.levels, variable.quantity
    if quantity.kind == "choice" or len(levels) < 2 or design.settings[name] not in levels[[0, -1]]:
        return None
    value = design.number(name)
    side, last = (
        ("min", levels[0] - levels[1]) if value == levels[0] else ("max", levels[-1] - levels[-2])
    )
    eased = value + (np.sign(last) * _EASING * np.ptp(levels) if variable.continuous else last)
    if value > 0 and quantity.kind == "real":
        eased = max(eased, value / 2)
    return BindingLimit(
        name, "edge", side, value, tidy(eased) if quantity.possible.holds(eased) else value
    )


class _Nearby:
    """Searches near a design: the pick of one shared cloud, which can cross steps, then SLSQP."""

    def __init__(
        self, study: Study, design: Outcome, scale: Scale, found: list[BindingLimit]
    ) -> None:
        self._study, self._design, self._scale = study, design, scale
        self._edges = [bind for bind in found if bind.kind == "edge"]
        self._cloud = rate(study, {**design.settings, **self._scattered()})
        self._least = np.array([g.least_difference(design.number(g.name)) for g in study.goals])
        #: The objectives that can be had with nothing relaxed.
        self._held = self._cloud.costs[0]

    def _scattered(self) -> dict[str, Array]:
        rng, columns = np.random.default_rng(0), {}
        reach = 10 ** rng.uniform(-1.8, -0.8, _CLOUD)
        for variable in self._study.variables:
            if variable.quantity.kind != "choice":
                eased = [edge.relaxed for edge in self._edges if edge.name == variable.name]
                levels = np.unique([*variable.levels, *eased])
                moves = reach * rng.standard_normal(_CLOUD) * (rng.random(_CLOUD) < 0.6)
                moves[0] = 0
                wished = self._design.number(variable.name) + moves * np.ptp(levels)
                nearest = levels[np.searchsorted((levels[1:] + levels[:-1]) / 2, wished)]
                if eased:  # the eased end may lie too far off to be drawn by chance
                    nearest[1:][rng.random(_CLOUD - 1) < 1 / (2 + len(self._edges))] = eased[0]
                columns[variable.name] = nearest
        return columns

    def best(
        self, eased: Sequence[BindingLimit], offsets: Array
    ) -> dict[tuple[str, ...], BindingLimit]:
        """By key, those that gain something when they alone are relaxed."""
        (control,) = self._candidates([(_NOTHING, offsets)])
        merits = self._merit(_NOTHING, control.costs)
        allowed = (control.violations + offsets <= 0).all(axis=1)
        allowed &= (control.costs <= self._held).all(axis=1)
        if allowed.any():
            self._held = control.costs[np.where(allowed, merits, np.inf).argmin()]
        gained, pending = {}, [(bind, offsets) for bind in eased]
        for _ in range(_ATTEMPTS):
            tried, pending = pending, []
            for (bind, reserve), rated in zip(tried, self._candidates(tried), strict=True):
                if (found := self._gained(bind, reserve, rated)) is None:
                    continue
                needed = Reserve.sampled(self._eased(bind), self._design.settings | found.moves)
                if needed.is_kept:
                    gained[_key(bind)] = found
                else:
                    pending.append((bind, needed.offsets))
            if not pending:
                break
        return gained

    def _candidates(self, tried: Sequence[tuple[BindingLimit, Array]]) -> list[Rated]:
        eased, searches = [bind for bind, _ in tried], [self._search(*pair) for pair in tried]
        run_together(self._study, searches, _STEPS)
        parts = [self._rounded(*pair) for pair in zip(eased, searches, strict=True)]
        rated = rate(self._study, {n: np.concatenate([p[n] for p in parts]) for n in parts[0]})
        return [rated.part(k * _ROUNDINGS, (k + 1) * _ROUNDINGS) for k in range(len(eased))]

    def _rounded(self, bind: BindingLimit, search: LocalSearch) -> dict[str, Array]:
        """Designs that can be dialled around a search's result. Some keep settings as they are."""
        rng, columns, found = np.random.default_rng(0), {}, search.settings or search.start
        for variable in self._study.variables:
            name, levels = variable.name, variable.levels
            if bind.kind == "edge" and bind.name == name:
                levels = np.unique([*levels, bind.relaxed])
            column = np.full(_ROUNDINGS, found[name], dtype=levels.dtype)
            if variable.continuous:
                place = np.interp(column, levels, np.arange(len(levels))).round(6)
                column = levels[(place + rng.random(_ROUNDINGS)).astype(int)]
            kept = rng.random(_ROUNDINGS) < np.linspace(-0.6, 0.8, _ROUNDINGS)
            columns[name] = np.where(kept, self._design.inputs[name], column)
            columns[name][0] = search.start[name]
        return columns

    def _gained(self, bind: BindingLimit, offsets: Array, rated: Rated) -> BindingLimit | None:
        study, design, least = self._eased(bind), self._design, self._least
        changes = rated.costs - self._held
        gains = self._merit(bind, self._held) - self._merit(bind, rated.costs)
        allowed = (_under(study, rated).violations + offsets <= 0).all(axis=1)
        if bind.kind == "edge":
            allowed &= rated.inputs[bind.name] == bind.relaxed
        else:
            allowed &= (rated.violations + offsets > 0).any(axis=1)
        allowed &= (gains > 0) & (changes < -least).any(axis=1)
        allowed &= (changes <= least)[:, self._kept(bind)].all(axis=1)
        if not allowed.any():
            return None
        moved = {name: rated.inputs[name] != value for name, value in design.settings.items()}
        good = allowed & (gains >= _NEARLY * gains[allowed].max())
        row = int(np.lexsort((-gains, np.sum(list(moved.values()), axis=0), ~good))[0])
        effects = zip(study.goals, changes[row].tolist(), least, strict=True)
        return replace(
            bind,
            changes={g.name: g.sign * change for g, change, size in effects if abs(change) > size},
            moves={name: rated.inputs[name][row].item() for name in moved if moved[name][row]},
        )

    def _eased(self, bind: BindingLimit) -> Study:
        key = f"{bind.name} {bind.side}" if bind.kind == "limit" else ""
        limits = [replace(x, bound=bind.relaxed) if x.key == key else x for x in self._study.limits]
        return replace(self._study, limits=tuple(limits))

    def _kept(self, bind: BindingLimit) -> Mask:
        """The objectives that may not get worse."""
        return np.array([(bind.kind, bind.name) != ("limit", g.name) for g in self._study.goals])

    def _merit(self, bind: BindingLimit, costs: Array) -> Array:
        return np.asarray(self._scale.shortfalls(costs) @ (self._scale.weights * self._kept(bind)))

    def _search(self, bind: BindingLimit, offsets: Array) -> LocalSearch:
        study, ranges = self._eased(bind), continuous_ranges(self._study)
        scale, held = self._scale, self._held
        if bind.kind == "edge" and bind.name in ranges:
            ends = (*ranges[bind.name], bind.relaxed)
            ranges[bind.name] = min(ends), max(ends)

        def measure(rated: Rated) -> Array:
            worse = (scale.shortfalls(rated.costs) - scale.shortfalls(held)) * self._kept(bind)
            violations = _under(study, rated).violations + offsets
            return np.column_stack([self._merit(bind, rated.costs), worse, violations])

        cloud = self._cloud
        measures = measure(cloud)
        allowed = (measures[:, 1:] <= 1e-9).all(axis=1)
        for edge in self._edges:
            if edge is not bind and edge.relaxed != edge.bound:
                allowed &= cloud.inputs[edge.name] != edge.relaxed
        row = int(np.where(allowed, measures[:, 0], np.inf).argmin())
        start = {name: cloud.row_inputs(row)[name] for name in self._design.settings}
        return LocalSearch(start, ranges, measure)


def _under(study: Study, rated: Rated) -> Rated:
    """The same results, held against another study's limits."""
    return replace(rated, study=study, cases={n: _under(study, c) for n, c in rated.cases.items()})
