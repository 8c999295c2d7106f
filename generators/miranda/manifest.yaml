format: 1
name: miranda
title: Miranda
description: A lazy functional program on numbers without bounds, which does its logic bit by bit.
language: miranda
engine: command
tool: mira
needs_package: Miranda, built from its source
build: [mira, -make, maa.m]
command: [mira, -heap, "20000000", -exec, adapter.m]
files:
  specification: [maa.m]
  driver: [adapter.m]
# Longer messages take minutes. `--budget` lets them run.
max_blocks: 4100
