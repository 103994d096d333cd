"""Compiling a kernel. Importing this loads numba."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import ParamSpec, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

__all__ = ["compiled"]

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class _DispensableCache(FunctionCache):  # type: ignore[misc]
    """A cache that is damaged or cannot be written costs only the time to compile."""

    def load_overload(self, signature: object, context: object) -> object:
        try:
            # numba's own method first imports all that a compiler needs, SciPy's algebra included.
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            self._forget()
            return None

    def save_overload(self, signature: object, result: object) -> None:
        try:
            super().save_overload(signature, result)
        except Exception:
            self._forget()  # the index is written first, and may now name older code

    def _forget(self) -> None:
        with suppress(OSError):
            Path(self._cache_file._index_path).unlink()


def compiled(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """numba's `njit` with a cache. Import a module that uses it only when it is needed."""
    options = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}, "forceinline": True}
    kernel = numba.njit(**options)(function)
    with suppress(RuntimeError):  # no folder that numba could keep its cache in is writable
        kernel._cache = _DispensableCache(function)  # what `cache=True` does with numba's own
    return cast(Callable[_Arguments, _Result], kernel)
