# Faults that go out by themselves, at the first current zero after 4 to 25 ms.
format: 1
like: plain.yaml
seed: 9
sweep:
  fault.duration: {uniform: [4 ms, 25 ms]}
