"""Finding the summaries that `back.smt.induction` needs. Nothing here is trusted.

At a loop that no summary fits, one example of the case at hand is picked, and a few turns are run
as that example would go (`example`). How the state changes suggests what it is after j turns
(`changes`), and the comparisons that were made say for how many turns that lasts (`turns`).
`learning` puts the guess to the induction, which proves it or passes it over.
"""
