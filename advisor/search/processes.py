"""Starting and ending the processes of workers."""

from __future__ import annotations

import contextlib
import gc
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import IO, Protocol


class Process(Protocol):
    """What is used of a `subprocess.Popen`."""

    pid: int
    stdin: IO[bytes] | None
    stdout: IO[bytes] | None

    def poll(self) -> int | None: ...

    def wait(self) -> int: ...


def fresh(module: str) -> Process:
    """A Python that calls a module's `serve`, and imports from where this one does, and no more."""
    code = f"import sys; sys.path[:] = sys.argv[1:]; import {module} as w; w.serve()"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", code, *map(str, sys.path)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        # Ctrl-C is for the driver alone. Each system reads one of these two.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def can_copy() -> bool:
    """Forking is safe on Linux alone, and only where no other thread may hold a lock."""
    return sys.platform == "linux" and threading.active_count() == 1


class Copy:
    """A fork of this process, which needs no time to start and shares most of its memory."""

    def __init__(self, serve: Callable[[], object]) -> None:
        (requests, ours), (theirs, replies) = os.pipe(), os.pipe()
        self.pid, self._ended = os.fork(), False
        if not self.pid:
            try:
                gc.freeze()  # the driver's files and connections are not ours to finalise
                os.setsid()
                os.dup2(requests, 0)
                os.dup2(replies, 1)
                os.closerange(3, os.sysconf("SC_OPEN_MAX"))  # the folder's lock among them
                serve()
            finally:
                os._exit(1)
        os.close(requests)
        os.close(replies)
        self.stdin: IO[bytes] | None = os.fdopen(ours, "wb")
        self.stdout: IO[bytes] | None = os.fdopen(theirs, "rb")

    def poll(self) -> int | None:
        return self._reap(os.WNOHANG)

    def wait(self) -> int:
        return self._reap(0) or 1

    def _reap(self, options: int) -> int | None:
        try:
            self._ended = self._ended or bool(os.waitpid(self.pid, options)[0])
        except ChildProcessError:  # another thread has waited for it
            self._ended = True
        return 1 if self._ended else None


def kill_family(worker: int) -> None:
    """End a worker with every process that its model has started.

    Its descendants may have left its process group, and the orphans in that group have no parent.
    """
    import psutil

    family = []
    with contextlib.suppress(psutil.Error):
        parent = psutil.Process(worker)
        family = parent.children(recursive=True) + ([parent] if worker != os.getpid() else [])
    for process in family:
        with contextlib.suppress(psutil.Error):
            process.kill()
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.killpg(worker, signal.SIGKILL)
