"""Pictures as the plain data that Plotly's script draws. Importing Plotly itself is too slow."""

from __future__ import annotations

import html
import math
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from ...sdk import Array, Picture, Quantity, Series
from ...units.display import Display

Chart: TypeAlias = dict[str, Any]

#: Okabe and Ito's palette, which readers with any kind of colour vision tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333")
#: So many are drawn smaller.
MANY_DOTS = 300
_MOST_POINTS = 6000
_TIMES, _FEW = {"h": 3600, "min": 60, "s": 1}, 3


def label(text: str) -> str:
    """Text for Plotly, which reads some HTML tags."""
    return html.escape(text, quote=False)


def axis_title(display: Display, quantity: Quantity) -> str:
    return label(display.label(quantity))


def numbers(display: Display, quantity: Quantity, values: Array) -> list[float | None]:
    """Values in their displayed unit, with gaps where they are not finite."""
    shown = display.number(quantity, np.asarray(values, dtype=float).ravel())
    return [float(f"{v:.6g}") if math.isfinite(v) else None for v in shown.tolist()]


def colour_of(index: int, series: Series) -> str:
    return "#b5bcc4" if series.style == "faint" else COLOURS[index % len(COLOURS)]


def for_picture(picture: Picture, display: Display) -> Display:
    """With a unit for a time axis that has none yet: the largest that its span fills a few times.

    Where the user has written times, it is one of their units, or the quantity's usual one.
    """
    if picture.x.unit != "s" or picture.x.name in display.units:
        return display
    times = np.concatenate([[0.0], *(np.ravel(series.x) for series in picture.series)])
    longest = times[np.isfinite(times)].max()
    written = [unit for unit in _TIMES if unit in display.units.values()] or list(_TIMES)
    offered = [unit for unit in _TIMES if unit in (*written, picture.x.display)]
    filled = [unit for unit in offered if longest >= _FEW * _TIMES[unit]]
    return (
        replace(display, units={**display.units, picture.x.name: filled[0]}) if filled else display
    )


def chart(picture: Picture, display: Display) -> Chart:
    display, traces = for_picture(picture, display), []
    for index, series in enumerate(picture.series):
        colour = colour_of(index, series)
        dots = series.style in ("points", "faint")
        every = 1 + np.size(series.x) // _MOST_POINTS if dots else 1
        trace: Chart = {
            "name": label(series.name),
            "x": numbers(display, picture.x, np.ravel(series.x)[::every]),
            "y": numbers(display, picture.y, np.ravel(series.y)[::every]),
            "mode": "markers" if dots else "lines",
            "marker": {"color": colour, "size": 6 if np.size(series.x) < MANY_DOTS else 3},
            "line": {
                "color": colour,
                "width": 2,
                "dash": "dash" if series.style == "dashed" else "solid",
            },
        }
        if series.style == "filled":
            trace |= {
                "fill": "toself",
                "fillcolor": f"{colour}33",
                "line": {"color": colour, "width": 1},
            }
        traces.append(trace)
    layout: Chart = {
        "xaxis": _axis(display, picture.x, picture.log_x),
        "yaxis": _axis(display, picture.y, picture.log_y),
        "showlegend": len(traces) > 1,
    }
    if picture.to_scale:
        ratio = display.scale(picture.y) / display.scale(picture.x)
        layout["yaxis"] |= {"scaleanchor": "x", "scaleratio": ratio}
    return {
        "title": picture.title,
        "caption": display.sentence(picture.caption),
        "data": traces,
        "layout": layout | _marks(picture, display),
    }


def _axis(display: Display, quantity: Quantity, logarithmic: bool) -> Chart:
    return {
        "title": {"text": axis_title(display, quantity)},
        "type": "log" if logarithmic else "linear",
    }


def _marks(picture: Picture, display: Display) -> Chart:
    """Vertical lines. Their labels are staggered, since steps can follow each other closely."""
    line = {"color": "#8a939c", "width": 1, "dash": "dot"}
    places = [(display.number(picture.x, float(x)), text) for x, text in picture.marks]
    return {
        "shapes": [
            {"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": line}
            for x, _ in places
        ],
        "annotations": [
            {
                "x": float(np.log10(x)) if picture.log_x else x,
                "y": 1 - 0.075 * (index % 5),
                "yref": "paper",
                "xanchor": "left",
                "yanchor": "top",
                "showarrow": False,
                "text": label(text),
                "font": {"size": 11, "color": "#4d5761"},
                "bgcolor": "#ffffffcc",
            }
            for index, (x, text) in enumerate(places)
        ],
    }
