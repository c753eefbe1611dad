# Faults on a line with three ends, from 4 ms of travelling waves at 1 MHz.
format: 1
like: compensated.yaml
scenario: networks/tee.yaml
seed: 3
set:
  time: {step: 0.5 us, end: 4 ms}
  fault.time: 1.5 ms
  local.rate: 1 MHz
  local.antialias: 300 kHz
sweep:
  remote.clock_error: {uniform: [-0.1 us, 0.1 us]}
