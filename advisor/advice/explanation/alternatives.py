"""The other designs of a run, beside the recommended one."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict

from ...findings import Finding, SetOption
from ...rating.ranking import TOP
from ...rating.risk import uncertain
from ...study import Study
from ..assessment import Assessment, Outcome
from ..gains import falls_short, gains, recommended
from ..preference import SAFETY_TIE
from ..wording import (
    capital,
    difference,
    digits,
    display_for,
    grouped,
    limit_of,
    listing,
    lower_first,
    percent,
    value_text,
)
from .changes import unused
from .sections import Rows, Section, baseline_name, title, without_case

ALTERNATIVES = "Alternatives"
_FEW = 3
_PREFERENCES = {
    "tested": "it stays closest to the test data",
    "usual": "it has the fewest sizes that vendors do not usually build",
    "unchanged": "it differs least from the {name}",
}


def alternatives(
    assessment: Assessment, selected: tuple[str, Outcome] | None = None, *, everything: bool = True
) -> Section:
    """Without `everything` it has a few designs, by their settings, objectives and probability."""
    designs = assessment.columns() | dict([selected] if selected else [])
    if not designs.keys() - {recommended(assessment)[0], "Baseline"}:
        return Section(ALTERNATIVES, trade_offs(assessment))
    if not everything:
        left_out = {"Baseline", *(f"Design {rank + 1}" for rank in range(_FEW, TOP))}
        left_out.discard(recommended(assessment)[0])
        designs = {key: design for key, design in designs.items() if key not in left_out}
    table = side_by_side(assessment, designs, everything=everything)
    return Section(ALTERNATIVES, trade_offs(assessment), table)


def side_by_side(
    assessment: Assessment, designs: Mapping[str, Outcome], *, everything: bool = True
) -> Rows:
    """Some designs by their keys: their settings, objectives, other figures and standing."""
    study, shown = assessment.study, list(designs.values())
    goals = [goal.name for goal in study.goals]
    settings = [n for n in dict.fromkeys(n for d in shown for n in d.settings) if n not in goals]
    others = [limit.quantity.name for limit in study.limits if not limit.broken]
    others += study.plant.machine.model.headline
    others = [n for n in dict.fromkeys(others) if everything and n not in (*settings, *goals)]
    groups = [
        [_row(study, name, shown) for name in names if any(name in each for each in shown)]
        for names in (settings, goals, others)
    ]
    groups.append(list(_standing(assessment, shown, everything)))
    rows = [row for group in groups if group for row in ([], *group)]
    return [["", *(title(assessment, key) for key in designs)], *rows[1:]]


def _row(study: Study, name: str, designs: list[Outcome]) -> list[str]:
    quantity, is_set = study.quantity(name), any(name in each.settings for each in designs)
    display = study.display if is_set else display_for(study, name, *designs)

    def cell(design: Outcome) -> str:
        if name not in design or (is_set and name in unused(study, design)):
            return "not used" if is_set else "-"
        value = design.settings.get(name, design[name])
        if isinstance(value, str):
            return value_text(study, name, value)
        if is_set:
            return display.bare(quantity, value, display.digits(quantity, value))
        return grouped(display.bare(quantity, value, digits(study)))

    return [capital(display.label(quantity)), *map(cell, designs)]


def _standing(
    assessment: Assessment, designs: list[Outcome], everything: bool
) -> Iterator[list[str]]:
    study = assessment.study
    has_risk = any(design.risk for design in designs)
    broken = [[x for x in design.breaches if x.code != "risk.missed"] for design in designs]
    if study.limits and (any(broken) or not has_risk):
        label = "Meets all limits" + (", if uncertainty is ignored" if uncertain(study) else "")
        yield [label, *(_why_not(each) if each else "yes" for each in broken)]
    if study.limits and has_risk:
        chances = (percent(design.risk) if design.risk else "-" for design in designs)
        yield ["Probability of meeting all limits", *chances]
    if everything and assessment.front and not assessment.safest and len(study.goals) > 1:
        ranked = (assessment.score(d) if d in assessment.designs else None for d in designs)
        scores = ("not ranked" if x is None else f"{x:.3f}" for x in ranked)
        yield ["Score under your weights (1 is ideal)", *scores]


def _why_not(breaches: list[Finding]) -> str:
    """Each broken limit once, as in "no: cake moisture too high"."""
    said: dict[object, str] = {}
    for breach in breaches:
        fields = without_case(breach).fields
        label, side = fields["label"], fields.get("side")
        way = "high" if side == "above" else "low"
        what = f"{label} too {way}" if side else f"not enough {label}"
        case = f" in “{breach.fields['case']}”" if "case" in breach.fields else ""
        said.setdefault(fields["key"], what + case)
    return f"no: {'; '.join(said.values())}"


def trade_offs(assessment: Assessment) -> list[Finding]:
    """What the reserve for uncertainty costs, and how a near-tie was decided."""
    study, columns, said = assessment.study, assessment.columns(), []
    if not (assessment.designs or assessment.safest):
        return []
    first = next(iter(columns.values()))
    is_recommended = assessment.designs and recommended(assessment)[1] is first
    own_title = title(assessment, next(iter(columns)))
    first_name = "the recommended design" if is_recommended else f"“{own_title}”"
    if (paper := columns.get("Best on paper")) and paper.risk:
        if falls_short(study, paper):
            pair, compared = (first, paper), " Compared with that design, {first} {losses}."
            why = "Its probability of meeting all limits is only {chance}."
        else:
            pair, compared = (paper, first), " Compared with {first}, it {losses}."
            why = "It also meets the limits with a probability of {chance}."
        losses, benefits = losses_text(study, *pair), benefits_text(study, *pair)
        if losses:
            why += compared + (" In return, it {benefits}." if benefits else "")
        own, best = assessment.score(paper), assessment.score(first)
        if not falls_short(study, paper) and own and best and own < best:
            why += " By your priorities among the objectives, {first} is better."
        said.append(
            Finding(
                "verdict.best_on_paper",
                "“Best on paper” ranks first if uncertainty is ignored.",
                why,
                chance=percent(paper.risk),
                first=first_name,
                losses=losses,
                benefits=benefits,
            )
        )
    if (middle := assessment.compromise) and middle.risk:
        benefits = benefits_text(study, middle, first)
        said.append(
            Finding(
                "verdict.compromise",
                "“Compromise” meets all limits with a probability of only {chance}.",
                "In return, compared with {first}, it {benefits}." if benefits else "",
                chance=percent(middle.risk),
                first=first_name,
                benefits=benefits,
            )
        )
    said += _at_margins(study, first)
    if unrounded := assessment.unrounded:
        losses = losses_text(study, first, unrounded)
        said.append(
            Finding(
                "verdict.rounded",
                "The settings were rounded to values that can be set or built, and all results "
                "are for the rounded values.",
                "Compared with the exact optimum, this {losses}." if losses else "",
                losses=losses,
            )
        )
    chances = [design.risk.chance for design in assessment.designs if design.risk]
    if assessment.safest and chances and max(chances) > chances[0]:
        cause = (
            "Probabilities within {points:g} points of each other count as equal, so {first} was "
            "chosen for its better results."
        )
        said.append(Finding("verdict.as_safe", cause, points=100 * SAFETY_TIE, first=first_name))
    if assessment.preference:
        cause = "Other designs, which are not shown, are about equally good overall."
        reason = _PREFERENCES[assessment.preference].format(name=baseline_name(study))
        said.append(
            Finding(
                "verdict.tie",
                cause,
                "Of all these, {first} was chosen because {reason}.",
                first=first_name,
                reason=reason,
            )
        )
    return said


def _at_margins(study: Study, design: Outcome) -> Iterator[Finding]:
    """The settings that a limit of the machine stops, although the user's range goes further."""
    ranges = {v.name: v.levels for v in study.variables if v.continuous}
    for window in (each for each in design.windows if each.name in ranges):
        value, levels = design.number(window.name), ranges[window.name]
        for way, end, key, furthest in (
            ("lower", window.low, window.low_limit, levels[0]),
            ("higher", window.high, window.high_limit, levels[-1]),
        ):
            limit = limit_of(study, key or "")
            if limit and limit.broken and math.isclose(end, value) and value != furthest:
                yield Finding(
                    "verdict.at_margin",
                    "Your range allows a {way} {label}, but then {failure}",
                    way=way,
                    label=study.quantity(window.name).label,
                    failure=lower_first(limit.broken),
                )


def losses_text(study: Study, design: Outcome, other: Outcome) -> str:
    """By how much a design is worse than another, as in "raises the cost by 5 EUR/t"."""
    return _differences(study, design, other, 1)


def benefits_text(study: Study, design: Outcome, other: Outcome) -> str:
    """By how much a design is better than another, as in "lowers the cost by 5 EUR/t"."""
    return _differences(study, design, other, -1)


def _differences(study: Study, design: Outcome, other: Outcome, worse: int) -> str:
    sizes = [
        f"{'raises' if each.value > 0 else 'lowers'} the {each.goal.quantity.label} by "
        + difference(study, each.goal.quantity, each.value, each.before)
        for each in gains(study, design, other)
        if worse * each.goal.sign * each.value > each.goal.least_difference(each.before)
    ]
    return listing(sizes) if sizes else ""


def search_note(assessment: Assessment) -> list[Finding]:
    """How the search went."""
    search = assessment.search
    if search is None:
        return []
    cause = (
        "The search evaluated {evaluations} designs and saved {trials} of them (seed {seed}). "
        "Designs on the trade-off curve: {front}."
    )
    front = len(assessment.front.costs) if assessment.front else 0
    said = [Finding("search.effort", cause, front=front, **asdict(search))]
    if search.by_optuna:
        cause = (
            "The Optuna sampler {name} chose the designs. The default search may find better ones."
        )
        said.append(Finding("search.sampler", cause, name=search.sampler))
    if search.new_trials == 0:
        cause, more = "The saved search was ranked again.", SetOption("trials", 2 * search.trials)
        said.append(Finding("search.ranked_again", cause, "For a longer search, {fix}.", fix=more))
    elif saved := search.trials - search.new_trials:
        cause = "{n} of the saved designs are from an earlier run."
        said.append(Finding("search.resumed", cause, n=saved))
    return said
