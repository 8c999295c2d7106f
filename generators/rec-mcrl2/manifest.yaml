format: 1
name: rec-mcrl2
title: REC, translated to mCRL2
description: The rec system put through the translator, and run on mCRL2's own rewriter.
language: mcrl2
translation_of: rec
engine: command
tool: mcrl2rewrite
needs_package: mCRL2, built with its developer tools
command: [python3, adapter.py]
files:
  specification: [maa.mcrl2]
  driver: [adapter.py]
# The rewriter starts anew for each request, and takes a minute for a few thousand blocks.
max_blocks: 600
max_derived_cases: 24
