"""Expressions. Calls and allocations become statements, in order; the rest is C text."""

from collections.abc import Sequence

from maa_harness.compiler.back.c.frame import Frame
from maa_harness.compiler.back.c.layouts import Arrayed, Boxed
from maa_harness.compiler.back.c.primitives import primitive
from maa_harness.compiler.back.c.writer import Constant, string_literal
from maa_harness.compiler.core import expressions as e
from maa_harness.compiler.core.sorts import Constructor

# Text with more gets a temporary, since C compilers limit nesting and so do readers.
_MAX_PARENTHESES = 12


def value(frame: Frame, expression: e.Expression) -> str:
    text = _text(frame, expression)
    if text.count("(") > _MAX_PARENTHESES:
        return frame.shared(frame.unit.layouts.c_type(expression.sort), text)
    return text


def named(frame: Frame, expression: e.Expression) -> str:
    """The value as a name or a constant, which costs nothing to repeat."""
    return frame.shared(frame.unit.layouts.c_type(expression.sort), _text(frame, expression))


def _text(frame: Frame, expression: e.Expression) -> str:
    layouts = frame.unit.layouts
    match expression:
        case e.Variable():
            return frame.aliases.get(expression) or frame.variable(expression)
        case e.Number():
            return Constant.of(expression.value)
        case e.Text():
            return string_literal(expression.value)
        case e.Construct():
            arguments = [value(frame, argument) for argument in expression.arguments]
            return _construct(frame, expression.constructor, arguments)
        case e.Call():
            return _call(frame, expression)
        case e.Primitive():
            return primitive(frame, expression, [named(frame, a) for a in expression.arguments])
        case e.Equal():
            sides = value(frame, expression.left), value(frame, expression.right)
            sort, structural = expression.left.sort, frame.unit.structural
            is_constant = any(
                isinstance(side, e.Construct) and not side.arguments
                for side in (expression.left, expression.right)
            )
            if is_constant and isinstance(layouts.of(sort), Boxed) and not sort.c_comparer:
                return f"({sides[0]} == {sides[1]})"
            if is_constant and isinstance(layouts.of(sort), Arrayed):
                return f"({sides[0]}.length == {sides[1]}.length)"
            return structural.equal(sort, *sides)
        case e.Conditional():
            return _conditional(frame, expression)
        case e.Field():
            layout = layouts.of_data(expression.constructor.sort)
            whole = named(frame, expression.value)
            return layout.field(whole, expression.constructor, expression.index)
        case e.Replace():
            return _replace(frame, expression)
        case e.Let():
            bind(frame, expression)
            return _text(frame, expression.body)


def bind(frame: Frame, let: e.Let) -> None:
    frame.aliases[let.variable] = named(frame, let.value)


def _construct(frame: Frame, constructor: Constructor, arguments: Sequence[str]) -> str:
    layout = frame.unit.layouts.of_data(constructor.sort)
    text = layout.construct(constructor, arguments, frame.where())
    if arguments and isinstance(layout, Boxed | Arrayed):
        return frame.shared(layout.c_type, text, layout.construct(constructor, arguments, ""))
    return text


def _replace(frame: Frame, replace: e.Replace) -> str:
    constructor, layout = replace.constructor, frame.unit.layouts.of_data(replace.sort)
    whole, replacement = named(frame, replace.value), value(frame, replace.replacement)
    if not isinstance(layout, Boxed):
        fields = [layout.field(whole, constructor, i) for i in range(len(constructor.fields))]
        fields[replace.index] = replacement
        return layout.construct(constructor, fields, frame.where())
    # Copied whole, so that the code for an array does not grow with the square of its length.
    node = f"struct {layout.node(constructor)}"
    original = layout.to_node(whole, constructor)
    copy = frame.temporary(f"{node} *", f"SPEC_COPY({node}, {original}, {frame.where()})")
    frame.out.line(f"{copy}->f{replace.index} = {replacement};")
    return layout.of_node(copy, constructor)


def _call(frame: Frame, call: e.Call) -> str:
    unit, function = frame.unit, call.function
    arguments = [value(frame, argument) for argument in call.arguments]
    c_type = unit.layouts.c_type(call.sort)
    text = unit.call(function, arguments, frame.where(call.at))
    if function.written_in_c:  # which may have effects
        return frame.temporary(c_type, text)
    return frame.shared(c_type, text, unit.call(function, arguments, ""))


def _conditional(frame: Frame, conditional: e.Conditional) -> str:
    condition = value(frame, conditional.condition)
    with frame.aside() as before_then:
        then = value(frame, conditional.then)
    with frame.aside() as before_otherwise:
        otherwise = value(frame, conditional.otherwise)
    c_type = frame.unit.layouts.c_type(conditional.sort)
    if not before_then and not before_otherwise:
        return f"({condition} ? {then} : {otherwise})"
    result = frame.names.fresh("t")
    frame.out.line(f"{c_type} {result};")
    for head, before, text in (
        (f"if ({condition})", before_then, then),
        ("else", before_otherwise, otherwise),
    ):
        with frame.out.block(head):
            frame.out.include(before)
            frame.out.line(f"{result} = {text};")
    return result
