"""A specification compiled to C, and linked with a driver that speaks the adapter protocol."""

import functools
from pathlib import Path
from typing import TYPE_CHECKING

from maa_harness.binding.signatures import PRIMITIVES, bits_of
from maa_harness.compiler.source import NeedsSolver
from maa_harness.conformance.engines import Adapter, built_once
from maa_harness.maa import MAX_BLOCKS
from maa_harness.subjects.implementation import Implementation
from maa_harness.system import toolchain

if TYPE_CHECKING:
    from maa_harness.binding.bound import Binding

_DRIVER = Path(__file__).with_name("compiler_driver.c")
_last_built: list[tuple[object, "Binding"]] = []


def prepare(implementation: Implementation) -> Adapter:
    return built_once(implementation, "maa compiler, then C", lambda: _build(implementation))


def prepare_as_written(implementation: Implementation) -> Adapter:
    """Without the passes that rest on proofs: what the style itself costs."""
    try:
        build = functools.partial(_build, implementation, recognise=False)
        return built_once(implementation, "maa compiler, as written", build, "-as-written")
    except NeedsSolver:
        from maa_harness.conformance.engines import solver  # Imported late: z3 is slow to load.

        return solver.prepare(implementation)


def _build(implementation: Implementation, *, recognise: bool = True) -> Path:
    # Imported late: a warm start neither parses nor loads a parser.
    from maa_harness.subjects.binding import load_binding

    if not recognise:
        return build_adapter(binding_of(implementation), recognise=False)
    _last_built[:] = [(_identity(implementation), binding := load_binding(implementation))]
    return build_adapter(binding)


def binding_of(implementation: Implementation) -> "Binding":
    """Not to be changed. If the text has just been built, this spares optimising it again."""
    from maa_harness.subjects.binding import load_binding

    for identity, binding in _last_built:
        if identity == _identity(implementation):
            return binding
    return load_binding(implementation)


def _identity(implementation: Implementation) -> object:
    return implementation.digest(), toolchain.find_c_compiler()


def build_adapter(binding: "Binding", *, optimise: bool = True, recognise: bool = True) -> Path:
    from maa_harness.compiler.back import c

    files = adapter_sources(binding, optimise=optimise, recognise=recognise)
    return toolchain.build_c(files, c.flags(optimise=optimise))


def adapter_sources(
    binding: "Binding", *, optimise: bool = True, recognise: bool = True
) -> dict[str, str | bytes]:
    from maa_harness.compiler.back import c

    return c.sources(
        binding.program,
        None,
        optimise=optimise,
        recognise=recognise,
        improvements=binding.improvements if optimise and recognise else None,
        exports={f"bound_{name}": function for name, function in binding.exports.items()},
        driver={
            "driver.c": _DRIVER.read_text(encoding="utf-8"),
            "driver_operations.h": _operation_table(binding),
        },
    )


def _operation_table(binding: "Binding") -> str:
    """What the driver must be told: the form of a message, and how to call each operation."""
    from maa_harness.binding import driver_file, open_padding

    bound, driver = binding.operations, binding.driver
    settings = {
        "PRECONDITIONS_REFUSE": driver.preconditions_refuse,
        "MAY_BE_EMPTY": binding.message.may_be_empty,
        "OUTERMOST_IS_LAST": driver.message.outermost == "last",
        "LEAST_FIRST": driver.message.bit_order == driver_file.LEAST_FIRST,
        "ELEMENT_BITS": driver.message.bits,
        "LONGEST_MESSAGE": MAX_BLOCKS,
    }
    lines = [f"#define DRIVER_{name} {int(value)}" for name, value in settings.items()]
    lines.append(f'#define DRIVER_IMPLICIT "{open_padding.IMPLICIT}"')
    lines.append(f'#define DRIVER_OPEN_PADDING "{open_padding.UNSUPPORTED}"')
    rows = []
    for name in filter(PRIMITIVES.__contains__, bound):
        inputs, outputs = PRIMITIVES[name]
        results = range(len(outputs))
        arguments = [f"in[{i}]" for i in range(len(inputs))] + [f"&r{i}" for i in results]
        lines += [
            f"static void driver_call_{name}(const uint32_t *in, uint32_t *out) {{",
            *(f"    bound_{name}_result_{i} r{i};" for i in results),
            f"    bound_{name}({', '.join(arguments)});",
            *(f"    out[{i}] = r{i};" for i in results),
            "}",
        ]
        rows.append(
            f'    {{"{name}", "{_digits(inputs)}", "{_digits(outputs)}", driver_call_{name}}},'
        )
    lines += ["static const driver_operation driver_operations[] = {", *rows, "    {0},", "};"]
    return "\n".join(lines) + "\n"


def _digits(names: tuple[str, ...]) -> str:
    return "".join(str(bits_of(name) // 4) for name in names)
