"""Finding certificates. Nothing here is trusted: each entry is only a proposal to the checker."""
