"""From finished trials to an assessment: the front, the ranked designs and the advice on them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeAlias, TypeVar

import numpy as np

from ..errors import InputError, RunError, refusal
from ..findings import Entry, Finding
from ..findings.finding import Place
from ..rating.ranking import Scale
from ..rating.risk import as_written, uncertain
from ..sdk.quantities import Value
from ..search.points import Points, SearchSummary, Tally
from ..search.space import Levels, Space
from ..search.workers.pool import Later, Pool, answers, gather
from ..search.workers.worker import StalledError
from ..study import Study
from .analysis import analysed, no_result, outcome, reaches, with_pictures, with_risk
from .assessment import Assessment, Front, Outcome, Preference
from .confirmation import Confirmation, costs_of
from .conflict import diagnose
from .gains import gains, recommended
from .preference import (
    NONE_WITHIN_TESTS,
    SAFETY_TIE,
    Preferred,
    break_tie,
    compromise,
    improved,
    tolerance,
    within_tests,
)
from .rounding import in_round_values, is_round, relocated, rounded
from .wider_ranges import wider_ranges

T = TypeVar("T")
Settings: TypeAlias = dict[str, Value]
#: Waits for the answer of `_tested`.
Tested: TypeAlias = Callable[[], tuple[bool, Outcome | None] | None]
#: The time that the advice on one design may take beyond one evaluation, in s.
_PATIENCE = 60.0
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
    trials, chance = Confirmation(study, work.outcomes), study.chance
    first = trials.first(points, partial(reaches, study))
    if not first and study.chance_by_default:
        points = points.near_safest() or points
        chance = lowest = _as_safe(trials.safest(points))
        first = trials.first(points, lambda x: not x.breaches and _chance(x) >= lowest)
    between = preference = unrounded = None
    if first:
        safest, scale = not reaches(study, first), trials.front().scale
        known = points[points.front()]
        best_first = known.levels[np.argsort(scale.distances(known.costs), kind="stable")]
        if may_refine:
            if chance and len(study.goals) == 1:
                first = work.refined(first, _improved, best_on_paper, chance)
            unrounded, (first,) = first, work.rounded([first], chance)
            first, preference = work.break_tie(first, scale, best_first, chance)
        tested = None if safest else work.begin_within_tests(first, scale, best_first)
        work.begin_advice([first], scale)
        others = trials.alternatives(first, scale, useful=may_refine and bool(chance))
        if may_refine:
            others = work.rounded(others, chance)
        front, designs = _ranked(study, trials.front(scale), first, others)
        work.begin_advice(designs, scale)
        if may_refine:
            between = work.between(best_on_paper, first, nominal_scale)
        designs, baseline, within = work.advise(designs, baseline, scale, tested)
        warnings += trials.warnings
        found = Assessment(study, designs, warnings, baseline, front, summary, within_tests=within)
        if best_on_paper and nominal_scale:
            best_on_paper = work.at_least(best_on_paper, designs[0], nominal_scale, may_refine)
    else:
        conflict, levels = gather([pool.submit(work.patience, diagnose, points, fast)])[0]
        if safest := (row := points.safest()) is not None:  # only the chance stands in the way
            levels = points.levels[row]
        designs = work.outcomes([Space(study.variables).settings(levels)])
        if safest and may_refine:
            unrounded, designs = designs[0], work.rounded(designs, _as_safe(designs))
            between = work.between(best_on_paper, designs[0], nominal_scale)
        designs, baseline, _ = work.advise(designs, baseline, None, None)
        written = as_written(study)
        found = Assessment(written, [], warnings, baseline, None, summary, designs[0], conflict)
    if unrounded and designs[0].settings != unrounded.settings and not is_round(study, unrounded):
        found = replace(found, unrounded=unrounded)
    found = replace(
        found, best_on_paper=best_on_paper, compromise=between, safest=safest, preference=preference
    )
    return work.with_wider_ranges(found) if fast and not summary.interrupted else found


def _ranked(
    study: Study, front: Front, first: Outcome, others: list[Outcome]
) -> tuple[Front, list[Outcome]]:
    """The designs in order, less any that rounding has made a copy or put ahead of the first."""
    space, designs = Space(study.variables), [first]
    scores = front.scale.scores(costs_of(study, first, *others))
    for rank in np.argsort(-scores[1:], kind="stable"):
        if scores[1 + rank] <= scores[0] and all(
            others[rank].settings != x.settings for x in designs
        ):
            designs.append(others[rank])
    for design in designs:
        places = space.places(space.locate([design.settings]))
        front = front.with_ranked(design.settings, places, costs_of(study, design))
    return front, designs


def _chance(design: Outcome) -> float:
    return design.risk.chance if design.risk else 1.0


def _as_safe(designs: list[Outcome]) -> float:
    """The lowest probability that ties with that of the safest design."""
    return max(max(map(_chance, designs), default=0) - SAFETY_TIE, 0)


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


def _tested(
    study: Study, winner: Outcome, scale: Scale, known: Levels
) -> tuple[bool, Outcome | None]:
    """Whether any design extrapolates less than the winner, and the best that meets the limits."""
    coarse = in_round_values(study)
    start = relocated(known[:_KNOWN], study, coarse)
    possible, settings = within_tests(coarse, winner, scale, start)
    return possible, analysed(study, outcome(study, settings), None) if settings else None


def _rounded(study: Study, design: Outcome, chance: float | None) -> Outcome | None:
    settings = rounded(study, design, chance)
    return with_risk(study, outcome(study, settings)) if settings else None


def _preferred(
    study: Study, winner: Outcome, scale: Scale, known: Levels, chance: float | None, seed: int
) -> Preferred | None:
    coarse = replace(in_round_values(study) if uncertain(study) else study, chance=chance)
    return break_tie(coarse, winner, scale, relocated(known[:_KNOWN], study, coarse), seed)


def _improved(
    study: Study, design: Outcome, other: Outcome | None, chance: float | None
) -> Settings | None:
    return improved(replace(study, chance=chance), design, other)


def _compromise(study: Study, paper: Outcome, first: Outcome, scale: Scale) -> Settings | None:
    halfway = replace(in_round_values(study), chance=(_chance(paper) + _chance(first)) / 2)
    return compromise(halfway, paper, first, scale)


class _Work:
    def __init__(self, study: Study, pool: Pool, warnings: list[Finding], fast: bool) -> None:
        self._study, self._pool, self._warnings, self._fast = study, pool, warnings, fast
        self._space = Space(study.variables)
        self.patience = pool.timeout + _PATIENCE if fast else pool.timeout * 100
        self._advice: dict[tuple[object, ...], Later[Outcome]] = {}

    def outcomes(self, settings: list[Settings], place: Place = "") -> list[Outcome]:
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

    def _side_search(
        self, function: Callable[..., T | None], *arguments: object
    ) -> Callable[[], T | None]:
        """Begin a task that the result can do without. Returns what waits for its answer."""
        task = self._pool.put_off(self.patience, function, *arguments)

        def answer() -> T | None:
            try:
                return task(bool)
            except StalledError as error:
                self._warnings.append(_stalled(error))
                return None

        return answer

    def refined(
        self, design: Outcome, function: Callable[..., Settings | None], *arguments: object
    ) -> Outcome:
        """The design that a side search finds from another, or else that other design."""
        settings = self._side_search(function, design, *arguments)()
        return self.outcomes([settings])[0] if settings else design

    def at_least(self, paper: Outcome, first: Outcome, scale: Scale, may_search: bool) -> Outcome:
        """The best on paper, which cannot be worse than a design that also keeps a reserve."""
        costs = costs_of(self._study, paper, first)
        if np.diff(scale.scores(costs)).item() <= 0:
            return paper
        if not (may_search and len(self._study.goals) == 1):
            return first
        better = self.refined(first, _improved, paper, None)
        return first if better is first else self._pictured(better)

    def rounded(self, designs: list[Outcome], chance: float | None) -> list[Outcome]:
        """Each design with round values, or as it is. Without uncertainty, every digit counts."""
        if not uncertain(self._study):
            return designs
        tasks = [self._side_search(_rounded, design, chance) for design in designs]
        found = [task() for task in reversed(tasks)][::-1]
        return [new or design for new, design in zip(found, designs, strict=True)]

    def break_tie(
        self, first: Outcome, scale: Scale, known: Levels, chance: float | None
    ) -> tuple[Outcome, Preference | None]:
        """One small search can miss a whole family of designs, so two take different paths."""
        tasks = [self._side_search(_preferred, first, scale, known, chance, s) for s in range(2)]
        if not (found := [each for task in reversed(tasks) if (each := task())]):
            return first, None
        best = min(found, key=lambda each: each.demerit)
        return self.outcomes([best.settings])[0], best.reason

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
        settings = self._side_search(_compromise, paper, first, scale)()
        return self._pictured(self.outcomes([settings])[0]) if settings else None

    def with_wider_ranges(self, found: Assessment) -> Assessment:
        return replace(found, wider=self._side_search(wider_ranges, recommended(found)[1])())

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

    def begin_within_tests(self, first: Outcome, scale: Scale, known: Levels) -> Tested | None:
        is_wanted = self._fast and first.extrapolations
        return self._side_search(_tested, first, scale, known) if is_wanted else None

    def advise(
        self,
        designs: list[Outcome],
        baseline: Outcome | None,
        scale: Scale | None,
        search: Tested | None,
    ) -> tuple[list[Outcome], Outcome | None, Outcome | None]:
        """The designs and the baseline with their advice, and the best design within the tests."""
        if not self._fast:
            return designs, baseline, None
        tasks = self.begin_advice([baseline] if baseline else [], None)
        tasks += self.begin_advice(designs, scale)
        try:
            found = answers(tasks)
        except StalledError as error:
            self._warnings.append(_stalled(error))
            return designs, baseline, None
        possible, tested = (search and search()) or (False, None)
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
