# The 9-bus system of P. M. Anderson and A. A. Fouad, Power System Control and Stability, section
# 2.10. The machines' data are converted to their own ratings. The marked values are not published:
# those of the lines follow the rules of bewley import, and those of the machines are typical.
format: 1
frequency: 60 Hz
time: {step: 20 us, end: 200 ms}
base: {power: 100 MVA, voltage: 230 kV, buses: {1: 16.5 kV, 2: 18 kV, 3: 13.8 kV}}

components:
  gen_1: {type: generator, bus: 1, flow: slack, voltage: 1.04 pu, rating: 247.5 MVA, inertia: 9.5515 s,
          xd: 0.3614, xq: 0.2398, xd_transient: 0.1505, td0_transient: 8.96 s, xl: 0.0832,
          xd_subtransient: 0.12, exciter: {gain: 20}, governor: {droop: 5 %}}  # estimated
  gen_2: {type: generator, bus: 2, flow: pv, power: 163 MW, voltage: 1.025 pu, rating: 192 MVA, inertia: 3.3333 s,
          xd: 1.72, xq: 1.66, xd_transient: 0.23, xq_transient: 0.378, td0_transient: 6 s, tq0_transient: 0.535 s, xl: 0.1,
          xd_subtransient: 0.17, exciter: {gain: 20}, governor: {droop: 5 %}}  # estimated
  gen_3: {type: generator, bus: 3, flow: pv, power: 85 MW, voltage: 1.025 pu, rating: 128 MVA, inertia: 2.3516 s,
          xd: 1.68, xq: 1.61, xd_transient: 0.232, xq_transient: 0.32, td0_transient: 5.89 s, tq0_transient: 0.6 s, xl: 0.095,
          xd_subtransient: 0.17, exciter: {gain: 20}, governor: {droop: 5 %}}  # estimated

  transformer_4_1:
    <<: &step_up
      type: transformer
      power: 100 MVA
      primary_voltage: 230 kV
      vector_group: YNd1  # estimated
    primary: 4
    secondary: 1
    secondary_voltage: 16.5 kV
    impedance: 0.0576 pu
  transformer_7_2: {<<: *step_up, primary: 7, secondary: 2, secondary_voltage: 18 kV, impedance: 0.0625 pu}
  transformer_9_3: {<<: *step_up, primary: 9, secondary: 3, secondary_voltage: 13.8 kV, impedance: 0.0586 pu}

  line_4_5: {type: line, from: 4, to: 5, z1: 0.01+0.085j pu, b1: 0.176 pu, equivalent_pi: true,
             length: 95.38 km, z0: 0.04203+0.255j pu, b0: 0.1056 pu}  # estimated
  line_4_6: {type: line, from: 4, to: 6, z1: 0.017+0.092j pu, b1: 0.158 pu, equivalent_pi: true,
             length: 94.02 km, z0: 0.04857+0.276j pu, b0: 0.0948 pu}  # estimated
  line_5_7: {type: line, from: 5, to: 7, z1: 0.032+0.161j pu, b1: 0.306 pu, equivalent_pi: true,
             length: 173.3 km, z0: 0.09021+0.483j pu, b0: 0.1836 pu}  # estimated
  line_6_9: {type: line, from: 6, to: 9, z1: 0.039+0.17j pu, b1: 0.358 pu, equivalent_pi: true,
             length: 192.7 km, z0: 0.1037+0.51j pu, b0: 0.2148 pu}  # estimated
  line_7_8: {type: line, from: 7, to: 8, z1: 0.0085+0.072j pu, b1: 0.149 pu, equivalent_pi: true,
             length: 80.75 km, z0: 0.03562+0.216j pu, b0: 0.0894 pu}  # estimated
  line_8_9: {type: line, from: 8, to: 9, z1: 0.0119+0.1008j pu, b1: 0.209 pu, equivalent_pi: true,
             length: 113.2 km, z0: 0.04992+0.3024j pu, b0: 0.1254 pu}  # estimated

  load_5: {type: load, bus: 5, power: 125 MW, reactive_power: 50 Mvar}
  load_6: {type: load, bus: 6, power: 90 MW, reactive_power: 30 Mvar}
  load_8: {type: load, bus: 8, power: 100 MW, reactive_power: 35 Mvar}

  # Give it a kind, as with --set fault.kind=AG.
  fault: {type: fault, line: line_5_7, distance: 50 %, kind: none, time: 50 ms, duration: 83 ms}

recorders:
  local: {bus: 5, line: line_5_7, rate: 3840 Hz}
  remote: {bus: 7, line: line_5_7, rate: 3840 Hz}
  machine_2: {signals: gen_2, rate: 3840 Hz}
