# Faults to ground through a high resistance, as through a tree.
format: 1
like: plain.yaml
seed: 4
sweep:
  fault.kind: {choice: [AG, BG, CG]}
  fault.resistance: {log_uniform: [50 ohm, 300 ohm]}
