# Two untransposed 150 kV circuits on one tower. Both are recorded at the local bus only.
format: 1
frequency: 50 Hz
time: {step: 10 us, end: 130 ms}
components:
  grid_a: {type: source, bus: A, voltage: 150 kV, short_circuit_power: 4000 MVA, x_over_r: 14, z0_over_z1: 1.3}
  grid_b: {type: source, bus: B, voltage: 150 kV, angle: -8 deg, short_circuit_power: 2500 MVA, x_over_r: 6, z0_over_z1: 1.8}
  left: {type: line, from: A, to: B, length: 85 km, geometry: ../../towers/double_circuit.yaml}
  right: {type: line, from: A, to: B, length: 85 km, geometry: ../../towers/double_circuit.yaml, circuit: 2, coupled_to: left}
  fault: {type: fault, line: right, distance: 61 km, kind: AG, resistance: 5 ohm, time: 50 ms}
recorders:
  local: {bus: A, line: left, rate: 4 kHz, antialias: 1.2 kHz, snr: 60 dB}
  beside: {like: local, line: right}
