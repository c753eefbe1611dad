# Faults anywhere on the lines of the IEEE 14-bus system, at loads from 60 to 120 %, and one healthy
# case in ten. Seven buses have recorders. The labels true_line and true_line_km give the place.
format: 1
scenario: ieee14.yaml
set:
  time.step: 10 us
  fault.time: 20 ms
  recorders:
    local: {bus: 1, line: line_1_2, rate: 3840 Hz, antialias: 1.2 kHz, window: {before: 17 ms, after: 50 ms, jitter: 8 ms},
            bits: 16, voltage_range: 250 kV, current_range: 30 kA, voltage_noise: 50 V, current_noise: 1 A}
    remote: {bus: 2, line: line_1_2, like: local}
    bus_3: {bus: 3, line: line_3_4, like: local}
    bus_4: {bus: 4, line: line_2_4, like: local}
    bus_5: {bus: 5, line: line_1_5, like: local}
    bus_6: {bus: 6, line: line_6_13, like: local, voltage_range: 60 kV, voltage_noise: 12 V}
    bus_9: {bus: 9, line: line_9_14, like: local, voltage_range: 60 kV, voltage_noise: 12 V}
presets:
  event:
    fault: {}
    healthy: {fault.kind: none}
sweep:
  event: {choice: [fault, healthy], weights: [9, 1]}
  fault.line: {by_length: all}
  fault.distance: {uniform: [0 %, 100 %]}
  fault.kind: {choice: [AG, BG, CG, AB, BC, CA, ABG, BCG, CAG, ABC]}
  fault.resistance: {log_uniform: [0.5 ohm, 50 ohm]}
  source_angle: {uniform: [0 deg, 360 deg]}
  load_flow.loading: {uniform: [60 %, 120 %]}
  load_3.power: {uniform: [75 MW, 110 MW]}
  gen_2.power: {uniform: [20 MW, 100 MW]}
sampling: sobol
samples: 512
seed: 1
splits: {train: 70 %, validation: 15 %, test: 15 %}
locators: [two-ended]
report:
  by: [fault.line, load_flow.loading]
