"""Folders, archives, lists and names."""

import gzip
import io
import struct
import tarfile
import zipfile

import agency_files as make
import pytest
from agency_files import EAST, NORTH, save
from motion_tools import info, refusal

DOWNLOAD = {
    "README.txt": b"Records of the test quake.\n",
    "results.csv": b"Summary\n\n" + b"Spectra\nPeriod (sec),pSa (g)\n0.1,1\n0.2,2\n0.3,2\n0.4,1\n\n" * 2,
    "a.AT2": make.peer().encode(),
    "a.VT2": make.peer(quantity="VELOCITY", unit="CM/S").encode(),
    "raw/b.mseed": b"".join(make.miniseed_records()),
    "raw/b.xml": make.station_xml().encode(),
    "__MACOSX/._a.AT2": b"\0\5\26\7",
}


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(files):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


def peaks(eccentra, *arguments):
    return [(channel["name"], channel["pga"]) for channel in info(eccentra, *arguments)]


def test_a_folder_lists_what_it_skips(eccentra, tmp_path):
    for name, content in DOWNLOAD.items():
        save(tmp_path / name, content)
    assert [name for name, _ in peaks(eccentra, tmp_path)] == ["a", "b"]
    warnings = eccentra("records", "info", tmp_path).stderr
    assert "a.VT2: skipped, because it holds velocity" in warnings
    assert "README.txt: skipped" in warnings
    save(tmp_path / "cut.AT2", make.peer()[:-100])
    assert "cut.AT2" in refusal(eccentra, tmp_path)


@pytest.mark.parametrize("pack", [zipped, tarred, lambda files: zipped({"inner.zip": zipped(files)})])
def test_an_archive_reads_as_its_folder(eccentra, tmp_path, pack):
    for name, content in DOWNLOAD.items():
        save(tmp_path / "folder" / name, content)
    archive = save(tmp_path / "packed/download", pack(DOWNLOAD))
    assert peaks(eccentra, archive) == peaks(eccentra, tmp_path / "folder")
    assert list(archive.parent.iterdir()) == [archive]
    assert "download" in refusal(eccentra, save(archive, pack(DOWNLOAD)[:-30]))


def test_gzip_is_read_and_its_checksum_checked(eccentra, tmp_path):
    packed = bytearray(gzip.compress(DOWNLOAD["a.AT2"]))
    assert peaks(eccentra, save(tmp_path / "a.AT2.gz", packed)) == peaks(
        eccentra, save(tmp_path / "a", make.peer())
    )
    packed[-6] ^= 1
    assert "damaged" in refusal(eccentra, save(tmp_path / "a.AT2.gz", packed))


def test_more_than_a_gigabyte_is_refused(eccentra, tmp_path):
    with save(tmp_path / "large.AT2", make.peer()).open("r+b") as sparse:
        sparse.truncate(10**9 + 1)
    assert "limit of 1 GB" in refusal(eccentra, tmp_path / "large.AT2")
    packed = bytearray(zipped({"a.AT2": make.peer()}))
    for size_field in 22, packed.index(b"PK\1\2") + 24:
        struct.pack_into("<I", packed, size_field, 2 * 10**9)
    assert "limit of 1 GB" in refusal(eccentra, save(tmp_path / "large.zip", packed))


def test_equal_file_names_are_told_apart_and_equal_content_reported(eccentra, tmp_path):
    for name, values in ("x/a.AT2", NORTH), ("y/a.AT2", EAST), ("y/b.NS", NORTH), ("y/b.EW", NORTH[::-1]):
        save(tmp_path / name, make.peer(values))
    assert [name for name, _ in peaks(eccentra, tmp_path)] == ["x/a", "y/a", "b.EW", "b.NS"]
    assert "b.NS and x/a: the same content twice" in eccentra("records", "info", tmp_path).stderr


def test_a_list_sets_options_file_by_file(eccentra, tmp_path):
    save(tmp_path / "a.txt", "1\n-2\n1\n")
    save(tmp_path / "b, c.txt", "1\n-4\n3\n")
    listed = save(
        tmp_path / "list.csv",
        '\ufeffFile;Units;dt;Scale;Remarks\r\na.txt;m/s2;0,02;;mine\r\n"b, c.txt";;0,01;1,5\r\n',
    )
    found = info(eccentra, "--list", listed, "--units", "gal")
    assert [(c["name"], c["dt"], c["pga"]) for c in found] == [("a", 0.02, 2), ("b, c", 0.01, 0.06)]
    assert "list.csv:1: unknown column 'unit'" in refusal(
        eccentra, "--list", save(listed, "file,unit\na.txt,g\n")
    )
    assert "list.csv:2" in refusal(eccentra, "--list", save(listed, "file\nabsent.txt\n"))


def test_naming_nothing_is_refused(eccentra, tmp_path):
    assert "matches no file" in refusal(eccentra, tmp_path / "*.AT2")
    assert "does not exist" in refusal(eccentra, tmp_path / "a.AT2")
    assert "holds no files" in refusal(eccentra, tmp_path)
    assert "no records are named" in refusal(eccentra)
    missing = eccentra(
        "records", "info", "--suite", "starter", env={"ECCENTRA_DATA": str(tmp_path)}, expect=2
    )
    assert "eccentra records fetch" in missing.stderr
