"""What a calibration has to say: its verdict, its diagnosis and its warnings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from ..findings import Finding
from ..reading.corrections import first_few
from ..units.display import Display, figure
from .diagnosis import Diagnosis, candidates
from .failure import contradicted, failure, with_fixed_values, worsened
from .posterior import POOR, Posterior
from .problem import Problem
from .trials import DecidingTest

#: A trial tells two explanations apart where they differ by so many deviations of a reading.
_CLEAR = 3.0
_MOST_NAMED = 6


def verdict(posterior: Posterior, display: Display) -> list[Finding]:
    problem, before = posterior.problem, posterior.misses(posterior.before)
    cause = (
        "The calibrated model predicts the {result} with an error of {now}, when each row is "
        "predicted from the other rows. Before the calibration, the error was {before}."
    )
    failed, found = worsened(posterior), [*failure(posterior)]
    for name, size in posterior.misses(posterior.unseen).items():
        finding = Finding(
            "calibration.error",
            cause,
            result=problem.study.quantity(name).label,
            now=_error(problem, display, name, size),
            before=_error(problem, display, name, before[name]),
        )
        is_no_gain = size > before[name] and name not in failed
        no_gain = "That is slightly worse, so the calibration gained nothing for this result."
        found.append(finding.adding(no_gain) if is_no_gain else finding)
    return found


def _error(problem: Problem, display: Display, name: str, size: float) -> str:
    """An error on a result's axis, in the user's units."""
    axis, typical = problem.axes[name], np.nanmedian(problem.records.results[name])
    if axis.kind == "log":
        return f"{figure(100 * size, 2 + (size > 1))} %"
    slope = typical * (1 - typical) if axis.kind == "odds" else axis.unit
    return display.amount(problem.study.quantity(name), size * slope, 2)


def _the(topics: Iterable[str]) -> list[str]:
    return [f"the {topic}" for topic in topics]


def diagnosis(
    found: Diagnosis, test: DecidingTest | None, problem: Problem, display: Display
) -> Iterator[Finding]:
    yield _change(found, problem, display)
    if len(found.causes) > 1:
        cause = "Both {causes:and} seem to have changed. Neither explains the records alone."
        yield Finding("diagnosis.two_causes", cause, causes=_the(found.causes))
    elif found.causes:
        yield Finding("diagnosis.cause", "The most likely cause is the {it}.", it=found.causes[0])
        yield from _changed_constant(found, display)
    else:
        cause = "These records cannot show whether the cause is {causes:or}."
        yield Finding("diagnosis.undecided", cause, causes=_the(found.explanations))
        yield _deciding_test(test, problem, display)
    cause = "Only {causes:and} could be considered as a cause."
    yield Finding("diagnosis.considered", cause, causes=_the(found.considered))


def _change(found: Diagnosis, problem: Problem, display: Display) -> Finding:
    quantity = problem.study.quantity(found.result)
    before, after = (display.text(quantity, value, 3) for value in (found.before, found.after))
    if found.drift:
        code, cause = (
            "diagnosis.drift",
            "At equal settings, the {result} went from {before} to {after} over these records. "
            "The calibration describes the plant as it was at their end.",
        )
    else:
        code = "diagnosis.offset"
        cause = "The plant's {result} is about {after}, where the study predicted {before}."
    return Finding(code, cause, result=quantity.label, before=before, after=after)


def _changed_constant(found: Diagnosis, display: Display) -> Iterator[Finding]:
    estimate = found.explanations[found.causes[0]]
    problem = estimate.problem
    index, *others = candidates(problem)[found.causes[0]]
    if others:  # the records seldom tell which of them it is
        return
    unknown = problem.unknowns[index]
    quantity = problem.study.quantity(unknown.name)
    start, end = estimate.point[index] * found.drift, problem.at(estimate.point)[index]
    first, last = unknown.value(np.array([start, end]))
    yield Finding(
        "diagnosis.constant",
        "The plant behaves as if the {constant} had gone from about {first} to {last}.",
        constant=quantity.label,
        first=display.bare(quantity, first, 2),
        last=display.text(quantity, last, 2),
    )


def _deciding_test(test: DecidingTest | None, problem: Problem, display: Display) -> Finding:
    if test is None or test.clarity < 1:
        cause = "No change of a setting in this study would tell them apart."
        return Finding("diagnosis.no_test", cause)
    setting, result = map(problem.study.quantity, (test.name, test.result))
    finding = Finding(
        "diagnosis.test",
        "A plant test would tell them apart: set the {setting} to {value}. "
        "The {result} should then be {expected:and}.",
        setting=setting.label,
        value=display.setting(setting, test.value),
        result=result.label,
        expected=[
            f"{display.text(result, value, 3)} if the cause is the {topic}"
            for topic, value in test.expected.items()
        ],
    )
    repeats = int(np.ceil((_CLEAR / test.clarity) ** 2))
    close = "These values are close, so take {repeats} readings."
    return finding.adding(close, repeats=repeats) if repeats > 1 else finding


def warnings(posterior: Posterior, display: Display, *, averaged: bool) -> Iterator[Finding]:
    """The means of a log are no rows that the user could correct, so they are only counted."""
    study, records = posterior.problem.study, posterior.problem.records
    if not averaged:
        yield from _outliers(posterior, display)
    elif count := int(posterior.outliers.sum()):
        cause = "Of the {all} operating points that were chosen for the fit, {count} are outliers."
        yield Finding("log.outliers", cause, count=count, all=len(records))
    for name, size in posterior.misses(posterior.unseen).items():
        if size > POOR:
            poor = Finding(
                "calibration.poor",
                "The model follows the {result} poorly, so the ranges of later results are wide.",
                "Check the machine's size in the study and the meaning of each column.",
                "Add a column for anything else that changes between readings.",
                result=study.quantity(name).label,
            )
            yield with_fixed_values(poor, posterior)
    if not averaged:  # a log's own account tells what has changed
        yield from contradicted(posterior, display)
    if not any(np.ptp(values) > 0 for values in records.settings.values()):
        cause = "All rows have the same settings, so results at other settings are extrapolated."
        yield Finding("calibration.one_setting", cause)


def _outliers(posterior: Posterior, display: Display) -> Iterator[Finding]:
    problem, records = posterior.problem, posterior.problem.records
    for row in np.flatnonzero(posterior.outliers)[:_MOST_NAMED]:
        off = np.nan_to_num(np.abs(problem.measured[row] - posterior.after[row]))
        name, axis = list(problem.axes.items())[column := int(off.argmax())]
        quantity = problem.study.quantity(name)
        yield Finding(
            "record.outlier",
            "{row} is an outlier, and is left out. Its {result} is {measured}, "
            "where the other rows suggest {expected}.",
            row=records.labels[row],
            result=quantity.label,
            measured=display.text(quantity, float(records.results[name][row]), 3),
            expected=display.text(quantity, float(axis.value(posterior.after[row, column])), 3),
        )
    if rest := records[posterior.outliers].labels[_MOST_NAMED:]:
        cause = "These rows are outliers too: {rows}."
        yield Finding("records.outliers", cause, rows="; ".join(first_few(rest)))
    if posterior.outliers[-1]:
        cause, cure = "The latest row is an outlier.", "If the plant has changed, add newer rows."
        yield Finding("record.latest_is_outlier", cause, cure)
