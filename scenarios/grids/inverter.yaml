# A plant of 200 MVA behind a 220 kV line of 100 km. The recorder `local` is at the plant's end.
format: 1
frequency: 50 Hz
time: {step: 10 us, end: 200 ms}
base: {power: 100 MVA, voltage: 220 kV, buses: {P: 33 kV}}

components:
  plant: {type: inverter, bus: P, flow: pq, power: 160 MW, rating: 200 MVA, current_limit: 1.2 pu}
  step_up:
    type: transformer
    primary: A
    secondary: P
    primary_voltage: 220 kV
    secondary_voltage: 33 kV
    power: 220 MVA
    impedance: 12 %
    x_over_r: 40
    vector_group: YNd1
  line:
    type: line
    from: A
    to: B
    length: 100 km
    z1: 0.06+0.41j ohm/km
    z0: 0.28+1.25j ohm/km
    c1: 8.9 nF/km
    c0: 5.8 nF/km
  grid: {type: source, bus: B, flow: slack, voltage: 1.02 pu, short_circuit_power: 4000 MVA, x_over_r: 12}
  fault: {type: fault, line: line, distance: 40 km, kind: BC, resistance: 2 ohm, time: 60 ms}

recorders:
  local: {bus: A, line: line, rate: 4 kHz, antialias: 1.2 kHz}
  remote: {bus: B, line: line, like: local}
  terminals: {bus: P, through: plant, rate: 20 kHz}
