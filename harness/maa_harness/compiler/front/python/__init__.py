"""Python's functions of integers, lowered to the core by partial evaluation.

Tuples, functions as values and loops of known length are worked out as the text is read. What is
left is arithmetic, which becomes straight-line core code. Whatever could raise an exception, or
have an effect, is refused.

`integers` has the operators, `library` what is known of the standard library, and `names` checks
that a name still means what its definition says. `lowering` walks the syntax tree.
"""
