"""Varied inputs that change nothing."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import compress

import numpy as np

from ..rating.designs import rate
from ..sdk.quantities import Value
from ..search.space import Levels, Space
from ..study import Study

#: Each input is tried at so many values, in the design itself and in so many others.
_VALUES, _OTHERS = 5, 7


def idle_settings(study: Study, settings: Mapping[str, Value]) -> dict[str, bool]:
    """The inputs that move no objective and no limit of a design, and whether of any other."""
    space = Space(study.variables)

    def idle(bases: Levels, columns: list[int]) -> list[int]:
        if not columns:
            return []
        levels = np.tile(bases[None, :, None], (len(columns), 1, _VALUES, 1))
        for block, column in zip(levels, columns, strict=True):
            block[:, :, column] = np.linspace(0, space.counts[column] - 1, _VALUES).round()
        rated = rate(study, study.columns(levels.reshape(-1, len(space))))
        figures = np.column_stack([rated.costs, rated.violations]).reshape(*levels.shape[:3], -1)
        same = np.isclose(figures, figures[:, :, :1], rtol=1e-9, atol=1e-12, equal_nan=True)
        return list(compress(columns, np.asarray(same.all(axis=(1, 2, 3)))))

    here = idle(space.locate([dict(settings)]), np.flatnonzero(space.counts > 1).tolist())
    anywhere = idle(space.snap(np.random.default_rng(0).random((_OTHERS, len(space)))), here)
    return {study.variables[column].name: column in anywhere for column in here}
