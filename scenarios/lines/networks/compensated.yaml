# A 400 kV line of 320 km with a series capacitor at 140 km, which takes 45 % of its reactance.
# A varistor protects the capacitor. The line has a shunt reactor at each side of the capacitor.
format: 1
frequency: 50 Hz
time: {step: 20 us, end: 130 ms}
components:
  grid_a: {type: source, bus: A, voltage: 400 kV, short_circuit_power: 12000 MVA, x_over_r: 14, z0_over_z1: 1.3}
  grid_b: {type: source, bus: B, voltage: 400 kV, angle: -14 deg, short_circuit_power: 8000 MVA, x_over_r: 10, z0_over_z1: 1.8}
  west: {type: line, from: A, to: M1, length: 140 km, z1: 0.029+0.318j ohm/km, z0: 0.26+1.01j ohm/km, c1: 11.6 nF/km, c0: 8.1 nF/km}
  bank: {type: series-capacitor, from: M1, to: M2, reactance: 46 ohm, arrester: {voltage: 130 kV, current: 1 kA, exponent: 25}}
  reactor_1: {type: shunt-reactor, bus: M1, voltage: 400 kV, reactive_power: 40 Mvar, x_over_r: 300}
  reactor_2: {type: shunt-reactor, bus: M2, voltage: 400 kV, reactive_power: 40 Mvar, x_over_r: 300}
  east: {type: line, from: M2, to: B, length: 180 km, z1: 0.029+0.318j ohm/km, z0: 0.26+1.01j ohm/km, c1: 11.6 nF/km, c0: 8.1 nF/km}
  fault: {type: fault, line: east, distance: 35 km, kind: AG, resistance: 5 ohm, time: 50 ms}
recorders:
  local: {bus: A, line: west, rate: 4 kHz, antialias: 1.2 kHz, snr: 60 dB}
  remote: {like: local, bus: B, line: east}
