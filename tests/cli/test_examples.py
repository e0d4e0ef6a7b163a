"""Every example runs, with the commands in its opening comment."""

import re
import shlex

import pytest
from conftest import ROOT

EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))
SHORT_MOTIONS = "synthetic = { count = 4, seed = 1, duration = 3, dt = 0.02 }"


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_runs(eccentra, tmp_path, example):
    """Short synthetic motions and one period stand in for the suite and the full range."""
    text = re.sub(r'(?m)^suite = ".*"', SHORT_MOTIONS, example.read_text())
    (tmp_path / "examples").mkdir()
    (tmp_path / "examples" / example.name).write_text(re.sub(r"(?m)^period = \{.*", "period = 2.0", text))
    (tmp_path / "motion.csv").write_text("time (s),acceleration (g)\n0,0\n0.02,0.1\n0.04,-0.1\n0.06,0\n")
    commands = re.findall(r"(?m)^#   eccentra (.*)", text)
    assert commands
    for command in commands:
        words = shlex.split(command.replace("--suite starter", "motion.csv"))
        if words[0] == "report" or "--figures" in words:
            continue  # slow to draw, and tested on their own
        unsafe = words[0] == "check" and example.stem != "collapse"
        assert eccentra(*words, cwd=tmp_path, expect=int(unsafe)).stdout or words[0] == "run"
