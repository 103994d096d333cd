"""What a design's samples tell: which limits matter, why, and how far they would have to give."""

from __future__ import annotations

import math

import numpy as np

from ..rating.risk import Risk, uncertain
from ..sdk import Array
from ..study import Limit, Study
from ..units.conversion import tidy
from .assessment import Outcome

#: A limit that is broken less often than this is not called a risk.
_RARE = 0.02
#: A second limit is named if it is broken at least this share as often as the first.
_COMPARABLE = 0.4
#: An uncertain thing that explains less of a figure's variance is not called its main source.
_LEAST_SHARE = 0.1
#: A relaxation aims this much above the required probability, so that a new search confirms it.
_SPARE = 0.03
_MOST_RELAXED = 3
#: Two operating cases that differ by less of a limit's scale are the same to it.
_SAME = 1e-3


def failure_shares(study: Study, risk: Risk) -> dict[Limit, float]:
    """The probability that each limit is broken, the highest first."""
    has_result = risk.violations[:, -1:] <= 0
    shares = ((risk.violations[:, :-1] > 0) & has_result).mean(axis=0).tolist()
    return dict(sorted(zip(study.limits, shares, strict=True), key=lambda pair: -pair[1]))


def main_risks(study: Study, risk: Risk) -> dict[Limit, float]:
    """The one or two limits that matter, with the probability that each is broken.

    A limit that is broken only together with the first, as on new bags and on old, does not.
    """
    shares = failure_shares(study, risk)
    least = max(_RARE, _COMPARABLE * max(shares.values(), default=0))
    risks = [limit for limit, share in shares.items() if share >= least]
    fails = {limit: risk.violations[:, study.limits.index(limit)] > 0 for limit in risks}
    others = [limit for limit in risks[1:] if (fails[limit] & ~fails[risks[0]]).mean() >= _RARE]
    return {limit: shares[limit] for limit in (*risks[:1], *others[:1])}


def worst_case(design: Outcome, limit: Limit) -> str | None:
    """The operating case that comes nearest to a limit, if that is nearer than the normal one."""
    name, sign = limit.quantity.name, limit.sign
    cases = {case: sign * own[name] for case, own in design.in_cases.items() if name in own}
    case = max(cases, key=lambda case: cases[case], default=None)
    if case is None or name not in design:
        return None
    return case if cases[case] - sign * design.number(name) > _SAME * limit.scale else None


def main_source(study: Study, risk: Risk, values: Array) -> str | None:
    """The uncertain input or model error that explains most of the variance of some samples."""
    known = np.isfinite(values)
    if known.sum() < 10:
        return None
    values = np.clip(values[known], *np.quantile(values[known], [0.02, 0.98]))
    with np.errstate(all="ignore"):
        shares = np.nan_to_num(np.corrcoef(values, risk.normals[known].T)[0, 1:] ** 2)
    return uncertain(study)[int(shares.argmax())] if shares.max() >= _LEAST_SHARE else None


def source_of_risk(study: Study, risk: Risk, limit: Limit) -> str | None:
    violations = risk.violations[:, study.limits.index(limit)]
    return main_source(study, risk, np.where(risk.violations[:, -1] > 0, np.nan, violations))


def as_stated(study: Study, limit: Limit) -> Limit:
    """The limit that the user wrote, where this one only repeats it on another output."""
    pairs = study.plant.machine.model.also_limited if limit.implied else ()
    keys = [f"{first} {limit.side}" for first, second in pairs if second == limit.quantity.name]
    return next((other for other in study.limits if other.key in keys), limit)


def stated_limits(study: Study) -> dict[Limit, list[int]]:
    """Each limit that the user wrote, with its column of violations and those of its repeats."""
    columns: dict[Limit, list[int]] = {}
    for column, limit in enumerate(study.limits):
        if not limit.broken:
            columns.setdefault(as_stated(study, limit), []).append(column)
    return columns


def relaxation(study: Study, risk: Risk) -> dict[str, float]:
    """The fewest new bounds, by their keys, with which a design reaches the required probability.

    It is empty where three are not enough. A limit of the machine itself is never relaxed.
    """
    required = study.chance or 0
    needed = math.ceil(min(required + _SPARE, (1 + required) / 2) * risk.samples)
    columns, shares = stated_limits(study), failure_shares(study, risk)
    broken = (limit for limit, share in shares.items() if share and not limit.broken)
    own = list(dict.fromkeys(as_stated(study, limit) for limit in broken))
    for count in range(1, min(len(own), _MOST_RELAXED) + 1):
        groups = [columns[limit] for limit in own[:count]]
        others_met = (np.delete(risk.violations, np.concatenate(groups), axis=1) <= 0).all(axis=1)
        if others_met.sum() >= needed:
            met = risk.violations[others_met]
            violations = np.column_stack([met[:, group].max(axis=1) for group in groups])
            kept = violations[np.argsort(violations.max(axis=1))[:needed]]
            return {
                limit.key: relaxed_bound(study, limit, excess)
                for limit, excess in zip(own, kept.max(axis=0).tolist(), strict=False)
                if excess > 0
            }
    return {}


def relaxed_bound(study: Study, limit: Limit, violation: float) -> float:
    """The bound that a design with this violation meets, rounded outward to three digits."""
    needed = limit.bound + limit.sign * violation * limit.scale
    shown = study.display.number(limit.quantity, needed)
    digit = 10.0 ** (math.floor(math.log10(abs(shown) or 1)) - 2)
    rounded = limit.sign * math.ceil(limit.sign * shown / digit - 1e-6) * digit
    return tidy(needed + (rounded - shown) * study.display.scale(limit.quantity))
