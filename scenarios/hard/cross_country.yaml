# A fault on the line, and after 5 to 40 ms one on another phase of a neighbouring line.
format: 1
like: plain.yaml
seed: 11
set:
  components.second: {type: fault, line: beyond, distance: 50 %, kind: BG, time: 55 ms}
sweep:
  fault.kind: {choice: [AG, CG]}
  second.line: {choice: [behind, beyond]}
  second.distance: {uniform: [2 %, 60 %]}
  second.time: {uniform: [45 ms, 80 ms]}
  second.resistance: {log_uniform: [0.5 ohm, 10 ohm]}
presets:
  record:
    relay: {}
    waves: {time.step: 1 us, time.end: 6.5 ms, fault.time: 1.5 ms, second.time: 3.2 ms, local.rate: 1 MHz,
            local.antialias: 300 kHz, remote.rate: 1 MHz, remote.antialias: 300 kHz}
