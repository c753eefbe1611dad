# Faults on another line from the local bus.
format: 1
like: plain.yaml
seed: 6
set:
  fault.line: behind
sweep:
  fault.distance: {uniform: [1 %, 90 %]}
