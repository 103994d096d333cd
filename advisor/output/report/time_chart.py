"""A log's timeline as one chart, with a panel for each signal."""

from __future__ import annotations

import textwrap
from datetime import datetime
from typing import TYPE_CHECKING

from ...advice.wording import capital
from ...units.display import Display
from .charts import COLOURS, Chart, label, numbers

if TYPE_CHECKING:
    from ...calibration.logs.timeline import Panel, Timeline

_PANEL_PIXELS, _GAP = 135, 0.045
_EVENT, _STOP, _EXPECTED = COLOURS[1], "#8a939c", "#1d252c"


def time_chart(timeline: Timeline, display: Display) -> Chart:
    count, times = len(timeline.panels), [time and time.isoformat() for time in timeline.times]
    layout: Chart = {
        "xaxis": {"type": "date", "anchor": f"y{count}" if count > 1 else "y"},
        "margin": {"l": 60, "r": 16, "t": 34, "b": 40},
        "showlegend": True,
        "hovermode": "x",
        "shapes": _shapes(timeline),
        "annotations": [
            _name(timeline, start, words, index)
            for index, (start, _, words) in enumerate(timeline.events)
        ],
    }
    traces = []
    for index, panel in enumerate(timeline.panels):
        axis, top = str(index + 1) if index else "", 1 - index / count
        title = "<br>".join(map(label, textwrap.wrap(capital(display.label(panel.quantity)), 18)))
        layout[f"yaxis{axis}"] = {
            "title": {"text": title, "font": {"size": 12}},
            "domain": [max(top - 1 / count + _GAP * (index < count - 1), 0), top],
            "gridcolor": "#e8ecef",
            "automargin": True,
        }
        shared = {"x": times, "yaxis": f"y{axis}", "showlegend": not index}
        traces += [own | shared for own in _traces(panel, display, timeline.is_averaged)]
    caption = "The dotted line is the value expected at that load and those settings."
    if timeline.events:
        caption = "The dotted line shows how the plant ran at that load before the first event."
    if timeline.renewals:
        caption += (
            " It includes any decline since the last wash or replacement, so it does not show the"
            " plant in its clean state."
        )
    else:
        caption += " Where both lines jump together, the load or a setting has changed."
    return {
        "title": "The log, measured and expected",
        "caption": caption
        + (" Each point is a mean of several rows." if timeline.is_averaged else ""),
        "data": traces,
        "layout": layout,
        "height": 90 + _PANEL_PIXELS * max(count, 2),
    }


def _traces(panel: Panel, display: Display, joined: bool) -> list[Chart]:
    styles: dict[str, Chart] = {
        "Measured": {"mode": "lines" if joined else "markers", "marker": {"color": COLOURS[0]}},
        "Expected": {"mode": "lines", "line": {"color": _EXPECTED, "width": 1, "dash": "dot"}},
    }
    return [
        {"name": name, "legendgroup": name, "y": numbers(display, panel.quantity, values)}
        | {"yhoverformat": ".4~g", **style}
        for (name, style), values in zip(
            styles.items(), (panel.measured, panel.expected), strict=True
        )
        if values is not None
    ]


def _shapes(timeline: Timeline) -> list[Chart]:
    def spans(name: str, ends: list[tuple[datetime, datetime]], style: Chart) -> list[Chart]:
        whole = {"yref": "paper", "y0": 0, "y1": 1, "layer": "below", "name": name, **style}
        return [
            {"x0": start.isoformat(), "x1": end.isoformat(), "showlegend": not index, **whole}
            for index, (start, end) in enumerate(ends)
        ]

    def shaded(colour: str, opacity: float) -> Chart:
        return {"type": "rect", "fillcolor": colour, "opacity": opacity, "line": {"width": 0}}

    def line(colour: str, width: int) -> Chart:
        return {"type": "line", "line": {"color": colour, "width": width}}

    events = [(start, end) for start, end, _ in timeline.events]
    return [
        *spans("Stop or gap", timeline.stops, shaded(_STOP, 0.3)),
        *spans("Event", events, shaded(_EVENT, 0.1)),
        *(
            s | {"showlegend": False}
            for s in spans("", [(t, t) for t, _ in events], line(_EVENT, 2))
        ),
        *spans("Wash or replacement", [(t, t) for t in timeline.renewals], line(COLOURS[2], 1)),
    ]


def _name(timeline: Timeline, start: datetime, words: str, index: int) -> Chart:
    """It stands over the time of the event, unless that leaves too little room."""
    first, *_, last = filter(None, timeline.times)
    side = "left" if last - start > (last - first) / 4 else "right"
    return {
        "x": start.isoformat(),
        "y": 1,
        "yref": "paper",
        "xanchor": side,
        "yanchor": "top",
        "yshift": -34 * (index % 3),
        "showarrow": False,
        "align": side,
        "text": "<br>".join(map(label, textwrap.wrap(capital(words), 32))),
        "font": {"size": 12, "color": _EVENT},
        "bgcolor": "#ffffffdd",
    }
