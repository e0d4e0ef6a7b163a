"""Records know their earthquake and their site; PEER's factors; one factor for a pair."""

import json
import shutil

import h5py
import numpy as np
import pytest
from motion_tools import info, refusal, save_series, shaking, spectra
from peer_download import G, at2, facts, motion, search_results, write_download
from run_tools import write_campaign

FIELDS = ["event", "station", "magnitude", "distance", "vs30"]


def known(record):
    return tuple(record[field] for field in FIELDS)


def expected(count):
    return [known(facts(n)) for n in range(count) for _ in range(2)]


# Distances that a header lacks are from its coordinates, by the spherical law of cosines.
@pytest.mark.parametrize(
    ("file", "values"),
    [
        ("formats/afad/20170720223109_0921.txt", ("2017-07-20 22:31", "0921", 6.5, 107.0, None)),
        (
            "formats/cosmos/NCMLI--n.00725272.HNN.--.V1c",
            ("Tonopah, NV 2020-05-15 11:03", "NC-MLI", 6.4, 115.8, None),
        ),
        ("formats/csmip/CE89146.V2", (None, "Willow Creek", None, None, None)),
        (
            "formats/csmip/ce36456p_CE36456.V2",
            ("COALINGA 1983-05-02 23:42", "PARKFIELD FAULT ZONE 14", 6.5, 41.3, None),
        ),
        ("formats/cwb/2-EGF.dat", ("2018-02-06 23:50 GMT+8", "EGF", 6.0, 54.8, None)),
        (
            "formats/esm/20101114230825_3104_ap_RawAcc_E.asc",
            ("201011142308 3336 2010-11-14 23:08", "TK.3104", 5.1, 45.79, 688),
        ),
        ("formats/geonet/20161113_110259_WTMC_20.V2A", ("2016-11-13 11:02", "WTMC", 7.82, 9, None)),
        ("formats/knet/AOM0011801241951.EW", ("2018-01-24 19:51 JST", "AOM001", 6.2, 144.1, None)),
        ("formats/peer/NIS090.AT2", ("KOBE 1995-01-16 20:46", "NISHI-AKASHI", None, None, None)),
        (
            "formats/peer/RSN763_LOMAP_GIL067.AT2",
            ("Loma Prieta 1989-10-18", "Gilroy - Gavilan Coll.", None, None, None),
        ),
        (
            "formats/resorce/16882_H1.cor.acc",
            ("2009-04-06 01:32", "3779 / Satriano Di Lucania, Italy", None, None, None),
        ),
        ("formats/sac/ALCTENE.UW..sac", ("2001-02-28 18:54", "UW.ALCT", 6.8, 75.9559, None)),
        (
            "formats/smc/0111a.smc",
            ("Loma Prieta, CA 1989-10-18 00:04", "San Francisco, 1295 Shafter, F", 7.1, 89, None),
        ),
        ("cases/real/5520-1.V1", ("2012-08-11 12:23", "Ahar", 6.1, 18.1, None)),
        ("cases/real/CUP50401.012", ("2004-01-01 23:58", "CUP5", 5.8, None, None)),
        ("cases/real/papudo1002271.v1", ("MAULE 2010", "PAPUDO S/N 5014", 8.8, None, None)),
        ("spectra/seismosignal-newhall/RSN1044_DirRot2.AT2", (None,) * 5),
    ],
)
def test_agencies_headers(eccentra, shared, file, values):
    assert {known(record) for record in info(eccentra, shared / file, "--units", "cm/s2")} == {values}


@pytest.mark.parametrize("form", ["folder", "zip", "glob", "renamed"])
def test_search_results_describe_a_download(eccentra, tmp_path, form):
    folder = given = write_download(tmp_path / "download")
    if form == "zip":
        given = shutil.make_archive(tmp_path / "PEERNGARecords", "zip", folder)
    if form == "glob":
        given = folder / "*.AT2"
    if form == "renamed":
        for file in folder.glob("*.AT2"):
            file.rename(file.with_stem(file.stem + "-hor"))
    done = eccentra("records", "info", given, "--json")
    plain = sorted(json.loads(done.stdout), key=lambda record: record["name"])
    assert [known(record) for record in plain] == expected(4)
    assert "scale factors, which are not applied" in done.stderr
    assert "skipped" not in done.stderr
    done = eccentra("records", "info", given, "--json", "--peer-scale", "true")
    scaled = sorted(json.loads(done.stdout), key=lambda record: record["name"])
    assert done.stderr == ""
    for n, (before, after) in enumerate(zip(plain, scaled, strict=True)):
        assert before["pga"] == pytest.approx(G * np.abs(motion(n)).max(), rel=1e-7)
        assert after["pga"] == pytest.approx(facts(n // 2)["factor"] * before["pga"])


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", ",,,\r\n").encode("utf-8-sig"),
        lambda text: text.replace(",", ";").replace(".5;", ",5;").replace(".25;", ",25;").encode("cp1252"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: text.replace(', "', '," ""').replace('", ', '""", ').encode(),
    ],
)
def test_search_results_as_a_spreadsheet_saves_them(eccentra, tmp_path, saved):
    write_download(tmp_path)
    (tmp_path / "_SearchResults.csv").write_bytes(saved(search_results(4)))
    assert [known(record) for record in info(eccentra, tmp_path)] == expected(4)


def test_search_results_that_do_not_fit_their_folder(eccentra, tmp_path):
    write_download(tmp_path, 2)
    table = tmp_path / "_SearchResults.csv"
    table.write_text(search_results(3))
    assert "not there: RSN12_VALE_S000.AT2" in eccentra("records", "info", tmp_path).stderr
    table.write_text(search_results(1))
    assert "RSN11_VALE_S000.AT2: peer_scale is set, but" in refusal(
        eccentra, tmp_path, "--peer-scale", "true"
    )
    table.write_text(search_results(2).replace("6.0, Reverse", "six, Reverse"))
    assert "_SearchResults.csv:9: magnitude is 'six'" in refusal(eccentra, tmp_path)
    table.write_text(search_results(2).replace("RSN1", "RSN7").replace("SRSS, 1", "SRSS, 7"))
    assert "_SearchResults.csv: it describes RSN70_VALE_S000.AT2" in refusal(eccentra, tmp_path)


def test_a_list_wins_over_the_rest_and_results_keep_it(eccentra, tmp_path):
    write_download(tmp_path, 2)
    save_series(tmp_path / "own.csv", shaking(1), 0.01)
    (tmp_path / "list.csv").write_text(
        "file;Earthquake;Mw;Distance (km);Vs30 (m/s)\n"
        "RSN10_VALE_S000.AT2;Mine;5,5;;-999\nRSN10_VALE_S090.AT2;MINE;5,5;;\nown.csv;;;12;n/a\n"
    )
    rows = [("Mine", "Site 0, roof", 5.5, 5.5, 200.5)] * 2 + [(None, None, None, 12, None)]
    assert [known(record) for record in info(eccentra, "--list", tmp_path / "list.csv")] == rows
    eccentra("run", write_campaign(tmp_path / "c.toml", 'list = "list.csv"'), "-o", tmp_path / "whole.h5")
    for shard in ("1/2", "2/2"):
        eccentra("run", tmp_path / "c.toml", "-o", tmp_path / "merged.h5", "--shard", shard)
    eccentra("merge", tmp_path / "merged.h5")
    for name in ("whole.h5", "merged.h5"):
        with h5py.File(tmp_path / name) as file:
            assert list(file["record_event"].asstr()) == ["Mine", "Mine", ""]
            assert list(file["record_station"].asstr()) == ["Site 0, roof", "Site 0, roof", ""]
            np.testing.assert_equal(file["record_magnitude"][:], [5.5, 5.5, np.nan])
            np.testing.assert_equal(file["record_distance"][:], [5.5, 5.5, 12])
            np.testing.assert_equal(file["record_vs30"][:], [200.5, 200.5, np.nan])


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (",Kobe,7", "list.csv:2: this row names no file"),
        ("gone.AT2,Kobe,7", "gone.AT2' does not exist"),
        ("own.csv,Kobe,69", "list.csv:2: magnitude is '69'; it must be a number from -3 to 10"),
    ],
)
def test_a_faulty_row(eccentra, tmp_path, row, message):
    save_series(tmp_path / "own.csv", shaking(1), 0.01)
    (tmp_path / "list.csv").write_text(f"file,event,magnitude\n{row}\n")
    assert message in refusal(eccentra, "--list", tmp_path / "list.csv")


def test_each_earthquake_has_one_name(eccentra, tmp_path):
    titles = {
        "Kobe Japan, 1/16/1995, A": "KOBE, JAPAN 1995-01-16 20:46",
        "KOBE, JAPAN EQ 01/16/95, 20:46, B": "KOBE, JAPAN 1995-01-16 20:46",
        "KOBE, JAPAN 01/16/95 2047, C": "KOBE, JAPAN 1995-01-16 20:46",
        "LAKES 05/25/80 1634, C": "LAKES 1980-05-25 16:34",
        "LAKES 05/25/80 1649, C": "LAKES 1980-05-25 16:49",
        "Lakes, 5/25/1980, 1201 Main St": "Lakes 1980-05-25",
        "OTHER 05/25/80 1649, D": "OTHER 1980-05-25 16:49",
    }
    for n, title in enumerate(titles):
        (tmp_path / f"{n}.AT2").write_text(at2(motion(n), title + ", 090"))
    done = eccentra("records", "info", tmp_path, "--json")
    assert [record["event"] for record in json.loads(done.stdout)] == list(titles.values())
    assert "began in the same minute" in done.stderr


def test_converted_files_keep_their_earthquake(eccentra, tmp_path):
    eccentra("records", "convert", write_download(tmp_path / "a"), "-o", tmp_path / "b", "--to", "at2")
    assert [known(record) for record in info(eccentra, tmp_path / "b")] == expected(4)


@pytest.mark.parametrize(("how", "combine"), [("geomean", lambda a, b: np.sqrt(a * b)), ("larger", max)])
@pytest.mark.parametrize("period", [0, 0.7])
def test_one_factor_scales_a_pair(eccentra, tmp_path, how, combine, period):
    write_download(tmp_path, 2)
    target = ["--scale-to-sa", 4, "--scale-period", period] if period else ["--scale-to-pga", 4]
    plain = [one["psa"][0] for one in spectra(eccentra, tmp_path, periods=[period])]
    scaled = [
        one["psa"][0] for one in spectra(eccentra, tmp_path, *target, "--scale-pair", how, periods=[period])
    ]
    for first in (0, 2):
        assert combine(*scaled[first : first + 2]) == pytest.approx(4, rel=1e-5)
        assert scaled[first] / plain[first] == pytest.approx(scaled[first + 1] / plain[first + 1], rel=1e-5)
    assert "different factors" in eccentra("records", "info", tmp_path, *target).stderr
    for choice in (how, "each"):
        assert eccentra("records", "info", tmp_path, *target, "--scale-pair", choice).stderr == ""


def test_two_files_taken_as_a_pair_are_scaled_as_one(eccentra, tmp_path):
    files = [
        save_series(tmp_path / f"{name}.csv", size * shaking(size), 0.01)
        for name, size in (("p", 1), ("q", 3))
    ]
    arguments = ["spectrum", *files, "--rotd", "--periods", 1, "--scale-to-pga", 2]
    assert "different factors" in eccentra(*arguments).stderr
    assert "different factors" not in eccentra(*arguments, "--scale-pair", "larger").stderr
    assert "no effect alone" in refusal(eccentra, *files, "--scale-pair", "larger")
