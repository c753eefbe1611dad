# Faults on either circuit of a double line, from the relays of both circuits at one end.
format: 1
like: compensated.yaml
scenario: networks/double_circuit.yaml
seed: 4
sweep:
  fault.resistance: {uniform: [0 ohm, 10 ohm]}
  remote.clock_error:
  beside.clock_error: {uniform: [-20 ms, 20 ms]}
