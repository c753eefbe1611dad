# One ordinary recorder on a frequency-dependent line, with other lines at both buses.
# The locators' line data are wrong, as a utility's are.
format: 1
scenario:
  frequency: 60 Hz
  time: {step: 5 us, end: 95 ms}
  components:
    line:
      type: line
      from: A
      to: B
      length: 140 km
      <<: &conductors {model: frequency-dependent, earth_resistivity: 100 ohm m,
                       z1: 0.06+0.48j ohm/km, z0: 0.3+1.3j ohm/km, c1: 9.1 nF/km, c0: 6.2 nF/km}
    north: {type: line, from: A, to: N, length: 57 km, <<: *conductors}
    east: {type: line, from: B, to: E, length: 76 km, <<: *conductors}
    grid_a: {type: source, bus: A, voltage: 230 kV, z1: 3+40j ohm, z0: 2+30j ohm}
    grid_b: {type: source, bus: B, voltage: 230 kV, angle: -12 deg, z1: 5+55j ohm, z0: 6+70j ohm}
    grid_n: {type: source, bus: N, voltage: 230 kV, angle: 3 deg, z1: 2+25j ohm}
    grid_e: {type: source, bus: E, voltage: 230 kV, angle: -15 deg, z1: 3+35j ohm}
    cvt: {type: ccvt, bus: A, preset: tuned}
    fault: {type: fault, line: line, distance: 52 km, kind: AG, resistance: 8 ohm, time: 35 ms}
  recorders:
    local: {bus: A, line: line, rate: 7680 Hz, antialias: 2.5 kHz, snr: 60 dB, bits: 16}
sweep:
  local.voltage: [none, cvt]
  fault.kind: {choice: [AG, BG, CG, AB, BC, CA, ABG, BCG, CAG, ABC]}
  fault.distance: {uniform: [3 km, 137 km]}
  fault.resistance: {log_uniform: [0.5 ohm, 50 ohm]}
  fault.inception_angle: {uniform: [0 deg, 360 deg]}
  north.length: {uniform: [15 km, 120 km]}
  grid_b.angle: {uniform: [-30 deg, 10 deg]}
  locator_line.error.z1: {uniform: [-3 %, 3 %]}
  locator_line.error.z0: {uniform: [-10 %, 10 %]}
samples: 100
seed: 1
locators: [fit, {method: fit, name: fit-line, network: false}, takagi]
waveforms: false
report:
  summary: [local.voltage]
