"""Room for deeply nested terms: a unary number is as deep as it is large."""

import functools
import gc
import sys
import threading
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from maa_harness.system.errors import InputError

# Front ends refuse anything nested deeper, with its position.
MAX_NESTING = 20_000

_FRAMES_PER_LEVEL = 12
_STACK_BYTES = 512 * 1024 * 1024
_THREAD_NAME = "deep-stack"

P = ParamSpec("P")
R = TypeVar("R")


def with_deep_stack(function: Callable[P, R]) -> Callable[P, R]:
    """Run a recursive pass on a stack large enough for MAX_NESTING."""

    @functools.wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        if threading.current_thread().name == _THREAD_NAME:
            return function(*args, **kwargs)
        results: list[R] = []
        errors: list[BaseException] = []

        def work() -> None:
            try:
                results.append(function(*args, **kwargs))
            except RecursionError:
                errors.append(InputError(f"nested more than {MAX_NESTING:,} levels deep"))
            except BaseException as error:
                errors.append(error)

        sys.setrecursionlimit(max(sys.getrecursionlimit(), MAX_NESTING * _FRAMES_PER_LEVEL))
        threading.stack_size(_STACK_BYTES)
        thread = threading.Thread(target=work, name=_THREAD_NAME, daemon=True)
        # A pass builds millions of nodes and frees few: collecting would double its time.
        collecting = gc.isenabled()
        gc.disable()
        try:
            thread.start()
            threading.stack_size(0)
            thread.join()
        finally:
            if collecting:
                gc.enable()
        if errors:
            raise errors[0]
        return results[0]

    return wrapper
