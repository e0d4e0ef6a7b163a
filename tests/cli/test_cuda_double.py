"""The program on the CUDA back end, over the test double of the runtime in tests/cuda_double."""

import os
import re
import subprocess

import h5py
import numpy as np
import pytest
import turning
import yielding
from motion_tools import save_series, shaking
from run_tools import assert_identical, contract_error, journals, status, values, write_campaign


@pytest.fixture(scope="module")
def on_double(program):
    """Runs the copy of the program that lies beside the double. Keywords are the double's settings."""
    copy = program.parents[1] / "cuda-double/bin/eccentra"
    if not copy.exists():
        pytest.skip("the CUDA double is not built")

    def run(*arguments, expect=(0,), **machine):
        settings = {f"CUDA_DOUBLE_{name.upper()}": str(value) for name, value in machine.items()}
        command = [copy, *map(str, arguments)]
        done = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True, timeout=600)
        assert done.returncode in expect, done.stderr
        return done

    return run


def on_cuda(campaign, output):
    return ["run", campaign, "-o", output, "--backend", "cuda"]


def backend_of(path):
    with h5py.File(path) as file:
        return file.attrs["backend"].decode()


def many_batches(folder):
    """A campaign that takes a small card many batches."""
    records = "synthetic = { count = 48, seed = 1, duration = 2, dt = 0.02 }"
    ratios = np.linspace(0.7, 1.6, 50).tolist()
    return write_campaign(folder / "c.toml", records, frequency_ratio=ratios)


def test_the_product_never_loads_the_double(eccentra, on_double):
    assert "test double" in on_double("devices").stdout
    assert "test double" not in eccentra("devices", env={"CUDA_DOUBLE_GPUS": "2"}).stdout


@pytest.mark.parametrize("model", ["disc", "plan"])
@pytest.mark.parametrize("method", ["exact", "newmark", "fft"])
def test_a_campaign_agrees_with_the_cpu(eccentra, on_double, tmp_path, model, method):
    def campaign(solver):
        records = "synthetic = { count = 2, seed = 1, duration = 8, dt = 0.01 }"
        axes = {"aspect_ratio": 2, "cross_eccentricity": 0.1} if model == "plan" else {}
        path = write_campaign(tmp_path / "c.toml", records, f"[solver]\n{solver}", **axes)
        path.write_text(path.read_text().replace("disc", model))
        return path

    on_double(*on_cuda(campaign(f'method = "{method}"'), tmp_path / "cuda.h5"), multiprocessors=2)
    eccentra("run", campaign("tolerance = 1e-7"), "-o", tmp_path / "cpu.h5", "--backend", "cpu")
    assert backend_of(tmp_path / "cuda.h5").startswith("cuda:0")
    assert 0 < contract_error(values(tmp_path / "cuda.h5"), values(tmp_path / "cpu.h5")) < 1e-3


@pytest.mark.parametrize(("model", "axes", "more"), yielding.DEVICE_CASES)
def test_yielding_storeys_agree_with_the_cpu(eccentra, on_double, tmp_path, model, axes, more):
    records = [save_series(tmp_path / f"{seed}.csv", shaking(seed), 0.01) for seed in (1, 2)]
    campaign = yielding.write_campaign(tmp_path / "c.toml", records, model, more, **axes)
    on_double(*on_cuda(campaign, tmp_path / "cuda.h5"))
    yielding.assert_agrees_with_the_cpu(eccentra, campaign, tmp_path / "cuda.h5")


@pytest.mark.parametrize("case", [case for case in turning.DEVICE_CASES if "solver" not in case[2]])
def test_accidental_torsion_agrees_with_the_cpu(eccentra, on_double, tmp_path, case):
    turning.assert_a_device_agrees_with_the_cpu(
        eccentra, tmp_path, case, lambda campaign, output: on_double(*on_cuda(campaign, output))
    )


def test_several_gpus_give_the_bits_that_one_does(on_double, tmp_path):
    campaign = many_batches(tmp_path)
    on_double(*on_cuda(campaign, tmp_path / "one.h5"))
    on_double(*on_cuda(campaign, tmp_path / "three.h5"), gpus=3, multiprocessors=1)
    assert "cuda:2" in backend_of(tmp_path / "three.h5")
    assert_identical(tmp_path / "three.h5", values(tmp_path / "one.h5"))


@pytest.mark.parametrize("failure", ["transient", "exhausted", "sticky"])
def test_a_failing_call_loses_no_finished_work(eccentra, on_double, tmp_path, failure):
    campaign = many_batches(tmp_path)

    def run(output, **machine):
        return on_double(*on_cuda(campaign, output), "--threads", 1, multiprocessors=1, **machine)

    calls = int(re.search(r"(\d+) calls", run(tmp_path / "whole.h5", report=1).stderr).group(1))
    kept = []
    for call in np.linspace(3, 0.7 * calls, 6, dtype=int):  # two list the devices, and the total varies
        output = tmp_path / f"{call}.h5"
        done = run(output, fail_at=call, failure=failure, expect=(0, 3))
        if done.returncode == 3:
            assert "cuda:0" in done.stderr.partition("error")[2]
            assert "spot check" not in done.stderr
            assert not output.exists()
            kept.append(status(eccentra, output)["analyses_done"] if journals(output) else 0)
            run(output)
        assert_identical(output, values(tmp_path / "whole.h5"))
    if failure == "sticky":
        assert len(kept) == 6
        assert kept[-1] > kept[0]


def test_a_run_outlives_one_of_its_gpus(on_double, tmp_path):
    campaign = many_batches(tmp_path)
    on_double(*on_cuda(campaign, tmp_path / "sound.h5"))
    machine = {"gpus": 2, "multiprocessors": 1, "failing_gpu": 0, "fail_at": 30, "failure": "exhausted"}
    errors = on_double(*on_cuda(campaign, tmp_path / "r.h5"), **machine).stderr
    assert len(re.findall("one device fewer, after this: cuda:0", errors)) == 1
    assert_identical(tmp_path / "r.h5", values(tmp_path / "sound.h5"))


def test_an_illegal_address_ends_the_use_of_every_gpu(on_double, tmp_path):
    machine = {"gpus": 2, "multiprocessors": 1, "failing_gpu": 0, "fail_at": 30, "failure": "sticky"}
    errors = on_double(*on_cuda(many_batches(tmp_path), tmp_path / "r.h5"), **machine, expect=(3,)).stderr
    assert "refuses every card" in errors
    assert "one device fewer" not in errors


@pytest.mark.parametrize("card", ["sound", "busy", "failing"])
def test_auto_resumes_on_the_same_gpu_if_it_can(on_double, tmp_path, card):
    campaign, output = many_batches(tmp_path), tmp_path / "r.h5"
    on_double(*on_cuda(campaign, tmp_path / "whole.h5"))
    on_double(*on_cuda(campaign, output), "--shard", "1/2")
    machine = {"sound": {}, "busy": {"busy_gpu": 0}, "failing": {"fail_at": 30, "failure": "sticky"}}[card]
    errors = on_double("run", campaign, "-o", output, multiprocessors=1, **machine).stderr
    assert ("cpu (" in backend_of(output)) == (card != "sound")
    assert "cuda:0" in backend_of(output)
    if card == "sound":
        assert_identical(output, values(tmp_path / "whole.h5"))
    else:
        assert {"busy": "cannot be used now", "failing": "goes on on the CPU"}[card] in errors
        assert 0 < contract_error(values(output), values(tmp_path / "whole.h5")) < 1e-3


def test_the_listing_names_a_busy_gpu(on_double):
    assert re.search("unusable: .*it is busy", on_double("devices", busy_gpu=0).stdout)
