"""The cycle in which cleaning and pressure drop agree, or the finding that there is none.

A higher pressure drop leaves less of the pulse for cleaning, which raises the pressure drop. The
iteration climbs from the perfectly cleaned filter, as a real one does, to the first balance.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from filtration_advisor.sdk import Array

Rows = NDArray[np.intp]
#: From some designs' rows, their peak drag and their zones' cake drags, the shares left clean.
Cleaning = Callable[[Rows, Array, Array], Array]

#: Shares are kept above the first, so that a filter that never cleans has finite figures. One
#: that cleans less than the second on average counts as running away (assumed).
_LEAST_SHARE, _USEFUL_SHARE = 1e-3, 0.01
#: Assumed: a filter with no steady cycle is shown as cleaning this share times its shortfall.
_HOPELESS_SHARE = 0.15


class Cycle(NamedTuple):
    """A steady cycle, in the units of `cycle`, with one row per design."""

    shares: Array
    gain: Array
    growth: Array
    peak: Array
    cake_drags: Array
    #: 1 less the share of a disturbance that comes back; negative where there is no steady cycle.
    stability: Array


def timed(cleaning: Cleaning, ideal: Array, growth: Array, groups: Array, ceiling: Array) -> Cycle:
    """The cycle under a timer. `ideal` holds the shares that a perfect pulse would leave clean.

    At a peak drag of `ceiling` the pulse no longer reverses the flow anywhere. A filter that runs
    away gets the figures of the cycle in which it comes nearest to a balance.
    """
    from .balance import balance
    from .cycle import moment, settle

    everyone, before_pulse, nudge = np.arange(len(growth)), moment(groups, 1.0), 1.01

    def respond(rows: Rows, shares: Array) -> Array:
        found = settle(shares, growth[rows], before_pulse[rows])
        return np.column_stack([found.drag, found.cakes])

    clean = partial(_cleaned, cleaning)
    shares, shortfall = balance(clean, respond, np.maximum(ideal, _LEAST_SHARE), ceiling)
    # This keeps the figures of a hopeless filter to a size that can be read.
    shares = np.maximum(shares, _HOPELESS_SHARE * shortfall[:, None])
    gain, grown, peak, cakes = settle(shares, growth, before_pulse)
    nudged = respond(everyone, clean(everyone, np.column_stack([peak * nudge, cakes])))
    returned = np.log(nudged[:, 0] / peak) / np.log(nudge)
    stability = np.where(shortfall > 0, -shortfall, np.clip(1 - returned, 0, 1))
    return Cycle(shares, gain, grown, peak, cakes, _if_useful(stability, shares))


def triggered(cleaning: Cleaning, ideal: Array, peak: Array, groups: Array, least: Array) -> Cycle:
    """The cycle when a group is pulsed whenever the drag reaches `peak`.

    Pulses cannot come faster than at the `least` growth per interval. A filter that would need
    them faster runs away, and gets the figures of pulsing without a pause.
    """
    from .balance import balance
    from .cycle import LEAST_PEAK, moment, settle

    before_pulse, start = moment(groups, 1.0), np.maximum(ideal, _LEAST_SHARE)

    def respond(rows: Rows, shares: Array) -> Array:
        found = settle(shares, least[rows], before_pulse[rows], peak[rows])
        return np.column_stack([np.maximum(peak[rows], 1), found.cakes])

    shares, _ = balance(partial(_cleaned, cleaning), respond, start, np.full(len(peak), np.inf))
    gain, growth, _, cakes = settle(shares, least, before_pulse, peak)
    lowest = np.maximum(settle(shares, least, before_pulse).drag, LEAST_PEAK)
    stability = _if_useful(np.tanh(peak / lowest - 1), shares)
    return Cycle(shares, gain, growth, np.maximum(peak, lowest), cakes, stability)


def drag_at(shares: Array, growth: Array, groups: Array, phase: Array | float) -> Array:
    """The drag at a phase from 0, just after a pulse, to 1. One design may have many phases."""
    from .cycle import moment, settle

    moments = moment(groups, phase)
    rows = np.arange(len(moments)) % len(shares)
    return settle(shares[rows], growth[rows], moments).drag


def _cleaned(cleaning: Cleaning, rows: Rows, state: Array) -> Array:
    return np.maximum(cleaning(rows, state[:, 0], state[:, 1:]), _LEAST_SHARE)


def _if_useful(stability: Array, shares: Array) -> Array:
    return np.asarray(np.minimum(stability, shares.mean(axis=1) / _USEFUL_SHARE - 1))
