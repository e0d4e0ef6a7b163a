"""The bank of oscillators, for the whole process on one thread, beside the last release.

It needs 1 GB in /dev/shm.
"""

import math
import random
import re
import sys
import tempfile
from pathlib import Path

from processes import judge, measure
from scale import ANALYSES_A_PERIOD, CAMPAIGN
from throughput import EXAMPLES, OLD, Bench

TALL = """
[model]
kind = "building"
[grid]
storeys = {storeys}
aspect_ratio = 1
period = [0.6, 1.2, 1.8]
eccentricity = [0.05, 0.1, 0.2, 0.3]
frequency_ratio = [0.7, 0.9, 1.1, 1.4, 1.6]
damping = 0.05
[records]
suite = "starter"
"""


def speeds(bench: Bench) -> None:
    for name, text, rounds, least in (
        ("the disc at 295,050 systems a record", CAMPAIGN.format(periods=10), 3, 2.5),
        ("the demo by exact", EXAMPLES["disc"], 15, 1.3),
        ("the demo by fft", EXAMPLES["disc"].replace('"exact"', '"fft"'), 3, 3),
        ("12 storeys", TALL.format(storeys=12), 3, 1),
        ("24 storeys", TALL.format(storeys=24), 3, 2.5),
        ("48 storeys", TALL.format(storeys=48), 1, 2.5),
    ):
        old, new = bench.best_times(text, rounds, "--backend", "cpu", "--threads", "1")
        judge(f"{name}, {new:.2f} s against {old:.2f} s: speed over {OLD}", old / new, ".2f", least=least)


def agreement(bench: Bench) -> None:
    text, stepped = CAMPAIGN.format(periods=18), bench.output.with_name("stepped.h5")
    program = bench.new / "eccentra"
    for output, solver in ((bench.output, ""), (stepped, '[solver]\nbank = "never"\ntolerance = 1e-6')):
        bench.campaign.write_text(text + solver)
        measure(program, "run", bench.campaign, "-o", output, "--backend", "cpu")
    found = re.search(r"(\S+) at most", measure(program, "compare", bench.output, stepped).output)
    name = f"largest error against direct stepping, over {18 * ANALYSES_A_PERIOD:,} analyses"
    judge(name, float(found[1]) if found else math.inf, ".1e", most=1e-3)
    bench.output.unlink()
    stepped.unlink()


def long_record(bench: Bench) -> None:
    chance = random.Random(1)
    samples = (f"{chance.gauss(0, 0.1) * math.sin(n / 30_000) ** 2:.5f}\n" for n in range(1_000_000))
    bench.campaign.with_name("long.txt").write_text("".join(samples))
    text = EXAMPLES["disc"].replace('suite = "starter"', 'files = ["long.txt"]\nunits = "g"\ndt = 0.005')
    for method in ("exact", "fft"):
        command = bench.new / "eccentra", "run", bench.campaign, "-o", bench.output, "--threads", "1"
        cost = bench.run(text.replace('"exact"', f'"{method}"\nbank = "always"'), *command)
        judge(
            f"a million samples by {method} in {cost.seconds:.1f} s, memory [MB]",
            cost.megabytes,
            ".0f",
            most=300,
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir="/dev/shm") as scratch:
        set_up = Bench(Path(sys.argv[1]).resolve().parent, Path(scratch))
        for part in (speeds, agreement, long_record):
            part(set_up)
