"""Predicting how a design fares on each of a search's samples, and checking that prediction.

All designs see the same samples. A sample therefore moves the limits of neighbouring designs by
nearly the same amounts, and a few designs that are evaluated on all samples tell those amounts.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ...rating.risk import (
    allowed_failures,
    at_required_chance,
    rate_at,
    search_normals,
    search_samples,
)
from ...sdk import Array
from ...study import Study
from ..points import Points
from ..space import Levels, Space

#: The most samples that are predicted. Of more, a selection stands for the rest.
_MOST_SAMPLES = 512
#: The fit keeps the latest anchors, since each one adds to the time of every prediction.
_MOST_ANCHORS = 100
#: The most designs that are screened together, which bounds the memory.
_AT_A_TIME = 512
#: Violations are cut off here, so that a sample with no result does not swamp the fit.
_CUT_OFF = 50.0
#: The spread of a nominal violation as a coordinate of the fit, beside settings that span 1.
_SPREAD = 0.2
#: The samples of a design that are evaluated at a time.
BLOCK = 16
#: Sampling goes on while a larger share of a design's evaluated samples was predicted wrongly.
_FEW_WRONG = 1 / 8
#: No prediction is trusted to less than this share of the samples' spread.
_LEAST_ERROR = 0.01


class ScenarioModel:
    """Kriging of what each sample adds to each nominal violation.

    It is fitted to anchors, which are designs that were evaluated on all samples, or on those
    that were in doubt.
    """

    def __init__(self, study: Study, anchors: Points, sampled: Array) -> None:
        """`anchors` hold the nominal violations, and `sampled` those of `sample_all`."""
        self._space = Space(study.variables)
        #: The samples that are predicted, and how many of all samples each stands for.
        self._samples, self.weight = _selection(sampled, allowed_failures(study))
        #: Whether every sample is predicted.
        self.complete = len(self._samples) == study.samples
        self._total = study.samples
        self.anchors, self._sampled = anchors[:0], _squashed(sampled[:0, self._samples])
        self.add(anchors, sampled)

    def add(self, anchors: Points, sampled: Array) -> None:
        """Fit anew. What is given for a design replaces what was known of it."""
        anchors = anchors[:_MOST_ANCHORS] + self.anchors
        keys = self._space.key_array(anchors.levels)
        latest = np.sort(np.unique(keys, return_index=True)[1])[:_MOST_ANCHORS]
        new = _squashed(sampled[:_MOST_ANCHORS, self._samples])
        self.anchors, self._sampled = anchors[latest], np.concatenate([new, self._sampled])[latest]
        nominal = _squashed(self.anchors.violations)
        shifts = self._sampled - nominal[:, None]
        # The last column, for having a result, is always among them.
        self._limits = np.union1d(
            np.flatnonzero(np.abs(shifts).max(axis=(0, 1)) > 1e-6), [nominal.shape[1] - 1]
        )
        self._shifts = shifts[:, :, self._limits].transpose(0, 2, 1).reshape(len(shifts), -1)
        self._scales = _SPREAD / (nominal[:, self._limits].std(axis=0) + 0.05)
        self._coordinates = self._coordinates_of(self.anchors)
        distances = _distances(self._coordinates, self._coordinates)
        self._length = 2 * float(np.median(distances)) or 1.0
        self._inverse = np.linalg.inv(self._kernel(distances) + 1e-5 * np.eye(len(distances)))

    def screen(self, nominal: Points, allowed: int) -> Points:
        """Designs as they are expected to fare, where `allowed` of all samples may fail."""
        if len(nominal) > _AT_A_TIME:
            half = len(nominal) // 2
            return self.screen(nominal[:half], allowed) + self.screen(nominal[half:], allowed)
        predicted, violations = self._predicted(nominal), nominal.violations.copy()
        rank = min(int(allowed / self.weight), len(self._samples) - 1)
        squashed, share = at_required_chance(predicted, rank)
        violations[:, self._limits] = np.sinh(squashed)
        chance = 1 - (1 - share) * len(self._samples) * self.weight / self._total
        return nominal.with_chance(violations, chance)

    def predict(self, nominal: Points) -> tuple[NDArray[np.float32], NDArray[np.intp]]:
        """The expected violations by design, sample and limit, and the samples in order of doubt.

        A sample is in doubt where it lies close to a limit, compared with how far the fit misses
        that sample at an anchor that is left out (Dubrule 1983).
        """
        squashed = self._predicted(nominal)
        every = np.repeat(
            nominal.violations[:, None].astype(np.float32), len(self._samples), axis=1
        )
        every[:, :, self._limits] = np.sinh(squashed)
        misses = self._inverse @ (self._shifts - self._shifts.mean(axis=0))
        misses /= self._inverse.diagonal()[:, None]
        errors = np.sqrt((misses**2).mean(axis=0)).reshape(len(self._limits), -1).T
        spread = squashed.std(axis=1, keepdims=True)
        # A limit that no sample moves says nothing about which samples are in doubt.
        scaled = np.where(
            spread > 1e-5, squashed / (errors + _LEAST_ERROR * spread + 1e-9), -np.inf
        )
        return every, np.argsort(np.abs(scaled.max(axis=2)), axis=1, kind="stable")

    def _predicted(self, nominal: Points) -> Array:
        """The squashed violations of the limits that samples move."""
        distances = _distances(self._coordinates_of(nominal), self._coordinates)
        weights = self._kernel(distances) @ self._inverse
        weights += (1 - weights.sum(axis=1, keepdims=True)) / len(self.anchors)
        shifts = weights.astype(np.float32) @ self._shifts
        squashed = shifts.reshape(len(nominal), len(self._limits), len(self._samples))
        squashed += _squashed(nominal.violations[:, self._limits, None])
        return np.asarray(squashed.transpose(0, 2, 1))

    def _coordinates_of(self, nominal: Points) -> Array:
        violations = _squashed(nominal.violations[:, self._limits]) * self._scales
        return np.hstack([self._space.points(nominal.levels), violations])

    def _kernel(self, distances: Array) -> Array:
        """Matérn's, with a smoothness of 3/2."""
        return np.asarray((1 + distances / self._length) * np.exp(-distances / self._length))


def _squashed(violations: Array) -> NDArray[np.float32]:
    return np.asarray(np.arcsinh(np.minimum(violations, _CUT_OFF)), dtype=np.float32)


def _distances(some: Array, others: Array) -> Array:
    from scipy.spatial.distance import cdist

    return np.asarray(cdist(some, others), dtype=float)


def _selection(sampled: Array, allowed: int) -> tuple[NDArray[np.intp], float]:
    """An even selection of the samples that are severe enough to matter, and the weight of each."""
    count = sampled.shape[1]
    if count <= _MOST_SAMPLES:
        return np.arange(count), 1.0
    shifts = _squashed(sampled) - _squashed(sampled).mean(axis=1, keepdims=True)
    severity = (shifts / (shifts.std(axis=1, keepdims=True) + 1e-4)).max(axis=(0, 2))
    severe = np.argsort(-severity, kind="stable")[: max(_MOST_SAMPLES, 8 * allowed)]
    picks = np.linspace(0, len(severe) - 1, _MOST_SAMPLES).astype(int)
    return severe[picks], len(severe) / _MOST_SAMPLES


def sample_all(study: Study, levels: Levels) -> Array:
    """The violations by design, sample and limit."""
    return search_samples(study, study.columns(levels), len(levels))


def sample_doubtful(
    study: Study, levels: Levels, predicted: NDArray[np.float32], order: NDArray[np.intp]
) -> Array:
    """Like `sample_all`, but with the `predicted` violations for the samples that are not in doubt.

    A design's samples are evaluated in blocks and in their `order`, until a whole block comes out
    as predicted and few have not.
    """
    sampled, normals = predicted.astype(float), search_normals(study)
    designs, wrong = np.arange(len(levels)), np.zeros(len(levels), dtype=np.intp)
    for start in range(0, study.samples, BLOCK):
        block = order[designs, start : start + BLOCK]
        rows, samples = np.repeat(designs, block.shape[1]), block.ravel()
        found = rate_at(study, study.columns(levels[rows]), normals[samples]).violations
        surprises = (found > 0).any(axis=1) != (sampled[rows, samples] > 0).any(axis=1)
        sampled[rows, samples] = found
        anew = np.bincount(rows[surprises], minlength=len(levels))
        wrong += anew
        designs = np.flatnonzero((anew > 0) | (wrong > _FEW_WRONG * (start + BLOCK)))
        if not designs.size:
            break
    return sampled
