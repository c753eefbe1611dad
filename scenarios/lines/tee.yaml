# Faults on a line with three ends, from relays without a common clock.
format: 1
like: compensated.yaml
scenario: networks/tee.yaml
seed: 2
sweep:
  third.clock_error: {uniform: [-20 ms, 20 ms]}
