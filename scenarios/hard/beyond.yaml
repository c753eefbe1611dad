# Faults on another line from the far bus.
format: 1
like: plain.yaml
seed: 7
set:
  fault.line: beyond
sweep:
  fault.distance: {uniform: [1 %, 90 %]}
