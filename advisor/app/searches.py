"""The searches that the workbench has started, and what they found."""

from __future__ import annotations

import contextlib
import json
import subprocess
import threading
import time
from pathlib import Path
from typing import Any

from ..advice.assessment import Assessment
from ..errors import InputError, RunError
from ..findings import speaking
from ..rating.risk import with_default_chance
from ..sdk import Array
from ..search.workers.process import start
from . import earlier, search_process
from .editing import folder
from .editing.study_file import StudyFile
from .face import Page

_CHANGED = "The study changed as the search began. Search again."


def results_folder(file: StudyFile) -> Path:
    """The same as the command line's, so that each resumes the other's search."""
    results = folder.inside(f"{file.path.stem}-results")
    for path in results.iterdir() if results.is_dir() else ():
        folder.inside(path)
    return results


class Search:
    """A search of one revision of a study. One that is `saved` is only ranked again."""

    def __init__(self, file: StudyFile, trials: int | None, saved: dict[str, Any] | None) -> None:
        self.study, self.revision, self.is_saved = file.study, file.revision, saved is not None
        self._path, self._text, self.substance = file.path, file.text, file.substance
        self._began = time.monotonic()
        #: The share of the search that is done, once it has begun. It may end early.
        self.progress: float | None = None
        self.front: dict[str, Array] = {}
        self.result: Assessment | None = None
        self.error: InputError | RunError | None = None
        self.running, self.stopping = True, False
        order = {
            "study": file.path.name,
            "plugins": [str(path) for path in file.host.files],
            "out": str(results_folder(file)),
            "trials": trials,
        }
        self._process, self._channel = start(search_process.main)
        self._channel.send((order, bool(saved and saved["interrupted"])))
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def how_far(self) -> str:
        """The share is known only when a round of designs has ended."""
        if not self.progress:
            return "The first designs are being evaluated"
        percent = int(100 * self.progress)
        return f"About {percent} % done" if percent else "Under 1 % done"

    def stop(self) -> None:
        self.stopping = True
        self._channel.hang_up()

    @speaking(Page())
    def _listen(self) -> None:
        for kind, content in self._channel.receive():
            self._take(kind, content)
            if self.result or self.error:
                break
        if not (self.result or self.error):
            self.error = RunError("The search ended unexpectedly. Search again to continue it.")
        if self.result:
            with contextlib.suppress(OSError):  # the result itself is still shown
                earlier.keep(self._path, self.substance, self._text, self.result)
        self.running = False
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(10)
        self.stop()
        self._process.wait()

    def _take(self, kind: str, content: Any) -> None:
        if kind == "revision" and content != self.revision:
            self.error = RunError(_CHANGED)
            self.stop()
        elif kind == "plugins" and content != self.study.host.versions:
            self.error = RunError("A plugin has changed. Close the workbench, and start it again.")
        elif kind == "progress":
            self.progress = min(content[0] / max(content[1], 1), 1)
        elif kind == "front":
            self.front = content
        elif kind == "chance_by_default" and content:
            self.study = with_default_chance(self.study)
        elif kind == "result":
            self.result = Assessment(self.study, **content)
        elif kind == "error":
            self.error = content


class Searches:
    """At most one for each study."""

    def __init__(self) -> None:
        self._latest: dict[Path, Search] = {}
        self._lock = threading.Lock()

    def latest(self, file: StudyFile) -> Search | None:
        return self._latest.get(file.path)

    def current(self, file: StudyFile) -> Search | None:
        """The search of the study as it is now.

        A saved search that still holds is ranked again, which adds no design. That is one from
        before the workbench started, or from before a change to the weights, the units or
        today's settings.
        """
        search = self.latest(file)
        is_due = not search or not (search.running or search.revision == file.revision)
        if is_due and (saved := self.saved(file)):
            self.start(file, None, saved)
            search = self.latest(file)
        return search if search and search.revision == file.revision else None

    def result(self, file: StudyFile) -> Assessment | None:
        search = self.current(file)
        return search.result if search else None

    def saved(self, file: StudyFile) -> dict[str, Any] | None:
        """How far the search in the study's folder came, if it is one of this study."""
        from ..search.storage.archive import SearchName

        results = results_folder(file)
        try:
            owner = json.loads((results / "owner.json").read_bytes())
            searched = file.study, with_default_chance(file.study)
            if owner["work"] not in [SearchName(study, 0, None).identity for study in searched]:
                return None
        except (OSError, ValueError, KeyError, TypeError):
            return None
        try:
            ranked, journal = results / "results.json", results / "search.log"
            if ranked.stat().st_mtime >= journal.stat().st_mtime:
                return dict(json.loads(ranked.read_bytes())["search"])
        except (OSError, ValueError, KeyError, TypeError):
            pass
        return {"interrupted": True}

    def start(
        self, file: StudyFile, trials: int | None, saved: dict[str, Any] | None = None
    ) -> None:
        from ..verbs.problem import unsearchable

        if faults := unsearchable(file.study):
            raise InputError(*faults)
        with self._lock:
            if not ((search := self.latest(file)) and search.running):
                self._latest[file.path] = Search(file, trials, saved)

    def forget(self, file: StudyFile) -> None:
        self._latest.pop(file.path, None)

    def stop_all(self) -> None:
        for search in self._latest.values():
            search.stop()
