"""The compiled solver for the gas in a bag. Importing it loads numba.

With m the axial mass flux and P the pressure, both over the density at rest, and ρ = 1 + P/c²:

    P_t/c² + m_x = −ρ·P/D                    mass, with Darcy's leak: D = k·R/(2·density)
    m_t + (m²/ρ)_x + P_x = −F·m·|m|/ρ        momentum, with wall friction: F = f/(4·R)

P is given at the inlet, and m is zero at the closed end. With 1/c² = 0 this is Tsai's equation
(Steininger 2015, eq. 6-6, β = 1). P lies in cells and m on their faces. Each step is BDF2,
linearised about the extrapolated state, and so one tridiagonal solve. Several bags are marched side
by side, in the innermost loops, so that the compiler can use the processor's vector lanes.
"""

import numpy as np

from filtration_advisor.sdk import Array

from ..kit.compiled import compiled

_LANES = 16
# The working arrays are flat, with the lanes side by side, so that the compiler sees fixed strides.
# What is kept for each cell and its upper face. After the forward sweep, m = RIGHT − UPPER·m of
# the next face, and P = HELD + GAIN·(m − m of the next face).
_M, _M_OLD, _P, _P_OLD, _UPPER, _RIGHT, _GAIN, _HELD, _CELL = range(0, 9 * _LANES, _LANES)
# What is kept for each bag: its constants, the step's weights, and the cell before in the sweep.
_DX, _SOFT, _RIGID_GAIN, _FRICTION, _INLET, _DT, _RATIO, _NEW, _NOW = range(0, 9 * _LANES, _LANES)
_A, _B, _C, _THIN, _LAST_UPPER, _LAST_RIGHT, _BAG = range(9 * _LANES, 16 * _LANES, _LANES)
# What is kept for each station.
_SEEN, _SEEN_OLD, _PEAK, _RATE, _STATION = range(0, 5 * _LANES, _LANES)


@compiled
def march(
    bags: Array, softness: Array | None, times: Array, inlet: Array, cells: int, result: Array
) -> None:
    """Fill `result` (2 by bags by stations) with the highest P and the highest P_t.

    The rows of `bags` are length, D and F. `softness` is 1/c², and without it numba compiles a
    leaner march. `inlet` holds P at each of the rising `times`, which start at 0. The stations lie
    on faces, at even steps.
    """
    count, stations = result.shape[1], result.shape[2]
    for first in range(0, count, _LANES):
        lanes = min(_LANES, count - first)
        w, s, seen = np.zeros((cells + 1) * _CELL), np.zeros(_BAG), np.zeros(stations * _STATION)
        for k in range(lanes):
            s[_DX + k] = bags[0, first + k] / cells
            s[_RIGID_GAIN + k] = bags[1, first + k] / s[_DX + k]
            s[_FRICTION + k] = bags[2, first + k]
            if softness is not None:
                s[_SOFT + k] = softness[first + k]
        for step in range(1, times.shape[1]):
            for k in range(lanes):
                dt = times[first + k, step] - times[first + k, step - 1]
                ratio = dt / s[_DT + k] if dt < 3 * s[_DT + k] else 0.0  # 0 is Euler's step
                s[_DT + k], s[_RATIO + k], s[_INLET + k] = dt, ratio, inlet[first + k, step]
                s[_NEW + k], s[_NOW + k] = (1 + 2 * ratio) / ((1 + ratio) * dt), (1 + ratio) / dt
                guess = w[_M + k] + ratio * (w[_M + k] - w[_M_OLD + k])
                thin = 1 / (1 + s[_SOFT + k] * s[_INLET + k])
                s[_A + k], s[_B + k], s[_THIN + k] = 0.0, 2 * guess * thin, thin
                s[_C + k] = s[_INLET + k] - guess * guess * thin

            for i in range(cells):
                share, here = 1.0 if i else 0.5, i * _CELL
                for k in range(lanes):
                    at, dx = here + k, s[_DX + k]
                    ratio, new, now = s[_RATIO + k], s[_NEW + k], s[_NOW + k]
                    m, m_old, m_next = w[at + _M], w[at + _M_OLD], w[at + _CELL + _M]
                    guess = m + ratio * (m - m_old)
                    ahead = m_next + ratio * (m_next - w[at + _CELL + _M_OLD])
                    thin, thin_before, gain, held = 1.0, 1.0, s[_RIGID_GAIN + k], 0.0
                    if softness is not None:
                        p, p_old, soft = w[at + _P], w[at + _P_OLD], s[_SOFT + k]
                        dense = 1 + soft * (p + ratio * (p - p_old))
                        thin, gain = 1 / dense, 1 / (dx * soft * new + dense / gain)
                        held = gain * dx * soft * (now * p - (now - new) * p_old)
                        w[at + _GAIN], w[at + _HELD] = gain, held
                        thin_before, s[_THIN + k] = s[_THIN + k], thin
                    # The flux P + m²/ρ through this cell is a·m + b·m of the next face + c.
                    a, b, c = gain + ahead * thin, guess * thin - gain, held - guess * ahead * thin
                    drag = s[_FRICTION + k] * abs(guess) * ((thin + thin_before) * 0.5)
                    source = share * dx * (now * m - (now - new) * m_old + drag * guess)
                    centre = share * dx * (new + 2 * drag) + a - s[_B + k]
                    pivot = 1 / (centre + s[_A + k] * s[_LAST_UPPER + k])
                    right = (source + s[_C + k] - c + s[_A + k] * s[_LAST_RIGHT + k]) * pivot
                    w[at + _UPPER] = s[_LAST_UPPER + k] = b * pivot
                    w[at + _RIGHT] = s[_LAST_RIGHT + k] = right
                    s[_A + k], s[_B + k], s[_C + k] = a, b, c
            for i in range(cells):
                here = max(cells - 1 - i, 0) * _CELL
                for k in range(lanes):
                    at = here + k
                    ahead = w[at + _CELL + _M]
                    m = w[at + _RIGHT] - w[at + _UPPER] * ahead
                    w[at + _M_OLD], w[at + _M] = w[at + _M], m
                    if softness is not None:
                        w[at + _P_OLD] = w[at + _P]
                        w[at + _P] = w[at + _HELD] + w[at + _GAIN] * (m - ahead)
                    else:
                        w[at + _P] = s[_RIGID_GAIN + k] * (m - ahead)

            for j in range(stations):
                # P on a face is the mean of its cells. At the closed end it has no slope.
                face = j * cells // (stations - 1)
                above, weight = (cells - 2, 1.125) if face == cells else (face - 1, 0.5)
                here = max(above, 0) * _CELL
                for k in range(lanes):
                    between = (1 - weight) * w[here + k + _P] + weight * w[here + k + _CELL + _P]
                    at, at_inlet = j * _STATION + k, s[_INLET + k]
                    value, last, older = (
                        between if j else at_inlet,
                        seen[at + _SEEN],
                        seen[at + _SEEN_OLD],
                    )
                    rate = s[_NEW + k] * (value - older) - s[_NOW + k] * (last - older)
                    peak, fastest = seen[at + _PEAK], seen[at + _RATE]
                    seen[at + _SEEN], seen[at + _SEEN_OLD] = value, last
                    # Written so that NaN passes on.
                    seen[at + _PEAK] = peak if value < peak else value
                    seen[at + _RATE] = fastest if rate < fastest else rate
        for k in range(lanes):
            for j in range(stations):
                result[0, first + k, j] = seen[j * _STATION + _PEAK + k]
                result[1, first + k, j] = seen[j * _STATION + _RATE + k]
