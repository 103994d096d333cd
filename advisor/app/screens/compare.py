"""Several studies of the folder side by side."""

from __future__ import annotations

import json
from contextlib import suppress
from pathlib import Path

from ...advice.assessment import Assessment
from ...advice.comparison import Comparison
from ...errors import InputError, RunError
from ...files import write_atomically
from ...verbs.evaluate import baseline_settings, examined
from .. import folder
from ..calculations import UnderWayError
from ..desk import Desk, Sent, View
from ..study_file import FORMAT, StudyFile
from ..wording import messages
from . import search

#: No study's notes have this name.
_NOTES = "compared.list"


def _ticked() -> list[str]:
    with suppress(OSError, ValueError, KeyError, TypeError):
        studies = folder.studies()
        return [n for n in json.loads(folder.own(_NOTES).read_bytes())["studies"] if n in studies]
    return []


def assessment_of(desk: Desk, file: StudyFile) -> Assessment | None:
    """Its search, if that is done. A study that varies nothing is rated as it stands."""
    study = file.study
    if study.variables:
        return desk.searches.result(file)
    settings, warnings = baseline_settings(study)
    design, remarks = desk.calculated(file, "as it stands", examined, settings)
    return Assessment(study, [design], [*study.warnings, *warnings, *remarks])


def show(desk: Desk) -> View:
    ticked, done, states, busy, due = _ticked(), {}, {}, False, False
    for name in ticked:
        try:
            file = desk.open(name)
            found, current = assessment_of(desk, file), desk.searches.latest(file)
            if current and current.running:
                states[name], busy = "Searching: {} of {} trials".format(*current.progress), True
            elif found:
                done[Path(name).stem] = found
            elif current and current.error and current.revision == file.revision:
                raise current.error
            else:
                states[name], due = "Not searched yet", True
        except UnderWayError:
            states[name], busy = "Calculating", True
        except (InputError, RunError) as error:
            states[name] = " ".join(messages(error))
    complete = len(done) == len(ticked) > 1
    return {
        "studies": dict(sorted(folder.studies().items())),
        "ticked": ticked,
        "states": states,
        "busy": busy,
        "due": due,
        "comparison": Comparison.of(done) if complete else None,
    }


def _tick(desk: Desk, sent: Sent) -> None:
    with folder.lock():
        ticked = [name for name in _ticked() if name != sent["name"]]
        ticked += [sent["name"]] * (sent["value"] == "true")
        write_atomically(folder.own(_NOTES), json.dumps({"format": FORMAT, "studies": ticked}))


def _search(desk: Desk, sent: Sent) -> None:
    for file in map(desk.open, _ticked()):
        if not assessment_of(desk, file):
            search.start(desk, file, {})


ACTIONS = {"tick": _tick, "search": _search}
