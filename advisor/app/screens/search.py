"""The search as it runs, and then its front, its ranking and the advice on any design."""

from __future__ import annotations

import math
from typing import Any

from ...advice.assessment import Assessment
from ...advice.basis import basis
from ...advice.comparison import Entry
from ...advice.verdict import search_note, verdict
from ...errors import Fault, InputError
from ...output.report.view import design_view, settings_table, tiles_of, tone_of
from ...units.conversion import tidy
from .. import designs, front
from ..desk import Desk, Go, Sent, View, address
from ..entries import entry_of
from ..study_file import StudyFile
from ..wording import messages


def _axes(file: StudyFile) -> tuple[str, str]:
    names = [goal.name for goal in file.study.goals]
    across, up = (file.notes.get(axis) for axis in ("across", "up"))
    return across if across in names else names[0], up if up in names else names[:2][-1]


def _dragged(file: StudyFile) -> dict[str, Any]:
    """The weights and bounds that were dragged since the study last changed."""
    kept = file.notes.get("dragged", {})
    fresh = {"in": file.revision, "weights": {}, "bounds": {}}
    return dict(kept if kept.get("in") == file.revision else fresh)


def show(desk: Desk, file: StudyFile) -> View:
    study, search, latest = file.study, desk.searches.current(file), desk.searches.latest(file)
    view: View = {"study": study, "trials": file.notes.get("trials") or ""}
    if latest and latest.running:
        view |= {"running": latest, "outdated": latest is not search}
        if search and any(map(len, search.front.values())):
            axes = _axes(file)
            live = front.dots(study, search.front, axes)
            view["chart"] = {"data": [live], "layout": front.layout(study, axes)}
        return view
    if not (search and search.result):
        return view | {
            "reasons": messages(search.error) if search and search.error else [],
            "outdated": bool(latest and not search),
            "saved": desk.searches.saved(file),
        }
    found = search.result
    label, design = designs.selected(desk, file, found)
    return view | {
        "found": found,
        "verdict": verdict(found),
        "tone": tone_of(found, Entry.of("", found).design),
        "search_note": search_note(found),
        "label": label,
        "tiles": tiles_of(found, design),
        "settings": settings_table(found, design, label),
        "design": design_view(found, label, design),
        "basis": basis(study, design.settings),
        "pins": designs.pinned(desk, file, found),
        **(_front(desk, file, found, design.settings) if found.front else {}),
    }


def _preview(desk: Desk, file: StudyFile, found: Assessment) -> front.Preview:
    assert found.front
    dragged, values = _dragged(file), {}
    if not (found.search and found.search.slow):
        which = found.front.costs.tobytes()
        values = desk.calculated(file, which, front.limited_values, found.front.settings)
    return front.Preview(found, found.front, values, dragged["weights"], dragged["bounds"])


def _front(desk: Desk, file: StudyFile, found: Assessment, settings: designs.Settings) -> View:
    preview, axes = _preview(desk, file, found), _axes(file)
    rows = range(len(preview.front.costs))
    row = next((row for row in rows if designs.front_row(found, row) == settings), None)
    return {
        "preview": preview,
        "axes": axes,
        "row": row,
        "along": preview.along(axes[0]),
        "chart": preview.chart(axes, row),
    }


def start(desk: Desk, file: StudyFile, sent: Sent) -> None:
    if "trials" in sent:
        if (text := sent["trials"].strip()) and not (text.isdecimal() and int(text[:9])):
            cure = "Give a whole number, or none for the usual."
            raise InputError(Fault("", "Trials", f"{text!r} is not possible.", cure))
        with file.noting() as notes:
            notes["trials"] = int(text[:9]) if text else None
    desk.searches.start(file, file.notes.get("trials"))


def _stop(desk: Desk, file: StudyFile, sent: Sent) -> None:
    if search := desk.searches.latest(file):
        search.stop()


def _found(desk: Desk, file: StudyFile) -> Assessment:
    if found := desk.searches.result(file):
        return found
    raise InputError(Fault("", "", "The study has changed since this search.", "Search again."))


def _select(desk: Desk, file: StudyFile, sent: Sent) -> None:
    """By a label, by a row of the front, or by a place along its chart."""
    found, which = _found(desk, file), sent["value"]
    if sent["do"] == "along" and (along := _preview(desk, file, found).along(_axes(file)[0])):
        which = str(along[min(max(int(which), 0), len(along) - 1)])
    size = len(found.front.costs) if found.front else 0
    if which in found.columns():
        settings = found.columns()[which].settings
    elif which.isdecimal() and (row := int(which)) < size:
        settings = designs.front_row(found, row)
    else:
        raise InputError(Fault("", "", f"There is no design {which!r}.", "Choose another."))
    with file.noting() as notes:
        notes |= {"selected": settings, "selected_in": file.revision}


def _axis(desk: Desk, file: StudyFile, sent: Sent) -> None:
    with file.noting() as notes:
        notes["across" if sent["name"] == "across" else "up"] = sent["value"]


def _drag(desk: Desk, file: StudyFile, sent: Sent) -> None:
    study, name, value = file.study, sent["name"], float(sent["value"])
    if not math.isfinite(value):
        return
    with file.noting() as notes:
        notes["dragged"] = dragged = _dragged(file)
        for goal in (goal for goal in study.goals if goal.name == name):
            dragged["weights"][goal.name] = max(value, 0)
        for limit in (limit for limit in study.limits if limit.key == name):
            moved = value - study.display.number(limit.quantity, limit.bound)
            dragged["bounds"][name] = tidy(
                limit.bound + moved * study.display.scale(limit.quantity)
            )


def _undo(desk: Desk, file: StudyFile, sent: Sent) -> None:
    with file.noting() as notes:
        notes["dragged"] = {}


def _keep(desk: Desk, file: StudyFile, sent: Sent) -> None:
    """Write the dragged weights and limits into the study, and search that."""
    study, dragged = file.study, _dragged(file)
    with file.editing() as editor:
        for name, weight in dragged["weights"].items():
            editor.set("objectives", name, editor.get("objectives", name) | {"weight": weight})
        for limit in (limit for limit in study.limits if limit.key in dragged["bounds"]):
            name = limit.quantity.name
            bound = entry_of(study.display, limit.quantity, dragged["bounds"][limit.key])
            editor.set("limits", name, editor.get("limits", name) | {limit.side: bound})
    start(desk, file, {})


def _pin(desk: Desk, file: StudyFile, sent: Sent) -> None:
    designs.pin(file, designs.selected(desk, file, _found(desk, file))[1].settings)


def _try(desk: Desk, file: StudyFile, sent: Sent) -> Go:
    settings = designs.selected(desk, file, _found(desk, file))[1].settings
    with file.noting() as notes:
        notes["moved"] = settings
    return Go(address(file.path.name, "what-if"))


ACTIONS = {
    "start": start,
    "stop": _stop,
    "select": _select,
    "along": _select,
    "axis": _axis,
    "drag": _drag,
    "undo": _undo,
    "keep": _keep,
    "pin": _pin,
    "unpin": designs.unpin,
    "try": _try,
}
