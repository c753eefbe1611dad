# Single-ended wavelet location on the Maninjau - Pauh Limo line, with and without the CCVT's stray
# capacitance: tables 4.4 to 4.15 of T. U. Septiyeni's master's thesis (Universitas Andalas, 2023).
# docs/papers/thesis.md says where the results differ from the published ones, and why.
format: 1
scenario: maninjau.yaml
sweep:
  fault.kind: [AG, AB, ABG, ABC, ABCG, lightning]
  cvt.stray: [false, true]
  local.rate: [10 kHz, 100 kHz, 500 kHz, 1 MHz]
  fault.distance: [30 km, 46 km, 60 km]
locators: [wavelet-peaks, wavelet, fit]
published:
  file: published/maninjau_single_ended.csv
  # Most times in the thesis's "10 kHz" rows lie on steps of 10 us, so its rate was probably 100 kHz.
  also: {key: local.rate, rows: 10 kHz, beside: 100 kHz}
report:
  tables: [fault.kind, cvt.stray]
  side_by_side: [tau_s]
  summary: [local.rate, cvt.stray]
  waveforms:
    each: [fault.kind, cvt.stray]
    prefer: {local.rate: 1 MHz, fault.distance: 30 km}
  claims:
    - text: The first two peaks locate a fault at least as well as published, at 100 kHz and above.
      method: wavelet-peaks
      cases: {local.rate: [100 kHz, 500 kHz, 1 MHz]}
      better_than: paper
    - text: The error is smaller at 1 MHz than at 500 kHz.
      method: wavelet-peaks
      cases: {local.rate: 1 MHz}
      better_than: {local.rate: 500 kHz}
    - text: Stray capacitance lowers the error at 100 kHz, beside the thesis's "10 kHz".
      method: wavelet-peaks
      cases: {local.rate: 100 kHz, cvt.stray: true}
      better_than: {cvt.stray: false}
    - text: Stray capacitance lowers the error at 500 kHz.
      method: wavelet-peaks
      cases: {local.rate: 500 kHz, cvt.stray: true}
      better_than: {cvt.stray: false}
    - text: Stray capacitance lowers the error at 1 MHz.
      method: wavelet-peaks
      cases: {local.rate: 1 MHz, cvt.stray: true}
      better_than: {cvt.stray: false}
    - text: The first two peaks locate a fault at a true 10 kHz.
      method: wavelet-peaks
      cases: {local.rate: 10 kHz}
      better_than: paper
    - text: A true 10 kHz is enough for the published accuracy, if a simulation is fitted to the record.
      method: fit
      cases: {local.rate: 10 kHz}
      better_than: paper
  note: The manual's page docs/papers/thesis.md explains where the results differ, and why.
