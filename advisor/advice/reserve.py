"""How far inside its limits a design must stay to meet them with the required probability."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..rating.designs import rate
from ..rating.risk import at_required_chance, confirming_samples
from ..sdk import Array
from ..sdk.quantities import Value
from ..study import Study
from .assessment import Outcome

#: A reserve leaves this share of the allowed failures unused, so that it serves similar designs.
_SPARE = 0.05


@dataclass(frozen=True)
class Reserve:
    """Similar designs need a similar reserve, so a search near one need not sample every design."""

    #: What to add to a design's nominal violations.
    offsets: Array
    #: Whether the design itself meets its limits with the required probability.
    is_kept: bool = True

    @classmethod
    def of(cls, study: Study, design: Outcome) -> Reserve:
        if not (study.chance and design.risk):
            return cls(np.zeros(len(study.limits) + 1))
        return cls._from(study, design.settings, design.risk.violations)

    @classmethod
    def sampled(cls, study: Study, settings: Mapping[str, Value]) -> Reserve:
        """On the same samples as the probability that a result shows."""
        if not study.chance:
            return cls(np.zeros(len(study.limits) + 1))
        return cls._from(study, settings, confirming_samples(study, settings, 1)[0])

    @classmethod
    def _from(cls, study: Study, settings: Mapping[str, Value], samples: Array) -> Reserve:
        required, needed = study.chance or 0, samples[0].copy()
        failures = int((samples > 0).any(axis=1).sum())
        is_kept = (len(samples) - failures) / len(samples) >= required
        if (uncertain := np.ptp(samples, axis=0) > 0).any():
            allowed = math.floor((1 - _SPARE) * (1 - required) * len(samples))
            allowed = max(allowed, failures * is_kept)  # a design has the reserve that it needs
            needed[uncertain] = at_required_chance(samples[None, :, uncertain], allowed)[0][0]
        offsets = np.maximum(needed - rate(study, settings).violations[0], 0)
        return cls(offsets, is_kept)
