"""What a whole run or evaluation comes to, in its first sentences."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...findings import Entry, Finding
from ...rating.risk import Risk, uncertain
from ...study import Study
from ..assessment import Assessment, Outcome
from ..basis import beyond_own_test
from ..gains import Gain, falls_short, gains, recommended
from ..risks import as_stated
from ..wording import SAFE, limit_of, limit_text, listing, lower_first, percent, value_text
from .changes import changed_settings, sizes
from .instructions import instructions
from .next_steps import lab_plans
from .sections import baseline_name, is_new_machine, misses_only_probability, without_case

_EXAMPLE_DATA = Finding(
    "verdict.example",
    "This result depends on example data, so enter your own before you act on it.",
)
STOPPED_EARLY = Finding(
    "verdict.early",
    "The search was stopped early.",
    "A longer search may find a better design, or one that is more likely to meet all limits.",
    "Before you decide, run the same search again. It continues where it stopped.",
)
_SOME_FAILED = Finding(
    "verdict.failures",
    "The model failed for some designs, so a better design may exist among them.",
    "Remove the cause that the warning names, and run the same search again.",
)
#: Assumed: a smaller loss in the probability of meeting all limits is not worth a sentence.
_RISKIER = 0.05


def headline(assessment: Assessment) -> list[Finding]:
    """What to do first, and then why."""
    study = assessment.study
    if assessment.search is None:
        said = list(_on_one_design(study, assessment.designs[0]))
    else:
        said = list(_on_ranking(assessment) if assessment.designs else _on_conflict(assessment))
        said[:0] = [STOPPED_EARLY] if assessment.search.interrupted else []
        said += [_SOME_FAILED] if assessment.search.failures else []
    if lab_plans(study):
        is_bought = is_new_machine(study) or assessment.search is None
        budget = "This is a budget estimate. Test your material before you "
        budget += "buy." if is_bought else "change the plant."
        said.insert(0, Finding("verdict.budget", budget))
    if untested := beyond_own_test(study):
        cause = "Your test does not give the {labels:and}, so example values were used."
        cure = "Measure and enter your own before you act, because the results may be far off."
        return [*said, Finding("verdict.untested", cause, cure, labels=untested)]
    return (
        [*said, _EXAMPLE_DATA] if study.bundled_materials or any(study.examples.values()) else said
    )


def duty_not_met(design: Outcome) -> list[Finding]:
    """A machine's warning that it is too small, which outweighs any limit that it meets."""
    codes = "duty.not_met", "case.needs_larger"
    return [each for each in design.warnings if without_case(each).code in codes]


def _on_one_design(study: Study, design: Outcome) -> Iterator[Finding]:
    yield from (too_small := duty_not_met(design))
    if design.breaches:
        yield Finding("verdict.infeasible", "This design does not meet its limits.")
    elif not study.limits:
        yield Finding("verdict.no_limits", "The design was calculated. The study sets no limits.")
    elif design.risk and design.risk.chance < SAFE:
        yield _only_on_paper(design.risk)
    elif too_small:
        yield Finding("verdict.limits_only", "Apart from the duty, it meets every limit.")
    else:
        yield Finding("verdict.feasible", "This design meets every limit.")
    yield from what_is_built(study, design)


def _only_on_paper(risk: Risk) -> Finding:
    cause = (
        "This design meets every limit if uncertainty is ignored, but in practice only with a "
        "probability of {chance}."
    )
    return Finding("verdict.marginal", cause, chance=percent(risk))


def what_is_built(study: Study, design: Outcome) -> list[Finding]:
    summaries = (study.display.sentence(each.summary) for each in design.drawings)
    return [Finding.of(summary, "design.summary") for summary in summaries if summary]


def _on_ranking(assessment: Assessment) -> Iterator[Finding]:
    study, baseline, (key, design) = assessment.study, assessment.baseline, recommended(assessment)
    changed = changed_settings(study, design, baseline) if baseline else list(design.settings)
    code, what = "verdict.best", "use the settings below"
    if key == "Baseline":
        code, what = "verdict.keep_baseline", f"keep the {baseline_name(study)}"
    elif is_new_machine(study):
        what = "test first, and only then build" if falls_short(study, design) else "build"
        what += " the design below"
    elif changed:
        what = instructions(study, design, changed, "change" if baseline else "set")
    is_unsafe = falls_short(study, design)
    is_marginal = not study.chance and design.risk and design.risk.chance < SAFE
    if assessment.search and assessment.search.interrupted:
        opening = "Best so far"
    elif any(study.examples.values()):
        opening = "Example result, not yet for your plant"
    else:
        opening = (
            "Recommended with caution"
            if is_unsafe or is_marginal or duty_not_met(design)
            else "Recommended"
        )
    yield Finding(code, "{opening}: {what}.", opening=opening, what=what)
    yield from duty_not_met(design)
    if is_unsafe:
        yield _none_is_safe(study, design)
        yield from _wider_ranges(assessment)
    elif is_marginal and design.risk:
        yield _only_on_paper(design.risk)
    if is_new_machine(study) or "hardware" in {v.quantity.topic for v in study.variables}:
        yield from what_is_built(study, design)
    if key == "Baseline" and not is_unsafe:
        yield Finding("verdict.no_gain", "No design was found that is clearly better overall.")
    if key != "Baseline" and baseline:
        parts = [q.label for q in map(study.quantity, changed) if q.topic == "hardware"]
        if parts and not is_new_machine(study):
            yield Finding(
                "verdict.new_parts", "Changing the {parts:and} needs new parts.", parts=parts
            )
        yield from _against(study, design, baseline)


def _none_is_safe(study: Study, design: Outcome) -> Finding:
    return Finding(
        "verdict.safest",
        "No design was found that meets all limits with a probability of {needed:g} %.",
        "The design below reaches {chance}, which is about the highest that was found.",
        "Before you act, make the measurement under “What to check first”.",
        needed=100 * (study.chance or 0),
        chance=percent(design.risk) if design.risk else "",
    )


def _against(study: Study, design: Outcome, baseline: Outcome) -> Iterator[Finding]:
    name, found = baseline_name(study), gains(study, design, baseline)
    is_broken = baseline.breaches and not misses_only_probability(baseline)
    if is_broken:
        cause = "A change is needed, because a limit is broken with the {name}: {why}"
        why = lower_first(str(baseline.breaches[0]))
        yield Finding("verdict.baseline_fails", cause, name=name, why=why)
    if baseline.void:
        cause = "With the {name}, the model finds no steady state, so no gain can be stated."
        yield Finding("gain.void", cause, name=name)
    better, worse = (
        _moves(study, [x for x in found if x.verdict == way]) for way in ("better", "worse")
    )
    if sides := ", but it also ".join(filter(None, (better, worse))):
        cause = "Compared with the {name}, the recommendation {sides}."
        yield Finding("gain.summary", cause, name=name, sides=sides)
    yield from (_unclear(study, each) for each in found if each.verdict == "unclear")
    if not (design.risk and baseline.risk):
        return
    before, after = percent(baseline.risk), percent(design.risk)
    if falls_short(study, baseline) and not (is_broken or better):
        cause = (
            "The reason to change is a higher probability of meeting all limits: {after} instead "
            "of {before}."
        )
        yield Finding("gain.safer", cause, before=before, after=after)
    elif design.risk.chance < baseline.risk.chance - _RISKIER:
        cause = "The probability of meeting all limits falls from {before} to {after}."
        yield Finding("gain.riskier", cause, before=before, after=after)


def _moves(study: Study, changes: list[Gain]) -> str:
    """As in "raises the throughput by 29 % and lowers the cost by 5 %"."""
    parts = []
    for verb, sign in (("raises", 1), ("lowers", -1)):
        moved = (x for x in changes if sign * x.value > 0)
        if labels := [f"the {x.goal.quantity.label} by {sizes(study, x)[0]}" for x in moved]:
            parts.append(f"{verb} {listing(labels)}")
    return " and ".join(parts)


def _unclear(study: Study, change: Gain) -> Finding:
    (low, high), (_, fall, rise) = change.span or (0, 0), sizes(study, change)
    ways = [f"fall by up to {fall}"] if low < 0 and float(fall.split()[0]) else []
    ways += [f"rise by up to {rise}"] if high > 0 and float(rise.split()[0]) else []
    if ways[1:] and abs(change.value) > change.goal.least_difference(change.before):
        likely = "probably rises, but " if change.value > 0 else "probably falls, but "
        return Finding(
            "gain.unclear",
            "The {label} {likely}may {way}, compared with the {name}.",
            name=baseline_name(study),
            label=change.goal.quantity.label,
            likely=likely,
            way=ways[0] if change.value > 0 else ways[1],
        )
    return Finding(
        "gain.unclear",
        "The {label} may {ways}.",
        label=change.goal.quantity.label,
        ways=", or ".join(ways if ways[1:] else ["stay the same", *ways]),
    )


def _on_conflict(assessment: Assessment) -> Iterator[Finding]:
    study, conflict, nearest = assessment.study, assessment.conflict, assessment.nearest
    if nearest and misses_only_probability(nearest):
        yield _none_is_safe(study, nearest)
        yield from _wider_ranges(assessment)
        return
    yield Finding("verdict.infeasible", "No design was found that meets all limits.")
    if conflict is None or (assessment.search and assessment.search.interrupted):
        return
    if names := [limit_text(study, key) for key in conflict.unreachable or conflict.limits]:
        cause = "No design within your ranges meets {limits}."
        if names[1:] and conflict.unreachable:
            cause = "No design within your ranges meets even one of these limits: {limits:and}."
        elif names[1:]:
            cause = "These limits cannot be met together: {limits:and}."
        yield Finding("verdict.conflict", cause, limits=names)
    yield from _wider_ranges(assessment)
    if options := [new_limits(study, bounds) for bounds in conflict.relaxations]:
        is_nominal = uncertain(study) and not study.chance
        is_other = nearest and not _broken(study, nearest) <= conflict.relaxations[0].keys()
        yield Finding(
            "verdict.relaxation",
            "If you {keep}accept {options}, a design meets all limits{how}.",
            "Do not promise these values: they leave no safety margin, so a real plant would "
            "often miss them."
            if is_nominal
            else "",
            "That is not the design below. Do not use the design below: it breaks other limits "
            "too, and only comes closest to all of them at once."
            if is_other
            else "Do not use the design below with your present limits.",
            keep="keep your ranges and " if assessment.wider else "",
            options=", or else ".join(options),
            how=f" with a probability of {100 * study.chance:g} %" if study.chance else "",
        )
    else:
        cause = "Relaxing your limits would not be enough."
        cure = "Widen the ranges under {vary}, or change the fixed inputs."
        yield Finding("verdict.too_narrow", cause, cure, vary=Entry("vary"))


def _broken(study: Study, design: Outcome) -> set[str]:
    """The keys of the limits that a design breaks, as the user wrote them."""
    keys = {without_case(breach).fields.get("key") for breach in design.breaches}
    return {as_stated(study, limit).key for limit in study.limits if limit.key in keys}


def _wider_ranges(assessment: Assessment) -> Iterator[Finding]:
    study, wider = assessment.study, assessment.wider
    if wider is None:
        return
    if wider.design.risk:
        effect = f"its probability would be {percent(wider.design.risk)}"
    elif wider.design.breaches:
        effect = "it would come closer to the limits, but would not yet meet them all"
    else:
        effect = "it would meet all limits" + (
            ", if uncertainty is ignored" * bool(uncertain(study))
        )
    labels = {name: f"the {study.quantity(name).label}" for name in wider.moves}
    yield Finding(
        "verdict.wider_ranges",
        "The design is already at the end of your range for {labels:and}.",
        "Beyond your range, with {values:and} and no other change, {effect}.",
        "If your plant allows it, widen {ranges} and search again before you relax a limit.",
        labels=list(labels.values()),
        values=[f"{labels[n]} at {value_text(study, n, x)}" for n, x in wider.moves.items()],
        effect=effect,
        ranges="these ranges" if len(labels) > 1 else "this range",
    )


def new_limits(study: Study, bounds: dict[str, float]) -> str:
    limits = ((limit_of(study, key), bound) for key, bound in bounds.items())
    return listing(replace(x, bound=bound).text(study.display) for x, bound in limits if x)
