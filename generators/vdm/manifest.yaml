format: 1
name: vdm
title: VDM-SL, functional
description: Explicit functions over the natural numbers, with invariants and preconditions checked as it runs.
language: vdm
style: VDM-90
engine: compiler
files:
  specification: [maa.vdmsl]
  self_test: [maa_test.vdmsl]
  driver: [driver.yaml]
self_test_max_blocks: 300
