"""The demo's campaign by each method, beside other tools and this machine's limit, all on one core."""

import io
import itertools
import json
import sys
import tempfile
import time
from pathlib import Path

import h5py
import numpy as np
from disc_peers import PEERS, Array, Peer, make_disc
from processes import Cost, best_of, judge, measure, side_by_side

EXAMPLE = Path(__file__).resolve().parents[1] / "examples/disc.toml"
VARIABLES = ["flexible_edge", "stiff_edge", "translation", "twist"]
AXES = ["damping", "period", "eccentricity", "frequency_ratio"]
OPERATIONS_A_STEP = 12
ROUNDS = 15


def read_peaks(path: Path) -> Array:
    """[record][system][output]"""
    with h5py.File(path) as file:
        return np.stack([file[name][...].reshape(len(file["record"]), -1) for name in VARIABLES], axis=-1)


def contract_errors(found: Array, truth: Array) -> Array:
    errors: Array = np.abs(found - truth) / np.maximum(truth, 0.1 * truth.max(axis=-1, keepdims=True))
    return errors


def print_row(name: str, rate: float, errors: Array) -> None:
    print(f"{name:<30}{rate / 1e6:>12.2f}{np.median(errors):>14.1e}{errors.max():>15.1e}", flush=True)


class Benchmark:
    def __init__(self, program: Path, folder: Path) -> None:
        self.program = program
        self.folder = folder
        self.output = folder / "results.h5"
        self.run("tolerance = 1e-7", 1, "--backend", "cpu")
        self.truth = read_peaks(self.output)
        with h5py.File(self.output) as file:
            self.grid = list(itertools.product(*(file[axis][...] for axis in AXES)))
            self.steps = len(self.grid) * int(file["record_samples"][...].sum())
            self.records = [self.read_record(source) for source in file["record_source"].asstr()]

    def read_record(self, source: str) -> tuple[Array, float]:
        text = measure(self.program, "records", "convert", source, "-o", "-").output
        times, values = np.loadtxt(io.StringIO(text), delimiter=",", skiprows=1).T
        return np.ascontiguousarray(values), times[1] - times[0]

    def run(self, solver: str, repeats: int, *options: str, env: dict[str, str] | None = None) -> Cost:
        campaign = self.folder / "campaign.toml"
        campaign.write_text(EXAMPLE.read_text().replace('method = "exact"', solver))
        return best_of(
            repeats, self.output, self.program, "run", campaign, "-o", self.output, *options, env=env
        )

    def report(self, name: str, cost: Cost) -> float:
        print_row(name, self.steps / cost.seconds, contract_errors(read_peaks(self.output), self.truth))
        return self.steps / cost.seconds

    def time_peer(self, name: str, peer: Peer, count: int) -> float:
        """Times a seeded sample of the grid. Start-up, reading and finding the modes are not counted."""
        chosen = np.random.default_rng(1).choice(len(self.grid), count, replace=False)
        discs = [make_disc(*self.grid[index]) for index in chosen]
        peer(*self.records[0], discs[0])
        start = time.process_time()
        peaks = np.array([[peer(record, dt, disc) for disc in discs] for record, dt in self.records])
        rate = self.steps / len(self.grid) * count / (time.process_time() - start)
        print_row(name, rate, contract_errors(peaks, self.truth[:, chosen]))
        return rate


def fma_peak(program: Path) -> float:
    return float(json.loads(measure(program.with_name("fma_peak")).output)["single"])


def main(program: Path, folder: Path) -> None:
    bench = Benchmark(program, folder)
    devices = measure(program, "devices").output
    peak = max(fma_peak(program) for _ in range(3))
    limit = peak / OPERATIONS_A_STEP
    print(f"{devices.splitlines()[1]}; {peak / 1e9:.1f} G single-precision FMA/s a core")
    print(f"{len(bench.grid):,} systems x {len(bench.records)} records, {bench.steps:,} system-steps\n")
    print(f"{'':<30}{'M steps/s':>12}{'median error':>14}{'largest error':>15}")
    print(f"{'stepping limit':<30}{limit / 1e6:>12.2f}")

    # In turn, so that all meet the same neighbours on a shared host.
    trials = {"exact": ("exact", "1"), "newmark": ("newmark", "1"), "exact, two threads": ("exact", "2")}
    costs: dict[str, list[Cost]] = {name: [] for name in trials}
    rates = {}
    together = []
    for turn in range(ROUNDS):
        together.append(side_by_side(folder, program, "run", EXAMPLE, "--backend", "cpu", "--threads", "1"))
        for name, (method, threads) in trials.items():
            costs[name].append(bench.run(f'method = "{method}"', 1, "--backend", "cpu", "--threads", threads))
            if turn == ROUNDS - 1:
                rates[name] = bench.report(name, min(costs[name]))
    costs["fft"] = [bench.run('method = "fft"', 2, "--backend", "cpu", "--threads", "1")]
    rates["fft"] = bench.report("fft", costs["fft"][0])
    if "PoCL" in devices:
        one_core = {"POCL_MAX_PTHREAD_COUNT": "1"}
        cost = bench.run("", 2, "--backend", "opencl", "--threads", "1", env=one_core)
        # The host's threads run beside the device's, so their time is added.
        rates["PoCL"] = bench.report("exact, OpenCL on PoCL", cost._replace(seconds=max(cost[:2])))
    for name, (peer, count) in PEERS.items():
        rates[name] = bench.time_peer(name, peer, count)

    print()
    for method in ("exact", "newmark"):
        judge(f"{method} over the stepping limit", rates[method] / limit, ".1%", least=0.5)
        typical = bench.steps / np.median([cost.seconds for cost in costs[method]])
        print(f"       (that is its best run; the median gives {typical / limit:.1%})")
        judge(
            f"{method} over the lfilter script",
            rates[method] / rates["scipy lfilter script"],
            ".0f",
            least=65,
        )
    judge("fft over the FFT script", rates["fft"] / rates["scipy FFT script"], ".1f", least=5)
    if "PoCL" in rates:
        judge("PoCL over the lfilter script", rates["PoCL"] / rates["scipy lfilter script"], ".1f", least=5)
    pairs = zip(costs["exact"], costs["exact, two threads"], strict=True)
    gain = float(np.median([one.seconds / two.seconds for one, two in pairs]))
    judge("two threads over one, the median of the rounds", gain, ".2f", least=1.8)
    ceiling = np.median([2 * one.seconds / both for one, both in zip(costs["exact"], together, strict=True)])
    print(f"       (two separate runs at once give {ceiling:.2f})")
    judge(
        "peak memory [MB]", max(cost.megabytes for runs in costs.values() for cost in runs), ".0f", most=300
    )
    for layout, speed in json.loads(measure(program.with_name("read_speed")).output)[
        "megabytes_per_second"
    ].items():
        judge(f"reading {layout} [MB/s]", speed, ".0f", least=100)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]).resolve(), Path(scratch))
