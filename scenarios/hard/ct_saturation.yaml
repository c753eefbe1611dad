# Heavy faults on the line and behind it, through a CT with a low knee point and remanence.
format: 1
like: plain.yaml
seed: 12
set:
  components.ct: {type: ct, bus: A, line: line, ratio: 600/5, resistance: 0.3 ohm, burden: 2+0.5j ohm,
                  knee_voltage: 100 V, remanence: [60 %, -60 %, 0]}
  local.current: ct
sweep:
  fault.line: {choice: [line, behind], weights: [2, 1]}
  fault.distance: {uniform: [2 %, 60 %]}
  fault.resistance: {log_uniform: [0.1 ohm, 5 ohm]}
  ct.knee_voltage: {log_uniform: [40 V, 300 V]}
