"""The device back ends, as a user meets them. Without a GPU, OpenCL runs on the processor through PoCL."""

import re
import shutil
import subprocess

import h5py
import pytest
import turning
import yielding
from motion_tools import save_series, shaking
from run_tools import contract_error, values, write_campaign


@pytest.fixture(scope="module")
def listing(eccentra):
    return eccentra("devices").stdout


@pytest.fixture
def opencl(listing):
    if "opencl:0" not in listing:
        pytest.skip("no OpenCL device")
    return ["--backend", "opencl"]


@pytest.fixture
def campaign(tmp_path):
    return write_campaign(tmp_path / "c.toml")


def test_the_program_itself_needs_no_driver_and_no_mpi(program):
    libraries = subprocess.run(["ldd", program], capture_output=True, text=True, check=True).stdout
    assert "libfftw3" in libraries
    assert not re.search("libcuda|libcufft|libOpenCL|libmpi", libraries)


@pytest.mark.parametrize("api", ["cuda", "opencl"])
def test_an_unusable_back_end_says_why(eccentra, campaign, tmp_path, api):
    hidden = {"OCL_ICD_VENDORS": str(tmp_path), "CUDA_VISIBLE_DEVICES": ""}
    reason = re.search(
        f"{api} +unusable: (not built|no driver|no device)", eccentra("devices", env=hidden).stdout
    )
    done = eccentra("run", campaign, "-o", tmp_path / "r.h5", "--backend", api, env=hidden, expect=2)
    assert f"--backend {api}: {reason.group(1)}" in done.stderr


def test_auto_takes_the_simd_kernels_where_there_is_no_gpu(eccentra, listing, campaign, tmp_path):
    eccentra("run", campaign, "-o", tmp_path / "r.h5")
    with h5py.File(tmp_path / "r.h5") as file:
        assert ("cpu (" in str(file.attrs["backend"])) == (not re.search("^ +GPU", listing, re.MULTILINE))


def test_a_campaign_on_opencl_agrees_with_the_cpu(eccentra, opencl, campaign, tmp_path):
    eccentra("run", campaign, "-o", tmp_path / "device.h5", *opencl, "--device", 0)
    eccentra("run", write_campaign(campaign, more="[solver]\ntolerance = 1e-7"), "-o", tmp_path / "cpu.h5")
    assert 0 < contract_error(values(tmp_path / "device.h5"), values(tmp_path / "cpu.h5")) < 1e-3


def test_a_device_that_miscompiles_is_stopped(eccentra, listing, opencl, campaign, tmp_path):
    if "PoCL" not in listing or re.search("^ +GPU", listing, re.MULTILINE):
        pytest.skip("only PoCL can be made to miscompile")
    sabotage = {"POCL_EXTRA_BUILD_FLAGS": "-D_cl_fabs=_cl_ceil"}
    done = eccentra("run", campaign, "-o", tmp_path / "r.h5", *opencl, env=sabotage, expect=3)
    assert "spot check failed" in done.stderr
    assert not (tmp_path / "r.h5").exists()


def test_verify_prints_a_report(eccentra, opencl):
    report = eccentra("devices", "--verify").stdout
    assert re.search(r"opencl:0: PASSED, (\d+) of \1 checks", report)
    assert "system-steps a second" in report
    runs = re.findall(r"^  (\w[\w, ]+?) +[\d,]+ +([\d,]+) +(\d+)% +\d+%$", report, re.MULTILINE)
    assert {"disc, exact", "plan under pairs", "twelve storeys", "yielding storey"} <= {
        run[0] for run in runs
    }
    assert all(rate != "0" and 0 < int(busy) <= 100 for _, rate, busy in runs)


def assert_clean_under_oclgrind(program, campaign, opencl, options=()):
    if not shutil.which("oclgrind"):
        pytest.skip("Oclgrind is not installed")
    checks = ["--data-races", "--uniform-writes", "--check-api", "--log", campaign.parent / "log"]
    command = [
        "oclgrind",
        *checks,
        *options,
        program,
        "run",
        campaign,
        "-o",
        campaign.parent / "r.h5",
        *opencl,
    ]
    done = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    assert "Oclgrind" in done.stderr
    assert (campaign.parent / "log").read_text() == ""


@pytest.mark.parametrize("model", ["disc", "pair"])
@pytest.mark.parametrize("solver", ['method = "exact"', 'method = "fft"', 'method = "newmark"\nsubsteps = 1'])
def test_the_kernels_are_clean_under_oclgrind(program, opencl, tmp_path, model, solver):
    save_series(
        tmp_path / "a.csv", shaking(1, 530 if model == "disc" else 40), 0.01
    )  # the disc's fills two tiles
    axes = {"eccentricity": 0.2, "frequency_ratio": "[0.9, 1.1]", "period": 1, "damping": 0.2}
    save_series(tmp_path / "b.csv", shaking(2, 40), 0.01)
    if model == "pair":
        axes |= {"aspect_ratio": 2, "cross_eccentricity": 0.1}
    files = 'files = ["a.csv", "b.csv"]' if model == "pair" else 'files = ["a.csv"]'
    campaign = write_campaign(tmp_path / "c.toml", files, f"[solver]\n{solver}", **axes)
    kind = '"plan"\ncomponents = 2' if model == "pair" else '"disc"'
    campaign.write_text(campaign.read_text().replace('"disc"', kind))
    assert_clean_under_oclgrind(program, campaign, opencl)


@pytest.mark.parametrize("solver", ['method = "exact"', 'method = "fft"', 'method = "newmark"\nsubsteps = 1'])
def test_the_tall_kernels_are_clean_under_oclgrind(program, opencl, tmp_path, solver):
    save_series(tmp_path / "a.csv", shaking(1, 40), 0.01)
    storeys = 33 if "exact" in solver else 5  # 66 modes are more than a work group takes at once
    axes = {"storeys": storeys, "eccentricity": 0.2, "frequency_ratio": 1.1, "period": 1, "damping": 0.2}
    more = f'[solver]\n{solver}\n[output]\nvariables = ["flexible_drift"]'
    campaign = write_campaign(tmp_path / "c.toml", 'files = ["a.csv"]', more, **axes)
    campaign.write_text(campaign.read_text().replace("disc", "building"))
    assert_clean_under_oclgrind(program, campaign, opencl)


@pytest.mark.parametrize(("model", "axes", "more"), yielding.DEVICE_CASES)
def test_yielding_storeys_on_opencl_agree_with_the_cpu(eccentra, opencl, tmp_path, model, axes, more):
    records = [save_series(tmp_path / f"{seed}.csv", shaking(seed), 0.01) for seed in (1, 2)]
    campaign = yielding.write_campaign(tmp_path / "c.toml", records, model, more, **axes)
    eccentra("run", campaign, "-o", tmp_path / "device.h5", *opencl)
    yielding.assert_agrees_with_the_cpu(eccentra, campaign, tmp_path / "device.h5")


@pytest.mark.parametrize("case", turning.DEVICE_CASES)
def test_accidental_torsion_on_opencl_agrees_with_the_cpu(eccentra, opencl, tmp_path, case):
    turning.assert_a_device_agrees_with_the_cpu(
        eccentra, tmp_path, case, lambda campaign, output: eccentra("run", campaign, "-o", output, *opencl)
    )


# Oclgrind lacks an intrinsic that is left where a function which returns a struct is inlined.
NO_INLINING = ["--build-options", "-Dalways_inline=noinline"]


@pytest.mark.parametrize(
    ("model", "axes", "solver"),
    [
        ({"hysteresis": "peak-oriented", "cross_elements": 2}, {}, "substeps = 1"),
        ({"kind": "inelastic-building", "elements": 2}, {"storeys": 3}, ""),
        ({"kind": "inelastic-building", "elements": 2}, {"storeys": 2}, 'method = "newmark"'),
        ({"kind": "frame-building", "elements": 2}, {"storeys": 2}, ""),
    ],
)
def test_the_yielding_kernels_are_clean_under_oclgrind(program, opencl, tmp_path, model, axes, solver):
    record = save_series(tmp_path / "a.csv", shaking(1, 20), 0.05)
    more = f'[solver]\ntolerance = 0.1\n{solver}\n[output]\nvariables = ["twist"]'
    axes = axes | {"damping": 0.2, "period": 0.3, "eccentricity": [0.1, 0.2]}
    campaign = yielding.write_campaign(tmp_path / "c.toml", [record], model, more, **axes)
    assert_clean_under_oclgrind(program, campaign, opencl, NO_INLINING)
