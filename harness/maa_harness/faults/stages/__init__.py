"""Finding the stage at fault by experiment, with `mac` alone.

`ladder` asks questions that bring the stages into play one at a time. Where answers go wrong,
the search looks among `suspects` for a change to the reference that gives exactly those answers,
and assumes it from then on. Where none does, `experiments` places the fault without explaining it.
"""
