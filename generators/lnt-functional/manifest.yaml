format: 1
name: lnt-functional
title: LNT, functional
description: >-
  The segment-by-segment LOTOS style carried over to LNT: patterns, recursion and tuple types,
  on blocks of 32 bits, with arithmetic through a type of numbers written in C.
language: lnt
style: LNT-16
engine: compiler
files:
  specification: [maa.lnt]
  external: [maa.fnt, maa.tnt]
  self_test: [maa_test.lnt]
  driver: [driver.yaml]
self_test_max_blocks: 5000
