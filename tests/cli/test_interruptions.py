"""Real processes that are killed, divided or starved must end with the values of one plain run."""

import os
import random
import resource
import shutil
import signal
import subprocess
import time

import pytest
from motion_tools import save_series, shaking
from run_tools import (
    assert_identical,
    journals,
    start,
    status,
    stored_bytes,
    values,
    wait_until,
    write_campaign,
)

AXES = {
    "eccentricity": "{ from = 0.01, to = 0.4, count = 20 }",
    "frequency_ratio": "{ from = 0.6, to = 2, count = 20 }",
    "period": "{ from = 0.1, to = 1, count = 20 }",
    "damping": 0.01,
}
RECORDS = 'files = ["*.csv"]'
SOLVER = '[solver]\nmethod = "fft"\nprecision = "double"'  # slow, so that there is time to interrupt


@pytest.fixture(scope="module")
def campaign(tmp_path_factory):
    folder = tmp_path_factory.mktemp("campaign")
    for seed, count in enumerate([900, 4000, 300, 2500, 1500]):
        save_series(folder / f"r{seed}.csv", shaking(seed, count), 0.01)
    return write_campaign(folder / "c.toml", RECORDS, SOLVER, **AXES)


@pytest.fixture(scope="module")
def plain(eccentra, campaign):
    eccentra("run", campaign, "-o", campaign.with_name("plain.h5"))
    return values(campaign.with_name("plain.h5"))


@pytest.fixture
def output(tmp_path):
    return tmp_path / "r.h5"


@pytest.fixture
def under_way(program, campaign, output):
    """Starts a run, and returns it frozen once it has stored some work."""
    processes = []

    def begin(*options):
        process = start(program, "run", campaign, "-o", output, "--threads", 1, *options)
        processes.append(process)
        while stored_bytes(output) < 50_000:  # it gets a little processor time, however fast the machine is
            process.send_signal(signal.SIGCONT)
            time.sleep(0.005)
            process.send_signal(signal.SIGSTOP)
            time.sleep(0.01)
            assert process.poll() is None
        return process

    yield begin
    for process in processes:
        process.kill()
        process.communicate()


@pytest.fixture
def mpirun(program, campaign, output):
    if not shutil.which("mpirun") or not (program.parents[1] / "lib/eccentra/eccentra_mpi.so").exists():
        pytest.skip("built without MPI")
    allow = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    allow |= {"OMPI_MCA_rmaps_base_oversubscribe": "1", "ASAN_OPTIONS": "detect_leaks=0"}

    def launch(ranks, *more, file=campaign):
        return start("mpirun", "-n", ranks, program, "run", file, "-o", output, *more, env=os.environ | allow)

    return launch


def ending(process):
    errors = process.communicate(timeout=300)[1]
    return process.returncode, errors


def test_kills_at_random_moments(eccentra, program, campaign, output, plain, under_way):
    first = under_way()
    first.kill()
    first.wait()
    kept = [status(eccentra, output)["analyses_done"]]
    chance = random.Random(1)
    for _ in range(8):
        process = start(program, "run", campaign, "-o", output, "--threads", chance.choice([1, 2]))
        time.sleep(chance.uniform(0.01, 0.7))
        process.kill()
        process.communicate()
        if output.exists():
            break
        kept.append(status(eccentra, output)["analyses_done"])
    else:
        eccentra("run", campaign, "-o", output)
    assert kept[0] > 0
    assert kept == sorted(kept)
    assert_identical(output, plain)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGUSR1])
def test_signals_stop_cleanly_and_keep_the_old_result(eccentra, output, under_way, stop):
    output.write_text("old")
    process = under_way("--force")
    process.send_signal(stop)
    process.send_signal(signal.SIGCONT)
    code, errors = ending(process)
    assert code == 3
    assert "the same command resumes" in errors
    assert output.read_text() == "old"
    output.unlink()
    assert f"stopped with {status(eccentra, output)['analyses_done']:,} of" in errors


def test_a_second_start_is_refused_and_harms_nothing(eccentra, campaign, output, plain, under_way):
    first = under_way()
    assert status(eccentra, output)["state"] == "running"
    for options in [[], ["--restart"], ["--shard", "1/2"]]:
        assert "already running" in eccentra("run", campaign, "-o", output, *options, expect=2).stderr
    first.send_signal(signal.SIGCONT)
    assert ending(first)[0] == 0
    assert_identical(output, plain)


def test_a_damaged_block_is_computed_again(eccentra, campaign, output, plain):
    eccentra("run", campaign, "-o", output, "--shard", "1/2")
    before = status(eccentra, output)["analyses_done"]
    content = bytearray(journals(output)[0].read_bytes())
    content[len(content) // 2] ^= 1
    journals(output)[0].write_bytes(content[:-100])
    assert 0 < status(eccentra, output)["analyses_done"] < before
    assert "damaged" in eccentra("run", campaign, "-o", output).stderr
    assert_identical(output, plain)


@pytest.mark.parametrize("change", ["period", "tolerance", "content of the record 'a'"])
def test_a_changed_campaign_is_named_and_never_mixed(eccentra, tmp_path, output, change):
    save_series(tmp_path / "a.csv", shaking(1), 0.01)
    campaign = write_campaign(tmp_path / "c.toml", RECORDS)
    eccentra("run", campaign, "-o", output, "--shard", "1/2")
    if change == "period":
        write_campaign(campaign, RECORDS, period="[0.3, 1.2]")
    elif change == "tolerance":
        write_campaign(campaign, RECORDS, "[solver]\ntolerance = 1e-4")
    else:
        save_series(tmp_path / "a.csv", shaking(2), 0.01)
    errors = eccentra("run", campaign, "-o", output, expect=2).stderr
    assert f"{change} changed" in errors
    assert "--restart" in errors
    eccentra("run", campaign, "-o", output, "--restart")
    eccentra("run", campaign, "-o", tmp_path / "fresh.h5")
    assert_identical(output, values(tmp_path / "fresh.h5"))


def test_a_limit_on_file_size_leaves_a_run_that_resumes(eccentra, program, campaign, output, plain):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (600_000, 600_000))

    code, errors = ending(start(program, "run", campaign, "-o", output, preexec_fn=limit))
    assert code == 3
    assert "cannot write" in errors
    assert not output.exists()
    assert status(eccentra, output)["analyses_done"] > 0
    eccentra("run", campaign, "-o", output)
    assert_identical(output, plain)


def test_a_disk_that_fills_leaves_a_run_that_resumes(program, campaign, tmp_path, output, plain):
    disk = tmp_path / "disk"
    disk.mkdir()
    private = ["unshare", "--map-root-user", "--mount", "sh", "-ec"]
    if subprocess.run([*private, 'mount -t tmpfs small "$0"', disk], capture_output=True).returncode != 0:
        pytest.skip("a small private file system cannot be mounted here")
    script = """
        mount -t tmpfs -o size=4m small "$0"; cd "$0"
        "$1" run "$2" -o r.h5 --threads 1 & run=$!
        until ls r.h5.partial/*.blocks >/dev/null 2>&1; do sleep 0.01; done
        cat /dev/zero >hog 2>/dev/null || true
        wait $run || echo "first run: $?" >&2
        test ! -e r.h5
        rm hog
        "$1" run "$2" -o r.h5
        cp r.h5 "$3"
    """
    code, errors = ending(start(*private, script, disk, program, campaign, output))
    assert code == 0, errors
    assert "first run: 3" in errors
    assert "No space left" in errors
    assert_identical(output, plain)


def test_shards_run_side_by_side_and_merge(eccentra, program, campaign, output, plain):
    for shard in [start(program, "run", campaign, "-o", output, "--shard", f"{i}/4") for i in (1, 2, 4)]:
        assert ending(shard)[0] == 0
    assert status(eccentra, output)["missing_shards"] == [3]
    assert "shards: 3 (of 4)" in eccentra("merge", output, expect=2).stderr
    assert "4 shards" in eccentra("run", campaign, "-o", output, "--shard", "3/5", expect=2).stderr
    eccentra("run", campaign, "-o", output, "--shard", "3/4")
    assert status(eccentra, output)["state"] == "ready to merge"
    eccentra("merge", output)
    assert_identical(output, plain)
    assert status(eccentra, output)["state"] == "finished"
    assert list(output.parent.iterdir()) == [output]


def test_a_foreign_shard_is_refused(eccentra, tmp_path, output):
    other = tmp_path / "other.h5"
    eccentra("run", write_campaign(tmp_path / "a.toml"), "-o", output, "--shard", "1/2")
    eccentra("run", write_campaign(tmp_path / "b.toml", period="[0.4, 1]"), "-o", other, "--shard", "2/2")
    shutil.copy(journals(other)[0], journals(output)[0].parent)
    errors = eccentra("merge", output, expect=2).stderr
    assert "another campaign" in errors
    assert journals(other)[0].name in errors


@pytest.mark.parametrize("ranks", [1, 2, 3])
def test_ranks_change_no_value(mpirun, output, plain, ranks):
    code, errors = ending(mpirun(ranks))
    assert code == 0, errors
    assert ranks == 1 or f"rank 0 of {ranks}" in errors
    assert_identical(output, plain)


def test_a_killed_rank_ends_the_job_and_another_count_resumes(mpirun, output, plain):
    job = mpirun(2, "--threads", 1)
    assert wait_until(lambda: stored_bytes(output) > 50_000, job)
    subprocess.run(["pkill", "-KILL", "--newest", "--parent", str(job.pid)], check=True)
    assert ending(job)[0] != 0
    assert ending(mpirun(3))[0] == 0
    assert_identical(output, plain)


def test_a_failing_rank_ends_the_job_with_its_message(mpirun, program, output):
    code, errors = ending(mpirun(1, ":", "-n", 1, program, "run", "absent.toml", "-o", output))
    assert code == 2
    assert "rank 1: absent.toml" in errors
    assert not output.exists()


def test_yielding_storeys_resume_and_share_out_like_the_rest(eccentra, mpirun, campaign, output):
    yielding = campaign.with_name("yielding.toml")
    axes = AXES | {"period": "[0.4, 0.8, 1.2]", "damping": 0.05, "strength_reduction": "[2, 4]"}
    write_campaign(yielding, RECORDS, **axes)
    yielding.write_text(yielding.read_text().replace('"disc"', '"inelastic-plan"'))
    whole = output.with_name("whole.h5")
    eccentra("run", yielding, "-o", whole)

    eccentra("run", yielding, "-o", output, "--shard", "2/3")
    assert 0 < status(eccentra, output)["analyses_done"] < status(eccentra, whole)["analyses"]
    code, errors = ending(mpirun(2, file=yielding))
    assert code == 0, errors
    assert "resuming" in errors
    assert "values are identical" in eccentra("compare", whole, output).stdout
