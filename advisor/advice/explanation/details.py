"""What is folded away below the first screen: limits, relaxations and the operating window."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ...findings import Finding
from ...rating.risk import as_written
from ...sdk import Quantity
from ...study import Limit, Study
from ...study.evidence import ERROR
from ...units.display import figure
from ..assessment import BindingLimit, Outcome
from ..risks import failure_shares, worst_case
from ..wording import (
    bound_text,
    capital,
    difference,
    failure_text,
    limit_of,
    lower_first,
    readable,
    result_text,
    share_text,
    value_text,
)
from .changes import unused
from .next_steps import about_assumption, near_edge
from .sections import Rows, Section, present

LIMITS, RELAXATIONS = "How close the design is to each limit", "What would improve the result"
WINDOW, SOURCES = "Operating window", "Uncertain inputs"
_NAMED = 6
#: A smaller fall in the probability of meeting all limits does not end an operating window.
_NOTABLE = 0.1


def details(study: Study, design: Outcome) -> list[Section]:
    relaxations = [_relaxation(study, design, x) for x in design.binding_limits if x.changes]
    return present(
        (
            limits(study, design),
            Section(RELAXATIONS, relaxations),
            window(study, design),
            Section(SOURCES, list(_sources(study, design))),
        )
    )


def limits(study: Study, design: Outcome) -> Section:
    """The study's own limits, and then those that the machine always applies."""
    shares = failure_shares(study, design.risk) if design.risk else {}
    rows: Rows = [["", "Limit", "This design", "Probability of breaking it"][: 4 if shares else 3]]

    def row(limit: Limit) -> list[str]:
        bound = bound_text(study, limit)
        share = [share_text(shares[limit])] if shares else []
        return [capital(limit.quantity.label), bound, _worst(study, design, limit), *share]

    applied = [limit for limit in study.limits if limit.quantity.name in design]
    rows += [row(limit) for limit in applied if not limit.broken]
    if not (margins := [row(limit) for limit in applied if limit.broken]):
        return Section(LIMITS, table=rows)
    note = (
        "The last group always applies. Each of its figures is the reserve that is left before the "
        "machine stops working properly."
    )
    return Section(LIMITS, table=[*rows, [], *margins], note=note)


def _worst(study: Study, design: Outcome, limit: Limit) -> str:
    """A limited figure, in the operating case that comes nearest to its limit."""
    name, case = limit.quantity.name, worst_case(design, limit)
    if case is None:
        return result_text(study, name, design.number(name))
    return f"{result_text(study, name, design.in_cases[case][name])} in the case “{case}”"


def _relaxation(study: Study, design: Outcome, bind: BindingLimit) -> Finding:
    quantity, display = study.quantity(bind.name), study.display
    effects = [
        f"the {goal.quantity.label} would {'rise' if change > 0 else 'fall'} by "
        + difference(study, goal.quantity, change, design.number(goal.name))
        for goal in study.goals
        if (change := bind.changes.get(goal.name))
    ]
    moves = [
        f"the {study.quantity(name).label} to {value_text(study, name, value)}"
        for name, value in bind.moves.items()
        if not (bind.kind == "edge" and name == bind.name)
    ]
    return Finding(
        "binding.limit" if bind.kind == "limit" else "binding.range",
        "If the limit on the {label} were {relaxed} instead of {bound}, {effects:and}."
        if bind.kind == "limit"
        else "If the {label} could be {relaxed} instead of {bound}, {effects:and}.",
        "To get that, set {moves:and}." if moves else "",
        label=quantity.label,
        relaxed=display.text(quantity, bind.relaxed),
        bound=display.text(quantity, bind.bound),
        effects=effects,
        moves=moves,
    )


def window(study: Study, design: Outcome) -> Section:
    """The settings that break a limit, or become much more likely to, when they drift."""
    own = design.risk.chance if design.risk else 0
    rows: Rows = [["", "If it moves", "Probability of meeting all limits there", "Beyond that"]]
    for drift in design.windows:
        quantity = study.quantity(drift.name)
        if drift.name in unused(study, design) or quantity.topic == "hardware":
            continue
        for way, end, key, chance in (
            ("down", drift.low, drift.low_limit, drift.low_chance),
            ("up", drift.high, drift.high_limit, drift.high_chance),
        ):
            if key or (chance is not None and chance < own - _NOTABLE):
                reach = _reach(study, quantity, design.number(drift.name), end, way)
                beyond = (
                    failure_text(study, limit_of(study, key)) if key else "The check ends here."
                )
                if key and as_written(study).chance:
                    beyond = f"It becomes too likely that {lower_first(beyond)}"
                rows.append([capital(quantity.label), reach, _roughly(chance, own), beyond])
    ends = (
        "The probability at an end can be as low as the one that you require."
        if as_written(study).chance
        else "The ends have no safety margin, so keep well inside them."
    )
    note = (
        f"This table is not a safe operating range. {ends} Each setting was checked alone, within "
        "±50 % of its value. If several settings move together, a limit can break sooner."
    )
    if not design.risk:
        rows = [[*row[:2], row[3]] for row in rows]
    return Section(WINDOW, table=rows, note=note, is_prose=True)


def _roughly(chance: float | None, own: float) -> str:
    if chance is None:
        return ""
    if abs(chance - own) < _NOTABLE / 4:
        return "about the same"
    percent = 5 * round(20 * chance)
    return {0: "under 5 %", 100: "over 95 %"}.get(percent, f"about {percent} %")


def _reach(study: Study, quantity: Quantity, value: float, end: float, way: str) -> str:
    """The end of a window, rounded inward to three digits so that it is still inside."""
    sign, shown = 1 if way == "up" else -1, study.display.number(quantity, end)
    digit = 10.0 ** (math.floor(math.log10(abs(shown) or 1)) - 2)
    rounded = sign * math.floor(sign * shown / digit + 1e-6) * digit
    if sign * (rounded - study.display.number(quantity, value)) < digit / 2:
        return "no higher" if way == "up" else "no lower"
    return f"{way} to {figure(rounded, 3)} {study.display.unit(quantity)}".strip()


def every_output(study: Study, design: Outcome, *, explained: bool = True) -> Section:
    """With the name to write in a study and, where `explained`, the meaning."""
    rows: Rows = [["", "Value", "Name in a study", "Meaning"]]
    for name in (name for name in design.outputs if name in design):
        quantity, value = study.quantity(name), design.number(name)
        shown = readable(study.display, quantity, value).text(quantity, value)
        rows.append([capital(quantity.label), shown, name, quantity.meaning])
    return Section(
        "All results", table=[row[: 4 if explained else 3] for row in rows], is_prose=True
    )


def _sources(study: Study, design: Outcome) -> Iterator[Finding]:
    if design.risk:
        labels = [_source_label(study, name) for name in design.risk.counted]
        if len(labels) > _NAMED + 1:
            labels[_NAMED:] = [f"{len(labels) - _NAMED} smaller sources"]
        cause = "The probability and the ranges come from {n} samples. These vary {labels:and}."
        yield Finding("risk.causes", cause, n=design.risk.samples, labels=labels)
    on_first_screen = near_edge(study, design)
    for effect in design.sensitivities:
        if effect.breaks and effect.name not in study.spreads and effect is not on_first_screen:
            yield Finding(
                "advice.assumption",
                "The {label} is taken to be exactly {assumed}.",
                "{crossing}",
                **about_assumption(study, design, effect),
            )


def _source_label(study: Study, source: str) -> str:
    name = source.removeprefix(ERROR)
    quantity = study.plant.quantities.get(name)
    label = quantity.label if quantity else name.replace("_", " ")
    return f"the {label}" if name == source else f"the model's error in the {label}"
