# Faults in the last 5 % of the line, which one end can hardly tell from faults beyond the bus.
format: 1
like: plain.yaml
seed: 3
sweep:
  fault.distance: {uniform: [95 %, 99.8 %]}
