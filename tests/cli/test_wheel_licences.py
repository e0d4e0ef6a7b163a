"""`scripts/wheel/declare-licences`, on the folder that a wheel would have."""

import email
import re
import runpy
import subprocess
import sys
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts/wheel"


def test_the_metadata_names_the_licence_of_all_that_is_bundled(tmp_path):
    built = re.findall(r"(?m)^library \w+ (\S+)", (SCRIPTS / "build-libraries").read_text())
    names = [*built, *runpy.run_path(SCRIPTS / "gather-parts")["BUNDLED"], "libstdc++", "GPL-3", "README"]
    (tmp_path / "licenses/bundled").mkdir(parents=True)

    def declare(*more):
        for name in [*names, *more]:
            (tmp_path / f"licenses/bundled/{name}.txt").touch()
        (tmp_path / "METADATA").write_text("Name: eccentra\nLicense-Expression: MIT\n\nWords")
        words = [sys.executable, SCRIPTS / "declare-licences", tmp_path]
        return subprocess.run(words, capture_output=True, text=True, timeout=60).stderr

    assert declare() == ""
    metadata = email.message_from_string((tmp_path / "METADATA").read_text())
    licences = metadata["License-Expression"].split(" AND ")
    assert {"MIT", "GPL-2.0-or-later", "LGPL-3.0-or-later", "LicenseRef-NVIDIA-CUDA-EULA"} < set(licences)
    assert "bundled/fftw3.txt" in metadata.get_all("License-File")
    assert "the licence of newcomer is not known" in declare("newcomer")
