# Faults in the first 3 % of the line, whose echoes run together.
format: 1
like: plain.yaml
seed: 2
sweep:
  fault.distance: {uniform: [0.2 %, 3 %]}
