"""Follows a page of the manual as a reader does. The tests and the pictures both use it."""

import re
import shutil
from collections.abc import Callable
from pathlib import Path

TUTORIALS = Path(__file__).parent / "tutorials"
#: A fenced block with its language, and the paragraph that introduces it.
BLOCK = re.compile(r"((?:.+\n)*)\n```(\w+)\n((?:.*\n)*?)```")
SAVE_AS = re.compile(r"[Ss]ave\s[^.`]*?as\s`([^`]+)`")


def follow(page: Path, folder: Path, run: Callable[[str], str]) -> int:
    """Does what the page says, in a copy of the tutorials' files, and counts its commands.

    A block after "Save this as `name`" becomes that file. Each line of a `console` block is given
    to `run`, which runs that command in the folder and returns what it printed. A `text` block
    quotes the last command, and "…" stands there for anything that is left out.
    """
    shutil.copytree(TUTORIALS, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.md"))
    printed = []
    for introduction, language, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if name := SAVE_AS.search(introduction):
            (folder / name[1]).write_text(block, encoding="utf-8")
        elif language == "console":
            printed += [run(line.removeprefix("$ ")) for line in block.splitlines()]
        elif language == "text":
            quoted = ".*".join(re.escape(" ".join(part.split())) for part in block.split("…"))
            if not re.search(quoted, " ".join(printed[-1].split())):
                raise ValueError(f"{page.name} quotes\n{block}\nThe command printed\n{printed[-1]}")
    return len(printed)
