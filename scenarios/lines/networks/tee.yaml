# A 220 kV line with three ends. The branch to C has a lighter conductor and a weak source.
format: 1
frequency: 50 Hz
time: {step: 10 us, end: 130 ms}
components:
  grid_a: {type: source, bus: A, voltage: 220 kV, short_circuit_power: 7000 MVA, x_over_r: 14, z0_over_z1: 1.3}
  grid_b: {type: source, bus: B, voltage: 220 kV, angle: -9 deg, short_circuit_power: 4000 MVA, x_over_r: 10, z0_over_z1: 1.8}
  grid_c: {type: source, bus: C, voltage: 220 kV, angle: -6 deg, short_circuit_power: 1200 MVA, x_over_r: 7, z0_over_z1: 1.1}
  north: {type: line, from: A, to: T, length: 74 km, z1: 0.06+0.4j ohm/km, z0: 0.3+1.2j ohm/km, c1: 9.1 nF/km, c0: 6.3 nF/km}
  south: {type: line, from: T, to: B, length: 58 km, z1: 0.06+0.4j ohm/km, z0: 0.3+1.2j ohm/km, c1: 9.1 nF/km, c0: 6.3 nF/km}
  spur: {type: line, from: C, to: T, length: 33 km, z1: 0.11+0.43j ohm/km, z0: 0.36+1.31j ohm/km, c1: 8.5 nF/km, c0: 5.9 nF/km}
  fault: {type: fault, line: spur, distance: 12 km, kind: AG, resistance: 5 ohm, time: 50 ms}
recorders:
  local: {bus: A, line: north, rate: 4 kHz, antialias: 1.2 kHz, snr: 60 dB}
  remote: {like: local, bus: B, line: south}
  third: {like: local, bus: C, line: spur}
