format: 1
name: z
title: Z, relational
description: A literate document of sets, schemas and axioms, whose unknowns a solver finds.
language: z
style: Z-91
engine: auto
files:
  specification: [maa.tex]
  self_test: [maa_test.tex]
  driver: [driver.yaml]
self_test_max_blocks: 2
