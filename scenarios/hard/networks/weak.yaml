# A 345 kV line of 95 km from a weak bus with a load and one further line to a strong bus with two
# further lines. The local voltages come from CCVTs.
format: 1
frequency: 60 Hz
time: {step: 20 us, end: 130 ms}

components:
  line:
    type: line
    from: A
    to: B
    length: 95 km
    <<: &conductors {model: frequency-dependent, earth_resistivity: 50 ohm m,
                     z1: 0.037+0.37j ohm/km, z0: 0.24+1.1j ohm/km, c1: 11.8 nF/km, c0: 7.6 nF/km}
  parallel: {type: line, from: A, to: B, length: 95 km, <<: *conductors,
             coupled_to: line, z0m: 0.19+0.6j ohm/km, c0m: 1.7 nF/km}
  behind: {type: line, from: A, to: N, length: 135 km, <<: *conductors}
  beyond: {type: line, from: B, to: E, length: 52 km, <<: *conductors}
  south: {type: line, from: B, to: S, length: 118 km, <<: *conductors}

  grid_a: {type: source, bus: A, voltage: 345 kV, z1: 7+110j ohm, z0: 3+55j ohm}
  grid_b: {type: source, bus: B, voltage: 345 kV, angle: -12 deg, z1: 1.5+28j ohm, z0: 2+24j ohm}
  grid_n: {type: source, bus: N, voltage: 345 kV, angle: 6 deg, z1: 3+45j ohm}
  grid_e: {type: source, bus: E, voltage: 345 kV, angle: -7 deg, z1: 2+32j ohm}
  grid_s: {type: source, bus: S, voltage: 345 kV, angle: -14 deg, z1: 3+50j ohm}
  town: {type: load, bus: A, voltage: 345 kV, power: 250 MW, reactive_power: 60 Mvar}
  bus_a: {type: bus-capacitance, bus: A, capacitance: 4 nF}
  bus_b: {type: bus-capacitance, bus: B, capacitance: 4 nF}
  cvt_a: {type: ccvt, bus: A, preset: tuned}

  fault: {type: fault, line: line, distance: 50 %, kind: AG, time: 40 ms}

recorders:
  local: {bus: A, line: line, voltage: cvt_a, rate: 7680 Hz, antialias: 2.5 kHz, snr: 55 dB, bits: 16}
  remote: {bus: B, line: line, rate: 1920 Hz, antialias: 650 Hz, snr: 55 dB, bits: 16}
