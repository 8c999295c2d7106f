format: 1
name: lotos-pure
title: REC, translated to LOTOS
description: The rec system put through the translator, which gives LOTOS without external C.
language: lotos
translation_of: rec
engine: compiler
files:
  specification: [MAA.lib]
  self_test: [maa_test.lotos]
  driver: [driver.yaml]
self_test_max_blocks: 20
