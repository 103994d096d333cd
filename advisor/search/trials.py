"""What an Optuna trial says about a design: values in SI, and the limits as constraints."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
from optuna.distributions import IntDistribution
from optuna.trial import BaseTrial, FrozenTrial, Trial, TrialState, create_trial

from ..study import Study
from .identity import fingerprint
from .parameters import distribution, step_of
from .points import Points
from .space import Levels, Space

Direction: TypeAlias = Literal["minimize", "maximize"]

#: optuna-dashboard's plots read only this older list of constraints. It gets the worst one, which
#: Optuna then shows as the constraint "0".
_FOR_DASHBOARD = "constraints"
_CAVEAT = (
    "optuna-dashboard's list of best trials ignores constraints. Only trials whose attribute "
    "`feasible` is true meet the limits. Its plots, and Optuna's `best_trials`, are right."
)


class TrialFormat:
    """Writes the results of a study's designs into trials, and reads them back."""

    def __init__(self, study: Study) -> None:
        self._study, self.space = study, Space(study.variables)
        self.fingerprint = fingerprint(study)
        self.directions: list[Direction] = [
            "minimize" if goal.sign > 0 else "maximize" for goal in study.goals
        ]
        self.distributions = {v.name: distribution(v) for v in study.variables}
        self._whole = [n for n, d in self.distributions.items() if isinstance(d, IntDistribution)]
        self.constraints = [limit.key for limit in study.limits] + ["has a result"]
        self.metric_names = [goal.name for goal in study.goals]
        named = [*self.distributions, *self.metric_names]
        self.units = {name: study.quantity(name).unit for name in named}
        self._signs = np.array([goal.sign for goal in study.goals])

    def description(self) -> dict[str, object]:
        """The attributes that tell a reader what an Optuna study holds."""
        steps = {variable.name: step_of(variable) for variable in self._study.variables}
        return {
            "title": self._study.title,
            "objectives": [f"{name} [{self.units[name]}]" for name in self.metric_names],
            "units": self.units,
            "steps": {name: step for name, step in steps.items() if step},
            "note": _CAVEAT,
        }

    def params(self, design: Levels) -> dict[str, Any]:
        settings: dict[str, Any] = self.space.settings(design)
        return settings | {name: int(settings[name]) for name in self._whole}

    def values(self, point: Points) -> list[float] | None:
        return list((self._signs * point.costs[0]).tolist()) if point.ok[0] else None

    def annotate(self, trial: BaseTrial, point: Points, cause: str = "") -> None:
        """Give a trial all that is known of the first of these points, but for its values."""
        violations = point.violations[0].tolist()
        for key, violation in zip(self.constraints, violations, strict=True):
            trial.set_constraint(key, violation)
        if isinstance(trial, Trial):
            trial.storage.set_trial_system_attr(trial._trial_id, _FOR_DASHBOARD, [max(violations)])
        elif isinstance(trial, FrozenTrial):
            trial.system_attrs[_FOR_DASHBOARD] = [max(violations)]
        if rounded := _differing(self.params(point.levels[0]), trial.params):
            trial.set_user_attr("rounded", rounded)
        for key, value in self._notes(point.ok[0], point.chance[0], violations, cause).items():
            trial.set_user_attr(key, value)

    def _notes(
        self, ok: bool, chance: float, violations: list[float], cause: str
    ) -> dict[str, Any]:
        notes: dict[str, Any] = {} if ok else {"cause": cause or "It has no result."}
        notes |= {"chance": float(chance)} if ok and not math.isnan(chance) else {}
        return notes | {"feasible": max(violations) <= 0, "fingerprint": self.fingerprint}

    def finished(self, points: Points, cause: str = "") -> Iterator[FrozenTrial]:
        """Points as whole trials. Each is a copy of one blank, which is far quicker to make."""
        blank = create_trial(state=TrialState.FAIL)
        for key in self.constraints:
            blank.set_constraint(key, 0)
        keys = [*blank.system_attrs, _FOR_DASHBOARD]
        rows = zip(
            points.levels,
            points.ok.tolist(),
            (self._signs * points.costs).tolist(),
            points.violations.tolist(),
            points.chance.tolist(),
            strict=True,
        )
        for design, ok, values, violations, chance in rows:
            trial = copy.copy(blank)
            trial.params, trial.distributions = self.params(design), self.distributions
            trial.user_attrs = self._notes(ok, chance, violations, cause)
            trial.system_attrs = dict(zip(keys, [*violations, [max(violations)]], strict=True))
            if ok:
                trial.state, trial.values = TrialState.COMPLETE, values
            yield trial

    def holds_result(self, trial: FrozenTrial, unmarked: bool) -> bool:
        """Whether this study's models gave a trial's result. The first release left no mark."""
        if trial.user_attrs.get("fingerprint", unmarked and self.fingerprint) != self.fingerprint:
            return False
        if trial.params.keys() != self.distributions.keys():
            return False
        if trial.state == TrialState.COMPLETE:
            return trial.constraints.keys() >= set(self.constraints)
        return "cause" in trial.user_attrs

    def levels(self, params: Sequence[dict[str, Any]]) -> Levels:
        return self.space.locate(params) if params else Points.blank(self._study).levels

    def points(self, trials: Sequence[FrozenTrial]) -> Points:
        """The results that some trials hold."""
        points = Points.blank(self._study, self.levels([trial.params for trial in trials]))
        for row, trial in enumerate(trials):
            if trial.state == TrialState.COMPLETE:
                constraints = trial.constraints
                points.costs[row] = self._signs * trial.values
                points.violations[row] = [constraints[key] for key in self.constraints]
                points.chance[row] = trial.user_attrs.get("chance", np.nan)
        return points


def _differing(built: Mapping[str, Any], asked: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: value
        for name, value in built.items()
        if value != asked[name] and not math.isclose(value, asked[name], abs_tol=1e-300)
    }
