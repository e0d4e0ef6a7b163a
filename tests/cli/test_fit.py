"""`fit`, against NumPy and SciPy, planted curves and the reference envelope."""

import csv
import json

import h5py
import numpy as np
import pytest
from planted import SIGN, Planted, demand, pool
from scipy.optimize import linprog


@pytest.fixture
def fit(eccentra, tmp_path):
    def run(data, *options):
        return json.loads(eccentra("fit", data.write(tmp_path / "r.h5"), "--json", *options).stdout)

    return run


def tightest(basis, y):
    """The coefficients, by linear programming, of the lowest curve that is under no point."""
    return linprog(basis.sum(0), -basis, -y, bounds=(None, None)).x


def bilinear_basis(e, knee):
    return np.c_[np.minimum(e, knee), np.maximum(e - knee, 0)]


@pytest.mark.parametrize("edge", ["flexible", "stiff"])
@pytest.mark.parametrize(("pooling", "sigmas"), [("pooled", 1), ("per-record", 1), ("pooled", 2.5)])
def test_statistics_and_quadratics_match_numpy(fit, edge, pooling, sigmas):
    data = Planted().randomise()
    found = fit(data, "--edge", edge, "--pooling", pooling, "--sigmas", sigmas, "--resamples", 0)
    sign, e = SIGN[edge], data.eccentricity
    cells = demand(data.effective[edge][:, 0], edge, sigmas, pooling)
    critical = (sign * cells).argmax(1)
    envelope = cells[range(len(e)), critical]
    samples = pool(data.effective[edge][:, 0], pooling)[:, range(len(e)), critical]
    assert found["envelope"] == pytest.approx(envelope, rel=1e-11)
    assert found["critical_frequency_ratio"] == pytest.approx(data.frequency_ratio[critical])
    assert found["mean"] == pytest.approx(samples.mean(0), rel=1e-11)
    assert found["sigma"] == pytest.approx(samples.std(0, ddof=1), rel=1e-11)
    assert found["extreme"] == pytest.approx(sign * (sign * samples).max(0), rel=1e-11)

    basis = np.c_[e, -(e**2)]
    for key, (a, b) in {
        "quadratic": np.linalg.lstsq(basis, envelope)[0],
        "safe_quadratic": sign * tightest(basis, sign * envelope),
    }.items():
        curve = found[key]
        assert (curve["a"], curve["b"]) == pytest.approx((a, b), rel=1e-7)
        assert (curve["in_widths"]["a"], curve["in_widths"]["b"]) == pytest.approx((a, 2 * b), rel=1e-7)
        assert curve["residuals"] == pytest.approx(envelope - basis @ (a, b), abs=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_no_knee_of_a_scan_beats_the_bilinear_fits(fit, seed):
    data = Planted().randomise(seed)
    found = fit(data, "--resamples", 0)
    e, y = data.eccentricity, np.array(found["envelope"])

    def misfit(key):
        curve = found[key]
        return bilinear_basis(e, curve["knee"]) @ (curve["initial_slope"], curve["final_slope"]) - y

    bases = [bilinear_basis(e, knee) for knee in np.linspace(e[0], e[-2], 61)]
    assert (misfit("bilinear") ** 2).sum() <= min(np.linalg.lstsq(b, y)[1][0] for b in bases) + 1e-12
    assert misfit("safe_bilinear").min() > -1e-12
    assert misfit("safe_bilinear").sum() <= min((b @ tightest(b, y) - y).sum() for b in bases) + 1e-6


def test_the_published_curve_and_its_reduction_are_recovered(fit):
    data = Planted(frequency_ratio=np.linspace(0.6, 2.0, 15))
    e, ratio = data.eccentricity[:, None], data.frequency_ratio
    reduction = np.minimum(1, np.minimum(0.1 + ratio, 1.26 - 0.2 * ratio))
    found = fit(data.plant(e * (2.6 - 1.8 * e) * reduction))
    for key in ("quadratic", "safe_quadratic"):
        assert (found[key]["a"], found[key]["b"], found[key]["in_widths"]["b"]) == pytest.approx(
            (2.6, 1.8, 3.6)
        )
    for lines in found["reduction"].values():
        assert lines["largest"] == pytest.approx(reduction)
        assert lines["rise"] == pytest.approx({"intercept": 0.1, "slope": 1})
        assert lines["fall"] == pytest.approx({"intercept": 1.26, "slope": -0.2})
        assert (lines["plateau_from"], lines["plateau"], lines["plateau_to"]) == pytest.approx((0.9, 1, 1.3))


@pytest.mark.parametrize("points", [21, 120])
def test_a_planted_bilinear_curve_is_recovered(fit, points):
    data = Planted(eccentricity=np.linspace(0, 0.4, points + 1))
    e = data.eccentricity[:, None]
    found = fit(data.plant(np.minimum(3 * e, 0.172 + 0.85 * e)), "--resamples", 0)
    for key in ("bilinear", "safe_bilinear"):
        curve = [found[key][name] for name in ("initial_slope", "knee", "final_slope", "intercept")]
        assert curve == pytest.approx([3, 0.08, 0.85, 0.172])
        assert found[key]["in_widths"]["intercept"] == pytest.approx(0.086)


def test_the_reduction_follows_the_papers_recipe_and_is_not_clipped(fit):
    data = Planted().randomise()
    found = fit(data)
    e, samples, safe = data.eccentricity[:, None], data.effective["flexible"][:, 0], found["safe_quadratic"]
    published = (demand(samples, sigmas=2) / (e * (2.6 - 1.8 * e))).max(0)
    assert published.max() > 1
    assert found["reduction"]["published"]["largest"] == pytest.approx(published)
    fitted = (demand(samples) / (e * (safe["a"] - safe["b"] * e))).max(0)
    assert found["reduction"]["fitted"]["largest"] == pytest.approx(fitted)


def test_an_envelope_near_the_solvers_tolerance_gets_a_caution(fit):
    # At R_f = 1 and a tolerance of 1e-6, e_e is uncertain by 1e-6, which is 5% of 2e-5.
    data = Planted(np.array([1e-5, 1.9e-5, 2.1e-5, 0.1, 0.2]), np.array([1.0]))
    data.plant(data.eccentricity[:, None])
    assert "Up to e_r = 1.9e-05, the solver's tolerance" in " ".join(fit(data)["cautions"])
    assert "tolerance" not in " ".join(fit(data, "--eccentricity", "2e-5:")["cautions"])


def split_mix(seed, index):
    z = (seed + (index + 1) * 0x9E3779B97F4A7C15) % 2**64
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
    return z ^ z >> 31


@pytest.mark.parametrize("pooling", ["pooled", "per-record"])
def test_the_bootstrap_resamples_whole_recordings(fit, pooling):
    data = Planted(groups=["a", "b", "a", "c", "d", "d"]).randomise()
    members = [[0, 2], [1], [3], [4, 5]]
    found = fit(data, "--resamples", 200, "--seed", 7, "--confidence", 0.9, "--pooling", pooling)
    envelopes = []
    for resample in range(200):
        drawn = [r for draw in range(4) for r in members[split_mix(7, 4 * resample + draw) % 4]]
        envelopes.append(demand(data.effective["flexible"][drawn, 0], pooling=pooling).max(1))
    interval = np.percentile(envelopes, [5, 95], axis=0).T
    assert found["recordings"] == 4
    assert np.array(found["envelope_interval"]) == pytest.approx(interval)
    e = data.eccentricity
    slopes = np.linalg.lstsq(np.c_[e, -(e**2)], np.transpose(envelopes))[0][0]
    assert found["quadratic"]["a_interval"] == pytest.approx(np.percentile(slopes, [5, 95]))
    precision = (np.ptp(interval, axis=1) / 2 / found["envelope"]).max()
    assert found["bootstrap"]["records_needed"] == np.ceil(6 * (precision / 0.05) ** 2)


def test_selections_and_unsorted_axes(fit):
    data = Planted(
        frequency_ratio=np.array([2.5, 1.4, 0.4, 0.6, 1.0]), period=np.array([1.0, 0.1 + 0.2, 0.1])
    )
    samples = data.randomise().effective["flexible"][:, 0]
    assert fit(data)["envelope"] == pytest.approx(demand(samples)[:, [1, 3, 4]].max(1))
    options = ["--period", "0.1:0.3", "--frequency-ratio", "1:", "--records", "motion-[0-3]"]
    chosen = fit(data, *options, "--exclude", "motion-1")
    assert chosen["envelope"] == pytest.approx(demand(samples[[0, 2, 3], 1:])[:, [0, 1, 4]].max(1))


def test_dampings_are_never_pooled(fit):
    data = Planted(damping=np.array([0.02, 0.1])).randomise()
    fits = fit(data)["dampings"]
    assert [one["damping"] for one in fits] == [0.02, 0.1]
    for d, one in enumerate(fits):
        assert one["envelope"] == pytest.approx(demand(data.effective["flexible"][:, d]).max(1))
    assert fit(data, "--damping", 0.1) == fits[1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--period", "5:6"], "the selection is empty"),
        (["--period", "2:1"], "backwards"),
        (["--records", "motoin-1"], "did you mean 'motion-1'"),
        (["--exclude", "*"], "every record is excluded"),
        (["--records", "motion-1", "--period", "1"], "needs two samples"),
        (["--records", "motion-1", "--pooling", "per-record"], "needs two samples"),
        (["--eccentricity", "0.1,0.2"], "too few points"),
        (["--sigmas", "nan"], "sigmas"),
        (["--confidence", "95"], "between 0 and 1"),
    ],
)
def test_bad_options_are_refused(eccentra, tmp_path, options, message):
    done = eccentra("fit", Planted().randomise().write(tmp_path / "r.h5"), *options, expect=2)
    assert message in done.stderr
    assert not done.stdout


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda file: file.attrs.pop("format"), "not a results file"),
        (lambda file: file.attrs.update(format_version=2), "newer"),
        (lambda file: file.attrs.update(model=np.bytes_("tower")), "has no effective eccentricity"),
        (lambda file: file["flexible_edge"].__setitem__((2, 0, 1, 3, 3), np.nan), "damaged"),
        (lambda file: file.pop("period"), "damaged"),
    ],
)
def test_unfit_files_are_refused(eccentra, tmp_path, spoil, message):
    path = Planted().randomise().write(tmp_path / "r.h5")
    with h5py.File(path, "r+") as file:
        spoil(file)
    for command in (["fit"], ["check", "--formula", "e"], ["report", "-o", tmp_path / "report"]):
        assert message in eccentra(*command, path, expect=2).stderr
    assert list(tmp_path.iterdir()) == [path]


def test_the_reference_envelope_and_its_coefficients(eccentra, shared, tmp_path):
    (tmp_path / "c.toml").write_text(f"""
        [model]
        kind = "disc"
        [grid]
        eccentricity = {{ from = 0.05, to = 0.4, step = 0.05 }}
        frequency_ratio = {{ from = 0.6, to = 2.0, step = 0.1 }}
        period = {{ from = 0.1, to = 2.0, step = 0.1 }}
        damping = 0.05
        [records]
        files = [{json.dumps(str(shared.resolve() / "reference/records"))}]
        [solver]
        tolerance = 1e-5
    """)
    eccentra("run", tmp_path / "c.toml", "-o", tmp_path / "r.h5", "--backend", "cpu")
    with open(shared / "reference/envelope.csv") as file:
        table = list(csv.DictReader(file))
    for pooling, coefficients in {"pooled": (2.256, 2.432), "per-record": (1.943, 2.561)}.items():
        found = json.loads(eccentra("fit", tmp_path / "r.h5", "--json", "--pooling", pooling).stdout)
        for key in ("eccentricity", "envelope", "critical_frequency_ratio"):
            expected = [float(row[key]) for row in table if row["pooling"] == pooling]
            assert found[key] == pytest.approx(expected, abs=1e-4)
        assert (found["quadratic"]["a"], found["quadratic"]["b"]) == pytest.approx(coefficients, abs=1e-3)
