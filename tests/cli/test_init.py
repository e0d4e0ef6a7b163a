import tomllib
from pathlib import Path

import pytest

EXAMPLES = sorted((Path(__file__).resolve().parents[2] / "examples").glob("*.toml"))


def test_init_writes_a_campaign_and_never_overwrites(eccentra, tmp_path):
    done = eccentra("init", cwd=tmp_path, env={"ECCENTRA_DATA": str(tmp_path)})
    file = tmp_path / "campaign.toml"
    assert "synthetic" in done.stderr
    assert "synthetic" in tomllib.loads(file.read_text())["records"]
    file.write_text("mine")
    assert "already exists" in eccentra("init", cwd=tmp_path, expect=2).stderr
    assert file.read_text() == "mine"


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda file: file.stem)
def test_every_example_is_compiled_in(eccentra, suites, example):
    assert eccentra("init", "-", "--example", example.stem).stdout == example.read_text()
    assert f"  {example.stem} " in eccentra("init", "--list").stdout


def test_an_example_runs_without_its_suite(eccentra, tmp_path):
    options = {"cwd": tmp_path, "env": {"ECCENTRA_DATA": str(tmp_path)}}
    assert "records fetch pairs" in eccentra("init", "--example", "plan-pairs", **options).stderr
    eccentra("run", "campaign.toml", "-o", "r.h5", "--dry-run", **options)
    assert "building modes building.toml" in eccentra("init", "--example", "jiang-setback", **options).stderr
    eccentra("building", "modes", "building.toml", **options)
    assert "inelastic" in eccentra("init", "x.toml", "--example", "inelastik", expect=2, **options).stderr
