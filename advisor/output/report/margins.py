"""The limits that a machine always applies, explained."""

from __future__ import annotations

from ...advice.assessment import Outcome
from ...advice.wording import digits
from ...study import Study


def margins(study: Study, design: Outcome | None = None) -> list[list[str]]:
    """A table with its header first. Given a design, it has those that apply, with their values."""
    rows = [["margin", *["value"] * bool(design), "what it is", "below zero"]]
    for limit in (limit for limit in study.limits if limit.broken):
        quantity = limit.quantity
        if design is None:
            rows.append([quantity.label, quantity.meaning, limit.broken])
        elif quantity.name in design:
            value = study.display.text(quantity, design[quantity.name], digits(study))
            rows.append([quantity.label, value, quantity.meaning, limit.broken])
    return rows if len(rows) > 1 else []
