import tomllib


def test_init_writes_a_campaign_and_never_overwrites(eccentra, tmp_path):
    done = eccentra("init", cwd=tmp_path, env={"ECCENTRA_DATA": str(tmp_path)})
    file = tmp_path / "campaign.toml"
    assert "synthetic" in done.stderr
    assert "synthetic" in tomllib.loads(file.read_text())["records"]
    file.write_text("mine")
    assert "already exists" in eccentra("init", cwd=tmp_path, expect=2).stderr
    assert file.read_text() == "mine"
