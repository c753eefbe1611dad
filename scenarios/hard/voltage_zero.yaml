# Faults within 10 degrees of a zero of the voltage, which launch almost no wave.
format: 1
like: plain.yaml
seed: 5
sweep:
  fault.inception_angle: {uniform: [-10 deg, 10 deg]}
presets:
  record:
    relay: {fault.time: 25 ms}
    # The fault waits for its angle, so the record is longer than in the other families.
    waves: {time.step: 1 us, time.end: 25 ms, fault.time: 1.5 ms, local.rate: 1 MHz,
            local.antialias: 300 kHz, remote.rate: 1 MHz, remote.antialias: 300 kHz}
