format: 1
name: rec-scala
title: REC, translated to Scala
description: The rec system put through the translator, and run by a compiler that is not ours.
language: scala
translation_of: rec
engine: command
tool: scala
needs_package: the Debian package `scala`
build: [scalac, -deprecation, Maa.scala, Adapter.scala]
command: [scala, -J-Xss512m, -J-Xmx2g, -cp, ., Adapter]
files:
  specification: [Maa.scala]
  driver: [Adapter.scala]
# Longer messages take minutes. `--budget` lets them run.
max_blocks: 70000
