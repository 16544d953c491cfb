%YAML 1.1
---
image: >-
  greys.pgm
mode: raw
resolution: !!float 1
origin:
  - &zero 0
  - *zero
  - *zero
...
