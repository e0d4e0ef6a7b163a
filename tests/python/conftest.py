"""Fixtures for the tests of the Python package, which is the one built beside the program."""

import importlib
import signal
import sys

import pytest

CAMPAIGN = """
[model]
kind = "disc"
[grid]
eccentricity = { from = 0.05, to = 0.4, step = 0.05 }
frequency_ratio = [0.5, 0.8, 1, 1.2, 1.6]
period = [0.3, 0.5, 1.1]
damping = [0.02, 0.05]
[records]
synthetic = { count = 4, seed = 1, duration = 8 }
"""


@pytest.fixture(scope="session", autouse=True)
def heed_ctrl_c():
    """A script's background job ignores SIGINT, and so would these tests and their children."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def package_folder(program):
    folder = program.parents[1] / "python"
    if not any(folder.glob("eccentra/_core*.so")):
        pytest.skip(f"the Python package is not built in {folder}")
    return folder


@pytest.fixture(scope="session")
def package(package_folder):
    sys.path.insert(0, str(package_folder))
    return importlib.import_module("eccentra")


@pytest.fixture(scope="session")
def campaign(tmp_path_factory):
    path = tmp_path_factory.mktemp("python") / "campaign.toml"
    path.write_text(CAMPAIGN)
    return path


@pytest.fixture(scope="session")
def results_file(eccentra, campaign):
    """What the command line makes of the campaign."""
    eccentra("run", campaign, "-o", campaign.with_suffix(".h5"))
    return campaign.with_suffix(".h5")
