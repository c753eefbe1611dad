# What an inverter does to each locator. The plant of inverter.yaml is in turn a generator of the
# same rating, an inverter without negative-sequence current, and an inverter with it. The local
# recorder is at the plant's end. All three plants get the same faults.
format: 1
scenario: inverter.yaml
set: {terminals: none, time.end: 140 ms}
presets:
  source:
    generator:
      components.plant: {type: generator, bus: P, flow: pq, power: 160 MW, rating: 200 MVA, inertia: 4 s,
                         xd: 1.8, xq: 1.7, xd_transient: 0.3, xq_transient: 0.55, xd_subtransient: 0.2,
                         td0_transient: 6 s, tq0_transient: 0.5 s}
    suppressed: {plant.negative_sequence: suppressed}
    inductive: {plant.negative_sequence: inductive}
sweep:
  source: [generator, suppressed, inductive]
  fault.kind: {choice: [AG, BC, BCG, ABC]}
  fault.distance: {uniform: [5 km, 95 km]}
  fault.resistance: {log_uniform: [0.5 ohm, 20 ohm]}
  fault.inception_angle: {uniform: [20 deg, 160 deg]}
sampling: sobol
samples: 64
seed: 9
waveforms: false
locators: [impedance, reactance, takagi, modified-takagi, novosel, eriksson, two-ended, two-ended-newton, combined]
report:
  summary: [source]
  verdicts: true
