"""How far each setting can drift before a limit breaks."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..rating.designs import rate
from ..rating.risk import as_written, inside, rate_at, search_samples
from ..sdk import Array
from ..study import Study
from .assessment import OperatingWindow, Outcome

#: Each setting is followed this share of its value each way.
_REACH = 0.5
#: The points of each pass. The first moves by 1 % a step, since a limit may break in a narrow band.
_PASSES = (50, 8, 8)
#: How often the way to the end of a window is halved, to keep a required probability.
_HALVINGS = 5
#: The samples for the probability at an end, which is then good to about 5 points.
_SAMPLES = 128


def one_at_a_time(design: Outcome, values: list[tuple[str, float]]) -> Mapping[str, Array]:
    """Columns in which each row changes one input of a design."""
    columns = {name: np.full(len(values), design.inputs[name], dtype=float) for name, _ in values}
    for row, (name, value) in enumerate(values):
        columns[name][row] = value
    return columns


def magnitude(study: Study, name: str, value: float) -> float:
    """The size of a value as the user sees it, so that 20 °C counts as 20 K and not as 293 K."""
    quantity, display = study.quantity(name), study.display
    return abs(display.number(quantity, value)) * display.scale(quantity)


def windows(study: Study, design: Outcome) -> list[OperatingWindow]:
    """Each real setting alone, scanned outward and then closed in on."""
    names = [
        name
        for name, value in design.settings.items()
        if study.quantity(name).kind == "real" and value
    ]
    if not names or not study.limits:
        return []
    lanes = [name for name in names for _ in "-+"]
    safe = np.array([design.inputs[name] for name in lanes], dtype=float)
    far = np.concatenate(
        [_ends(study, name, float(value)) for name, value in zip(names, safe[::2], strict=True)]
    )
    keys = [limit.key for limit in study.limits] + ["no result"]
    broken: list[str | None] = [None] * len(lanes)
    active = np.arange(len(lanes))
    for points in _PASSES:
        scan = np.linspace(safe[active], far[active], points + 1).T
        changes = [
            (lanes[lane], value)
            for lane, row in zip(active, scan, strict=True)
            for value in row[1:]
        ]
        rated = rate(study, {**design.settings, **one_at_a_time(design, changes)})
        violations = rated.violations.reshape(len(active), points, -1)
        worst = np.where(rated.ok, rated.violations.argmax(axis=1), -1).reshape(len(active), -1)
        for row, lane in enumerate(active):
            breaks = np.flatnonzero(violations[row].max(axis=1) > 0)
            if breaks.size:
                safe[lane], far[lane] = scan[row, breaks[0] : breaks[0] + 2]
                broken[lane] = keys[worst[row, breaks[0]]]
            else:
                safe[lane] = far[lane]
        if not (active := np.flatnonzero(safe != far)).size:
            break
    if as_written(study).chance:
        _keep_probability(study, design, lanes, safe, broken)
    ends, chances = safe.tolist(), _chances(study, design, lanes, safe)
    return [
        OperatingWindow(name, ends[k], ends[k + 1], broken[k], broken[k + 1], *chances[k : k + 2])
        for k, name in enumerate(lanes)
        if k % 2 == 0
    ]


def _chances(study: Study, design: Outcome, lanes: list[str], ends: Array) -> list[float | None]:
    """The probability at each end. The design's own share on the same samples sets their scale."""
    found: list[float | None] = [None] * len(lanes)
    drifting = [k for k, name in enumerate(lanes) if study.quantity(name).topic != "hardware"]
    if design.risk is None or not drifting:
        return found
    normals = design.risk.normals[:_SAMPLES]
    moved = one_at_a_time(design, [(lanes[k], ends[k]) for k in drifting])
    columns = {name: np.repeat(values, _SAMPLES) for name, values in moved.items()}
    rated = rate_at(study, {**design.settings, **columns}, np.tile(normals, (len(drifting), 1)))
    own = (design.risk.violations[:_SAMPLES] <= 0).all(axis=1).mean()
    shares = rated.feasible.reshape(-1, _SAMPLES).mean(axis=1)
    for k, share in zip(drifting, shares, strict=True):
        found[k] = float(np.interp(share, [0, own, 1], [0, design.risk.chance, 1]))
    return found


def _keep_probability(
    study: Study, design: Outcome, lanes: list[str], ends: Array, broken: list[str | None]
) -> None:
    """Move the ends inward until they meet the limits with the probability that the user needs."""
    if design.risk is None:
        return
    keys = [limit.key for limit in study.limits]
    before = search_samples(study, design.settings, 1)[0] > 0
    needed = 1 - before.any(axis=1).mean() - max(design.risk.chance - (study.chance or 0), 0)
    safe, far = np.array([design.number(name) for name in lanes]), ends.copy()
    active = np.arange(len(lanes))
    for _ in range(_HALVINGS + 1):
        changes = one_at_a_time(design, [(lanes[lane], ends[lane]) for lane in active])
        fails = search_samples(study, {**design.settings, **changes}, len(active)) > 0
        for lane, own_fails in zip(active, fails, strict=True):
            if 1 - own_fails.any(axis=1).mean() >= needed:
                safe[lane] = ends[lane]
            else:
                far[lane] = ends[lane]
                growth = own_fails.sum(axis=0) - before.sum(axis=0)
                broken[lane] = keys[int(growth[:-1].argmax())]
        ends[:] = (safe + far) / 2
        if not (active := np.flatnonzero(safe != far)).size:
            break
    ends[:] = safe


def _ends(study: Study, name: str, value: float) -> Array:
    reach = _REACH * magnitude(study, name, value)
    return inside(value + np.array([-reach, reach]), study.quantity(name).possible)
