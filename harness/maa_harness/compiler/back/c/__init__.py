"""The C back end."""

from collections.abc import Mapping
from pathlib import Path

from maa_harness.compiler.back.c.assemble import MAIN_FILE, sources
from maa_harness.compiler.core.program import Function, Program
from maa_harness.system.toolchain import build_c, find_c_compiler

__all__ = ["MAIN_FILE", "build", "flags", "sources"]

_FLAGS = (
    "-std=gnu11",
    "-pthread",
    # Nodes are read through several structure types, and old external C does the like.
    "-fno-strict-aliasing",
    # We make our own loops of tail calls, and count their turns. Were the C compiler to make
    # others, runaway recursion would spin for ever instead of ending in a message.
    "-fno-optimize-sibling-calls",
    # External C may be as old as K&R.
    "-w",
    "-Wno-implicit-int",
    "-Wno-implicit-function-declaration",
    "-Wno-int-conversion",
    "-Wno-incompatible-pointer-types",
    "-Wno-return-type",
    "-Wno-return-mismatch",
    "-lm",
)


def build(
    program: Program,
    main: Function | None,
    *,
    exports: Mapping[str, Function] | None = None,
    driver: Mapping[str, str] | None = None,
    optimise: bool = True,
    recognise: bool = True,
) -> Path:
    """Compile a program that runs `main`, or else the `spec_main` of the driver's "driver.c".

    The driver is included after the generated code. It finds each export NAME there as
    `void NAME(parameters..., pointers to results...)`, with the typedefs NAME_parameter_0, ...
    and NAME_result_0, ..., and all of runtime.h. Without `recognise`, relations and word
    arithmetic stay as they were written.
    """
    files = sources(
        program, main, exports=exports, driver=driver, optimise=optimise, recognise=recognise
    )
    return build_c(files, flags(optimise=optimise))


def flags(*, optimise: bool) -> list[str]:
    for_clang = ["-fbracket-depth=4096", "-fno-sanitize=undefined"]
    is_clang = "clang" in find_c_compiler().version
    return ["-O2" if optimise else "-O0", *_FLAGS, *for_clang * is_clang]
