# Faults on a parallel circuit, which is coupled to the line.
format: 1
like: plain.yaml
seed: 8
set:
  parallel:
  fault.line: parallel
