# A 230 kV line of 140 km in a meshed grid, with two further lines and a source at each bus.
format: 1
frequency: 60 Hz
time: {step: 20 us, end: 130 ms}

components:
  line:
    type: line
    from: A
    to: B
    length: 140 km
    <<: &conductors {model: frequency-dependent, earth_resistivity: 100 ohm m,
                     z1: 0.06+0.48j ohm/km, z0: 0.3+1.3j ohm/km, c1: 9.1 nF/km, c0: 6.2 nF/km}
  parallel: {type: line, from: A, to: B, length: 140 km, <<: *conductors,
             coupled_to: line, z0m: 0.2+0.7j ohm/km, c0m: 1.5 nF/km}
  behind: {type: line, from: A, to: N, length: 57 km, <<: *conductors}
  west: {type: line, from: A, to: W, length: 103 km, <<: *conductors}
  beyond: {type: line, from: B, to: E, length: 76 km, <<: *conductors}
  south: {type: line, from: B, to: S, length: 165 km, <<: *conductors}

  grid_a: {type: source, bus: A, voltage: 230 kV, z1: 3+40j ohm, z0: 2+30j ohm}
  grid_b: {type: source, bus: B, voltage: 230 kV, angle: -12 deg, z1: 5+55j ohm, z0: 6+70j ohm}
  grid_n: {type: source, bus: N, voltage: 230 kV, angle: 3 deg, z1: 2+25j ohm}
  grid_w: {type: source, bus: W, voltage: 230 kV, angle: 5 deg, z1: 2+30j ohm}
  grid_e: {type: source, bus: E, voltage: 230 kV, angle: -15 deg, z1: 3+35j ohm}
  grid_s: {type: source, bus: S, voltage: 230 kV, angle: -18 deg, z1: 3+45j ohm}
  bus_a: {type: bus-capacitance, bus: A, capacitance: 4 nF}
  bus_b: {type: bus-capacitance, bus: B, capacitance: 4 nF}

  fault: {type: fault, line: line, distance: 50 %, kind: AG, time: 40 ms}

recorders:
  local: {bus: A, line: line, rate: 3840 Hz, antialias: 1 kHz, snr: 55 dB, bits: 16}
  remote: {bus: B, line: line, rate: 3840 Hz, antialias: 1 kHz, snr: 55 dB, bits: 16}
