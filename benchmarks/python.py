"""The demo's campaign from the command line, and from the Python package that was built beside it."""

import importlib
import statistics
import sys
import tempfile
import time
import warnings
from pathlib import Path

from processes import judge, measure

EXAMPLE = Path(__file__).resolve().parents[1] / "examples/disc.toml"
REPEATS = 21


def main(program: Path) -> None:
    sys.path.insert(0, str(program.parents[1] / "python"))
    start = time.perf_counter()
    eccentra = importlib.import_module("eccentra")
    print(f"import eccentra, once a process: {time.perf_counter() - start:.2f} s")
    warnings.simplefilter("ignore", eccentra.InputWarning)

    costs: dict[str, list[tuple[float, float]]] = {"command line": [], "Python": []}
    with tempfile.TemporaryDirectory() as folder:
        theirs, ours = Path(folder, "program.h5"), Path(folder, "python.h5")
        for _ in range(REPEATS):  # in turn, so that both meet the same load
            cost = measure(program, "run", EXAMPLE, "-o", theirs, "--force", "--backend", "cpu")
            costs["command line"].append((cost.seconds, cost.processor_seconds))
            start, processor_start = time.perf_counter(), time.process_time()
            eccentra.run(EXAMPLE, ours, force=True, backend="cpu", progress=False)
            costs["Python"].append((time.perf_counter() - start, time.process_time() - processor_start))
        if theirs.read_bytes() != ours.read_bytes():
            sys.exit("the two results files differ")

    print(f"The two files are the same, byte for byte. Medians of {REPEATS} runs:")
    medians = {
        name: [statistics.median(column) for column in zip(*runs, strict=True)]
        for name, runs in costs.items()
    }
    for name, (seconds, processor_seconds) in medians.items():
        print(f"{name:<14}{seconds:>7.3f} s{processor_seconds:>8.3f} s of processor time")
    for column, name in enumerate(["time", "processor time"]):
        ratio = medians["Python"][column] / medians["command line"][column]
        judge(f"Python's {name} over the command line's", ratio, ".3f", most=1.05)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
