"""A paper's work: a dataset, a trained locator, a comparison on the test split, and its figures."""

import numpy as np
from sklearn.neural_network import MLPRegressor  # type: ignore[import]
from sklearn.pipeline import make_pipeline  # type: ignore[import]
from sklearn.preprocessing import StandardScaler  # type: ignore[import]

import bewley

FEATURES = ["phasors", "sequences"]

# 1. A dataset from one end of a 92 km line, with the features of each case.
data = bewley.study({
    "scenario": "scenarios/maninjau.yaml",
    "set": {"time.step": "5 us", "fault.kind": "AG", "local": {
        "bus": "A", "line": "line", "rate": "200 kHz", "antialias": "60 kHz",
        "voltage_noise": "20 V", "current_noise": "0.5 A",
        "window": {"before": "22 ms", "after": "25 ms", "jitter": "3 ms"}}},
    "sweep": {"fault.distance": {"uniform": ["2 km", "90 km"]},
              "fault.resistance": {"log_uniform": ["0.5 ohm", "50 ohm"]},
              "fault.inception_angle": {"uniform": ["0 deg", "360 deg"]},
              "pauh_limo.angle": {"uniform": ["-15 deg", "5 deg"]}},
    "samples": 512, "sampling": "sobol", "seed": 1, "features": FEATURES}, "dataset")

# 2. A regressor, trained on the training split alone.
inputs = np.column_stack(list(data.features.values()))
train = data.labels["split"] == "train"
model = make_pipeline(StandardScaler(), MLPRegressor(
    (24,), activation="tanh", solver="lbfgs", alpha=0.01, max_iter=5000, random_state=1))
model.fit(inputs[train], data.labels["true_km"][train] / 92)


# 3. The model as a locator. Like any other, it gets only the records and the line's data.
def network(local: bewley.Record, remote: bewley.Record | None, line: bewley.Line) -> float:
    features = bewley.signal.features(local, remote, line, FEATURES)
    return line.length_km * float(model.predict([list(features.values())])[0])


# 4. The comparison on the test split, without simulating again.
scores = bewley.score(data, "scores", [network, "takagi", "wavelet-peaks", "fit"], split="test")
names = {"network": "Neural network", "takagi": "Takagi", "wavelet-peaks": "Wavelet peaks",
         "fit": "Fitted simulation"}
print(scores.table(methods=names))
scores.table("errors.tex", methods=names)
scores.plot("distribution.pdf", kind="cdf", methods=names, width="88 mm")
scores.plot("resistance.pdf", by="fault.resistance", bins=4, methods=names, width="88 mm")
