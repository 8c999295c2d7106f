"""Running a program on lists of unknown length, with induction in place of its loops.

Lengths, positions and counters are linear forms (`indices`), and the run is split into `cases`
wherever it tests one. A list is its length and a function from positions to elements (`data`).
Words that depend on a position, such as "the state after t steps", are named and defined by
equations (`words`).

A loop or a recursion is a `place`. A summary says, in `formulas`, what its state is after j turns.
`summaries` proves that by induction on j and then leaps over those turns, and `executor` joins this
to the symbolic executor. Summaries are given: nothing here guesses one.
"""
