import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import tomllib
from pathlib import Path

import h5py
import numpy as np
import pytest
import xarray as xr

ROOT = Path(__file__).resolve().parents[2]
PEAKS = ["flexible_edge", "stiff_edge", "translation", "twist", "spectral_displacement"]


@pytest.fixture
def tables(campaign):
    return tomllib.loads(campaign.read_text())


@pytest.fixture
def long_tables(tables):
    """Over 10¹² steps in short blocks, so that on any machine only an interruption ends the run."""
    ratios = {"from": 0.5, "to": 1.6, "count": 10}
    tables["grid"] |= {"period": np.linspace(0.2, 2, 2000), "damping": 0, "frequency_ratio": ratios}
    tables["output"] = {"variables": ["flexible_edge"]}
    tables["records"] = {"synthetic": {"count": 100, "seed": 1, "duration": 200}}
    tables["solver"] = {"method": "newmark", "substeps": 4}
    return tables


def assert_same_peaks(found, expected):
    for name in PEAKS:
        assert found[name].values.tobytes() == expected[name].values.tobytes(), name


def test_the_file_is_the_command_lines_byte_for_byte(package, campaign, results_file, tmp_path):
    results = package.run(campaign, tmp_path / "results.h5")
    assert (tmp_path / "results.h5").read_bytes() == results_file.read_bytes()
    xr.testing.assert_identical(results, xr.load_dataset(results_file, engine="h5netcdf"))


def test_analyses_promoted_to_double_precision_are_told_of(package, tables):
    tables["grid"] |= {"damping": 0, "eccentricity": 0.001, "frequency_ratio": 1}
    tables["solver"] = {"precision": "single", "tolerance": 1e-4}
    with pytest.warns(package.InputWarning, match="analyses were done in double precision"):
        package.run(tables)


def test_a_large_file_opens_lazily_as_the_same_dataset(package, results_file, monkeypatch):
    loaded = package.open(results_file)
    monkeypatch.setattr(package.datasets, "LARGEST_LOADED", 0)
    with package.open(results_file) as lazy:
        assert lazy.encoding["source"]
        xr.testing.assert_identical(lazy, loaded)


def test_a_dictionary_equals_its_file_and_leaves_nothing(
    package, tables, results_file, tmp_path, monkeypatch
):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    tables["grid"] |= {"period": np.array([0.3, 0.5, 1.1]), "damping": (np.float64(0.02), 0.05)}
    assert_same_peaks(package.run(tables, threads=1), package.open(results_file))
    assert not list(tmp_path.iterdir())


def test_arrays_in_every_form_equal_the_records_they_came_from(package, tables, results_file):
    records = package.read_records(**tables["records"])
    rows = np.array([record.acceleration for record in records])
    expected = package.open(results_file)
    bare = {"dt": 0.005, "units": "m/s2"}
    for given in [
        records,
        [package.Record(row, 0.005) for row in rows],
        {"arrays": rows, **bare},
        {"arrays": np.asfortranarray(rows), **bare},
        {"arrays": rows / 2, "scale": 2, **bare},
        {"arrays": dict(zip(['a "b"', "é", "c\\", "[d]"], rows.tolist(), strict=True)), **bare},
    ]:
        results = package.run(tables | {"records": given})
        assert_same_peaks(results, expected)
        assert (results.record_checksum.values == expected.record_checksum.values).all()
    assert list(results.record.values) == ['a "b"', "é", "c\\", "[d]"]


WAVE = np.sin(np.arange(200) / 3)
BARE = {"dt": 0.01, "units": "g"}


@pytest.mark.parametrize(
    ("records", "message"),
    [
        ({"arrays": [WAVE], "dt": 0.01}, "both dt and units"),
        ([WAVE], "both dt and units"),
        ({"arrays": {"a": np.append(WAVE, np.nan)}, **BARE}, "the array 'a': sample 201 is NaN"),
        ({"arrays": np.column_stack([WAVE, WAVE]), **BARE}, "each row must be one record"),
        ({"arrays": [np.column_stack([WAVE, WAVE])], **BARE}, "one row of samples"),
        ({"arrays": WAVE * 1j, **BARE}, "real numbers"),
        ({"arrays": np.ma.masked_less(WAVE, 0), **BARE}, "masked"),
        ({"arrays": [], **BARE}, "no records"),
        ({"arrays": [WAVE], "suite": "starter", **BARE}, "cannot be combined"),
        ({"arrays": [WAVE], "dt": 0.01, "unit": "g"}, "^campaign.records: .*did you mean 'units'"),
        ([WAVE, "a.AT2"], "mixed"),
    ],
)
def test_faulty_arrays_are_refused(package, tables, records, message):
    with pytest.raises(package.InputError, match=message):
        package.run(tables | {"records": records})


def test_history_says_why_it_cannot_read_arrays_again(package, eccentra, tables, tmp_path):
    tables["grid"] = {"eccentricity": 0.1, "frequency_ratio": 1, "period": 1, "damping": 0.05}
    package.run(tables | {"records": {"arrays": WAVE, **BARE}}, tmp_path / "one.h5")
    assert "only from Python" in eccentra("history", tmp_path / "one.h5", expect=2).stderr


def test_errors_are_the_command_lines(package, eccentra, campaign, results_file, tmp_path):
    faulty = tmp_path / "faulty.toml"
    faulty.write_text(campaign.read_text().replace("0.02", "2"))
    for call, words in [
        (lambda: package.run(faulty), ["run", faulty]),
        (lambda: package.run(tmp_path / "none.toml"), ["run", tmp_path / "none.toml"]),
        (lambda: package.run(campaign, results_file), ["run", campaign, "-o", results_file]),
        (lambda: package.open(campaign), ["fit", campaign]),
        (lambda: package.check(results_file, "1.5e + 1"), ["check", results_file, "--formula", "1.5e + 1"]),
        (lambda: package.spectrum(campaign), ["spectrum", campaign]),
    ]:
        with pytest.raises(package.InputError) as raised:
            call()
        theirs = eccentra(*words, expect=2).stderr
        assert (
            theirs.replace("--force", "force=True").replace("'eccentra run'", "eccentra.run")
            == f"error: {raised.value}\n"
        )


def test_a_misspelt_back_end_is_refused(package, campaign):
    with pytest.raises(package.InputError, match="unknown back end 'gpu'"):
        package.run(campaign, backend="gpu")


def test_damaged_numbers_are_refused(package, results_file, tmp_path):
    with h5py.File(results_file) as file:
        offset = file["twist"].id.get_chunk_info(0).byte_offset
    content = bytearray(results_file.read_bytes())
    content[offset] ^= 1
    (tmp_path / "damaged.h5").write_bytes(content)
    with pytest.raises(package.InputError, match="damaged"):
        package.open(tmp_path / "damaged.h5")


def test_warnings_point_at_the_caller(package, tables):
    tables["grid"]["period"] = 0.04
    with pytest.warns(package.InputWarning, match="under 10 time steps") as caught:
        package.run(tables)
    assert caught[0].filename == __file__


def test_progress_comes_on_the_callers_thread_and_ends_whole(package, campaign):
    seen = []
    package.run(campaign, progress=lambda now: seen.append((threading.current_thread(), now)))
    assert seen[-1] == (threading.current_thread(), package.Progress(960, 960, 1, 0))


def test_ctrl_c_stops_a_run_and_keeps_its_work(package, long_tables, tmp_path):
    """The callback is Python code that runs during the work, so this also shows that the GIL is free."""
    seen = []

    def interrupt(now):
        seen.append(now)
        if now.share > now.share_resumed:
            os.kill(os.getpid(), signal.SIGINT)

    for _ in range(2):
        with pytest.raises(KeyboardInterrupt):
            package.run(long_tables, tmp_path / "long.h5", threads=1, progress=interrupt)
    assert not (tmp_path / "long.h5").exists()
    assert 0 < seen[-1].share_resumed < 1


def test_the_bar_shows_by_default(package_folder, long_tables, tmp_path):
    long_tables["grid"]["period"] = long_tables["grid"]["period"].tolist()
    command = [sys.executable, "-c", f"import eccentra; eccentra.run({long_tables!r}, threads=1)"]
    environment = os.environ | {"PYTHONPATH": str(package_folder), "TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as process:
        try:
            line = process.stderr.readline()
            process.send_signal(signal.SIGINT)
            assert process.stderr.read().endswith("KeyboardInterrupt\n")
        finally:
            process.kill()
    assert re.fullmatch(r"\[[#.]{30}\] +\d+%  .+ left\n", line)
    assert not list(tmp_path.iterdir())


def test_the_package_finds_the_modules(package_folder, campaign, tmp_path):
    if not (package_folder.parent / "lib/eccentra/eccentra_opencl.so").exists():
        pytest.skip("the OpenCL module is not built")
    command = [sys.executable, "-c", f"import eccentra; eccentra.run({str(campaign)!r}, backend='opencl')"]
    environment = os.environ | {"PYTHONPATH": str(package_folder), "OCL_ICD_VENDORS": str(tmp_path)}
    assert (
        "no OpenCL platform"
        in subprocess.run(command, env=environment, capture_output=True, text=True).stderr
    )


def test_every_file_states_one_version(package):
    assert tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"] == package.__version__
    assert f"\nversion: {package.__version__}\n" in (ROOT / "CITATION.cff").read_text()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_manuals_examples_run(package, suites, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "motions").symlink_to(suites / "pairs")
    manual = (ROOT / "docs/reference/python.md").read_text()
    examples = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    exec("\n".join(examples), {})
    assert (tmp_path / "report/index.html").exists()
