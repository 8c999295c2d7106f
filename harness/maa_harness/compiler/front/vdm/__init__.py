"""The front end for the explicit functions and operations of VDM-SL."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from maa_harness.compiler.core.program import Function, Program, Specification
from maa_harness.compiler.front.mathematics import sequences
from maa_harness.compiler.front.mathematics.syntax import Node
from maa_harness.compiler.front.mathematics.types import CHARACTER, Sequences, shape
from maa_harness.compiler.front.vdm.definitions import Definitions
from maa_harness.compiler.front.vdm.function_syntax import function_text
from maa_harness.compiler.front.vdm.loader import FLAT, Loader
from maa_harness.compiler.front.vdm.modules import FUNCTION_KINDS, OPERATION_KINDS, Module
from maa_harness.compiler.front.vdm.parser import blocks_passed_over, parse
from maa_harness.compiler.nesting import with_deep_stack
from maa_harness.compiler.source import CompileWarning, Source, Unsupported


def load(path: Path, include_folders: Sequence[Path] = ()) -> Specification:
    loader, definitions = Loader([path.parent, *include_folders]), Definitions()
    module, code = loader.read(Source.read(path)), definitions.code
    for each in loader.modules.values():
        definitions.check(each)

    # A term may name any module that has been read, imported or not.
    everything = {**module.imports, **loader.modules}
    outside = module if module.name == FLAT else replace(module, imports=everything)

    @with_deep_stack
    def read_term(source: Source) -> Function:
        (term,) = parse(source, "term").parts
        with code.main(term.at) as main:
            code.show(definitions.term(outside, term))
        code.settle()
        return main

    main = None
    with contextlib.suppress(Unsupported):  # Checking it has given a warning.
        main = _main(definitions, module)
    name = path.stem if module.name == FLAT else module.name
    program = Program(name, code.sorts, definitions.functions, main)
    listed = {function.at for function in definitions.functions}
    program.left_out = [
        definition.name
        for each in loader.modules.values()
        for definition in each.terms.values()
        if definition.node.kind in (*FUNCTION_KINDS, *OPERATION_KINDS)
        and definition.node.at not in listed
    ]
    nodes = [node for each in loader.texts for node in each.walk()]
    program.choices = [node.at for node in nodes if _is_loose(node)]
    program.unenforced = [node.at for node in nodes if _is_unenforced(node)]
    program.states = [node.at for node in nodes if node.kind == "state_definition"]
    program.doubts = loader.doubts + [
        CompileWarning(at, "a vdm_al environment that does not start its line is not read")
        for source in loader.sources
        for at in blocks_passed_over(source)
    ]
    warnings = [*loader.warnings, *definitions.refusals.warnings]
    return Specification(program, warnings, read_term, loader.sources)


def _is_loose(node: Node) -> bool:
    if node.kind in ("set_pattern", "map_pattern"):
        return len(node.parts) > 1
    return node.kind in ("let_be", "for_each", "any_order", "union_pattern")


def _is_unenforced(node: Node) -> bool:
    """A module's interface may state types and hide names, but we go by its definitions."""
    match node.kind:
        case "exports":
            return bool(node.parts)
        case "imported_term":
            return len(node.parts) > 2
        case "imported_type":
            return node.parts[0].kind != "NAME"
    return node.kind in ("errors", "externals", "purity")


def _main(definitions: Definitions, module: Module) -> Function | None:
    """VDM-SL has no part that prints. The result of Main() is printed, a sequence line by line."""
    definition = module.terms.get("Main") or module.terms.get("main")
    if definition is None or definition.node.kind not in (*FUNCTION_KINDS, *OPERATION_KINDS):
        return None
    code, at, name = definitions.code, definition.node.at, definition.node.parts[0]
    if function_text(definition.node).patterns:
        return None
    term = Node("apply", at, (Node("name", at, (name,)), Node("arguments", at)))
    with code.main(at) as main:
        result = definitions.term(module, term)
        if isinstance(type := shape(result.type), Sequences) and type.element != CHARACTER:
            with sequences.walk(code, result, at) as element:
                code.show(element)
        else:
            code.show(result)
    code.settle()
    return main
