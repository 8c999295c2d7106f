# Four differently shaped texts, beside two of our own. Paths start at this file's folder.
format: 1
title: Four shapes of the MAA
subjects:
  - name: Rules
    subject: ../../tests/bare/samples/segments.rec
    style: REC-17
    group: Samples
  - name: Bits
    subject: ../../tests/bare/samples/bits.vdmsl
    style: VDM-90
    group: Samples
  - name: Bytes
    subject: ../../tests/bare/samples/bytes.tex
    style: Z-91
    group: Samples
  - name: Numbers
    subject: ../../tests/bare/samples/numbers.lnt
    group: Samples
  - {subject: lnt, group: Generated}
  - {subject: vdm, group: Generated}
