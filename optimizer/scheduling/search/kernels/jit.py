"""How kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def _fingerprint() -> str:
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    return hashlib.sha256(sources + repr(numba.config.BOUNDSCHECK).encode()).hexdigest()[:12]


_FINGERPRINT = _fingerprint()

# Without numba's runtime, passing arrays costs no atomic reference counting, for which threads would contend.
_OPTIONS = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def entry(function: Function) -> Function:
    """A kernel that Python calls. It is cached on disk, with everything that it calls."""
    # numba notices edits only to the function's own file, so name the cache after all of them.
    function.__qualname__ += f"_{_FINGERPRINT}"
    return cast(Function, numba.njit(function, cache=True, **_OPTIONS))


def kernel(function: Function) -> Function:
    """A kernel that only other kernels call."""
    return cast(Function, numba.njit(function, no_cpython_wrapper=True, **_OPTIONS))


def inline(function: Function) -> Function:
    """A kernel that runs once for each task, too often to pay for a call."""
    return cast(Function, numba.njit(function, no_cpython_wrapper=True, forceinline=True, **_OPTIONS))
