"""Accidental torsion, calibration and plots, against the command line and closed forms."""

import json
import tomllib

import numpy as np
import pytest

pytestmark = pytest.mark.filterwarnings("ignore")
GRID = {"damping": 0.05, "period": 0.5, "eccentricity": [0.1, 0.3], "frequency_ratio": [0.8, 1.3]}
OPEN = """[model]
kind = "inelastic-plan"
formula = "e + p"
stiff_formula = "e - p"
[grid]
damping = 0.05
period = 0.6
eccentricity = [0.1, 0.3]
frequency_ratio = [0.8, 1.3]
stability = 0.1
[uncertainty]
realisations = 4
mass_position = 0.04
[collapse]
[records]
synthetic = { count = 5, seed = 1, duration = 5, dt = 0.02 }
"""


def test_calibrate_on_results(package, eccentra, results_file, tmp_path):
    command = [
        "calibrate",
        results_file,
        "--formula",
        "p*e + q",
        "--free",
        "p=0:4,q=0:0.5",
        "--frequency-ratio",
        "0.5:1.2",
    ]
    free = {"p": (0, 4), "q": slice(0, 0.5)}
    for source in (results_file, package.open(results_file)):
        found = package.calibrate(source, "p*e + q", free=free, frequency_ratio=slice(0.5, 1.2))
        assert dict(found) == json.loads(eccentra(*command, "--json").stdout)
        assert found.text == eccentra(*command).stdout
    assert found.figure().axes[0].get_legend_handles_labels()[1]

    rule = tmp_path / "rule.toml"
    package.calibrate(results_file, "p*e + q", free=free, output=rule, name="ours")
    assert package.check(results_file, provision="ours", provisions=rule)
    with pytest.raises(package.InputError, match="force"):
        package.calibrate(results_file, "p*e + q", free=free, output=rule)
    with pytest.raises(package.InputError, match="q is not in the formula"):
        package.calibrate(results_file, "p*e", free=free)
    with pytest.raises(package.InputError, match="two ends"):
        package.calibrate(results_file, "p*e", free={"p": 4})


def test_calibrate_by_running_a_campaign(package, eccentra, tmp_path):
    (tmp_path / "open.toml").write_text(OPEN)
    expected = json.loads(
        eccentra("calibrate", "open.toml", "--free", "p=0:1", "--folds", 2, "--json", cwd=tmp_path).stdout
    )
    seen = []
    for source in (tmp_path / "open.toml", tomllib.loads(OPEN)):
        found = package.calibrate(source, free={"p": (0, 1)}, folds=2, progress=seen.append)
        assert [found[key] for key in ("coefficients", "cost", "held_out", "codes")] == [
            expected[key] for key in ("coefficients", "cost", "held_out", "codes")
        ]
    assert seen


def test_an_array_of_rotation_twists_a_symmetric_plan(package):
    sway, twist = np.random.default_rng(1).normal(size=(2, 300)) * np.hanning(300)
    records = [
        package.Record(sway, 0.02, "sway", group="site"),
        package.Record(twist / 50, 0.02, "twist", group="site", direction="rotation"),
    ]
    grid = GRID | {"eccentricity": 0, "frequency_ratio": 1.25, "base_width": 30}
    results = package.run({"model": {"kind": "plan"}, "grid": grid, "records": records})
    alone = package.spectrum([package.Record(twist / 50, 0.02)], periods=[0.4])
    assert results.twist.item() == pytest.approx(15 * alone.sd.item(), rel=2e-3)


def test_plots_and_exports_of_ratios_at_the_critical_angle(package):
    records = {"synthetic": {"count": 6, "seed": 2, "duration": 4}}
    grid = GRID | {"angle": [0, 45, 90, 135]}
    results = package.run({"model": {"kind": "plan", "components": 2}, "grid": grid, "records": records})
    worst = results.flexible_edge.max("angle").squeeze()
    curves = package.plot(results, "flexible_edge", "eccentricity", critical_angle=True).axes[0].lines
    for curve, ratio in zip(curves, GRID["frequency_ratio"], strict=True):
        assert curve.get_ydata() == pytest.approx(worst.sel(frequency_ratio=ratio).mean("record").values)
    table = package.export(results, summary=True, variable="flexible_edge", by="eccentricity", relative=True)
    ratios = (results.flexible_edge / results.uncoupled_displacement).groupby("eccentricity").mean(...)
    assert table["mean"].to_numpy() == pytest.approx(ratios.values)
