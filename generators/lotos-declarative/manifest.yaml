format: 1
name: lotos-declarative
title: LOTOS, declarative
description: >-
  Relations over the library's natural numbers, with no C. Premises with free variables define
  the results.
language: lotos
style: LOTOS-91
engine: auto
files:
  specification: [MAA.lib]
  self_test: [maa.lotos]
  driver: [driver.yaml]
self_test_max_blocks: 20
options:
  notation: [cadp, "1991"]
