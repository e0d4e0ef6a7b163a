#!/usr/bin/env python3
"""How often a yielding analysis misses its 1% without saying so, against a run at a tolerance of 1e-5.

Usage: inelastic_errors.py PROGRAM [SUITE]

For one storey, the bilinear rule gets the whole grid of examples/inelastic.toml, and the others a quarter of
it. An analysis misses if one of its displacements or ductilities does, or one of the symmetric building's, or
if its status differs. Six storeys get a smaller grid, and miss if any storey does.
"""

import itertools
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np
from campaigns import EXAMPLE_AXES, convert_suite, run_campaign
from processes import judge
from yielding_peer import BACKBONE, DAMPING, TOLERANCE, Array

GROUPS = [
    ["flexible_edge", "stiff_edge", "translation", "twist"],
    ["flexible_ductility", "stiff_ductility"],
    ["uncoupled_displacement"],
]
DRIFT_GROUPS = [["flexible_drift", "stiff_drift"], ["uncoupled_drift"]]
TALL_AXES: dict[str, list[float]] = {
    "storeys": [6],
    "setback": [0, 0.4],
    "stability": [0.02],
    "hardening": [0.03],
    "strength_reduction": [2, 4],
    "period": [0.6, 1.2],
    "eccentricity": [0.1, 0.3],
    "frequency_ratio": [0.8, 1.4],
}


def solved(program: Path, folder: Path, rule: str, tall: bool, tolerance: float) -> dict[str, Array]:
    """Each variable, with a row for each analysis and a column for each storey."""
    axes = EXAMPLE_AXES | {"damping": [DAMPING], "aspect_ratio": [0.70710678]}
    if rule != "bilinear":
        axes |= {"eccentricity": [0.02, 0.1, 0.25, 0.4], "frequency_ratio": axes["frequency_ratio"][::2]}
    if rule.startswith("imk"):
        axes |= {name: [value] for name, value in BACKBONE.items()} | {"residual_strength": [0.1]}
    model = f'kind = "inelastic-{"building" if tall else "plan"}"\nhysteresis = "{rule}"'
    run_campaign(
        program, folder / "r.h5", model, axes | TALL_AXES if tall else axes, "records/*.csv", tolerance
    )
    with h5py.File(folder / "r.h5") as file:
        stored = {name: item[...] for name, item in file.items() if getattr(item, "ndim", 0) > 3}
    return {name: values.reshape(-1, values.shape[-1] if tall else 1) for name, values in stored.items()}


def errors_of(found: dict[str, Array], truth: dict[str, Array], groups: list[list[str]]) -> Array:
    errors = np.zeros_like(truth["status"])
    for group in groups:
        own, true = (np.array([values[name] for name in group]) for values in (found, truth))
        errors = np.maximum(
            errors, (np.abs(own - true) / np.maximum(true, 0.1 * true.max(axis=0))).max(axis=0)
        )
    errors[truth["status"] + truth["symmetric_status"] > 0] = 0
    errors[
        (found["status"] != truth["status"]) | (found["symmetric_status"] != truth["symmetric_status"])
    ] = 1
    return np.asarray(errors.max(axis=1))


def main(program: Path, folder: Path, suite: str) -> None:
    convert_suite(program, suite, folder)
    rules = ["bilinear", "peak-oriented", "imk-peak-oriented", "imk-bilinear"]
    for tall, rule in itertools.product([True, False], rules):
        found, truth = (solved(program, folder, rule, tall, tolerance) for tolerance in (TOLERANCE, 1e-5))
        errors = errors_of(found, truth, GROUPS + DRIFT_GROUPS if tall else GROUPS)
        flagged = found["error_estimate"][:, 0] > TOLERANCE
        fallen = (truth["status"] + truth["symmetric_status"] > 0)[:, 0]
        missed = int((errors[~flagged] > TOLERANCE).sum())
        print(
            f"\n{rule}, {'six storeys' if tall else 'one storey'}: {errors.size} analyses, {fallen.sum()} "
            f"without an answer, {flagged.sum()} flagged. Of the rest the median error is "
            f"{np.median(errors[~flagged & ~fallen]):.1e}, and the worst {errors[~flagged].max():.1e}."
        )
        judge("missed without a flag", missed, "d", most=0 if rule == "bilinear" else errors.size // 5000)
        judge("flagged", float(flagged.mean()), ".2%", most=0.02)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(sys.argv[1]).resolve(), Path(name), sys.argv[2] if len(sys.argv) > 2 else "starter")
