# The thesis's cases at a true 10 kHz, for a locator that does not know the network exactly.
format: 1
scenario: ../maninjau.yaml
set: {local.rate: 10 kHz}
presets:
  data:
    exact: {}
    high:
      locator_line.error: {z1: 3 %, z0: 3 %, c1: -3 %, c0: -3 %,
                           local_z1: 20 %, local_z0: 20 %, remote_z1: -20 %, remote_z0: -20 %}
    low:
      locator_line.error: {z1: -3 %, z0: -3 %, c1: 3 %, c0: 3 %,
                           local_z1: -20 %, local_z0: -20 %, remote_z1: 20 %, remote_z0: 20 %}
    # The capacitance is right here, so the wave speed is wrong too.
    slow:
      locator_line.error: {z1: 3 %, z0: 3 %,
                           local_z1: 20 %, local_z0: 20 %, remote_z1: 20 %, remote_z0: 20 %}
sweep:
  data: [exact, high, low, slow]
  fault.kind: [AG, AB, ABG, ABC, ABCG, lightning]
  cvt.stray: [false, true]
  fault.distance: [30 km, 46 km, 60 km]
locators: [fit, {method: fit, name: fit-voltage, signal: voltage}]
waveforms: false
report:
  tables: none
  summary: [data]
