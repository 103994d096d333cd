"""Phrases and figures that all parts of a result share."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import replace

from ..rating.risk import Risk
from ..sdk import Quantity
from ..sdk.quantities import Value
from ..study import Limit, Study
from ..units.conversion import usual_unit
from ..units.display import Display, digits_for, figure
from .assessment import Outcome

#: A design with a smaller probability of meeting its limits is marked as unsafe.
SAFE = 0.8
#: A shorter time is set in seconds, even where the user wrote minutes.
MINUTE = 60.0
#: From so many seconds on, a time is shown in that unit.
_LONG_TIMES = {"h": 18_000.0, "min": 300.0}


def listing(items: Iterable[str]) -> str:
    *most, last = items
    return f"{', '.join(most)} and {last}" if most else last


def capital(text: str) -> str:
    """For the start of a cell. A word such as "pH" stays as it is."""
    return text if text[1:2].isupper() else text[:1].upper() + text[1:]


def lower_first(text: str) -> str:
    """For a sentence inside another. A word such as "PTFE" stays as it is."""
    return text if text[1:2].isupper() else text[:1].lower() + text[1:]


def grouped(text: str) -> str:
    """With commas in long numbers. In one of four digits, it could be read as a decimal mark."""
    return re.sub(r"(?<![\d.])\d{5,}", lambda found: f"{int(found[0]):,}", text)


def readable(display: Display, quantity: Quantity, *values: float) -> Display:
    """A display that shows long times in minutes or hours, unless the user wrote their unit."""
    if quantity.name in display.units or usual_unit(quantity) != "s":
        return display
    longest = max((abs(value) for value in values if math.isfinite(value)), default=0)
    unit = next((unit for unit, least in _LONG_TIMES.items() if longest >= least), None)
    return replace(display, units={**display.units, quantity.name: unit}) if unit else display


def display_for(study: Study, name: str, *designs: Outcome | None) -> Display:
    """One display for a figure in all of some designs."""
    values = (design.get(name) for design in designs if design)
    numbers = (value for value in values if isinstance(value, int | float))
    return readable(study.display, study.quantity(name), *numbers)


def value_text(study: Study, name: str, value: Value) -> str:
    """A setting with its unit. A choice is written as words."""
    if isinstance(value, str):
        return study.quantity(name).choice_label(value)
    display, quantity = study.display, study.quantity(name)
    is_short = quantity.unit == "s" and isinstance(value, float) and 0 < value < MINUTE
    if is_short and display.unit(quantity) == "min":
        display = replace(display, units={**display.units, name: "s"})
    return display.setting(quantity, value)


def result_text(study: Study, name: str, value: float) -> str:
    quantity = study.quantity(name)
    return readable(study.display, quantity, value).text(quantity, value, digits(study))


def limit_of(study: Study, key: str) -> Limit | None:
    return next((limit for limit in study.limits if limit.key == key), None)


def limit_text(study: Study, key: str) -> str:
    limit = limit_of(study, key)
    return limit.text(study.display) if limit else "the range that the model can calculate"


def bound_text(study: Study, limit: Limit) -> str:
    side = "at most" if limit.side == "max" else "at least"
    return f"{side} {study.display.setting(limit.quantity, limit.bound)}"


def failure_text(study: Study, limit: Limit | None) -> str:
    """A sentence that says what is wrong where a limit is broken."""
    if limit is None:
        return "The model cannot calculate the design."
    side = "above" if limit.side == "max" else "below"
    bound = study.display.setting(limit.quantity, limit.bound)
    return limit.broken or f"The {limit.quantity.label} is {side} its limit of {bound}."


def share_text(share: float) -> str:
    """A probability, never claimed more finely than the samples can show."""
    if share > 0.995:
        return "over 99 %"
    return "under 1 %" if share < 0.01 else f"{math.floor(100 * share + 1e-9)} %"


def percent(risk: Risk) -> str:
    """A design's probability of meeting all limits. It is rounded down."""
    return f"at least {100 * risk.chance:.0f} %" if risk.capped else share_text(risk.chance)


def has_share(quantity: Quantity, base: float) -> bool:
    """Whether a change of it is best stated in per cent."""
    return quantity.possible.low >= 0 and base > 0 and quantity.unit not in ("1", "K")


def difference(study: Study, quantity: Quantity, change: float, base: float) -> str:
    """The size of a change, with its share where that means something."""
    display = readable(study.display, quantity, base)
    amount = grouped(display.amount(quantity, change, 2 + (quantity.kind == "integer")))
    if not has_share(quantity, base):
        return amount
    return f"{amount} ({figure(100 * abs(change) / base, 2 + (abs(change) > base))} %)"


def digits(study: Study) -> int:
    """The significant digits of a result: one rule, so that it reads the same wherever it stands.

    Designs share most of their errors, so a third digit tells them apart even within a wide range.
    """
    return 3 if study.spreads or study.errors else 4


def span(study: Study, design: Outcome, name: str, display: Display | None = None) -> str:
    """A figure's 90 % range with its unit, or nothing where it has none.

    Where nearly all samples fall to one side of the figure, the range is widened to include it.
    """
    low, high = design.risk.ranges.get(name, (0, 0)) if design.risk else (0, 0)
    if name not in design or high - low <= 5e-4 * abs(high):
        return ""
    display, quantity = display or display_for(study, name, design), study.quantity(name)
    is_reserve = any(x.broken and x.quantity.name == name for x in study.limits)
    if is_reserve and quantity.unit in ("m", "s") and low < 0 <= design.number(name) <= high:
        # Below zero, a spare length or time is used up. Neither can be negative.
        return f"0 to {display.text(quantity, high, digits_for(high, high - low))}"
    value = design.number(name)
    ends = [display.number(quantity, end) for end in (min(low, value), max(high, value))]
    first, last = (figure(end, digits_for(end, ends[1] - ends[0])) for end in ends)
    own = display.bare(quantity, value, digits(study))
    first, last = min(first, own, key=float), max(last, own, key=float)
    return f"{first} to {last} {display.unit(quantity)}".strip()
