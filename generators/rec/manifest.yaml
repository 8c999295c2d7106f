format: 1
name: rec
title: REC, pure rewriting
description: A rewrite system without external code, whose adders and multipliers are built from bits.
language: rec
style: REC-17
engine: compiler
files:
  specification: [maa.rec]
  self_test: [maa_test.rec]
  driver: [driver.yaml]
self_test_max_blocks: 20
