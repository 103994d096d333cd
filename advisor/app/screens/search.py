"""The search as it runs, and then its front, its ranking and the advice on any design."""

from __future__ import annotations

import math
from typing import Any

from ...advice.assessment import Assessment
from ...advice.explanation.alternatives import alternatives, search_note
from ...advice.explanation.first_screen import first_screen
from ...advice.explanation.sections import title
from ...advice.gains import recommended
from ...errors import refusal
from ...findings import Argument
from ...output.report.view import design_view
from ...units.conversion import tidy
from .. import earlier
from ..editing.entries import entry_of
from ..editing.study_file import StudyFile
from ..errors import messages
from ..workspace import Posted, Redirect, View, Workspace
from . import designs, front


def _axes(file: StudyFile) -> tuple[str, str]:
    names = [goal.name for goal in file.study.goals]
    across, up = (file.notes.get(axis) for axis in ("across", "up"))
    return across if across in names else names[0], up if up in names else names[:2][-1]


def _dragged(file: StudyFile) -> dict[str, Any]:
    """The weights and bounds that were dragged since the study last changed."""
    kept = file.notes.get("dragged", {})
    fresh = {"in": file.substance, "weights": {}, "bounds": {}}
    return dict(kept if file.is_unchanged_since(kept.get("in")) else fresh)


def show(workspace: Workspace, file: StudyFile) -> View:
    view: View = {"trials": file.notes.get("trials") or "", "earlier": earlier.outdated(file)}
    if file.faults:
        return view | {"faults": file.faults}
    study = view["study"] = file.study
    search, latest = workspace.searches.current(file), workspace.searches.latest(file)
    if latest and latest.running:
        view |= {"running": latest, "outdated": latest.substance != file.substance}
        if search and any(map(len, search.front.values())):
            axes = _axes(file)
            live = front.dots(study, search.front, axes)
            view["chart"] = {"data": [live], "layout": front.layout(study, axes)}
        return view
    if not (search and search.result):
        return view | {
            "reasons": messages(search.error) if search and search.error else [],
            "pins": designs.pinned(workspace, file),
            "saved": workspace.searches.saved(file),
        }
    found = search.result
    label, design = designs.selected(workspace, file, found)
    return view | {
        "found": found,
        "screen": first_screen(found),
        "alternatives": alternatives(found, everything=False),
        "search_note": search_note(found),
        "titles": {key: title(found, key) for key in found.columns()},
        "other": label != recommended(found)[0] and first_screen(found, (label, design)),
        "design": design_view(found, label, design),
        "pins": designs.pinned(workspace, file, found),
        **(_front(workspace, file, found, design.settings) if found.front else {}),
    }


def _preview(workspace: Workspace, file: StudyFile, found: Assessment) -> front.Preview:
    assert found.front
    dragged, values = _dragged(file), {}
    if not (found.search and found.search.slow):
        which = found.front.costs.tobytes()
        values = workspace.calculated(file, which, front.limited_values, found.front.settings)
    return front.Preview(found, found.front, values, dragged["weights"], dragged["bounds"])


def _front(
    workspace: Workspace, file: StudyFile, found: Assessment, settings: designs.Settings
) -> View:
    preview, axes = _preview(workspace, file, found), _axes(file)
    rows = range(len(preview.front.costs))
    row = next((row for row in rows if designs.front_row(found, row) == settings), None)
    return {
        "preview": preview,
        "axes": axes,
        "row": row,
        "along": preview.along(axes[0]),
        "chart": preview.chart(axes, row),
    }


def start(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    if "trials" in posted:
        if (text := posted["trials"].strip()) and not (text.isdecimal() and int(text[:9])):
            cause, cure = "{text!r} is not possible.", "Enter a whole number, or leave it empty."
            raise refusal("search.bad_trials", cause, cure, at=Argument("trials"), text=text)
        with file.noting() as notes:
            notes["trials"] = int(text[:9]) if text else None
    workspace.searches.start(file, file.notes.get("trials"))


def stop(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    if search := workspace.searches.latest(file):
        search.stop()


def _found(workspace: Workspace, file: StudyFile) -> Assessment:
    if found := workspace.searches.result(file):
        return found
    raise refusal("search.outdated", "The study has changed since this search.", "Search again.")


def _select(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    """By a label, by a row of the front, or by a place along its chart."""
    found, which = _found(workspace, file), posted["value"]
    if posted["do"] == "along" and (
        along := _preview(workspace, file, found).along(_axes(file)[0])
    ):
        which = str(along[min(max(int(which), 0), len(along) - 1)])
    size = len(found.front.costs) if found.front else 0
    if which in found.columns():
        settings = found.columns()[which].settings
    elif which.isdecimal() and (row := int(which)) < size:
        settings = designs.front_row(found, row)
    else:
        raise refusal(
            "design.unknown", "There is no design {name!r}.", "Choose another.", name=which
        )
    # The recommendation stays selected, even where a longer search finds another.
    is_own = settings != recommended(found)[1].settings
    with file.noting() as notes:
        notes |= {"selected": settings, "selected_in": file.substance if is_own else ""}


def _axis(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    with file.noting() as notes:
        notes["across" if posted["name"] == "across" else "up"] = posted["value"]


def _drag(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    study, name, value = file.study, posted["name"], float(posted["value"])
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


def _reset(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    with file.noting() as notes:
        notes["dragged"] = {}


def _keep(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    """Write the dragged weights and limits into the study, and search that."""
    study, dragged = file.study, _dragged(file)
    with file.editing() as editor:
        for name, weight in dragged["weights"].items():
            editor.set("objectives", name, editor.get("objectives", name) | {"weight": weight})
        for limit in (limit for limit in study.limits if limit.key in dragged["bounds"]):
            name = limit.quantity.name
            bound = entry_of(study.display, limit.quantity, dragged["bounds"][limit.key])
            editor.set("limits", name, editor.get("limits", name) | {limit.side: bound})
    start(workspace, file, {})


def _pin(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    designs.pin(file, designs.selected(workspace, file, _found(workspace, file))[1].settings)


def _try(workspace: Workspace, file: StudyFile, posted: Posted) -> Redirect:
    settings = designs.selected(workspace, file, _found(workspace, file))[1].settings
    return designs.in_what_if(file, settings)


ACTIONS = {
    "start": start,
    "stop": stop,
    "select": _select,
    "along": _select,
    "axis": _axis,
    "drag": _drag,
    "reset": _reset,
    "keep": _keep,
    "pin": _pin,
    "try": _try,
    **designs.PIN_ACTIONS,
}
