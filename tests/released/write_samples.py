"""Has a release run each campaign in a folder, and keeps its results and what its commands said of them.

The folder is named after the release's commit, whose program `benchmarks/last_release.py` can build. When a
wrong answer is mended, --corrections with the mended program records where the two now differ. Review that.
"""

import argparse
import csv
import io
import json
import math
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import h5py

RESAMPLES = ["--resamples", "100"]
MARGIN = ["--sdc", "Dmax", "--yield-strength", "0.15", "--ratings", "B,B,C"]


def table(text):
    """The columns of a CSV text, with numbers as floats."""

    def cell(word):
        try:
            return float(word)
        except ValueError:
            return word

    headings, *rows = csv.reader(io.StringIO(text))
    return {heading: [cell(row[i]) for row in rows] for i, heading in enumerate(headings)}


def totals(columns):
    """The sum of the magnitudes in each column that has numbers."""
    numbers = {name: [abs(x) for x in cells if isinstance(x, float)] for name, cells in columns.items()}
    return {name: sum(filter(math.isfinite, cells)) for name, cells in numbers.items() if cells}


def commands(results):
    """Those that apply to a results file, each without the file's name."""
    with h5py.File(results) as file:
        axes = file.attrs["grid_axes"].decode().split()
        last = ",".join(f"{axis}={float(file[axis][-1])!r}" for axis in axes)
        record = file["record"].asstr()[-1]
        yields, collapses = "status" in file, "collapse_reduction" in file
    found = [["export", "--summary"], ["history", "--record", record, "--where", last]]
    found += [["report", "--resamples", "0"]]
    if yields:
        found += [["check", "--json", *RESAMPLES]]
    if collapses:
        return [*found, ["fragility", "--json", *RESAMPLES], ["fragility", "--json", *RESAMPLES, *MARGIN]]
    return [*found, ["fit", "--json", *RESAMPLES], ["check", "--formula", "1.5*e", "--json", *RESAMPLES]]


def answer(program, results, command):
    """The exit code and the numbers: a history's peaks, and the totals of a report's tables."""
    with tempfile.TemporaryDirectory() as name:
        report = Path(name, "report")
        output = ["-o", report] if command[0] == "report" else []
        words = [program, command[0], results, *command[1:], *output]
        # With no gnuplot on the path, a report gives its figures' tables and is spared drawing them.
        env = os.environ | {"PATH": name}
        done = subprocess.run(words, env=env, capture_output=True, text=True, timeout=600)
        assert done.returncode in (0, 1), done.stderr
        if command[0] == "report":
            assert (report / "index.html").exists()
            said = {path.name: totals(table(path.read_text())) for path in sorted(report.glob("*.csv"))}
        elif command[0] == "history":
            series = table(done.stdout)
            said = {heading: max(map(abs, series[heading])) for heading in series if heading != "peak"}
        else:
            said = json.loads(done.stdout) if "--json" in command else table(done.stdout)
    return {"exit": done.returncode, "said": said}


def leaves(tree, place):
    """Each value by its place, with the length of each list."""
    if isinstance(tree, list):
        tree = {"length": len(tree)} | dict(enumerate(tree))
    if not isinstance(tree, dict):
        return {place: tree}
    # A later release may reword its cautions.
    branches = (leaves(tree[key], f"{place}/{key}") for key in tree if key != "cautions")
    return {place: value for branch in branches for place, value in branch.items()}


def answers(program, results):
    """Yields what the release said and what `program` says, by place, for each command."""
    for line in results.with_suffix(".jsonl").read_text().splitlines():
        then = json.loads(line)
        command = then.pop("command")
        place = " ".join(command)
        yield leaves(then, place), leaves(answer(program, results, command), place)


def write_corrections(program, folder):
    """A value that is no longer given has null."""
    found = {}
    for results in sorted(folder.glob("*.h5")):
        found[results.stem] = {
            place: now.get(place)
            for then, now in answers(program, results)
            for place in then
            if now.get(place) != then[place]
        }
    (folder / "corrections.json").write_text(json.dumps(found, indent=1) + "\n")


def write_samples(program, folder):
    for campaign in sorted(folder.glob("*.toml")):
        results = campaign.with_suffix(".h5")
        with tempfile.TemporaryDirectory() as scratch:  # since the results hold their campaign's path
            command = [program, "run", shutil.copy(campaign, scratch), "-o", results, "--force"]
            subprocess.run([*command, "--backend", "cpu"], check=True, capture_output=True, timeout=600)
        said = [{"command": one} | answer(program, results, one) for one in commands(results)]
        campaign.with_suffix(".jsonl").write_text("".join(f"{json.dumps(one)}\n" for one in said))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--corrections", action="store_true")
    options = parser.parse_args()
    write = write_corrections if options.corrections else write_samples
    write(options.program.resolve(), options.folder.resolve())
