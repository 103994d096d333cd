"""A study in the working folder. Its file is the only record: every edit is written at once."""

from __future__ import annotations

import hashlib
import tomllib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

from tomlkit.exceptions import TOMLKitError

from ...advice.no_effect import without_effect
from ...errors import InputError, refusal
from ...files import decode, encoding_of, guessed_encoding, write_atomically
from ...findings import Finding
from ...host.registry import Host
from ...search.identity import known_fast
from ...study import Source, Study, documents
from ...study.completeness import with_missing
from ...study.loading import draft_study
from . import folder, history, notes
from .editor import Editor

_ONLY_SHOWN = ("title", "units", "examples")


def revision(path: Path) -> str:
    """Changes with anything in a study or its materials."""
    digests = (hashlib.sha256(file.read_bytes()).digest() for file in folder.with_included(path))
    return hashlib.sha256(b"".join(digests)).hexdigest()


@lru_cache(maxsize=16)
def _draft(path: Path, host: Host, revision: str) -> tuple[Study, list[Finding]]:
    return draft_study(Source(path.name, {}, host.files), host)


@lru_cache(maxsize=16)
def _faults(path: Path, host: Host, revision: str) -> list[Finding]:
    study, faults = _draft(path, host, revision)
    return with_missing(study, faults) if known_fast(study) else faults


@lru_cache(maxsize=16)
def _idle(path: Path, host: Host, revision: str) -> list[Finding]:
    study = _draft(path, host, revision)[0]
    today = [study.middles | dict(study.baseline or {})]
    return without_effect(study, today) if known_fast(study) else []


@dataclass(eq=False)
class StudyFile:
    """As it was when it was first read, or since its own last edit.

    Each request has its own, and all of its edits are undone together.
    """

    path: Path
    host: Host
    #: What the asking tab shows, where tabs may differ.
    tab: dict[str, str] = field(default_factory=dict)
    _is_remembered: bool = False

    @cached_property
    def data(self) -> dict[str, Any]:
        return documents.read(self.path, self.path.name).data

    def section(self, name: str) -> dict[str, Any]:
        found = self.data.get(name)
        return found if isinstance(found, dict) else {}

    @property
    def includes(self) -> list[str]:
        names = self.data.get("include", [])
        return [str(name) for name in (names if isinstance(names, list) else [names])]

    @cached_property
    def text(self) -> str:
        with self.path.open("rb") as file:
            return decode(file.read(documents.LARGEST + 1))

    @property
    def digest(self) -> str:
        """Of its own text, by which a page says what it has seen. A broken study has one too."""
        return hashlib.sha256(self.text.encode(errors="replace")).hexdigest()

    @cached_property
    def _read(self) -> tuple[str, tuple[Study, list[Finding]]]:
        with folder.lock():  # so that the revision is that of what is read
            now = revision(self.path)
            return now, _draft(self.path, self.host, now)

    @property
    def revision(self) -> str:
        """Changes with anything in it or its materials, so that nothing stale is shown."""
        return self._read[0]

    @property
    def substance(self) -> str:
        """Changes with anything that results depend on, but not with how they are shown."""
        data = {key: value for key, value in self.data.items() if key not in _ONLY_SHOWN}
        materials = [path.read_bytes() for path in folder.with_included(self.path)[1:]]
        return hashlib.sha256(repr((data, materials)).encode()).hexdigest()

    def is_unchanged_since(self, stamp: object) -> bool:
        """Whether a note was made of this `substance`. Version 0.1 stamped the `revision`."""
        return stamp in (self.substance, self.revision)

    @property
    def draft(self) -> tuple[Study, list[Finding]]:
        """As much as can be read, and the faults."""
        return self._read[1]

    @property
    def faults(self) -> list[Finding]:
        """Those of the draft, and the inputs that only a trial of the model shows to be missing."""
        return _faults(self.path, self.host, self.revision)

    @property
    def idle(self) -> list[Finding]:
        """A finding on each of the study's values that has no effect."""
        return [] if self.faults else _idle(self.path, self.host, self.revision)

    @property
    def study(self) -> Study:
        if self.faults:
            raise InputError(*self.faults)
        return self.draft[0]

    @contextmanager
    def editing(self) -> Iterator[Editor]:
        """An example that is changed becomes the user's own value."""
        with folder.lock():
            before = documents.read(self.path, self.path.name).data
            try:
                editor = Editor(decode(self.path.read_bytes()))
                yield editor
                editor.own_changes(before)
                tomllib.loads(editor.text)
            except (TOMLKitError, tomllib.TOMLDecodeError) as error:
                cure = "The study is unchanged. Make this change under “The study as text”."
                name, why = self.path.name, str(error)
                raise refusal("toml.not_editable", "{why}.", cure, file=name, why=why) from None
            self.write(editor.text)

    def write(self, text: str) -> None:
        before = decode(self.path.read_bytes())
        if text != before and not self._is_remembered:
            history.remember(self.path, before)
            self._is_remembered = True
        self._save(text)

    def retrace(self, way: history.Way) -> list[str] | None:
        """Undo or redo one change, if there is one. Returns what it changed."""
        with folder.lock():
            before = decode(self.path.read_bytes())
            if (text := history.step(self.path, way, before)) is None:
                return None
            self._save(text)
        return history.differences(before, text)

    def _save(self, text: str) -> None:
        """Save in UTF-8. A file whose encoding was only guessed is kept as it was, beside it."""
        if guessed_encoding("", encoding_of(before := self.path.read_bytes())):
            write_atomically(self.path.with_suffix(".toml.original"), before)
        write_atomically(self.path, text.encode(errors="replace"))
        for stale in ("data", "text", "_read"):
            vars(self).pop(stale, None)

    @property
    def notes(self) -> dict[str, Any]:
        """What the pages remember of this study. None of it bears on a result."""
        return notes.read(self.path.stem + notes.CHOICES)

    def noting(self) -> AbstractContextManager[dict[str, Any]]:
        return notes.changing(self.path.stem + notes.CHOICES)


def create(name: str, text: str) -> Path:
    with folder.lock():
        path = folder.free_name(f"{name}.toml")
        for ending in notes.OF_STUDY:  # those of a deleted study of that name
            folder.own(path.stem + ending).unlink(missing_ok=True)
        write_atomically(path, text)
    return path
