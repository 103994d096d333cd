"""The tables of what to set, and of what that changes."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ...errors import InputError
from ...findings import Finding
from ...sdk import Quantity
from ...study import Goal, Study
from ...study.currency import is_price
from ...units.conversion import from_si
from ...units.customary import customary
from ...units.display import Display, figure
from ..assessment import Assessment, Outcome
from ..gains import Gain, gain
from ..risks import main_risks
from ..wording import (
    capital,
    digits,
    display_for,
    grouped,
    has_share,
    lower_first,
    readable,
    span,
    value_text,
)
from .sections import Rows, Section, baseline_name, is_new_machine, without_case

SETTINGS, RESULTS = "Settings", "Expected results"
_MOST_DECIMALS = 4
_VERDICTS = {"better": "Better", "worse": "Worse", "same": "Same", "unclear": "Unclear"}


def reference_for(assessment: Assessment, design: Outcome) -> Outcome | None:
    return None if assessment.baseline is design else assessment.baseline


def unused(study: Study, design: Outcome) -> set[str]:
    """The settings that have no effect in a design."""
    return {*design.idle, *study.plant.inactive(design.inputs)}


def changed_settings(study: Study, design: Outcome, baseline: Outcome) -> list[str]:
    names = dict.fromkeys([*design.settings, *baseline.settings])
    idle = unused(study, design)
    return [n for n in names if design.inputs.get(n) != baseline.inputs.get(n) and n not in idle]


def setting_text(study: Study, design: Outcome, name: str) -> str:
    if name not in design.inputs or name in study.plant.inactive(design.inputs):
        return "not used"
    if name in design.idle:
        return "any value"
    return value_text(study, name, design.inputs[name])


def settings(assessment: Assessment, design: Outcome, title: str) -> Section:
    study, baseline = assessment.study, reference_for(assessment, design)
    shown = [baseline, design] if baseline else [design]
    rows = [["", *[capital(baseline_name(study)), title][-len(shown) :]]]
    names = [name for each in shown[::-1] for name in each.settings]
    if assessment.search is None:  # what was set for this evaluation is a setting too
        fixed = [name for name in design.inputs if name in study.fixed]
        names = [*(n for n in study.baseline or () if n in (*names, *fixed)), *names, *fixed]
    for name in dict.fromkeys(names):
        cells = [setting_text(study, each, name) for each in shown]
        rows.append([capital(study.quantity(name).label), *cells])
    return Section(SETTINGS, table=rows)


def _figures(assessment: Assessment, design: Outcome) -> list[Goal]:
    """The objectives, then the size, the money, and the figures that put the design at risk.

    A figure with the sign 0 is neither better nor worse for being higher.
    """
    study, model = assessment.study, assessment.study.plant.machine.model
    names = [name for name in model.headline if study.quantity(name).topic == "hardware"]
    names += [name for name in study.plant.objectives if is_price(study.quantity(name))]
    if any(variable.quantity.topic == "hardware" for variable in study.variables):
        names += study.plant.rated_headline
        names += [x.quantity.name for x in study.limits if is_price(x.quantity)]
    if baseline := reference_for(assessment, design):
        keys = {without_case(breach).fields.get("key") for breach in baseline.breaches}
        names += [x.quantity.name for x in study.limits if x.key in keys and not x.broken]
    if design.risk:
        names += [x.quantity.name for x in main_risks(study, design.risk) if not x.broken]
    if assessment.search is None:
        names += [*(model.headline or design.outputs), *study.plant.objectives]
        names += [limit.quantity.name for limit in study.limits if not limit.broken]
    goals = {goal.name: goal for goal in study.goals}
    for name in (name for name in names if not _repeats_setting(study, design, name)):
        objective = study.plant.objectives.get(name)
        sign = {"minimize": 1, "maximize": -1}[objective.direction] if objective else 0
        goals.setdefault(name, Goal(study.quantity(name), sign, 0))
    return [goal for name, goal in goals.items() if name in design]


def _repeats_setting(study: Study, design: Outcome, name: str) -> bool:
    """Whether it is a setting, or a time that only adds up to one, as the feed time may."""
    if name in design.settings or name not in design or study.quantity(name).unit != "s":
        return name in design.settings
    times = (value for n, value in design.settings.items() if study.quantity(n).unit == "s")
    return any(isinstance(t, float) and t and math.isclose(t, design.number(name)) for t in times)


def results(assessment: Assessment, design: Outcome, title: str) -> Section:
    study, baseline = assessment.study, reference_for(assessment, design)
    goals = _figures(assessment, design)
    if baseline and not is_new_machine(study):
        goals = [
            x for x in goals if x in study.goals or not _is_known_size(study, x, design, baseline)
        ]
    changes = [gain(study, goal, design, baseline) for goal in goals]
    ranged = " (90 % range)" if design.risk else ""
    rows: Rows = [["", capital(baseline_name(study)), title + ranged, "Change" + ranged, ""]]
    for goal, change in zip(goals, changes, strict=True):
        display = display_for(study, goal.name, design, baseline)
        rows.append(
            [
                capital(display.label(goal.quantity)),
                _bare(study, display, baseline, goal.name),
                _with_range(study, display, design, goal.name),
                _change_text(display, change) if change else "",
                _VERDICTS[change.verdict] if change and goal.sign else "",
            ]
        )
    rows = [[label, *map(grouped, cells)] for label, *cells in rows]
    meanings = list(_meanings(study, goals))
    if not any(changes):
        return Section(RESULTS, meanings, [[row[0], row[2]] for row in rows])
    yearly = [said for change in changes if change for said in _per_year(study, change, baseline)]
    note = "The changes are calculated before the values are rounded."
    if design.risk:
        note = (
            f"The results for the {baseline_name(study)} are just as uncertain, but their ranges "
            "are not shown. A change is usually more certain than the two results, because most "
            f"errors affect both alike. {note}"
        )
    return Section(RESULTS, yearly + meanings, rows, note)


def _is_known_size(study: Study, goal: Goal, design: Outcome, baseline: Outcome) -> bool:
    """Whether a figure only describes a machine that exists, or one that nobody means to buy."""
    needed = (objective.when_sized for objective in study.plant.objectives.values())
    if goal.quantity.topic != "hardware" or goal.name in needed:
        return False
    is_given = any(name in design.inputs for name in study.plant.machine.model.size_inputs)
    return is_given or design[goal.name] == baseline.get(goal.name)


def _meanings(study: Study, goals: list[Goal]) -> Iterator[Finding]:
    """What a machine's own margins are, and sums of money that could be taken for each other."""
    sums = [goal.quantity for goal in goals if goal.quantity.unit == "currency" and not goal.sign]
    own = {limit.quantity.name for limit in study.limits if limit.broken}
    margins = [goal.quantity for goal in study.goals if goal.name in own and goal in goals]
    for quantity in margins + (sums if sums[1:] else []):
        label, meaning = capital(quantity.label), lower_first(quantity.meaning)
        yield Finding("figure.meaning", "{label}: {meaning}", label=label, meaning=meaning)


def _bare(study: Study, display: Display, design: Outcome | None, name: str) -> str:
    if design is None or name not in design:
        return "-"
    return display.bare(study.quantity(name), design[name], digits(study))


def _with_range(study: Study, display: Display, design: Outcome, name: str) -> str:
    unit = display.unit(study.quantity(name))
    within = span(study, design, name, display).removesuffix(unit).strip()
    return _bare(study, display, design, name) + (f" ({within})" if within else "")


def _signed(numbers: list[float], *, whole: bool) -> list[str]:
    """With the same decimals: two digits of the largest, and more where one would read as zero."""
    if whole:
        return [f"{x:+.0f}" if round(x) else "0" for x in numbers]
    largest = max(map(abs, numbers))
    places = 1 - math.floor(math.log10(largest))
    if places > _MOST_DECIMALS:
        return [("+" if x > 0 else "") + figure(x, 2) for x in numbers]
    places += (largest >= 100) + any(x and not round(x, places) for x in numbers)
    rounded = (round(x, places) for x in numbers)
    return [f"{x:+.{max(places, 0)}f}" if x else "0" for x in rounded]


def _as_shown(display: Display, change: Gain) -> tuple[str, float, list[float]]:
    """A change's unit, size and range: in per cent where that means something."""
    quantity = change.goal.quantity
    if has_share(quantity, change.before) and (change.relative_span or not change.span):
        unit, value = "%", 100 * change.value / change.before
        ends = [100 * end for end in change.relative_span or ()]
    else:
        unit = "points" if "%" in display.unit(quantity) else display.unit(quantity)
        value, *ends = (x / display.scale(quantity) for x in (change.value, *(change.span or ())))
    return unit, value, ends and [min(ends[0], value), max(ends[1], value)]


def _change_text(display: Display, change: Gain) -> str:
    unit, value, ends = _as_shown(display, change)
    if not any([value, *ends]):
        return "none"
    is_count = change.goal.quantity.kind == "integer" and not unit
    middle, *shown = _signed([value, *ends], whole=is_count)
    text = f"{middle} {unit}".strip()
    sign = " %" if unit == "%" else ""
    return f"{text} ({shown[0]} to {shown[1]}{sign})" if len(set(shown)) > 1 else text


def sizes(study: Study, change: Gain) -> list[str]:
    """A change and the ends of its range as the table shows them, but with no signs."""
    display = readable(study.display, change.goal.quantity, change.before, change.after)
    unit, value, ends = _as_shown(display, change)
    shown = _signed([value, *ends], whole=change.goal.quantity.kind == "integer" and not unit)
    return [f"{number.lstrip('+-')} {unit}".strip() for number in shown]


def _per_year(study: Study, change: Gain, baseline: Outcome | None) -> Iterator[Finding]:
    """What a clear change adds up to, where prices or a duty make that known."""
    quantity, objective = change.goal.quantity, study.plant.objectives.get(change.goal.name)
    if not (objective and objective.per_year and baseline and objective.per_year[0] in baseline):
        return
    if change.verdict not in ("better", "worse"):
        return
    basis, unit = objective.per_year
    unit = customary(unit) if study.display.customary else unit
    product = Quantity(quantity.name, f"({quantity.unit})*({study.quantity(basis).unit})", "")
    try:
        factor = from_si(baseline.number(basis), unit, product)
    except InputError:
        return
    is_time = study.quantity(basis).unit == "s"
    low, high = sorted(abs(factor * end) for end in change.span or (0, 0))
    yield Finding(
        "gain.per_year",
        "{label} per year, {duty}: {amount} {unit} {more}{within}.",
        label=capital(quantity.label),
        duty="in the same operating hours" if is_time else "at the same duty",
        amount=grouped(figure(abs(factor * change.value), 2 if high > low else 3)),
        unit=unit.replace("currency", study.display.currency),
        more="more" if change.value > 0 else "less",
        within=grouped(f" ({figure(low, 2)} to {figure(high, 2)})") if high > low else "",
    )
