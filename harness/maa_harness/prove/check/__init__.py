"""The checker: a text, the reference and a certificate in; yes or no out.

This package, and what it imports, is all of the prover that must be right. It guesses nothing,
samples nothing and reads no cache. `checker` takes a certificate's entries one at a time: `lemmas`
about the text's functions, then claims about its `operations`, and then about the whole `mac`.
"""
