"""Decorators that compile with Numba and keep the machine code on disk."""

import contextlib
import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import binding
from numba import extending
from numba.core import caching, imputils
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Function = TypeVar("Function", bound=Callable[..., Any])

# Numba's own decorators, with types.
Decorator = Callable[[Callable[..., Any]], Any]
intrinsic: Decorator = extending.intrinsic
lower_builtin: Callable[..., Decorator] = extending.lower_builtin
lower_cast: Callable[..., Decorator] = extending.lower_cast
iternext: Decorator = imputils.iternext_impl(imputils.RefType.UNTRACKED)

# Kernels never allocate. Without reference counts a call from Python costs about half as much.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


@cache
def _stamp(package: str) -> str:
    """Name this CPU and all the source that a kernel of `package` may inline."""
    root = Path(__file__).parents[2]
    digest = hashlib.sha256()
    for folder in ("problems/_simd", package):
        for path in sorted((root / folder).rglob("*.py")):
            digest.update(path.read_bytes())
    cpu = numba.config.CPU_NAME or binding.get_host_cpu_features().flatten()
    digest.update(f"{cpu} {numba.__version__}".encode())
    return digest.hexdigest()[:12]


class _StampedFiles(caching.CompileResultCacheImpl):  # type: ignore[misc]
    """Numba alone misses edits to callees, and lets unlike CPUs race for one file name."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._filename_base += "-" + _stamp(function.__module__.partition(".")[0])


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    _impl_class = _StampedFiles

    def save_overload(self, sig: Any, data: Any) -> None:
        # A full disk costs the next process a compilation; it must not fail this run.
        with contextlib.suppress(OSError):
            super().save_overload(sig, data)


def _compile(function: Function, **options: bool) -> Function:
    dispatcher = numba.njit(**_OPTIONS, **options)(function)
    with contextlib.suppress(RuntimeError):  # no writable cache folder anywhere
        dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls."""
    return _compile(function)


def helper(function: Function) -> Function:
    """Compile a function that kernels call and inline."""
    return _compile(function, forceinline=True, no_cpython_wrapper=True)


def routine(function: Function) -> Function:
    """Compile a function that kernels call without inlining it."""
    return _compile(function, no_cpython_wrapper=True)


def is_on_disk(compiled: Any) -> bool:
    """Whether this machine has compiled the function before."""
    files = getattr(compiled._cache, "_cache_file", None)
    return files is not None and Path(files._index_path).exists()
