format: 1
name: lotos
title: LOTOS, one pass
description: >-
  Rewrite rules on blocks of octets of bits, with auxiliary operations for local variables and
  tuple sorts for several results. Only the sum, its carry and the product are in C.
language: lotos
style: LOTOS-17
engine: compiler
files:
  specification: [MAA.lib]
  external: [maa.f]
  self_test: [maa.lotos]
  driver: [driver.yaml]
self_test_max_blocks: 5000
