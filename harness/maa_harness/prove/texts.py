"""From a subject to the text that the checker is given. A proof trusts this, like a front end.

Of a library in C or Python, a function stands for an operation if it has its name, alone or after
`maa_`. Structures and tuples are flattened, in order.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from maa_harness.binding.bound import Binding
from maa_harness.binding.building import from_number
from maa_harness.binding.discovery import is_name_of_mac
from maa_harness.binding.driver_file import LEAST_FIRST
from maa_harness.binding.signatures import PRIMITIVES
from maa_harness.compiler.core.program import Function, Program
from maa_harness.compiler.core.sorts import Origin
from maa_harness.compiler.core.statements import Return
from maa_harness.compiler.core.traverse import reachable
from maa_harness.compiler.front.c.functions import interference
from maa_harness.compiler.passes.optimiser import has_relation
from maa_harness.compiler.source import NeedsSolver, Position
from maa_harness.conformance.engines import Adapter
from maa_harness.conformance.engines.compiler import adapter_sources, binding_of
from maa_harness.prove.c_text import CText
from maa_harness.prove.check.text import Requests, Text
from maa_harness.prove.contracts import ContractedFunction, contracted_functions
from maa_harness.prove.program_operations import Declined, on_words
from maa_harness.prove.python_text import PythonText
from maa_harness.subjects.implementation import Implementation
from maa_harness.system import toolchain


@dataclass(frozen=True)
class ReadText:
    text: Text
    # Of a specification.
    binding: Binding | None = None
    contracts: Sequence[ContractedFunction] = ()
    parts: Sequence[ContractedFunction] = ()
    obstacle: str | None = None  # Why what is read may not be what runs.
    # Sentences on how the text as it runs, which is what is proved, falls short of its language.
    caveats: Sequence[str] = ()
    # Of a library: why each function that stands for an operation is not read.
    declined: dict[str, str] = field(default_factory=dict)


def read(implementation: Implementation, adapter: Adapter | None = None) -> ReadText:
    """External C is checked in the adapter's own sources. Without one, they are made again."""
    if not implementation.manifest.is_parsed:
        return _of_library(implementation)
    binding = binding_of(implementation)
    contracts, parts = contracted_functions(binding)
    reason = _interference(binding, adapter)
    obstacle = reason and f"its C may act otherwise than as it is read: {reason}"
    for doubt in binding.program.doubts[:1]:
        obstacle = f"the text may be misread ({_places([doubt.at])}): {doubt.message}"
    caveats = [*_caveats(binding.program), *_other_macs(binding)]
    if is_interpreted := _is_interpreted(implementation, binding, adapter):
        caveats.append("It needs the solver back end: only runs within its limits are covered.")
    # The solver back end cannot call C that is not read, whatever a contract says of it.
    text = text_of(binding, () if is_interpreted else contracts)
    return ReadText(text, binding, contracts, parts, obstacle, caveats)


def text_of(binding: Binding, contracts: Sequence[ContractedFunction] = ()) -> Text:
    form, extend, sort = binding.driver.message, binding.extend_message, binding.message.element
    number = extend.parameters[0]
    body = (Return((from_number(number, sort, extend.at),)),)
    return Text(
        {name: function for name, function in binding.operations.items() if name in PRIMITIVES},
        Requests(
            binding.accepts,
            binding.operations["mac"],
            binding.start_message,
            extend,
            Function("element", extend.at, (number,), (sort,), body, origin=Origin.DERIVED),
            form.bits,
            is_least_first=form.bit_order == LEAST_FIRST,
            is_last_outermost=form.outermost == "last",
            preconditions_refuse=binding.driver.preconditions_refuse,
        ),
        {each.function: each.replacement for each in contracts if each.function.external},
    )


def _caveats(program: Program) -> Iterator[str]:
    if program.choices:
        yield (
            f"The text leaves a choice open ({_places(program.choices)}): "
            "only the one that a run takes is covered."
        )
    if program.unenforced:
        yield f"A condition that no run checks is not covered ({_places(program.unenforced)})."
    if program.states:
        yield (
            f"The text has a state ({_places(program.states)}): "
            "only calls that start from its initial value are covered."
        )


def _other_macs(binding: Binding) -> Iterator[str]:
    """A text may have a helper that is bound as its MAC, and a MAC that does something else."""
    program, mac = binding.program, binding.calls["mac"][0].callee
    covered = set(reachable([binding.answer]))
    own = [(it.name, it) for it in program.functions if it.origin is Origin.USER]
    others = [name for name in program.left_out if is_name_of_mac(name)] + [
        f"{name} ({_places([function.at])})"
        for name, function in (*own, *program.synonyms)
        if is_name_of_mac(name) and function not in covered
    ]
    if others:
        yield (
            f"The MAC is taken to be {mac.name} ({_places([mac.at])}): "
            f"the text's {others[0]} is not covered."
        )


def _places(positions: Sequence[Position]) -> str:
    first, *others = dict.fromkeys(f"{Path(it.source.name).name}:{it.line}" for it in positions)
    return f"{first}, and {len(others)} more" if others else first


def _is_interpreted(
    implementation: Implementation, binding: Binding, adapter: Adapter | None
) -> bool:
    if not implementation.manifest.is_optimised:
        return True
    if adapter:
        return adapter.is_last_resort
    try:
        if any(map(has_relation, reachable([*binding.program.functions, *binding.entry_points]))):
            adapter_sources(binding)
    except NeedsSolver:
        return True
    return False


def _interference(binding: Binding, adapter: Adapter | None) -> str | None:
    if not (binding.program.c_type_files or binding.program.c_function_files):
        return None
    built = toolchain.sources_of(Path(adapter.command[0])) if adapter else None
    try:
        return interference(binding.program, built or adapter_sources(binding))
    except NeedsSolver:
        return None  # It is interpreted, so the C runs just as it was read.


def _of_library(implementation: Implementation) -> ReadText:
    if (engine := implementation.manifest.engine) not in ("c", "python"):
        return ReadText(Text({}))
    library = CText(implementation) if engine == "c" else PythonText(implementation)
    operations, declined = {}, {}
    for name in PRIMITIVES:
        try:
            if function := library.function(name):
                operations[name] = on_words(name, function)
        except Declined as reason:
            declined[name] = str(reason)
    return ReadText(Text(operations), declined=declined)
