format: 1
name: lnt
title: LNT, imperative
description: >-
  Local variables, loops, and `out` and `in out` parameters, on blocks of octets of bits. Only
  the sum, its carry and the product are in C.
language: lnt
style: LNT-17
engine: compiler
files:
  specification: [maa.lnt]
  external: [maa.fnt]
  self_test: [maa_test.lnt]
  driver: [driver.yaml]
self_test_max_blocks: 5000
options:
  intermediate: [variables, functions]
  results: [out, tuples, split]
