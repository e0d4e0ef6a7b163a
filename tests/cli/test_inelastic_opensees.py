"""Yielding storeys on real records, against OpenSeesPy's Steel01 and Hysteretic materials."""

import itertools

import direct
import numpy as np
import pytest
from motion_tools import save_series, spectra
from yielding import DISPLACEMENTS, Storey, displacement_error, stored, write_campaign

RECORDS = ["el-centro-1940-ns", "northridge-1994-pacoima-175", "tabas-1978-dayhook-ln"]
OUTPUTS = [*DISPLACEMENTS, "cross_flexible_edge", "cross_stiff_edge"]
RULES = ["bilinear", "peak-oriented"]
STRONG_SHAKING = 8  # [s] of each record are used, since OpenSeesPy is slow
STEP_ANGLE = 0.07  # of the fastest mode, in OpenSeesPy


def seeded_family(chance, rule):
    """The options, the single-valued axes, and the axes that make eight systems of them."""

    def draw(low, high, count=None):
        return np.round(chance.uniform(low, high, count), 3).tolist()

    model = {"hysteresis": rule, "elements": int(chance.choice([2, 3, 3, 4, 7, 12]))}
    if rule == "peak-oriented":
        model["degradation"] = draw(0, 0.5)
    single = {"damping": draw(0.02, 0.07), "aspect_ratio": draw(0.4, 1.5), "strength_reduction": draw(1.5, 6)}
    single["hardening"] = float(chance.choice([0, draw(0.01, 0.1)]))
    if chance.random() < 0.2:
        model["cross_elements"] = int(chance.integers(2, 5))
        single |= {"cross_eccentricity": draw(0, 0.3), "angle": draw(0, 60)}
    elif single["hardening"] > 0:
        single["stability"] = draw(0, 0.2 * single["hardening"])
    varied = {"period": np.round(np.exp(draw(np.log(0.3), np.log(2.5), 2)), 3).tolist()}
    return model, single, varied | {"eccentricity": draw(0.03, 0.4, 2), "frequency_ratio": draw(0.6, 1.6, 2)}


def peaks_and_ends(storey, components, dt, substeps, rest, spectral):
    motion = storey.history(components, dt, substeps, rest, spectral)
    return direct.peak(motion.T), motion[:, -1]


def peaks_alone(storey, ground, dt, spectral):
    substeps = max(int(np.ceil(storey.frequencies()[-1] * dt / STEP_ANGLE)), 4)
    return peaks_and_ends(storey, [ground], dt, substeps, 3 * storey.period, [spectral] * 2)[0]


@pytest.mark.parametrize("rule", RULES)
def test_two_hundred_seeded_storeys_agree_within_one_percent(eccentra, opensees, shared, tmp_path, rule):
    chance = np.random.default_rng(RULES.index(rule))
    errors, ductilities = [], []
    for family in range(25):
        rows = np.loadtxt(shared / f"reference/records/{RECORDS[family % 3]}.csv", delimiter=",", skiprows=1)
        dt = rows[1, 0] - rows[0, 0]
        ground = direct.G * rows[: round(STRONG_SHAKING / dt), 1]
        record = save_series(tmp_path / "a.csv", ground, dt)
        model, single, varied = seeded_family(chance, rule)
        campaign = write_campaign(
            tmp_path / "c.toml", [record], model | {"eccentric": "stiffness"}, **single, **varied
        )
        eccentra("run", campaign, "-o", tmp_path / "r.h5", "--force", "--backend", "cpu")
        results = stored(tmp_path / "r.h5")
        assert not results["status"].any()
        names = [name for name in OUTPUTS if name in results]
        for at in itertools.product(range(2), repeat=3):
            storey = Storey(
                **model, **single, **{axis: varied[axis][i] for axis, i in zip(varied, at, strict=True)}
            )
            spectral = results["spectral_displacement"][at[0]]
            peaks = np.array(opensees(peaks_alone, storey, ground, dt, spectral=spectral))
            errors.append(displacement_error([results[name][at] for name in names], peaks[: len(names)]))
            ductilities.append(peaks[6:].max() / spectral * storey.strength_reduction)
    print(f"{rule}: median {np.median(errors):.2e}, largest {np.sort(errors)[-4:]}")
    assert len(errors) == 200
    assert min(ductilities) > 1
    assert max(errors) < 0.01


@pytest.mark.parametrize(
    ("rule", "substeps", "allowed"),
    [
        ({}, 2, 1e-6),
        ({"hysteresis": RULES[1], "degradation": 0}, 2, 1e-6),
        ({"hysteresis": RULES[1]}, 16, 2e-5),
    ],
)
def test_a_pair_at_a_fixed_step_matches_closely(eccentra, opensees, tmp_path, rule, substeps, allowed):
    """With degradation, Hysteretic uses the other side's stiffness for the whole of a step that crosses zero
    force, so there the two agree only as the step shrinks."""
    solver = f"[solver]\nsubsteps = {substeps}"
    components = [direct.ground_motion(1, 300), 0.7 * direct.ground_motion(2, 300)]
    files = [
        save_series(tmp_path / f"{name}.csv", one, direct.DT)
        for name, one in zip("ab", components, strict=True)
    ]
    model = rule | {"elements": 4, "cross_elements": 3}
    axes = {"period": 0.4, "eccentricity": 0.2, "frequency_ratio": 1.1, "strength_reduction": 3, "angle": 25}
    axes |= {"cross_eccentricity": 0.3, "aspect_ratio": 0.5, "stiffness_ratio": 1.5625, "hardening": 0.03}
    options = model | {"eccentric": "stiffness", "components": 2}
    campaign = write_campaign(tmp_path / "c.toml", files, options, solver, **axes)
    eccentra("run", campaign, "-o", tmp_path / "r.h5")
    results = stored(tmp_path / "r.h5")

    # The cross elements' strength goes with the second component, at their own period.
    second = write_campaign(tmp_path / "x.toml", files[1:], {}, solver, period=0.32)
    eccentra("run", second, "-o", tmp_path / "x.h5")
    spectral = [float(one["spectral_displacement"]) for one in (results, stored(tmp_path / "x.h5"))]
    assert spectral[1] == pytest.approx(spectra(eccentra, files[1], periods=[0.32])[0]["sd"][0], rel=0.01)

    question = peaks_and_ends, Storey(**model, **axes), components, direct.DT, substeps, 15
    peaks, ends = np.array(opensees(*question, spectral=spectral, within=1e-9))
    np.testing.assert_allclose([results[name] for name in OUTPUTS], peaks[:6], rtol=allowed)
    ductility = [results["flexible_ductility"], results["stiff_ductility"]]
    np.testing.assert_allclose(ductility, peaks[6:] / spectral[0] * 3, rtol=allowed)
    residuals = [results[name.replace("edge", "residual")] for name in OUTPUTS if "edge" in name]
    np.testing.assert_allclose(residuals, np.abs(ends[[0, 1, 4, 5]]), atol=1e-3 * peaks.max())
