format: 1
name: lotos-segmented
title: LOTOS, segment by segment
description: >-
  Rewrite rules on blocks of 32 bits, with arithmetic through a sort of numbers written in C.
  It builds the list of segments first, and runs the prelude for each.
language: lotos
style: LOTOS-92
engine: compiler
files:
  specification: [MAA.lib]
  external: [maa.f, maa.t]
  self_test: [maa.lotos]
  driver: [driver.yaml]
self_test_max_blocks: 5000
