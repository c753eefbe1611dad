# Single-pole reclosing on a 400 kV line of 200 km. The relays at both ends trip the faulted phase.
# The healthy phases then feed a secondary arc, which grows until it goes out, and the poles reclose.
# The voltages are measured on the line's side of the breakers.
# For a permanent fault, add --set fault.arc=none.
format: 1
frequency: 50 Hz
time: {step: 20 us, end: 1.2 s}

components:
  west: {type: source, bus: A, flow: slack, voltage: 408 kV, z1: 1.5+20j ohm, z0: 3+28j ohm}
  east: {type: source, bus: B, flow: pv, power: -500 MW, voltage: 402 kV, z1: 2+32j ohm, z0: 5+45j ohm}
  line:
    type: line
    from: LA
    to: LB
    length: 200 km
    z1: 0.028+0.31j ohm/km
    z0: 0.25+0.95j ohm/km
    c1: 11.8 nF/km
    c0: 7.9 nF/km
  breaker_a: {type: breaker, from: A, to: LA, closed: true}
  breaker_b: {type: breaker, from: B, to: LB, closed: true}
  fault:
    type: fault
    line: line
    distance: 80 km
    kind: AG
    ground_resistance: 5 ohm
    time: 100 ms
    arc: {model: dynamic, length: 3.5 m}

relays:
  relay_a: {bus: LA, line: line, trips: breaker_a, poles: 1, dead_time: 0.8 s, permission_from: relay_b}
  relay_b: {bus: LB, line: line, trips: breaker_b, poles: 1, dead_time: 0.8 s, permission_from: relay_a}

recorders:
  local: {bus: LA, line: line, rate: 5 kHz, antialias: 1.5 kHz}
  remote: {bus: LB, line: line, like: local}
  arc: {fault: fault, rate: 5 kHz}
