"""Results of every kind as releases 93e507e and a40ea14 wrote them, with what their commands said.

`a40ea14/corrections.json` has today's answers where that release's were wrong. It left some buildings and the
cross elements out of verdicts and figures, and found a pushover's ductility only approximately.
"""

import csv
import io
import json
from pathlib import Path

import h5py
import numpy as np
import pytest
from released import write_samples

RELEASED = Path(__file__).resolve().parents[1] / "released"
FIRST = [RELEASED / f"{kind}.h5" for kind in ["disc", "plan", "building", "inelastic-plan"]]
SECOND = [path.with_suffix(".h5") for path in sorted(RELEASED.glob("a40ea14/*.toml"))]
# Attributes that describe the run, and not its results.
CIRCUMSTANCES = {"program_version", "backend", "campaign_path", "text_checksum"}


def each_of(samples):
    return pytest.mark.parametrize("old", samples, ids=lambda path: f"{path.parent.name}/{path.stem}")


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


@each_of(FIRST + SECOND)
def test_every_value_is_read(eccentra, old):
    rows = list(csv.DictReader(io.StringIO(eccentra("export", old).stdout)))
    with h5py.File(old) as file:
        for name in file.attrs["outputs"].decode().split():
            exported = np.array([row[name] or "nan" for row in rows], file[name].dtype)
            np.testing.assert_array_equal(exported, file[name][...].ravel(), err_msg=name)


@each_of(FIRST)
def test_the_findings_stand(eccentra, old):
    then = json.loads(old.with_suffix(".json").read_text())
    assert_holds(json.loads(eccentra("fit", old, "--resamples", 100, "--json").stdout), then["fit"])
    formula = [] if old.stem == "inelastic-plan" else ["--formula", "1.5*e"]
    done = eccentra("check", old, *formula, "--json", expect=int(not then["check"]["safe"]))
    assert_holds(json.loads(done.stdout), then["check"])


@each_of(FIRST)
def test_the_campaign_runs_to_the_same_values(eccentra, old, tmp_path):
    with h5py.File(old) as file:
        (tmp_path / "c.toml").write_bytes(file.attrs["campaign_text"])
        tolerance = file.attrs["tolerance"]
    eccentra("run", tmp_path / "c.toml", "-o", tmp_path / "new.h5")
    eccentra("compare", old, tmp_path / "new.h5", "--within", tolerance)


@each_of(FIRST)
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


def test_the_samples_have_every_model_and_the_attribute_that_ends_in_a_dot():
    kinds = set()
    for old in SECOND:
        with h5py.File(old) as file:
            kinds.add((file.attrs["model"].decode(), "model_collapse." in file.attrs))
    yielding = {(f"inelastic-{kind}", search) for kind in ["plan", "building"] for search in [False, True]}
    assert kinds == {("disc", False), ("plan", False), ("building", False), *yielding}


@each_of(SECOND)
def test_every_command_says_what_it_said(program, old):
    corrections = json.loads(old.with_name("corrections.json").read_text())[old.stem]
    # A report's tables are rounded. It and a history are worked out again from the records, and so is the
    # reference of cross elements. A yielding analysis is then made by today's scheme, whose error is another.
    with h5py.File(old) as file:
        redone = ("report", "history", *(["check"] if "cross_stiff_ductility" in file else []))
        again = file.attrs["tolerance"] / 5 if "status" in file else 1e-6
    for then, now in write_samples.answers(program, old):
        for place, value in then.items():
            within = again if place.startswith(redone) else 1e-9
            assert now.get(place) == pytest.approx(corrections.get(place, value), within, 1e-12), place


@each_of(SECOND)
def test_the_campaign_stores_what_it_stored(eccentra, old, tmp_path):
    """To the round-off of single precision; but instruction sets, and schemes for yielding, agree only
    within the tolerance."""
    eccentra("run", old.with_suffix(".toml"), "-o", tmp_path / "new.h5", "--backend", "cpu")
    with h5py.File(old) as then, h5py.File(tmp_path / "new.h5") as now:
        eccentra("compare", old, tmp_path / "new.h5", "--within", then.attrs["tolerance"])
        for name in then.attrs.keys() - CIRCUMSTANCES:
            np.testing.assert_array_equal(now.attrs[name], then.attrs[name], err_msg=name)
        for name, stored in then.items():
            assert (now[name].shape, now[name].dtype) == (stored.shape, stored.dtype), name
            if now.attrs["backend"] != then.attrs["backend"] or ("status" in then and stored.ndim > 3):
                continue
            if stored.dtype.kind == "f":
                scale = 1 if name == "error_estimate" else np.abs(np.nan_to_num(stored)).max()
                np.testing.assert_allclose(now[name], stored, rtol=1e-5, atol=1e-6 * scale, err_msg=name)
            else:
                np.testing.assert_array_equal(now[name], stored, err_msg=name)
