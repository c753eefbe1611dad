# Faults that spread to a second phase at the same place, after 5 to 40 ms.
format: 1
like: plain.yaml
seed: 10
set:
  components.second: {type: fault, line: line, distance: 50 %, kind: CG, time: 55 ms}
sweep:
  fault.distance:
  place: {choice: [a, b, c, d, e, f]}
  fault.kind: {choice: [AG, BG]}
  second.time: {uniform: [45 ms, 80 ms]}
  second.resistance: {log_uniform: [0.5 ohm, 30 ohm]}
presets:
  place:
    a: {fault.distance: 9 %, second.distance: 9 %}
    b: {fault.distance: 25 %, second.distance: 25 %}
    c: {fault.distance: 41 %, second.distance: 41 %}
    d: {fault.distance: 58 %, second.distance: 58 %}
    e: {fault.distance: 72 %, second.distance: 72 %}
    f: {fault.distance: 87 %, second.distance: 87 %}
  record:
    relay: {}
    waves: {time.step: 1 us, time.end: 6.5 ms, fault.time: 1.5 ms, second.time: 3.2 ms, local.rate: 1 MHz,
            local.antialias: 300 kHz, remote.rate: 1 MHz, remote.antialias: 300 kHz}
