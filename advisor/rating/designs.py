"""Rating designs against a study: values, objectives and limits, in every operating case."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from ..errors import Fault, InputError
from ..host.evaluation import Evaluation
from ..host.model_errors import ErrorDraws, distance
from ..sdk import Array, Mask
from ..sdk.quantities import Value
from ..study import Limit, Study

#: The violation of a design that has no result: worse than any that has one.
NO_RESULT = 1e6
#: The violation of a limit on a step that the design skips.
_NOT_APPLIED = -1.0
#: Tested ranges are written with few digits.
_ROUNDING = 1e-3


@dataclass(frozen=True)
class Rated:
    """Some designs, evaluated as given and in each operating case."""

    study: Study
    inputs: dict[str, Any]
    evaluation: Evaluation
    cases: dict[str, Rated]

    def __contains__(self, name: str) -> bool:
        return name in self.evaluation.outputs or name in self.inputs

    def values(self, name: str) -> Array:
        """An output, or else an input. NaN where there is none."""
        found = self.evaluation.outputs.get(name, self.inputs.get(name, np.nan))
        return np.where(self.evaluation.ok, found, np.nan)

    def shown(self, name: str) -> Array:
        """Its values, with NaN also where a broken margin leaves them without meaning."""
        margins = () if name in self.inputs else self.study.plant.voiding.get(name, ())
        void = np.any([self.values(margin) < 0 for margin in margins], axis=0)
        return np.where(void, np.nan, self.values(name))

    @property
    def ok(self) -> Mask:
        others = (case.evaluation.ok for case in self.cases.values())
        return reduce(np.logical_and, others, self.evaluation.ok.copy())

    @property
    def feasible(self) -> Mask:
        return np.asarray((self.violations <= 0).all(axis=1))

    @property
    def costs(self) -> Array:
        """The objectives, one column each, with the sign that makes less better."""
        columns = [goal.sign * self.values(goal.name) for goal in self.study.goals]
        return np.reshape(columns, (-1, self.evaluation.size)).T

    @property
    def violations(self) -> Array:
        """One column per limit, the worst over the cases, and a last one for having a result."""
        found = np.full((self.evaluation.size, len(self.study.limits) + 1), _NOT_APPLIED)
        for column, limit in enumerate(self.study.limits):
            found[:, column] = self.violation(limit)
        found[~self.ok] = NO_RESULT
        return found

    def violation(self, limit: Limit) -> Array:
        name, size = limit.quantity.name, self.evaluation.size
        own = limit.violation(self.values(name)) if name in self else np.full(size, _NOT_APPLIED)
        return reduce(np.maximum, (case.violation(limit) for case in self.cases.values()), own)

    def reason(self, row: int) -> str | None:
        """Why a design has no result, or None."""
        for case, rated in self.cases.items():
            if self.evaluation.ok[row] and not rated.evaluation.ok[row]:
                return f"In the case {case}: {rated.reason(row)}"
        return self.evaluation.reason(row)

    def breaches(self, row: int) -> list[str]:
        """A sentence for each limit that a design breaks."""
        display, said = self.study.display, []
        for limit in self.study.limits:
            name = limit.quantity.name
            if name in self and limit.violation(self.shown(name))[row] > 0:
                value = display.text(limit.quantity, float(self.values(name)[row]))
                rule = f"It breaks {limit.text(display)}, at {value}."
                margin = f"{limit.broken} (The {limit.quantity.label} is {value}.)"
                said.append(margin if limit.broken else rule)
        for case, rated in self.cases.items():
            said += [f"In the case {case}: {s}" for s in rated.breaches(row) if s not in said]
        return said

    def extrapolations(self, row: int) -> list[str]:
        """Where a design leaves what the models or the materials were tested for."""
        study = self.study
        said = [*map(study.display.sentence, self.evaluation.said(row, "extrapolated"))]
        inactive = study.plant.inactive(self.row_inputs(row))
        for name, far in self.untested().items():
            if far[row] and name not in inactive:
                (tested, file), value = study.tested[name], float(self.values(name)[row])
                scope = f"that {file} was measured in"
                said.append(study.display.outside(study.quantity(name), value, tested, scope))
        said += study.misfits
        return said + self._in_cases(said, lambda rated: rated.extrapolations(row))

    def untested(self) -> dict[str, Array]:
        """How far each design lies outside each range that a material was measured in."""
        study = self.study
        found = {
            name: distance(self.shown(name), tested) * np.isfinite(self.shown(name))
            for name, (tested, _) in study.tested.items()
            if name in self and study.quantity(name).kind in ("real", "integer")
        }
        return {name: np.where(far > _ROUNDING, far, 0) for name, far in found.items()}

    def warnings(self, row: int) -> list[str]:
        said = [*map(self.study.display.sentence, self.evaluation.said(row, "warning"))]
        return said + self._in_cases(said, lambda rated: rated.warnings(row))

    def _in_cases(self, said: list[str], ask: Callable[[Rated], list[str]]) -> list[str]:
        """What only a case has to say. A sentence that differs only in its figures is left out."""

        def gist(sentence: str) -> str:
            return "".join(filter(str.isalpha, sentence))

        known, found = set(map(gist, said)), []
        for case, rated in self.cases.items():
            found += [f"In the case {case}: {s}" for s in ask(rated) if gist(s) not in known]
        return found

    def part(self, begin: int, end: int) -> Rated:
        """Some of the rows."""
        inputs = {
            n: v[begin:end] if isinstance(v, np.ndarray) else v for n, v in self.inputs.items()
        }
        cases = {name: case.part(begin, end) for name, case in self.cases.items()}
        return Rated(self.study, inputs, self.evaluation.part(begin, end), cases)

    def row_inputs(self, row: int) -> dict[str, Value]:
        return {
            name: value[row].item() if isinstance(value, np.ndarray) else value
            for name, value in self.inputs.items()
        }

    def row_outputs(self, row: int) -> dict[str, float]:
        """NaN stands for an output that has no meaning in this design."""
        outputs = self.evaluation.outputs
        return {n: float(self.shown(n)[row]) for n in self.study.plant.outputs if n in outputs}


def rate(study: Study, changes: Mapping[str, Any]) -> Rated:
    """Rate the study's given inputs with `changes`, which are values or columns."""
    size = max([1, *(v.size for v in changes.values() if isinstance(v, np.ndarray))])
    return rate_each(study, size, lambda case: study.inputs({**changes, **case}))


def rate_each(
    study: Study,
    size: int,
    inputs_for: Callable[[Mapping[str, Value]], dict[str, Any]],
    draws: ErrorDraws | None = None,
) -> Rated:
    """Rate the inputs that `inputs_for` makes from no changes, and from those of each case."""

    def one(case: Mapping[str, Value], cases: dict[str, Rated]) -> Rated:
        inputs = inputs_for(case)
        return Rated(study, inputs, study.plant.evaluate(inputs, size, draws), cases)

    return one({}, {name: one(case, {}) for name, case in study.cases.items()})


def require_figures(rated: Rated) -> None:
    """Refuse a study whose objectives or limits name a step that it skips."""
    study = rated.study
    wanted = [("[objectives]", goal.name) for goal in study.goals]
    stated = [limit for limit in study.limits if not (limit.broken or limit.implied)]
    wanted += [("[limits]", limit.quantity.name) for limit in stated]
    cause = f"{study.plant.machine.model.name} does not compute it from this study's inputs."
    cure = "Give the inputs of the step that it belongs to, or remove it."
    missing = [
        Fault(study.file, f"{s} {name}", cause, cure) for s, name in wanted if name not in rated
    ]
    if missing and rated.ok.any():
        raise InputError(*missing)
