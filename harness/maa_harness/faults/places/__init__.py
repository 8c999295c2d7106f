"""Diagnosing a specification from inside: the line that is wrong, and an edit that mends it.

The core is translated to Python (`translation`, `runner`), so that a changed function can be run
a millisecond later. The smallest failing request is run with its calls watched, and `suspects`
ranks the functions by setting their values beside the reference's. `changes` lists the small
changes of each suspect, and `search` tries them on a `panel` of requests.

The core keeps few positions, so a change that helps is only a hint. `spelling` finds the tokens
that it may stand for, and each edit of the text is parsed and tried again as a `draft`. Last,
`finding` builds the mended text as any other, and judges it on the vectors.
"""
