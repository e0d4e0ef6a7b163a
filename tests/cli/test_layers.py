"""`scripts/check-layers`, on small trees."""

import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).resolve().parents[2] / "scripts/check-layers"


@pytest.mark.parametrize(
    ("file", "name", "target", "allowed"),
    [
        ("engine/models/a.cpp", '"engine/mechanics/b.hpp"', "engine/mechanics/b.hpp", True),
        ("io/run/a.cpp", '"io/text/b.hpp"', "io/text/b.hpp", True),
        ("engine/mechanics/a.hpp", '"engine/models/b.hpp"', "engine/models/b.hpp", False),
        ("engine/mechanics/a.hpp", '"../models/b.hpp"', "engine/models/b.hpp", False),
        ("io/run/a.cpp", "<report/page/b.hpp>", "report/page/b.hpp", False),
        ("kernels/a.cl", '"records/b.hpp"', "records/b.hpp", False),
        ("cli/a.cpp", '"tests/b.hpp"', "tests/b.hpp", False),
        ("engine/new/a.cpp", '"support/b.hpp"', "support/b.hpp", False),
    ],
)
def test_only_includes_of_earlier_folders_pass(tmp_path, file, name, target, allowed):
    for path, text in [(target, ""), (file, f"#include <vector>\n#include {name}\n")]:
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(text)
    done = subprocess.run([SCRIPT, tmp_path], capture_output=True, text=True, timeout=60)
    assert (done.returncode, file in done.stderr) == (int(not allowed), not allowed)
