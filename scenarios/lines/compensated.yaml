# Faults on a series-compensated line, from relays at both ends without a common clock.
# Each is located with exact data, and with data that are 3 % wrong. The other studies in this
# folder change this one.
format: 1
scenario: networks/compensated.yaml
presets:
  data:
    exact: {}
    wrong: {locator_line.error: {z1: 3 %, z0: -3 %, c1: -3 %}}
sweep:
  data: [exact, wrong]
  fault.line: {by_length: all}
  fault.distance: {uniform: [0.5 %, 99.5 %]}
  fault.kind: {choice: [AG, BG, CG, AB, BC, CA, ABG, BCG, CAG, ABC], weights: [4, 4, 4, 1, 1, 1, 1, 1, 1, 2]}
  fault.resistance: {uniform: [0 ohm, 50 ohm]}
  source_angle: {uniform: [0 deg, 360 deg]}
  grid_b.angle: {uniform: [-20 deg, 15 deg]}
  remote.clock_error: {uniform: [-20 ms, 20 ms]}
samples: 1000
seed: 1
locators: [combined]
waveforms: false
report:
  summary: [data]
  verdicts: true
