# A 110 kV line of 48 km from a bus with three further lines to a bus with a town and a weak infeed.
format: 1
frequency: 50 Hz
time: {step: 20 us, end: 130 ms}

components:
  line:
    type: line
    from: A
    to: B
    length: 48 km
    <<: &conductors {model: frequency-dependent, earth_resistivity: 200 ohm m,
                     z1: 0.12+0.39j ohm/km, z0: 0.33+1.28j ohm/km, c1: 9.3 nF/km, c0: 5.4 nF/km}
  parallel: {type: line, from: A, to: B, length: 48 km, <<: *conductors,
             coupled_to: line, z0m: 0.17+0.72j ohm/km, c0m: 1.2 nF/km}
  behind: {type: line, from: A, to: N, length: 31 km, <<: *conductors}
  west: {type: line, from: A, to: W, length: 66 km, <<: *conductors}
  spur: {type: line, from: A, to: S, length: 22 km, <<: *conductors}
  beyond: {type: line, from: B, to: E, length: 37 km, <<: *conductors}

  grid_a: {type: source, bus: A, voltage: 110 kV, z1: 0.9+9j ohm, z0: 1+12j ohm}
  grid_b: {type: source, bus: B, voltage: 110 kV, angle: -12 deg, z1: 9+60j ohm, z0: 5+45j ohm}
  grid_n: {type: source, bus: N, voltage: 110 kV, angle: 2 deg, z1: 2+18j ohm}
  grid_w: {type: source, bus: W, voltage: 110 kV, angle: -3 deg, z1: 3+24j ohm}
  grid_e: {type: source, bus: E, voltage: 110 kV, angle: -8 deg, z1: 4+30j ohm}
  town: {type: load, bus: B, voltage: 110 kV, power: 45 MW, reactive_power: 15 Mvar}
  factory: {type: load, bus: S, voltage: 110 kV, power: 20 MW, reactive_power: 8 Mvar}
  bus_a: {type: bus-capacitance, bus: A, capacitance: 4 nF}
  bus_b: {type: bus-capacitance, bus: B, capacitance: 4 nF}

  fault: {type: fault, line: line, distance: 50 %, kind: AG, time: 40 ms}

recorders:
  local: {bus: A, line: line, rate: 4800 Hz, antialias: 1.6 kHz, snr: 55 dB, bits: 16}
  remote: {bus: B, line: line, rate: 4800 Hz, antialias: 1.6 kHz, snr: 55 dB, bits: 16}
