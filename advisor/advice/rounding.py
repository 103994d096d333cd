"""From the search's fine steps to values that a plant would set or a vendor would build."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..rating.designs import Rated, rate
from ..sdk import Array, Mask
from ..sdk.quantities import Value
from ..search.space import Levels, Space
from ..study import Study, Variable
from ..units.conversion import from_si
from .assessment import Outcome
from .preference import among, extrapolations, tolerance
from .side_search import SideSearch
from .wording import MINUTE

#: Assumed: rounding may cost each objective so many times the difference that counts as a tie.
TIES = 2
_MOST_DIGITS = 3
#: A narrow range gets more digits, until it has so many round values.
_FEWEST_VALUES = 4
_START = 300
#: What moving a setting by one round value weighs against losing a tie in an objective.
_MOVE = 0.1
#: Another choice counts as a move by so many values.
_OTHER_CHOICE = 100


def in_round_values(study: Study, digits: int | None = None) -> Study:
    """The study with only round values in the ranges that have no step."""
    digits = digits or _fewest_digits(study)
    variables = (
        v if v.stepless_in is None else replace(v, levels=v.levels[_round(study, v, digits)])
        for v in study.variables
    )
    return replace(study, variables=tuple(variables))


def is_round(study: Study, design: Outcome, digits: int | None = None) -> bool:
    variables = in_round_values(study, digits).variables
    return all(design.settings[variable.name] in variable.levels for variable in variables)


def relocated(levels: Levels, study: Study, other: Study) -> Levels:
    """The designs of another study that are nearest to some of the first."""
    space = Space(study.variables)
    return Space(other.variables).locate([space.settings(design) for design in levels])


def rounded(study: Study, design: Outcome, chance: float | None) -> dict[str, Value] | None:
    """Round settings near a design's, which meet the limits with a probability of `chance`.

    They have the fewest digits that leave the objectives nearly as they are, and extrapolate no
    more than the design does. None where the design is round already, or cannot be rounded.
    """
    for digits in range(_fewest_digits(study), _MOST_DIGITS + 1):
        if is_round(study, design, digits):
            return None
        if settings := _nearest(replace(in_round_values(study, digits), chance=chance), design):
            return settings
    return None


def _fewest_digits(study: Study) -> int:
    """A study with neither current settings nor limits of its own asks for the optimum itself."""
    return 2 if study.baseline or any(not limit.broken for limit in study.limits) else _MOST_DIGITS


def _round(study: Study, variable: Variable, digits: int) -> Mask:
    """Which levels have few digits in the user's unit, or are sizes that the user or a vendor has.

    After a leading 1, a last digit of 5 does not count, unless vendors have usual sizes.
    """
    quantity = variable.quantity
    shown = from_si(variable.levels, variable.stepless_in or "", quantity)
    decade = 10 ** np.floor(np.log10(np.where(shown == 0, 1, np.abs(shown))) + 1e-9)
    halves = (np.abs(shown) < 2 * decade) & (not quantity.usual)
    steps = shown / (decade * 10.0 ** (1 - digits) * np.where(halves, 0.5, 1))
    current = (study.baseline or {}).get(variable.name)
    own = variable.levels[0], variable.levels[-1], *([] if current is None else [current])
    found = np.abs(steps - steps.round()) < 1e-6
    if variable.stepless_in == "min" and digits <= _MOST_DIGITS:  # a short time is whole seconds
        seconds = variable.levels
        found &= (seconds >= MINUTE) | (np.abs(seconds - seconds.round()) < 1e-6)
    found |= among(variable, (*own, *quantity.usual))
    is_enough = found.sum() >= min(_FEWEST_VALUES, len(found))
    return found if is_enough else _round(study, variable, digits + 1)


def _nearest(study: Study, design: Outcome) -> dict[str, Value] | None:
    space, first = Space(study.variables), rate(study, design.settings)
    ties = np.array([tolerance(study, goal, design.number(goal.name)) for goal in study.goals])
    ties = np.where(ties > 0, ties, 1e-12)
    weights = np.array([goal.weight for goal in study.goals])
    extrapolated = extrapolations(first)[0]

    def measure(rated: Rated) -> Array:
        losses = (rated.costs - first.costs) / ties
        demerit = np.maximum(losses, 0) @ weights / weights.sum()
        demerit += _MOVE * _moves(study, rated.inputs, design.settings)
        return np.column_stack([demerit, losses - TIES, extrapolations(rated)[0] - extrapolated])

    rng, own = np.random.default_rng(0), space.locate([design.settings])
    moves = rng.normal(0, rng.uniform(0.3, 1.5, (_START, 1)), (_START, len(space))).round()
    near = np.clip(own + moves.astype(int) * ~space.unordered, 0, space.counts - 1)
    start = np.unique(np.vstack([own, near]), axis=0)
    return SideSearch(study, measure, design, np.inf).best(start)


def _moves(study: Study, columns: Mapping[str, Array], settings: Mapping[str, Value]) -> Array:
    """By how many levels each design differs from some settings, in all."""
    moves = []
    for variable in study.variables:
        values, own = columns[variable.name], settings[variable.name]
        if variable.quantity.kind == "choice":
            moves.append(_OTHER_CHOICE * (values != own))
        else:
            places = np.arange(len(variable.levels))
            at = np.interp(np.append(np.asarray(own, float), values), variable.levels, places)
            moves.append(np.abs(at[1:] - at[0]))
    return np.asarray(np.sum(moves, axis=0), dtype=float)
