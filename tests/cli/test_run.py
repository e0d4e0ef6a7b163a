"""One plain run: its values, its file and its refusals."""

import os
import pty
import re
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray
from motion_tools import save_series, shaking
from run_tools import VARIABLES, assert_identical, contract_error, values, write_campaign
from scipy import linalg, signal

INCH = 0.0254


def disc_peaks(record, dt, damping, period, eccentricity, ratio):
    """The two coupled equations with no modal superposition, at 50 points a step."""
    mass = np.array([[1, eccentricity], [eccentricity, 0.5]])
    stiffness = (2 * np.pi / period) ** 2 * np.diag([1, ratio**2 / 2])
    squared = linalg.solve(mass, stiffness)
    system = np.block([[np.zeros((2, 2)), np.eye(2)], [-squared, -2 * damping * linalg.sqrtm(squared).real]])
    outputs = np.array([[1, 1, 0, 0], [1, -1, 0, 0], [1, 0, 0, 0], [0, 1, 0, 0]])
    time = np.arange(50 * (len(record) + 300)) * dt / 50
    ground = np.interp(time, np.arange(len(record) + 1) * dt, np.append(record, 0))
    _, response, _ = signal.lsim((system, [[0], [0], [-1], [0]], outputs, np.zeros((4, 1))), ground, time)
    return np.abs(response).max(axis=0)


@pytest.fixture
def campaign(tmp_path):
    return write_campaign(tmp_path / "c.toml")


def test_every_method_solves_the_coupled_equations(eccentra, tmp_path):
    record = shaking(1, 150)
    save_series(tmp_path / "a.csv", record, 0.02)
    axes = {"damping": [0.05], "period": [0.4], "eccentricity": [0, 0.3], "frequency_ratio": [0.7, 1]}
    truth = np.array(
        [
            [disc_peaks(record, 0.02, 0.05, 0.4, e, ratio) for ratio in axes["frequency_ratio"]]
            for e in [0, 0.3]
        ]
    )
    for method in ["exact", "newmark", "fft"]:
        campaign = write_campaign(
            tmp_path / "c.toml", 'files = ["a.csv"]', f'[solver]\nmethod = "{method}"', **axes
        )
        eccentra("run", campaign, "-o", tmp_path / f"{method}.h5")
        found = {name: array[0, 0, 0] for name, array in values(tmp_path / f"{method}.h5").items()}
        assert contract_error(found, dict(zip(VARIABLES, np.moveaxis(truth, -1, 0), strict=True))) < 1e-3
        assert found["spectral_displacement"] == pytest.approx(truth[0, 0, 0], rel=1e-5)


def test_a_slow_load_gives_the_static_displacements(eccentra, tmp_path):
    save_series(tmp_path / "a.csv", np.hanning(3001), 0.02)
    campaign = write_campaign(tmp_path / "c.toml", 'files = ["a.csv"]', period=0.2, damping=0.05)
    eccentra("run", campaign, "-o", tmp_path / "r.h5")
    with xarray.open_dataset(tmp_path / "r.h5", engine="h5netcdf") as data:
        static = (0.2 / (2 * np.pi)) ** 2
        lever = 2 * data.eccentricity / data.frequency_ratio**2
        assert abs(data.flexible_edge / static - (1 + lever)).max() < 1e-3
        assert abs(data.stiff_edge / static - abs(1 - lever)).max() < 1e-3


@pytest.mark.usefixtures("suites")
def test_el_centro_gives_the_textbook_peaks(eccentra, tmp_path):
    axes = {"eccentricity": 0, "frequency_ratio": 1, "period": "[0.5, 1, 2]", "damping": "[0, 0.02, 0.05]"}
    eccentra("run", write_campaign(tmp_path / "c.toml", 'suite = "starter"', **axes), "-o", tmp_path / "r.h5")
    # Chopra's Dynamics of Structures, section 6.4, reads peaks at the samples; the second is continuous.
    table = {
        (0.5, 0.02): (2.67, 2.6870),
        (1, 0.02): (5.97, 5.9671),
        (2, 0.02): (7.47, 7.4663),
        (2, 0): (9.91, 9.9120),
        (2, 0.05): (5.37, 5.3727),
    }
    with xarray.open_dataset(tmp_path / "r.h5", engine="h5netcdf") as data:
        assert data.sizes["record"] == 19
        for (period, damping), (published, continuous) in table.items():
            point = data.sel(record="El_Centro_1940_NS", period=period, damping=damping)
            assert point.spectral_displacement.item() / INCH == pytest.approx(continuous, abs=1e-4)
            assert point.translation.item() / INCH == pytest.approx(published, rel=0.01)
            assert point.twist.item() == 0


def test_xarray_finds_named_dimensions_and_units(eccentra, campaign, tmp_path):
    done = eccentra("run", campaign, "-o", tmp_path / "r.h5")
    assert done.stdout == ""
    assert "synthetic" in done.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["c.toml", "r.h5"]
    with xarray.open_dataset(tmp_path / "r.h5", engine="h5netcdf") as data:
        for name in VARIABLES:
            assert data[name].dims == ("record", "damping", "period", "eccentricity", "frequency_ratio")
            assert data[name].units == "m"
        assert data.spectral_displacement.dims == ("record", "damping", "period")
        assert data.period.units == "s"
        assert data.frequency_ratio.values.tolist() == [0.7, 1, 1.6]
        assert data.attrs["campaign_text"] == campaign.read_text()
        assert data.attrs["format_version"] == 1


def test_threads_and_kept_variables_change_no_value(eccentra, tmp_path):
    axes = {
        "eccentricity": "{ from = 0, to = 0.4, count = 41 }",
        "period": "{ from = 0.1, to = 2, count = 40 }",
    }
    campaign = write_campaign(tmp_path / "c.toml", **axes)
    eccentra("run", campaign, "-o", tmp_path / "one.h5", "--threads", 1)
    eccentra("run", campaign, "-o", tmp_path / "five.h5", "--threads", 5)
    assert_identical(tmp_path / "five.h5", values(tmp_path / "one.h5"))
    write_campaign(campaign, more='[output]\nvariables = ["twist"]', **axes)
    eccentra("run", campaign, "-o", tmp_path / "twist.h5")
    with h5py.File(tmp_path / "twist.h5") as file:
        assert "stiff_edge" not in file
        assert np.array_equal(file["twist"], values(tmp_path / "one.h5")["twist"])


def test_a_dry_run_gives_count_size_and_time_and_writes_nothing(eccentra, campaign, tmp_path):
    text = eccentra("run", campaign, "-o", tmp_path / "r.h5", "--dry-run").stdout
    assert re.search(r"analyses +108 ", text)
    assert "results size" in text
    assert "estimated time" in text
    assert list(tmp_path.iterdir()) == [campaign]


@pytest.mark.parametrize("output", ["absent/r.h5", "/proc/r.h5", "c.toml/r.h5", "c.toml", "."])
def test_a_dry_run_refuses_the_outputs_that_a_run_does(eccentra, tmp_path, output):
    command = "run", write_campaign(tmp_path / "c.toml"), "-o", tmp_path / output
    assert eccentra(*command, "--dry-run", expect=2).stderr == eccentra(*command, expect=2).stderr


def test_a_dry_run_tells_of_what_is_in_the_way(eccentra, tmp_path):
    campaign, output = write_campaign(tmp_path / "c.toml"), tmp_path / "r.h5"
    eccentra("run", campaign, "-o", output, "--shard", "1/2")
    write_campaign(campaign, period=0.7)
    assert "period changed" in eccentra("run", campaign, "-o", output, "--dry-run", expect=2).stderr
    output.write_text("precious")
    assert "already exists" in eccentra("run", campaign, "-o", output, "--dry-run", "--restart").stderr
    assert eccentra("run", campaign, "-o", output, "--dry-run", "--restart", "--force").stderr == ""
    assert output.read_text() == "precious"


def test_a_dry_run_refuses_what_no_disk_holds_before_it_estimates(eccentra, tmp_path):
    fine = "{ from = 0.1, to = 0.4, count = 2000 }"
    campaign = write_campaign(
        tmp_path / "c.toml",
        storeys=200,
        eccentricity=fine,
        period=fine,
        damping="{ from = 0.01, to = 0.2, count = 1000 }",
    )
    campaign.write_text(campaign.read_text().replace('"disc"', '"building"'))
    done = eccentra("run", campaign, "-o", tmp_path / "r.h5", "--dry-run", expect=2)
    assert "36,000,000,000" in done.stdout
    assert "disk space" in done.stderr
    assert "estimated" not in done.stdout


@pytest.mark.parametrize("megabytes", [100, 150, 200, 400])
@pytest.mark.parametrize("threads", [0, 16])
def test_a_limit_on_memory_gives_the_results_or_a_message(eccentra, program, tmp_path, megabytes, threads):
    if "libasan" in subprocess.check_output(["ldd", program], text=True, timeout=60):
        pytest.skip("the address sanitizer cannot start under such a limit")
    campaign = write_campaign(tmp_path / "c.toml", period="{ from = 0.1, to = 2, count = 2000 }")
    limited = f'ulimit -v {megabytes}000; exec "$0" run "$1" -o "$2" --threads {threads} --backend cpu'
    done = subprocess.run(
        ["bash", "-c", limited, program, campaign, tmp_path / "r.h5"],
        capture_output=True,
        text=True,
        timeout=600,
    )
    if done.returncode == 0 or megabytes == 400:
        eccentra("run", campaign, "-o", tmp_path / "plain.h5", "--backend", "cpu")
        eccentra("compare", tmp_path / "plain.h5", tmp_path / "r.h5", "--within", 0)
    else:
        assert done.returncode == 3, done.stderr
        assert "out of memory" in done.stderr
        assert "ulimit -v" in done.stderr


def test_a_terminal_gets_a_bar(program, tmp_path):
    campaign = write_campaign(tmp_path / "c.toml", period="{ from = 0.1, to = 2, count = 2000 }")
    terminal, other_end = pty.openpty()
    command = [program, "run", campaign, "-o", tmp_path / "r.h5"]
    subprocess.run(command, stderr=other_end, env=os.environ | {"TERM": "xterm"}, check=True)
    assert re.search(rb"\r.*\[[#. -]+\] +\d+%", os.read(terminal, 1 << 16))


def test_an_existing_output_is_kept_unless_forced(eccentra, campaign, tmp_path):
    output = tmp_path / "r.h5"
    output.write_text("precious")
    assert "--force" in eccentra("run", campaign, "-o", output, expect=2).stderr
    assert "is an input" in eccentra("run", campaign, "-o", campaign, "--force", expect=2).stderr
    assert output.read_text() == "precious"
    eccentra("run", campaign, "-o", output, "--force")
    assert values(output)["twist"].shape == (3, 2, 2, 3, 3)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"perod": 1}, "'period'"),
        ({"period": "{ from = 2, to = 1, step = 0.1 }"}, "period"),
        ({"eccentricity": 0.71}, "0.707"),
        ({"damping": 5}, "0.05"),
        ({"period": 1e-9}, "period"),
        ({"records": 'files = ["none/*.AT2"]'}, "none/*.AT2"),
        ({"more": '[solver]\nmethod = "newmark"\nbeta = 0\nsubsteps = 1', "period": 0.01}, "unstable"),
        ({"more": '[solver]\ntolerance = 1e-6\nprecision = "single"'}, "single"),
        (
            dict.fromkeys(["period", "eccentricity", "damping"], "{ from = 0.1, to = 0.4, count = 9000 }"),
            "past the limit",
        ),
        (
            dict.fromkeys(["period", "eccentricity", "damping"], "{ from = 0.1, to = 0.4, count = 2200 }"),
            "disk space",
        ),
    ],
)
def test_bad_campaigns_are_refused_before_any_work(eccentra, tmp_path, change, cause):
    campaign = write_campaign(tmp_path / "c.toml", **change)
    room = os.statvfs(tmp_path)
    if cause == "disk space" and room.f_bavail * room.f_frsize > 6e12:
        pytest.skip("this disk could hold the results")
    assert cause in eccentra("run", campaign, "-o", tmp_path / "r.h5", expect=2).stderr
    assert list(tmp_path.iterdir()) == [campaign]


@pytest.mark.parametrize(
    "options", [["--shard", "0/3"], ["--shard", "2"], ["--threads", "-1"], ["--backend", "tpu"]]
)
def test_bad_options_are_named(eccentra, campaign, tmp_path, options):
    assert options[0] in eccentra("run", campaign, "-o", tmp_path / "r.h5", *options, expect=2).stderr


def test_doubtful_grids_get_one_warning_each(eccentra, tmp_path):
    campaign = write_campaign(tmp_path / "c.toml", eccentricity="[0.5, 0.6]", period="[0.02, 0.03]")
    warnings = eccentra("run", campaign, "-o", tmp_path / "r.h5").stderr
    assert warnings.count("0.424") == 1
    assert warnings.count("under 10 time steps") == 1


def test_compare_measures_as_the_contract_does(eccentra, campaign, tmp_path):
    exact, rough, other = (tmp_path / name for name in ["exact.h5", "rough.h5", "other.h5"])
    eccentra("run", campaign, "-o", exact)
    eccentra("run", write_campaign(campaign, more='[solver]\nmethod = "newmark"\nsubsteps = 1'), "-o", rough)
    eccentra("run", write_campaign(campaign, period=1), "-o", other)
    assert "identical" in eccentra("compare", exact, exact, "--within", 0).stdout
    largest = contract_error(values(rough), values(exact))
    assert (
        f"{largest:.1e} at most"
        in eccentra("compare", exact, rough, "--within", largest / 2, expect=1).stdout
    )
    assert "grids differ" in eccentra("compare", exact, other, expect=2).stderr


def test_the_demo_falls_back_to_synthetic_motions_offline(program, tmp_path):
    offline = {"ECCENTRA_PROGRAM": str(program), "ECCENTRA_DATA": str(tmp_path / "data"), "PIP_NO_INDEX": "1"}
    demo = Path(__file__).resolve().parents[2] / "scripts/demo"
    done = subprocess.run(
        [demo, tmp_path], env=os.environ | offline, capture_output=True, text=True, check=True
    )
    assert "SYNTHETIC" in done.stdout
    differences = [float(text) for text in re.findall(r"(\S+) at most", done.stdout)]
    assert len(differences) == 2
    assert max(differences) < 1e-3
    assert (tmp_path / "report/envelope.png").read_bytes().startswith(b"\x89PNG")
