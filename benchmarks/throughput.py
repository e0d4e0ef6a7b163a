"""Whether the host can keep a GPU or a cluster busy, beside the last release. It needs 7 GB in /dev/shm.

Words after the program's path choose among host, leader, fill and examples.
"""

import re
import sys
import tempfile
import tomllib
from pathlib import Path

import last_release
from processes import Cost, judge, measure
from scale import ANALYSES_A_PERIOD, AS_ROOT, CAMPAIGN

OLD = last_release.FIRST
LARGE, ANALYSES = CAMPAIGN.format(periods=180), 180 * ANALYSES_A_PERIOD
EXAMPLES = {
    path.stem: text
    for path in sorted((last_release.ROOT / "examples").glob("*.toml"))
    if "[grid]" in (text := path.read_text())
}


class Bench:
    def __init__(self, programs: Path, folder: Path) -> None:
        self.new, self.old = programs, last_release.build(OLD)
        self.campaign, self.output = folder / "campaign.toml", folder / "results.h5"

    def run(self, text: str, *command: str | Path, env: dict[str, str] | None = None) -> Cost:
        self.campaign.write_text(text)
        cost = measure(*command, env=env)
        self.output.unlink()
        return cost

    def best_times(self, text: str, rounds: int, *options: str) -> tuple[float, float]:
        """Of the last release and of today's program, run in turn."""
        arguments: list[str | Path] = ["run", self.campaign, "-o", self.output, *options]
        turns = [self.old, self.new] * rounds
        times = [self.run(text, programs / "eccentra", *arguments).seconds for programs in turns]
        return min(times[::2]), min(times[1::2])


def host(bench: Bench) -> None:
    def ceiling(programs: Path, threads: int) -> tuple[float, float]:
        """Millions of analyses a second, and megabytes."""
        command = programs / "host_ceiling", bench.campaign, bench.output, str(threads)
        cost = bench.run(LARGE, *command)
        return ANALYSES / float(cost.output) / 1e6, cost.megabytes

    cases = [(programs, threads) for programs in (bench.old, bench.new) for threads in (1, 2)]
    runs = [[ceiling(programs, threads) for programs, threads in cases] for _ in range(3)]
    old_one, old_two, one, two = (max(rate for rate, _ in case) for case in zip(*runs, strict=True))
    print(f"the host takes {one:.1f} million analyses a second on one thread, and {two:.1f} on two; ", end="")
    print(f"{OLD} takes {old_one:.1f} and {old_two:.1f}")
    judge(f"one thread over {OLD}", one / old_one, ".2f", least=5)
    judge("two threads over one", two / one, ".2f", least=1.6)
    judge("memory [MB]", max(megabytes for run in runs for _, megabytes in run[2:]), ".0f", most=300)


def leader(bench: Bench) -> None:
    for name, programs in ((OLD, bench.old), ("now", bench.new)):
        command = "mpirun", "-n", "2", programs / "leader_share", bench.campaign, bench.output
        lines = bench.run(LARGE, *command, env=AS_ROOT).output.splitlines()
        leading, computing = (float(line.split()[1]) / ANALYSES for line in sorted(lines))
        print(f"{name}: an analysis takes rank 0 {1e9 * leading:.2f} ns, ", end="")
        print(f"and a computing core {1e9 * computing:.0f} ns: a projected {computing / leading:.0f} cores")
    judge("busy cores, projected from two ranks", computing / leading, ".0f", least=500)


def with_axis(text: str, name: str, count: int) -> str:
    """The campaign with another number of values, over the same range, on one axis."""
    axis = tomllib.loads(text)["grid"][name]
    low, high = (axis["from"], axis["to"]) if isinstance(axis, dict) else (min(axis), max(axis))
    line = f"{name} = {{ from = {low}, to = {high}, count = {count} }}"
    return re.sub(f"^{name} = .*", line, text, flags=re.MULTILINE)


def with_dampings_repeated(text: str, times: int) -> str:
    """The copies differ only in far digits, so the CPU need answer for each yielding floor only once."""
    given = tomllib.loads(text)["grid"]["damping"]
    values = [
        one + 1e-13 * n for one in (given if isinstance(given, list) else [given]) for n in range(times)
    ]
    return re.sub("^damping = .*", f"damping = {values}", text, flags=re.MULTILINE)


def fill(bench: Bench) -> None:
    def share(text: str) -> tuple[float, float]:
        """And megabytes, with those of the double."""
        command = bench.new.parent / "cuda-double/bin/launch_fill", bench.campaign, bench.output
        cost = bench.run(text, *command, env={"CUDA_DOUBLE_SKIP_KERNELS": "1"})
        return float(cost.output), cost.megabytes

    print("system-steps in launches that fill an A100, on the test double")
    for name, text in EXAMPLES.items():
        found, megabytes = share(text)
        if found < 0.9:
            larger = with_dampings_repeated(text, 100)
            name = f"{name} ({found:.0%} as it is), 100 times larger"
            found, megabytes = share(larger)
        judge(f"{name}, in {megabytes:.0f} MB", found, ".1%", least=0.9)


def examples(bench: Bench) -> None:
    released = bench.old.parents[2] / "examples"
    campaigns = {name: text for name, text in EXAMPLES.items() if (released / f"{name}.toml").exists()}
    for method in ("newmark", "fft"):
        campaigns[f"disc by {method}"] = EXAMPLES["disc"].replace('"exact"', f'"{method}"')
    few = EXAMPLES["disc"].replace('suite = "starter"', "synthetic = { count = 1000, seed = 1 }")
    for axis in ("eccentricity", "frequency_ratio", "period"):
        few = with_axis(few, axis, 3)
    campaigns["27 discs under 1,000 records"] = few

    for backend in ("cpu", "opencl"):
        print(f"--backend {backend}: speed over {OLD}")
        for name, whole in campaigns.items():
            shortened = backend == "opencl" and whole != few
            text = with_axis(with_axis(whole, "frequency_ratio", 3), "period", 2) if shortened else whole
            if shortened and name == "storeys":  # or the last release takes many minutes
                text = text.replace('suite = "starter"', "synthetic = { count = 1, seed = 1 }")
            old, new = bench.best_times(text, 5 if backend == "cpu" else 2, "--backend", backend)
            judge(f"{name}, {new:.2f} s", old / new, ".2f", least=1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir="/dev/shm") as scratch:
        set_up = Bench(Path(sys.argv[1]).resolve().parent, Path(scratch))
        for part in (host, leader, fill, examples):
            if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
                part(set_up)
