format: 1
name: rec-sml
title: REC, translated to Standard ML
description: The rec system put through the translator, and run by a compiler that is not ours.
language: sml
translation_of: rec
engine: command
tool: poly
needs_package: the Debian package `polyml`
command: [poly, -q, --script, adapter.sml]
files:
  specification: [maa.sml]
  driver: [adapter.sml]
# Longer messages take minutes. `--budget` lets them run.
max_blocks: 70000
