# No fault: a breaker closes at either bus, onto a capacitor bank, a load or an open line.
format: 1
like: plain.yaml
seed: 13
set:
  fault: none
  components.gear: {type: breaker, from: A, to: X, close: 40 ms, resistance: 0.5 ohm}
  components.plant: {type: capacitor, from: X, capacitance: 3 uF}
sweep:
  fault.kind:
  fault.distance:
  fault.resistance:
  gear.from: {choice: [A, B]}
  switched: {choice: [bank, load, open_line]}
presets:
  switched:
    bank: {}
    load: {plant: {type: inductor, from: X, inductance: 0.4 H, resistance: 400 ohm}}
    open_line: {plant: {type: line, from: X, to: Y, length: 85 km, z1: 0.06+0.4j ohm/km,
                        z0: 0.3+1.2j ohm/km, c1: 9.5 nF/km, c0: 6.2 nF/km}}
  record:
    relay: {}
    waves: {time.step: 1 us, time.end: 6.5 ms, gear.close: 1.5 ms, local.rate: 1 MHz,
            local.antialias: 300 kHz, remote.rate: 1 MHz, remote.antialias: 300 kHz}
