"""A design's pictures over those of the baseline."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ..advice.analysis import outcome, pictures_of
from ..advice.assessment import Outcome
from ..output.report.charts import Chart, chart, for_picture
from ..sdk import Picture
from ..sdk.quantities import Value
from ..study import Study
from ..units.display import Display

_GREY: Chart = {
    "name": "baseline",
    "line": {"color": "#6b757f", "width": 1, "dash": "dot"},
    "marker": {"color": "#6b757f", "size": 3},
}
_MARGIN = {"l": 64, "r": 16, "t": 30, "b": 42}


def drawn(study: Study, settings: Mapping[str, Value]) -> Outcome:
    """A design's figures and pictures, without its advice."""
    design = outcome(study, settings)
    try:
        return replace(design, pictures=pictures_of(study, design))
    except Exception as error:
        said = f"A plugin could not draw it: {type(error).__name__}: {error}"
        return replace(design, warnings=[*design.warnings, said])


@dataclass(frozen=True)
class Backdrop:
    """The baseline's charts by their titles, each with its units, which a move then keeps."""

    display: Display
    charts: dict[str, tuple[Display, Chart]]

    @classmethod
    def of(cls, display: Display, baseline: Outcome | None) -> Backdrop:
        pictures = [(p, for_picture(p, display)) for p in (baseline.pictures if baseline else ())]
        return cls(display, {p.title: (own, chart(p, own)) for p, own in pictures})

    def behind(self, picture: Picture) -> Chart:
        """Its chart, with those of the baseline's curves that differ in grey behind its own.

        Each trace, and each margin that Plotly must measure, adds to the time that a move takes.
        """
        display, before = self.charts.get(picture.title, (self.display, {"data": []}))
        now = chart(picture, display)
        grey: dict[str, Chart] = {}
        for trace in (trace for trace in before["data"] if trace not in now["data"]):
            start = {"mode": trace["mode"], "x": [], "y": [], "showlegend": not grey}
            joined = grey.setdefault(trace["mode"], _GREY | start)
            joined["x"] += [*trace["x"], None]
            joined["y"] += [*trace["y"], None]
        data, layout = [*grey.values(), *now["data"]], now["layout"]
        fixed = {"automargin": False, "fixedrange": True}
        layout = layout | {axis: layout[axis] | fixed for axis in ("xaxis", "yaxis")}
        layout |= {"showlegend": len(data) > 1, "margin": _MARGIN}
        return now | {"data": data, "layout": layout}
