"""The committed files that tools write are current."""

import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FORTRAN = ROOT / "crates/wigner-c/fortran"


def test_the_fortran_source_is_current(tmp_path):
    subprocess.run([sys.executable, FORTRAN / "generate", tmp_path], check=True)
    committed = {path.name: path.read_text() for path in FORTRAN.glob("*.f90") if path.stem != "module"}
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == committed


@pytest.mark.parametrize("package", ["wigner-py", "wigner-c"])
def test_the_wheels_notices_name_every_crate_that_is_linked(package):
    """If this fails, run notices/generate."""
    command = f"cargo tree --locked --package {package} --edges normal,no-proc-macro --prefix none"
    tree = subprocess.run(command.split(), cwd=ROOT, capture_output=True, text=True, check=True).stdout
    crates = {tuple(line.split()[:2]) for line in tree.splitlines() if not line.startswith("wigner-")}
    (notices,) = [file for file in metadata.files("wigner-rs") if file.name == "THIRD-PARTY-NOTICES.txt"]
    lines = notices.read_text("utf-8").splitlines()
    assert len(crates) > 10
    assert [name for name, version in crates if f"- {name} {version[1:]}" not in lines] == []
