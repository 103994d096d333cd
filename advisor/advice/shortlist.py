"""From finished trials to an assessment: the front, the ranked designs and the advice on them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from ..errors import InputError, RunError, refusal
from ..findings import Argument, Entry, Finding
from ..findings.finding import Place
from ..rating.ranking import Scale, distinct_top
from ..rating.risk import as_written, uncertain
from ..sdk import Array
from ..sdk.quantities import Value
from ..search.points import Points, SearchSummary, Tally
from ..search.resume import same_costs
from ..search.space import Levels, Space
from ..search.workers.pool import Later, Pool, answers, gather
from ..search.workers.worker import StalledError
from ..study import Study
from .analysis import analysed, no_result, outcome, reaches, with_pictures, with_risk
from .assessment import Assessment, Front, Outcome, Preference
from .conflict import diagnose
from .gains import falls_short, gains, recommended
from .preference import (
    NONE_WITHIN_TESTS,
    SAFETY_TIE,
    break_tie,
    compromise,
    improved,
    tolerance,
    within_tests,
)
from .rounding import in_round_values, is_round, relocated, rounded
from .wider_ranges import wider_ranges

T = TypeVar("T")
#: How often designs that fail on fresh samples are struck out, and the rest ranked again.
_CONFIRMATIONS = 12
#: The time that the advice on one design may take beyond one evaluation, in s.
_PATIENCE = 60.0
#: With this many designs that no longer match their trials, the search is not ranked at all.
_MOST_STALE = 10
#: Assumed: there is room for a compromise between two designs whose probabilities differ by the
#: first of these, and whose objectives differ on average by as many ties as the second.
_FAR_APART, _COSTLY = 0.2, 10
#: A side search starts from so many of the best designs.
_KNOWN = 150


def conclude(
    study: Study, points: Points, tally: Tally, summary: SearchSummary, pool: Pool
) -> Assessment:
    """Rank the trials. Every design that is shown is evaluated again."""
    if not points.ok.any():
        raise _nothing_computed(study, tally, summary)
    fast, warnings = not summary.slow, list(study.warnings)
    if summary.interrupted:
        cause = "The search was interrupted. This is the ranking so far."
        warnings.append(Finding("search.interrupted", cause, "Search again to resume."))
    if summary.failures:
        warnings.append(
            Finding(
                "search.failures",
                "{failures} of {count} evaluations failed and were left out. The first cause: "
                "{why}",
                failures=summary.failures,
                count=summary.evaluations,
                why=summary.first_failure,
            )
        )
    if not fast:
        cause = "The model is slow, so only a few designs were evaluated."
        left_out = "The sensitivities and the charts were not calculated."
        warnings.append(Finding("model.slow", cause, left_out))
    work = _Work(study, pool, warnings, fast)
    if baseline := work.baseline():
        work.begin_advice([baseline], None)
    best_on_paper, nominal_scale = work.on_paper(points)
    may_refine = fast and not (summary.interrupted or summary.nominal_because == "asked")
    between = None
    front, designs = work.rank(points, partial(reaches, study))
    if not front and study.chance_by_default:
        points = points.near_safest() or points
        front, designs = work.rank(points, _meets_limits)
    if front:
        safest, preference, unrounded = not reaches(study, designs[0]), None, None
        chance = _as_safe(designs) if safest else study.chance
        known = points[points.front()]
        best_first = known.levels[np.argsort(front.scale.distances(known.costs), kind="stable")]
        front, designs = _in_order(study, front, designs, chance)
        if may_refine:
            if chance and not safest and len(study.goals) == 1:
                front, designs = work.improve(front, designs[0], best_on_paper)
            unrounded = designs[0]
            front, designs = work.round(front, designs, chance)
            work.begin_advice(designs[1:], front.scale)
            front, designs, preference = work.break_tie(front, designs, best_first, chance)
            work.begin_advice(designs[:1], front.scale)
            between = work.between(best_on_paper, designs[0], nominal_scale)
        designs, baseline, tested = work.advise(
            designs, baseline, front.scale, None if safest else best_first
        )
        found = Assessment(study, designs, warnings, baseline, front, summary, within_tests=tested)
        found = replace(found, preference=preference)
    else:
        conflict, levels = gather([pool.submit(work.patience, diagnose, points, fast)])[0]
        if safest := (row := points.safest()) is not None:  # only the chance stands in the way
            levels = points.levels[row]
        designs, unrounded = work.outcomes([Space(study.variables).settings(levels)]), None
        if safest and may_refine:
            unrounded, designs = designs[0], work.rounded(designs, _as_safe(designs))
            between = work.between(best_on_paper, designs[0], nominal_scale)
        designs, baseline, _ = work.advise(designs, baseline, None, None)
        written = as_written(study)
        found = Assessment(written, [], warnings, baseline, None, summary, designs[0], conflict)
    if unrounded and designs[0].settings != unrounded.settings and not is_round(study, unrounded):
        found = replace(found, unrounded=unrounded)
    if front and best_on_paper and nominal_scale:
        best_on_paper = work.at_least(best_on_paper, designs[0], nominal_scale, may_refine)
    found = replace(found, best_on_paper=best_on_paper, compromise=between, safest=safest)
    return work.with_wider_ranges(found) if fast and not summary.interrupted else found


def _costs(study: Study, *designs: Outcome) -> Array:
    """A row of objectives for each design, signed so that less is better."""
    return np.array([[x.sign * design.number(x.name) for x in study.goals] for design in designs])


def _meets_limits(design: Outcome) -> bool:
    return not design.breaches


def _chance(design: Outcome) -> float:
    return design.risk.chance if design.risk else 1.0


def _as_safe(designs: list[Outcome]) -> float:
    """The lowest probability that ties with that of the safest design."""
    return max(max(map(_chance, designs)) - SAFETY_TIE, 0)


def _held_to(study: Study, design: Outcome, chance: float | None) -> float | None:
    """The probability that a design with rounder values must have."""
    if not falls_short(study, design):
        return chance
    return max(min(chance or 0, _chance(design) - SAFETY_TIE / 2), 0)


def _in_order(
    study: Study, front: Front, designs: list[Outcome], chance: float | None
) -> tuple[Front, list[Outcome]]:
    """Each design once: by score those that reach a probability, and then the safest first."""
    scores, ranked = front.scale.scores(front.costs), dict(zip(front.top, designs, strict=True))

    def standing(row: int) -> tuple[float, float]:
        own = _chance(ranked[row]) if falls_short(study, ranked[row]) else 1
        return min(own, chance or 0), scores[row]

    top = sorted(ranked, key=standing, reverse=True)
    return replace(front, top=top), [ranked[row] for row in top]


def _nothing_computed(study: Study, tally: Tally, summary: SearchSummary) -> Exception:
    if tally.first_failure:
        cause = "Every design failed. The first cause: {why}"
        return RunError(Finding("search.failed", cause, file=study.file, why=tally.first_failure))
    if summary.interrupted and not tally.first_refusal:
        cause = "The search was interrupted before any design was finished."
        return RunError(Finding("search.interrupted", cause))
    cause = "No design can be computed. {why}"
    return refusal("search.all_refused", cause, file=study.file, why=tally.first_refusal)


def _stalled(error: StalledError) -> Finding:
    return Finding("advice.stalled", "The advice on a design was left out. {why}", why=str(error))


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


def _tested(
    study: Study, winner: Outcome, scale: Scale, known: Levels
) -> tuple[bool, Outcome | None]:
    """Whether any design extrapolates less than the winner, and the best that meets the limits."""
    coarse = in_round_values(study)
    start = relocated(known[:_KNOWN], study, coarse)
    possible, settings = within_tests(coarse, winner, scale, start)
    return possible, analysed(study, outcome(study, settings), None) if settings else None


def _preferred(
    study: Study, winner: Outcome, scale: Scale, known: Levels, lowest: float, chance: float | None
) -> tuple[dict[str, Value], Preference] | None:
    coarse = replace(in_round_values(study) if uncertain(study) else study, chance=chance)
    return break_tie(coarse, winner, scale, relocated(known[:_KNOWN], study, coarse), lowest)


def _improved_on_paper(study: Study, design: Outcome, other: Outcome) -> dict[str, Value] | None:
    return improved(replace(study, chance=None), design, other)


def _compromise(
    study: Study, paper: Outcome, first: Outcome, scale: Scale
) -> dict[str, Value] | None:
    halfway = replace(in_round_values(study), chance=(_chance(paper) + _chance(first)) / 2)
    return compromise(halfway, paper, first, scale)


class _Work:
    def __init__(self, study: Study, pool: Pool, warnings: list[Finding], fast: bool) -> None:
        self._study, self._pool, self._warnings, self._fast = study, pool, warnings, fast
        self._space = Space(study.variables)
        self.patience = pool.timeout + _PATIENCE if fast else pool.timeout * 100
        self._advice: dict[tuple[object, ...], Later[Outcome]] = {}

    def outcomes(self, settings: list[dict[str, Value]], place: Place = "") -> list[Outcome]:
        pool = self._pool
        designs = gather([pool.submit(pool.timeout, outcome, each, place) for each in settings])
        if not self._study.chance:
            return designs
        tasks = [pool.put_off(self.patience, with_risk, design) for design in designs]
        return answers(tasks)

    def baseline(self) -> Outcome | None:
        if self._study.baseline is None:
            return None
        try:
            return self.outcomes([dict(self._study.baseline)], Entry("baseline"))[0]
        except (InputError, RunError) as error:
            self._warnings.append(no_result("The baseline", error))
            return None

    def _side_search(self, function: Callable[..., T | None], *arguments: object) -> T | None:
        try:
            (found,) = gather([self._pool.submit(self.patience, function, *arguments)])
        except StalledError as error:
            self._warnings.append(_stalled(error))
            return None
        return found

    def improve(
        self, front: Front, first: Outcome, paper: Outcome | None
    ) -> tuple[Front, list[Outcome]]:
        if settings := self._side_search(improved, first, paper):
            (first,) = self.outcomes([settings])
        return self._with_design(front, 0, first), [first]

    def at_least(self, paper: Outcome, first: Outcome, scale: Scale, may_search: bool) -> Outcome:
        """The best on paper, which cannot be worse than a design that also keeps a reserve."""
        costs = _costs(self._study, paper, first)
        if np.diff(scale.scores(costs)).item() <= 0:
            return paper
        settings = None
        if may_search and len(self._study.goals) == 1:
            settings = self._side_search(_improved_on_paper, first, paper)
        return self._pictured(self.outcomes([settings])[0]) if settings else first

    def rounded(self, designs: list[Outcome], chance: float | None) -> list[Outcome]:
        """Each design with round values, or as it is. Without uncertainty, every digit counts."""
        study, found = self._study, []
        for design in designs:
            settings = None
            if uncertain(study) and not is_round(study, design):
                settings = self._side_search(rounded, design, _held_to(study, design, chance))
            found += self.outcomes([settings]) if settings else [design]
        return found

    def round(
        self, front: Front, designs: list[Outcome], chance: float | None
    ) -> tuple[Front, list[Outcome]]:
        designs = self.rounded(designs, chance)
        for rank, design in enumerate(designs):
            front = self._with_design(front, rank, design)
        lowest = chance and min(chance, _chance(designs[0]))
        return _in_order(self._study, front, designs, lowest)

    def break_tie(
        self, front: Front, designs: list[Outcome], known: Levels, chance: float | None
    ) -> tuple[Front, list[Outcome], Preference | None]:
        """The same ranking, led by the preferred one of the designs that tie with the first."""
        study, scale = self._study, front.scale
        scores = scale.scores(front.costs)
        is_by_score = front.top[1:] and reaches(study, designs[0])
        lowest = scores[front.top[1]] if is_by_score else scores[front.top[0]] - 1
        found = self._side_search(_preferred, designs[0], scale, known, lowest, chance)
        if found is None:
            return front, designs, None
        (design,) = self.outcomes([found[0]])
        return self._with_design(front, 0, design), [design, *designs[1:]], found[1]

    def _with_design(self, front: Front, rank: int, design: Outcome) -> Front:
        costs = _costs(self._study, design)
        places = self._space.places(self._space.locate([design.settings]))
        return front.with_design(rank, design.settings, places, costs)

    def between(self, paper: Outcome | None, first: Outcome, scale: Scale | None) -> Outcome | None:
        """A design between the best on paper and the first, where those lie far apart."""
        if not (paper and scale):
            return None
        study = self._study
        costs = gains(study, first, paper)
        ties = [
            x.goal.sign * x.value / (tolerance(study, x.goal, x.before) or np.inf) for x in costs
        ]
        is_costly = costs and np.average(ties, weights=[x.goal.weight for x in costs]) > _COSTLY
        if not is_costly or _chance(first) - _chance(paper) < _FAR_APART:
            return None
        settings = self._side_search(_compromise, paper, first, scale)
        return self._pictured(self.outcomes([settings])[0]) if settings else None

    def with_wider_ranges(self, found: Assessment) -> Assessment:
        return replace(found, wider=self._side_search(wider_ranges, recommended(found)[1]))

    def _pictured(self, design: Outcome) -> Outcome:
        if not self._fast:
            return design
        (pictured,) = gather([self._pool.submit(self.patience, with_pictures, design)])
        return pictured

    def begin_advice(self, designs: list[Outcome], scale: Scale | None) -> list[Later[Outcome]]:
        """Each design's analysis is begun once, so that another core can work ahead on it."""
        tasks = []
        for design in designs if self._fast else ():
            if (key := (scale is None, *design.settings.items())) not in self._advice:
                self._advice[key] = self._pool.put_off(self.patience, analysed, design, scale)
            tasks.append(self._advice[key])
        return tasks

    def advise(
        self,
        designs: list[Outcome],
        baseline: Outcome | None,
        scale: Scale | None,
        known: Levels | None,
    ) -> tuple[list[Outcome], Outcome | None, Outcome | None]:
        """The designs and the baseline with their advice, and the best design within the tests."""
        if not self._fast:
            return designs, baseline, None
        pool, patience, search = self._pool, self.patience, None
        tasks = self.begin_advice([baseline] if baseline else [], None)
        tasks += self.begin_advice(designs, scale)
        if scale and known is not None and designs[0].extrapolations:
            arguments = designs[0], scale, known
            search = pool.put_off(patience, _tested, *arguments)
        try:
            possible, tested = search(bool) if search else (False, None)
            found = [task(bool) for task in tasks]
        except StalledError as error:
            self._warnings.append(_stalled(error))
            return designs, baseline, None
        if possible and not tested:
            self._warnings.append(NONE_WITHIN_TESTS)
        return found[-len(designs) :], found[0] if baseline else None, tested

    def on_paper(self, points: Points) -> tuple[Outcome | None, Scale | None]:
        """Under a required chance: the design that would rank first without it, and its scale."""
        study, front = self._study, points[points.nominal_front()]
        if not (study.chance and len(front)):
            return None, None
        scale = Scale.of(study.goals, front.costs)
        first = scale.scores(front.costs).argmax()
        return self._pictured(self.outcomes([self._space.settings(front.levels[first])])[0]), scale

    def _front(self, front: Points, scale: Scale, top: list[int]) -> Front:
        columns = {n: column.tolist() for n, column in self._study.columns(front.levels).items()}
        return Front(columns, self._space.places(front.levels), front.costs, scale, top)

    def rank(
        self, points: Points, accepts: Callable[[Outcome], bool]
    ) -> tuple[Front | None, list[Outcome]]:
        """The front and its top designs, less those that evaluating again does not confirm."""
        study, space = self._study, self._space
        seen: dict[int, Outcome] = {}
        stale: set[int] = set()
        for attempt in range(_CONFIRMATIONS):
            front = points[points.front()]
            if not len(front):
                break
            scale = Scale.of(study.goals, front.costs)
            front = front[np.argsort(-scale.scores(front.costs), kind="stable")]
            places = space.places(front.levels)
            top = distinct_top(scale.scores(front.costs), scale.shortfalls(front.costs), places)
            keys = space.keys(front.levels[top])
            new = {key: row for key, row in zip(keys, top, strict=True) if key not in seen}
            settings = [space.settings(front.levels[row]) for row in new.values()]
            seen |= zip(new, self.outcomes(settings), strict=True)
            stale |= {k for k, row in new.items() if not self._matches(seen[k], front, row)}
            sound = np.array([accepts(seen[key]) and key not in stale for key in keys])
            if sound.all() or (sound.any() and attempt == _CONFIRMATIONS - 1):
                designs = [seen[key] for key, holds in zip(keys, sound, strict=True) if holds]
                if stale:
                    self._warnings.append(_stale(f"{len(stale)} were left out."))
                return self._front(front, scale, top[sound].tolist()), designs
            if len(stale) >= _MOST_STALE:
                break
            struck = np.isin(space.keys(points.levels), np.array(keys)[~sound])
            if attempt:  # the search's samples flatter these designs, so ask for more of them
                struck |= points.chance <= front.chance[top[~sound]].min()
            points = points[~struck]
        if stale:
            raise RunError(_stale("None is ranked.").located(study.file))
        return None, []

    def _matches(self, design: Outcome, front: Points, row: int) -> bool:
        """Whether a design gives what its trial holds. Under a chance, fresh samples may differ."""
        costs = _costs(self._study, design)
        within = bool(self._study.chance) or not design.breaches
        return within and bool(same_costs(costs, front.costs[[row]], front.costs)[0])
