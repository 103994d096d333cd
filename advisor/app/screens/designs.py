"""Single designs of a study, for the screens that show them."""

from __future__ import annotations

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...advice.analysis import no_result, outcome
from ...advice.assessment import Assessment, Outcome
from ...advice.explanation.alternatives import side_by_side
from ...advice.explanation.sections import title
from ...advice.gains import recommended
from ...errors import InputError, RunError, refusal
from ...sdk.quantities import Value
from ...study import Study
from ...verbs.evaluate import baseline_settings, examined
from ..editing.study_file import StudyFile
from ..workspace import Posted, Redirect, Workspace, address

Settings = dict[str, Value]
_MOST_PINS = 6


def key(settings: Mapping[str, Value]) -> str:
    return json.dumps(settings, sort_keys=True)


def remembered_settings(study: Study, kept: Mapping[str, Any]) -> Settings:
    """Settings from the notes, less those that the study's model no longer has."""
    own = {name: value for name, value in kept.items() if name in study.plant.inputs}
    return {name: tuple(v) if isinstance(v, list) else v for name, v in own.items()}


def today(study: Study) -> Settings | None:
    """The baseline, where the study has a complete one or varies nothing."""
    try:
        return baseline_settings(study)[0]
    except InputError:
        return None


def in_full(
    workspace: Workspace, file: StudyFile, settings: Settings, found: Assessment
) -> Outcome:
    """A design with its advice: as the search gave it, or else worked out in the same way."""
    is_slow = found.search and found.search.slow
    for design in found.columns().values():
        if design.settings == settings and (design.analysed or is_slow):
            return design
    scale = found.front.scale if found.front else None
    which = key(settings), found.front and found.front.costs.tobytes()
    design, remarks = workspace.calculated(file, which, examined, settings, scale)
    return replace(design, warnings=[*design.warnings, *remarks])


def label_of(found: Assessment, settings: Settings) -> str:
    """A ranked design's label, or its place on the front. Empty where it has neither."""
    for label, design in found.columns().items():
        if design.settings == settings:
            return label
    rows = range(len(found.front.costs)) if found.front else ()
    return next(
        (f"Trade-off point {row + 1}" for row in rows if front_row(found, row) == settings), ""
    )


def front_row(found: Assessment, row: int) -> Settings:
    assert found.front
    return {name: column[row] for name, column in found.front.settings.items()}


def selected(workspace: Workspace, file: StudyFile, found: Assessment) -> tuple[str, Outcome]:
    """The design that was clicked since the study last changed, or else the recommended one."""
    notes = file.notes
    if file.is_unchanged_since(notes.get("selected_in")):
        settings = remembered_settings(file.study, notes["selected"])
        label = label_of(found, settings) or "Your earlier selection"
        return label, in_full(workspace, file, settings, found)
    return recommended(found)


def pin(file: StudyFile, settings: Settings) -> None:
    with file.noting() as notes:
        pins = [each for each in notes.get("pins", []) if key(each) != key(settings)]
        if len(pins) >= _MOST_PINS:
            cause = "This design was not pinned, because you have {most} pinned designs already."
            raise refusal("pins.full", cause, "Remove one of them first.", most=_MOST_PINS)
        if len(pins) == len(notes.get("pins", [])):
            notes["pins"] = [*pins, settings]


def in_what_if(file: StudyFile, settings: Settings) -> Redirect:
    with file.noting() as notes:
        notes["moved"] = settings
    return Redirect(address(file.path.name, "what-if"))


def _reopen(workspace: Workspace, file: StudyFile, posted: Posted) -> Redirect:
    return in_what_if(file, remembered_settings(file.study, json.loads(posted["value"])))


def _unpin(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    with file.noting() as notes:
        notes["pins"] = [each for each in notes.get("pins", []) if key(each) != posted["value"]]


def pinned(
    workspace: Workspace, file: StudyFile, searched: Assessment | None = None
) -> dict[str, Any]:
    """The pins beside the baseline. Only settings are kept, so the figures are never stale.

    Without a search they are on paper, which is quick.
    """
    found = searched or Assessment(file.study, [], [])

    def rated(settings: Settings) -> Outcome:
        if searched:
            return in_full(workspace, file, settings, searched)
        return workspace.calculated(file, key(settings), outcome, settings)

    shown, keys, lost = {}, {}, []
    for number, kept in enumerate(file.notes.get("pins", []), 1):
        settings = remembered_settings(file.study, kept)
        known = label_of(found, settings) if found.search else ""
        label = f"Pin {number} ({title(found, known)})" if known else f"Pin {number}"
        keys[label] = key(kept)
        try:
            shown[label] = rated(settings)
        except (InputError, RunError) as error:
            lost.append(no_result(label, error))
    if shown and (settings_today := today(file.study)) is not None:
        with suppress(InputError, RunError):  # What if says why they have no result
            shown = {"Baseline": rated(settings_today)} | shown
    return {"keys": keys, "table": side_by_side(found, shown) if shown else [], "lost": lost}


PIN_ACTIONS = {"unpin": _unpin, "reopen": _reopen}
