"""scripts/gpu-trial, on a wheel that holds the program over the CUDA test double."""

import os
import re
import subprocess
import sys
import zipfile

import pytest
from conftest import ROOT

SANITIZER = """#!/bin/sh
echo "$@" >> "$0.log"
[ "$2" = racecheck ] && grep -q 'storeys = 9' campaign.toml && echo "a made-up race" && exit 9
exit 0
"""


@pytest.fixture
def trial(program, tmp_path):
    prefix = program.parents[1] / "cuda-double"
    if not (prefix / "bin/eccentra").exists():
        pytest.skip("the CUDA double is not built")
    with zipfile.ZipFile(tmp_path / "eccentra.whl", "w") as wheel:
        for part in ("bin/eccentra", "lib/eccentra/eccentra_cuda.so"):
            wheel.write(prefix / part, f"eccentra/{part}")
    (tmp_path / "compute-sanitizer").write_text(SANITIZER)
    (tmp_path / "compute-sanitizer").chmod(0o755)

    def run(*options, **machine):
        settings = {f"CUDA_DOUBLE_{name.upper()}": str(value) for name, value in machine.items()}
        settings |= {"PATH": f"{tmp_path}:{os.environ['PATH']}", "ECCENTRA_DATA": str(tmp_path)}
        command = [sys.executable, ROOT / "scripts/gpu-trial", "eccentra.whl", "--seconds", "1500", *options]
        done = subprocess.run(
            command, cwd=tmp_path, env=os.environ | settings, capture_output=True, timeout=1600
        )
        return done.returncode, (tmp_path / "gpu-trial.txt").read_text()

    return run


def test_the_report_has_every_check_and_each_fault(trial, tmp_path):
    examples = ["--examples", "plan-pairs", "inelastic-design"]
    code, report = trial(*examples, "--duration", "1", "--run-seconds", "0", multiprocessors=1)
    assert int(re.search(r"cuda:0: PASSED, (\d+) of \1 checks", report).group(1)) > 100
    assert "test double" in report
    assert len((tmp_path / "compute-sanitizer.log").read_text().splitlines()) == 28
    assert "a made-up race" in report
    for name in examples[1:]:
        assert re.search(rf"(?m)^{name} +[\d,]+ +[\d,]+ +[\d,]+ +[\d.]+  \d", report)
    assert (code, report.splitlines()[-1]) == (1, "FAILED: racecheck of the elastic tower failed")


def test_no_card_and_no_time_are_failures(trial):
    code, report = trial(gpus=0)
    assert (code, report.splitlines()[-1]) == (1, "FAILED: there is no cuda device")
    assert trial("--seconds", "0")[0] == 1
