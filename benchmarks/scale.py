"""A campaign of 10^8 analyses, run, fitted and reported. It needs 4 GB of disk where the build is."""

import re
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from processes import best_of, judge, measure, side_by_side

CAMPAIGN = """
[model]
kind = "disc"
[grid]
eccentricity = {{ from = 0.004, to = 0.42, step = 0.004 }}
frequency_ratio = {{ from = 0.6, to = 2.0, step = 0.005 }}
period = {{ from = 0.1, to = 2.0, count = {periods}, spacing = "log" }}
damping = 0.05
[records]
suite = "starter"
"""
ANALYSES_A_PERIOD = 105 * 281 * 19
AS_ROOT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}


def many_records(program: Path, folder: Path) -> None:
    """20,000 files of 4,000 samples, which would take 640 MB to hold."""
    samples = "".join(f"{(n * 37 % 101 - 50) / 100}\n" for n in range(3999))
    (folder / "many").mkdir()
    for number in range(20_000):
        (folder / f"many/r{number}.txt").write_text(f"{samples}{number / 1e5}\n")
    text = CAMPAIGN.format(periods=2).replace('suite = "starter"', 'files = ["many"]\nunits = "g"\ndt = 0.01')
    (folder / "many.toml").write_text(re.sub(r"step = [\d.]+", "count = 3", text))
    cost = measure(program, "run", folder / "many.toml", "-o", folder / "many.h5", "--backend", "cpu")
    judge(f"20,000 records in {cost.seconds:.0f} s, memory [MB]", cost.megabytes, ".0f", most=300)


def main(program: Path, folder: Path) -> None:
    small, large, output = folder / "small.toml", folder / "large.toml", folder / "results.h5"
    small.write_text(CAMPAIGN.format(periods=18))
    large.write_text(CAMPAIGN.format(periods=180))
    run: list[str | Path] = [program, "run", "-o", output, "--backend", "cpu", "--threads"]

    ones, twos, ranks, together = [], [], [], []
    for _ in range(2):  # in turn, so that all meet the same neighbours on a shared host
        ones.append(best_of(1, output, *run, "1", small))
        if shutil.which("mpirun"):
            ranks.append(best_of(1, output, "mpirun", "-n", "2", *run, "1", small, env=AS_ROOT))
        twos.append(best_of(1, output, *run, "2", small))
        together.append(side_by_side(folder, program, "run", small, "--backend", "cpu", "--threads", "1"))
    one, two = (statistics.mean(cost.seconds for cost in costs) for costs in (ones, twos))
    print(f"{18 * ANALYSES_A_PERIOD:,} analyses: {one:.1f} s on one thread, {two:.1f} s on two")
    print(f"two separate runs at once give {2 * one / statistics.mean(together):.2f} times one")
    if ranks:
        judge("two ranks over one", one / statistics.mean(cost.seconds for cost in ranks), ".2f", least=1.8)

    waiting = max(statistics.mean(cost.seconds - cost.processor_seconds for cost in ones), 0)
    judge("time that one thread waits for the disk", waiting / one, ".1%", most=0.05)

    whole = best_of(1, output, *run, "2", large)
    print(f"{180 * ANALYSES_A_PERIOD:,} analyses: {whole.seconds:.0f} s on two threads, ", end="")
    print(f"{output.stat().st_size / 1e9:.1f} GB")
    judge("change in the time an analysis", abs(whole.seconds / 10 / two - 1), ".1%", most=0.15)
    judge("run, memory [MB]", whole.megabytes, ".0f", most=500)
    for command in (["fit"], ["report", "-o", str(folder / "report")]):
        cost = measure(program, *command, output)
        judge(f"{command[0]} in {cost.seconds:.0f} s, memory [MB]", cost.megabytes, ".0f", most=500)
    output.unlink()
    many_records(program, folder)


if __name__ == "__main__":
    binary = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory(dir=binary.parents[1]) as scratch:
        main(binary, Path(scratch))
