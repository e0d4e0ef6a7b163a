"""Real processes that are killed, divided or starved must end with the values of one plain run."""

import os
import random
import resource
import shlex
import shutil
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT
from motion_tools import save_series, shaking
from run_tools import assert_identical, journals, start, status, values, wait_until, write_campaign

RECORDS = 'files = ["*.csv"]'
# Each has 80 blocks and over a megabyte of results.
GRIDS = {
    "disc": {"period": "{ from = 0.1, to = 1, count = 60 }"},
    "inelastic-plan": {"period": "{ from = 0.5, to = 1, count = 6 }", "strength_reduction": "[2, 4]"},
}
TOWERS = {
    "period": "[0.6, 1]",
    "damping": 0.05,
    "eccentricity": "[0.1, 0.3]",
    "frequency_ratio": 1.2,
    "storeys": "[2, 3]",
}
# Their blocks hold systems of several shapes, or take many rounds. The grid, and any further table.
TALL = {
    "yielding towers": (TOWERS | {"strength_reduction": "[2, 4]"}, ""),
    "collapsing towers": (TOWERS | {"stability": 0.1}, "[collapse]\ntolerance = 0.1\ncurves = 2"),
}
with_towers_too = pytest.mark.parametrize("campaign", [*GRIDS, *TALL], indirect=True)


@pytest.fixture(scope="module", params=GRIDS)
def campaign(tmp_path_factory, request):
    folder = tmp_path_factory.mktemp("campaign")
    for seed in range(40):
        save_series(folder / f"r{seed}.csv", shaking(seed, 50 + 30 * (seed % 5)), 0.01)
    kind = request.param if request.param in GRIDS else "inelastic-building"
    grid, more = TALL.get(request.param) or (GRIDS[kind], "")
    path = write_campaign(folder / "c.toml", RECORDS, more, **grid)
    path.write_text(path.read_text().replace('"disc"', f'"{kind}"'))
    return path


@pytest.fixture(scope="module")
def plain(eccentra, campaign):
    eccentra("run", campaign, "-o", campaign.with_name("plain.h5"))
    return values(campaign.with_name("plain.h5"))


@pytest.fixture
def output(tmp_path):
    return tmp_path / "r.h5"


def family(pid):
    """A process and all its descendants."""
    children = subprocess.run(["pgrep", "--parent", str(pid)], capture_output=True, text=True, timeout=60)
    return [pid, *(one for child in children.stdout.split() for one in family(int(child)))]


def process_status(pid, key):
    try:
        return ("\n" + Path(f"/proc/{pid}/status").read_text()).split(f"\n{key}:")[1].split()[0]
    except (FileNotFoundError, ProcessLookupError):
        return None


@pytest.fixture
def frozen(program):
    """Starts a command, and returns it once the program in it has frozen itself at that sync of a file.

    See freeze.cpp. The result's `writer` is the frozen process, or None if the command ended first.
    """
    started = []

    def begin(*command, sync=12, env=None):
        freezing = {"LD_PRELOAD": str(program.parents[1] / "lib/freeze.so"), "FREEZE_AT_SYNC": str(sync)}
        process = start(*command, env=os.environ | freezing | (env or {}))
        started.append(process)

        def find_writer():
            process.writer = next(
                (pid for pid in family(process.pid) if process_status(pid, "State") == "T"), None
            )
            return process.writer

        wait_until(find_writer, process)
        return process

    yield begin
    for process in started:
        if process.poll() is None:
            subprocess.run(["kill", "-KILL", *map(str, family(process.pid))], capture_output=True, timeout=60)
        process.communicate(timeout=300)


@pytest.fixture
def under_way(frozen, program, campaign, output):
    return lambda *options, **how: frozen(program, "run", campaign, "-o", output, *options, **how)


@pytest.fixture
def mpi(program):
    """The environment in which mpirun works here."""
    if not shutil.which("mpirun") or not (program.parents[1] / "lib/eccentra/eccentra_mpi.so").exists():
        pytest.skip("built without MPI")
    return {
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",  # Open MPI 4
        "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",  # Open MPI 5
        "ASAN_OPTIONS": "detect_leaks=0:verify_asan_link_order=0",
    }


@pytest.fixture
def mpirun(mpi, program, campaign, output):
    return lambda ranks, *more: start(
        "mpirun", "-n", ranks, program, "run", campaign, "-o", output, *more, env=os.environ | mpi
    )


@pytest.fixture
def two_ranks(mpi, program, output):
    """Gives each rank its own arguments. With mpirun's `:`, Open MPI 5.0.7 crashes if a rank fails."""

    def launch(*arguments):
        first, second = (shlex.join(map(str, [program, "run", *words, "-o", output])) for words in arguments)
        script = f'if [ "${{PMIX_RANK:-$PMI_RANK}}" = 0 ]; then exec {first}; else exec {second}; fi'
        return start("mpirun", "-n", 2, "sh", "-c", script, env=os.environ | mpi)

    return launch


def ending(process):
    try:
        errors = process.communicate(timeout=300)[1]
    finally:
        process.kill()
    return process.returncode, errors


def resumed(process):
    os.kill(process.writer, signal.SIGCONT)
    return ending(process)


@with_towers_too
def test_kills_at_random_moments(eccentra, campaign, output, plain, under_way):
    chance = random.Random(1)
    kept = []
    for sync in [12, *(chance.randint(1, 8) for _ in range(8))]:
        process = under_way("--threads", chance.choice([1, 2]), sync=sync)
        assert process.writer
        process.kill()
        ending(process)
        kept.append(status(eccentra, output)["analyses_done"])
    assert 0 < kept[0] < kept[-1]
    assert kept == sorted(kept)
    assert "resuming" in eccentra("run", campaign, "-o", output).stderr
    assert_identical(output, plain)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGUSR1, "the command"])
def test_a_run_stops_cleanly_and_keeps_the_old_result(eccentra, output, plain, under_way, stop):
    output.write_text("old")
    process = under_way("--force", "--threads", 1)
    if isinstance(stop, str):
        eccentra("stop", output)
    else:
        process.send_signal(stop)
    code, errors = resumed(process)
    assert code == 3
    assert "the same command resumes" in errors
    assert output.read_text() == "old"
    output.unlink()
    assert f"stopped with {status(eccentra, output)['analyses_done']:,} of" in errors
    assert ending(under_way(sync=0))[0] == 0
    assert_identical(output, plain)
    assert list(output.parent.iterdir()) == [output]
    assert "no run is under way" in eccentra("stop", output, expect=2).stderr


def test_a_dry_run_ends_at_a_signal(program, tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDWR | os.O_NONBLOCK), "wb", buffering=0) as full:
        while full.write(bytes(4096)):  # the program will wait here as it prints
            pass
        with pipe.open("wb") as waiting:
            process = start(
                program, "run", write_campaign(tmp_path / "c.toml"), "--dry-run", stdout=waiting, cwd=tmp_path
            )
        wait_until(
            lambda: process_status(process.pid, "SigIgn")
            and int(process_status(process.pid, "SigIgn"), 16) >> (signal.SIGXFSZ - 1) & 1,
            process,
        )
        process.terminate()
        assert ending(process)[0] == -signal.SIGTERM


def test_a_second_start_is_refused_and_harms_nothing(eccentra, campaign, output, plain, under_way):
    first = under_way()
    assert status(eccentra, output)["state"] == "running"
    for options in [[], ["--restart"], ["--shard", "1/2"]]:
        assert "already running" in eccentra("run", campaign, "-o", output, *options, expect=2).stderr
    assert "another process is running" in eccentra("run", campaign, "-o", output, "--dry-run").stderr
    assert resumed(first)[0] == 0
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


@pytest.mark.parametrize("damage", ["flipped", "zeroed", "cut short", "removed"])
def test_damaged_values_are_never_merged(eccentra, campaign, output, plain, damage):
    eccentra("run", campaign, "-o", output, "--shard", "1/1")
    (file,) = journals(output)[0].parent.glob("*.values")
    content = bytearray(file.read_bytes())
    if damage == "flipped":
        content[4100] ^= 1
    elif damage == "zeroed":  # whose Fletcher checksum is zero too
        content[4096:500_000] = bytes(500_000 - 4096)
    file.write_bytes(content[:500_000] if damage == "cut short" else content)
    if damage == "removed":
        file.unlink()
    assert "damaged or missing" in eccentra("merge", output, expect=2).stderr
    assert not output.exists()
    eccentra("run", campaign, "-o", output)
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


def test_a_disk_that_fills_leaves_a_run_that_resumes(frozen, program, campaign, tmp_path, output, plain):
    disk = tmp_path / "disk"
    disk.mkdir()
    private = ["unshare", "--map-root-user", "--mount", "sh", "-ec"]
    trial = subprocess.run([*private, 'mount -t tmpfs small "$0"', disk], capture_output=True, timeout=60)
    if trial.returncode != 0:
        pytest.skip("a small private file system cannot be mounted here")
    script = """
        mount -t tmpfs -o size=6m small "$0"; cd "$0"
        "$1" run "$2" -o r.h5 --threads 1 || echo "first run: $?" >&2
        test ! -e r.h5
        rm hog
        FREEZE_AT_SYNC=0 "$1" run "$2" -o r.h5
        cp r.h5 "$3"
    """
    job = frozen(*private, script, disk, program, campaign, output)
    with pytest.raises(OSError, match="No space left"):
        Path(f"/proc/{job.writer}/cwd/hog").write_bytes(bytes(7_000_000))
    code, errors = resumed(job)
    assert code == 0, errors
    assert "first run: 3" in errors
    assert "No space left" in errors
    assert "resuming" in errors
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


@with_towers_too
@pytest.mark.parametrize("rank", [0, 1])
def test_a_killed_rank_ends_the_job_and_another_count_resumes(
    frozen, mpi, mpirun, program, campaign, output, plain, rank
):
    job = frozen("mpirun", "-n", 2, program, "run", campaign, "-o", output, "--threads", 1, env=mpi)
    (other,) = [
        pid for pid in family(job.pid) if process_status(pid, "Name") == "eccentra" and pid != job.writer
    ]
    os.kill([job.writer, other][rank], signal.SIGKILL)
    assert ending(job)[0] != 0
    wait_until(lambda: process_status(job.writer, "State") in (None, "Z"))
    code, errors = ending(mpirun(3))
    assert code == 0, errors
    assert "resuming" in errors
    assert_identical(output, plain)


def test_the_slurm_script_stops_an_mpi_job_at_its_signal(
    frozen, mpi, mpirun, program, campaign, output, plain
):
    slurm = {
        "SLURM_NTASKS": "2",
        "SLURM_CPUS_PER_TASK": "1",
        "PATH": f"{program.parent}:{os.environ['PATH']}",
    }
    job = frozen("bash", ROOT / "examples/slurm/mpi.sbatch", campaign, output, env=mpi | slurm)
    job.send_signal(signal.SIGUSR1)
    assert wait_until(Path(f"{output}.partial/stop").exists, job)
    code, errors = resumed(job)
    assert code == 3, errors
    assert "the same command resumes" in errors
    assert ending(mpirun(2))[0] == 0
    assert_identical(output, plain)


@pytest.mark.parametrize("options", [["--shard", "2/2"], [], ["--shard", "1/2", "--dry-run"]], ids=str)
def test_ranks_with_different_tasks_are_refused(two_ranks, campaign, output, options):
    code, errors = ending(two_ranks([campaign, "--shard", "1/2"], [campaign, *options]))
    assert code == 2
    assert "but rank 0 with --shard 1/2" in errors
    assert not journals(output)


def test_a_failing_rank_ends_the_job_with_its_message(two_ranks, campaign, output):
    code, errors = ending(two_ranks([campaign], ["absent.toml"]))
    assert code == 2
    assert "rank 1: absent.toml" in errors
    assert not output.exists()


def test_ranks_finish_the_frames_that_a_shard_began(eccentra, mpi, program, tmp_path):
    records = "synthetic = { count = 4, seed = 1, duration = 2 }"
    campaign = write_campaign(tmp_path / "c.toml", records, storeys=2, strength_reduction=3, period=0.6)
    campaign.write_text(campaign.read_text().replace('"disc"', '"frame-building"'))
    eccentra("run", campaign, "-o", tmp_path / "plain.h5")
    eccentra("run", campaign, "-o", tmp_path / "parts.h5", "--shard", "2/3")
    code, errors = ending(
        start("mpirun", "-n", 2, program, "run", campaign, "-o", tmp_path / "parts.h5", env=os.environ | mpi)
    )
    assert code == 0, errors
    assert_identical(tmp_path / "parts.h5", values(tmp_path / "plain.h5"))


def test_ranks_finish_what_a_shard_began(eccentra, mpirun, campaign, output, plain):
    eccentra("run", campaign, "-o", output, "--shard", "2/3")
    code, errors = ending(mpirun(2))
    assert code == 0, errors
    assert "resuming" in errors
    assert_identical(output, plain)
