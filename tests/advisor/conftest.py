import sys
import textwrap
from pathlib import Path

import pytest

import filtration_advisor
import support
from support import TOYS, write

_HEAD = """\
import math
from typing import Annotated, Literal
import numpy as np
from filtration_advisor.sdk import *
"""


@pytest.fixture
def search(tmp_path):
    """Runs a study of the toy plugin, in a folder of its own unless `out` names one."""
    count = 0

    def run(text, out=None, **options):
        nonlocal count
        count += 1
        options = {
            "trials": 150,
            "plugins": [TOYS],
            "out": tmp_path / (out or str(count)),
        } | options
        return filtration_advisor.run(write(tmp_path, text), **options)

    return run


@pytest.fixture
def rate(tmp_path):
    def evaluate(text, **options):
        return filtration_advisor.evaluate(write(tmp_path, text), plugins=[TOYS], **options)

    return evaluate


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def plugin(tmp_path):
    """Writes a plugin file. The given code starts on line 5."""

    def write(code, name="mine.py"):
        path = tmp_path / name
        path.write_text(_HEAD + textwrap.dedent(code).lstrip("\n"), encoding="utf-8")
        return path

    return write


@pytest.fixture
def advisor():
    """Runs the command, and returns its exit code and all that it printed."""

    def run(*arguments):
        done = support.advisor(Path.cwd(), *arguments)
        return done.returncode, done.stdout + done.stderr

    return run


@pytest.fixture
def on_path(monkeypatch):
    """Makes a folder of installed packages visible, to workers too, for one test."""
    before = set(sys.modules)

    def add(folder):
        monkeypatch.syspath_prepend(folder)
        monkeypatch.setenv("PYTHONPATH", str(folder))

    yield add
    for name in set(sys.modules) - before:
        if name.startswith("advisor_"):
            del sys.modules[name]
