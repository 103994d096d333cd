"""Conversions that Pint has worked out before, so that most commands need not load it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from ..files import cache_folder

#: A scale and an offset.
Linear = tuple[float, float]
_MOST = 2000


def remembered(
    unit: str, target: str, work_out: Callable[[str, str], Linear | None]
) -> Linear | None:
    """What `work_out` gives for two units, from the user's cache if it is there."""
    file, known = _memory()
    if (key := (unit, target)) not in known and (found := work_out(*key)):
        known[key] = found
        if len(known) <= _MOST:
            entry = json.dumps([*key, *found])
            with suppress(OSError):
                file.parent.mkdir(parents=True, exist_ok=True)
                with file.open("a", encoding="ascii") as lines:
                    lines.write(f"\n{_digest(entry.encode())} {entry}")
    return known.get(key)


@cache
def _memory() -> tuple[Path, dict[tuple[str, str], Linear]]:
    """The file is named after our code and Pint's installation, and each line has a checksum."""
    known, pint = {}, find_spec("pint")
    code = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    definitions = Path((pint and pint.origin) or "").with_name("default_en.txt")
    with suppress(OSError):
        code.append(f"{definitions} {definitions.stat().st_mtime_ns}".encode())
    file = cache_folder() / f"conversions-{_digest(b''.join(code))}.txt"
    with suppress(OSError):
        for line in file.read_bytes().splitlines():
            digest, _, entry = line.partition(b" ")
            if digest == _digest(entry).encode():
                unit, target, scale, offset = json.loads(entry)
                known[unit, target] = scale, offset
    return file, known


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
