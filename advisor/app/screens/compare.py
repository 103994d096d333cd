"""Several studies of the folder side by side."""

from __future__ import annotations

from pathlib import Path

from ...advice.assessment import Assessment
from ...advice.comparison import Comparison
from ...errors import InputError, RunError, refusal
from ...verbs.evaluate import baseline_settings, examined
from ..editing import folder, notes
from ..editing.entries import entry_of
from ..editing.study_file import StudyFile
from ..errors import StillCalculatingError, messages
from ..workspace import Posted, View, Workspace
from . import search

#: No study's notes have this name.
_NOTES = "compared.list"


def _ticked() -> list[str]:
    studies = folder.studies()
    return [name for name in notes.read(_NOTES).get("studies", []) if name in studies]


def assessment_of(workspace: Workspace, file: StudyFile) -> Assessment | None:
    """Its search, if that is done. A study that varies nothing is rated as it stands."""
    study = file.study
    if study.variables:
        return workspace.searches.result(file)
    settings, warnings = baseline_settings(study)
    design, remarks = workspace.calculated(file, "as it stands", examined, settings)
    return Assessment(study, [design], [*study.warnings, *warnings, *remarks])


def _is_unfinished(found: Assessment | None) -> bool:
    return not found or bool(found.search and found.search.interrupted)


def show(workspace: Workspace) -> View:
    ticked, done, states, busy, due = _ticked(), {}, {}, False, False
    for name in ticked:
        try:
            file = workspace.open(name)
            found, current = assessment_of(workspace, file), workspace.searches.latest(file)
            if current and current.running:
                is_ranking = current.is_saved or current.stopping or current.progress == 1
                states[name] = "Ranking" if is_ranking else f"Searching: {current.how_far.lower()}"
                busy = True
            elif found:
                done[Path(name).stem] = found
                if _is_unfinished(found):
                    states[name], due = "Stopped early", True
            elif current and current.error and current.revision == file.revision:
                states[name], due = " ".join(messages(current.error)), True
            else:
                states[name], due = "Not searched yet", True
        except StillCalculatingError:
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


def _tick(workspace: Workspace, posted: Posted) -> None:
    with notes.changing(_NOTES) as kept:
        ticked = [name for name in _ticked() if name != posted["name"]]
        kept["studies"] = ticked + [posted["name"]] * (posted["value"] == "true")


def _search(workspace: Workspace, posted: Posted) -> None:
    for file in map(workspace.open, _ticked()):
        if _is_unfinished(assessment_of(workspace, file)):
            search.start(workspace, file, {})


def _stop(workspace: Workspace, posted: Posted) -> None:
    for file in map(workspace.open, _ticked()):
        search.stop(workspace, file, {})


def _share_duty(workspace: Workspace, posted: Posted) -> str:
    """Give every ticked study the duty of one, in place of its own duty or its given size."""
    source = workspace.open(f"{posted['value']}.toml")
    study = source.study
    name = next(name for name in study.plant.machine.model.duty_inputs if name in study.given)
    quantity = study.quantity(name)
    entry = entry_of(study.display, quantity, study.given[name].value)
    others = [workspace.open(each) for each in _ticked() if each != source.path.name]
    if unfit := [file.path.name for file in others if name not in file.study.plant.inputs]:
        cause = "The model of {studies:and} has no input for the {label}, so no study was changed."
        cure = "Enter the duty on the page “Inputs” of each study."
        raise refusal("compare.no_such_duty", cause, cure, studies=unfit, label=quantity.label)
    for file in others:
        machine = file.study.plant.machine
        duties = {*machine.model.duty_inputs, *machine.rivals(name)}
        with file.editing() as editor:
            editor.drop(duties)
            editor.set("given", name, entry)
    return (
        f"The {quantity.label} is now {entry} in all ticked studies, in place of their own duty "
        "or size. To go back, open a study and click Undo."
    )


ACTIONS = {"tick": _tick, "search": _search, "stop": _stop, "duty": _share_duty}
