"""What a screen works with."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias, cast
from urllib.parse import quote

from ..host.registry import Host
from ..search.identity import only_built_in
from . import folder
from .calculations import Calculations
from .memory import Answer, Memory
from .searches import Searches
from .study_file import StudyFile

#: What a control sent: its `value`, and its data attributes.
Sent: TypeAlias = Mapping[str, str]
View: TypeAlias = dict[str, Any]


@dataclass(frozen=True)
class Go:
    """An action's answer where it leads to another page."""

    address: str


def address(name: str | Path, screen: str = "inputs") -> str:
    return f"/study/{quote(str(name), safe='')}/{screen}"


@dataclass
class Desk:
    """All that outlives a request. Nothing here is lost with it: the files are the record."""

    host: Host
    searches: Searches = field(default_factory=Searches)
    calculations: Calculations = field(default_factory=Calculations)
    remembered: Memory = field(default_factory=Memory)
    #: Apart, so that a slider's many designs do not push a fit out.
    _designs: Memory = field(default_factory=Memory)

    def open(self, name: str) -> StudyFile:
        return StudyFile(folder.existing(name, (".toml",)), self.host)

    def calculated(
        self, file: StudyFile, key: Hashable, function: Callable[..., Answer], *arguments: object
    ) -> Answer:
        """`function(study, *arguments)`. With an outside model it may raise `UnderWayError`."""
        study, key = file.study, (file.revision, function, key)
        if only_built_in(study):
            return self._designs(key, lambda: function(study, *arguments))
        return cast(Answer, self.calculations.answer(file, key, function, *arguments))
