"""Fixtures for the tests that run the program as a user does."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


def pytest_configure(config):
    config.addinivalue_line("markers", "opensees: compares with OpenSeesPy's answers")


def pytest_itemcollected(item):
    if "opensees" in item.fixturenames:
        item.add_marker("opensees")


def not_downloaded(what):
    """A user may be offline, but CI must not pass without the tests that need a download."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(what)


@pytest.fixture(scope="session")
def program():
    return Path(os.environ.get("ECCENTRA_PROGRAM", ROOT / "build/release/bin/eccentra")).resolve()


@pytest.fixture(scope="session")
def shared():
    folder = Path(os.environ.get("ECCENTRA_SHARED_DIR", ROOT.parent / "shared"))
    if not (folder / "reference").is_dir():
        pytest.skip(f"no reference data in {folder}")
    return folder


@pytest.fixture(scope="session")
def eccentra(program):
    """Runs the program and checks its exit code (None for a verdict's); `env` adds to the environment."""

    def run(*arguments, expect=0, cwd=None, env=None):
        done = subprocess.run(
            [program, *map(str, arguments)],
            cwd=cwd,
            env=os.environ | (env or {}),
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=600,
        )
        if "built without libmseed" in done.stderr:
            pytest.skip("built without libmseed")
        assert done.returncode in ((0, 1) if expect is None else (expect,)), done.stderr
        return done

    return run


@pytest.fixture
def opensees(request):
    from peer_answers import ASKING, Answers

    answers = Answers(request.node.name)
    yield answers
    if ASKING:
        answers.save()


@pytest.fixture(scope="session")
def suites():
    """The folder that `eccentra records fetch` fills."""
    home = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")
    folder = Path(os.environ.get("ECCENTRA_DATA") or home / "eccentra").resolve()
    if not (folder / "pairs").is_dir():
        not_downloaded("the suites of real records are not installed")
    return folder


@pytest.fixture(scope="session")
def p695(suites):
    """The same folder, if FEMA P695's suites are there too."""
    if not all((suites / f"p695-{name}-field").is_dir() for name in ("far", "near")):
        not_downloaded("FEMA P695's suites are not installed")
    return suites
