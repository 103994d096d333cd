"""What a run or an evaluation found, as plain data that every output is made from."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

from ..findings import Finding
from ..rating.designs import Rated
from ..rating.ranking import Scale
from ..rating.risk import Risk
from ..sdk import Array, Drawing, Picture, Table
from ..sdk.quantities import Value
from ..search.points import SearchSummary
from ..study import Study

#: What decides between equally good designs, in this order: fewer extrapolations, more of the
#: sizes that vendors usually build, and fewer changes from the baseline.
Preference: TypeAlias = Literal["tested", "usual", "unchanged"]


@dataclass(frozen=True)
class Sensitivity:
    """How a design's figures move when one input is lowered or raised."""

    name: str
    low: float
    high: float
    #: Each figure at the low and at the high value.
    figures: dict[str, tuple[float, float]]
    #: The key of each limit that then breaks, with the input's value at which it does.
    breaks: tuple[tuple[str, float], ...]
    #: Likewise each broken limit that is then met.
    cures: tuple[tuple[str, float], ...]
    #: The largest relative move of a figure, and a little more where a limit breaks.
    size: float


@dataclass(frozen=True)
class BindingLimit:
    """What relaxing a binding limit, or widening a range, would buy."""

    name: str
    #: "limit", "edge" or, for a limit that cannot be relaxed, "machine".
    kind: str
    side: str
    bound: float
    relaxed: float
    #: The change of each objective that is due to the relaxation alone, in SI.
    changes: dict[str, float] = field(default_factory=dict)
    #: The settings that must move for that, with their new values.
    moves: dict[str, Value] = field(default_factory=dict)


@dataclass(frozen=True)
class OperatingWindow:
    """How far one setting can go each way before a limit breaks, and which.

    Where none breaks, the limit is None and the end is as far as was looked.
    """

    name: str
    low: float
    high: float
    low_limit: str | None
    high_limit: str | None
    #: The probability of meeting all limits at each end. None for hardware, or with no uncertainty.
    low_chance: float | None = None
    high_chance: float | None = None


@dataclass(frozen=True)
class Outcome:
    """One design. `settings` are what sets it apart from the study's given inputs.

    An output that has no meaning in this design, as when it runs away, is NaN and not `in` it.
    """

    settings: dict[str, Value]
    inputs: dict[str, Value]
    outputs: dict[str, float]
    breaches: list[Finding]
    warnings: list[Finding]
    extrapolations: list[Finding]
    risk: Risk | None = None
    binding_limits: list[BindingLimit] = field(default_factory=list)
    windows: list[OperatingWindow] = field(default_factory=list)
    sensitivities: list[Sensitivity] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    drawings: list[Drawing] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    #: Whether the binding limits, windows and sensitivities were worked out.
    analysed: bool = False
    #: Its settings that change nothing, and whether in any other design.
    idle: dict[str, bool] = field(default_factory=dict)
    #: Whether it lacks an objective or a headline figure.
    void: bool = False
    #: For each operating case, its objectives, headline figures and limited figures.
    in_cases: dict[str, dict[str, float]] = field(default_factory=dict)
    #: Its outputs that are lists.
    lists: dict[str, tuple[float, ...]] = field(default_factory=dict)
    #: All that its models returned, profiles included, as a batch of one.
    returned: dict[str, Array] = field(default_factory=dict, repr=False, compare=False)

    @classmethod
    def of(cls, rated: Rated, settings: Mapping[str, Value]) -> Outcome:
        """The first row of what was rated."""
        study, outputs = rated.study, rated.row_outputs(0)
        leading = (*(goal.name for goal in study.goals), *study.plant.machine.model.headline)
        names = (*leading, *(limit.quantity.name for limit in study.limits))
        return cls(
            dict(settings),
            rated.row_inputs(0),
            outputs,
            rated.breaches(0),
            rated.warnings(0),
            rated.extrapolations(0),
            void=any(math.isnan(outputs.get(name, 0)) for name in leading),
            in_cases={
                name: {n: v for n in names if math.isfinite(v := case.shown(n)[0].item())}
                for name, case in rated.cases.items()
            },
            lists=rated.row_lists(0),
            returned=rated.evaluation.part(0, 1).outputs,
        )

    @property
    def untested(self) -> list[Finding]:
        """Those of its extrapolations that leave the range in which a material was measured."""
        return [each for each in self.extrapolations if each.code == "material.extrapolated"]

    def __contains__(self, name: str) -> bool:
        return self.get(name) is not None

    def __getitem__(self, name: str) -> Value:
        return self.outputs[name] if name in self.outputs else self.inputs[name]

    def get(self, name: str) -> Value | None:
        value = self.outputs.get(name, self.inputs.get(name))
        return None if isinstance(value, float) and math.isnan(value) else value

    def number(self, name: str) -> float:
        value = self[name]
        if not isinstance(value, int | float):
            raise TypeError(f"{name} is not a number")
        return value


@dataclass(frozen=True)
class Front:
    """The designs that meet every limit and that nothing beats, best score first."""

    settings: dict[str, list[Value]]
    places: Array
    costs: Array
    scale: Scale
    #: The rows of the recommended designs.
    top: list[int]

    def with_ranked(self, settings: Mapping[str, Value], places: Array, costs: Array) -> Front:
        """With one more design in `top`. It is added to the rows unless it is one of them."""
        if (same := np.flatnonzero((self.places == places).all(axis=1))).size:
            return replace(self, top=[*self.top, int(same[0])])
        row = int((self.scale.scores(self.costs) >= self.scale.scores(costs)).sum())
        top = [other + (other >= row) for other in self.top]
        return Front(
            {name: [*x[:row], settings[name], *x[row:]] for name, x in self.settings.items()},
            np.insert(self.places, row, places, axis=0),
            np.insert(self.costs, row, costs, axis=0),
            self.scale,
            [*top, row],
        )

    def scores(self, costs: Array | None = None) -> Array:
        """Those of its own rows, or of other designs. One beyond the front's ideal has 1 too."""
        return np.minimum(self.scale.scores(self.costs if costs is None else costs), 1)


@dataclass(frozen=True)
class Conflict:
    """Limits that no design meets together, and each set of new bounds that would work."""

    limits: list[str]
    relaxations: list[dict[str, float]]
    #: The limits that no design meets, even if all others are ignored.
    unreachable: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class WiderRanges:
    """Values beyond the ends of some ranges, and the design that has them."""

    moves: dict[str, Value]
    design: Outcome


@dataclass(frozen=True)
class Assessment:
    """A run's ranked designs, or the one design of an evaluation.

    Where nothing meets the limits there are no `designs`, but the `nearest` one.
    """

    study: Study
    designs: list[Outcome]
    warnings: list[Finding]
    baseline: Outcome | None = None
    front: Front | None = None
    search: SearchSummary | None = None
    nearest: Outcome | None = None
    conflict: Conflict | None = None
    #: The best design that extrapolates less than the first.
    within_tests: Outcome | None = None
    #: Under a required chance: the design that would rank first without it.
    best_on_paper: Outcome | None = None
    #: Whether no design reaches the required chance, so that the safest ones are shown.
    safest: bool = False
    #: Why the first design was preferred to one with a slightly higher score, where it was.
    preference: Preference | None = None
    #: The design that the search found, where the first design has rounder values.
    unrounded: Outcome | None = None
    #: Where the reserve costs much: the best design whose chance is halfway to the best on paper.
    compromise: Outcome | None = None
    #: Where the recommended design misses the limits or the probability, and wider ranges help.
    wider: WiderRanges | None = None

    def columns(self) -> dict[str, Outcome]:
        """Every design to show, by a key that programs may rely on. People see its `title`."""
        if self.search is None:
            return {"Design": self.designs[0]}
        shown = {f"Design {rank}": design for rank, design in enumerate(self.designs, 1)}
        paper = self.best_on_paper
        firsts = [each.settings for each in (*self.designs[:1], self.unrounded) if each]
        is_other = paper and self.designs and paper.settings not in firsts
        others = {
            "Tested": self.within_tests,
            "Nearest": self.nearest,
            "Compromise": self.compromise,
            "Best on paper": paper if is_other or self.nearest else None,
            "Baseline": self.baseline,
        }
        return shown | {label: design for label, design in others.items() if design}

    def score(self, design: Outcome) -> float | None:
        goals = self.study.goals
        if self.front is None or design.void or not all(goal.name in design for goal in goals):
            return None
        costs = self.front.scale.signs * [[design.number(goal.name) for goal in goals]]
        return float(self.front.scores(costs)[0])
