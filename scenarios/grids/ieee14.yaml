# The IEEE 14-bus system, from the data of the University of Washington's Power Systems Test Case
# Archive. The marked values are not published. The base voltages are the usual assumption, and the
# rest follows the rules of bewley import.
format: 1
frequency: 60 Hz
time: {step: 10 us, end: 100 ms}
base:
  power: 100 MVA
  voltage: 33 kV  # estimated
  buses: {1: 132 kV, 2: 132 kV, 3: 132 kV, 4: 132 kV, 5: 132 kV, 8: 11 kV}  # estimated

components:
  # Generation
  gen_1: {type: source, bus: 1, flow: slack, voltage: 1.06 pu,
          z1: 0.0019531+0.078125j pu}  # estimated
  gen_2: {type: source, bus: 2, flow: pv, power: 40 MW, voltage: 1.045 pu,
          reactive_limits: [-40 Mvar, 50 Mvar],
          z1: 0.005+0.2j pu}  # estimated
  gen_3: {type: source, bus: 3, flow: pv, power: 0 MW, voltage: 1.01 pu, reactive_limits: [0 Mvar, 40 Mvar],
          z1: 0.005+0.2j pu}  # estimated
  gen_6: {type: source, bus: 6, flow: pv, power: 0 MW, voltage: 1.07 pu,
          reactive_limits: [-6 Mvar, 24 Mvar],
          z1: 0.005+0.2j pu}  # estimated
  gen_8: {type: source, bus: 8, flow: pv, power: 0 MW, voltage: 1.09 pu,
          reactive_limits: [-6 Mvar, 24 Mvar],
          z1: 0.005+0.2j pu}  # estimated

  # Lines
  line_1_2: {type: line, from: 1, to: 2, z1: 0.01938+0.05917j pu, b1: 0.0528 pu, equivalent_pi: true,
             length: 43.57 km, z0: 0.0638+0.1775j pu, b0: 0.03168 pu}  # estimated
  line_1_5: {type: line, from: 1, to: 5, z1: 0.05403+0.22304j pu, b1: 0.0492 pu, equivalent_pi: true,
             length: 81.67 km, z0: 0.1373+0.6691j pu, b0: 0.02952 pu}  # estimated
  line_2_3: {type: line, from: 2, to: 3, z1: 0.04699+0.19797j pu, b1: 0.0438 pu, equivalent_pi: true,
             length: 72.6 km, z0: 0.121+0.5939j pu, b0: 0.02628 pu}  # estimated
  line_2_4: {type: line, from: 2, to: 4, z1: 0.05811+0.17632j pu, b1: 0.034 pu, equivalent_pi: true,
             length: 60.36 km, z0: 0.1196+0.529j pu, b0: 0.0204 pu}  # estimated
  line_2_5: {type: line, from: 2, to: 5, z1: 0.05695+0.17388j pu, b1: 0.0346 pu, equivalent_pi: true,
             length: 60.46 km, z0: 0.1186+0.5216j pu, b0: 0.02076 pu}  # estimated
  line_3_4: {type: line, from: 3, to: 4, z1: 0.06701+0.17103j pu, b1: 0.0128 pu, equivalent_pi: true,
             length: 36.47 km, z0: 0.1042+0.5131j pu, b0: 0.00768 pu}  # estimated
  line_4_5: {type: line, from: 4, to: 5, z1: 0.01335+0.04211j pu, b1: 0 pu, model: pi, sections: 1,
             length: 18.34 km, z0: 0.03205+0.1263j pu, b0: 0 pu}  # estimated
  line_6_11: {type: line, from: 6, to: 11, z1: 0.09498+0.1989j pu, b1: 0 pu, model: pi, sections: 1,
              length: 5.415 km, z0: 0.1833+0.5967j pu, b0: 0 pu}  # estimated
  line_6_12: {type: line, from: 6, to: 12, z1: 0.12291+0.25581j pu, b1: 0 pu, model: pi, sections: 1,
              length: 6.964 km, z0: 0.2365+0.7674j pu, b0: 0 pu}  # estimated
  line_6_13: {type: line, from: 6, to: 13, z1: 0.06615+0.13027j pu, b1: 0 pu, model: pi, sections: 1,
              length: 3.547 km, z0: 0.124+0.3908j pu, b0: 0 pu}  # estimated
  line_9_10: {type: line, from: 9, to: 10, z1: 0.03181+0.0845j pu, b1: 0 pu, model: pi, sections: 1,
              length: 2.301 km, z0: 0.06934+0.2535j pu, b0: 0 pu}  # estimated
  line_9_14: {type: line, from: 9, to: 14, z1: 0.12711+0.27038j pu, b1: 0 pu, model: pi, sections: 1,
              length: 7.361 km, z0: 0.2472+0.8111j pu, b0: 0 pu}  # estimated
  line_10_11: {type: line, from: 10, to: 11, z1: 0.08205+0.19207j pu, b1: 0 pu, model: pi, sections: 1,
               length: 5.229 km, z0: 0.1674+0.5762j pu, b0: 0 pu}  # estimated
  line_12_13: {type: line, from: 12, to: 13, z1: 0.22092+0.19988j pu, b1: 0 pu, model: pi, sections: 1,
               length: 5.442 km, z0: 0.3097+0.5996j pu, b0: 0 pu}  # estimated
  line_13_14: {type: line, from: 13, to: 14, z1: 0.17093+0.34802j pu, b1: 0 pu, model: pi, sections: 1,
               length: 9.475 km, z0: 0.3255+1.044j pu, b0: 0 pu}  # estimated

  # Transformers
  transformer_4_7: {type: transformer, primary: 4, secondary: 7, primary_voltage: 129.096 kV,
                    secondary_voltage: 33 kV, power: 100 MVA, impedance: 0.20912j pu,
                    vector_group: YNyn0}  # estimated
  transformer_4_9: {type: transformer, primary: 4, secondary: 9, primary_voltage: 127.908 kV,
                    secondary_voltage: 33 kV, power: 100 MVA, impedance: 0.55618j pu,
                    vector_group: YNyn0}  # estimated
  transformer_5_6: {type: transformer, primary: 5, secondary: 6, primary_voltage: 123.024 kV,
                    secondary_voltage: 33 kV, power: 100 MVA, impedance: 0.25202j pu,
                    vector_group: YNyn0}  # estimated
  transformer_7_8: {type: transformer, primary: 7, secondary: 8, primary_voltage: 33 kV, secondary_voltage: 11 kV,
                    power: 100 MVA, impedance: 0.17615j pu,
                    vector_group: YNd1}  # estimated
  transformer_7_9: {type: transformer, primary: 7, secondary: 9, primary_voltage: 33 kV, secondary_voltage: 33 kV,
                    power: 100 MVA, impedance: 0.11001j pu,
                    vector_group: YNyn0}  # estimated

  # Loads and shunts
  load_2: {type: load, bus: 2, power: 21.7 MW, reactive_power: 12.7 Mvar}
  load_3: {type: load, bus: 3, power: 94.2 MW, reactive_power: 19 Mvar}
  load_4: {type: load, bus: 4, power: 47.8 MW, reactive_power: -3.9 Mvar}
  load_5: {type: load, bus: 5, power: 7.6 MW, reactive_power: 1.6 Mvar}
  load_6: {type: load, bus: 6, power: 11.2 MW, reactive_power: 7.5 Mvar}
  load_9: {type: load, bus: 9, power: 29.5 MW, reactive_power: 16.6 Mvar}
  load_10: {type: load, bus: 10, power: 9 MW, reactive_power: 5.8 Mvar}
  load_11: {type: load, bus: 11, power: 3.5 MW, reactive_power: 1.8 Mvar}
  load_12: {type: load, bus: 12, power: 6.1 MW, reactive_power: 1.6 Mvar}
  load_13: {type: load, bus: 13, power: 13.5 MW, reactive_power: 5.8 Mvar}
  load_14: {type: load, bus: 14, power: 14.9 MW, reactive_power: 5 Mvar}
  shunt_9: {type: load, bus: 9, voltage: 1 pu, power: 0 MW, reactive_power: -19 Mvar, form: parallel}

  # Give it a kind, as with --set fault.kind=AG.
  fault: {type: fault, line: line_1_5, distance: 50 %, kind: none, time: 50 ms}

recorders:
  local: {bus: 1, line: line_1_5, rate: 3840 Hz}
  remote: {bus: 5, line: line_1_5, rate: 3840 Hz}
