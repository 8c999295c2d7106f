"""Proving that a text equals one reference definition, for all inputs.

`search` proposes a certificate and `check` decides, while `refute` looks for counterexamples where
the checker says no. `prover` runs them together, and `verdicts` holds what it returns.
"""
