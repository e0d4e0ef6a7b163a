import json

import numpy as np
import pytest
from scipy import linalg, signal, sparse

SYNTHETIC = {"count": 2, "seed": 3, "duration": 4, "dt": 0.01}


@pytest.fixture(scope="module")
def records(package):
    return package.read_records(synthetic=SYNTHETIC)


def test_files_and_arrays_are_read_and_processed_alike(package, records, tmp_path):
    samples = records[0].acceleration / 10
    np.savetxt(tmp_path / "motion.txt", samples, fmt="%.17g")
    options = {"units": "g", "dt": 0.01, "highpass": 0.5, "trim_end": 3}
    (from_file,), (from_array,) = (package.read_records(given, **options) for given in (tmp_path, samples))
    assert from_file.acceleration.tobytes() == from_array.acceleration.tobytes()
    assert from_file.processing == from_array.processing != ""
    (plain,) = package.read_records(tmp_path / "motion.txt", units="g", dt=0.01)
    assert (plain.name, plain.time[2]) == ("motion", 0.02)
    assert (plain.acceleration == samples * 9.80665).all()


def test_two_arrays_may_not_share_a_name(package, records):
    with pytest.raises(package.InputError, match="two arrays are named"):
        package.read_records([records[0], records[0]])


def test_spectra_are_the_command_lines(package, eccentra, suites):
    files = sorted(suites.glob("pairs/RSN6_*"))
    words = ["--periods", "0,0.5,2", "--damping", "0.02,0.05", "--rotd", "--json"]
    expected = json.loads(eccentra("spectrum", *files, *words).stdout)
    for given in (files, package.read_records(files)):
        found = package.spectrum(given, [0, 0.5, 2], [0.02, 0.05], rotd=True)
        assert found.sd.size == 3 * len(expected)
        for one in expected:
            name = one["record"] if "sa" in one else f"{one['record']} {one['component']}"
            for key in {"sd", "psv", "psa", "sa"} & one.keys():
                assert found[key].sel(record=name, damping=one["damping"]).values.tolist() == one[key]


def integrated_peaks(mass, stiffness, ratios, influence, outputs, record):
    """From the coupled equations in physical coordinates, sampled finely."""
    squares, shapes = linalg.eigh(stiffness, mass)
    damping = mass @ shapes @ np.diag(2 * ratios * np.sqrt(squares)) @ shapes.T @ mass
    size = len(mass)
    dynamics = np.block(
        [
            [np.zeros((size, size)), np.eye(size)],
            [-linalg.solve(mass, stiffness), -linalg.solve(mass, damping)],
        ]
    )
    load = np.concatenate([np.zeros(size), -influence])[:, None]
    times = np.arange(0, 7, record.dt / 16)
    ground = np.interp(times, np.append(record.time, record.time[-1] + record.dt), [*record.acceleration, 0])
    system = dynamics, load, np.hstack([outputs, 0 * outputs]), np.zeros((len(outputs), 1))
    return np.abs(signal.lsim(system, ground, times)[1]).max(axis=0)


@pytest.mark.parametrize("method", ["exact", "newmark", "fft"])
def test_peaks_match_direct_integration_whatever_the_outputs_units(package, records, method):
    random = np.random.default_rng(5)
    factors = random.normal(size=(2, 2, 4, 4))
    masses, stiffnesses = (factors @ factors.swapaxes(-1, -2) + np.eye(4)) * np.array([1e3, 2e5])[
        :, None, None, None
    ]
    ratios, influence = np.array([0.02, 0.05, 0.07, 0.1]), np.array([1, 0, 1, 0.5])
    outputs = random.normal(size=(3, 4)) * [[1e-6], [1], [1e8]]
    found = package.peaks(
        masses, stiffnesses, records, damping=ratios, influence=influence, outputs=outputs, method=method
    )
    for system, (mass, stiffness) in enumerate(zip(masses, stiffnesses, strict=True)):
        assert found.period[system].values == pytest.approx(
            2 * np.pi / np.sqrt(linalg.eigvalsh(stiffness, mass))
        )
        expected = integrated_peaks(mass, stiffness, ratios, influence, outputs, records[1])
        assert found.peak[1, system].values == pytest.approx(expected, rel=1e-3, abs=0)


def test_a_massless_joint_is_two_springs_in_series(package, records):
    found = package.peaks(
        np.diag([0, 1]),
        sparse.csr_array([[200, -100], [-100, 100]]),
        records,
        outputs={"joint": [1, 0], "top": [0, 1]},
        tolerance=1e-6,
    )
    period = 2 * np.pi / np.sqrt(50)
    assert found.period.values == pytest.approx([period])
    top = package.spectrum(records, period).sd.values.ravel()
    assert found.peak.sel(output="top").values == pytest.approx(top, rel=1e-4)
    assert found.peak.sel(output="joint").values == pytest.approx(top / 2, rel=1e-4)


def test_outputs_that_cancel_or_are_zero_give_zero(package, records):
    found = package.peaks(np.eye(2), 40 * np.eye(2), records, outputs=[[1, -1], [0, 0], [1, 0]]).peak.values
    assert (found[:, :2] <= 1e-6 * found[:, 2:]).all()


def test_many_systems_are_a_spectrum(package, records):
    periods = np.linspace(0.1, 3, 300)
    found = package.peaks(1, (2 * np.pi / periods[:, None, None]) ** 2, records)
    assert found.peak.values[..., 0] == pytest.approx(
        package.spectrum(records, periods).sd.values[:, 0], rel=1e-3
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"stiffness": [[200, -100], [-90, 100]]}, "not symmetric"),
        ({"stiffness": [[100, -100], [-100, 100]]}, "not positive definite"),
        ({"stiffness": np.eye(3)}, "shape"),
        ({"stiffness": 1e16 * np.eye(2)}, "units"),
        ({"mass": np.diag([1, -1])}, "negative mass"),
        ({"mass": np.diag([1, np.nan])}, "NaN"),
        ({"mass": [1, 1]}, "shape"),
        ({"damping": 5}, "write 0.05"),
        ({"damping": [0.05] * 3}, "each of the 2 modes"),
        ({"influence": [1]}, "shape"),
        ({"modes": 3}, "from 1 to 2"),
        ({"method": "exakt"}, "did you mean"),
        ({"dampng": 0.02}, "unknown"),
    ],
)
def test_an_impossible_system_is_refused(package, records, change, message):
    given = {"mass": np.eye(2), "stiffness": [[200, -100], [-100, 100]], "records": records}
    with pytest.raises(package.InputError, match=message):
        package.peaks(**given | change)
