"""The top of a result: what to do, what changes, how sure that is, and what to check first."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

from ...findings import Entry, Finding, Name, speaker
from ...study import Study
from ..assessment import Assessment, Outcome
from ..gains import recommended
from ..risks import as_stated
from ..wording import SAFE, limit_of
from . import changes
from .alternatives import trade_offs
from .certainty import certainty
from .headline import STOPPED_EARLY, duty_not_met, headline, what_is_built
from .next_steps import next_steps
from .sections import Section, baseline_name, misses_only_probability, present, title, without_case

BREACHES, WARNINGS = "Limits that are broken", "Warnings"
_SAID_ELSEWHERE = ("search.interrupted", "advice.none_within_tests")


@dataclass(frozen=True)
class FirstScreen:
    """`tables` are the settings and the results, and `sections` are all that qualifies them."""

    headline: list[Finding]
    tone: Literal["good", "marginal", "bad"]
    tables: list[Section]
    sections: list[Section]


def first_screen(
    assessment: Assessment, selected: tuple[str, Outcome] | None = None
) -> FirstScreen:
    """That of the recommended design, or of another that is `selected` with its key."""
    key, design = selected or recommended(assessment)
    is_lead = key == recommended(assessment)[0]
    name = title(assessment, key)
    tables = changes.settings(assessment, design, name), changes.results(assessment, design, name)
    said = [*warnings(design), *(assessment.warnings if is_lead else ())]
    lead = headline(assessment) if is_lead else _on_another(assessment, name, design)
    said = [each for each in said if each not in lead]
    sections = (
        Section(
            BREACHES, [] if misses_only_probability(design) else _breaches(assessment.study, design)
        ),
        certainty(assessment, design),
        next_steps(assessment, design),
        Section(WARNINGS, [each for each in said if each.code not in _SAID_ELSEWHERE]),
    )
    return FirstScreen(
        lead,
        _tone(assessment, design),
        present(tables),
        [_with_labels(assessment.study, section) for section in present(sections)],
    )


def _breaches(study: Study, design: Outcome) -> list[Finding]:
    """A limit that applies to several outputs is named once in each case, with the worst."""
    worst: dict[object, tuple[float, Finding]] = {}
    for breach in design.breaches:
        limit = limit_of(study, str(without_case(breach).fields.get("key")))
        case = str(breach.fields.get("case", ""))
        if limit is None:
            worst[str(breach)] = 0, breach
            continue
        name, key = limit.quantity.name, (as_stated(study, limit).key, case)
        value = limit.sign * design.in_cases.get(case, design.outputs).get(name, 0)
        if key not in worst or value > worst[key][0]:
            worst[key] = value, breach
    return [breach for _, breach in worst.values()]


def _with_labels(study: Study, section: Section) -> Section:
    if speaker().shows_labels:
        return section
    labels = {name: quantity.label for name, quantity in study.plant.quantities.items()}
    return replace(section, sentences=[each.with_labels(labels) for each in section.sentences])


def sections_on(assessment: Assessment, design: Outcome) -> list[Section]:
    """The tables and sections of any design's first screen, without the warnings on the run."""
    key = next((key for key, each in assessment.columns().items() if each is design), "Design")
    kept = [each for each in assessment.warnings if each.code in _SAID_ELSEWHERE]
    screen = first_screen(replace(assessment, warnings=kept), (key, design))
    return [*screen.tables, *screen.sections]


def _on_another(assessment: Assessment, name: str, design: Outcome) -> list[Finding]:
    is_early = assessment.search and assessment.search.interrupted
    is_kept = recommended(assessment)[0] == "Baseline"
    other = Finding(
        "verdict.other",
        "This is “{name}”, not the recommended design.",
        "The recommendation is to keep the {baseline}." if is_kept else "",
        name=name,
        baseline=baseline_name(assessment.study),
    )
    return [other, *what_is_built(assessment.study, design), *([STOPPED_EARLY] if is_early else [])]


def _tone(assessment: Assessment, design: Outcome) -> Literal["good", "marginal", "bad"]:
    if design.breaches or not assessment.designs:
        return "bad"
    is_early = assessment.search and assessment.search.interrupted
    is_unsure = duty_not_met(design) or (design.risk and design.risk.chance < SAFE)
    is_example = assessment.study.bundled_materials or any(assessment.study.examples.values())
    return "marginal" if is_early or is_unsure or is_example else "good"


def verdict(assessment: Assessment) -> list[Finding]:
    """The sentences of the first screen, apart from its warnings, and the main trade-offs."""
    design = recommended(assessment)[1]
    sections = certainty(assessment, design), next_steps(assessment, design)
    qualified = [sentence for section in sections for sentence in section.sentences]
    return [*headline(assessment), *qualified, *trade_offs(assessment)]


def warnings(design: Outcome) -> list[Finding]:
    """The models' warnings on a design, and the varied inputs that change nothing anywhere."""
    cause = "Varying {name} changes no objective and no limit."
    cure = "Remove {name} from {vary}, or give the step that it belongs to."
    return design.warnings + [
        Finding("setting.idle", cause, cure, name=Name(name), vary=Entry("vary"))
        for name, anywhere in design.idle.items()
        if anywhere
    ]


def remarks(study: Study, design: Outcome) -> list[Finding]:
    """All that qualifies a design's figures, for programs, which do not see its tables."""
    cause = "In this design the {label} has no effect, so any value will do."
    idle = [
        Finding("setting.idle_here", cause, label=study.quantity(name).label)
        for name, anywhere in design.idle.items()
        if not anywhere
    ]
    return design.breaches + warnings(design) + idle + design.extrapolations
