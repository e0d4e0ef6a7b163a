"""The faults of other OpenCL drivers, which faulty_opencl.cpp gives to the one that is installed."""

import pytest
from run_tools import contract_error, values, write_campaign


@pytest.fixture
def run_with(eccentra, program, tmp_path):
    library = program.parents[1] / "lib/faulty_opencl.so"
    if not library.exists() or "opencl:0" not in eccentra("devices").stdout:
        pytest.skip("no OpenCL device")
    campaign = write_campaign(tmp_path / "c.toml")

    def run(fault, expect):
        command = ["run", campaign, "-o", tmp_path / "r.h5", "--device", "opencl:0"]
        return eccentra(
            *command, env={"LD_PRELOAD": str(library), "FAULTY_OPENCL": fault}, expect=expect
        ).stderr

    return run


def test_opencl_1_1_is_unusable(run_with):
    assert "its OpenCL is older than 1.2" in run_with("old", expect=2)


def test_a_lack_of_resources_is_survived(eccentra, run_with, tmp_path):
    assert "faulty_opencl: a download is out of resources" in run_with("memory", expect=0)
    eccentra("run", tmp_path / "c.toml", "-o", tmp_path / "cpu.h5", "--backend", "cpu")
    assert contract_error(values(tmp_path / "r.h5"), values(tmp_path / "cpu.h5")) < 1e-3


def test_a_failed_kernel_is_not_taken_for_a_lack_of_memory(run_with):
    message = run_with("kernel", expect=3).partition("error")[2]
    assert "opencl:0" in message
    assert "a kernel failed" in message
