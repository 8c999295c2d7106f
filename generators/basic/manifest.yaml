format: 1
name: basic
title: BBC BASIC
description: A program for the Brandy interpreter, which multiplies by halves since its integers have 32 bits.
language: basic
engine: command
tool: brandy
needs_package: the Debian package `brandy`
command: [env, SDL_VIDEODRIVER=dummy, brandy, -quit, adapter.bas]
files:
  specification: [maa.bas]
  driver: [adapter.bas]
# Longer messages take minutes. `--budget` lets them run.
max_blocks: 70000
