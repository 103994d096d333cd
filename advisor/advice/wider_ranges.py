"""Where a design misses its limits: the ends of the user's ranges that hold it back."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from ..rating.designs import rate
from ..rating.risk import rate_at
from ..sdk import Array
from ..sdk.quantities import Value
from ..study import Study, Variable
from ..units.conversion import tidy
from .analysis import outcome, with_risk
from .assessment import Outcome, WiderRanges
from .gains import falls_short
from .operating_window import magnitude

#: A setting is at an end within this share of its range, since rounding may have moved it.
_AT_END = 0.02
#: The steps beyond an end: factors on the value, or else multiples of the range's own step.
_FACTORS, _STEPS = (1.25, 1.5, 2.0), (1, 2, 3)
#: Assumed: a step helps if it adds so much probability, or removes this share of the breach.
_HELPS = 0.03
#: The shortest step is taken that brings this share of what the best step brings.
_NEARLY = 0.8
#: The steps are compared on so many samples. What is reported comes from all samples.
_SAMPLES = 256


def wider_ranges(study: Study, design: Outcome) -> WiderRanges | None:
    """The design with some settings moved beyond their ranges, if that brings it nearer its aim.

    The settings move one after another, and nothing else changes. The aim is to meet the limits
    or, if the design does so, to reach the required probability.
    """
    is_broken = any(breach.code != "risk.missed" for breach in design.breaches)
    if not (is_broken or falls_short(study, design)):
        return None
    merits = _repaired(study, design) if is_broken else _likely(study, design)
    moves: dict[str, Value] = {}
    for variable in study.variables:
        if steps := _beyond(study, design, variable):
            column = np.array([design.settings[variable.name], *steps])
            own, *others = merits({**design.settings, **moves}, variable.name, column)
            if (gains := np.array(others) - own).max() >= _HELPS:
                moves[variable.name] = steps[int((gains >= _NEARLY * gains.max()).argmax())]
    if not moves:
        return None
    moved = outcome(study, design.settings | moves)
    if is_broken:
        return WiderRanges(moves, moved)
    moved = with_risk(study, moved)
    is_confirmed = moved.risk and design.risk and moved.risk.chance > design.risk.chance
    return WiderRanges(moves, moved) if is_confirmed else None


def _beyond(study: Study, design: Outcome, variable: Variable) -> list[float]:
    """Possible values past the end at which a setting lies, the nearest first."""
    name, levels, quantity = variable.name, variable.levels, variable.quantity
    if quantity.kind == "choice" or len(levels) < 2 or name not in design.settings:
        return []
    reach = _AT_END * np.ptp(levels) if variable.continuous else 0
    for end, inner in (levels[:2].tolist(), levels[:-3:-1].tolist()):
        if abs(design.number(name) - end) > reach:
            continue
        if variable.continuous and quantity.kind == "real":
            size, is_upper = magnitude(study, name, end), end > inner
            values = [end + size * (f - 1 if is_upper else 1 / f - 1) for f in _FACTORS]
            values = [_dialled(study, name, value) for value in values]
        else:
            values = [end + count * (end - inner) for count in _STEPS]
            values = values if quantity.kind == "integer" else [*map(tidy, values)]
        return [x for x in values if (x - end) * (end - inner) > 0 and quantity.possible.holds(x)]
    return []


def _dialled(study: Study, name: str, value: float) -> float:
    """With two digits in the user's unit."""
    quantity = study.quantity(name)
    shown = study.display.number(quantity, value)
    return tidy(value + (float(f"{shown:.2g}") - shown) * study.display.scale(quantity))


def _repaired(study: Study, design: Outcome) -> Callable[[Mapping[str, Value], str, Array], Array]:
    """The share of the design's breach that each value removes. No limit may be missed by more."""
    whole = np.maximum(rate(study, design.settings).violations, 0).sum()

    def merits(settings: Mapping[str, Value], name: str, column: Array) -> Array:
        excess = np.maximum(rate(study, {**settings, name: column}).violations, 0)
        return np.where((excess <= excess[0]).all(axis=1), 1 - excess.sum(axis=1) / whole, -np.inf)

    return merits


def _likely(study: Study, design: Outcome) -> Callable[[Mapping[str, Value], str, Array], Array]:
    """The probability with each value, or none where it breaks a limit with the stated inputs."""
    assert design.risk is not None
    normals = design.risk.normals[:_SAMPLES]

    def merits(settings: Mapping[str, Value], name: str, column: Array) -> Array:
        changes = {**settings, name: np.repeat(column, len(normals))}
        met = rate_at(study, changes, np.tile(normals, (len(column), 1))).feasible
        is_feasible = rate(study, {**settings, name: column}).feasible
        return np.asarray(met.reshape(len(column), -1).mean(axis=1) * is_feasible)

    return merits
