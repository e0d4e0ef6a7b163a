"""Results of every model kind as release 93e507e wrote them, with what its `fit` and `check` said."""

import csv
import io
import json
from pathlib import Path

import h5py
import pytest

RELEASED = Path(__file__).resolve().parents[1] / "released"


@pytest.fixture(params=["disc", "plan", "building", "inelastic-plan"])
def old(request):
    return RELEASED / f"{request.param}.h5"


def assert_holds(now, then, place=""):
    """Later releases may add keys, and reword their cautions."""
    if isinstance(then, dict):
        for key in then.keys() - {"cautions"}:
            assert_holds(now[key], then[key], f"{place}.{key}")
    elif isinstance(then, list):
        for one, other in zip(now, then, strict=True):
            assert_holds(one, other, place)
    else:
        assert now == (pytest.approx(then, rel=1e-9, abs=1e-12) if isinstance(then, float) else then), place


def test_every_value_is_read(eccentra, old):
    rows = list(csv.DictReader(io.StringIO(eccentra("export", old).stdout)))
    with h5py.File(old) as file:
        for name in file.attrs["outputs"].decode().split():
            assert [float(row[name]) for row in rows] == file[name][...].ravel().tolist()


def test_the_findings_stand(eccentra, old):
    then = json.loads(old.with_suffix(".json").read_text())
    assert_holds(json.loads(eccentra("fit", old, "--resamples", 100, "--json").stdout), then["fit"])
    formula = [] if old.stem == "inelastic-plan" else ["--formula", "1.5*e"]
    done = eccentra("check", old, *formula, "--json", expect=int(not then["check"]["safe"]))
    assert_holds(json.loads(done.stdout), then["check"])


def test_the_campaign_runs_to_the_same_values(eccentra, old, tmp_path):
    with h5py.File(old) as file:
        (tmp_path / "c.toml").write_bytes(file.attrs["campaign_text"])
        tolerance = file.attrs["tolerance"]
    eccentra("run", tmp_path / "c.toml", "-o", tmp_path / "new.h5")
    eccentra("compare", old, tmp_path / "new.h5", "--within", tolerance)


def test_a_history_reaches_the_stored_peak(eccentra, old):
    last = list(csv.DictReader(io.StringIO(eccentra("export", old).stdout)))[-1]
    with h5py.File(old) as file:
        axes = file.attrs["grid_axes"].decode().split()
    where = ",".join(f"{axis}={last[axis]}" for axis in axes)
    rows = csv.DictReader(
        io.StringIO(eccentra("history", old, "--record", last["record"], "--where", where).stdout)
    )
    peak = max(abs(float(row["flexible_edge"])) for row in rows)
    assert peak == pytest.approx(float(last["flexible_edge"]), rel=1e-3)
