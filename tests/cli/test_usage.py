"""What a newcomer types, and what comes back."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
from run_tools import write_campaign

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
STOREY = "--width 20 --lateral-stiffness 4e8 --torsional-stiffness 6e10 --shear 2e6"


@pytest.fixture(scope="module")
def folder(eccentra, tmp_path_factory):
    folder = tmp_path_factory.mktemp("usage")
    eccentra("run", write_campaign(folder / "c.toml", eccentricity="[0.1, 0.2, 0.3]"), cwd=folder)
    shutil.copy(EXAMPLES / "core-and-setback.toml", folder / "tower.toml")
    (folder / "a.csv").write_text("time (s),acceleration (m/s2)\n0,0\n0.01,1\n0.02,-1\n0.03,0\n")
    return folder


def test_version(eccentra):
    assert eccentra("--version").stdout.startswith("eccentra 0.")
    assert eccentra("version").stdout == eccentra("--version").stdout


@pytest.mark.parametrize("words", [[], ["run"], ["records", "info"]])
def test_help_is_also_a_word(eccentra, words):
    assert eccentra("help", *words).stdout == eccentra(*words, "--help").stdout


@pytest.mark.parametrize("words", [[], ["records"], ["building"]])
def test_without_a_command_the_commands_are_listed(eccentra, words):
    done = eccentra(*words, expect=2)
    assert done.stdout == ""
    assert eccentra(*words, "--help").stdout.strip() in done.stderr


def test_help_shows_choices_and_defaults(eccentra):
    text = re.sub(r"\s+", " ", eccentra("fit", "--help").stdout)
    assert "--edge flexible|stiff Which edge of the plan (default: flexible)" in text
    assert "results FILE.h5 A file that 'run' wrote (required)" in text


@pytest.mark.parametrize(
    ("typed", "answer"),
    [
        ("--verison", "did you mean '--version'"),
        ("please run", "unknown command 'please'"),
        ("run", "campaign is missing\n  campaign FILE: The campaign file"),
        ("report c.h5", "--output is missing"),
        ("run c.h5 -o d.h5", "this is a results file, not a campaign"),
        ("run tower.toml", "this is a building, not a campaign"),
        ("run c.toml --backend gpu", "--backend: it cannot be 'gpu'; did you mean 'cpu'?"),
        ("run c.toml --threads two", "--threads: 'two' is not a whole number"),
        ("fit c.h5 --sigmas 1,5", "--sigmas: '1,5' is not a number; write one with a decimal point"),
        ("fit d.h5", "that its run has finished"),
        ("check c.h5 --formula e**2", "column 2: write a power with ^"),
        ("check c.h5 --formula 'e (2 - e)'", "column 3: write a product with *"),
        ("check c.h5 --formula '2.5(1 - e)'", "column 4: write a product with *"),
        ("check c.h5 --formula '(e)(e)'", "column 4: write a product with *"),
        ("spectrum a.csv --periods 0.1:2", "neither a number nor a rising range"),
    ],
)
def test_a_slip_gets_its_cure(eccentra, folder, typed, answer):
    assert answer in eccentra(*shlex.split(typed), cwd=folder, expect=2).stderr


def test_a_function_is_no_product(eccentra, folder):
    eccentra("check", "c.h5", "--formula", "log10(100) * (max(e, 1) + sqrt(e) + tan(0))", cwd=folder)


@pytest.mark.parametrize(
    "typed",
    [
        "fit c.h5 --sigmas",
        "fit c.h5 --resamples",
        "fit c.h5 --seed",
        "fit c.h5 --period",
        "check c.h5 --formula e --accidental",
        "compare c.h5 c.h5 --within",
        "export c.h5 --summary --percentiles",
        "spectrum a.csv --damping",
        "spectrum a.csv --periods",
        "spectrum a.csv --scale",
        "building history tower.toml a.csv --angle",
        f"design {STOREY} --eccentricity",
    ],
)
def test_an_unset_shell_variable_is_no_number(eccentra, folder, typed):
    done = eccentra(*typed.split(), "", cwd=folder, expect=2)
    assert typed.split()[-1].lstrip("-") in done.stderr
    assert "''" in done.stderr


def test_an_unset_count_of_threads_is_the_default(eccentra, folder):
    run = ["run", "c.toml", "--dry-run"]
    threads = [eccentra(*run, *more, cwd=folder).stdout.split(" on ")[-1] for more in ([], ["--threads", ""])]
    assert threads[0] == threads[1]


def test_a_leading_zero_is_not_octal(eccentra, folder):
    assert "on 10 threads" in eccentra("run", "c.toml", "--dry-run", "--threads", "010", cwd=folder).stdout


def test_periods_take_ranges_and_keep_every_digit(eccentra, folder):
    found = eccentra("spectrum", "a.csv", "--json", "--periods", f"{1 / 30!r},0.1:0.4:0.1", cwd=folder)
    assert json.loads(found.stdout)[0]["period"] == [1 / 30, 0.1, 0.2, 0.3, 0.4]
