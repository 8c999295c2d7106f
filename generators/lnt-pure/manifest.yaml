format: 1
name: lnt-pure
title: REC, translated to LNT
description: The rec system put through the translator, which gives LNT without external C.
language: lnt
translation_of: rec
engine: compiler
files:
  specification: [maa.lnt]
  self_test: [maa_test.lnt]
  driver: [driver.yaml]
self_test_max_blocks: 20
