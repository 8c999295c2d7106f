"""What the Python front end emits is run beside Python itself."""

import ast
import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maa_harness.compiler.back.smt.machine import Machine
from maa_harness.compiler.back.smt.paths import RunError
from maa_harness.compiler.core.expressions import Operator, Primitive
from maa_harness.compiler.core.traverse import callees, walk
from maa_harness.compiler.front.python.integers import OutsideSubset
from maa_harness.compiler.front.python.lowering import PythonModule, Widths

EDGES = [0, 1, 2, 7, 255, 2**31, 2**32 - 2, 2**32 - 1]
words = st.sampled_from(EDGES) | st.integers(0, 2**32 - 1)
OPERATORS = ["+", "-", "*", "&", "|", "^", "<", "<=", ">", ">=", "==", "!=", "and", "or"]
BY_CONSTANTS = ["<< 3", ">> 31", "** 2", "// 7", "% 7", "% 254", "% 0xFFFFFFFE", "% 0xFFFFFFFF"]
expressions = st.recursive(
    st.sampled_from(["x", "y"]) | st.sampled_from(EDGES).map(str),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from(OPERATORS), inner),
        st.builds("({} {})".format, inner, st.sampled_from(BY_CONSTANTS)),
        st.builds("({} if {} else {})".format, inner, inner, inner),
        st.builds("({} in ({}, {}))".format, inner, inner, inner),
    ),
    max_leaves=8,
)


def lowered(source, results=(256,), **others):
    kept = {"f": Widths((32, 32), results), **others}
    return PythonModule(ast.parse(source), kept=kept).function("f")


def assert_agrees(source, x, y):
    names = {}
    exec(source, names)
    assert Machine().run(lowered(source), (x, y)) == (names["f"](x, y),)


@settings(max_examples=150)
@given(expressions, words, words)
def test_an_expression_that_is_read_means_what_python_means(expression, x, y):
    with contextlib.suppress(OutsideSubset):
        assert_agrees(f"def f(x, y): return {expression} + 2**250", x, y)


@settings(max_examples=10)
@given(words, words)
@pytest.mark.parametrize(
    "body",
    [
        "return x * y % 0xFFFFFFFE + x * y % 0xFFFFFFFF",
        "return (x - y) & 0xFFFF",
        "for b in struct.pack('<IH', x, y >> 16):\n  y = y * 3 + b\n return y",
        "for a, b in zip(range(9, 0, -3), map(xor, (x, y), [y, 1])):\n  x += a * b\n return x",
        "if x < y:\n  x, y = y, x\n a, b = divmod(x, 10) if y & 1 else (y, x)\n return a + 2 * b",
        "return len(memoryview(bytes([x & 255, 1])).tobytes())",
    ],
)
def test_tuples_loops_and_the_library_mean_what_python_means(body, x, y):
    assert_agrees(f"import struct\nfrom operator import xor\ndef f(x, y):\n {body}", x, y)


@pytest.mark.parametrize(
    "body",
    [
        "return x // y",
        "return x << y",
        "return (x - y) >> 1",
        "return x in struct.pack('>I', y)",
        "return len(struct.pack('>H', x))",
        "for _ in range(x):\n  y += 1\n return y",
        "for a, b in zip((x,), (x, y), strict=True):\n  y += a\n return y",
        "z = zip((x,), (y,))\n for a, b in z:\n  x += b\n for a, b in z:\n  x += b\n return x",
        "y += N\n N = 1\n return y",
        "if x:\n  return 1",
        "return f(x, y)",
    ],
)
def test_what_could_raise_or_has_no_known_length_is_refused(body):
    with pytest.raises(OutsideSubset):
        lowered(f"import struct\nN = 2\ndef f(x, y):\n {body}")


def test_a_remainder_just_under_a_power_of_two_divides_only_by_powers_of_two():
    body = lowered("def f(x, y): return x * y % 0xFFFFFFFE").body
    divisions = (Operator.DIVIDE, Operator.MODULO)
    found = [it for it in walk(body) if isinstance(it, Primitive) and it.operator in divisions]
    assert {each.arguments[1].value for each in found} == {2**32}


@pytest.mark.parametrize(("argument", "called"), [("x ^ y", ["g"]), ("x + y", [])])
def test_a_kept_function_is_called_only_within_its_widths(argument, called):
    source = f"def g(x): return x >> 1\ndef f(x, y): return g({argument})"
    function = lowered(source, g=Widths((32,), (32,)))
    assert [each.name for each in callees(function)] == called


def test_a_result_beyond_its_width_fails_and_never_wraps():
    function = lowered("def f(x, y): return x + y", results=(32,))
    assert Machine().run(function, (2**32 - 2, 1)) == (2**32 - 1,)
    with pytest.raises(RunError, match="overflow"):
        Machine().run(function, (2**32 - 1, 1))
