"""How sure a design's figures are, in sentences."""

from __future__ import annotations

from collections.abc import Iterator

from ...findings import Entry, Finding
from ...rating.risk import Risk, uncertain
from ...study import Study
from ..assessment import Assessment, Outcome
from ..basis import borrowed
from ..gains import falls_short
from ..preference import NONE_WITHIN_TESTS
from ..risks import failure_shares, main_risks, relaxation, worst_case
from ..wording import failure_text, lower_first, percent, share_text, span
from .alternatives import losses_text
from .changes import reference_for
from .headline import new_limits
from .next_steps import about_assumption, lab_plans, near_edge
from .sections import Section, baseline_name, misses_only_probability, title

CERTAINTY = "How sure this is"
#: A smaller share of samples with no figures is not mentioned.
_FEW = 0.02
#: A smaller fall in the probability of breaking a limit is not mentioned.
_NOTABLE = 0.1
_IN_CASE = "That risk is highest in the operating case “{case}”."


def certainty(assessment: Assessment, design: Outcome) -> Section:
    study, said = assessment.study, list[Finding]()
    if design.risk and study.limits:
        said += _probability(assessment, design, design.risk)
    said += _not_counted(assessment, design)
    planned = [*design.untested, *lab_plans(study)]
    said += [each for each in design.extrapolations if each not in planned]
    return Section(CERTAINTY, [*said, *_beyond_tests(assessment, design), *borrowed(study)])


def _probability(assessment: Assessment, design: Outcome, risk: Risk) -> Iterator[Finding]:
    study, baseline = assessment.study, reference_for(assessment, design)
    yield Finding(
        "risk.chance",
        "The probability of meeting all limits{cases} is {chance}.",
        "With the {name} it is {before}." if baseline and baseline.risk else "",
        "A higher figure would need more measured data." if risk.capped else "",
        cases=" in every operating case" if study.cases else "",
        chance=percent(risk),
        name=baseline_name(study),
        before=percent(baseline.risk) if baseline and baseline.risk else "",
    )
    if design.void:
        return
    if edge := near_edge(study, design):
        yield Finding(
            "risk.near_edge",
            "That probability takes the {label} to be exactly {assumed}.",
            "{crossing}",
            "If this value varies in your plant, give it an uncertainty under {spread}.",
            spread=Entry("spread"),
            **about_assumption(study, design, edge),
        )
    yield from _without_duty(study, design)
    risks = main_risks(study, risk)
    overlap = not risk.capped and sum(risks.values()) > 1 - risk.chance + _FEW
    for rank, (limit, share) in enumerate(risks.items()):
        yield Finding(
            "risk.limit",
            "The {rank} risk ({share}) is that {failure}",
            _IN_CASE if worst_case(design, limit) else "",
            "The two risks often occur together, so they do not add up."
            if rank and overlap
            else "",
            rank="second" if rank else "main",
            key=limit.key,
            share=share_text(share),
            failure=lower_first(failure_text(study, limit)),
            case=worst_case(design, limit),
        )
    if baseline and falls_short(study, baseline) and not (baseline.void or _fails(baseline)):
        yield from _risk_removed(study, risk, baseline)
    is_early = assessment.search and assessment.search.interrupted
    if falls_short(study, design) and not is_early and (bounds := relaxation(study, risk)):
        yield Finding(
            "risk.relaxation",
            "If you could accept {limits}, the probability would be {needed:g} %.",
            needed=100 * (study.chance or 0),
            limits=new_limits(study, bounds),
        )


def _without_duty(study: Study, design: Outcome) -> Iterator[Finding]:
    limited = {limit.quantity.name for limit in study.limits}
    for size in (objective.when_sized for objective in study.plant.objectives.values()):
        if size not in limited and size in design and span(study, design, size):
            yield Finding(
                "risk.without_duty",
                "That probability does not say whether the plant reaches your required throughput "
                "(the duty). The {label} has a 90 % range of {span}, so a plant below the upper "
                "end of that range may be too small.",
                label=study.quantity(size).label,
                span=span(study, design, size),
            )


def _fails(baseline: Outcome) -> bool:
    """The headline then names the limit that the change is for."""
    return bool(baseline.breaches) and not misses_only_probability(baseline)


def _risk_removed(study: Study, risk: Risk, baseline: Outcome) -> Iterator[Finding]:
    """The limit on which a design improves most on the baseline."""
    new, old = failure_shares(study, risk), failure_shares(study, baseline.risk or risk)
    limit = max(old, key=lambda limit: old[limit] - new[limit])
    if old[limit] - new[limit] >= _NOTABLE:
        yield Finding(
            "risk.removed",
            "The change mainly lowers, from {old} to {new}, the risk that {failure}",
            _IN_CASE if worst_case(baseline, limit) else "",
            case=worst_case(baseline, limit),
            key=limit.key,
            old=share_text(old[limit]),
            new=share_text(new[limit]),
            failure=lower_first(failure_text(study, limit)),
        )


def _beyond_tests(assessment: Assessment, design: Outcome) -> Iterator[Finding]:
    """Why the first design is not one that stays within the test data."""
    if not (assessment.designs and design is assessment.designs[0]):
        return
    tested = assessment.within_tests
    beyond = (
        "This design goes beyond the test data."
        if design.untested
        else "As said above, this design goes beyond the tests on which the model is based."
    )
    if tested and (losses := losses_text(assessment.study, tested, design)):
        yield Finding(
            "verdict.within_tests",
            "{beyond} Choosing the alternative “{name}” instead {losses}.",
            beyond=beyond,
            name=title(assessment, "Tested"),
            losses=losses,
        )
    elif NONE_WITHIN_TESTS in assessment.warnings:
        why = NONE_WITHIN_TESTS
        yield Finding("verdict.none_within_tests", "{beyond} {why}", beyond=beyond, why=why)


def _not_counted(assessment: Assessment, design: Outcome) -> Iterator[Finding]:
    """What the ranking, the probability or the ranges leave out."""
    study, risk, search = assessment.study, design.risk, assessment.search
    if search and assessment.designs and search.nominal_because in ("asked", "slow"):
        cause = "{why} the designs were ranked with no reserve for uncertainty."
        why = "As you asked," if search.nominal_because == "asked" else "The model is slow, so"
        yield Finding("risk.nominal", cause, why=why)
    if risk is None:
        if design.analysed or not uncertain(study):
            cause = "The results have no range, because no uncertainty is stated for the inputs."
            yield Finding("risk.no_spread", cause)
        return
    if risk.void >= _FEW and not design.void and risk.why_void:
        yield Finding(
            "risk.void",
            "With a probability of {share}, the design has no result, and the ranges leave those "
            "cases out. This is the usual reason, with the figures of one such case: {why}",
            share=share_text(risk.void),
            why=risk.why_void,
        )
    elif risk.void >= _FEW and not design.void:
        yield Finding(
            "risk.void",
            "With a probability of {share}, the machine does not run steadily, or lies outside "
            "what the model can calculate.",
            "The 90 % ranges leave out those cases.",
            share=share_text(risk.void),
        )
    if not study.errors:
        cause = "The error of the model itself is not known, so the ranges do not include it."
        yield Finding("risk.no_model_error", cause)
