# The thesis's procedure away from the thesis's cases: other places, kinds, resistances and
# inception angles, with and without noise.
format: 1
scenario: maninjau.yaml
set:
  time.end: 35 ms  # The fault comes at the drawn angle, within a cycle of 10 ms.
sweep:
  fault.kind: {choice: [AG, BG, CG, AB, CA, ABG, BCG, CAG, ABC, ABCG, lightning]}
  fault.distance: {uniform: [2 km, 90 km]}
  fault.resistance: {log_uniform: [0.1 ohm, 100 ohm]}
  fault.inception_angle: {uniform: [20 deg, 160 deg]}
  cvt.stray: {choice: [false, true]}
  local.snr: [none, 60 dB, 40 dB]
  local.rate: [100 kHz, 500 kHz, 1 MHz]
samples: 300
seed: 1
locators: [wavelet-peaks, wavelet]
waveforms: false
report:
  summary: [local.snr, local.rate]
