# Ordinary faults, from one end and from two, in relay records and in 5 ms of travelling waves.
# The other families change this study. The locators get only a data sheet with errors in it.
# Another network is chosen with --set scenario=scenarios/hard/networks/long.yaml.
format: 1
scenario: networks/meshed.yaml
set:
  parallel: none
presets:
  record:
    relay: {}
    waves:
      time.step: 1 us
      time.end: 6.5 ms
      fault.time: 1.5 ms
      local.rate: 1 MHz
      local.antialias: 300 kHz
      remote.rate: 1 MHz
      remote.antialias: 300 kHz
  ends:
    one: {remote: none}
    two: {}
sweep:
  record: [relay, waves]
  ends: [one, two]
  fault.kind: {choice: [AG, BG, CG, AB, BC, CA, ABG, BCG, CAG, ABC], weights: [4, 4, 4, 1, 1, 1, 1, 1, 1, 2]}
  fault.distance: {uniform: [5 %, 95 %]}
  fault.resistance: {log_uniform: [0.5 ohm, 30 ohm]}
  source_angle: {uniform: [0 deg, 360 deg]}
  grid_b.angle: {uniform: [-25 deg, 15 deg]}
  bus_a.capacitance: {log_uniform: [0.5 nF, 10 nF]}
  bus_b.capacitance: {log_uniform: [0.5 nF, 10 nF]}
  locator_line.error.length: {uniform: [-1 %, 1 %]}
  locator_line.error.x1: {uniform: [-2 %, 2 %]}
  locator_line.error.z0: {uniform: [-10 %, 10 %]}
samples: 50
seed: 1
locators: [{method: combined, network: false}]
waveforms: false
report:
  summary: [ends, record]
  verdicts: true
