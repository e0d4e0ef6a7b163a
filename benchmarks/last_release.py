"""Builds the last release from the repository's history, so that a benchmark can run beside it."""

import io
import subprocess
import sys
import tarfile
from pathlib import Path

COMMIT = "a40ea14"
FIRST = "93e507e"  # the goals for speed are set against the first release
ROOT = Path(__file__).resolve().parents[1]

PROBES = """
foreach(probe host_ceiling leader_share)
  add_executable(${probe} "probes/${probe}.cpp")
  target_link_libraries(${probe} PRIVATE eccentra::io)
  set_target_properties(${probe} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
endforeach()
"""


def build(commit: str = COMMIT) -> Path:
    """The folder with its `eccentra`, and the last release's probes linked to its library."""
    tree = ROOT / "build" / commit
    if not (tree / "probes").exists():
        for part, folder in [(commit, tree), (f"{COMMIT}:benchmarks", tree / "probes")]:
            archive = subprocess.run(["git", "archive", part], cwd=ROOT, capture_output=True, check=True)
            with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
                files.extractall(folder)
        with (tree / "CMakeLists.txt").open("a") as lists:
            lists.write(PROBES)
    options = ["-DECCENTRA_CUDA=OFF", "-DECCENTRA_PYTHON=OFF", "-DECCENTRA_TESTS=OFF"]
    for command in (["--preset", "release", *options], ["--build", "--preset", "release"]):
        subprocess.run(["cmake", *command], cwd=tree, stdout=sys.stderr, check=True)
    return tree / "build/release/bin"
