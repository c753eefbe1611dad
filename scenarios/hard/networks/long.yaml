# A 400 kV line of 280 km from a strong bus to a weak one. Each bus has one further line and a
# reactor, and the voltages come from CCVTs.
format: 1
frequency: 50 Hz
time: {step: 20 us, end: 130 ms}

components:
  line:
    type: line
    from: A
    to: B
    length: 280 km
    <<: &conductors {model: frequency-dependent, earth_resistivity: 300 ohm m,
                     z1: 0.028+0.3j ohm/km, z0: 0.26+1.02j ohm/km, c1: 12.2 nF/km, c0: 8.3 nF/km}
  parallel: {type: line, from: A, to: B, length: 280 km, <<: *conductors,
             coupled_to: line, z0m: 0.18+0.55j ohm/km, c0m: 2 nF/km}
  behind: {type: line, from: A, to: N, length: 120 km, <<: *conductors}
  beyond: {type: line, from: B, to: E, length: 190 km, <<: *conductors}

  grid_a: {type: source, bus: A, voltage: 400 kV, z1: 1+16j ohm, z0: 1.5+20j ohm}
  grid_b: {type: source, bus: B, voltage: 400 kV, angle: -12 deg, z1: 8+90j ohm, z0: 4+60j ohm}
  grid_n: {type: source, bus: N, voltage: 400 kV, angle: 4 deg, z1: 2+30j ohm}
  grid_e: {type: source, bus: E, voltage: 400 kV, angle: -16 deg, z1: 3+40j ohm}
  reactor_a: {type: shunt-reactor, bus: A, voltage: 400 kV, reactive_power: 80 Mvar, x_over_r: 300}
  reactor_b: {type: shunt-reactor, bus: B, voltage: 400 kV, reactive_power: 80 Mvar, x_over_r: 300}
  bus_a: {type: bus-capacitance, bus: A, capacitance: 4 nF}
  bus_b: {type: bus-capacitance, bus: B, capacitance: 4 nF}
  cvt_a: {type: ccvt, bus: A, preset: tuned}
  cvt_b: {type: ccvt, bus: B, preset: tuned}

  fault: {type: fault, line: line, distance: 50 %, kind: AG, time: 40 ms}

recorders:
  local: {bus: A, line: line, voltage: cvt_a, rate: 2 kHz, antialias: 700 Hz, snr: 55 dB, bits: 16}
  remote: {bus: B, line: line, voltage: cvt_b, rate: 4 kHz, antialias: 1.2 kHz, snr: 55 dB, bits: 16}
