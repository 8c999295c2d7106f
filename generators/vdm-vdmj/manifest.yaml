format: 1
name: vdm-vdmj
title: VDM-SL, on VDMJ
description: The very text of vdm, run by the interpreter VDMJ with all its checks on.
language: vdm
translation_of: vdm
engine: command
tool: vdmj
needs_package: a Java development kit, such as the Debian package `default-jdk-headless`
build: [javac, Adapter.java]
command: [java, -Xss512m, -XX:+UseSerialGC, -XX:TieredStopAtLevel=1, Adapter, maa.vdmsl]
files:
  specification: [maa.vdmsl]
  driver: [Adapter.java]
# Longer messages take minutes. `--budget` lets them run.
max_blocks: 600
